"""Valid cases of every application, for property tests. Each answer is text with a US unit."""

from hypothesis import strategies as st

PSI_PER_BAR = 14.503773773
# US unit: the metric one, and how many of it. The factors are the exact legal ones.
METRIC = {
    **{f"psi{end}": (f"bar{end}", 1 / PSI_PER_BAR) for end in ("", "g", "a")},
    "ft": ("m", 0.3048),
    "in": ("mm", 25.4),
    "in2": ("mm2", 645.16),
    "in3": ("L", 0.016387064),
    "gpm": ("L/min", 3.785411784),
    "ft/s": ("m/s", 0.3048),
    "ft*lbf": ("J", 1.3558179483),
    "hp": ("kW", 0.7456998716),
}


def to_metric(number, unit):
    if unit == "degF":
        return (number - 32) / 1.8, "degC"
    name, factor = METRIC.get(unit, (unit, 1))
    return number * factor, name


def in_metric(text):
    number, _, unit = text.partition(" ")
    return "{:.12g} {}".format(*to_metric(float(number), unit)) if unit in (*METRIC, "degF") else text


def _amount(low, high, unit):
    return st.integers(low * 100, high * 100).map(lambda hundredths: f"{(hundredths + 0.5) / 100:.4f} {unit}")


def _answers(**parts):
    return st.fixed_dictionaries({key: st.just(p) if isinstance(p, str) else p for key, p in parts.items()})


_FLUID = st.sampled_from(["water", "diesel", "methanol", "ethylene glycol 30%"])
_SIZE = st.sampled_from(["3", "4", "6"])
_PUMP = {
    "pump": st.sampled_from(["simplex", "duplex", "triplex", "quintuplex"]),
    "action": st.sampled_from(["single", "double"]),
    "flow": _amount(1, 40, "gpm"),
    "speed": _amount(60, 300, "rpm"),
}
ANSWERS = {
    "surge": _answers(
        fluid=_FLUID,
        size=_SIZE,
        length=_amount(20, 3000, "ft"),
        flow=_amount(30, 250, "gpm"),
        flow_pressure=_amount(70, 99, "psig"),
        line_pressure=_amount(100, 125, "psig"),
        closing_time=st.one_of(st.just("0"), _amount(0, 3, "s")),
    ),
    "pulsation": _answers(**_PUMP, pressure=_amount(30, 2000, "psig"), pulsation=_amount(1, 15, "%")),
    "suction": _answers(
        **_PUMP, size=_SIZE, length=_amount(3, 80, "ft"), npsh_required=_amount(2, 20, "ft"), liquid_level="4 ft"
    ),
    "thermal": _answers(
        fluid=_FLUID,
        size=_SIZE,
        length=_amount(10, 900, "ft"),
        initial_temperature=_amount(40, 70, "degF"),
        max_temperature=_amount(80, 150, "degF"),
        initial_pressure=_amount(50, 600, "psig"),
    ),
    "expansion": _answers(
        system_volume=_amount(5000, 900_000, "in3"),
        max_temperature=_amount(90, 230, "degF"),
        static_height=_amount(0, 60, "ft"),
        relief_pressure=_amount(60, 125, "psig"),
    ),
    "booster": _answers(flow=_amount(2, 200, "gpm"), cut_in=_amount(20, 50, "psig"), cut_out=_amount(55, 90, "psig")),
    "accumulator": _answers(
        delivered_volume=_amount(5, 900, "in3"),
        min_pressure=_amount(900, 1400, "psig"),
        max_pressure=_amount(1500, 2000, "psig"),
    ),
    "transfer": _answers(
        fluid=st.sampled_from(["propane", "lpg", "ammonia"]),
        temperature=_amount(35, 95, "degF"),
        flow=_amount(5, 150, "gpm"),
        differential_pressure=_amount(5, 60, "psi"),
        **{"inlet.size": _SIZE, "inlet.length": _amount(1, 20, "ft"), "inlet.height": _amount(0, 6, "ft")},
    ),
    "precharge": _answers(precharge=_amount(10, 3000, "psig"), temperature=_amount(0, 200, "degF")),
    "pipe": _answers(size=_SIZE, flow=_amount(1, 900, "gpm"), fluid=_FLUID),
}


def any_cases(names=tuple(ANSWERS)):
    return st.sampled_from(names).flatmap(lambda name: st.tuples(st.just(name), ANSWERS[name]))


def vessel_cases():
    return any_cases(("surge", "pulsation", "suction", "thermal", "accumulator"))
