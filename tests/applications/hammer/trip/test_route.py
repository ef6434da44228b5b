"""The profile as it is typed or read from a file, and the routes that are refused."""

import math

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.errors import InputError
from hydrowiz.files import profiles
from hydrowiz.forms import case
from hydrowiz.forms.columns import read_columns
from hydrowiz.forms.record import record
from tests.support.helpers import proof, said, solved, values, warnings, workbook
from tests.support.trip_cases import MAINS, answers_of, trip

SURVEY = "chainage (m),elevation (m)\n0,0\n900,42.5\n1500,20\n3000,55\n"
POINTS = ([0, 900, 1500, 3000], [0, 42.5, 20, 55])


def read(tmp_path, content, unit=None):
    path = tmp_path / "survey.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return profiles.load(path, {"unit": unit}, lambda share: None)


def from_file(path, **more):
    answers = answers_of(MAINS["C"], profile_file=str(path), **more)
    del answers["profile"]
    return calc("trip", answers, units="metric")


def with_points(*points, **more):
    return calc("trip", answers_of(MAINS["C"]._replace(profile=points), **more), units="metric")


@pytest.mark.parametrize(
    "content",
    [
        SURVEY,
        SURVEY.replace("\n", "\r\n").encode("utf-16"),
        SURVEY.replace(",", ";").replace(".", ","),
        "Rising main, survey of May\n\n" + SURVEY + "\nSurveyed on foot\n",
        "Point,Ch. [km],Ground level (m),Invert level (m AOD)\nA,0,2,0\nB,0.9,44,42.5\nC,1.5,22,20\nD,3,57,55\n",
        "point,chainage (m),elevation (m)\nP1,0,0\nP2,900,42.5\nP3,1500,20\nP4,3000,55\nTotal,5400,117.5\n",
        "Station\tElevation\nm\tm\n0+000\t0\n0+900\t42.5\n1+500\t20\n3+000\t55\n",
        'chainage,elevation\n0 m,0 m\n900 m,42.5 m\n1.5 km,20 m\n"3,000.0 m",55 m\n',
        "chainage (m),elevation (m)\n0,0\n900,42.5\nchainage (m),elevation (m)\n900,42.5\n1500,20\n3000,55\n",
    ],
)
def test_a_survey_reads_as_people_save_it(tmp_path, content):
    profile = read(tmp_path, content)
    assert (profile.chainages, profile.elevations) == (approx(POINTS[0]), approx(POINTS[1]))


def survey(heads, row):
    return "\n".join([heads, *(row(number, *point) for number, point in enumerate(zip(*POINTS, strict=True), 1))])


@pytest.mark.parametrize(
    ("heads", "row", "unit"),
    [
        ("KP,Elevation (m)", lambda n, x, z: f"{x / 1000:.3f},{z}", "m"),
        ("MP,Elev. (ft)", lambda n, x, z: f"{x / 1609.344},{z / 0.3048}", None),
        ("Distance,Level", lambda n, x, z: f"{x / 1000},{z}", "km"),
        ("Station,Distance (m),Elevation (m)", lambda n, x, z: f"{n},{x},{z}", "m"),
        ("OID_,FIRST_DIST,FIRST_Z,SEC_DIST,SEC_Z,LINE_ID", lambda n, x, z: f"{n},{x},{z},,,0", "m"),
        ("Kilometre point,GroundLevel,InvertLevel", lambda n, x, z: f"{x / 1000},{z + 2},{z}", "m"),
        ("Chainage (m),Ground (m),Pipe (mm)", lambda n, x, z: f"{x},{z},300", None),
        ("Distance_m,Elevation_m,Depth to invert (m)", lambda n, x, z: f"{x},{z},1.5", None),
        *(
            (
                f"Chainage (m),Existing ground RL (m),HGL elevation (m),{pipe}",
                lambda n, x, z: f"{x},{z + 3},99,{z}",
                "m",
            )
            for pipe in (
                "Pipe Invert Level (m)",
                "Pipe RL (m)",
                "Water main invert (m)",
                "C/L elev",
                "I.L. (mAOD)",
                "T.O.P. level",
                "Level (crown)",
            )
        ),
    ],
)
def test_the_pipes_own_columns_are_found(tmp_path, heads, row, unit):
    profile = read(tmp_path, survey(heads, row), unit)
    assert (profile.chainages, profile.elevations) == (approx(POINTS[0]), approx(POINTS[1]))


