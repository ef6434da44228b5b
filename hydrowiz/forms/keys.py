"""Keys and names, which ignore letter case and treat space, - and _ alike."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def normal(name: str) -> str:
    """The one spelling of a key or choice.

    >>> normal(" Max-Pressure "), normal("Pipes.2.Inside diameter")
    ('max_pressure', 'pipes.2.inside_diameter')
    """
    if re.fullmatch(r"[a-z0-9]+(?:[._][a-z0-9]+)*", name):
        return name
    name = unicodedata.normalize("NFKC", name).casefold().replace("\ufeff", "").replace("\u200b", "")
    return re.sub(r"_?\._?", ".", re.sub(r"[\s_‐-―-]+", "_", name)).strip("_")


def one_edit_apart(a: str, b: str) -> bool:
    """Whether one letter added, dropped, changed or swapped with its neighbor turns `a` into `b`.

    >>> one_edit_apart("lenght", "length"), one_edit_apart("min_pressure", "max_pressure")
    (True, False)
    """
    if a == b or abs(len(a) - len(b)) > 1:
        return False
    i = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[i:], b[i:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
