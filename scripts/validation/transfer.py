"""Random transfer cases, held to the method's rules by code that shares only the bulletin's tables with the product."""

from __future__ import annotations

from tests.support import transfer_rules
from tests.support.helpers import without_cures

CASES = 3000


def report() -> str:
    """How many results are `ok`, and how many of those break a rule."""
    passed = broken = 0
    for case in transfer_rules.cases(CASES):
        result = without_cures("transfer", case)
        if result["status"] == "ok":
            passed += 1
            broken += bool(transfer_rules.broken_rules(case, result))
    return (
        f"Of {CASES:,} seeded random cases, {passed:,} are `ok`. A second program, `tests/support/transfer_rules.py`,\n"
        "works out each one's line, inlet and operating point again from the tables of bulletin AL-36, and applies\n"
        f"the rules of this page. It finds a broken rule, or a figure that differs by over 0.2%, in {broken} of them.\n"
        "No result has been compared with a measurement on a real pump."
    )
