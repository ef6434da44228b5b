"""Open the session of a vessel, for a gauge reading that is to be judged by its proof."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from hydrowiz.equipment.bearing import Bearing, SavedVessel
from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.files.disk import ReadOptions
from hydrowiz.files.replay import UNCHANGED, Options, Replayed, Solver, Task, change_words
from hydrowiz.files.sessions.reader import read_session
from hydrowiz.files.sessions.saving import changes, stored_result
from hydrowiz.forms.layout import layout_of
from hydrowiz.forms.record import Record

_HARDWARE = ("separator", "connection_size", "return_orifice")
_OF_A_DEVICE = (".kind", ".at", ".model", ".count", ".cv", ".diameter", ".inlet", *_HARDWARE)


def load(path: Path, settings: Mapping[str, Any], progress: Callable[[float], None]) -> SavedVessel:
    """The session's vessel, shown in the settings' `units`. It is refused if that may not be the one in place."""
    name, encoding = quoted(path.name), settings.get("encoding", "")
    application = read_session(path, encoding=encoding).application
    if "separator" not in layout_of(application).questions:  # this also keeps a session from opening itself
        raise InputError(
            "no_vessel", f"{name} is a {application.name} case, which has no vessel. Name the vessel's own."
        )
    progress(0.0)
    replayed = Solver(Options(settings["units"], reading=ReadOptions(encoding=encoding))).solve(Task(str(path)))
    progress(1.0)
    result, bearing = replayed.outcome.result, replayed.outcome.unit
    if result.errors:
        fault = result.errors[0]
        raise InputError("file", f"{name} has a fault to mend first. {fault.field or 'The file'}: {fault.message}")
    if isinstance(bearing, dict):
        bearing = _vessel_of_system(name, replayed, bearing, settings["node"])
    is_installed = isinstance(bearing, Bearing) and bearing.account.service.installed
    if not is_installed and (other := _other_unit(replayed)):
        cure = "Give the unit that is in place as an installed one, or put the old answers back."
        raise InputError("session_changed", f"{name} no longer gives the unit that it was saved with ({other}). {cure}")
    if not isinstance(bearing, Bearing):
        cure = "If one is in place, give it as that case's installed_model."
        raise InputError("no_vessel", f"{name} has no vessel to check ({result.status_line}). {cure}")
    if bearing.best.choice.liquid_level is not None:
        raise InputError("no_vessel", f"The vessel of {name} has no separator, and so no precharge. Check its level.")
    moved = [change_words(replayed)] if replayed.stored else []
    moved += [notice.message for notice in result.warnings if notice.code == "file_changed"]
    return SavedVessel(bearing, replayed.outcome.tag, next((words for words in moved if words != UNCHANGED), ""))


def _vessel_of_system(name: str, replayed: Replayed, vessels: Mapping[str, Bearing], node: str) -> Bearing:
    """The one at this node, which may be left out if there is no other."""
    if not vessels:
        why = "does not pass" if replayed.outcome.result.status == "fails" else "has no vessel"
        raise InputError("no_vessel", f"The system of {name} {why}. Give the devices that are in place, as designed.")
    found = [bearing for at, bearing in vessels.items() if node.casefold() in ("", at.casefold())]
    if len(found) != 1:
        cure = f"Give the node of this one: {listed(map(quoted, vessels))}."
        raise InputError("no_vessel", f"{name} has {'several vessels' if found else 'no vessel there'}. {cure}")
    return found[0]


def _other_unit(replayed: Replayed) -> str:
    """How the unit that the session picks today differs from the stored one; empty if it does not."""

    def hardware(result: Record) -> Record:
        of_devices = (key for key in result["recommended"] if key.startswith("devices.") and key.endswith(_OF_A_DEVICE))
        parts = {key: result["recommended"].get(key, {"value": "none"}) for key in (*_HARDWARE, *of_devices)}
        return result | {"recommended": parts, "values": {}, "defaults": {}}

    if not replayed.stored or not (replayed.stored.get("model") or "devices.1.kind" in replayed.stored["recommended"]):
        return ""
    then, now = hardware(replayed.stored), hardware(stored_result(replayed.outcome, replayed.stored_units))
    return next(changes(then, now), "").removeprefix("recommended.").replace(" -> ", " → ")
