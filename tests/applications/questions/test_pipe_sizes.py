"""A size means what it means for its material. The figures are the standards' own."""

import random

import pytest
from fluids.piping import schedule_lookup
from pytest import approx

from hydrowiz import calc
from hydrowiz.physics.pipes import pipe_tables
from hydrowiz.physics.pipes.pipe_materials import MATERIALS
from hydrowiz.units import pipe_names, sizes
from tests.support.helpers import README_LINE, faults, run, values, warnings

INCH = 25.4


def pipe(size, schedule=None, material=None, **more):
    return calc("pipe", {"size": size, "schedule": schedule, "material": material, **more})


@pytest.mark.parametrize(
    ("size", "schedule", "material", "outside", "bore"),
    [
        ("8", None, "A106", 8.625 * INCH, 7.981 * INCH),
        ("DN50", "10S", "SS316L", 2.375 * INCH, 2.157 * INCH),
        ("50mm", "SDR11", "hdpe", 50, 40.8),
        ("50", "SDR 11", "hdpe", 50, 40.8),
        ("110 mm", "SDR17", "PE100", 110, 96.8),
        ("250", "SDR17", "PE100", 250, 220.4),
        ("OD110", "PN16", "PE100", 110, 90),
        ("Ø630", "PN10", "PE100", 630, 555.2),
        ("32 mm", "PN16", "hdpe", 32, 26),
        ("110", "PN10", "PE80", 110, 93.8),
        ("63", "PN16", "uPVC", 63, 53.6),
        ("110", "PN10", "uPVC", 110, 101.6),
        ("110", "PN10", "PP", 110, 90),
        ("63", "PN16", "PVDF", 63, 57),
        ("2", "SDR21", "pvc", 2.375 * INCH, 2.149 * INCH),
        ("2", "80", "CPVC", 2.375 * INCH, 1.939 * INCH),
        ("6 in", "DR 11", "PE4710", 6.625 * INCH, 5.421 * INCH),
        ("8", "DR18", "pvc", 9.05 * INCH, 8.044 * INCH),
        ("8", "C900 DR14", "pvc", 9.05 * INCH, 7.758 * INCH),
        ("1/2", None, "copper", 0.625 * INCH, 0.545 * INCH),
        ("2", "L", None, 2.125 * INCH, 1.985 * INCH),
        ("3/4", "Type K", "copper", 0.875 * INCH, 0.745 * INCH),
        ("15 mm", None, "copper", 15, 13.6),
        ("22", None, "copper", 22, 20.2),
        ("22x0.9", None, "copper", 22, 20.2),
        ("DN200", None, "DI", 222, 222 - 2 * (6.3 + 3)),
        ("DN300", "C40", None, 326, 326 - 2 * (6.2 + 3)),
        ("8", None, "DI", 9.05 * INCH, (8.55 - 0.125) * INCH),
        ("25.4x1.65 mm", None, "1.4404", 25.4, 22.1),
        ("1/2 x 0.049 in", None, None, 0.5 * INCH, 0.402 * INCH),
        ('1" OD x 1.65 mm wall', None, None, 25.4, 22.1),
    ],
)
def test_each_family_has_its_own_dimensions(size, schedule, material, outside, bore):
    result = pipe(size, schedule, material)
    found = values(result)
    assert (found["outside_diameter"] * INCH, found["inside_diameter"] * INCH) == approx((outside, bore), abs=1e-6)
    assert warnings(result) == {}


@pytest.mark.parametrize("ratio", pipe_tables.WATER_MAIN_RATIOS)
def test_water_mains_agree_with_fluids(ratio):
    nominal, bores, _, _ = schedule_lookup[f"DR{ratio}C900"]
    assert [pipe_tables.water_main("pvc", ratio)[size].bore * 1e3 for size in nominal] == approx(bores, abs=0.1)


