"""Have EPANET solve network.inp at time zero, and write what it holds to network.json, in the file's own units.

The library is written in C, and a damaged file can crash it. So this runs as a program of its own, in the folder of
those files. It imports nothing of hydrowiz.
"""

from __future__ import annotations

import json
from typing import Any

INPUT, REPORT, OUTPUT = "network.inp", "network.rpt", "network.json"
FIRST_ERROR = 100  # a lower code is a warning
UNBALANCED = 1


def _tables(epanet: Any, constants: Any) -> dict[str, Any]:
    def count(what: str) -> int:
        return int(epanet.getcount(getattr(constants, f"EN_{what}COUNT")))

    def values(get: Any, index: int, *names: str) -> list[float]:
        return [get(index, getattr(constants, f"EN_{name}")) for name in names]

    nodes, links = [], []
    for index in range(1, count("NODE") + 1):
        figures = values(epanet.getnodevalue, index, "ELEVATION", "HEAD", "DEMAND", "TANKDIAM")
        place = _or_none(epanet.getcoord, index)
        nodes.append([epanet.getnodeid(index), epanet.getnodetype(index), *figures, place])
    for index in range(1, count("LINK") + 1):
        kind, curve = epanet.getlinktype(index), None
        sizes = values(epanet.getlinkvalue, index, "LENGTH", "DIAMETER", "ROUGHNESS", "MINORLOSS", "PUMP_POWER")
        state = values(epanet.getlinkvalue, index, "FLOW", "PUMP_STATE", "SETTING")
        if kind == constants.EN_PUMP and (number := epanet.getheadcurveindex(index)):
            curve = [epanet.getcurvevalue(number, point + 1) for point in range(epanet.getcurvelen(number))]
        links.append([epanet.getlinkid(index), kind, *epanet.getlinknodes(index), *sizes, *state, curve])
    return {
        "nodes": nodes,
        "links": links,
        "flow_units": epanet.getflowunits(),
        "formula": int(epanet.getoption(constants.EN_HEADLOSSFORM)),
        "controls": count("CONTROL") + count("RULE"),
    }


def _or_none(call: Any, *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except RuntimeError:
        return None


def main() -> None:
    """With no tables in the output, the report says why. It is complete only once the project is closed."""
    from epanet_plus import EpanetAPI, EpanetConstants

    epanet = EpanetAPI(use_project=True, ignore_error_codes=list(range(1, FIRST_ERROR)))
    epanet.createproject()
    try:
        epanet.open(INPUT, REPORT, "")
        epanet.openH()
        epanet.initH(0)
        epanet.runH()
        found = {"is_balanced": epanet.get_last_error_code() != UNBALANCED, **_tables(epanet, EpanetConstants)}
    except RuntimeError as error:
        found = {"error": str(error)}
    _or_none(epanet.close)
    with open(OUTPUT, "w", encoding="utf-8") as file:
        json.dump(found, file)


if __name__ == "__main__":
    main()
