"""Textual's driver for Linux and macOS, with our own reading of the keyboard."""

from __future__ import annotations

import os
import select
import sys
import time
from typing import Any

from textual.drivers.linux_driver import LinuxDriver

from hydrowiz.ui.screen.keys import Decoder
from hydrowiz.ui.screen.messages import MOUSE_ON, Burst, TerminalGone


class CarefulDriver(LinuxDriver):
    """Sends keys in bursts, and says when the terminal is gone instead of spinning on it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._file = sys.__stdout__  # stderr may be a log file

    def _enable_mouse_support(self) -> None:
        if self._mouse:
            self.write(MOUSE_ON)

    def _request_terminal_sync_mode_support(self) -> None:
        """Ask the terminal nothing: a console that does not know a query prints part of it."""

    def _query_in_band_window_resize(self) -> None:
        """As above."""

    def run_input_thread(self) -> None:
        decoder, heard = Decoder(), 0.0
        while not self.exit_event.is_set():
            keys = []
            if select.select([self.fileno], [], [], 0.1)[0]:
                try:
                    data = os.read(self.fileno, 65536)
                except OSError:
                    data = b""
                if not data:
                    self.send_message(TerminalGone())
                    return
                keys, heard = decoder.feed(data), time.monotonic()
            elif decoder.patience and time.monotonic() - heard > decoder.patience:
                keys = decoder.flush()
            if keys:
                self.send_message(Burst(keys))
