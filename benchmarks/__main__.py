"""`python -m benchmarks [engine] [commands] [wizard] [lists]` prints a Markdown table."""

import compileall
import os
import platform
import sys

import hydrowiz
from benchmarks import commands, engine, lists, wizard

SUITES = {"engine": engine, "commands": commands, "wizard": wizard, "lists": lists}

# An installed package has its bytecode, and so do the baselines' libraries.
compileall.compile_dir(os.path.dirname(hydrowiz.__file__), quiet=1)
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
print("| What | Measured | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|")
for name in sys.argv[1:] or SUITES:
    for figure in SUITES[name].run():
        print(figure.row(), flush=True)
