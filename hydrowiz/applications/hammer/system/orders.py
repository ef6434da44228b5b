"""Each piece as it is ordered: its figures, its line on the card, its answers, and its papers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.advice import SEWAGE_VESSEL
from hydrowiz.applications.hammer.system.model import other_checks
from hydrowiz.applications.hammer.system.pieces import Piece, protection_of
from hydrowiz.applications.hammer.system.problem import (
    AirValveRow,
    OneWayTankRow,
    ReliefValveRow,
    SurgeTankRow,
    VesselRow,
)
from hydrowiz.applications.hammer.system.wording import Solved, node_words, piece_words, sentence
from hydrowiz.applications.questions import sources
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.applications.questions.liquid import has_rags
from hydrowiz.equipment import wording as vessel_wording
from hydrowiz.equipment.installation import installation
from hydrowiz.equipment.keys import TEMPERATURE
from hydrowiz.equipment.outcome import pick_of
from hydrowiz.equipment.paperwork import paper_sheets
from hydrowiz.equipment.presentation import Account, DutyWords, Presentation
from hydrowiz.equipment.requirement import Verification
from hydrowiz.equipment.sheets import unit_rows
from hydrowiz.equipment.warnings import pick_warnings, service_warnings
from hydrowiz.forms.catalog import NAMEPLATE
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import BillItem, Block, Check, Detail, Notes, Notice, Sheet, Value, pairs_table
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.system import name_of
from hydrowiz.transient import Trip
from hydrowiz.units import kinds

_PLACING = {
    "air valve": (
        "Mount it upright on the crown of the pipe, in a chamber that is vented and cannot flood.",
        "Its outlet must be no wider than is given: air that leaves too fast ends in a slam.",
    ),
    "relief valve": (
        "Mount it on a short branch, with no valve that can shut it off in service.",
        "Lead its outlet to an open drain or tank that takes the spill. Any back pressure raises the peak.",
    ),
    "surge tank": ("Connect it with a short branch as wide as the pipe, and keep it from freezing.",),
    "one-way tank": (
        "Connect it through a check valve as wide as the pipe, and refill it through a small float valve.",
        "Keep it from freezing, and change its liquid often enough.",
    ),
}


class Order(NamedTuple):
    """One piece. `line` says what to do, `details` go to JSON, and `answers` are its row once it is installed.

    `faults` are those of an installed unit that no simulation shows, such as too low a rating.
    """

    piece: Piece
    line: str
    details: dict[str, Detail]
    answers: dict[str, str]
    rows: Sequence[tuple[str, str]]
    materials: Sequence[BillItem]
    account: Account | None = None
    warnings: Sequence[Notice] = ()
    faults: Sequence[tuple[Check, str]] = ()


def orders_of(solved: Solved) -> list[Order]:
    """Each piece of the design."""
    return [_order(solved, number) for number in range(len(solved.design.pieces))]


def as_rows(ordered: Sequence[Order]) -> dict[str, str]:
    """The pieces as a table of installed devices."""
    return {f"devices.{n}.{key}": text for n, order in enumerate(ordered, 1) for key, text in order.answers.items()}


def faults_of(solved: Solved, ordered: Sequence[Order]) -> list[str]:
    """Why the design does not pass, a clause for each reason; nothing if it does."""
    design = solved.design
    faults = [solved.event_fault(one) for one in solved.judged(design.verdict, design.pieces) if not one.check.passed]
    faults += [solved.fault(check) for check in other_checks(solved.plant, design) if not check.passed]
    return faults + [f"the {piece_words(one.piece)} will not do: {words}" for one in ordered for _, words in one.faults]


def _order(solved: Solved, number: int) -> Order:
    piece = solved.design.pieces[number]
    order = _vessel(solved, number) if piece.sizing else _other(solved, number)
    named = {"kind": piece.kind, "at": piece.row.at}
    details: dict[str, Detail] = {**named, "installed": not piece.is_new, **order.details}
    details["proven"] = solved.design.verdict.passes and not order.faults
    if piece.is_new and solved.design.verdict.passes:
        details["sized_by"] = ", with ".join(filter(None, solved.sized_by(number)))
    return order._replace(details=details, answers=named | order.answers)


def _account(solved: Solved, number: int) -> Account:
    """The vessel with the figures of the whole system's proof."""
    case, verdict, piece = solved.case, solved.design.verdict, solved.design.pieces[number]
    assert piece.sizing
    assert isinstance(piece.protector, Vessel)
    vessel, records = piece.protector, [finding.run.record(name_of(number)) for finding in verdict.findings]
    (lowest, peak), least_gas = verdict.pressure_range(vessel.node), min(record.least_gas for record in records)
    found = Verification(peak, lowest, vessel.volume - least_gas)
    trial = piece.sizing.trials[0]
    faults = [fault for fault in trial.faults if not trial.verification or fault not in trial.verification.checks]
    requirement = piece.sizing.requirement._replace(reached=peak if verdict.passes else 0.0)
    sizing = piece.sizing._replace(requirement=requirement, trials=[trial._replace(faults=faults, verification=found)])
    place = f"Connect it at {node_words(vessel.node)}, on a short branch with no valve that can shut it off in service."
    check_valve = "A pump beside it needs a spring-loaded nozzle check valve: the vessel turns the flow there at once."
    words = DutyWords(
        f"surge vessel at {node_words(vessel.node)}",
        (sources.FLEXICRAFT,),
        mounting=(place, check_valve) if _is_at_a_pump(solved, vessel.node) else (place,),
        in_gallons=True,
        orifice="inflow orifice" if vessel.throttles == "inflow" else "return orifice",
    )
    between = f"{case.show(lowest, kinds.PRESSURE)} and {case.show(peak, kinds.PRESSURE)}"
    duty = Presentation(
        words,
        {},
        "",
        list,
        performance=lambda _: f"sees between {between} in every event",
        design_volume=vessel.volume,
        order_notes=[SEWAGE_VESSEL] if has_rags(case) else [],
        without_orifice=f"It throttles only the flow {'into' if vessel.throttles == 'inflow' else 'out of'} the vessel,"
        " and the design is proven only with it.",
    )
    return Account(case, sizing, duty, case.show, {}, trial.choice)


