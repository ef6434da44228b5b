"""A dampener with its port and its line: against closed forms, the transient engine, and a sweep written apart."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.applications.questions.piping import pipes_of
from hydrowiz.physics.acoustics.line_waves import AcousticLine, Piping
from hydrowiz.results.result import Plot
from hydrowiz.units import si
from tests.support import pump_reference, random_pumps
from tests.support.examples import SIMPLEX, TRIPLEX
from tests.support.helpers import NOMINAL, pick, proof, said, solved, values, warnings
from tests.support.orders import as_built, request

SHORT = SIMPLEX | {"size": 2, "length": 10, "speed": 420, "polytropic_exponent": 1.4}
LONG = TRIPLEX | {"pulsation": 10, "speed": 300, "size": 3, "length": 400}
# Korteweg's formula for water in 3 in Schedule 40 steel, in ft/s.
WAVE_SPEED = math.sqrt(2.152e9 / 999 / (1 + 2.152e9 * 3.068 / (207e9 * 0.216))) / si.FOOT


def helmholtz(result, feet, port_inches=0.0):
    """The natural frequency, in Hz, of the unit's gas on this length of 2 in pipe."""
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7 * si.CUBIC_INCH
    inertia = 999 * (feet * si.FOOT + port_inches * si.INCH) / (math.pi / 4 * (2.067 * si.INCH) ** 2)
    return 1 / (2 * math.pi * math.sqrt(inertia * gas / (1.4 * 114.7 * si.PSI)))


@pytest.mark.parametrize("port_length", [0, 60])
def test_the_line_and_the_port_resonate_with_the_gas(port_length):
    answers = SHORT | {"length": 30, "installed_model": 12, "port_length": port_length}
    result = calc("pulsation", answers)
    natural = helmholtz(result, 30, port_length)
    assert proof(result)["resonance_frequency"] == approx(natural, rel=0.005)
    tuned = calc("pulsation", answers | {"speed": 60 * natural})
    assert tuned["status"] == "fails"
    assert "resonates" in said(tuned)
    assert "resonance" in warnings(tuned)


def test_a_narrow_port_adds_its_velocity_heads_to_the_peak():
    # Behind so much gas and so thin a line, the port takes all of the pump's ripple, and only its loss is left.
    answers = SHORT | {"speed": 100, "length": 100, "size": 0.5, "installed_model": 18, "port_length": 0} | NOMINAL
    result = calc("pulsation", answers | {"connection_size": 0.25, "pump": "air diaphragm", "pause": 50})
    # The flow is the mean again, either way, and a twentieth more so that the ramped pulse still stores δV.
    velocity = values(result)["mean_flow"] / 0.95 * 231 / 60 / (math.pi / 4 * 0.364**2) * si.INCH
    loss = 1.5 * 999 / 2 * velocity**2 / si.PSI
    assert proof(result)["peak_pressure"] - 100 == approx(loss, rel=0.1)


def test_a_unit_that_only_its_port_would_fail_is_picked_with_a_wider_one():
    answers = TRIPLEX | {"pressure": 750, "pulsation": 3, "speed": 400, "size": 3, "length": 200}
    unit = calc("pulsation", answers)["recommended"]
    assert unit["connection_on_request"]
    assert float(unit["connection_size"]) > 1
    with_its_own = calc("pulsation", answers | {"installed_model": unit["model"]})
    assert "its port is too narrow" in said(with_its_own)


def test_a_unit_beside_a_resonance_fails_at_a_speed_that_is_2_percent_out():
    answers = SHORT | {"installed_model": 12}
    natural = 60 * proof(calc("pulsation", answers))["resonance_frequency"]
    answers |= {"min_ambient": 60, "max_ambient": 60}
    speeds = (natural * (1 + step / 200) for step in range(20, 180))
    speed = next(s for s in speeds if solved("pulsation", answers | NOMINAL | {"speed": s}).result.status == "ok")
    result = calc("pulsation", answers | {"speed": speed})
    assert result["status"] == "fails"
    assert float(re.search(r"at ([\d.]+) rpm", said(result))[1]) == approx(0.98 * speed, rel=1e-3)


def test_a_resonance_that_lies_inside_the_range_of_the_gas_is_found():
    # The gas resonates with this short line at the pump's own speed, and is well off it at both ends of its range.
    answers = SHORT | {"installed_model": 12, "stroke": 0.15, "pulsation": 5, "length": 3, "inlet_loss": 0}
    answers |= {"min_ambient": -20, "max_ambient": 140, "precharge": 70}
    answers["speed"] = 60 * proof(calc("pulsation", answers))["resonance_frequency"]
    for degrees in (-20, 140):
        charge = {"precharge": f"{84.696 * (459.67 + degrees) / 519.67} psia", "min_ambient": 60, "max_ambient": 60}
        assert calc("pulsation", answers | charge)["status"] == "ok"
    result = calc("pulsation", answers)
    assert result["status"] == "fails"
    assert 30 < float(re.search(r"with the gas at ([\d.]+) °F", said(result))[1]) < 90


