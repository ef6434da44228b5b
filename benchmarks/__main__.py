"""`python -m benchmarks [engine] [commands] [wizard] [lists]` prints a Markdown table."""

import os
import platform
import sys

from benchmarks import commands, engine, lists, wizard

SUITES = {"engine": engine, "commands": commands, "wizard": wizard, "lists": lists}

print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
print("| What | Measured | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|")
for name in sys.argv[1:] or SUITES:
    for figure in SUITES[name].run():
        print(figure.row(), flush=True)