def _is_at_a_pump(solved: Solved, node: str) -> bool:
    return any(node in solved.plant.places.origins(event.bare[0], Trip) for event in solved.plant.problem.events)


def _charge_words(solved: Solved, charge: Charge) -> str:
    show = solved.case.show
    return f"charge to {show(charge.pressure, kinds.PRESSURE)} at {show(charge.temperature, kinds.TEMPERATURE, 3)}"


def as_gauges_read(solved: Solved, ordered: Sequence[Order]) -> list[Order]:
    """Each new vessel's line with its charge as a gauge and a thermometer show it, if the design passes so too."""
    show, design = solved.case.show, solved.design
    if solved.plant.events.is_large:  # where another proof is slow
        return list(ordered)

    def rounded(order: Order, rounding: Callable[[float], float]) -> Order:
        vessel = order.piece.protector
        if not (order.piece.is_new and isinstance(vessel, Vessel) and vessel.level is None):
            return order
        if order.account and order.account.service.precharge_given:
            return order
        pressure = show.number(vessel.charge.pressure, kinds.PRESSURE)
        step = 0.01 if pressure < 1 else 1.0 if show.system == "us" and pressure >= 10 else 0.1
        pressure += step * (rounding(round(pressure / step, 6)) - pressure / step)
        degrees = round(show.number(vessel.charge.temperature, kinds.TEMPERATURE))
        charge = vessel.charge._replace(
            pressure=show.to_si(pressure, kinds.PRESSURE), temperature=show.to_si(degrees, kinds.TEMPERATURE)
        )
        line = order.line.replace(_charge_words(solved, vessel.charge), _charge_words(solved, charge))
        piece = order.piece._replace(protector=vessel._replace(charge=charge.at(vessel.charge.temperature)))
        return order if line == order.line else order._replace(line=line, piece=piece)

    for rounding in (math.floor, math.ceil):
        trial = [rounded(order, rounding) for order in ordered]
        if (pieces := [order.piece for order in trial]) == list(design.pieces):
            break
        verdict = design.study.prove(protection_of(pieces))
        checks = other_checks(solved.plant, design._replace(pieces=pieces, verdict=verdict))
        if verdict.passes and all(check.passed for check in checks):
            return trial
    return list(ordered)


