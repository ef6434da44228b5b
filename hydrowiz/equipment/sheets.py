"""The tables of a vessel result."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PurePath

from hydrowiz.equipment import wording
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.equipment.vessels import rank
from hydrowiz.equipment.wetted_parts import housing_words, wetted_words
from hydrowiz.forms.catalog import BUILT_IN, NAMEPLATE, Model
from hydrowiz.results.result import SHORT_LIST, Block, Candidate, Column, Table, model_tables, pairs_table, values_table
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

_IN_COMPARISON = ("required_gas_volume", "design_gas_volume")

_HEADS = {"peak": "Peak", "npsh": "NPSH", "delivery": "Gives", "drawdown": "Gives"}
_TOO_LARGE = 6  # times the pick's gas, from which a model is no rival to it


def summary(account: Account, by_hand: VesselChoice | None) -> list[Block]:
    """The hand method beside the proof, the unit, and the remaining figures."""
    show, values, best = account.show, account.duty.values, account.sizing.best
    compared = account.requirement.blocker is None and "required_gas_volume" in values

    def shown(key: str) -> str:
        return show(values[key].si, values[key].kind) if key in values else ""

    blocks: list[Block] = []
    if compared:
        proven = "none" if not best else best.choice.title if best.fits else f"{best.choice.title} fails"
        rows = [
            ["Gas volume", shown("required_gas_volume"), shown("design_gas_volume")],
            ["Model", by_hand.title if by_hand else "none", proven],
        ]
        columns = [Column(""), Column("Maker's formula", True), Column("Needed in service", True)]
        blocks.append(Table("The formula beside the proof", columns, rows))
    if best:
        blocks.append(pairs_table("The unit", list(unit_rows(account, best).items())))
    hidden = ("proven_gas_volume", *(_IN_COMPARISON if compared else ()))
    rest = {key: value for key, value in values.items() if key not in hidden}
    if rest:
        blocks.append(values_table("Figures", rest, show))
    return blocks


def unit_rows(account: Account, trial: Trial) -> dict[str, str]:
    """The unit as it is to be ordered, and what it reaches, under the label of each row."""
    choice, model, show = trial.choice, trial.choice.model, account.show
    each = " each" if choice.number > 1 else ""
    rating = account.level(account.requirement.nameplate(model))
    on_request = " (on request)" if wording.is_on_request(account, choice) else ""
    service, when_hot = account.service, ""
    if service.derating < 1:
        left = (account.requirement.nameplate(model) - service.atmosphere) * service.derating + service.atmosphere
        when_hot = f" ({account.level(left)} at {show(service.hottest, kinds.TEMPERATURE)})"
    rows = {
        "Model": f"{choice.title}, in a housing of {housing_words(account.service, model)}",
        "Catalog": "" if model.catalog in (BUILT_IN, NAMEPLATE) else PurePath(model.catalog).name,
        "Rating": rating + when_hot if model.rating else f"at least {rating}{when_hot}, to be specified",
    }
    if choice.liquid_level is None:
        rows["Gas volume"] = account.volume(model.gas_volume * choice.gas_share) + each
        if choice.gas_share < 1:
            rows["Liquid fill"] = account.need(model.gas_volume * (1 - choice.gas_share)) + each
        as_found = account.service.installed and account.service.precharge_given
        rows["Precharge, as found" if as_found else "Precharge"] = wording.precharge_words(account, choice)
    else:
        rows["Volume"] = account.volume(model.gas_volume) + each
        rows["Level"] = wording.level_words(account, choice)
    rows |= {
        "Wetted parts": wetted_words(account.service, model),
        "Special build": ", ".join(wording.special_build(service)),
        "Connection": wording.connection_words(account, choice) + on_request,
        account.duty.words.orifice.capitalize(): wording.orifice_words(account, choice),
        "Size": f"{dimensions(show, model)} {show.symbol(kinds.DIAMETER)}" if dimensions(show, model) else "",
        "Weight": show(model.weight, kinds.WEIGHT) + each if model.weight else "",
    }
    if found := trial.verification:
        rows["Pressure"] = f"{account.level(found.lowest)} to {account.level(found.peak)}"
        rows["Liquid taken in"] = f"{account.volume(found.liquid)}, {found.liquid / choice.stop:.0%} of its most"
        rows |= {value.label: show(value.si, value.kind) for value in found.extra.values()}
        rows["Holds with" if trial.fits else "Tried with"] = wording.covered_words(account, choice)
    return {label: text for label, text in rows.items() if text}


def dimensions(show: Display, model: Model) -> str:
    """Diameter × height, without the unit."""
    if not model.diameter or not model.height:
        return ""
    return f"{show.digits(model.diameter, kinds.DIAMETER)} × {show.digits(model.height, kinds.DIAMETER)}"


def models(account: Account, candidates: Sequence[Candidate], selected: int) -> list[Block]:
    """The models that fit, those worth a look first, and why the rest do not."""
    show, trials = account.show, account.sizing.trials
    fitting = [index for index, trial in enumerate(trials) if trial.fits]
    table = Table("Models that fit", [Column("Model")], [])
    if fitting:
        short, first = _short_list(trials, fitting), trials[fitting[0]]
        order = [*short, *(index for index in fitting if index not in short)]
        volume_kind = show.shown_kind(account.volume_kind, first.choice.gas_volume)
        rows = [_fitting_row(account, trials[index], first, volume_kind) for index in order]
        cells = [list(row.values()) for row in rows]
        table = Table(table.title, list(rows[0]), cells, candidates=order, shown=len(short)).trimmed()
    return model_tables(table, "Models that do not fit", candidates, selected)


def _short_list(trials: Sequence[Trial], fitting: Sequence[int]) -> list[int]:
    """The best, and those that offer something else: no orifice, smaller units, or more room under the limit."""
    best = min((trials[index].choice for index in fitting[:2]), key=rank)
    own = next(index for index in fitting if trials[index].choice is best)
    distinct: dict[tuple[int, float], int] = {}
    for index in fitting:
        if (choice := trials[index].choice).gas_volume < _TOO_LARGE * best.gas_volume:
            distinct.setdefault((choice.number, choice.model.gas_volume), index)
    rivals = {index: trials[index].choice for index in distinct.values()}
    without_orifice = [index for index, choice in rivals.items() if not choice.return_orifice]
    smaller = [index for index, choice in rivals.items() if choice.number > best.number]
    smaller.sort(key=lambda index: rank(rivals[index])[1:])
    alike = [index for index, choice in rivals.items() if choice.number <= best.number]
    return sorted(
        [*dict.fromkeys([fitting[0], own, *without_orifice[:1], *smaller[:1], *alike, *smaller])][:SHORT_LIST]
    )


def _fitting_row(account: Account, trial: Trial, first: Trial, volume_kind: Kind) -> dict[Column, str]:
    choice, model, show = trial.choice, trial.choice.model, account.show
    level, diameter = show.symbol(kinds.PRESSURE), show.symbol(kinds.DIAMETER)
    name = model.name if choice.number == 1 else f"{choice.number} × {model.name}"
    rating = show.digits(model.rating + show.atmosphere, kinds.PRESSURE) if model.rating else ""
    weight = show.digits(choice.number * model.weight, kinds.WEIGHT, 3) if model.weight else ""
    return {
        Column("Model"): name,
        **_headline_cells(account, trial, first),
        Column(f"Weight\n{show.symbol(kinds.WEIGHT)}", True): weight,
        Column(f"Gas\n{show.symbol(volume_kind)}", True, 1): show.digits(choice.gas_volume, volume_kind),
        Column(f"Rating\n{level}", True, 2): rating,
        Column("Liquid\nlevel", True, 3): wording.level_percent(choice) if choice.liquid_level is not None else "",
        Column("Connection", False, 4): wording.connection_words(account, choice),
        Column(f"Dia × height\n{diameter}", True, 5): dimensions(show, model),
        Column("Note"): _note(account, choice, first.choice),
    }


def _headline_cells(account: Account, trial: Trial, first: Trial) -> dict[Column, str]:
    """The figure that the verdict quotes, and the room that it leaves to its limit."""
    show, heading, check = account.show, wording.headline_check(account, first), wording.headline_check(account, trial)
    if heading is None:
        return {}
    kind = show.shown_kind(heading.value.kind, heading.value.si)
    step = kinds.DIFFERENCE if kind is kinds.PRESSURE else kind
    figure = show.digits(check.value.si, kind, 3) if check else ""
    if check and kind is kinds.PRESSURE:
        figure = show.apart(check.value.si, check.limit.si, kind)[0].removesuffix(f" {show.symbol(kind)}")
    spare = show.digits(abs(check.value.si - check.limit.si), step, 2) if check else ""
    name = _HEADS.get(heading.code, "Lowest")
    return {Column(f"{name}\n{show.symbol(kind)}", True): figure, Column(f"To spare\n{show.symbol(step)}", True): spare}


def _own_pick(account: Account) -> VesselChoice:
    """The best that fits. A model that the user has adopted stands before it."""
    return min((trial.choice for trial in account.sizing.trials[:2] if trial.fits), key=rank)


def _note(account: Account, choice: VesselChoice, first: VesselChoice) -> str:
    """What sets a model apart from the first."""
    notes = []
    if choice is account.sizing.trials[0].choice and account.service.adopted:
        notes.append("your choice")
    elif choice is _own_pick(account) and not account.service.installed:
        notes.append("our pick")
    elif choice.model.gas_volume < first.model.gas_volume:
        notes.append("smaller units" if choice.number > 1 else "smaller")
    elif choice.gas_volume == first.gas_volume and (choice.model.rating or 0) > (first.model.rating or 0):
        notes.append("rated higher")
    if choice.return_orifice:
        notes.append(f"{wording.orifice_words(account, choice)} orifice")
    elif first.return_orifice:
        notes.append("no orifice")
    if wording.is_on_request(account, choice):
        notes.append("port on request")
    return "; ".join(notes)
