"""Check, solve and place one revision of the document. No Qt here: the worker process runs it too."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from hpccm_core.answer import Answer
from hpccm_core.checks.findings import make_report
from hpccm_core.checks.report import Report
from hpccm_core.checks.survey import Survey
from hpccm_core.errors import InputError
from hpccm_core.figures.book import place_book
from hpccm_core.figures.placement import Placement, place_drawing
from hpccm_core.model.digraph import Digraph
from hpccm_core.problem import Problem
from hpccm_core.solvers.effort import Effort
from hpccm_core.solvers.solve import solve_problem

Order = tuple[str, ...] | None  # of the spine, if the user chose one


@dataclass(frozen=True, eq=False)
class Analysis:
    """All that the window shows of one problem."""

    problem: Problem
    drawing: Placement
    report: Report | None = None  # None, like the answer, while it is being worked out
    answer: Answer | None = None
    other_rule: Answer | None = None  # None unless it might differ
    chosen: Answer | None = None  # the user's own order
    book: Placement | None = None
    shown: bool = False  # whether the drawing has the embedding that was solved
    searching: bool = False
    runs_downward: bool = False
    has_drawn_embedding: bool = False  # whether "as drawn" could be solved

    @staticmethod
    def pending(problem: Problem) -> Analysis:
        return Analysis(problem, place_drawing(problem.graph))

    @property
    def graph(self) -> Digraph:
        return self.problem.graph

    @property
    def best(self) -> Answer | None:
        """The answer, if it has a book."""
        return self.answer if self.answer and self.answer.status in ("proved", "found") else None

    @property
    def result(self) -> Answer | None:
        """What the views show."""
        return self.chosen or self.best

    @property
    def busy(self) -> bool:
        return self.answer is None or self.searching

    @property
    def proved(self) -> bool:
        return all(answer is None or answer.optimal for answer in (self.best, self.other_rule))


def analyse(
    problem: Problem,
    order: Order,
    survey: Survey,
    effort: Effort,
    previous: Analysis | None = None,
    interim: Callable[[Analysis], None] | None = None,
) -> Analysis:
    """`interim` sees the search's results as they improve. `previous` saves a search that would repeat."""
    assert isinstance(problem.embedding, str)
    report = make_report(survey, problem.embedding)
    previous = None if previous is None or previous.busy else previous

    def present(answer: Answer, searching: bool = False) -> Analysis:
        if answer.kept is None:
            drawing = place_drawing(problem.graph)
            return Analysis(problem, drawing, report, answer, runs_downward=survey.runs_downward)
        shown = survey.shows(answer.embedding)
        drawing, book, chosen = _placed(answer, order, shown, previous)
        seen = survey.runs_downward, survey.has_drawn_embedding
        return Analysis(problem, drawing, report, answer, None, chosen, book, shown, searching, *seen)

    progress = None if interim is None else lambda answer: interim(present(answer, True))
    known = previous.best if previous else None
    analysis = present(solve_problem(problem, replace(effort, progress=progress), survey, known))
    if (best := analysis.best) is None or not _rules_may_differ(best):
        return analysis
    if interim and not best.embedding.is_outerplanar:
        interim(replace(analysis, searching=True))
    other = replace(best.problem, per_edge="any" if problem.per_edge == "one" else "one")
    afresh = Effort(effort.time_limit, cancelled=effort.cancelled)
    return replace(
        analysis, other_rule=solve_problem(other, afresh, survey, previous.other_rule if previous else None)
    )


def reordered(analysis: Analysis, order: Order) -> Analysis:
    """The same analysis with another chosen order."""
    if analysis.best is None:
        return analysis
    drawing, book, chosen = _placed(analysis.best, order, analysis.shown, analysis)
    return replace(analysis, drawing=drawing, book=book, chosen=chosen)


_last_proved: Analysis | None = None  # in the worker process


@dataclass(frozen=True)
class AnalysisJob:
    """`analyse` as a job for the worker process."""

    problem: Problem
    order: Order
    time_limit: float

    def __call__(self, interim: Callable[[Analysis], None], cancelled: Callable[[], bool]) -> Analysis:
        global _last_proved
        survey, effort = Survey(self.problem.graph), Effort(self.time_limit, cancelled=cancelled)
        analysis = analyse(self.problem, self.order, survey, effort, _last_proved, interim)
        _last_proved = analysis if analysis.proved else None
        return analysis


def _placed(
    best: Answer, order: Order, shown: bool, previous: Analysis | None
) -> tuple[Placement, Placement, Answer | None]:
    chosen = None
    if order is not None:
        with suppress(InputError):  # a file edited by hand may hold an order that does not fit
            chosen = best.with_order(order)
    result, graph = chosen or best, best.graph
    book = previous.book if previous else None
    # An answer that was used again shares its arrays, and the picture of a book ignores positions.
    is_same = book and book.book and book.book.pages is result.book.pages
    if not (book and is_same and (book.graph.names, book.graph.labels) == (graph.names, graph.labels)):
        book = place_book(result.book)
    elif (book.graph.vertex_looks, book.graph.edge_looks) != (graph.vertex_looks, graph.edge_looks):
        book = replace(book, graph=graph)
    return place_drawing(graph, result, shown), book, chosen


def _rules_may_differ(best: Answer) -> bool:
    if not best.optimal:
        return False
    if best.problem.per_edge == "any":
        return bool(best.book.times_crossed.max(initial=0) > 1)
    return best.crossings > len(best.embedding.forced)
