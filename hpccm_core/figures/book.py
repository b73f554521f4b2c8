"""Where everything lies in the picture of a book."""

from __future__ import annotations

import numpy as np

from hpccm_core.book.book import Book
from hpccm_core.embeddings.embedding import LEFT, RIGHT
from hpccm_core.figures.curves import Curves
from hpccm_core.figures.palette import RADIUS, TEXT_SIZE
from hpccm_core.figures.placement import Placement, is_long, label_widths
from hpccm_core.model.arrays import Bools, Floats

_VERTEX_STEP = 54.0
_CROSSING_STEP = 15.0
_LANE, _NARROWEST_LANE = 13.0, 6.5  # between an arc and the one around it; they narrow outward
_MOST_LIFT = 14.0  # less than any step of the spine, so that a cap at a vertex clears those at crossings
_CLEAR_OF_DISCS = RADIUS + 13


def place_book(book: Book, horizontal: bool = False) -> Placement:
    """The spine runs upward from the origin, or to the right with the left page on top."""
    graph, arcs = book.graph, book.arcs
    widths = label_widths(graph)
    is_vertex = np.zeros(graph.n + len(book.crossed), dtype=bool)
    is_vertex[book.vertex_slots] = True
    room = np.full(len(is_vertex), _CROSSING_STEP)
    room[book.vertex_slots] = np.maximum(_VERTEX_STEP, (widths + 12) * horizontal)
    y = np.cumsum(room) - room / 2 - room[0] / 2

    width, low_cap, high_cap = _arc_sizes(book, y)
    x = np.where(arcs.page == LEFT, -width, width)
    lower = _caps(x, y[arcs.low], low_cap, is_vertex[arcs.low])
    upper = _caps(x, y[arcs.high], -high_cap, is_vertex[arcs.high])[:, ::-1]
    straight = np.linspace(lower[:, 3], upper[:, 0], 4, axis=1)[:, 1:3]
    points = np.concatenate([lower, straight, upper], axis=1)

    def turned(points: Floats) -> Floats:
        return points[..., ::-1] * (1, -1) if horizontal else points

    def beside_spine(heights: Floats, x: float = 0.0) -> Floats:
        return turned(np.stack([np.full_like(heights, x), heights], axis=-1))

    heights = y[book.vertex_slots]
    gaps = np.flatnonzero(book.is_jump)
    margin = max(RADIUS, width[arcs.page == RIGHT].max(initial=0)) + TEXT_SIZE
    return Placement(
        graph,
        book,
        beside_spine(heights),
        Curves.of_equal_length(turned(points), curved=True),
        widths,
        turned(np.tile([1.0, 0.0], (graph.n, 1))),
        Curves.of_equal_length(beside_spine(heights[book.order[gaps[:, None] + (0, 1)]])),
        beside_spine(y[book.crossing_slots]),
        beside_spine(heights, margin) if is_long(widths).any() else None,
        Curves.of_equal_length(beside_spine(np.array([[-2 * RADIUS, y[-1] + 2.8 * RADIUS]]))),
        has_arrowheads=False,
    )


def _arc_sizes(book: Book, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Each arc's distance from the spine, and the heights of the caps in which it gets there.

    An arc is one lane outside the arcs that it encloses, so the book is as narrow as its nesting allows.
    """
    arcs = book.arcs
    lows, highs, passes = y[arcs.low].tolist(), y[arcs.high].tolist(), (arcs.high - arcs.low > 1).tolist()
    sizes = [(0.0, 0.0, 0.0)] * len(lows)
    outermost: tuple[list[int], list[int]] = ([], [])
    order = np.lexsort((-arcs.low, arcs.high))
    for arc, page in zip(order.tolist(), arcs.page[order].tolist(), strict=True):
        low, high, stack = lows[arc], highs[arc], outermost[page]
        half = (high - low) / 2
        enclosed = []
        width = _CLEAR_OF_DISCS if passes[arc] else min(0.4 * half, 11.0)
        while stack and lows[stack[-1]] >= low:
            enclosed.append(inner := stack.pop())
            reach = sizes[inner][0]
            width = max(width, reach + max(_LANE - reach / 20, _NARROWEST_LANE))
        low_cap = high_cap = min(half, 2.6 * width)
        for inner in enclosed:
            inner_width, inner_low, inner_high = sizes[inner]
            low_cap = min(low_cap, _tallest_cap(width, inner_width, inner_low, lows[inner] - low))
            high_cap = min(high_cap, _tallest_cap(width, inner_width, inner_high, high - highs[inner]))
        sizes[arc] = width, low_cap, high_cap
        stack.append(arc)
    widths, low_caps, high_caps = np.reshape(sizes, (-1, 3)).T
    return widths, low_caps, high_caps


def _tallest_cap(width: float, inner_width: float, inner_cap: float, offset: float) -> float:
    """Caps are concave, so one stays outside another if it is steeper or is complete sooner."""
    if offset:
        return inner_cap + 0.8 * offset
    return width / (inner_width / inner_cap + 0.3)


def _caps(x: Floats, y: Floats, height: Floats, at_vertex: Bools) -> Floats:
    """Béziers from the spine to the lane: they fan out of a vertex, and pass level through a crossing."""
    zero = np.zeros_like(x)
    lift = np.clip(0.22 * height, -_MOST_LIFT, _MOST_LIFT) * at_vertex
    xs, ys = [zero, 0.55 * x, x, x], [y, y + lift, y + 0.5 * height, y + height]
    return np.stack([np.stack(xs, axis=1), np.stack(ys, axis=1)], axis=2)
