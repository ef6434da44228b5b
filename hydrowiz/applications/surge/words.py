"""Surge events and valves in words."""

from __future__ import annotations

from hydrowiz.applications.common import sources
from hydrowiz.applications.surge.events import Event, Spot
from hydrowiz.applications.surge.inputs import SurgeInputs
from hydrowiz.applications.surge.line import Closure
from hydrowiz.sizing.presentation import DutyWords
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

WORDS = DutyWords(
    "surge vessel",
    (sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-801",
    tolerance="1 psi",
    mounting=("Put it upstream of the valve, within 6 ft (1.8 m) of it.",),
    reasons={
        "boils": "the line falls to vapor pressure{where}",
        "near_limit": "peaks at {value}{where}, too near the limit of {limit} to be sure",
        "near_minimum": "falls to {value}{where}, too near the minimum of {limit} to be sure",
        "weak_section": "reaches {value}{where}, where the pipe is rated {limit}",
        "wide_orifice": "a {value} orifice is wider than its port, {limit}",
        "boils_steadily": "the liquid boils even in steady flow, at {value} against a vapor pressure of {limit}",
        "line_over_limit": "even at rest the line stands at {value}{where}, and the limit is {limit}",
    },
    rules={
        "volume": "the simulated surge",
        "near_limit": "the pressure limit",
        "boils": "the rebound",
        "near_minimum": "the rebound",
        "weak_section": "the pipe's rating",
    },
    place="{} upstream of the valve",
)


def place_words(show: Display, inputs: SurgeInputs, spot: Spot) -> str:
    """Where on the line a pressure was reached."""
    length = inputs.line.length
    if spot.distance < 1e-6 * length:
        return "at the valve"
    if spot.distance > 0.995 * length:
        return "at the tank" if inputs.line.source == "tank" else "at the pump"
    return f"{show(spot.distance, kinds.LENGTH, 3)} upstream"


def spot_words(show: Display, inputs: SurgeInputs, spot: Spot) -> str:
    """A pressure, with where and when it was reached."""
    when = f" after {show(spot.time, kinds.TIME, 2)}" if spot.time else ""
    place = place_words(show, inputs, spot)
    # A comma keeps a distance from running into the pressure before it.
    return f"{show(spot.pressure, kinds.PRESSURE)}{', ' if place[0].isdigit() else ' '}{place}{when}"


def range_words(show: Display, inputs: SurgeInputs, event: Event) -> str:
    """The highest and lowest pressure on the line against their bounds, with the nearer bound first."""
    high = f"peaks at {spot_words(show, inputs, event.highest)} (limit {show(inputs.max_pressure, kinds.PRESSURE)})"
    least = f"(minimum {show(inputs.min_pressure, kinds.PRESSURE)})"
    if is_minimum_nearer(inputs, event):
        return f"falls to {spot_words(show, inputs, event.lowest)} {least} and {high}"
    return f"{high} and stays above {show(event.lowest.pressure, kinds.PRESSURE)} {least}"


def holding_words(show: Display, inputs: SurgeInputs, event: Event) -> str:
    """The same, as what a vessel achieves."""
    high = f"the peak to {spot_words(show, inputs, event.highest)} (limit {show(inputs.max_pressure, kinds.PRESSURE)})"
    least = f"(minimum {show(inputs.min_pressure, kinds.PRESSURE)})"
    if is_minimum_nearer(inputs, event):
        return f"holds the lowest pressure to {spot_words(show, inputs, event.lowest)} {least}, and {high}"
    return f"holds {high}, and the line above {show(event.lowest.pressure, kinds.PRESSURE)} {least}"


def is_minimum_nearer(inputs: SurgeInputs, event: Event) -> bool:
    """Whether the event uses more of its room below the steady line than of its room above."""
    used_above = (event.highest.pressure - inputs.line.shut_in) / (inputs.max_pressure - inputs.line.shut_in)
    return inputs.lowest_steady - event.lowest.pressure > used_above * (inputs.lowest_steady - inputs.min_pressure)


def failure_words(show: Display, inputs: SurgeInputs, event: Event) -> str:
    """What the line does wrong in an event that does not pass. The sentence goes on from "the line"."""
    if event.boiled:
        return f"falls to vapor pressure {place_words(show, inputs, event.lowest)} on the rebound"
    if event.over_rating:
        spot, rating = event.over_rating
        return f"reaches {spot_words(show, inputs, spot)}, where the pipe is rated {show(rating, kinds.PRESSURE)}"
    if not event.holds_limit:
        verdict = "over the limit" if event.highest.pressure > inputs.max_pressure else "too near the limit to be sure"
        return f"reaches {spot_words(show, inputs, event.highest)}, which is {verdict}"
    if not event.holds_minimum:
        verdict = (
            "under the minimum" if event.lowest.pressure < inputs.min_pressure else "too near the minimum to be sure"
        )
        return f"falls to {spot_words(show, inputs, event.lowest)}, which is {verdict}"
    return "cannot be shown to stay within its bounds"


def closure_words(show: Display, closure: Closure) -> str:
    """How the valve shuts, as a noun."""
    time = show(closure.time, kinds.TIME)
    if closure.curve is None:
        return f"an even fall of the flow over {time}" if closure.time else "an instant closure"
    return f"a {closure.name} valve over {time}" if closure.name else f"the maker's Cv curve over {time}"
