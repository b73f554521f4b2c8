"""A book, of two pages or of stacks or queues, and the sweep that builds a two-page one from an order."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hpccm_core.embeddings.embedding import LEFT, RIGHT, Embedding
from hpccm_core.model.arrays import Bools, Ints, inverse, offsets, ranges, stable_order
from hpccm_core.model.cached import cached_property
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import PageKind, PerEdge


class Arcs(NamedTuple):
    """All arcs, edge by edge and from the bottom: edge `e` has those from `starts[e]` to `starts[e + 1]`."""

    starts: Ints
    edge: Ints
    low: Ints  # spine positions, counting vertices and crossings
    high: Ints
    page: Ints


@dataclass(frozen=True, eq=False)
class Book:
    """The book of a graph; nothing hidden appears in it."""

    graph: Digraph
    order: Ints  # the vertices from the bottom
    crossed: Ints  # the edge of each crossing, from the bottom
    gap: Ints  # crossing k lies between order[gap[k]] and order[gap[k] + 1]
    pages: Ints  # of each arc, in the order of `arcs`: LEFT or RIGHT, or any number if none crosses
    is_jump: Bools  # for each gap, whether a completion edge fills it
    kind: PageKind | None = None  # of the pages, in a book that has no crossings and completes no path

    @property
    def page_count(self) -> int:
        return int(self.pages.max(initial=-1)) + 1

    @cached_property
    def times_crossed(self) -> Ints:
        return np.bincount(self.crossed, minlength=self.graph.m)

    def keeps(self, per_edge: PerEdge) -> bool:
        """Whether no edge is crossed more often than the rule allows."""
        return per_edge == "any" or bool(self.times_crossed.max(initial=0) <= 1)

    @cached_property
    def position(self) -> Ints:
        """Of each vertex in `order`."""
        return inverse(self.order)

    @cached_property
    def first_pages(self) -> Ints:
        """The page of each edge's lowest arc."""
        return self.pages[offsets(self.times_crossed + 1)[:-1]]

    @cached_property
    def gap_starts(self) -> Ints:
        """The crossings above `order[i]` are those from `gap_starts[i]` to `gap_starts[i + 1]`."""
        return offsets(np.bincount(self.gap, minlength=len(self.is_jump)))

    @cached_property
    def vertex_slots(self) -> Ints:
        """The spine position of each vertex, counting vertices and crossings."""
        return (np.arange(len(self.order)) + self.gap_starts)[self.position]

    @cached_property
    def crossing_slots(self) -> Ints:
        return np.arange(len(self.gap)) + self.gap + 1

    @cached_property
    def arcs(self) -> Arcs:
        graph = self.graph
        starts = offsets(self.times_crossed + 1)
        edge = np.repeat(np.arange(graph.m), self.times_crossed + 1)
        low, high = self.vertex_slots[graph.tails[edge]], self.vertex_slots[graph.heads[edge]]
        later = np.flatnonzero(np.arange(len(edge)) - starts[edge])
        low[later] = high[later - 1] = self.crossing_slots[stable_order(self.crossed)]
        if self.kind:  # its edges may point down
            low, high = np.minimum(low, high), np.maximum(low, high)
        return Arcs(starts, edge, low, high, self.pages)


def paged_book(graph: Digraph, kind: PageKind | None, order: Ints, pages: Ints) -> Book:
    """A stack or queue layout: each edge is one arc, and no path is completed."""
    return Book(graph, order, order[:0], order[:0], pages, np.zeros(graph.n - 1, dtype=bool), kind)


def two_page_book(graph: Digraph, order: Ints, first_pages: Ints, crossed: Ints, gap: Ints) -> Book:
    """The book in which each edge starts on its first page, and changes page at each of its crossings."""
    pages = first_pages
    if len(crossed):
        pages = ranges(first_pages, np.bincount(crossed, minlength=graph.m) + 1) & 1
    position = inverse(order)
    starts = position[graph.tails]
    is_jump = np.ones(graph.n - 1, dtype=bool)
    is_jump[starts[position[graph.heads] == starts + 1]] = False
    return Book(graph, order, crossed, gap, pages, is_jump)


def sweep(embedding: Embedding, order: Ints) -> Book:
    """The best book with this order in which the hidden edges could be drawn too, in O(n + crossings).

    The embedding must admit the order. Hidden vertices may be in the order or left out of it.
    """
    graph = embedding.graph
    order = order[order < graph.n]
    position = np.empty(embedding.n, dtype=np.int64)
    position[embedding.source], position[embedding.sink] = -1, graph.n
    position[order] = np.arange(graph.n)
    starts, ends = position[embedding.tails], position[embedding.heads]
    assert (starts < ends).all(), "the embedding does not admit this order"
    on_spine = (ends == starts + 1) & (starts >= 0) & (ends < graph.n)
    spine_edge = np.full(graph.n - 1, -1)
    spine_edge[starts[on_spine]] = np.flatnonzero(on_spine)
    is_jump = spine_edge < 0  # here a hidden edge fills a gap too, since it crosses nothing
    rightward = embedding.lateral[order[:-1]] < embedding.lateral[order[1:]]

    crossed: list[int] = []
    gaps: list[int] = []
    for side, jumps in ((RIGHT, is_jump & rightward), (LEFT, is_jump & ~rightward)):
        _walk(embedding, order, position, np.flatnonzero(jumps), side, crossed, gaps)
    edges, gap = np.array(crossed, dtype=np.int64), np.array(gaps, dtype=np.int64)
    is_real = ~embedding.is_hidden
    kept = np.flatnonzero(is_real[edges])
    kept = kept[stable_order(gap[kept])]

    starts, slot = starts[is_real], embedding.outgoing.slot
    is_right = np.where(is_jump[starts], ~rightward[starts], slot[is_real] > slot[spine_edge[starts]])
    # An edge between neighbours on the spine may take either page: it leans to its outer side.
    out_ends, in_ends = embedding.outgoing.is_outermost, embedding.incoming.is_outermost
    lean = out_ends[RIGHT].astype(np.int8) + in_ends[RIGHT] - out_ends[LEFT] - in_ends[LEFT]
    is_right = np.where(on_spine[is_real], lean[is_real] > 0, is_right)
    return two_page_book(graph, order, is_right.astype(np.int64), edges[kept], gap[kept])


def _walk(
    embedding: Embedding,
    order: Ints,
    position: Ints,
    jumps: Ints,
    side: int,
    crossed: list[int],
    gaps: list[int],
) -> None:
    """Follow each jump toward `side` from face to face, and append the edges it crosses."""
    first_faces = embedding.vertex_faces[side][order[jumps]]
    last_faces = embedding.vertex_faces[1 - side][order[jumps + 1]]
    crossing = first_faces != last_faces
    if not crossing.any():
        return
    out = embedding.outgoing
    # Each face remembers how far up its far boundary the sweep has come, so that is climbed once.
    far_edge = np.arange(embedding.m) if side == LEFT else np.append(out.edges, -1)[out.slot + 1]
    # Memory views index as fast as lists, and cost nothing to make.
    reached, ends = far_edge.data, position[embedding.heads].data
    above, beyond = out.outermost[1 - side][embedding.heads].data, embedding.edge_faces[side].data
    for gap, face, last in zip(
        *(a[crossing].tolist() for a in (jumps, first_faces, last_faces)), strict=True
    ):
        while face != last:
            edge = reached[face]
            while ends[edge] <= gap:
                edge = reached[face] = above[edge]
            crossed.append(edge)
            gaps.append(gap)
            face = beyond[edge]
