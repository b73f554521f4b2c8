"""Check that a book keeps an embedding, by tracing its faces afresh.

A dart is an edge walked in one of its two directions, and borders the face on its left.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any

import networkx as nx

from hpccm_core.book.verify_spine import Pair, Spine, require
from hpccm_core.errors import VerificationError

_Point = tuple[float, float]
_Pages = Mapping[Pair, Sequence[str]]


class _BookFaces:
    """The rotation system of a book, and the outline of each connected component."""

    def __init__(self, graph: nx.DiGraph[Any], spine: Spine, pages: _Pages) -> None:
        # Clockwise from the west: upward arcs on the left and right, downward arcs on the right and left.
        keys: dict[Pair, tuple[int, int]] = {}
        for (tail, head), stops in spine.stops.items():
            keys[tail, head] = (0, -stops[1]) if pages[tail, head][0] == "left" else (1, stops[1])
            keys[head, tail] = (2, stops[-2]) if pages[tail, head][-1] == "right" else (3, -stops[-2])
        around = _sorted_around(keys)
        self.clockwise = _clockwise(around)
        self.components = list(nx.weakly_connected_components(graph))
        bottoms = [min(component, key=spine.places.__getitem__) for component in self.components]
        self.outlines = [self._face(around[bottom][0]) if bottom in around else set() for bottom in bottoms]

        # The outlines' winding number, along a ray into the left page.
        steps = [0] * (max(spine.places.values(), default=0) + 2)
        for outline in self.outlines:
            for dart in outline:
                edge, sign = (dart, 1) if dart in spine.stops else ((dart[1], dart[0]), -1)
                for (low, high), page in zip(pairwise(spine.stops[edge]), pages[edge], strict=True):
                    if page == "left":
                        steps[low + 1] += sign
                        steps[high + 1] -= sign
        winding = list(accumulate(steps))
        self.depths = [winding[spine.places[bottom]] for bottom in bottoms]  # how many components enclose it

    def _face(self, dart: Pair) -> set[Pair]:
        darts = set()
        while dart not in darts:
            darts.add(dart)
            dart = self.clockwise[dart[1], dart[0]]
        return darts


def check_outerplanar(graph: nx.DiGraph[Any], spine: Spine, pages: _Pages) -> None:
    """Raise `VerificationError` unless every vertex is on the book's outer face."""
    book = _BookFaces(graph, spine, pages)
    for component, outline, depth in zip(book.components, book.outlines, book.depths, strict=True):
        inside = component if depth else component - {tail for tail, _ in outline} if outline else ()
        for vertex in inside:
            raise VerificationError(f"the embedding is not outerplanar: {vertex!r} is not on the outer face")


def check_as_drawn(graph: nx.DiGraph[Any], spine: Spine, pages: _Pages) -> None:
    """Raise `VerificationError` unless the book has the drawing's rotations, outer face and nesting."""
    book = _BookFaces(graph, spine, pages)
    position = {vertex: _point(data.get("pos"), vertex) for vertex, data in graph.nodes(data=True)}
    lines: dict[Pair, list[_Point]] = {}
    for tail, head, data in graph.edges(data=True):
        bends = data.get("bends")
        inner = [] if bends is None else [_point(bend, (tail, head)) for bend in bends]
        line = [point for point, _ in groupby([position[tail], *inner, position[head]])]
        if len(line) < 2:
            raise VerificationError(f"the drawing has no embedding: {tail!r} and {head!r} coincide")
        lines[tail, head], lines[head, tail] = line, line[::-1]

    drawn = _clockwise(_sorted_around({dart: -_angle(*line[:2]) for dart, line in lines.items()}))
    for dart, following in drawn.items():
        if book.clockwise[dart] != following:
            raise VerificationError(f"the order of the edges around {dart[0]!r} is not the drawing's")

    bottoms = []
    for component, outline in zip(book.components, book.outlines, strict=True):
        # Of the segments that leave the lowest point, the leftmost has the outer face on its left.
        segments = (
            (start, end, (vertex, other))
            for vertex in component
            for other in nx.all_neighbors(graph, vertex)
            for start, end in pairwise(lines[vertex, other])
        )
        lowest = min(segments, key=lambda s: (s[0][1], s[0][0], -_angle(s[0], s[1])), default=None)
        require(lowest is None or lowest[2] in outline, "the outer face is not the drawing's")
        bottoms.append(lowest[0] if lowest else position[next(iter(component))])
    if len(bottoms) > 1:
        outlines = (lines[dart] for outline in book.outlines for dart in outline)
        require(_depths(bottoms, outlines) == book.depths, "the components are not nested as in the drawing")


def _sorted_around(keys: Mapping[Pair, Any]) -> dict[Hashable, list[Pair]]:
    around: dict[Hashable, list[Pair]] = {}
    for dart in sorted(keys, key=keys.__getitem__):
        around.setdefault(dart[0], []).append(dart)
    return around


def _clockwise(around: Mapping[Hashable, list[Pair]]) -> dict[Pair, Pair]:
    return {darts[k - 1]: dart for darts in around.values() for k, dart in enumerate(darts)}


def _depths(points: Sequence[_Point], outlines: Iterable[list[_Point]]) -> list[int]:
    """How often the outlines wind round each point, along a ray downward."""
    by_x = sorted(range(len(points)), key=points.__getitem__)
    xs = [points[k][0] for k in by_x]
    depths = [0] * len(points)
    for line in outlines:
        for start, end in pairwise(line):
            (x0, y0), (x1, y1) = sorted((start, end))
            for k in by_x[bisect_left(xs, x0) : bisect_left(xs, x1)]:
                if (x1 - x0) * (points[k][1] - y0) > (y1 - y0) * (points[k][0] - x0):
                    depths[k] += 1 if end < start else -1
    return depths


def _angle(start: _Point, end: _Point) -> float:
    return math.atan2(end[1] - start[1] + 0.0, end[0] - start[0])  # adding 0.0 makes -0.0 positive


def _point(value: Any, owner: Hashable) -> _Point:
    try:
        x, y = map(float, value)
    except (TypeError, ValueError, OverflowError):
        raise VerificationError(f"the embedding is called drawn, and {owner!r} has no position") from None
    return x, y
