"""Every sample of the first release still gives the JSON that it gave then.

`released/` holds those samples and their output, and is never edited. Keys may be added, and prose may change.
A result that was wrong may be corrected. A `[[correction]]` in a file of `corrections/` then gives the `samples`
(file names, or tags in the plant list), the `paths` that moved in them, and `why` the new result is the right one.
"""

import json
import tomllib
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from tests.support.helpers import run

HERE = Path(__file__).parent
INPUTS = sorted(path for path in (HERE / "released").iterdir() if path.with_suffix(".jsonl").exists())
PROSE = ("message", "reasons", "rule", "verdict", "source")
TOLERANCE = 0.005


def leaves(item, path=""):
    """Every value of a record under its dotted path, with candidates and warnings keyed by model and code."""
    if isinstance(item, dict):
        for key, value in item.items():
            yield from leaves(None if key in PROSE else value, f"{path}{key}.")
    elif path in ("candidates.", "warnings.", "errors."):
        for entry in item:
            yield from leaves(entry, f"{path}{entry.get('model') or entry['code']}.")
    else:
        yield path[:-1], item


def moved(released, now):
    """The paths of `released` that `now` has lost or changed."""
    found = dict(leaves(now))
    for path, value in leaves(released):
        expected = pytest.approx(value, rel=TOLERANCE, abs=1e-6) if isinstance(value, float) else value
        if path not in found or found[path] != expected:
            yield path, value, found.get(path, "missing")


def corrected_paths(name, case):
    """The patterns of the paths that were corrected on purpose in this case."""
    patterns = []
    for file in sorted((HERE / "corrections").glob("*.toml")):
        for correction in tomllib.loads(file.read_text("utf-8"))["correction"]:
            assert correction["why"]
            if any(fnmatchcase(case["tag"] if name == "plant" else name, sample) for sample in correction["samples"]):
                patterns += correction["paths"]
    return patterns


@pytest.mark.parametrize("path", [path for path in INPUTS if path.suffix != ".jsonl"], ids=lambda path: path.stem)
def test_a_released_sample_gives_the_released_json(path):
    released = [json.loads(line) for line in path.with_suffix(".jsonl").read_text("utf-8").splitlines()]
    changes = [
        (before["tag"], *change)
        for before, now in zip(released, run("replay", path, "--format", "json").cases, strict=True)
        for change in moved(before, now)
        if not any(fnmatchcase(change[0], pattern) for pattern in corrected_paths(path.stem, before))
    ]
    assert changes == []


def test_the_comparison_sees_a_moved_number_a_changed_unit_and_a_lost_key():
    released = {"values": {"a": {"value": 100.0, "unit": "psig"}}, "warnings": [{"code": "boils", "message": "x"}]}
    now = {"values": {"a": {"value": 100.6, "unit": "psia"}}, "warnings": []}
    assert [path for path, *_ in moved(released, now)][:3] == ["values.a.value", "values.a.unit", "warnings.boils.code"]