def test_an_outside_diameter_or_a_rating_can_set_the_wall():
    by_diameter = calc("pipe", {"outside_diameter": "110 mm", "wall": "6.6 mm"})
    assert values(by_diameter)["inside_diameter"] * INCH == approx(96.8)
    assert values(pipe("110 mm", material="PE100", rating="PN10"))["inside_diameter"] * INCH == approx(96.8)


@pytest.mark.parametrize(
    ("answers", "fault", "words"),
    [
        ({"size": 111, "schedule": "SDR11"}, {"size": "unknown_size"}, "90, 110, 125"),
        ({"size": "17 mm", "material": "copper"}, {"size": "unknown_size"}, "15, 18, 22"),
        ({"size": 110, "material": "steel"}, {"size": "unknown_size"}, "carbon steel"),
        ({"size": 110, "material": "pvc"}, {"schedule": "missing"}, "SDR or PN"),
        ({"size": "20 mm", "schedule": "SDR17", "material": "pe"}, {"schedule": "unknown_size"}, "DR11"),
        ({"size": 4, "schedule": "K9", "material": "steel"}, {"schedule": "unknown_size"}, "XXS"),
        ({"size": "DN250", "schedule": "PN10", "material": "pe"}, {"schedule": "ambiguous_size"}, "250"),
        ({"size": "24x0.5"}, {"size": "ambiguous_size"}, "24x0.5 in"),
        ({"size": "1x1 in"}, {"size": "unknown_size"}, "no tube"),
        ({"size": "22x1 mm", "schedule": 40}, {"schedule": "conflict"}, "Remove"),
        ({"outside_diameter": 2, "wall": 1}, {"wall": "contradiction"}, "no bore"),
        ({"outside_diameter": 2, "inside_diameter": 1, "wall": 0.5}, {"outside_diameter": "conflict"}, "not both"),
        ({"size": 2, "material": "pp", "fluid": "liquid oxygen"}, {"material": "unsuitable"}, "brittle"),
    ],
)
def test_a_pipe_that_is_not_made_is_refused_with_the_cure(answers, fault, words):
    result = calc("pipe", answers)
    assert faults(result) == fault
    assert words in result["errors"][0]["message"]


@pytest.mark.parametrize(
    ("size", "schedule", "material", "bore", "offer"),
    [
        ("DN100", None, "pvc", 4.026, "110"),
        ("DN100", "DR11", "hdpe", 3.682, "110"),
        ("2", "40", "copper", 2.067, "type K"),
        ("8", "40", "ductile iron", 7.981, "class 350"),
        ("20", "DR11", "hdpe", 16.364, "20 mm"),
    ],
)
def test_a_doubtful_pipe_computes_and_offers_the_real_sizes(size, schedule, material, bore, offer):
    result = pipe(size, schedule, material)
    assert values(result)["inside_diameter"] == approx(bore)
    assert offer in warnings(result)["pipe_dimensions"]


@pytest.mark.parametrize("material", [None, "steel", "copper", "di", "pvc", "hdpe"])
def test_every_nominal_size_with_a_listed_schedule_computes_in_any_material(material):
    for schedule, table in ((None, "40"), ("XS", "XS"), ("DR7", "DR7F2619IPS"), ("DR11", "DR11F2619IPS")):
        for size in set(schedule_lookup[table][0]) & {0.125, 0.5, 0.75, 2, 3.5, 8, 14, 20, 36}:
            for text in (f"{size} in", f"DN{sizes.DN[size]}", f"{sizes.DN[size]} mm"):
                assert pipe(text, schedule, material)["status"] == "ok", (text, schedule)


@pytest.mark.parametrize(
    ("size", "more"), [("20", "schedule=DR11"), ("6x0.3", "material=316"), ("22x0.9", "material=cu")]
)
def test_a_saved_size_keeps_its_meaning_and_its_warning(size, more):
    (typed,) = run("calc", "pipe", f"size={size}", more, "--save", "a.toml", "--format", "json").cases
    (saved,) = run("replay", "a.toml", "--format", "json").cases
    assert (saved["status"], saved["values"], saved["warnings"]) == ("ok", typed["values"], typed["warnings"])