def _vessel(solved: Solved, number: int) -> Order:
    account, piece, show = _account(solved, number), solved.design.pieces[number], solved.case.show
    assert isinstance(piece.row, VesselRow)
    trial, service = account.sizing.trials[0], account.service
    choice, pick, throttles = trial.choice, pick_of(account, trial), piece.row.throttles or "outflow"
    details: dict[str, Detail] = {"model": pick.model, "count": pick.number, **pick.details}
    answers = {"separator": service.separator, "count": str(choice.number), "throttles": throttles}
    if choice.model.catalog == NAMEPLATE:
        answers["volume"] = show.typed(choice.model.gas_volume, kinds.VOLUME)
    else:
        answers["model"] = choice.model.name
    if choice.liquid_level is None:
        answers["precharge"] = show.typed(choice.charge.pressure, kinds.PRESSURE, 6)
        orders = [_charge_words(solved, choice.charge)]
    else:
        answers["liquid_level"] = vessel_wording.level_percent(choice)
        orders = [f"keep it {answers['liquid_level']} full of liquid"]
    if choice.port:
        answers["connection_size"] = f"NPS {choice.port:g}"
        orders.append(f"port {vessel_wording.connection_words(account, choice)}")
    if choice.return_orifice:
        answers["orifice"] = show.typed(choice.return_orifice, kinds.DIAMETER, 6)
        orders.append(f"{vessel_wording.orifice_words(account, choice)} orifice on its {throttles}")
    warnings = [*service_warnings(service, show), *pick_warnings(account, trial)]
    # A new unit's line gives its port, and a system has no setting of a relief valve to ask for.
    idle = ("rating_margin", "port_assumed") if piece.is_new else ("rating_margin",)
    warnings = [notice for notice in warnings if notice.code not in idle]
    rating = account.level(account.requirement.nameplate())
    plate = f"Its rating is not known. Check that its nameplate gives at least {rating}."
    warnings = [w._replace(message=plate) if w.code == "nominal_size" and not piece.is_new else w for w in warnings]
    return Order(
        piece,
        "; ".join(orders),
        details | {"throttles": throttles, "proof": pick.proof},
        answers,
        [(label, words) for label, words in unit_rows(account, trial).items() if label != "Holds with"],
        pick.materials,
        account,
        [notice._replace(message=f"{sentence(piece_words(piece))[:-1]}: {notice.message}") for notice in warnings],
        [(fault, vessel_wording.check_words(account, fault)) for fault in trial.faults],
    )


def _other(solved: Solved, number: int) -> Order:
    piece, show, verdict = solved.design.pieces[number], solved.case.show, solved.design.verdict
    row, records = piece.row, [finding.run.record(name_of(number)) for finding in verdict.findings]
    floor, line = solved.plant.elevation(row.at), solved.figures(piece)
    sizes: dict[str, tuple[str, float | None, kinds.Kind]]
    met: dict[str, Value] = {}
    if isinstance(row, AirValveRow):
        sizes = {
            "inlet": ("Inlet bore", row.inlet, kinds.DIAMETER),
            "outlet": ("Outlet bore", row.outlet, kinds.DIAMETER),
        }
    elif isinstance(row, ReliefValveRow):
        sizes = {
            "set_pressure": ("Starts to open at", row.set_pressure, kinds.PRESSURE),
            "cv": ("Cv, when fully open at 10% more", row.cv, kinds.NUMBER),
            "opening_time": ("Opens fully within", row.opening_time, kinds.TIME),
        }
        met["peak_flow"] = Value("Greatest flow", max(record.peak_flow for record in records), kinds.FLOW)
        spill = max(record.spilled_volume for record in records)
        met["spilled_volume"] = Value("Spilled in one event", spill, kinds.TANK_NEED)
        line += f"; it spills up to {show(spill, kinds.TANK_NEED, 3)}"
    else:
        assert isinstance(row, SurgeTankRow | OneWayTankRow)
        sizes = {"diameter": ("Inside diameter", row.diameter, kinds.LENGTH)}
        lowest, first = min(record.lowest_level for record in records), records[0].first_level
        met["lowest_level"] = Value("Lowest level", floor + lowest, kinds.LENGTH)
        if isinstance(row, OneWayTankRow):
            sizes["level"] = "Filled to the level", row.level, kinds.LENGTH
            fed = math.pi / 4 * (row.diameter or 0) ** 2 * (first - lowest)
            met["fed_volume"] = Value("Fed in one event", fed, kinds.TANK_NEED)
        else:
            sizes |= {
                "top": ("Top at the level", row.top, kinds.LENGTH),
                "orifice": ("Orifice", row.orifice, kinds.DIAMETER),
            }
            highest = floor + max(record.highest_level for record in records)
            met["highest_level"] = Value("Highest level", highest, kinds.LENGTH)
    values = {key: Value(label, size, kind) for key, (label, size, kind) in sizes.items() if size is not None}
    low, peak = verdict.pressure_range(row.at)
    proof = {
        "peak_pressure": Value("Highest pressure there", peak, kinds.PRESSURE),
        "min_pressure": Value("Lowest pressure there", low, kinds.PRESSURE),
    }
    return Order(
        piece,
        line,
        {**dict.fromkeys(sizes), **values, **met, "proof": proof},
        {key: show.typed(value.si, value.kind, 8) for key, value in values.items()},
        [
            (value.label, show(value.si, value.kind, 5 if key in values else 4))
            for key, value in (values | met | proof).items()
        ],
        [BillItem(piece.kind.capitalize(), 1, solved.figures(piece))] if piece.is_new else [],
    )


