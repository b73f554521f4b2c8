"""A book as the pages of each edge, under the two rules of docs/search.md. No order of vertices appears."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hpccm_core.book.book import Book
from hpccm_core.embeddings.embedding import LEFT, OUTER, RIGHT, Embedding
from hpccm_core.model.arrays import Bools, Ints
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.search.integer import UNIT

# A state spells the pages of an edge's arcs, from the tail up. Its number is its first page + 2 · crossings.
STATES = ("L", "R", "LR", "RL", "LRL", "RLR")
CROSSINGS = np.array([len(state) - 1 for state in STATES])
STARTS_RIGHT = np.array([state.startswith("R") for state in STATES], dtype=np.int8)
ENDS_RIGHT = np.array([state.endswith("R") for state in STATES], dtype=np.int8)
# By side: an arc turns its inside to the spine, so one on the right page is a roof for the face on its left.
IS_ROOF = np.array([[page in state for state in STATES] for page in "RL"], dtype=np.int8)
# By side: the spine comes over the edge from the face on that side, and goes back.
IS_DETOUR = np.array([[state == detour for state in STATES] for detour in ("RLR", "LRL")], dtype=np.int8)

# By side: the roofs that a lone edge asks of the wall that it spans. One for a detour, and one for each end
# on the far page, which the corner rule asks for anyway; counting those makes the relaxation tighter.
ROOFS_ASKED = IS_DETOUR + np.array([2 - STARTS_RIGHT - ENDS_RIGHT, STARTS_RIGHT + ENDS_RIGHT])

# Each edge names four rows: the corners on its right at its tail and head, and the walls that it begins.
_AT_TAIL, _AT_HEAD, _WALL = 0, 1, (2, 3)
ROWS_PER_EDGE = 4
NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Options:
    """What these edges may do, and what that adds to their six rows. Each row's sum must be at most 0."""

    edges: Ints
    allowed: Bools  # by edge and state
    rows: Ints  # by edge: six numbers, or NO_ROW
    terms: NDArray[np.int8]  # by edge, state and entry of `rows`

    def window(self, edges: Ints) -> Options:
        """Of the options of a whole graph, those of some edges."""
        return replace(
            self, edges=edges, allowed=self.allowed[edges], rows=self.rows[edges], terms=self.terms[edges]
        )

    def reduced_costs(self, prices: Ints) -> Ints:
        """Each state's cost less the price of its terms, in units. `prices` go with `rows`."""
        reduced: Ints = CROSSINGS * UNIT - np.einsum("esq,eq->es", self.terms, prices)
        return reduced


def options_of(embedding: Embedding, per_edge: PerEdge) -> Options:
    """The rules for all edges of the graph."""
    visible, edges = embedding.visible, np.arange(embedding.graph.m)
    allowed = np.tile((1 if per_edge == "one" else 2) >= CROSSINGS, (len(edges), 1))
    entries: list[tuple[Ints, NDArray[np.int8]]] = []

    # The corner rule: of two neighbours in a fan, the left one is on the right page only if the other is.
    for fans, row, is_right in (
        (visible.outgoing, _AT_TAIL, STARTS_RIGHT),
        (visible.incoming, _AT_HEAD, ENDS_RIGHT),
    ):
        entries.append((_row(~fans.is_outermost[RIGHT], edges, row), is_right))
        entries.append((_row(~fans.is_outermost[LEFT], fans.edges[fans.slot - 1], row), -is_right))

    # The wall rule: a wall between two corners has a roof, unless a lone edge spans it and makes no detour.
    for side, walls in enumerate(visible.walls):
        is_lone = walls.is_cornered & (walls.first == walls.last)
        allowed[is_lone] &= IS_ROOF[side] > 0
        allowed[~walls.is_cornered] &= IS_DETOUR[1 - side] == 0  # which would gain nothing
    for side, walls in enumerate(visible.walls):
        spanned, spanning = _spanned(embedding, side), _spanned(embedding, 1 - side)
        may_detour = IS_DETOUR @ allowed.T > 0
        is_spanned = np.isin(walls.first, spanning)
        needs_row = walls.is_cornered & (walls.first != walls.last) & ~is_spanned
        needs_row |= np.isin(walls.first, spanning[may_detour[1 - side]])
        demand = (walls.first == edges) & ~is_spanned
        spans = (spanned >= 0) & may_detour[side]
        rows = np.where(
            spans, _row(spans, spanned, _WALL[1 - side]), _row(needs_row, walls.first, _WALL[side])
        )
        entries.append((rows, np.where(spans[:, None], ROOFS_ASKED[side], demand[:, None] - IS_ROOF[side])))

    terms = np.stack([term * (rows != NO_ROW)[:, None] for rows, term in entries], axis=2)
    return Options(edges, allowed, np.column_stack([rows for rows, _ in entries]), terms)


def states_of(book: Book) -> Ints:
    """The state of each edge in a book that crosses none more than twice."""
    return np.asarray(book.pages[book.arcs.starts[:-1]] + 2 * book.times_crossed)


def _row(exists: Bools, named_by: Ints, which: int) -> Ints:
    return np.where(exists, ROWS_PER_EDGE * named_by + which, NO_ROW)


def _spanned(embedding: Embedding, side: int) -> Ints:
    """For each edge, the wall that makes an empty face with it on this side; -1 if there is none."""
    visible, step = embedding.visible, -1 if side == LEFT else 1
    own, facing = visible.walls[side], visible.walls[1 - side]
    lone = np.flatnonzero(own.is_cornered & (own.first == own.last))
    first, last = (fans.edges[fans.slot[lone] + step] for fans in (visible.outgoing, visible.incoming))
    closes = facing.last[first] == last
    if (embedding.surrounding != OUTER).any():
        closes &= ~np.isin(visible.rotation.boundary[2 * lone + side], embedding.surrounding)
    spanned = np.full(embedding.graph.m, -1)
    spanned[lone[closes]] = first[closes]
    return spanned
