"""Fit an embedding to a given order of its vertices, with the fewest crossings.

The order fixes the heights, but not always on which side of each other two parts pass. So a line sweeps
upward and tries every place for each source. Lines that have come to the same edges are merged.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.embeddings.fans import LEFT, OUTER, RIGHT
from hpccm_core.embeddings.saturation import NO_EDGE, saturated
from hpccm_core.embeddings.visible import VisibleEmbedding
from hpccm_core.model.arrays import Ints, inverse

MOST_LINES = 60_000  # in all steps together; beyond that only the cheapest are followed
_LEAST_WIDTH = 4  # lines in one step


class Fit(NamedTuple):
    """The embedding with hidden edges that admit the order, or else the vertex at which the sweep stuck."""

    embedding: Embedding | None
    is_exact: bool  # whether every line was followed
    stuck: int = -1


class _Line(NamedTuple):
    edges: tuple[int, ...]  # from the left
    start: int  # the last vertex's own are edges[start:stop]
    stop: int
    crossed: frozenset[int]  # those that must not be crossed again


def fitted(embedding: Embedding, order: Ints, once: bool) -> Fit:
    """With `once`, no edge may be crossed twice."""
    visible, places = embedding.visible, _Places(embedding)
    pockets = _Pockets(visible, order)
    incoming, outgoing = (list(map(tuple, fans.lists())) for fans in (visible.incoming, visible.outgoing))
    # For each line its crossings, and as a linked list the edge on the left of each vertex so far.
    lines: dict[_Line, tuple[int, Any]] = {_Line((), 0, 0, frozenset()): (0, None)}
    spare, is_exact = MOST_LINES, True
    for step, vertex in enumerate(order.tolist()):
        arriving, leaving = incoming[vertex], outgoing[vertex]
        following: dict[_Line, tuple[int, Any]] = {}
        for (edges, start, stop, spent), (cost, history) in lines.items():
            for place in [edges.index(arriving[0])] if arriving else places.of_source(vertex, leaving, edges):
                beyond = place + len(arriving)
                crossed = edges[stop:place] + edges[beyond:start]
                if edges[place:beyond] != arriving or not spent.isdisjoint(crossed):
                    continue
                above = edges[:place] + leaving + edges[beyond:]
                if leaving and not pockets.can_close(above):
                    continue
                line = _Line(
                    above,
                    place,
                    place + len(leaving),
                    spent.union(crossed).difference(arriving) if once else spent,
                )
                if line not in following or cost + len(crossed) < following[line][0]:
                    following[line] = cost + len(crossed), (edges[place - 1] if place else NO_EDGE, history)
        if not following:
            return Fit(None, is_exact, vertex)
        width = max(_LEAST_WIDTH, 2 * spare // (len(order) - step + 1))
        if len(following) > width:
            following, is_exact = dict(sorted(following.items(), key=lambda item: item[1][0])[:width]), False
        lines, spare = following, spare - len(following)

    [(_, history)] = lines.values()
    on_left = np.empty(len(order), dtype=np.int64)
    for vertex in order[::-1].tolist():
        on_left[vertex], history = history
    return Fit(saturated(embedding.kind, visible, order, on_left), is_exact)


class _Places:
    """Where on a line a source can stand: in its own face, and wound as far as the edges beside it."""

    def __init__(self, embedding: Embedding) -> None:
        visible, rotation = embedding.visible, embedding.visible.rotation
        self._surrounding, self._face = embedding.surrounding.tolist(), embedding.visible_face.tolist()
        self._boundary, self._is_outside = rotation.boundary.tolist(), visible.is_outside.tolist()
        # Along each boundary: the steps up to a dart, and the half turns to the left.
        self._steps, self._turns, angles = (
            [0] * len(self._face),
            [0] * len(self._face),
            visible.turns.tolist(),
        )
        for first in np.unique(rotation.boundary).tolist():
            turns = 0
            for step, dart in enumerate(rotation.walk(first)):
                turns += angles[dart]
                self._steps[dart], self._turns[dart] = step, turns

    def of_source(self, vertex: int, leaving: tuple[int, ...], edges: tuple[int, ...]) -> Iterator[int]:
        face = self._face[2 * leaving[0]] if leaving else self._surrounding[vertex]
        for place in range(len(edges) + 1):
            if face == (self._face[2 * edges[place]] if place < len(edges) else OUTER) and (
                not leaving
                or (
                    (place == 0 or self._can_face(edges[place - 1], leaving[0]))
                    and (place == len(edges) or self._can_face(leaving[-1], edges[place]))
                )
            ):
                yield place

    def _can_face(self, left: int, right: int) -> bool:
        """A level line between the two cuts off a part of the face, whose boundary makes one half turn."""
        down, up = 2 * left + 1, 2 * right
        if self._boundary[down] != self._boundary[up]:
            return True
        whole = -2 if self._is_outside[up] else 2
        above = self._turns[down] - self._turns[up] + whole * (self._steps[down] < self._steps[up])
        return above in (1, whole - 1)


class _Pockets:
    """Two walls that meet in a corner above a line close a pocket. What is between them must end in it."""

    def __init__(self, visible: VisibleEmbedding, order: Ints) -> None:
        graph, into, height = visible.graph, visible.incoming, inverse(order)
        # A corner is named by the edge on its left.
        last = visible.walls[RIGHT].last
        self._opens = np.where(into.is_outermost[RIGHT][last], -1, last).tolist()
        last = visible.walls[LEFT].last
        self._closes = np.where(into.is_outermost[LEFT][last], -2, into.edges[into.slot[last] - 1]).tolist()
        self._top, reach = height[graph.heads].tolist(), height.tolist()
        for edge in np.argsort(-height[graph.tails]).tolist():
            reach[graph.tails[edge]] = max(reach[graph.tails[edge]], reach[graph.heads[edge]])
        self._reach = [reach[head] for head in graph.heads.tolist()]

    def can_close(self, edges: tuple[int, ...]) -> bool:
        closing = {self._closes[edge]: place for place, edge in enumerate(edges)}
        for place, edge in enumerate(edges):
            corner = self._opens[edge]
            stop = closing.get(corner, place + 1)
            if stop <= place or any(
                self._reach[inner] > self._top[corner] for inner in edges[place + 1 : stop]
            ):
                return False
        return True
