"""The anytime search in a given embedding. docs/search.md gives the method and its proofs."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from hpccm_core.book.book import sweep
from hpccm_core.embeddings.embedding import LEFT, Embedding
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.search.incumbent import Found, Incumbent, Stopped
from hpccm_core.solvers.search.states import Options, options_of, states_of

__all__ = ["Found", "search"]

# No system covers more edges than this, which bounds the memory and the wait for a stop.
MOST_EDGES = 30_000
FIRST_WINDOW_EDGES = 3_750


def search(
    embedding: Embedding,
    per_edge: PerEdge,
    time_limit: float,
    report: Callable[[Found], None],
    cancelled: Callable[[], bool],
) -> Found:
    """The best book that keeps the embedding, and the best lower bound found within the time limit.

    `report` gets a valid result at once, and then improvements a few times a second. The last
    improvement may only be returned.
    """
    deadline = monotonic() + time_limit
    first = Found(embedding, sweep(embedding, embedding.extreme_order(LEFT)), len(embedding.forced))
    incumbent = Incumbent(first, deadline, report, cancelled)
    with suppress(Stopped):
        if is_open := first.crossings > first.lower_bound:
            incumbent.check()
        if not embedding.graph.is_st and embedding.visible.component.any():
            incumbent.offer_states(states_of(first.book))  # tracing them keeps each component together
        if is_open:
            _improve(options_of(embedding, per_edge), incumbent)
    with suppress(Stopped):
        incumbent.finish()
    return incumbent.found


def _improve(options: Options, incumbent: Incumbent) -> None:
    # Imported here, so that HiGHS is loaded only once it is needed.
    from hpccm_core.solvers.search.whole import solve_whole
    from hpccm_core.solvers.search.windows import Windows

    if len(options.edges) <= 2 * FIRST_WINDOW_EDGES:
        solve_whole(options, incumbent.found.crossings, incumbent)
        return
    windows = Windows(options, states_of(incumbent.found.book), incumbent)
    if len(options.edges) <= MOST_EDGES:
        # The whole system may give no order until it is nearly solved.
        windows.reroute_once(FIRST_WINDOW_EDGES)
        solve_whole(options, windows.cost, incumbent)
    else:
        windows.run(FIRST_WINDOW_EDGES, MOST_EDGES)
