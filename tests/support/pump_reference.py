"""A pump on its line, written apart from the product: its flow, a plain harmonic sweep, and a transient run.

Only the inputs come from the product: the answers in SI, the pipes' bores and the stored volume. The gas is ideal, so
the cases give `polytropic_exponent`.
"""

import math
from typing import NamedTuple

import numpy as np
from fluids.friction import friction_factor

from hydrowiz import transient
from hydrowiz.applications.questions.piping import pipes_of
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.physics.pipes.hydraulics import port_bore
from tests.support.helpers import solved

CYLINDERS = {"simplex": 1, "duplex": 2, "triplex": 3, "quadruplex": 4, "quintuplex": 5}
SAMPLES = 7200
TURN = (np.arange(SAMPLES) + 0.5) / SAMPLES


def _one_face(share, rod_ratio, ramped):
    """One piston face's flow over a turn, in swept volumes a turn."""
    angle = 2 * np.pi * TURN
    travel = (1 - np.cos(angle)) / 2 - rod_ratio / 4 * np.sin(angle) ** 2
    velocity = np.pi * (np.sin(angle) - rod_ratio / 2 * np.sin(2 * angle))
    delivers = (travel >= 1 - share) & (angle < np.pi)
    flow = velocity * delivers
    if ramped and share < 1:
        first = delivers.argmax()
        start = first / SAMPLES
        rise = min((0.5 - start) / 10, 2 * start)
        flow = flow + velocity[first] * (np.clip((TURN - start) / rise + 0.5, 0, 1) - (start < TURN))
    return flow


