"""Root finding small enough to run on every key press; SciPy's would cost its import."""

from __future__ import annotations

from collections.abc import Callable

from hydrowiz.errors import InputError


class NoConvergence(InputError):
    """A search found no root. Unless a caller has another way, the case is refused and no number is made up."""

    def __init__(self, code: str = "unsolvable", message: str = "", field: str | None = None) -> None:
        words = "The calculation does not converge for these values. Check the pressures, temperatures and units."
        super().__init__(code, message or words, field)


def secant(function: Callable[[float], float], x0: float, x1: float, tolerance: float = 1e-10) -> float:
    """The root of a smooth, nearly straight `function`, from two guesses. Raises NoConvergence if it finds none.

    >>> round(secant(lambda x: x * x - 2, 1, 2), 6)
    1.414214
    """
    f0 = function(x0)
    for _ in range(40):
        f1 = function(x1)
        if f1 == f0:
            if abs(f1) < tolerance:
                return x1
            break
        x0, f0, x1 = x1, f1, x1 - f1 * (x1 - x0) / (f1 - f0)
        if abs(x1 - x0) < tolerance:
            return x1
    raise NoConvergence


def boundary(passes: Callable[[float], bool], bad: float, good: float, steps: int = 40) -> float:
    """The passing value nearest to `bad`, by bisection.

    >>> round(boundary(lambda x: x * x >= 2, 0, 2), 6)
    1.414214
    """
    for _ in range(steps):
        middle = (bad + good) / 2
        bad, good = (bad, middle) if passes(middle) else (middle, good)
    return good


def last_passing(passes: Callable[[int], bool], top: int, start: int, stride: int = 1, growth: int = 2) -> int:
    """The last rung from 0 to `top` that passes, by strides from `start` and then by halves. 0 is known to pass.

    Each stride is `growth` times as long as the one before.

    >>> last_passing(lambda rung: rung * rung <= 200, 100, start=40)
    14
    """
    good, bad, rung = 0, top + 1, min(max(start, 1), top)
    while bad - good > 1:
        good, bad = (rung, bad) if passes(rung) else (good, rung)
        rung = min(good + stride, top) if bad > top else max(bad - stride, (good + bad) // 2)
        stride *= growth
    return good
