"""Write the two simulated sample logs: `python -m scripts.make_sample_logs`."""

from __future__ import annotations

import datetime
from pathlib import Path

import numpy as np

from hydrowiz.units import si
from scripts.simulated_logs import Line, pump_trip, sampled, valve_closure

LOGS = Path(__file__).parent.parent / "sample_sessions" / "logs"
# 1,500 ft of 4 in Sch 40 steel under a tank at 150 psig, and 800 m of DN200 Sch 40 steel up to a tank at 6 barg.
VALVE_LINE = Line(457.2, 0.10226, 0.00602, "carbon steel", 1310, 2.4 * si.FOOT, si.ATMOSPHERE + 150 * si.PSI)
PUMP_LINE = Line(800, 0.20274, 0.00818, "carbon steel", 1300, 1.0, si.ATMOSPHERE + 6 * si.BAR)
VESSEL_GAS = 0.11  # m³ at the tank's pressure


def valve_closure_log() -> str:
    """A valve shuts in 0.15 s. The file is as a US logger saves it, with a row of units and a second channel."""
    random = np.random.default_rng(1)
    run = valve_closure(VALVE_LINE, 0.15, 8)
    times, pressures = sampled(run, random, interval=0.02, lead_in=3, noise=2 * si.PSI, step=0.1 * si.PSI)
    start = datetime.datetime(2025, 3, 14, 9, 26, 50)
    rows = [
        f"{start + datetime.timedelta(seconds=round(time, 2)):%m/%d/%Y,%H:%M:%S.%f}"[:-4]
        + f",{pressure / si.PSI:.1f},60.2"
        for time, pressure in zip(times, pressures, strict=True)
    ]
    notes = ["SIMULATED by hydrowiz with added noise. This is not a measurement.", "Location: upstream of valve XV-101"]
    return "\n".join([*notes, "", "Date,Time,Pressure,Temperature", ",,psig,degF", *rows, ""])


def pump_trip_log() -> str:
    """A pump trips beside a vessel. The file is as a European logger saves it, with semicolons and decimal commas."""
    random = np.random.default_rng(2)
    run = pump_trip(PUMP_LINE, 0.2, 5, VESSEL_GAS, 0.3)
    times, pressures = sampled(run, random, interval=0.1, lead_in=15, noise=0.05 * si.BAR, step=0.01 * si.BAR)
    rows = [
        f"{time:.1f};{pressure / si.BAR:.2f}".replace(".", ",") for time, pressure in zip(times, pressures, strict=True)
    ]
    notes = [
        "SIMULATED by hydrowiz with added noise. This is not a measurement.",
        "Location: vessel V-201 at pump P-201",
    ]
    return "\n".join([*notes, "Time [s];PT-201 [bar]", *rows, ""])


SAMPLES = {"simulated_valve_closure.csv": valve_closure_log, "simulated_pump_trip.csv": pump_trip_log}

if __name__ == "__main__":
    for name, make in SAMPLES.items():
        (LOGS / name).write_text(make(), encoding="utf-8", newline="\n")