def test_the_result_names_its_columns_and_others_can_be_chosen(tmp_path):
    (tmp_path / "a.csv").write_text(
        survey("KP,Ground (m),Invert (m),Sohle (m)", lambda n, x, z: f"{x / 1000},{z + 2},{z},{z - 1}")
    )
    found = from_file(tmp_path / "a.csv")
    assert [found["defaults"][key]["value"] for key in ("chainage_column", "elevation_column")] == ["KP", "Invert (m)"]
    assert "from 'KP' and the elevations from 'Invert (m)', not 'Ground (m)'" in warnings(found)["profile_file"]
    for name, lower in (("sohle", 1), ("B", -2)):
        static = values(from_file(tmp_path / "a.csv", elevation_column=name))["static_pressure"]
        assert static - values(found)["static_pressure"] == approx(lower * 0.098, rel=0.01)
    assert (
        "no columns headed 'Soffit'" in from_file(tmp_path / "a.csv", elevation_column="Soffit")["errors"][0]["message"]
    )


def test_a_long_stretch_with_no_point_is_named(tmp_path):
    rows = "".join(f"{x},10\n" for x in (0, 50, 100, 150, 2900, 2950, 3000))
    (notice,) = read(tmp_path, f"chainage (m),elevation (m)\n{rows}").notices
    assert "from chainage 150 m to 2,900 m" in notice
    assert not read(tmp_path, SURVEY).notices


def test_a_workbook_in_feet(tmp_path):
    (tmp_path / "survey.xlsx").write_bytes(workbook([("Station", "Elevation"), ("0+00", 100), ("12+50", 130.5)]))
    profile = profiles.load(tmp_path / "survey.xlsx", {"unit": "ft"}, lambda share: None)
    assert (profile.chainages, profile.elevations) == (approx([0, 381]), approx([30.48, 39.7764]))


