"""Kill the wizard on a real pty at a random moment of typing, and look for every answer that it had accepted."""

from __future__ import annotations

import json
import random
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from hydrowiz.ui.case_editor import CaseEditor
from tests.support.terminal import Terminal

# The keys of each answer, what is kept of it, and what the screen shows once it has been accepted.
ANSWERS = [
    ("water\r", {"fluid": "water"}, "> Material"),
    ("pvc\r", {"pipes.1.material": "pvc"}, "> Pipe size"),
    ("4\r", {"pipes.1.size": "4"}, "> Length"),
    ("520\r", {"pipes.1.length": "520 ft"}, "> Flow"),
    ("140\r", {"flow": "140 gpm"}, "> Line pressure"),
    ("60\r", {"line_pressure": "60 psig"}, "> Source"),
]


class Trial(NamedTuple):
    """How many answers the screen had shown as accepted, and how many of those the next start lacks."""

    accepted: int
    lost: int


def lost(seed: int) -> Trial:
    """One kill: up to 30 ms after a random key. Half of them follow an Enter, when the autosave is being written."""
    dice, keys = random.Random(seed), "".join(keys for keys, _, _ in ANSWERS)
    last = dice.choice([n for n, key in enumerate(keys, 1) if key == "\r" or seed % 2])
    with tempfile.TemporaryDirectory() as folder:
        with Terminal(folder, "surge") as terminal:
            terminal.wait_for("> Fluid")
            earlier = keys[: last - 1].count("\r")
            terminal.type(keys[: last - 1], ANSWERS[earlier - 1][2] if earlier else "> Fluid")
            terminal.send(keys[last - 1])
            time.sleep(dice.uniform(0, 0.03))
            terminal.process.kill()
            terminal.wait_for_exit()
        accepted = earlier + (ANSWERS[earlier][2] in terminal.text)
        drafts = [CaseEditor.restored(json.loads(path.read_bytes())) for path in Path(folder).rglob("drafts/*.json")]
    kept = drafts[0].answers if drafts else {}
    wanted = [pair for _, answer, _ in ANSWERS[:accepted] for pair in answer.items()]
    return Trial(accepted, sum(kept.get(key, "").lower() != text for key, text in wanted))


def report(count: int = 200) -> str:
    """The sweep."""
    trials = [lost(seed) for seed in range(count)]
    accepted, gone = (sum(figures) for figures in zip(*trials, strict=True))
    return f"| Kills | Answers accepted | Lost |\n|---|---|---|\n| {count} | {accepted} | {gone} |"
