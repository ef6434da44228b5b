"""Numbers as people type them: either decimal mark, grouped thousands, fractions and exponents."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NamedTuple

from hydrowiz.errors import InputError, quoted

_VULGAR = re.compile("[¼½¾⅐-⅞]")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_MARKS = str.maketrans({"−": "-", "–": "-", "‑": "-", "⁄": "/", "，": ",", "．": ".", "\u200b": "", "\ufeff": ""})
_NUMBER = re.compile(
    r"""(?P<sign>±|\+/?-|[-+])?\ ?
    (?: (?:(?P<whole>\d+)(?:\ ?-\ ?|\ ))?(?P<top>\d+)/(?P<bottom>\d+)
      | (?P<digits>[1-9]\d{0,2}(?:\ \d{3})+(?!\d)(?:[.,]\d+)? | [1-9]\d{0,2}(?:['’]\d{3})+(?!\d)(?:\.\d+)?
          | \d+(?:[.,]\d+)*\.? | [.,]\d+)
        (?: \ ?[eE](?P<exponent>[-+]?\d+) | \ ?[x×*·]\ ?10(?:\^|\*\*|(?=-))(?P<power>[-+]?\d+) )?
    )""",
    re.VERBOSE | re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?"),
}


class Number(NamedTuple):
    """A leading number and the text after it.

    `digits` is as typed. `mark` is the decimal mark that they prove, if any. `thousands` is the other reading
    of digits such as 1,200 or 1.200, for which `value` takes the mark as a decimal one.
    """

    value: float
    rest: str
    digits: str = ""
    mark: str = ""
    thousands: float | None = None


def tidy(text: str) -> str:
    """`text` with plain spaces, digits and signs, and with ½ spelled 1/2."""
    if not text.isascii():
        text = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
        text = re.sub("(?<=10)[⁰¹²³⁴-⁹⁻⁺]+", _power, text)
        text = "".join(str(unicodedata.decimal(char, char)) for char in text.translate(_MARKS))
    return " ".join(text.split())


def _power(raised: re.Match[str]) -> str:
    return "^" + raised[0].translate(_RAISED)


def split_number(text: str) -> Number:
    """Split tidy `text` into its leading number and the rest.

    >>> split_number("1.200,5 m")[:2]
    (1200.5, 'm')
    >>> split_number('1-1/2"')[:2]
    (1.5, '"')
    """
    match = _NUMBER.match(text)
    if not match:
        raise InputError("not_a_number", f"{quoted(text)} does not start with a number.")
    rest = text[match.end() :].strip()
    sign = -1 if match["sign"] == "-" else 1
    if match["top"]:
        top, bottom = float(match["top"]), float(match["bottom"])
        if top >= bottom or bottom not in (2, 3, 4, 5, 6, 8, 10, 16, 32, 64):
            raise InputError("not_a_number", f"{quoted(text)} is no usual fraction. Type it like 1 1/2, or as 1.5.")
        return Number(_finite(sign * (float(match["whole"] or 0) + top / bottom), text), rest)
    digits = re.sub("[ '’]", "", match["digits"])
    exponent = match["exponent"] or match["power"]
    either = bool(_EITHER.fullmatch(digits))
    mark = digits[-4] if either else next((mark for mark in ".," if _GROUPED[mark].fullmatch(digits)), "")
    if not mark:
        raise InputError("not_a_number", f"The marks in {quoted(text)} fit no number. Type it like 1200.5.")
    plain = digits.replace("," if mark == "." else ".", "").replace(",", ".")
    value = _finite(sign * float(f"{plain}e{exponent or 0}"), text)
    if either and not exponent:
        return Number(value, rest, match["digits"], thousands=sign * float(digits.replace(mark, "")))
    return Number(value, rest, match["digits"], "" if digits.rstrip(".").isdigit() else mark)


def _finite(value: float, text: str) -> float:
    if not math.isfinite(value) or abs(value) > 1e100:
        raise InputError("out_of_range", f"{quoted(text)} is too large a number. Check its exponent.")
    return value


def ambiguous(number: Number, unit: str) -> InputError:
    """The refusal of a number whose mark could be read two ways."""
    large, small = f"{number.thousands:g} {unit}".strip(), f"{number.value:g} {unit}".strip()
    if _EITHER.fullmatch(f"{abs(number.value):g}"):
        small = f"{number.value:.4f} {unit}".strip()
    return InputError("ambiguous_number", f"{quoted(number.digits)} could be {large} or {small}. Type one of these.")