def install_blocks(order: Order) -> list[Block]:
    """The device, where it goes, and how it is started."""
    table = pairs_table(sentence(f"the {piece_words(order.piece)}")[:-1], order.rows)
    if order.account:
        return [table, *installation(order.account, order.account.sizing.trials[0].choice)]
    return [table, Notes("", _PLACING[order.piece.kind])]


def papers(solved: Solved, order: Order) -> list[Sheet]:
    """The request for quotation and the specification of a new piece."""
    if order.account:
        sheets = [sheet for sheet in paper_sheets(order.account) if sheet.part != "calculation"]
    else:
        sheets = [
            Sheet("Request for quotation", "paper", lambda _: _quotation(solved, order), part="quotation"),
            Sheet("Purchase specification", "paper", lambda _: _specification(solved, order), part="specification"),
        ]
    return [sheet._replace(title=f"{sheet.title}, {piece_words(order.piece)}") for sheet in sheets]


def _service_rows(solved: Solved, order: Order) -> list[tuple[str, str]]:
    case, show, node = solved.case, solved.case.show, order.piece.row.at
    rows = [
        ("Liquid", f"{case[FLUID]} at {show(case[TEMPERATURE], kinds.TEMPERATURE)}, {show.density(case.density())}"),
        ("Bore of the pipe", show(solved.plant.places.surroundings(node).bore, kinds.DIAMETER)),
        ("Pressure in service", show(solved.plant.steady(node), kinds.PRESSURE)),
    ]
    if isinstance(order.piece.row, SurgeTankRow | OneWayTankRow):
        rows.append(("Floor at the level", show(solved.plant.elevation(node), kinds.LENGTH, 5)))
    return [*rows, ("Design pressure of the connection", show(solved.plant.design_pressure(node), kinds.PRESSURE))]


def _quotation(solved: Solved, order: Order) -> list[Block]:
    return [
        pairs_table(f"Please quote: one {order.piece.kind}", order.rows),
        pairs_table("Service data", _service_rows(solved, order)),
        Notes("", ["State these figures for the unit that you offer. We check them before we order."]),
    ]


def _specification(solved: Solved, order: Order) -> list[Block]:
    sizes = order.rows[: len(order.answers) - 2]
    clauses = [
        f"Supply one {order.piece.kind}, for {node_words(order.piece.row.at)}.",
        *(f"{label}: {words}." for label, words in (*sizes, *_service_rows(solved, order))),
        *(["It shall be made for sewage, with a clear bore and a way to flush it."] if has_rags(solved.case) else []),
        "The supplier shall confirm in writing that its wetted parts suit the liquid.",
        "Any other size needs our approval, since a larger one is not always safer.",
        "Deliver a dimensioned drawing, the test certificate, and instructions for its upkeep.",
    ]
    return [Notes("Requirements", clauses, numbered=True)]
