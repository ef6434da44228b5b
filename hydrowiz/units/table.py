"""Every unit that we read, under every usual spelling."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from hydrowiz.units import si


class Unit(NamedTuple):
    """SI value = (number + offset) × factor.

    A pressure's `reference` is "gauge", "abs" or "vac" where the spelling says so; "usually abs" for atm and
    torr; "unclear" for mercury, which is read both ways; else empty.
    """

    dimension: str
    factor: float
    offset: float = 0.0
    reference: str = ""


_WATER = 1000 * si.GRAVITY
_MERCURY = 13595.1 * si.GRAVITY
_IMPERIAL_GALLON = 4.54609e-3
_BARREL = 42 * si.GALLON

# Words become short forms first, so that the tables below hold each unit once.
_WORDS = {
    "ft": "foot feet",
    "in": "inch inches ins",
    "yd": "yard yards yds",
    "mi": "mile miles",
    "m": "meter meters metre metres mtr",
    "mm": "millimeter millimeters millimetre millimetres",
    "cm": "centimeter centimeters centimetre centimetres",
    "km": "kilometer kilometers kilometre kilometres",
    "μm": "um micron microns micrometer micrometers micrometre micrometres",
    "μin": "uin microinch microinches",
    "l": "liter liters litre litres ltr ltrs lt",
    "ml": "milliliter milliliters millilitre millilitres",
    "megal": "megaliter megaliters megalitre megalitres",
    "gal": "gallon gallons gals",
    "bbl": "barrel barrels bbls",
    "imp": "imperial uk",
    "s": "sec secs second seconds",
    "ms": "msec millisecond milliseconds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "d": "day days",
    "y": "yr yrs year years",
    "lb": "lbs pound pounds",
    "oz": "ounce ounces",
    "kg": "kilogram kilograms",
    "cu": "cubic",
    "sq": "square",
    "/": "per an",
    "": "of deg degree degrees head",
    "f": "degf fahrenheit",
    "c": "degc celsius centigrade",
    "k": "degk kelvin",
    "r": "degr rankine",
    "%": "percent pct",
    "bar": "bars",
    "pa": "pascal pascals",
    "kpa": "kilopascal kilopascals",
    "mpa": "megapascal megapascals",
    "atm": "atmosphere atmospheres",
    "hg": "mercury",
    "h2o": "water wc wg ws",
    "abs": "absolute",
    "gauge": "gage",
    "vac": "vacuum",
    "rev": "revs revolutions stroke strokes u",
    "hp": "horsepower bhp",
    "w": "watt watts",
    "kw": "kilowatt kilowatts",
    "n": "newton newtons",
    "btu": "btus",
    "starts": "start cycle cycles",
    "cst": "centistoke centistokes cks",
    "cp": "centipoise cps",
}
_SHORT = {word: short for short, words in _WORDS.items() for word in words.split()}

_LENGTHS = {"m": 1, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "in": si.INCH, "ft": si.FOOT, "yd": 0.9144, "mi": 1609.344}
_TIMES = {"s": 1, "min": 60, "h": 3600, "d": 86400}
_DEGREES = {"f": si.RANKINE, "r": si.RANKINE, "c": 1, "k": 1}
_STRAINS = {"in/in": 1, "ft/ft": 1, "m/m": 1, "mm/mm": 1, "mm/m": 1e-3, "μm/m": 1e-6, "μin/in": 1e-6}
_SHARES = {"": 1, "1": 1, "%": 1e-2, "ppm": 1e-6, **_STRAINS}
_KILOCALORIE = 4186.8
_HEATS_PER_MASS = {
    "j/kg": 1,
    "kj/kg": 1e3,
    "j/g": 1e3,
    "kcal/kg": _KILOCALORIE,
    "cal/g": _KILOCALORIE,
    "btu/lb": si.BTU / si.POUND,
    "btu/lbm": si.BTU / si.POUND,
}
_VOLUMES = {
    "l dm3": si.LITER,
    "ml cc ccm": 1e-6,
    "gal usgal usg": si.GALLON,
    "impgal igal galimp": _IMPERIAL_GALLON,
    "bbl": _BARREL,
    "ci": si.CUBIC_INCH,
    "cf": si.FOOT**3,
    "cbm": 1,
    **{f"{name}3 cu{name}": _LENGTHS[name] ** 3 for name in ("m", "cm", "mm", "in", "ft")},
}
_FLOW_LETTERS = {
    "gp usgp": si.GALLON,
    "igp impgp": _IMPERIAL_GALLON,
    "lp": si.LITER,
    "bp": _BARREL,
    "cf": si.FOOT**3,
}
_FACTORS: dict[str, dict[str, float]] = {
    "length": {**_LENGTHS, "'": si.FOOT, '"': si.INCH, "μm": 1e-6, "μin": 1e-6 * si.INCH},
    "area": {f"{name}2 sq{name}": _LENGTHS[name] ** 2 for name in ("m", "cm", "mm", "in", "ft")},
    "volume": _VOLUMES | {f"{name}/rev": size for names, size in _VOLUMES.items() for name in names.split()},
    "time": {**_TIMES, "ms": 1e-3, "y": si.YEAR},
    "flow": {
        **{f"{v}/{t}": f / s for names, f in _VOLUMES.items() for v in names.split() for t, s in _TIMES.items()},
        **{v + t[0]: f / s for names, f in _FLOW_LETTERS.items() for v in names.split() for t, s in _TIMES.items()},
        "b/d bopd bwpd": _BARREL / 86400,
        "cmh m3h": 1 / 3600,
        "mgd": 1e6 * si.GALLON / 86400,
        "mld megal/d": 1e6 * si.LITER / 86400,
    },
    "mass flow": {
        f"{name}/{t}": f / s for name, f in {"kg": 1, "t": 1e3, "lb": si.POUND}.items() for t, s in _TIMES.items()
    },
    "velocity": {
        **{f"{name}/{t}": f / s for name, f in _LENGTHS.items() for t, s in _TIMES.items()},
        "fps": si.FOOT,
        "fpm": si.FOOT / 60,
        "mps": 1,
    },
    "acceleration": {f"{name}/s2 {name}/s/s": _LENGTHS[name] for name in ("m", "ft")},
    "pressure": {
        "pa n/m2": 1,
        "hpa mbar millibar": 100,
        "kpa kn/m2": 1e3,
        "mpa n/mm2": 1e6,
        "gpa": 1e9,
        "bar": si.BAR,
        "psi lb/in2 lbf/in2 lb/sqin": si.PSI,
        "ksi kpsi": 1e3 * si.PSI,
        "psf lb/ft2 lbf/ft2 lb/sqft": si.PSI / 144,
        "oz/in2 ozf/in2 oz/sqin osi": si.PSI / 16,
        "kg/cm2 kgf/cm2 kp/cm2 kg/sqcm ksc at": si.GRAVITY * 1e4,
        "kg/m2 kgf/m2": si.GRAVITY,
        **{f"{n}h2o {n}wc {n}wg {n}ws": _LENGTHS[n] * _WATER for n in ("mm", "cm", "m", "in", "ft")},
        '"h2o': si.INCH * _WATER,
    },
    "coefficient": {
        **{f"{top}/{degree}": share / size for top, share in _SHARES.items() for degree, size in _DEGREES.items()},
        **{f"{top}{degree}": share / size for top, share in _STRAINS.items() for degree, size in _DEGREES.items()},
        **{f"{degree}-1": 1 / size for degree, size in _DEGREES.items()},
    },
    "specific heat": {
        f"{heat}{degree} {heat}/{degree}": factor / size
        for heat, factor in _HEATS_PER_MASS.items()
        for degree, size in _DEGREES.items()
    },
    "force": {"n": 1, "kn": 1e3, "lbf": si.POUND_FORCE, "kip kips": 1e3 * si.POUND_FORCE, "kgf": si.GRAVITY},
    "inertia": {
        "kgm2": 1,
        "kgcm2": 1e-4,
        "lbft2 lbmft2 lbsqft": si.POUND * si.FOOT**2,
        "lbin2": si.POUND * si.INCH**2,
        "slugft2": si.POUND_FORCE * si.FOOT,
    },
    "starts": {"/h 1/h h-1 starts/h": 1 / si.HOUR, "/d 1/d d-1 starts/d": 1 / si.DAY},
    "energy": {"j nm": 1, "kj": 1e3, "ftlbf ftlb ft-lb ft-lbf": si.FOOT_POUND},
    "power": {
        "w j/s": 1,
        "kw kj/s": 1e3,
        "mw": 1e6,
        "hp": si.HORSEPOWER,
        "btu/h btuh": si.BTU / si.HOUR,
        "btu/min": si.BTU / si.MINUTE,
        "btu/s": si.BTU,
        "kbtu/h mbh": 1e3 * si.BTU / si.HOUR,
        "mmbtu/h": 1e6 * si.BTU / si.HOUR,
        "kcal/h": _KILOCALORIE / si.HOUR,
    },
    "weight": {"kg": 1, "g": 1e-3, "t tonne": 1e3, "lb": si.POUND},
    "rate": {"rpm spm cpm /min 1/min min-1 r/min rev/min": si.RPM, "rps rev/s": 1},
    "frequency": {"hz": 1},
    "share": {"%": 0.01},
    "viscosity": {"cst mm2/s": si.CENTISTOKE, "st stokes": 1e-4, "m2/s": 1, "ft2/s": si.FOOT**2},
    "dynamic viscosity": {"cp mpas": 1e-3, "pas": 1, "poise": 0.1},
    "saybolt": {"ssu sus": 1},
    "density": {
        "kg/m3": 1 / si.WATER_DENSITY,
        "g/cm3 g/cc g/ml kg/l kg/dm3": 1e3 / si.WATER_DENSITY,
        "lb/ft3 lb/cuft": si.POUND / si.FOOT**3 / si.WATER_DENSITY,
        "lb/gal ppg": si.POUND / si.GALLON / si.WATER_DENSITY,
    },
}
_UNITS = {
    name: Unit(dimension, factor)
    for dimension, factors in _FACTORS.items()
    for names, factor in factors.items()
    for name in names.split()
} | {
    "f": Unit("temperature", si.RANKINE, 459.67),
    "c": Unit("temperature", 1, 273.15),
    "k": Unit("temperature", 1),
    "r": Unit("temperature", si.RANKINE),
    "atm": Unit("pressure", 101325, reference="usually abs"),
    "torr": Unit("pressure", 101325 / 760, reference="usually abs"),
    "mmhg": Unit("pressure", 1e-3 * _MERCURY, reference="unclear"),
    "cmhg": Unit("pressure", 1e-2 * _MERCURY, reference="unclear"),
    "inhg": Unit("pressure", si.INCH * _MERCURY, reference="unclear"),
    '"hg': Unit("pressure", si.INCH * _MERCURY, reference="unclear"),
    "psid": Unit("pressure", si.PSI, reference="difference"),
    "bard": Unit("pressure", si.BAR, reference="difference"),
}
_SUFFIXES = {"gauge": "gauge", "abs": "abs", "vac": "vac", "g": "gauge", "a": "abs", "ü": "gauge"}
# A hyphen that stands for a space or a product, as in cu-in, kg-m2 and BTU/lb-F.
_JOINING_HYPHEN = re.compile(r"(\b(?:cu|sq|imp|us|lbm?|kg|slug)|/(?:in|ft|m|mm)) ?- ?(?=[a-z])")
_MARKS = str.maketrans(
    {"’": "'", "‘": "'", "′": "'", "″": '"', "”": '"', "“": '"', "°": " ", "º": " ", "˚": " ", "−": "-", "⁻": "-"}
)


def _spelling(text: str) -> str:
    # The one place where letter case counts: a waterworks' ML/d is a billion times a dosing pump's mL/d.
    text = re.sub(r"\AM[Ll](?=\s*(/|per)\s*[dD])", "megaliter", text)
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS).casefold().replace("''", '"')
    text = re.sub(r"\bw\.([cg])\b", r"w\1", text).replace("u.s.", "us ")
    text = re.sub(r"[^\W\d_]+", lambda word: _SHORT.get(word[0], word[0]), text)
    text = _JOINING_HYPHEN.sub(r"\1", text)
    return re.sub(r"[\s.()\[\]^*·⋅_]", "", text)


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """The unit that `text` spells, if any.

    >>> find_unit("bar(g)").reference
    'gauge'
    """
    name = _spelling(text)
    if name in _UNITS:
        return _UNITS[name]
    for suffix, reference in _SUFFIXES.items():
        base = _UNITS.get(name.removesuffix(suffix).rstrip("-,"))
        if base and (base.dimension == "pressure" or (base.dimension == "length" and len(suffix) > 1)):
            return base._replace(reference=reference)
    return None
