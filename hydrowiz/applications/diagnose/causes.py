"""Each cause that can be named: what it is, how to confirm it, and what cures it. The texts are for a fitter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

NONE = "none"


class Cause(NamedTuple):
    """`title` finishes "The likely cause is ...". `applications` are those that cure it, the most usual first."""

    title: str
    confirm: str
    cure: str
    applications: Sequence[str] = ()


CAUSES = {
    "valve_closure": Cause(
        "a valve that stops the flow too fast",
        "Shut the valve slowly, above all over the last fifth of its travel. The bang should soften.",
        "Slow the valve down, or fit a surge vessel just upstream of it.",
        ("surge",),
    ),
    "pump_trip": Cause(
        "the surge that follows the pump's stop",
        "Watch the discharge gauge as the pump stops. It dips first, and the bang comes as it swings back up.",
        "Fit a vessel just past the check valve, or give the pump a flywheel.",
        ("trip",),
    ),
    "check_valve_slam": Cause(
        "the check valve slamming",
        "Stand by the check valve as the pump stops. The gauge dips, and one sharp clap follows at once.",
        "Fit a check valve that shuts before the flow turns, such as a spring-loaded nozzle valve.",
        ("trip",),
    ),
    "pump_start": Cause(
        "the pump starting hard against air or an empty pipe",
        "Bleed the high points, and check that the line stays full while it stands. The next start should be quieter.",
        "Vent the high points, mend whatever lets the line drain, and bring the pump up more slowly.",
        ("trip",),
    ),
    "pulsation": Cause(
        "pulsation from the pump's strokes",
        "Change the pump's speed. The beat of the shaking should change with it.",
        "Fit a dampener close to the pump's outlet, or check the charge of the one that is there.",
        ("pulsation",),
    ),
    "starved_inlet": Cause(
        "a starved pump inlet",
        "Slow the pump, or raise the level in the supply tank. The noise should ease.",
        "Give the inlet more height or a shorter and wider pipe. On a piston pump, fit a stabilizer at the inlet.",
        ("suction",),
    ),
    "thermal": Cause(
        "trapped liquid swelling as it warms",
        "Note the pressure and the pipe's temperature through a day. It should follow the sun or the heater.",
        "Give the liquid room to swell into: a vessel on the shut-in line, or an expansion tank on a closed loop.",
        ("thermal", "expansion"),
    ),
    "lost_charge": Cause(
        "a vessel that has lost its gas",
        "Isolate the vessel, drain its liquid side, and read the pressure at its gas valve. Liquid at that valve means"
        " that the bladder, diaphragm or bellows is torn.",
        "Charge the vessel again with its liquid side drained. Replace a torn separator first.",
        ("precharge", "booster"),
    ),
    "cycling": Cause(
        "a pump cycling on its pressure switch",
        "Time the pump's starts. If a run is under a minute, drain the tank and read the pressure at its gas valve.",
        "Restore the tank's charge. If the charge is right, fit a larger tank or widen the switch's band.",
        ("booster", "precharge"),
    ),
    "steam": Cause(
        "condensate lying in the steam line",
        "Check each trap and low point for standing water. The banging is usually worst while the line warms up.",
        "Mend the traps and the drainage, and warm the line slowly. No vessel cures this, and it can burst a pipe:"
        " keep clear, and call a steam specialist.",
    ),
    "blocked_inlet": Cause(
        "something blocking the pump's inlet",
        "With the line made safe, look in the strainer. Then check whether the excess-flow valve has snapped shut, and"
        " whether debris holds the tank's internal valve.",
        "Clear the blockage. If the excess-flow valve shuts again, check its rating against the pump's flow.",
        ("transfer",),
    ),
    "vapor_lock": Cause(
        "vapor trapped in the pump",
        "Open the hand bypass to the tank until liquid comes through. The pump should then deliver.",
        "Pipe the bypass back to the tank, not to the suction, and shield the inlet from sun and exhaust.",
        ("transfer",),
    ),
    "restricted_delivery": Cause(
        "too much back pressure, which opens the bypass",
        "Read the pressure across the pump while it fills. It stands at the bypass valve's setting.",
        "Look for a small hose or filler valve, a missing equalizing line, a hot receiving tank, or a low setting.",
        ("transfer",),
    ),
    "pump_wear": Cause(
        "a worn pump",
        "Time a fill at the usual pressure with the bypass shut, and compare it with the pump's rating.",
        "Overhaul the pump, and remove what wore it: vapor at the inlet, a high differential, or too high a speed.",
        ("transfer",),
    ),
    "bypass_chatter": Cause(
        "a spring bypass valve working near its setting",
        "Throttle the delivery a little more, or a little less. The chatter should come and go.",
        "This is normal at times for a spring valve. If it troubles you, a diaphragm valve seldom does it.",
        ("transfer",),
    ),
}


class Diagnosis(NamedTuple):
    """A cause's code or NONE, with the evidence for it, and the less likely causes in order.

    `applications` replaces the cause's own where the answers point elsewhere. `next_steps` say what to measure or do
    where the evidence does not decide.
    """

    cause: str
    evidence: Sequence[str]
    others: Sequence[str] = ()
    applications: Sequence[str] = ()
    next_steps: Sequence[str] = ()

    @property
    def cured_by(self) -> Sequence[str]:
        """The applications that cure the cause."""
        return self.applications or (CAUSES[self.cause].applications if self.cause != NONE else ())
