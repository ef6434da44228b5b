"""A program on a real pty, with pyte as its screen."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time

import pyte

ENTER, ESC, TAB, UP, DOWN, RIGHT = "\r", "\x1b", "\t", "\x1b[A", "\x1b[B", "\x1b[C"
SAVE, UNITS, CATALOGS, RESULTS, REPORT, QUIT = "\x0f", "\x14", "\x0b", "\x12", "\x04", "\x18"
PAGE_DOWN, DELETE, REVIEW, FIND, UNDO = "\x1b[6~", "\x1b[3~", "\x0e", "\x10", "\x1a"
HYDROWIZ = (sys.executable, "-m", "hydrowiz")

# The guide's surge example, from the first step to the results. The plain prompts take the same lines.
GUIDE_STEPS = (
    "gasoline\r\ry\r\r0.7\r\r\r\r",
    "\r8\r\r1200\r\r\r\r\r",
    "velocity\r7.7\r\r\r",
    "100\r\r100\r\r\r",
    "\r\r\r\r\r",
    "SV-101\r\r",
    "\r",
)
GUIDE, PLAIN_GUIDE = (first + "".join(GUIDE_STEPS) for first in (PAGE_DOWN, ":steps\r"))
VALVE = "water\r\r4\r520\r140\r60\r\r"  # the README's line, from the needed questions to the results


def environment(folder, **changes):
    """A user's environment whose home is `folder`. A change to None removes the variable."""
    names = {key: value for key, value in os.environ.items() if not key.startswith(("LC_", "XDG_", "TEXTUAL", "TMUX"))}
    names |= {"HOME": str(folder), "TERM": "xterm-256color", "LANG": "C.UTF-8", "HYDROWIZ_DEBUG": "1"}
    names |= dict.fromkeys(("COLUMNS", "LINES", "NO_COLOR", "COLORTERM", "FORCE_COLOR")) | changes
    return {key: value for key, value in names.items() if value is not None}


class Terminal:
    """Use it in a `with` block, which kills whatever is left."""

    def __init__(self, folder, *arguments, command=HYDROWIZ, size=(80, 24), controlling=True, **variables):
        self.master, slave = os.openpty()
        self.screen = pyte.Screen(*size)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self._set_size(*size)
        # Becoming the session's leader on this pty is what makes a hang-up send SIGHUP.
        self.process = subprocess.Popen(
            [*command, *arguments],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=folder,
            env=environment(folder, **variables),
            start_new_session=True,
            preexec_fn=(lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)) if controlling else None,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def _set_size(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self._set_size(columns, rows)
        self.process.send_signal(signal.SIGWINCH)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def send(self, keys):
        os.write(self.master, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, timeout):
        """Take in what comes within `timeout`; the number of bytes."""
        if not select.select([self.master], [], [], timeout)[0]:
            return 0
        try:
            data = os.read(self.master, 65536)
        except OSError:
            time.sleep(timeout)
            return 0
        self.raw += data
        self.stream.feed(data)
        return len(data)

    def settle(self, quiet=0.15):
        """Read until nothing has come for `quiet` seconds; the number of bytes."""
        total = 0
        while count := self.read(quiet):
            total += count
        return total

    def wait_for(self, words, timeout=30):
        deadline = time.monotonic() + timeout
        while words not in self.text:
            assert time.monotonic() < deadline, f"{words!r} never showed on:\n{self.text}"
            self.read(0.05)

    def type(self, keys, then):
        self.send(keys)
        self.wait_for(then)

    def wait_for_exit(self, timeout=30):
        deadline = time.monotonic() + timeout
        while self.process.poll() is None and self.master is not None and time.monotonic() < deadline:
            self.read(0.05)
        if self.master is not None:
            self.settle(0.02)
        return self.process.wait(max(deadline - time.monotonic(), 0.1))
