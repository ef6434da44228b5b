"""The request for quotation. It stands alone, and a vessel that meets it passes our own check."""

from __future__ import annotations

import re

from hydrowiz.equipment import wording
from hydrowiz.equipment.installation import gas_supply
from hydrowiz.equipment.installed import INSTALLED_KEYS
from hydrowiz.equipment.keys import ADOPTION_KEYS
from hydrowiz.equipment.order import intake_share, least_unit
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import COLD_DAY, HOT_DAY, Trial, VesselChoice
from hydrowiz.equipment.wetted_parts import housing_words, wetted_faults, wetted_words, what_suits_words
from hydrowiz.forms.case import Case
from hydrowiz.forms.describe import label_of, settled, shown
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.view import Key
from hydrowiz.physics.pipes.pipe_materials import MATERIALS
from hydrowiz.physics.pipes.pipe_ratings import FLANGE_CLASSES, class_rating
from hydrowiz.physics.pipes.pipe_sizes import Size
from hydrowiz.results.result import Block, Column, Table, pairs_table
from hydrowiz.units import kinds, si
from hydrowiz.units.pipe_names import RatingClass

VACUUM_CLAUSE = "The pressure can fall under the atmosphere's. Each unit shall bear a full vacuum on its liquid side."
# These steer the search or the proof, and mean nothing to a maker.
_OURS = (
    "conditions",
    "charge_loss",
    "max_units",
    "max_devices",
    "plot_nodes",
    "polytropic_exponent",
    "inlet_loss",
    "acceleration_factor",
    "api_674",
    "chainage_column",
    "elevation_column",
    *INSTALLED_KEYS,
    *ADOPTION_KEYS,
)
# The request itself gives these, as they were settled.
_ASKED_FOR = ("separator", "precharge", "housing", "connection", "connection_size", "wetted_material", "code_stamp")
_LEFT_BLANK = ("relief_pressure", "min_ambient", "max_ambient")
_CODES = {
    "none": "The supplier's usual code for pressure vessels, which the quotation shall name. No stamp is asked for.",
    "ASME": "ASME Boiler and Pressure Vessel Code, Section VIII, with its stamp and data report.",
    "PED": "The Pressure Equipment Directive, 2014/68/EU. The quotation shall name the category and the design code.",
    "Canadian registration": "A design with a Canadian registration number for the province of use.",
}
_MIN_AMBIENT, _MAX_AMBIENT = Key[float | None]("min_ambient"), Key[float | None]("max_ambient")
_MOST_COPIES = 200
_PN_NUMBERS = (10, 16, 25, 40, 63, 100, 160, 250, 320, 400)  # of EN 1092-1


def temperature_range(account: Account) -> str:
    """The coldest and the hottest that the vessel gets. With no ambient range, it takes in the usual one."""
    service, case = account.service, account.case
    coldest = service.coldest if case.get(_MIN_AMBIENT) else min(service.coldest, COLD_DAY)
    hottest = service.hottest if case.get(_MAX_AMBIENT) else max(service.hottest, HOT_DAY)
    return " to ".join(dict.fromkeys(account.show(end, kinds.TEMPERATURE) for end in (coldest, hottest)))


def design_pressure(account: Account) -> float:
    """The pressure level to order a unit for. A catalog's unit that fits has all the rating that is needed."""
    requirement, best = account.requirement, account.sizing.best
    if best and best.fits and account.service.adopted:
        return requirement.nameplate(best.choice.model)
    return min(requirement.nameplate(), requirement.nameplate(best.choice.model if best and best.fits else None))


def design_pressure_words(account: Account) -> str:
    """The same, rounded up."""
    show = account.show
    return (
        f"{show.figure(show.number(design_pressure(account), kinds.PRESSURE), up=True)} {show.symbol(kinds.PRESSURE)}"
    )


