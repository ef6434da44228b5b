"""Print the figures of docs/proof.md: `python -m scripts.validate`."""

from __future__ import annotations

from hydrowiz.applications.surge.duty import Surge
from hydrowiz.core.evaluate import solve
from hydrowiz.sizing.requirement import Choice
from tests.applications.surge.test_proof import REFERENCE, reference_figures
from tests.support import peer, random_lines


def main() -> None:
    """The reference cases, 200 random lines that get a vessel, and 300 that need none."""
    print("| Case | Reference, psig | hydrowiz | rthym-moc | Reference, in³ | hydrowiz |\n|---|---|---|---|---|---|")
    for name, (changes, peak, liquid, theirs) in REFERENCE.items():
        ours, taken = reference_figures(changes)
        other = f"{peer.first_peak(**theirs):.1f}" if theirs is not None else ""
        volumes = f"{liquid:,} | {taken:,.0f}" if liquid else " | "
        print(f"| {name} | {peak} | {ours:.1f} | {other} | {volumes} |")

    errors, margins, fills, overs, enlarged = [], [], [], [], 0
    for _, outcome in random_lines.picks(200):
        case, pick = outcome.case, outcome.result.pick
        peak, liquid, unit = random_lines.rerun(outcome)
        limit = case.gauge("max_pressure")
        errors.append((pick.proof["peak_pressure"].si - case.atmosphere) / (peak - case.atmosphere) - 1)
        margins.append((peak - case.atmosphere) / limit)
        fills.append(liquid / unit.stop)
        enlarged += any(notice.code == "pick_enlarged" for notice in solve(case).warnings)
        duty = Surge(case)
        exact = unit.model._replace(gas_volume=duty.hand.volume, max_displacement=duty.hand.volume)
        overs.append(
            (duty.closure.run(duty.vessel(Choice(exact, 1, duty.charge, duty.pipe_size)), 2).peak - case.atmosphere)
            / limit
            - 1
        )
    print(f"\nPeak against the rerun: {min(errors):+.2%} to {max(errors):+.2%}")
    print(f"Highest rerun peak: {max(margins):.2%} of its limit; fullest bellows: {max(fills):.1%} of its stop")
    print(f"The hand volume is over the limit on {sum(o > 0 for o in overs)}, by up to {max(overs):.0%}")
    print(f"The proof changed the pick on {enlarged}")

    spared = random_lines.picks(300, random_lines.stepped_line, "not_needed")
    shares = [(random_lines.rerun_bare(o.case) - o.case.atmosphere) / o.case.gauge("max_pressure") for _, o in spared]
    over = sum(share > 1.005 for share in shares)
    print(f"Stepped lines that need no vessel: {over} of 300 over the limit; the highest at {max(shares):.2%}")


if __name__ == "__main__":
    main()
