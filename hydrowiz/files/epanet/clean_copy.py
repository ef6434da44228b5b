"""The copy of a file that EPANET is given, and the way back from that to the file's lines.

EPANET stops at a section that it does not know, takes a missing figure for a default one, and writes to any file that
an option names. So the copy has only the sections that bear on the steady state, and each line says where it came from.
"""

from __future__ import annotations

import re
from difflib import get_close_matches
from typing import NamedTuple

from hydrowiz.applications.hammer.system.parts import MOST_PIPES
from hydrowiz.errors import InputError, printable, quoted

# The sections that are kept, with what each of their lines must give.
_NEEDED = {
    "JUNCTIONS": ("name", "elevation"),
    "RESERVOIRS": ("name", "head"),
    "TANKS": ("name", "elevation"),
    "PIPES": ("name", "first node", "second node", "length", "diameter", "roughness"),
    "PUMPS": ("name", "first node", "second node", "HEAD or POWER", "curve or power"),
    "VALVES": ("name", "first node", "second node", "diameter", "type", "setting"),
    "DEMANDS": ("junction", "demand"),
    "EMITTERS": ("junction", "coefficient"),
    "STATUS": ("link", "status"),
    "CURVES": ("name", "x value", "y value"),
    **dict.fromkeys(("LEAKAGE", "PATTERNS", "CONTROLS", "RULES", "OPTIONS", "TIMES", "COORDINATES"), ()),
}
_LEFT_OUT = (
    *("TITLE", "SOURCES", "QUALITY", "ROUGHNESS", "ENERGY", "REACTIONS", "MIXING", "REPORT"),
    *("VERTICES", "LABELS", "BACKDROP", "TAGS"),
)
_IDLE_OPTIONS = ("HYDR", "MAP", "VERI", "QUAL")  # the first three name other files
_LONGEST_LINE, _LONGEST_WORD = 900, 120  # bytes
_WORD = re.compile(r'"[^"]*"?|\S+')
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity|[\d.]+e\+?\d{3,})", re.IGNORECASE)


class CleanCopy(NamedTuple):
    """`lines` holds the number of the first line of each name in each section."""

    text: str
    lines: dict[tuple[str, str], int]
    unknown_sections: list[str]

    def line_of(self, name: str, *sections: str) -> int | None:
        """Where an item is first given."""
        return next(filter(None, (self.lines.get((section, name)) for section in sections)), None)


def fault(line: int | None, words: str) -> InputError:
    """The refusal of a file."""
    return InputError("file", f"Line {line:,}: {words}" if line else words)


def clean_copy(text: str) -> CleanCopy:
    """The copy, or the refusal of a line that EPANET would misread."""
    kept, lines, unknown = [], dict[tuple[str, str], int](), []
    section, pipes = "", 0
    for number, whole in enumerate(text.split("\n"), start=1):
        if not (line := " ".join(whole.partition(";")[0].split())):
            continue
        if line.startswith("["):
            if (section := line.strip("[] ").upper()) == "END":
                break
            if section in _NEEDED:
                kept.append(f"[{section}]")
            elif section not in _LEFT_OUT:
                _refuse_misspelled(section, number)
                unknown.append(quoted(line))
        elif section in _NEEDED and not (section == "OPTIONS" and line.upper().startswith(_IDLE_OPTIONS)):
            lines.setdefault((section, _checked_words(line, section, number)[0].strip('"')), number)
            kept.append(f"{line} ;line {number}")
            if (pipes := pipes + (section == "PIPES")) > MOST_PIPES:
                raise InputError(
                    "too_large", f"The file has over {MOST_PIPES:,} pipes, which is the limit. Cut it down."
                )
    if not pipes:
        raise fault(None, "The file has no pipe under a line [PIPES]. Export the network from EPANET as an .inp file.")
    return CleanCopy("\n".join((*kept, "[END]\n")), lines, unknown)


def _refuse_misspelled(section: str, number: int) -> None:
    near = get_close_matches(section[:40], [*_NEEDED, *_LEFT_OUT], n=1, cutoff=0.8)
    begun = [known for known in _NEEDED if section.startswith(f"{known}]")]
    if (near := begun or near) and near[0] in _NEEDED:
        raise fault(number, f"{quoted(f'[{section}]')} is no section. Write [{near[0]}], on a line of its own.")


def _checked_words(line: str, section: str, number: int) -> list[str]:
    words, needed = _WORD.findall(line), _NEEDED[section]
    if printable(line) != line:
        raise fault(number, f"{quoted(line)} has a control character, so the file is damaged. Export it again.")
    if len(line.encode()) > _LONGEST_LINE or max(map(len, words)) > _LONGEST_WORD:
        raise fault(number, f"{quoted(line)} is longer than EPANET can read. Shorten it, or split it.")
    if len(words) < len(needed):
        raise fault(number, f"{quoted(line)} in [{section}] lacks its {needed[len(words)]}. Add that.")
    names = 3 if section in ("PIPES", "PUMPS", "VALVES") else 1
    for word in words[names:] if section not in ("CONTROLS", "RULES") else ():
        if _NOT_FINITE.fullmatch(word):
            raise fault(number, f"{quoted(word)} in [{section}] is no finite number. Give the true figure.")
    return words
