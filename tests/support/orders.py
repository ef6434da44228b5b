"""Read a request for quotation as a maker would, and describe the unit that only just meets it."""

import re

from hypothesis import strategies as st

from hydrowiz import applications
from hydrowiz.forms.layout import layout_of
from hydrowiz.results.result import Table
from tests.support import cases
from tests.support.helpers import blocks

_MAIN = st.fixed_dictionaries(
    {
        "size": st.sampled_from(["6", "8"]),
        "length": st.integers(500, 6000).map(str),
        "flow": st.integers(200, 700).map(str),
        "suction_level": st.just("5"),
        "delivery_level": st.integers(60, 200).map(str),
    }
)
_NO_VESSEL = ("transfer", "precharge", "pipe", "diagnose")
# Seeded answers for each duty that picks a vessel.
DUTIES = {name: answers for name, answers in cases.ANSWERS.items() if name not in _NO_VESSEL} | {"trip": _MAIN}


def separators_of(application):
    return layout_of(applications.find(application)).questions["separator"].item.reader.names


def request(outcome):
    tables = [block for block in blocks(outcome, "Request for quotation") if isinstance(block, Table)]
    return dict(next(table for table in tables if table.title.startswith("Please quote")).rows)


def as_built(asked, larger=1.0):
    """The answers that describe a unit which only just meets the printed request."""
    number, unit = re.match(r"([\d., ]+) (\S+)", asked["Volume of each, at least"]).groups()
    volume = larger * float(re.sub("[, ]", "", number))
    answers = {
        "installed_count": asked["Quantity"].split(",")[0],
        "installed_gas_volume": f"{volume} {unit}",
        "installed_rating": asked["Design pressure, at least"],
    }
    if "Precharge" in asked:
        answers["precharge"] = asked["Precharge"].split(" at ")[0]
        answers["installed_max_displacement"] = (
            f"{volume * float(asked['Displacement, at least'].split('%')[0]) / 100} {unit}"
        )
    else:
        answers["liquid_level"] = asked["Level"].split()[0]
    if port := re.match(r"[\d /.]+ in|DN\d+", asked["Port"]):
        answers["connection_size"] = port[0]
    for label, text in asked.items():
        if label.endswith("orifice"):
            answers["return_orifice"] = text.split(" bore")[0]
    return answers
