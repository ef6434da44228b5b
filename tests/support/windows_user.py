"""Run the wizard in this process's Windows console, with a thread as its user: `python -m ... STEPS.json`.

Each step is the keys to type, and the words that the screen must then show. A key is a character, or the code of a
virtual key.
"""

import ctypes
import json
import os
import sys
import threading
import time
from ctypes import wintypes
from pathlib import Path


def screen(kernel):
    text, read = ctypes.create_unicode_buffer(40_000), wintypes.DWORD()
    kernel.ReadConsoleOutputCharacterW(kernel.GetStdHandle(-11), text, 39_999, 0, ctypes.byref(read))
    return text.value


def user(steps):
    from textual.drivers import win32

    kernel = ctypes.WinDLL("kernel32")
    kernel.GetStdHandle.restype = lambda handle: wintypes.HANDLE(handle)
    for keys, words in steps:
        for key in keys:
            record = win32.INPUT_RECORD(EventType=1)
            event = record.Event.KeyEvent
            event.bKeyDown, event.wRepeatCount = True, 1
            event.wVirtualKeyCode, event.uChar.UnicodeChar = (key, "\0") if isinstance(key, int) else (0, key)
            kernel.WriteConsoleInputW(kernel.GetStdHandle(-10), ctypes.byref(record), 1, ctypes.byref(wintypes.DWORD()))
        deadline = time.monotonic() + 60
        while words not in screen(kernel):
            if time.monotonic() > deadline:
                Path("screen.txt").write_text(f"{words!r} never showed on:\n{screen(kernel)}", "utf-8")
                os._exit(9)
            time.sleep(0.05)


if __name__ == "__main__":
    from hydrowiz.cli import main

    threading.Thread(target=user, args=[json.loads(Path(sys.argv[1]).read_bytes())], daemon=True).start()
    sys.exit(main([]))