def test_the_wall_damps_a_standing_wave_by_its_closed_form():
    # A half wave between two open ends lets in 1/(Z·tanh αL), where α = √(ν·ω/2)/(r·a). The mean flow is next to none.
    outcome = solved("pulsation", LONG)
    (pipe,), density, viscosity, modulus = outcome.case.derived(pipes_of), 999.0, 1.1e-6, 2.152e9
    speed = pipe.wave_speed(density, modulus)
    omega = 6 * math.pi * speed / pipe.length
    line = AcousticLine(Piping([pipe], density, viscosity, modulus), 1e-9, 1e-9, 100)
    admittance = line.admittance(np.array([[omega]]), np.array([[1e-9]]))[0, 0]
    alpha = math.sqrt(viscosity * omega / 2) / (pipe.bore / 2 * speed)
    assert abs(admittance) == approx(pipe.area / (density * speed * math.tanh(alpha * pipe.length)), rel=0.005)


def test_the_volume_sent_to_a_maker_is_clear_of_resonance():
    answers = SHORT | {"speed": 230, "charge_loss": 5, "precharge": 81, "port_length": 6}
    result = calc("pulsation", answers)
    need, plate = values(result)["design_gas_volume"], {"installed_rating": 200}
    plate["connection_size"] = result["recommended"]["connection_size"]
    assert need > 2 * values(result)["required_gas_volume"]
    for share, status in ((0.95, "fails"), (1.001, "ok"), (1.2, "ok")):
        assert solved("pulsation", answers | plate | {"installed_gas_volume": share * need}).result.status == status


def test_api_674_warns_unless_it_decides():
    warned, decided = calc("pulsation", LONG), calc("pulsation", LONG | {"api_674": True})
    words = warnings(warned)["api_674"]
    frequency, allowed = map(float, re.search(r"At ([\d.]+) Hz.*allows ([\d.]+) psi", words).groups())
    assert allowed == approx(3500 / math.sqrt(3.068 * 25.4 * frequency) / 6.895, rel=0.005)
    assert proof(decided)["api_674_share"] <= 100 < proof(warned)["api_674_share"]
    assert "API 674 sets the size" in said(decided)
    unit = {"installed_model": pick(warned)[0], "connection_size": warned["recommended"]["connection_size"]}
    assert calc("pulsation", LONG | unit | {"api_674": True})["status"] == "fails"


def test_api_674_is_checked_where_the_standing_wave_is_highest():
    # At 10 Hz this line is 0.47 of a wavelength long. Its antinode, a quarter wave from the tank, is 1/sin(kL) higher.
    length = 0.47 * WAVE_SPEED / 10
    answers = LONG | {"speed": 200, "length": length, "installed_model": 31, "pulsation": 5, "api_674": True} | NOMINAL
    outcome = solved("pulsation", answers)
    (check,) = outcome.result.checks[:1]
    assert (check.code, check.passed) == ("api_674", False)
    assert check.distance / si.FOOT == approx(length - WAVE_SPEED / 40, rel=0.02)
    table = next(sheet for sheet in outcome.sheets if sheet.deciding).build(0)[2]
    at_vessel, on_line = (float(cell.split()[0]) for cell in table.rows[0][1:3])
    assert on_line / at_vessel == approx(1 / math.sin(2 * math.pi * 0.47), rel=0.03)


def test_a_standing_wave_may_not_pass_the_pipes_rating():
    answers = LONG | {"speed": 200, "length": 0.47 * WAVE_SPEED / 10, "installed_model": 31, "pulsation": 3}
    reached = proof(calc("pulsation", answers))
    assert reached["peak_pressure"] < 875.5 < reached["line_peak_pressure"]
    for key, words in (("rating", "that the pipe may bear"), ("relief_pressure", "past the relief setting")):
        result = calc("pulsation", answers | {key: "876 psig"})
        assert result["status"] == "fails" and words in said(result)


def test_no_point_of_the_line_passes_the_default_relief_setting():
    answers = TRIPLEX | {"speed": 400, "pressure": 820, "pulsation": 10, "size": 2, "length": 112}
    system = pump_reference.System("pulsation", answers | {"polytropic_exponent": 1.4})
    assert system.case["relief_pressure"] / si.PSI - 14.696 == approx(1.1 * 902, rel=1e-4)
    assert 0.5 < random_pumps.fine_sweep(system, step=0.001, inside=2).used["relief"] <= 1


def test_a_fixed_nozzle_makes_less_pressure_at_a_lower_speed_and_the_unit_holds_there():
    answers = {"pump": "triplex", "flow": 30, "pressure": 400, "size": 1.5, "length": 100, "line_end": "nozzle"}
    ranged = answers | {"speed": 300, "min_speed": 150}
    result = calc("pulsation", ranged)
    assert result["defaults"]["lowest_pressure"]["value"] == approx(100)
    unit = as_built(request(solved("pulsation", ranged))) | {"separator": result["recommended"]["separator"]}
    assert calc("pulsation", answers | unit | {"speed": 150, "flow": 15, "pressure": 100})["status"] == "ok"
    held = calc("pulsation", ranged | {"lowest_pressure": 400})["recommended"]
    assert held["precharge"]["value"] > 300


