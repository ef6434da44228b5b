"""The wizard on a real pty, beside a default Textual form."""

from __future__ import annotations

import re
import select
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measure import Figure
from tests.support.terminal import DOWN, ESC, PAGE_DOWN, RESULTS, UP, VALVE, Terminal

FORM = (sys.executable, str(Path(__file__).with_name("bare_form.py")))
# Typed into the line pressure, where each key makes a whole pick.
PICKING_KEYS = ".5" + "".join(f"\x7f{digit}" for digit in "123456789123")


def _first_paint(folder: str, words: bytes, **options: object) -> float:
    start = time.perf_counter()
    with Terminal(folder, **options) as terminal:
        terminal.stream.feed = lambda data: None  # the emulator's own time is not the program's
        while words not in terminal.raw:
            terminal.read(5)
        return (time.perf_counter() - start) * 1e3


def _typing(terminal: Terminal, keys: Sequence[str]) -> tuple[list[float], list[int]]:
    """For each key, the ms to its echo, and the bytes that it brings, with those of the result that follows it."""
    terminal.settle(0.4)  # less than the blink of the bare form's cursor
    delays, sizes = [], []
    for key in keys:
        start = time.perf_counter()
        terminal.send(key)
        select.select([terminal.master], [], [], 5)
        delays.append((time.perf_counter() - start) * 1e3)
        sizes.append(terminal.settle(0.4))
    return delays, sizes


def _idle(terminal: Terminal) -> float:
    """Bytes a second."""
    count, end = 0, time.monotonic() + 3
    while time.monotonic() < end:
        count += terminal.read(0.1)
    return count / 3


def run() -> Iterator[Figure]:
    """First paint, bytes on the line, echo, exit and memory, at 80×24 in 256 colors."""
    with tempfile.TemporaryDirectory() as folder:
        pairs = [
            (_first_paint(folder, b"pressure", command=FORM), _first_paint(folder, b"Pipes bang")) for _ in range(12)
        ]
        baseline, ours = (min(times[1:]) for times in zip(*pairs, strict=True))
        yield Figure("First paint", ours, "ms", baseline, 1.2)

        with Terminal(folder, command=FORM) as terminal:
            terminal.wait_for("Flow pressure")
            form_delays, form_sizes = _typing(terminal, PICKING_KEYS)
            form_idle = _idle(terminal)
        with Terminal(folder, "surge") as terminal:
            terminal.wait_for("> Fluid")
            terminal.settle(1)
            keys = VALVE[:-2]
            _, sizes = _typing(terminal, keys)
            terminal.wait_for("Model 16")
            assert "═" in terminal.text, "the sketch is not on the screen"
            delays, picking = _typing(terminal, PICKING_KEYS)
            typed = [size for key, size in zip(keys, sizes, strict=True) if key != "\r"] + picking
            moves = [size for key, size in zip(keys, sizes, strict=True) if key == "\r"]
            moves += _typing(terminal, [UP] * 5 + [DOWN] * 6)[1]
            idle = _idle(terminal)
            steps = _typing(terminal, [PAGE_DOWN] * 7)[1]
            terminal.type(RESULTS + "3", "Pressure at the valve")
            terminal.type(ESC, "Show the results")
            status = Path(f"/proc/{terminal.process.pid}/status").read_text()
            start = time.perf_counter()
            terminal.hang_up()
            terminal.process.wait(30)
            ending = time.perf_counter() - start
    median, resident = statistics.median, int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
    yield Figure("Key to echo, with a whole pick on each key", median(delays), "ms", median(form_delays), 1.5)
    yield Figure(
        "Bytes for a typed key, with the sketch and the result: median", median(typed), "B", median(form_sizes)
    )
    yield Figure("The same: the most", max(typed), "B", max(form_sizes), most=400)
    yield Figure("Bytes for Enter or an arrow, with the next question's help: median", median(moves), "B", most=400)
    yield Figure("The same: the most", max(moves), "B", most=400)
    yield Figure("Bytes a second when idle", idle, "B", form_idle, most=0)
    yield Figure("Exit once the terminal is gone", ending * 1e3, "ms", most=2000)
    yield Figure("Bytes for a change of step, the most", max(steps), "B", most=6000)
    yield Figure("Wizard, resident, after results and plots", resident, "MB", most=90)
