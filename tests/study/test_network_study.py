"""The proof of a network leaves scenarios out. It must still find what running them all finds."""

import pytest

from hydrowiz.applications.hammer.system.model import designed
from hydrowiz.applications.hammer.system.pieces import protection_of
from hydrowiz.applications.hammer.system.vessels import resized
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.network_study import NetworkStudy
from hydrowiz.study.proof import UNTIL_IT_FAILS, Effort, Study
from hydrowiz.study.system import Setting
from tests.support.described_systems import case_of, problem

RACK = {
    "layout": "header",
    "arms": 2,
    "main": {"size": "DN150", "length": "600 m"},
    "arm": {"size": "DN100", "length": "15 m"},
    "flow": "50 m3/h",
    "head": "60 m",
    "stroke_time": "4 s",
    "rating": "PN16",
}


def test_a_thinned_proof_agrees_with_the_whole():
    plant, design = designed(case_of(RACK), problem(RACK))
    (vessel,), outcomes = protection_of(design.pieces), set()
    for share in (1, 0.5, 0.2):
        smaller, whole = (resized(vessel, share * vessel.volume),), NetworkStudy(plant.events)
        whole.events = [form for forms in plant.events.forms([vessel.node]) for form in forms]
        every = Study._every(whole, smaller, Effort(UNTIL_IT_FAILS, halvings=1), to_the_end=False)
        thinned = NetworkStudy(plant.events).prove(smaller)
        assert thinned.passes == every.passes
        outcomes.add(every.passes)
        if every.passes:
            assert len(thinned.findings) < len(every.findings) / 2
            assert thinned.margins["peak"].value == pytest.approx(every.margins["peak"].value, rel=0.03)
    assert outcomes == {True, False}


def test_two_unlike_vessels_keep_each_others_corners():
    ranges = Ranges(288.0, 273.0, 313.0, charge_loss=0.05, level_band=0.05, orifice_loss=0.25)
    setting = Setting(ranges, {}, {}, 10e5, {})
    bladder = Vessel("a", 1.0, Charge(3e5, 288.0), 0.75, 0.01, 1.5, orifice=0.02)
    air = bladder._replace(node="b", orifice=None, level=0.5)
    corners = {one for at in bladder.at_corners(ranges.nominal, setting) for one in air.at_corners(at, setting)}
    assert len(corners) == 2 * 2 * 2 * 2  # the bladder's gas, the level, the gas law and the orifice
