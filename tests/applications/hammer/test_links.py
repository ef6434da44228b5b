"""A surge line and a rising main continue as a piping system."""

import pytest
from pytest import approx

from hydrowiz.applications import find
from hydrowiz.files.sessions.reader import read_session
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import evaluate
from tests.support.helpers import SAMPLES


@pytest.mark.parametrize("name", ["surge_us", "surge_metric", "trip_us", "trip_sewage"])
def test_the_system_that_a_line_continues_as_has_no_fault_and_no_tag(name):
    session = read_session(SAMPLES / f"{name}.toml")
    outcome = evaluate(session.application, session.answers, units=session.units)
    (link,) = (link for link in outcome.result.links if link.application == "system")
    system = Case(find("system"), link.answers, units=session.units)
    assert system.faults() == []
    assert "tag" not in link.answers
    lengths = [sum(pipe["length"] for pipe in case.copies("pipes")) for case in (system, outcome.case)]
    assert lengths[0] == approx(lengths[1])
