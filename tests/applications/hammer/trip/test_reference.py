"""The trip against closed forms, the reference runs, and rthym-moc."""

import math

import pytest
from pytest import approx

from tests.support import peer
from tests.support.helpers import proof, said, values
from tests.support.trip_cases import MAINS, RUNS, closed_form_rows, figures_of, trip


@pytest.mark.parametrize("name", RUNS)
def test_reference_runs(name):
    run, found = RUNS[name], figures_of(RUNS[name])
    assert (found.pump_lowest, found.line_lowest) == approx((run.at_pump[0], run.line_lowest), abs=0.05)
    assert found.pump_peak == approx(run.at_pump[1], abs=run.peak_tolerance)
    assert found.gas_range == (run.gas_range and approx(run.gas_range, rel=0.01))


@pytest.mark.parametrize("name", peer.TRIPS)
def test_rthym_moc_agrees_where_it_can_run_the_case(name):
    found = figures_of(RUNS[name])
    assert (found.pump_lowest, found.pump_peak) == approx(peer.pressures_at_pump(RUNS[name]), abs=0.05)


def test_closed_forms():
    rows = closed_form_rows()
    assert {name: ours for name, _, ours in rows} == approx({name: exact for name, exact, _ in rows}, rel=0.01)


def test_the_reference_design():
    result = trip("C", max_pressure=9, connection_size="DN200", conditions="nominal")
    assert (result["status"], result["recommended"]["model"]) == ("ok", "1500 L")
    assert result["recommended"]["return_orifice"]["value"] == approx(62, abs=2)
    assert values(result)["least_steady_gas_volume"] == approx(354, rel=0.03)
    assert values(result)["design_gas_volume"] == approx(1170, rel=0.04)
    assert 0 <= proof(result)["line_min_pressure"] < proof(result)["line_peak_pressure"] <= 9
    assert 0.25 * 1500 <= proof(result)["min_gas_volume"] < proof(result)["max_gas_volume"] <= 0.8 * 1500


def test_one_summit_takes_five_times_the_gas():
    result = trip("D", max_pressure=9, connection_size="DN200", conditions="nominal")
    assert values(result)["least_steady_gas_volume"] == approx(1.025 * 1840, rel=0.025)
    assert "at 900 m from the pump" in said(result)


def test_a_log_of_joukowskys_square_wave_is_laid_over_the_simulation(tmp_path):
    steady, swing = 998.2 * 9.80665 * 100 / 1e5, 998.2 * 1000 * 0.05 / (math.pi / 4 * 0.3**2) / 1e5
    rows = ["time (s),pressure (barg)"]
    for sample in range(3000):
        since = sample / 50 - 5
        change = 0 if since < 0 else (-swing if since % 8 < 4 else swing) * 0.97 ** max(since // 8, 0)
        rows.append(f"{sample / 50},{steady + change + 0.01 * math.sin(sample * 2.4):.3f}")
    (tmp_path / "log.csv").write_text("\n".join(rows))
    found = values(trip("A", inertia=0, friction_factor=0, trace=str(tmp_path / "log.csv")))
    assert found["measured_peak_pressure"] == approx(steady + swing, abs=0.05)
    assert (found["peak_difference"], found["period_difference"]) == approx((0, 0), abs=0.1)
    boiling = values(trip("C", trace=str(tmp_path / "log.csv")))
    assert "measured_peak_pressure" in boiling and "peak_difference" not in boiling


def test_the_pump_follows_from_its_duty():
    main, result = MAINS["C"], trip("C")
    velocity = 0.09 / (math.pi / 4 * 0.3**2)
    head = 58 + main.friction_factor * 3000 / 0.3 * velocity**2 / (2 * 9.80665)
    kilowatts = 998.2 * 9.80665 * 0.09 * head / 0.75 / 1000
    inertia = 0.03768 * (kilowatts / 1.48**3) ** 0.9556 + 0.0043 * (kilowatts / 1.48) ** 1.48
    assert (values(result)["duty_head"], values(result)["shaft_power"]) == approx((head, kilowatts), rel=1e-3)
    assert result["defaults"]["inertia"]["value"] == approx(inertia, rel=1e-3)
    # The vessel holds the pressure, so the flow stops when the shutoff head has fallen to the duty head.
    run_down = inertia * (1480 * math.pi / 30) ** 2 / (1000 * kilowatts)
    assert values(result)["deceleration"] == approx(velocity / (run_down * (math.sqrt(1.25) - 1)), rel=0.02)
