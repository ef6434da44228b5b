"""Start the wizard, full-screen or plain."""

from __future__ import annotations

import os
from argparse import Namespace
from pathlib import Path

from hydrowiz import applications
from hydrowiz.cli.output import INVALID, OK, Output
from hydrowiz.cli.paths import read_options
from hydrowiz.files.catalogs import resolve_catalogs
from hydrowiz.files.replay import is_list
from hydrowiz.ui.console import can_take_screen
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.workspace import Workspace


def start(options: Namespace, output: Output) -> int:
    """At the list of applications, or at one's first question."""
    workspace = Workspace(options.units, resolve_catalogs(options.catalog), read_options(options))
    if options.operands:
        workspace.begin(applications.find(options.operands[0]))
    return _run(workspace, options, output)


def open_file(options: Namespace, output: Output) -> int:
    """On a session, or on a row of a list. A folder, or a list with no row named, opens in the browser."""
    workspace = Workspace(options.units, resolve_catalogs(options.catalog), read_options(options))
    name = options.operands[0]
    if not os.path.exists(name) and os.path.isfile(f"{name}.toml"):
        name += ".toml"
    if _takes_screen(options) and (os.path.isdir(name) or (is_list(Path(name)) and os.path.isfile(name))):
        workspace.browser.options = workspace.browser.options._replace(application=options.application)
        if not options.row:
            workspace.browser.place, workspace.browser.is_wanted = Path(name).absolute(), True
            return _run(workspace, options, output)
    try:
        workspace.open(Path(name), options.row or "", options.application)
    except Unopenable as refusal:
        for fault in refusal.faults:
            output.tell(f"{name}: {fault}")
        return INVALID
    return _run(workspace, options, output)


def _takes_screen(options: Namespace) -> bool:
    return not options.plain and can_take_screen()


def _run(workspace: Workspace, options: Namespace, output: Output) -> int:
    if not _takes_screen(options):
        from hydrowiz.ui.plain import run
    else:
        from hydrowiz.ui.screen import run

    try:
        run(workspace, output.ascii_only)
    finally:
        if farewell := workspace.close():
            output.tell(farewell)
    return OK