def bears_vacuum(account: Account, trial: Trial) -> bool:
    """Whether the unit ever holds less than the atmosphere's pressure."""
    choice, atmosphere = trial.choice, account.service.atmosphere
    charged_under = choice.liquid_level is None and choice.charge.pressure < atmosphere
    return charged_under or (trial.verification is not None and trial.verification.lowest < atmosphere)


def intake_words(choice: VesselChoice) -> str:
    """The share of its volume that a unit must take in, rounded up."""
    return f"{100 * intake_share(choice):g}%"


def quotation(account: Account) -> list[Block]:
    """What is asked for, and the service. A field with no answer is left blank, to be filled in by hand."""
    case, words = account.case, account.duty.words
    left_out = (*_OURS, *_ASKED_FOR, "return_orifice")
    # A survey of the ground, or a list of a network's parts, is of no use to a maker.
    surveys = tuple(f"{key}." for key, one in case.layout.repeats.items() if one.limit > _MOST_COPIES or not one.flat)
    entries = [entry for entry in case.entries() if entry.key not in left_out and not entry.key.startswith(surveys)]
    # Where the design has settled an answer, such as a start's ramp, the maker gets that and not its default.
    fields = [
        (label_of(case, entry), settled(case, entry, account.duty.details) or shown(case, entry))
        for entry in entries
        if entry.key not in PROJECT_KEYS and (entry.value is not None or entry.key in _LEFT_BLANK)
    ]
    if "fluid" not in case:
        fields.insert(0, ("Liquid", account.service.fluid or ""))
    half = (len(fields) + 1) // 2
    two_up = [[*left, *right] for left, right in zip(fields[:half], [*fields[half:], ("", "")], strict=False)]
    sheet = f" (the fields of data sheet {words.data_sheet})" if words.data_sheet else ""
    return [
        pairs_table(f"Please quote: {words.name}", [(label, text) for label, text in _asked_for(account) if text]),
        Table(f"Service data{sheet}", [Column("Field"), Column("Value")] * 2, two_up),
    ]


def _asked_for(account: Account) -> list[tuple[str, str]]:
    service, best = account.service, account.sizing.best
    choice = least_unit(account)
    rows = _unit_rows(account, choice) if choice else [("Size", _no_size_words(account))]
    rows += [
        ("Design pressure, at least", design_pressure_words(account)),
        ("Design temperature", temperature_range(account)),
        ("Design code", _CODES[service.code_stamp]),
        ("Housing", housing_words(service, choice.model if choice else None)),
    ]
    if choice:
        rows += [("Wetted parts", wetted_words(service, choice.model)), ("Port", port_words(account, choice))]
        bore = wording.orifice_words(account, choice)
        orifice = f"{bore} bore. {account.duty.without_orifice}".strip() if bore else ""
        rows.append((account.duty.words.orifice.capitalize(), orifice))
    if best:
        if best.choice.model.rating is not None:
            rows.append(("Our choice", f"{best.choice.title}, or an equal"))
        performance = f"By our calculation {best.choice.title} {wording.performance_words(account, best)}."
        rows.append(("Performance", " ".join((performance, *account.duty.notes))))
        rows.append(("Vacuum", VACUUM_CLAUSE if bears_vacuum(account, best) else ""))
    rows.append(("Special build", " ".join(wording.special_build(service).values())))
    if choice:
        rows.append(("Your offer", "State its volume, displacement, rating and port. We check them before we order."))
    return [*rows, *(("Note", note) for note in account.duty.order_notes)]


