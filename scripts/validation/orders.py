"""Does a vessel that only just meets our request for quotation pass our own check?"""

from __future__ import annotations

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.helpers import solved
from tests.support.orders import DUTIES, as_built, request, separators_of

CASES = 60
SIZES = (1.0, 1.05)


def sweep(application: str, count: int = CASES) -> tuple[int, list[dict[str, str]]]:
    """How many seeded cases get a request that names a size, and the answers of each unit that then fails."""
    quoted: list[dict[str, str]] = []
    failed: list[dict[str, str]] = []
    weather = st.sampled_from([{}, {}, {"min_ambient": "45 degF"}, {"max_ambient": "75 degF"}])

    @settings(
        max_examples=count, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
    )
    @given(DUTIES[application], st.sampled_from(separators_of(application)), weather)
    def check(answers: dict[str, str], separator: str, ambient: dict[str, str]) -> None:
        answers = answers | ambient | {"separator": separator}
        outcome = solved(application, answers)
        if outcome.result.status not in ("ok", "fails") or "Quantity" not in (asked := request(outcome)):
            return
        quoted.append(answers)
        units = [answers | as_built(asked, size) for size in SIZES]
        failed.extend(unit for unit in units if solved(application, unit).result.status != "ok")

    check()
    return len(quoted), failed


def report() -> str:
    """A row for each vessel duty."""
    rows = []
    for application in DUTIES:
        quoted, failed = sweep(application)
        rows.append(f"| `{application}` | {quoted} | {len(SIZES) * quoted} | {len(failed)} |")
    method = (
        f"Up to {CASES} seeded cases of each duty were solved. Each printed request was typed back in as a nameplate,"
        " once at its least volume and once at 5% more. This tests the paper against our own check, not the physics."
    )
    return "\n".join([method, "", "| Duty | Requests | Units checked | Units that fail |", "|---|---|---|---|", *rows])