def test_a_hidden_row_is_skipped_with_a_warning(tmp_path):
    rows = [("chainage (m)", "elevation (m)"), *MAINS["D"].profile]
    (tmp_path / "survey.xlsx").write_bytes(
        workbook(rows, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    )
    assert "row 3" in warnings(from_file(tmp_path / "survey.xlsx"))["profile_file"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SURVEY.replace(" (m)", ""), "has no unit"),
        (SURVEY.replace("1500", "800"), "row 4 is not past that in row 3"),
        (SURVEY.replace("42.5", ""), "Row 3, column B"),
        (SURVEY.replace("42.5", "42,5"), "Row 3 has 3 cells"),
        (SURVEY.replace("42.5", "-9999"), "Row 3, column B"),
        (SURVEY.replace("42.5", "high"), "Row 3, column B"),
        (SURVEY.replace("900", "#DIV/0!"), "Row 3, column A"),
        (SURVEY.replace("900", ""), "Row 3, column A"),
        ("chainage (m),elevation (m),level (m)\n0,1,2\n90,3,4\n", "mean the same. Name one in elevation_column"),
        (SURVEY.replace("1500,20", "950,423\n1000,40"), "row 4 lies 380.5 m above both"),
        ("Station (m),Elevation (m)\n1,10\n2,14\n3,19\n", "climbs and falls 9 m, but 'Station .m.' runs only 2 m"),
        ("chainage (m),elevation (m)\n0,0\n1.5 km,20\n3,55\n", "could be 3 m or, like others in its column, 3 km"),
        ("chainage (m);elevation (m)\n0;0\n1.500;20\n3.000;55\n", "decimal mark"),
        ("0,0\n900,42\n", "no columns of chainage and elevation"),
        ("chainage (m),elevation (m)\n0,0\n", "at least two points"),
        ("chainage (m),elevation (m)\n" + "".join(f"{n},1\n" for n in range(10_001)), "10,000"),
    ],
    ids=lambda text: text[:30],
)
def test_a_doubtful_survey_is_refused_with_its_place(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


def test_no_summit_of_10000_points_is_lost(tmp_path):
    chainages = [number * 3000 / 9999 for number in range(10_000)]
    heights = [min(chainage / 100, 15) + max(chainage - 1500, 0) * 40 / 1500 for chainage in chainages]
    heights = [height - 0.3 * math.sin(number) ** 2 for number, height in enumerate(heights)]
    heights = [max(height, 42 - 0.25 * abs(number - 3001)) for number, height in enumerate(heights)]
    rows = "".join(f"{chainage:.3f},{height:.3f}\n" for chainage, height in zip(chainages, heights, strict=True))
    (tmp_path / "long.csv").write_text("chainage (m),elevation (m)\n" + rows)
    result = from_file(tmp_path / "long.csv", max_pressure=9, connection_size="DN200", conditions="nominal")
    assert "at 900.4 m from the pump" in said(result)
    assert values(result)["least_steady_gas_volume"] == approx(
        1.025 * 1840, rel=0.025
    )  # that of line D, whose summit it is


def test_rises_stand_for_a_profile_and_any_datum_gives_the_same_design():
    typed = trip("C")
    shifted = with_points(("1+000", 100), ("2+500", 115), ("4+000", 155), suction_level=102, delivery_level=160)
    assert proof(shifted) == approx(proof(typed))
    answers = {key: value for key, value in answers_of(MAINS["C"]).items() if key not in ("profile", "wall")}
    section = {"inside_diameter": answers.pop("inside_diameter"), "wall": 8, "length": 1500}
    by_rises = calc("trip", answers | {"pipes": [section | {"rise": 15}, section | {"rise": 40}]}, units="metric")
    assert values(by_rises)["design_gas_volume"] == approx(values(typed)["design_gas_volume"], rel=0.02)


def test_a_delivery_pressure_is_a_level():
    answers = answers_of(MAINS["C"], delivery_pressure="5 m")
    del answers["delivery_level"]
    assert proof(calc("trip", answers, units="metric")) == approx(proof(trip("C")))


@pytest.mark.parametrize(
    ("points", "more", "field", "words"),
    [
        (((0, 0), (1500, 15), (1400, 55)), {}, "profile.3.chainage", "Point 3, at 1400 m, is not past point 2"),
        (MAINS["C"].profile, {"length": 2500}, "pipes.1.length", "profile runs 3000 m, to point 3"),
        (((0, 0), (900, 80), (3000, 55)), {}, "delivery_level", "point 2 (chainage 900 m) lies 8.43 m above"),
        (MAINS["C"].profile, {"delivery_level": 50}, "delivery_level", "point 3 (chainage 3000 m) lies 5 m above"),
        (MAINS["C"].profile, {"suction_level": 90}, "delivery_level", "needs no pump"),
        (MAINS["C"].profile, {"rise": 10}, "pipes.1.rise", "only without a profile"),
        (MAINS["C"].profile, {"air_valves": [{"chainage": 3000}]}, "air_valves.1.chainage", "between the pump"),
        (MAINS["C"].profile, {"max_pressure": 7}, "max_pressure", "highest pressure in service"),
        (MAINS["C"].profile, {"shutoff_head": 60}, "shutoff_head", "under the duty head"),
        (MAINS["C"].profile, {"return_orifice": 400}, "return_orifice", "wider than the pipe"),
    ],
)
def test_a_contradiction_is_refused_with_its_point(points, more, field, words):
    (error,) = with_points(*points, **more)["errors"]
    assert error["field"] == field
    assert words in error["message"]


def test_a_summit_in_a_file_is_named_by_its_row(tmp_path):
    (tmp_path / "survey.csv").write_text(SURVEY.replace("42.5", "80"))
    assert "row 3 (chainage 900 m)" in from_file(tmp_path / "survey.csv")["errors"][0]["message"]


def typed_survey(unit="", **changed):
    """Line C as 61 typed points. `changed` replaces answers of point 30."""
    heights = (min(n / 2, 15) + max(n - 30, 0) * 4 / 3 for n in range(61))
    points = [{"chainage": f"{50 * n}{unit}", "elevation": f"{height:.2f}{unit}"} for n, height in enumerate(heights)]
    points[29] |= changed
    return answers_of(MAINS["C"], profile=points)


@pytest.mark.parametrize(
    ("answers", "is_read_at_once"),
    [
        (typed_survey(), True),
        (typed_survey(" m"), True),
        (typed_survey("ft"), True),
        (typed_survey(chainage="1+450"), False),
        (typed_survey(elevation="47.6 ft"), False),
        (typed_survey(elevation="14,5"), False),
        (typed_survey(elevation="14\n5"), False),
        (typed_survey(elevation="99999"), False),
        (typed_survey(elevation=""), False),
        (typed_survey(chainage="1400"), False),
        (typed_survey(" psi"), False),
        (typed_survey() | {"profile_file": "survey.csv"}, True),
    ],
)
def test_a_long_typed_profile_reads_as_it_does_point_by_point(answers, is_read_at_once, monkeypatch):
    def outcome():
        found = solved("trip", answers, "metric")
        return record(found, cures=False), found.case.kept(), [entry.value for entry in found.case.entries()]

    columns = []
    monkeypatch.setattr(case, "read_columns", lambda *given: columns.append(read_columns(*given)) or columns[-1])
    at_once = outcome()
    assert [bool(found) for found in columns] == [is_read_at_once]
    monkeypatch.setattr(case, "read_columns", lambda *given: None)
    assert at_once == outcome()


@pytest.mark.parametrize("count", [3, 60])
def test_a_typed_profile_is_doubted_only_if_its_points_may_be_thousands(count):
    def doubts(last_chainage):
        points = [{"chainage": 10 * n, "elevation": "1.200"} for n in range(count)]
        answers = answers_of(MAINS["C"], profile=[*points, {"chainage": last_chainage, "elevation": "1.200"}])
        found = solved("trip", answers, "metric").result.warnings
        return [notice.message for notice in found if notice.code == "unusual"]

    assert doubts("600")[1].startswith("Point 2: Elevation: 1.200 is read as 1.2.")
    assert doubts("600.5") == doubts("1600.000") == []
