"""Remove the bends that a drawing does not need."""

from __future__ import annotations

import numpy as np

from hpccm_core.geometry import Points, as_points, cross, distance
from hpccm_core.layouts.drawing import BEND_CLEARANCE, CLEARANCE, Drawing
from hpccm_core.model.arrays import Floats
from hpccm_core.model.digraph import Digraph

_MAX_BENDS = 25_000


def straightened(graph: Digraph, drawing: Drawing) -> Drawing:
    """Cut off every corner that has no vertex or bend in it or near it. That adds no crossing."""
    bends = [complex(*point) for points in drawing.bends.values() for point in points]
    if not 0 < len(bends) <= _MAX_BENDS:
        return drawing
    xy = as_points(drawing.xy)
    points = np.concatenate([xy, bends])
    listing = np.argsort(points.imag)
    points, clearances = points[listing], np.where(listing < len(xy), CLEARANCE + 2, BEND_CLEARANCE)
    heights = points.imag.copy()
    lines = {
        edge: [xy[graph.tails[edge]], *(complex(*point) for point in inner), xy[graph.heads[edge]]]
        for edge, inner in drawing.bends.items()
    }
    place = dict(zip(points.tolist(), range(len(points)), strict=True))
    for _ in range(3 if len(bends) < _MAX_BENDS // 10 else 1):
        for line in lines.values():
            for k in range(len(line) - 2, 0, -1):
                low, high = sorted((line[k - 1].imag, line[k + 1].imag))
                near = slice(*np.searchsorted(heights, (low - CLEARANCE, high + CLEARANCE)))
                if _is_empty(line[k - 1 : k + 2], points[near], clearances[near]):
                    clearances[place[line.pop(k)]] = -1
    kept = {edge: line[1:-1] for edge, line in lines.items() if len(line) > 2}
    return Drawing(drawing.xy, {edge: tuple((p.real, p.imag) for p in line) for edge, line in kept.items()})


def _is_empty(corner: list[complex], points: Points, clearances: Floats) -> bool:
    """Points with a negative clearance are gone."""
    a, b, c = (np.array(point) for point in corner)
    turn = cross(b - a, c - b)
    if abs(turn) < 1e-6:
        return True
    is_inside = (cross(b - a, points - a) * turn > 0) & (cross(c - b, points - b) * turn > 0)
    is_inside &= cross(a - c, points - c) * turn > 0
    is_in_way = (is_inside | (distance(points, a, c) < clearances)) & (clearances > 0)
    return all(point in corner for point in points[is_in_way].tolist())
