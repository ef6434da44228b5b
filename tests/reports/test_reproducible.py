"""A checker has only the PDF. Its printed numbers, put into solvers that share no code with ours, give its figures."""

import math
import re
from collections import defaultdict

import pypdf
import pytest
from pytest import approx

from tests.support import plain_surge, plain_trip
from tests.support.helpers import SAMPLES, run
from tests.support.plain_gas import real_gas
from tests.support.plain_grid import GRAVITY, Section

PSI, INCH, GALLON = 6894.757, 0.0254, 3.785412e-3
IN_SI = {
    **dict.fromkeys(("m", "m/s", "kg/m³", "s"), 1),
    **dict.fromkeys(("bar", "bara", "barg"), 1e5),
    **dict.fromkeys(("psi", "psia", "psig"), PSI),
    **{"mm": 1e-3, "mm²": 1e-6, "L": 1e-3, "m³/h": 1 / 3600, "%": 0.01, "lb/ft³": 16.01846},
    **{"ft": 0.3048, "ft/s": 0.3048, "in": INCH, "in²": INCH**2, "in³": INCH**3, "gal": GALLON, "gpm": GALLON / 60},
}
NUMBER = r"[-+]?\d+(?:[ ,]\d{3})*(?:\.\d+)?"


def number(text):
    return float(re.sub("[ ,]", "", re.search(NUMBER, text)[0]))


class Paper:
    """The lines of a PDF, each a list of its cells."""

    def __init__(self, sample):
        assert run("report", SAMPLES / f"{sample}.toml", "--part", "calculation", "-o", "r.pdf").status == 0
        self.lines = []
        for page in pypdf.PdfReader("r.pdf").pages:
            cells = defaultdict(list)
            page.extract_text(visitor_text=lambda text, _, at, *__, cells=cells: cells[-round(at[5])].append(text))
            self.lines += [[cell.strip() for cell in cells[y] if cell.strip()] for y in sorted(cells)]
        self.lines = [line for line in self.lines if line]
        self.lines = self.lines[self.lines.index(["Working"]) :]
        self.is_metric = "bara" in self.cell("Atmosphere")
        self.atmosphere = self["Atmosphere"]

    def cell(self, name):
        return next((line[1] for line in self.lines if line[0] == name and len(line) > 1), None)

    def si(self, text, unit):
        if unit in ("°C", "°F"):
            return 273.15 + (number(text) if unit == "°C" else (number(text) - 32) / 1.8)
        return number(text) * IN_SI[unit] + (self.atmosphere if unit in ("barg", "psig") else 0)

    def __getitem__(self, name):
        cell = self.cell(name)
        return cell and self.si(cell, re.match(rf"{NUMBER} ?([^ ,]+)", cell)[1])

    def rows(self, title, until):
        """The rows of a table that end in a figure. Heads and the feet of pages do not."""
        first = self.lines.index([title])
        last = next(n for n in range(first + 1, len(self.lines)) if self.lines[n][0].startswith(until))
        return [line for line in self.lines[first:last] if re.fullmatch(r"[-*\d][-*\d., ()]*", line[-1])]

    def units(self, *pairs):
        return [metric if self.is_metric else us for us, metric in pairs]

    def sections(self, title):
        length, bore, speed = self.units(("ft", "m"), ("in", "mm"), ("ft/s", "m/s"))
        for row in self.rows(title, "Wave speed and friction"):
            own_length, own_bore = self.si(row[1], length), self.si(row[-7], bore)
            velocity = self["Steady flow"] / (math.pi / 4 * own_bore**2)
            loss = number(row[-2]) * own_length / own_bore * self["Density"] * velocity**2 / 2
            rise = self.si(row[2], length) if len(row) == 10 else 0.0
            yield Section(own_length, own_bore, self.si(row[-5], speed), loss, rise)

    def worst_rows(self):
        """Each row with a *: its event, its gas, the factors on wave speed and orifice's loss, and its figures."""
        for row in self.rows("The conditions, and the margin in each", "Each figure has"):
            law = next(n for n, cell in enumerate(row) if cell in ("adiabatic", "isothermal"))
            if any("*" in cell for cell in row):
                changes = [1 + number(cell) / 100 for cell in row[law + 1 :] if "(" not in cell]
                gas = {
                    "temperature": self.si(row[law - 2], *self.units(("°F", "°C"))),
                    "loss": number(row[law - 1]) / 100,
                    "adiabatic": row[law] == "adiabatic",
                    "charged_at": self["Charged at"],
                }
                yield row[0], gas, *[*changes, 1.0][:2], [cell for cell in row if "(" in cell]

    def fittings(self, orifice_loss):
        bore = self["Orifice bore"]
        return {
            "port_bore": math.sqrt(4 / math.pi * self["Port area, in all"]),
            "inlet_loss": number(self.cell("Port's loss")),
            "orifice_bore": bore and bore / orifice_loss**0.25,
        }


