"""A system as a chain of parts: its layout, or the way from a tank through the rows that have been typed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.hammer.system import layouts
from hydrowiz.applications.hammer.system.keys import NETWORK_FILE
from hydrowiz.applications.hammer.system.names import LINKS, tidy
from hydrowiz.applications.hammer.system.parts import so_many
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import PartKind, Sketch, SketchPart, joined

_MOST_LINKS = 6  # of a typed system's way
_KINDS: dict[str, PartKind] = {"pipes": "pipe", "pumps": "pump", "valves": "valve"}
_DEVICES: dict[str, PartKind] = {"air valve": "air_valve", "relief valve": "relief_valve"}


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """What there is so far."""
    layout = case.peek(layouts.LAYOUT)
    if layout == layouts.TABLES:
        counts = (so_many(case.count(table), table[:-1]) for table in LINKS if case.count(table))
        return Sketch(", ".join(counts), list(_typed(case)))
    if layout == layouts.FILE:
        file = case.peek(NETWORK_FILE)
        pumps = (
            [SketchPart("pump", so_many(len(file.parts.pumps), "pump"), ["pumps"])] if file and file.parts.pumps else []
        )
        tanks = SketchPart("tank", so_many(len(file.parts.tanks()), "tank") if file else "", ["nodes"])
        pipes = SketchPart("pipe", so_many(len(file.parts.pipes), "pipe") if file else "", ["network_file", "pipes"])
        return Sketch("", [tanks, *pumps, pipes, SketchPart("outlet")])
    return Sketch("", list(_laid_out(case, layout or layouts.HEADER)))


def _laid_out(case: CaseView, layout: str) -> Iterator[SketchPart]:
    def pipe(prefix: str, first: str = "") -> SketchPart:
        return SketchPart("pipe", joined(first, case.words(f"{prefix}.length"), case.words(f"{prefix}.size")), [prefix])

    def times(count: int | None, words: str) -> str:
        return f"{count} × {words or '…'}" if count else words

    flow, head = case.words(layouts.EACH_FLOW), case.words(layouts.PUMP_HEAD)
    yield SketchPart("tank", case.words(layouts.SUCTION_LEVEL), ["suction_level"])
    if layout == layouts.STATION:
        keys = ["pump_count", "flow", "head", "start_time"]
        yield SketchPart("pump", times(case.peek(layouts.PUMP_COUNT), flow), keys, note=head)
        yield from (pipe("main"), SketchPart("tank", case.words(layouts.DELIVERY_LEVEL), ["delivery_level"]))
        return
    yield from (SketchPart("pump", head and f"head {head}", ["inertia", "head", "start_time"]), pipe("main"))
    if layout == layouts.HEADER:
        yield pipe("arm", "arms")
        yield SketchPart("valve", times(case.peek(layouts.ARMS), flow), ["arms", "flow", "stroke_time", "valve_type"])
    else:
        yield from (pipe("ring", "ring"), SketchPart("valve", flow, ["flow", "stroke_time"], note="hydrant"))
    yield SketchPart("outlet")


def _typed(case: CaseView) -> Iterator[SketchPart]:
    """From the first tank that feeds a link, along the first link that leaves each node."""

    def text(row: str, key: str) -> str:
        return tidy(case.answers.get(f"{row}.{key}", ""))

    def rows(*tables: str) -> Sequence[str]:
        return [f"{table}.{number}" for table in tables for number in range(1, case.count(table) + 1)]

    nodes = {text(row, "name"): row for row in rows("nodes")}
    leaving = {text(row, "from"): row for row in reversed(rows("pumps", "pipes", "valves"))}
    tanks = [name for name, row in nodes.items() if text(row, "level") or text(row, "pressure")]
    node = next((name for name in (*tanks, *leaving) if name in leaving), "")
    yield SketchPart("tank", node if node in tanks else "", [nodes.get(node, "nodes")])
    for _ in range(_MOST_LINKS):
        if not (link := leaving.pop(node, "")):
            break
        table, node = link.partition(".")[0], text(link, "to")
        yield SketchPart(_KINDS[table], joined(text(link, "name"), case.words(f"{link}.length")), [link])
        for device in (row for row in rows("devices") if node and text(row, "at") == node):
            yield SketchPart(_DEVICES.get(case.words(f"{device}.kind"), "vessel"), node, [device])
        if node in tanks:
            yield SketchPart("tank", node, [nodes[node]])
            return
    yield SketchPart("pipe", "…" if node in leaving else "")
    yield SketchPart("outlet", "" if node in leaving else node, [nodes.get(node, "nodes")])