def test_schedules_as_people_type_them():
    typed = ("Sch 40", "std", "10s", "sdr-13,6", "PN 12.5", "DR18 C900", "k", "Class K9", "CL350", "S-80")
    names = ["40", "STD", "10S", "DR13.6", "PN12.5", "CIOD DR18", "type K", "K9", "class 350", "80"]
    assert [pipe_names.read_schedule(text) for text in typed] == names


def wave_speed(**answers):
    line = README_LINE | {"bulk_modulus": "2.2 GPa", "specific_gravity": "1000 kg/m3", "length": 100, "velocity": 0.2}
    return values(calc("surge", line | answers, units="us"))["wave_speed"] * 0.3048


def korteweg(modulus, bore, wall):
    return (2.2e6 / (1 + 2.2e9 * bore / (modulus * wall))) ** 0.5


def test_a_dimension_ratio_alone_means_pe_and_says_so():
    assert wave_speed(schedule="DR11") == approx(korteweg(150e3 * 6894.757, 3.682, 0.409))
    assert "hdpe" in warnings(pipe(4, "DR11"))["material_assumed"]


def test_a_given_modulus_sets_the_wave_speed_and_grp_needs_one():
    assert wave_speed(material="GRP", elastic_modulus="12 GPa") == approx(korteweg(12e9, 4.026, 0.237))
    assert wave_speed(material="GRP", wave_speed="500 m/s") == approx(500)
    result = calc("surge", README_LINE | {"material": "GRP"})
    assert result["status"] == "invalid"
    assert "elastic modulus" in result["errors"][0]["message"]


def test_a_given_roughness_sets_the_friction():
    # In fully rough flow, 1/√f = 2·log10(3.7·D/ε) (Nikuradse): f is 0.0379 at a hundredth of the bore.
    answers = {"inside_diameter": "1 m", "wall": "10 mm", "length": "100 m", "roughness": "10 mm", "flow": "10 m3/s"}
    found = values(calc("pipe", answers, units="metric"))
    assert found["pressure_drop"] * 1e5 == approx(0.0379 * 100 * 999 * found["velocity"] ** 2 / 2, rel=2e-3)


def test_the_result_shows_the_standard_and_the_dimensions():
    out = run("calc", "pipe", "size=110", "schedule=SDR17", "material=pe100", "--units", "metric").out
    assert "110 mm OD DR17 pe100 ISO 4427 110 6.6 96.8 10" in " ".join(out.split())


def test_any_mix_of_size_schedule_material_and_rating_is_a_sound_pipe_or_a_refusal():
    dice = random.Random(11)
    numbers = ("0", "1", "1/2", "5/8", "1,5", "8", "16", "20", "50", "60", "66.7", "110", "1200", "2000", "1e99", "-2")
    spellings = ("{}", "{} mm", "{} in", "DN{}", "NPS {}", "OD{}", "{}x1", "8x{}", "{}x0.1 in", "{} ft x 1 psi")
    schedules = (
        None,
        None,
        "80",
        "DR1",
        "DR0",
        "DR11",
        "DR18",
        "DIPS DR11",
        "PN0",
        "PN16",
        "M",
        "K9",
        "K1",
        "C40",
        "350",
    )
    for _ in range(1000):
        size = dice.choice(spellings).format(dice.choice(numbers))
        rating = dice.choice((None, None, "PN16", "PN0", "class 300", "0", "5 bar"))
        result = pipe(size, dice.choice(schedules), dice.choice((None, *MATERIALS)), rating=rating)
        found = values(result)
        assert result["errors"] or 0 < found["inside_diameter"] < found["outside_diameter"]


@pytest.mark.parametrize("size", ["20 NB", "32 nb", "40NB"])
def test_a_metric_nominal_bore_that_is_an_inch_size_too_is_refused(size):
    assert faults(calc("pipe", {"size": size}, units="metric")) == {"size": "ambiguous_size"}
