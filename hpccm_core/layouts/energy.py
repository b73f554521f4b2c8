"""What makes a drawing look bad, as a sum of squares over its vertices and bends."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from hpccm_core.geometry import Points, as_points, as_xy, nearest_share
from hpccm_core.layouts.drawing import SPACING, Drawing
from hpccm_core.layouts.least_squares import Terms
from hpccm_core.layouts.separation import Separation
from hpccm_core.model.arrays import Floats, Ints
from hpccm_core.model.digraph import Digraph

# What is wanted between two vertices, a vertex and a line, a bend and a line, and the ends of a segment.
VERTEX_GAP, LINE_GAP, _BEND_GAP, _RISE = 80.0, 48.0, 30.0, 36.0
_ANGLE, _SLOPE = 0.3, 0.5  # wanted between two edges, and between an edge and the horizontal
_ROOMY_RISE = 20.0  # for each edge of a longest path; in a lower box, less rise and slope are wanted
# The strengths of the springs.
_TENSION = 0.04  # along an edge
_STIFF_CHAIN = 0.004  # against a turn at a vertex with one edge in and one out
_UPRIGHT = 0.0025  # holds the sink above the source
_LEVEL = 0.005  # holds siblings of one row level
_RAIL, _WALL = 0.018, 0.025
_DIFFERENCE = np.array([1, -1, 0], dtype=complex)  # the first of three points less the second
_FIRST = np.array([1, 0, 0], dtype=complex)


class Energy:
    """The vertices and then the bends are the points `z`. Whatever relates them has three points in a row.

    `box` is the width and height, about the origin, that the drawing should stay in. `rails` has for each
    vertex the x that it should keep, or NaN. `stiffness` is that of the bends.
    """

    def __init__(
        self, graph: Digraph, drawing: Drawing, box: complex, rails: Floats, stiffness: float
    ) -> None:
        self.n, self._box = graph.n, box
        points, self._lines = as_points(drawing.xy).tolist(), []
        for edge, (tail, head) in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
            bends = drawing.bends.get(edge, ())
            self._lines.append([tail, *range(len(points), len(points) + len(bends)), head])
            points += [complex(*point) for point in bends]
        z = self.start = np.array(points, dtype=complex)
        self.segments = np.array([pair for line in self._lines for pair in pairwise(line)])
        self._steps, (lows, highs) = self.segments[:, [1, 0, 0]], self.segments.T
        self._each = np.repeat(np.arange(len(z)), 3).reshape(-1, 3)
        self._railed = self._each[np.flatnonzero(~np.isnan(rails))]
        self._rails = rails[self._railed[:, 0]]

        corners = self._each.copy()
        corners[highs, 0], corners[lows, 2] = lows, highs
        is_passed = np.ones(len(z), dtype=bool)
        is_passed[: self.n] = (graph.in_degree == 1) & (graph.out_degree == 1) & np.isnan(rails).all()
        self._corners = corners[is_passed]
        self._stiffness = np.where(self._corners[:, 1] < self.n, _STIFF_CHAIN, stiffness)
        self._poles = np.array([[graph.sources[0], graph.sinks[0], 0]])[: graph.is_st]

        fans = _wedges(z, lows, highs), _wedges(z, highs, lows)
        self._wedges = np.concatenate(fans)
        self._angles = np.concatenate([np.minimum(_ANGLE, 2 / np.bincount(f[:, 0])[f[:, 0]]) for f in fans])
        siblings = self._wedges[:, [1, 2, 2]]
        is_level = np.ptp(z.imag[siblings], axis=1) < _RISE / 3
        self._siblings = siblings[is_level & (siblings.max(axis=1) < self.n)]
        # Springs are slacker across a tall drawing, which widens it.
        self._across = float(np.clip(np.ptp(z.real) / np.ptp(z.imag), 0.4, 1))
        # Where the edges cannot all be steep, wanting it would only spend height that the faces need.
        longest_path = Separation(graph.n, graph.tails, graph.heads, np.ones(graph.m)).stretched().max()
        self._steepness = min(1.0, box.imag / (_ROOMY_RISE * longest_path)) ** 2

    def drawing(self, z: Points) -> Drawing:
        xy = as_xy(z)
        bent = {edge: xy[line[1:-1]].tolist() for edge, line in enumerate(self._lines) if len(line) > 2}
        return Drawing(xy[: self.n], {edge: tuple(map(tuple, bends)) for edge, bends in bent.items()})

    def terms(self, z: Points, before: Points, contacts: Ints, pairs: Ints) -> Terms:
        """At `z`, one step from `before`, given the contacts and the pairs of vertices that may be close."""
        lengths = np.abs(before[self.segments[:, 1]] - before[self.segments[:, 0]])
        tension = _TENSION / np.sqrt(np.maximum(lengths, _RISE))  # so it is length that counts, unsquared
        rises = _linear(z, self._steps, 1j * _DIFFERENCE)
        return Terms.joined(
            rises.springs(tension, rest=SPACING),
            _linear(z, self._steps, _DIFFERENCE).springs(self._across * tension),
            _linear(z, self._poles, _DIFFERENCE).springs(_UPRIGHT),
            _linear(z, self._siblings, 1j * _DIFFERENCE).springs(_LEVEL),
            _linear(z, self._railed, _FIRST).springs(_RAIL, rest=self._rails),
            _bows(z, self._corners).springs(self._stiffness),
            self._walls(z, 1, self._box.real / 2),
            self._walls(z, 1j, self._box.imag / 2),
            rises.barriers(0.7, self._steepness * _RISE),
            _slopes(z, self._steps).barriers(0.3, self._steepness * _SLOPE),
            gaps(z, pairs).barriers(2, VERTEX_GAP),
            gaps(z, contacts).barriers(1, np.where(contacts[:, 0] < self.n, LINE_GAP, _BEND_GAP)),
            _angles(z, self._wedges).barriers(0.6, self._angles),
        )

    def _walls(self, z: Points, axis: complex, limit: float) -> Terms:
        along = (z / axis).real
        beyond = np.abs(along) > limit
        outward = axis * np.sign(along[beyond, None]) * _FIRST
        return _linear(z, self._each[beyond], outward).springs(_WALL, rest=limit)


def gaps(z: Points, triples: Ints) -> Terms:
    """The distance from the first point to the segment between the others."""
    point, a, b = z[triples].T
    share = nearest_share(point, a, b)
    offset = point - a - share * (b - a)
    factors = np.column_stack([np.ones(len(a)), share - 1, -share])
    return Terms(np.abs(offset), triples, (offset / np.abs(offset))[:, None] * factors)


def _wedges(z: Points, tips: Ints, ends: Ints) -> Ints:
    """Each point with the far ends of two neighbouring segments of its fan, anticlockwise."""
    listing = np.lexsort((np.angle(z[ends] - z[tips]), tips))
    tips, ends = tips[listing], ends[listing]
    return np.asarray(np.column_stack([tips[1:], ends[:-1], ends[1:]])[tips[1:] == tips[:-1]])


def _linear(z: Points, points: Ints, gradients: Points) -> Terms:
    gradients = np.broadcast_to(gradients, points.shape)
    return Terms((gradients.conj() * z[points]).real.sum(axis=1), points, gradients)


def _bows(z: Points, corners: Ints) -> Terms:
    """How far each corner lies to the side of the line between its neighbours."""
    below, bend, above = z.imag[corners].T
    share = (bend - below) / (above - below)
    return _linear(z, corners, np.column_stack([share - 1, np.ones(len(share)), -share]).astype(complex))


def _slopes(z: Points, steps: Ints) -> Terms:
    step = z[steps[:, 0]] - z[steps[:, 1]]
    steepens = np.copysign(1, step.real) * 1j / step.conj()
    return Terms(np.arctan2(step.imag, np.abs(step.real)), steps, steepens[:, None] * _DIFFERENCE)


def _angles(z: Points, wedges: Ints) -> Terms:
    first, second = (z[wedges[:, 1:]] - z[wedges[:, :1]]).T
    closes, opens = -1j / first.conj(), 1j / second.conj()
    return Terms(np.angle(second / first), wedges, np.column_stack([-closes - opens, closes, opens]))
