"""Arrange the components of a drawing."""

from __future__ import annotations

import numpy as np

from hpccm_core.embeddings.undirected import components
from hpccm_core.layouts.drawing import SPACING, Drawing
from hpccm_core.model.arrays import Floats, Ints
from hpccm_core.model.digraph import Digraph


def component_numbers(graph: Digraph) -> Ints:
    """For each vertex its component, counted from 0."""
    return np.unique(components(graph.n, graph.tails, graph.heads), return_inverse=True)[1]


def packed(graph: Digraph, drawing: Drawing, lateral: Ints | None = None) -> Drawing:
    """The components in one row, in the order of `lateral`; without it, on shelves that fill a square."""
    component = component_numbers(graph)
    count = component.max() + 1
    owners = component[graph.tails[[edge for edge, bends in drawing.bends.items() for _ in bends]]]
    owners = np.concatenate([component, owners])
    points = np.vstack(
        [drawing.xy, np.reshape([p for bends in drawing.bends.values() for p in bends], (-1, 2))]
    )
    low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(low, owners, points)
    np.maximum.at(high, owners, points)
    sizes = high - low + SPACING
    if lateral is None:
        listing = np.argsort(-sizes[:, 1], kind="stable")
        width = max(1.3 * np.sqrt(np.sum(sizes[:, 0] * sizes[:, 1])), 8 * SPACING)
    else:
        listing, width = np.argsort(np.bincount(component, lateral) / np.bincount(component)), np.inf
    low[listing] -= _corners(sizes[listing], width)

    shifts = low[component[graph.tails]]
    bends = {
        edge: tuple((x - dx, y - dy) for x, y in line)
        for (edge, line), (dx, dy) in zip(
            drawing.bends.items(), shifts[list(drawing.bends)].tolist(), strict=True
        )
    }
    return Drawing(drawing.xy - low[component], bends)


def _corners(sizes: Floats, shelf_width: float) -> Floats:
    corners, x, y = [], 0.0, 0.0
    for width, height in sizes.tolist():
        if x and x + width > shelf_width:
            x, y = 0.0, y - height
        corners.append((x, y))
        x += width
    return np.array(corners)