@pytest.mark.parametrize("sample", ["surge_metric", "surge_us"])
def test_a_surge_is_run_again_from_its_paper(sample):
    paper = Paper(sample)
    level, volume = paper.units(("psig", "barg"), ("in³", "L"))
    sections = list(paper.sections("The sections, from the valve back"))[::-1]
    flowing, density = paper["At the valve, flowing"], paper["Density"]
    source = re.match(r"a (tank|\w+ pump)", paper.cell("Fed by"))[1]
    shutoff = paper["At the valve, at rest"] + density * GRAVITY * sum(section.rise for section in sections)
    rows = list(paper.worst_rows())
    assert len(rows) >= 2
    for event, gas, wave_speed, orifice_loss, figures in rows:
        valve = plain_surge.Valve()
        if paper.cell("Closure") != "an instant closure":
            first = next(n for n, line in enumerate(paper.lines) if line[0] == event and "%:" in line[1])
            words = f"{paper.lines[first][1]} {paper.lines[first + 1][0]}"
            points = re.findall(r"([\d.]+)%: (shut|[\d.]+)", words)
            curve = [float(at) / 100 for at, _ in points], [float(k.replace("shut", "inf")) for _, k in points]
            valve = plain_surge.Valve(number(paper.cell("Closure")), curve, paper["Past the valve"])
        line = plain_surge.Line(
            [section._replace(wave_speed=section.wave_speed * wave_speed) for section in sections],
            *(density, paper["Boils at"], paper["Steady flow"], flowing, source, shutoff),
            paper.cell("Reverse flow") != "free",
            valve,
        )
        vessel = plain_surge.Vessel(
            *(paper["Volume, in all"], paper["Takes in at most"], real_gas(paper["Charged to"], flowing, **gas)),
            **paper.fittings(orifice_loss),
        )
        found = plain_surge.simulate(line, vessel)
        peak, lowest, liquid = map(paper.si, figures, (level, level, volume))
        assert (found.line_peak, found.line_lowest) == approx((peak, lowest), abs=0.02 * (peak - lowest))
        assert found.liquid == approx(liquid, rel=0.01)


def test_a_trip_is_run_again_from_its_paper():
    paper = Paper("trip_metric")
    sections = list(paper.sections("The sections, from the pump on"))
    cells = [number(cell) for row in paper.rows("The profile", "The elevations") for cell in row]
    profile = sorted(zip(cells[::2], cells[1::2], strict=True))
    rows = list(paper.worst_rows())
    assert len(profile) == 53
    assert len(rows) >= 3
    for event, gas, wave_speed, orifice_loss, figures in rows:
        main = plain_trip.Main(
            [section._replace(wave_speed=section.wave_speed * wave_speed) for section in sections],
            *(profile, paper["Density"], paper["Boils at"], paper["Steady flow"]),
            *(paper["Level of the sump"], paper["Level at the outlet"], 0.0 if event == "at once" else number(event)),
            atmosphere=paper.atmosphere,
        )
        main = main._replace(shutoff_ratio=paper["Head at no flow"] * main.density * GRAVITY / main.duty_pressure)
        whole, charge = (
            paper["Volume, in all"],
            real_gas(paper["Charged to"], main.pressure_at_pump(running=True), **gas),
        )
        found = plain_trip.simulate(main, plain_trip.Vessel(whole, charge, **paper.fittings(orifice_loss)))
        lowest, peak, liquid, reserve = map(paper.si, figures, ("barg", "barg", "L", "%"))
        assert (found.line_peak, found.line_lowest) == approx((peak, lowest), abs=0.01 * (peak - lowest))
        assert (whole - found.least_gas, 1 - found.most_gas / whole) == approx((liquid, reserve), rel=0.01)
