"""Textual's driver for Linux and macOS, with our own reading of the keyboard."""

from __future__ import annotations

import os
import select
import sys
from typing import Any

from textual.drivers.linux_driver import LinuxDriver

from hydrowiz.ui.screen.terminal import Careful


class CarefulDriver(Careful, LinuxDriver):
    """Sends keys in bursts, and says when the terminal is gone instead of spinning on it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._file = sys.__stdout__  # stderr may be a log file

    def _request_terminal_sync_mode_support(self) -> None:
        """Ask the terminal nothing: a console that does not know a query prints part of it."""

    def _query_in_band_window_resize(self) -> None:
        """As above."""

    def run_input_thread(self) -> None:
        self.listen(self._read, self.exit_event.is_set)

    def _read(self) -> bytes:
        if not select.select([self.fileno], [], [], 0.1)[0]:
            return b""
        if data := os.read(self.fileno, 65536):
            return data
        raise OSError("the terminal is gone")
