"""A layered drawing of any DAG, in near-linear time. Edges point up, and may cross."""

from __future__ import annotations

from functools import partial

import numpy as np

from hpccm_core.layouts.drawing import SPACING, Drawing
from hpccm_core.layouts.packing import component_numbers, packed
from hpccm_core.layouts.relax import relaxed
from hpccm_core.layouts.row_order import row_order
from hpccm_core.layouts.rows import EDGE_ROOM, VERTEX_ROOM, level_heights, levels
from hpccm_core.layouts.separation import Separation
from hpccm_core.layouts.straighten import shortened, straightened
from hpccm_core.model.arrays import offsets, ranges
from hpccm_core.model.digraph import Digraph

_MAX_PASSES = 20_000  # of edges through rows; the longest edges beyond that are drawn straight


def layered_layout(graph: Digraph) -> Drawing:
    """In rows, straightened, and with each component settled."""
    return packed(graph, straightened(graph, in_rows(graph)), partial(relaxed, simplify=shortened))


def in_rows(graph: Digraph) -> Drawing:
    """With the components side by side, and a bend wherever an edge passes a row."""
    n, tails, heads = graph.n, graph.tails, graph.heads
    level = levels(n, tails, heads, np.ones(graph.m))
    passes = level[heads] - level[tails] - 1
    by_length = np.argsort(passes, kind="stable")
    threaded = np.sort(by_length[np.cumsum(passes[by_length]) <= _MAX_PASSES])
    passes = passes[threaded]

    # The items are the vertices, and after them a point for each row that an edge passes.
    level = np.concatenate([level, ranges(level[tails[threaded]] + 1, passes)])
    starts = offsets(passes)
    points = np.arange(n, len(level))
    lowers = np.insert(points, starts[:-1], tails[threaded])
    uppers = np.insert(points, starts[1:], heads[threaded])
    component = component_numbers(graph)
    component = np.concatenate([component, np.repeat(component[tails[threaded]], passes)])

    row = np.unique(component * (level.max() + 1) + level, return_inverse=True)[1]
    listing = row_order(row, lowers, uppers)
    beside = np.flatnonzero(row[listing[:-1]] == row[listing[1:]])
    lefts, rights = listing[beside], listing[beside + 1]
    room = np.where(np.arange(len(level)) < n, VERTEX_ROOM, EDGE_ROOM)
    separation = Separation(len(level), lefts, rights, room[lefts] + room[rights], listing)
    x = separation.settled(lowers, uppers, 1.0 + (lowers >= n) + (uppers >= n))
    x += component * (np.ptp(x) + 4 * SPACING)
    xy = np.column_stack([x, level_heights(level, x, n, lowers, uppers)[level]])

    listed, bounds = list(map(tuple, xy[n:].tolist())), starts.tolist()
    bent = np.flatnonzero(passes).tolist()
    bends = {int(threaded[k]): tuple(listed[bounds[k] : bounds[k + 1]]) for k in bent}
    return Drawing(xy[:n], bends)
