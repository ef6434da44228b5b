"""Textual's driver for the Windows console, with our own reading of the keyboard."""

from __future__ import annotations

import ctypes
import sys
import threading
from ctypes import wintypes

from textual import events
from textual.drivers import win32
from textual.drivers._writer_thread import WriterThread
from textual.drivers.windows_driver import WindowsDriver
from textual.geometry import Size

from hydrowiz.ui.screen import windows_console
from hydrowiz.ui.screen.terminal import Careful

assert sys.platform == "win32"  # type checkers skip the rest on other systems

_KEY_EVENT, _RESIZE_EVENT = 1, 4
_SHIFT_PRESSED, _TAB, _ALT = 0x10, 0x09, 0x12
# A console that does not spell keys as a terminal does gives only their virtual codes.
_SPELLINGS = {0x21: "5~", 0x22: "6~", 0x23: "F", 0x24: "H", 0x25: "D", 0x26: "A", 0x27: "C", 0x28: "B", 0x2E: "3~"}
_SPELLINGS |= {0x70 + index: f"{code}~" for index, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21))}


def _text_of(key: win32.KEY_EVENT_RECORD) -> str:
    """What a terminal would send for this event."""
    char: str = key.uChar.UnicodeChar
    if not key.bKeyDown:
        return char.strip("\0") if key.wVirtualKeyCode == _ALT else ""  # Alt and digits give a character on release
    if key.wVirtualKeyCode == _TAB and key.dwControlKeyState & _SHIFT_PRESSED:
        return "\x1b[Z"
    if char != "\0":
        return char * max(int(key.wRepeatCount), 1)
    return f"\x1b[{_SPELLINGS[key.wVirtualKeyCode]}" if key.wVirtualKeyCode in _SPELLINGS else ""


class CarefulDriver(Careful, WindowsDriver):
    """Sends keys in bursts, through the same decoder as on other systems."""

    _half = ""  # of a character outside the basic plane, which comes as two events

    def start_application_mode(self) -> None:
        """As Textual's own, but with our reader, and without the Kitty keyboard protocol, which it always asks for."""
        self._restore_console = win32.enable_application_mode()
        keyboard = sys.__stdin__
        assert keyboard
        win32.set_console_mode(keyboard, win32.get_console_mode(keyboard) | win32.ENABLE_WINDOW_INPUT)
        if win32.get_console_mode(keyboard) & win32.ENABLE_LINE_INPUT:  # a legacy console refused Textual's mode
            win32.set_console_mode(keyboard, win32.ENABLE_WINDOW_INPUT)
        self._writer_thread = WriterThread(
            sys.__stdout__ if sys.__stdout__ and windows_console.obeys_escapes() else windows_console.ConsoleScreen()
        )
        self._writer_thread.start()
        self.write("\x1b[?1049h\x1b[?25l")  # the alternate screen, and no cursor
        self._enable_mouse_support()
        self._enable_bracketed_paste()
        self.flush()
        self._event_thread = threading.Thread(
            target=self.listen, args=(self._read, self.exit_event.is_set), daemon=True
        )
        self._event_thread.start()

    def _read(self) -> bytes:
        console = win32.GetStdHandle(win32.STD_INPUT_HANDLE)
        if win32.wait_for_handles([console], 100) is None:
            return b""
        records, count = (win32.INPUT_RECORD * 4096)(), wintypes.DWORD()
        if not win32.KERNEL32.ReadConsoleInputW(console, ctypes.byref(records), len(records), ctypes.byref(count)):
            raise OSError("the console is gone")
        read = records[: count.value]
        if any(item.EventType == _RESIZE_EVENT for item in read):
            size = Size(*windows_console.window_size())
            self.send_message(events.Resize(size, size))
        text = self._half + "".join(_text_of(item.Event.KeyEvent) for item in read if item.EventType == _KEY_EVENT)
        text, self._half = (text[:-1], text[-1]) if "\ud800" <= text[-1:] <= "\udbff" else (text, "")
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").encode()