def _unit_rows(account: Account, choice: VesselChoice) -> list[tuple[str, str]]:
    separator = account.service.separator
    no_separator = f"none: {choice.model.gas} on the liquid, kept by {gas_supply(choice.model)}"
    in_all = f" ({account.need(choice.volume)} in all)" if choice.number > 1 else ""
    rows = [
        ("Quantity", f"{choice.number}, in parallel" if choice.number > 1 else "1"),
        ("Separator", no_separator if separator == "none" else separator),
        ("Volume of each, at least", account.need(choice.model.gas_volume) + in_all),
    ]
    if choice.liquid_level is not None:
        return [*rows, ("Level", f"{wording.level_percent(choice)} full of liquid in service")]
    if choice.gas_share < 1:
        rows.append(("Liquid fill", f"{1 - choice.gas_share:.1%} of the volume, put in the bladder with the gas"))
    return [
        *rows,
        ("Displacement, at least", f"{intake_words(choice)} of its volume"),
        ("Precharge", f"{wording.precharge_words(account, choice)}, with {account.duty.words.gas}"),
    ]


def _no_size_words(account: Account) -> str:
    service = account.service
    if blocker := account.requirement.blocker:
        return f"By our calculation no vessel can do this: {wording.check_words(account, blocker)}."
    if attacked := wetted_faults(service, service.products[0]):
        why = f"{service.fluid} attacks {attacked[0].where}. {what_suits_words(service)}"
    else:
        why = "no size that we tried passes our check."
    return f"Please propose a unit for the service below. We name none, because {why}"


def port_words(account: Account, choice: VesselChoice) -> str:
    """The size and type of the connection, with the class of its flange."""
    service = account.service
    words = wording.connection_words(account, choice)
    if not choice.port:
        size = "no narrower than the pipe" if account.service.has_pipe else "of a size that the supplier states"
        words = f"{words}, {size}" if words else size
    if words.endswith(("threaded", "weld")) or service.connection in ("threaded", "weld"):
        return words
    flange = _flange_words(account)
    return f"{words}, {flange}" if "flanged" in words else f"{words}; if flanged, {flange}"


def _flange_words(account: Account) -> str:
    """The lightest flange that bears the design pressure, of the line's own family and no lighter than the line's.

    A metric line that names no rating may have either family, so it gets both.
    """
    service = account.service
    steel = MATERIALS["316 stainless" if service.housing == "stainless" else "carbon steel"]
    needed = (design_pressure(account) - service.atmosphere) * service.derating
    temperature = service.hottest if service.derating < 1 else COLD_DAY  # as for the vessel, a hot day takes nothing

    def lightest(least: RatingClass) -> str:
        numbers = _PN_NUMBERS if least.series == "PN" else [n for n in FLANGE_CLASSES if n != 400]  # few stock 400
        for flange in (least._replace(number=number) for number in numbers if number >= least.number):
            if not si.exceeds(needed, class_rating(flange, steel, temperature)):
                return f"{'EN 1092-1' if least.series == 'PN' else 'ASME B16.5'} {flange}"
        return ""

    if own := _own_rating(account.case):
        words = lightest(own)
        tail = ", as the line's" if words.endswith(str(own)) else " or higher"
    else:
        sizes = [entry.value.series for entry in account.case.entries() if isinstance(entry.value, Size)]
        is_metric = sizes[0] in ("dn", "outside", "tube mm") if sizes else account.case.units == "metric"
        families = [RatingClass("PN", 0)] * (is_metric or service.code_stamp == "PED") + [RatingClass("class", 0)]
        words = " or ".join(filter(None, map(lightest, families)))
        tail = ", whichever the line has, or higher" if " or " in words else " or higher"
    return words + tail if words else "rated for the design pressure and temperature"


def _own_rating(case: Case) -> RatingClass | None:
    """The first class or PN that the line names. Only in steel is the number of a class that of its flanges."""
    for entry in case.entries():
        if isinstance(entry.value, RatingClass):
            material = MATERIALS.get(case.get(Key[str](f"{entry.slot.scope}material")) or "")
            is_flange = entry.value.series == "PN" or (material is not None and material.family == "steel")
            return entry.value if is_flange else entry.value._replace(number=0)
        if entry.key.endswith("schedule") and (named := re.fullmatch(r"PN ?([\d.]+)", str(entry.value))):
            return RatingClass("PN", float(named[1]))
    return None
