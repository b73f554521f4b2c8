"""Check, solve and place one revision of the document. No Qt here: the worker process runs it too."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hpccm_core.book.solution import Result
from hpccm_core.checks.report import Report
from hpccm_core.checks.survey import Survey
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.errors import InputError, UnsolvableError
from hpccm_core.figures.book import place_book
from hpccm_core.figures.placement import Placement, place_drawing
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import Settings
from hpccm_core.solvers.solve import solve_embedding


@dataclass(frozen=True, eq=False)
class Analysis:
    drawing: Placement
    report: Report | None = None  # None while it is being worked out
    refusal: str = ""  # why there is no result
    best: Result | None = None
    other_rule: Result | None = None  # None unless it might differ
    chosen: Result | None = None  # the user's own order
    book: Placement | None = None
    shown: bool = False  # whether the drawing has the embedding that was solved
    searching: bool = False
    runs_downward: bool = False
    has_drawn_embedding: bool = False  # whether "as drawn" could be solved

    @property
    def graph(self) -> Digraph:
        return self.drawing.graph

    @property
    def result(self) -> Result | None:
        """What the views show."""
        return self.chosen or self.best

    @property
    def busy(self) -> bool:
        return self.report is None or self.searching

    @property
    def proved(self) -> bool:
        return all(result is None or result.optimal for result in (self.best, self.other_rule))


def analyse(
    survey: Survey,
    settings: Settings,
    time_limit: float,
    previous: Analysis | None = None,
    interim: Callable[[Analysis], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Analysis:
    """`interim` sees the search's results as they improve. `previous` saves a search that would repeat."""
    graph, report = survey.graph, survey.report(settings.embedding)
    try:
        embedding = survey.embedding(settings.embedding)
    except UnsolvableError as error:
        return Analysis(place_drawing(graph), report, error.reason, runs_downward=survey.runs_downward)
    shown = survey.shows(embedding)

    def present(best: Result, searching: bool, known_book: Placement | None = None) -> Analysis:
        drawing, book, chosen = _placed(best, settings, shown, known_book)
        seen = survey.runs_downward, survey.has_drawn_embedding
        return Analysis(drawing, report, "", best, None, chosen, book, shown, searching, *seen)

    if previous and previous.best and not previous.busy and _same_problem(previous.best, embedding, settings):
        is_only_moved = (previous.graph.names, previous.graph.labels) == (graph.names, graph.labels)
        is_same_book = is_only_moved and previous.chosen is None and settings.order is None
        analysis = present(previous.best.redrawn(graph), False, previous.book if is_same_book else None)
        return replace(analysis, other_rule=previous.other_rule)

    progress = None if interim is None else lambda result: interim(present(result, True))
    best = solve_embedding(embedding, settings.per_edge, time_limit, progress, cancelled)
    analysis = present(best, False)
    if not _rules_may_differ(best):
        return analysis
    if interim and not embedding.is_outerplanar:
        interim(replace(analysis, searching=True))
    other = solve_embedding(
        embedding, "any" if best.per_edge == "one" else "one", time_limit, None, cancelled
    )
    return replace(analysis, other_rule=other)


def reordered(analysis: Analysis, settings: Settings) -> Analysis:
    """The same analysis with the order that these settings choose."""
    if analysis.best is None:
        return analysis
    drawing, book, chosen = _placed(analysis.best, settings, analysis.shown)
    return replace(analysis, drawing=drawing, book=book, chosen=chosen)


def _placed(
    best: Result, settings: Settings, shown: bool, known_book: Placement | None = None
) -> tuple[Placement, Placement, Result | None]:
    chosen = None
    if settings.order is not None:
        with suppress(InputError):  # a file edited by hand may hold an order that does not fit
            chosen = best.with_order(settings.order)
    result = chosen or best
    return place_drawing(best.graph, result, shown), known_book or place_book(result.book), chosen


def _rules_may_differ(best: Result) -> bool:
    if not best.optimal:
        return False
    if best.per_edge == "any":
        return bool(best.book.times_crossed.max(initial=0) > 1)
    return best.crossings > int(np.count_nonzero(best.embedding.forced < best.graph.m))


def _same_problem(known: Result, embedding: Embedding, settings: Settings) -> bool:
    def key(e: Embedding) -> tuple[object, ...]:
        arrays = e.tails, e.heads, e.outgoing.edges, e.incoming.edges, e.order
        return e.kind, e.graph.n, e.graph.m, *(array.tobytes() for array in arrays)

    return known.per_edge == settings.per_edge and key(known.embedding) == key(embedding)
