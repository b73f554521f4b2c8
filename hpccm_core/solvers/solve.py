"""Give an embedding to the solver that suits it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hpccm_core.book.book import sweep
from hpccm_core.book.solution import Result
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.loose_ends import LooseEnds
from hpccm_core.solvers.polygons import find_polygons
from hpccm_core.solvers.programme import run_programme

if TYPE_CHECKING:
    from hpccm_core.solvers.search import Found

DEFAULT_TIME_LIMIT = 10.0


def solve_embedding(
    embedding: Embedding,
    per_edge: PerEdge = "one",
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Callable[[Result], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """The best result within the time limit. `progress` sees the search's results as they improve."""
    if embedding.is_outerplanar:
        programme = run_programme(find_polygons(embedding, per_edge))
        # The sweep counts the crossings afresh, so "optimal" needs the path to meet the table.
        return Result(embedding, sweep(embedding, programme.order()), per_edge, programme.crossings)

    loose_ends = LooseEnds(embedding)
    if (core := loose_ends.core()) is not None:
        programme = run_programme(find_polygons(core, per_edge))
        book = sweep(embedding, loose_ends.order(programme.order()))
        if len(book.crossed) == programme.crossings:
            return Result(embedding, book, per_edge, programme.crossings)

    from hpccm_core.solvers.search import search

    def result(found: Found) -> Result:
        return Result(embedding, sweep(embedding, found.order), per_edge, found.lower_bound)

    def report(found: Found) -> None:
        if progress:
            progress(result(found))

    return result(search(embedding, per_edge, time_limit, report, cancelled or (lambda: False)))
