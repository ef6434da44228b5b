"""What no vessel can mend: a line that its liquid ruins, or that works over its rating."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.questions import ratings
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.applications.questions.pipe_sections import section_views, sections_of
from hydrowiz.applications.questions.ratings import OVER_RATING, WRONG_MATERIAL, LineRating
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Block, Check, Cure, Notice, Result, Solution, Value, values_table
from hydrowiz.units import kinds, si

_NONE = Value("At most", 0, kinds.NUMBER)


class LineFault(NamedTuple):
    """The failed `check`, and its words. `pressures` is what each section works at, over the atmosphere."""

    check: Check
    verdict: str
    status_line: str
    pressures: Sequence[float]

    def cures(self, case: Case) -> list[Cure]:
        """Other pipe, with each of which the whole case was solved again."""
        from hydrowiz.applications.lines.pipe_cures import pipe_cures

        return pipe_cures(case, self.pressures)

    def decides(self, case: Case, solution: Solution) -> Solution:
        """The solution's figures and sheets, under this verdict and with these cures."""
        code, others = self.check.code, solution.result.warnings
        result = solution.result._replace(
            status="fails",
            verdict=self.verdict,
            status_line=self.status_line,
            checks=[self.check],
            warnings=[Notice(code, self.verdict), *(n for n in others if n.code not in (code, OVER_RATING))],
            said_in_verdict=[code],
            notes=(),
        )
        return Solution(result, solution.sheets, lambda: self.cures(case))


def line_fault(case: Case, rating: LineRating | None, working: float) -> LineFault | None:
    """Why a line that works at this pressure fails whatever the vessel, if it does.

    A line at exactly its rating has no room for any rise, so it passes only with a typed limit that is over it.
    """
    if rating is None:
        return None
    show, sections, fluid = case.show, case.derived(sections_of), case[FLUID]
    pressures = [working + head - case.atmosphere for head in rating.heads]
    coldest = ratings.coldest_of(case)
    for index, section in enumerate(sections):
        if harm := section.harm(fluid, coldest):
            where = ratings.section_words(case, index)
            check = Check(WRONG_MATERIAL, Value("Unsuitable sections", 1, kinds.NUMBER), _NONE, False, where)
            verdict = f"{fluid.capitalize()} attacks {where}."
            if harm == "brittle":
                verdict = f"At {show(coldest, kinds.TEMPERATURE)}, {where} is brittle."
            if not section_views(case)[index].given("material"):
                verdict += " That material is only assumed: give yours."
            return LineFault(check, verdict, "The pipe does not suit the liquid", pressures)

    is_at_rating = not si.exceeds(working, rating.pressure)
    if rating.own and (rating.leaves_room(working) or (is_at_rating and ratings.draws_on_allowance(case, rating))):
        return None
    value = Value("Working pressure", working, kinds.PRESSURE)
    check = Check(OVER_RATING, value, Value("Pipe rating", rating.pressure, kinds.PRESSURE), False, rating.where)
    if not rating.own:
        verdict = f"At {show(rating.temperature, kinds.TEMPERATURE)}, {rating.where} is too hot to have a rating."
        return LineFault(check, verdict, "The pipe is too hot to have a rating", pressures)
    verdict = f"The line works at {show(working, kinds.PRESSURE)}, but {ratings.rating_words(case, rating)}."
    verdict += " That leaves no room for any rise." if is_at_rating else " No vessel cures that."
    return LineFault(check, verdict, "Over the pipe's rating · no vessel cures that", pressures)


def failed_check(case: Case, rating: LineRating | None, working: float) -> Check | None:
    """The check of `line_fault`, for a requirement that no size can then meet."""
    fault = line_fault(case, rating, working)
    return fault.check if fault else None


def with_line(case: Case, solution: Solution, rating: LineRating | None, working: float) -> Solution:
    """A duty's solution with all that its line has to say: the flange class, and a fault with its cures."""
    if rating is None:
        return solution
    if fault := line_fault(case, rating, working):
        solution = fault.decides(case, solution)
    result, (summary, *sheets) = solution.result, solution.sheets
    if not (values := ratings.line_values(case, _highest(result, rating, working))):
        return solution

    def with_flanges(index: int) -> list[Block]:
        return [*summary.build(index), values_table("The line", values, case.show)]

    result = result._replace(values={**result.values, **values})
    return solution._replace(result=result, sheets=[summary._replace(build=with_flanges), *sheets])


def _highest(result: Result, rating: LineRating, working: float) -> float:
    """The highest pressure that the result finds anywhere on the line: with its vessel, if it has one."""
    figures = result.pick.proof if result.pick else result.values
    keys = ("peak_pressure", "ambient_peak_pressure", "unprotected_pressure", "simulated_unprotected_pressure")
    at_vessel = [figures[key].si for key in (keys if result.status != "not_needed" else keys[2:3]) if key in figures]
    if along := figures.get("line_peak_pressure"):
        return max([along.si, *at_vessel]) if result.pick else along.si
    return max([working, *at_vessel]) + max(rating.heads)
