"""Where the parts of a graph and its result lie, before they are given styles."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.book.book import Book
from hpccm_core.figures.curves import Curves
from hpccm_core.figures.labels import label_width
from hpccm_core.figures.palette import SMALL_TEXT_SIZE, TEXT_SIZE
from hpccm_core.model.arrays import Bools, Floats, Ints
from hpccm_core.model.digraph import RADIUS, Digraph

NO_CURVES = Curves(np.zeros((0, 2)), np.zeros(1, dtype=np.int64))
_ROOM_IN_DISC = 2 * RADIUS - 4
_LOOP = RADIUS * np.array(
    [(0.8, -0.6), *((1.9 + np.cos(a), np.sin(a)) for a in np.linspace(-2, 2, 11)), (0.8, 0.6)]
)


@dataclass(frozen=True, eq=False)
class Placement:
    """The geometry of one picture, a drawing or a book, without colours or widths."""

    graph: Digraph
    book: Book | None
    xy: Floats
    edges: Curves  # one for each of the book's arcs; without a book, one for each edge
    label_widths: Floats  # at the full text size
    outward: Floats  # for each vertex, a unit vector into free space
    jumps: Curves = NO_CURVES  # the completion edges, from the bottom
    crossings: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    label_anchors: Floats | None = None  # for long labels, if they do not go beside their vertices
    spine: Curves | None = None
    has_arrowheads: bool = True  # in a book every edge points the way of the spine

    @property
    def is_long(self) -> Bools:
        return is_long(self.label_widths)

    @property
    def is_shrunk(self) -> Bools:
        return (self.label_widths > _ROOM_IN_DISC) & ~self.is_long


def label_widths(graph: Digraph) -> Floats:
    """The width of each vertex's label at the full text size."""
    labels = map(str, graph.names) if graph.labels is None else graph.labels
    return np.array([label_width(label, TEXT_SIZE) for label in labels])


def is_long(widths: Floats) -> Bools:
    """Which labels do not fit in a disc even at the small size."""
    return widths * (SMALL_TEXT_SIZE / TEXT_SIZE) > _ROOM_IN_DISC


def place_drawing(graph: Digraph, result: Answer | None = None, shown: bool = True) -> Placement:
    """The user's drawing, with the completion edges routed through it."""
    assert graph.xy is not None
    edges, widths = edge_curves(graph), label_widths(graph)
    if result is None:
        return Placement(
            graph, None, graph.xy, edges, widths, _outward(graph.n, [(edges, graph.tails, graph.heads)])
        )

    from hpccm_core.layouts.routes import completion_routes

    book, routes = result.book, completion_routes(result, shown)
    jumps = Curves(routes.points, routes.starts)
    lines = [(edges, graph.tails, graph.heads), (jumps, book.order[routes.gaps], book.order[routes.gaps + 1])]
    firsts, stops = edges.starts[book.crossed], edges.starts[book.crossed + 1]
    arcs = edges.split(np.clip(firsts + routes.along, firsts, stops - 1.0001), routes.crossings)
    return Placement(graph, book, graph.xy, arcs, widths, _outward(graph.n, lines), jumps, routes.crossings)


def edge_curves(graph: Digraph) -> Curves:
    """Each edge's polyline; a loop without bends becomes a small ring."""
    assert graph.xy is not None
    loops = np.flatnonzero(graph.tails == graph.heads).tolist()
    if loops:
        rings = {edge: tuple(map(tuple, graph.xy[graph.tails[edge]] + 1.1 * _LOOP)) for edge in loops}
        graph = replace(graph, bends={**rings, **graph.bends})
    return Curves(*graph.polylines)


def _outward(n: int, lines: list[tuple[Curves, Ints, Ints]]) -> Floats:
    """The middle of the widest angle between the lines at each vertex."""
    owners, angles = [], []
    for (points, starts, _), tails, heads in lines:
        for vertices, ends, step in ((tails, starts[:-1], 1), (heads, starts[1:] - 1, -1)):
            dx, dy = (points[ends + step] - points[ends]).T
            owners.append(vertices)
            angles.append(np.arctan2(dy, dx))
    direction = np.zeros(n)
    owner, angle = np.concatenate(owners), np.concatenate(angles)
    if len(owner):
        order = np.argsort(owner * 8 + angle)
        owner, angle = owner[order], angle[order]
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        following = np.roll(angle, -1)
        following[np.append(firsts[1:], len(owner)) - 1] = angle[firsts] + 2 * np.pi
        gap, widest = following - angle, np.zeros(n)
        np.maximum.at(widest, owner, gap)
        chosen = gap == widest[owner]
        direction[owner[chosen]] = (angle + gap / 2)[chosen]
    return np.stack([np.cos(direction), np.sin(direction)], axis=1)