def test_a_unit_picked_at_420_rpm_fails_at_250_and_a_range_gets_one_that_holds():
    at_top = calc("pulsation", SHORT)
    unit = {"installed_model": pick(at_top)[0]}
    assert solved("pulsation", SHORT | unit | {"speed": 250}).result.status == "fails"
    checked = calc("pulsation", SHORT | unit | {"min_speed": 200})
    assert checked["status"] == "fails"
    assert proof(checked)["worst_speed"] == approx(60 * helmholtz(checked, 10, 6.2), rel=0.1)
    ranged = calc("pulsation", SHORT | {"min_speed": 200})
    assert "from 200 to 420 rpm" in said(ranged)
    for speed in range(200, 421, 20):
        assert calc("pulsation", SHORT | {"installed_model": pick(ranged)[0], "speed": speed})["status"] == "ok"


def test_the_smaller_unit_passes_at_every_speed_that_is_not_skipped():
    words = warnings(calc("pulsation", SHORT | {"length": 30, "min_speed": 105}))["skip_speeds"]
    bands = [tuple(map(float, band)) for band in re.findall(r"([\d.]+) to ([\d.]+)", words)]
    system = pump_reference.System(
        "pulsation", SHORT | {"length": 30, "installed_model": re.search(r"Model (\d+)", words)[1]}
    )
    speeds = np.linspace(105, 420, 316)
    peaks, lows, *_ = pump_reference.sweep(system, speeds * si.RPM, harmonics=60)
    breaks = np.maximum(peaks - system.mean, system.mean - lows) > 10 * si.PSI
    skipped = np.any([(low <= speeds) & (speeds <= high) for low, high in bands], axis=0)
    assert breaks.any()
    assert not (breaks & ~skipped).any()


def test_the_deciding_plot_of_a_range_is_against_speed_and_reaches_the_worst_swing():
    outcome = solved("pulsation", SHORT | {"min_speed": 105})
    plot = next(sheet for sheet in outcome.sheets if sheet.deciding).build(0)[0]
    assert isinstance(plot, Plot)
    curve, found = plot.series[0], outcome.result.pick.proof
    assert (plot.x_label, curve.xs[0], curve.xs[-1]) == ("speed, rpm", approx(0.98 * 105), approx(1.02 * 420))
    furthest = max(abs(found[key].si / si.PSI - 114.7) for key in ("peak_pressure", "min_pressure"))
    assert max(curve.ys) == approx(furthest, rel=0.02)


def test_a_range_with_no_line_says_that_resonance_was_not_checked():
    assert "line_unchecked" in warnings(calc("pulsation", SIMPLEX | {"speed": 420, "min_speed": 100}))


def test_a_varying_pressure_can_tune_the_gas_to_the_pump():
    answers = SHORT | {"length": 3, "speed": 400, "stroke": 0.2, "pressure": 180, "precharge": 60}
    answers |= {"installed_gas_volume": 150, "installed_rating": 300, "separator": "bladder", "pulsation": 3}
    assert calc("pulsation", answers)["status"] == "ok"
    result = calc("pulsation", answers | {"lowest_pressure": 70})
    mean = float(re.search(r"about a mean of ([\d.]+) psig", said(result))[1])
    assert 70 < mean < 180
    assert calc("pulsation", answers | {"pressure": mean})["status"] == "fails"


@pytest.mark.parametrize("seed", [0, 3, 8, 11, 15])
def test_the_harmonic_solution_agrees_with_the_transient_engine(seed):
    system = pump_reference.System("pulsation", random_pumps.one_speed(seed) | NOMINAL)
    miss, unsettled = random_pumps.against_engine(system, steps_per_turn=1080)
    assert unsettled < 0.02
    assert abs(miss) < 0.05


def test_the_harmonic_solution_agrees_with_the_engine_on_an_inlet():
    miss, _ = random_pumps.against_engine(
        pump_reference.System("suction", random_pumps.inlet(9) | NOMINAL), steps_per_turn=1080
    )
    assert abs(miss) < 0.05


@pytest.mark.parametrize("seed", [0, 3, 5, 8, 12, 17, 19, 26, 33, 40, 41, 47])
def test_a_second_program_finds_no_condition_that_breaks_a_bound(seed):
    swept = random_pumps.fine_sweep(pump_reference.System(*random_pumps.in_service(seed)), step=0.01, inside=2)
    assert max(swept.used.values()) <= 1
    assert swept.over_reported < 1.03


@pytest.mark.parametrize(
    ("application", "answers"),
    [
        *(("pulsation", random_pumps.variable_speed(seed)) for seed in (2, 7, 9, 19)),
        ("pulsation", random_pumps.one_speed(4) | {"api_674": True, "max_ambient": 80}),
        ("suction", random_pumps.inlet(2) | {"min_speed": 40}),
        ("suction", random_pumps.inlet(7) | {"api_674": True}),
    ],
)
def test_a_unit_that_only_just_meets_the_request_passes(application, answers):
    asked = request(solved(application, answers))
    assert solved(application, answers | as_built(asked)).result.status == "ok"