def _crank(cylinders, double, share, rod_area, ramped=False):
    flow = _one_face(share, 0.2, ramped)
    if double:
        flow = flow + (1 - rod_area) * np.roll(_one_face(share, -0.2, ramped), SAMPLES // 2)
    apart = SAMPLES // (4 if double and cylinders == 2 else cylinders)
    return sum(np.roll(flow, apart * number) for number in range(cylinders))


def _rounded(flow, rise):
    """Smoothed with a bell curve of 2.5°, or of a fifth of a shorter rise."""
    bell = np.exp(-0.5 * (np.minimum(TURN, 1 - TURN) / min(2.5 / 360, rise / 5)) ** 2)
    return np.fft.irfft(np.fft.rfft(flow) * np.fft.rfft(bell / bell.sum()))


def _stores(flow):
    return np.ptp(np.cumsum(flow - flow.mean())) / SAMPLES


class System:
    """A solved case, with the unit that it picked or checked."""

    def __init__(self, application, answers):
        outcome = solved(application, answers)
        self.case, self.result = case, result = outcome.case, outcome.result
        assert result.status != "invalid", result.errors
        self.sign = -1 if application == "suction" else 1
        self.mean = result.values["inlet_pressure"].si if application == "suction" else case["pressure"]
        self.pipes, self.density = case.derived(pipes_of), case.density()
        self.speed, self.slowest = case["speed"], case["min_speed"] or case["speed"]
        self.min_stroke = case["min_stroke"] or 1.0
        self.cylinders, self.double = CYLINDERS.get(case["pump"], 1), case["action"] == "double"
        self.swept, self.stored = (result.values[key].si for key in ("stroke_volume", "stored_volume"))
        if result.pick:
            details = result.pick.details
            self.volume, self.precharge = details["gas_volume"].si, details["precharge"].si
            self.gas, self.exponent = self.volume * self.precharge / self.mean, case["polytropic_exponent"]
            bore = port_bore(float(details["connection_size"]))
            self.port_area = result.pick.number * math.pi / 4 * bore**2
            self.port_length = case["port_length"] or 3 * bore
        if case["drive"] in ("crank", "lost motion"):
            builds = [(share, rod) for share in (1.0, 0.95, 0.9) for rod in (0.0, 0.1)]
            self.efficiency, self.rod = max(builds, key=lambda b: round(_stores(self._crank(*b)), 5))
            self.loses_motion = case["drive"] == "lost motion" and self.min_stroke < 1
            shares = np.linspace(min(self.min_stroke, self.efficiency), 1, 40) if self.loses_motion else []
            self.worst = max([_stores(self._crank(share, self.rod)) for share in (*shares, self.efficiency)])

    def _crank(self, share, rod, ramped=False):
        return _crank(self.cylinders, self.double, share, rod, ramped)

    def ripple(self, speed, stroke):
        """The pump's flow less its mean, over one turn, in m³ a turn."""
        drive = self.case["drive"]
        if drive in ("crank", "lost motion"):
            share, scale = (stroke, 1) if self.loses_motion else (self.efficiency, stroke)
            flow = self._crank(share, self.rod, ramped=True)
            rise = np.count_nonzero(_one_face(share, 0.2, False)) / SAMPLES / 10
            stores = self.stored * scale * _stores(self._crank(share, self.rod)) / self.worst
        else:
            on = self.case["discharge_time"] * speed if drive else 1 - self.case["pause"]
            rise = min(on / 10, 1 - on)
            flow = np.interp(TURN, [0, rise, on, on + rise], [0, 1, 1, 0])
            stores = self.swept * stroke * (1 - on)
        flow = _rounded(flow, rise)
        return self.sign * (flow - flow.mean()) * stores / _stores(flow)

    def mean_flow(self, speed, stroke):
        return self.swept * stroke * speed * self.cylinders * (2 if self.double else 1)

    def darcy(self, pipe, flow):
        reynolds = flow / pipe.area * pipe.bore / self.case["viscosity"]
        return friction_factor(reynolds, pipe.material.roughness / pipe.bore), reynolds

    def friction(self, pipe, flow):
        """The loss, and its slope against the flow."""
        factor, reynolds = self.darcy(pipe, flow)
        loss = factor * pipe.length / pipe.bore * self.density / 2 * (flow / pipe.area) ** 2
        return loss, (1 if reynolds < 2040 else 2) * loss / flow

    def wave_speed(self, pipe):
        modulus = self.case["bulk_modulus"]
        return math.sqrt(modulus / self.density / (1 + modulus * pipe.bore / pipe.material.elastic_modulus / pipe.wall))


def _line(system, omegas, flows, steps=1):
    """By transfer matrices, from the far end back, with a row for each of `flows`.

    It gives the impedance at the tee, and at `steps` places in each pipe the friction from the tee and the pressure
    over the tee's.
    """
    friction = np.array([[system.friction(pipe, flow) for flow in flows] for pipe in system.pipes])[..., np.newaxis]
    pressure, flow = np.zeros_like(omegas, dtype=complex), np.ones_like(omegas, dtype=complex)
    lost, places = friction[:, :, 0].sum(axis=0), []
    if system.case.get("line_end") == "nozzle":
        pressure += 2 * np.maximum(system.mean - system.case.atmosphere - lost, 0) / flows[:, None]
    for pipe, (loss, slope) in zip(system.pipes[::-1], friction[::-1].swapaxes(1, 2), strict=True):
        inertance = system.density * pipe.length / pipe.area
        # In a Stokes layer of thickness δ = √(2ν/ω), the wall resists by δ/r of the column's reactance.
        stokes = omegas * inertance * np.sqrt(2 * system.case["viscosity"] / omegas) / (pipe.bore / 2)
        series = np.hypot(slope, stokes) + 1j * omegas * inertance
        shunt = 1j * omegas * pipe.length * pipe.area / (system.density * system.wave_speed(pipe) ** 2)
        turn, own = np.sqrt(series) * np.sqrt(shunt) / steps, np.sqrt(series / shunt)
        cosh, sinh = np.cosh(turn), np.sinh(turn)
        for _ in range(steps):
            places.append((lost, pressure))
            pressure, flow, lost = (
                pressure * cosh + flow * own * sinh,
                flow * cosh + pressure / own * sinh,
                lost - loss / steps,
            )
    return pressure / flow, [(lost, there / pressure) for lost, there in places]


class Extremes(NamedTuple):
    """At each speed: the pressures at the tee, the shares of the vessel that are gas, and the pressures on the line."""

    peak: np.ndarray
    lowest: np.ndarray
    least_gas: np.ndarray
    most_gas: np.ndarray
    line_peak: np.ndarray
    line_lowest: np.ndarray


def sweep(system, speeds, stroke=1.0, harmonics=120, *, gas=1.0, places=1):
    """The extremes at each speed, by a relaxed harmonic balance. `gas` is its volume over the nominal one."""
    steps, orders = 4 * harmonics, np.arange(1, harmonics + 1)
    shapes = [system.ripple(speed, stroke) for speed in (speeds if system.case["drive"] == "solenoid" else speeds[:1])]
    pumped = np.fft.rfft(shapes)[:, orders] / SAMPLES * speeds[:, np.newaxis]
    omegas = 2 * np.pi * speeds[:, np.newaxis] * orders
    (line, along), working = _line(system, omegas, system.mean_flow(speeds, stroke), places), gas * system.gas
    stiffness, loss = system.exponent * system.mean / working, system.case["inlet_loss"] * system.density / 2
    branch = stiffness / (1j * omegas) + 1j * omegas * system.density * system.port_length / system.port_area

    def in_time(amplitudes):
        return np.fft.irfft(np.pad(amplitudes, ((0, 0), (1, 0))), steps) * steps

    into_vessel, shift = pumped, np.zeros((len(speeds), 1))
    for count in range(12):
        flow, held = in_time(into_vessel), in_time(into_vessel / (1j * omegas))
        spring = system.mean * (1 + shift - np.clip(held / working, -0.5, 0.5)) ** -system.exponent
        shift += (spring.mean(axis=1, keepdims=True) / system.mean - 1) / system.exponent
        slope = 2 * loss * abs(flow).mean(axis=1, keepdims=True) / system.port_area**2
        rest = loss * flow * abs(flow) / system.port_area**2 - slope * flow + spring - stiffness * held
        rest = np.fft.rfft(rest)[:, orders] / steps if count else 0
        found = (pumped * line - rest) / (line + branch + slope)
        into_vessel = found if count in (0, 11) else (into_vessel + found) / 2
    at_tee = (pumped - into_vessel) * line
    pressures, shares = system.mean + in_time(at_tee), (working * (1 + shift) - held) / system.volume
    on_line = np.hstack(
        [pressures, *(system.mean - system.sign * lost + in_time(at_tee * gain) for lost, gain in along)]
    )
    ends = [(values.max(axis=1), values.min(axis=1)) for values in (pressures, shares, on_line)]
    return Extremes(*ends[0], *ends[1][::-1], *ends[2])


class Cycle(NamedTuple):
    """The last turn of a transient run: its swing about its mean, and by what share that still changed."""

    up: float
    down: float
    unsettled: float


def engine_cycle(system, *, steps_per_turn=2160, seconds=None):
    """Run the transient engine until the cycle is steady. The port is a short pipe, and the pump a repeating flow."""
    speed, flow = system.speed, system.mean_flow(system.speed, 1.0)
    sections = [
        transient.Section(pipe.length, pipe.bore, system.wave_speed(pipe), system.darcy(pipe, flow)[0])
        for pipe in system.pipes
    ]
    travel = sum(section.length / section.wave_speed for section in sections)
    reaches = max(round(travel * speed * steps_per_turn), 4 * len(sections))
    port = transient.Section(
        system.port_length, math.sqrt(4 * system.port_area / math.pi), system.port_length * reaches / travel
    )
    shape = system.ripple(speed, 1.0) * speed + system.sign * flow
    shape = np.roll(shape, -int(abs(shape - system.sign * flow).argmin()))  # so that it starts from the mean flow
    friction = sum(system.friction(pipe, flow)[0] for pipe in system.pipes)
    gas = GasCurve(system.mean, system.precharge / system.mean, system.exponent)
    devices = {
        "pump": transient.Outflow("tee", -shape[0]),
        "vessel": transient.GasVessel(
            "unit", system.volume, gas, math.inf, system.port_area, system.case["inlet_loss"]
        ),
        "tank": transient.Reservoir("end", system.mean - system.sign * friction),
    }
    elevations = {"tee": 0, "unit": 0, "end": 0}
    if system.case.get("line_end") == "nozzle":
        heads = (system.case.gauge("pressure") - friction) / (system.density / 2 * (flow / sections[-1].area) ** 2)
        elevations["air"] = 0
        devices["nozzle"] = transient.Valve("end", "air", sections[-1].diameter, heads)
        devices["tank"] = transient.Reservoir("air", system.case.atmosphere)
    pipes = {"line": transient.Pipe("tee", "end", sections), "port": transient.Pipe("tee", "unit", [port])}
    inertance = sum(system.density * pipe.length / pipe.area for pipe in system.pipes)
    decay_time = inertance * flow / friction
    seconds = seconds or max(7 * decay_time, 30 / speed)
    span, flows = 1 / speed / len(shape), np.resize(-np.roll(shape, -1), math.ceil(seconds * speed + 1) * len(shape))
    draws = [transient.Draw("pump", to, span, number * span) for number, to in enumerate(flows.tolist())]
    simulator = transient.Simulator(
        transient.Network(elevations, pipes, devices), transient.Liquid(system.density, 0.0)
    )
    run = simulator.run(draws, transient.Duration(seconds), step=travel / reaches, most_steps=10**7, probes=["tee"])
    times, pressures = np.array(run.times), np.array(run.histories["tee"])
    last, earlier = (pressures[(times > end - 1 / speed) & (times <= end)] for end in (times[-1], 0.8 * times[-1]))
    return Cycle(last.max() - last.mean(), last.mean() - last.min(), abs(np.ptp(earlier) / np.ptp(last) - 1))
