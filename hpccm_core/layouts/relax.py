"""Let a small upward planar drawing settle: edges shorten and straighten, and what is cramped opens up.

No step is long enough for a point to reach a segment, or for a segment to turn down, so the
drawing keeps its embedding.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from hpccm_core.geometry import Points, as_points, as_xy, distance, nearest_share
from hpccm_core.layouts.drawing import SPACING, Drawing
from hpccm_core.layouts.least_squares import Terms
from hpccm_core.layouts.straighten import straightened
from hpccm_core.model.arrays import Floats, Ints
from hpccm_core.model.digraph import Digraph

_MAX_POINTS = 700
_ROUNDS, _STEPS = 3, 14
_MAX_MOVE = 24.0
# What is wanted between two vertices, a vertex and a line, a bend and a line, and the ends of a segment.
_VERTEX_GAP, _LINE_GAP, _BEND_GAP, _RISE = 88.0, 52.0, 36.0, 48.0
_ANGLE = 0.3
_SPRING, _STIFFNESS, _UPRIGHTNESS, _LEVELNESS = 0.04, 0.011, 0.0025, 0.01
_DIFFERENCE = np.array([1, -1, 0], dtype=complex)  # the first of three points less the second


def relaxed(graph: Digraph, drawing: Drawing) -> Drawing:
    """A drawing without bends is left in its rows, which read better than anything gained here."""
    if not drawing.bends or graph.n + sum(map(len, drawing.bends.values())) > _MAX_POINTS:
        return drawing
    for _ in range(_ROUNDS):
        drawing = straightened(graph, _Frame(graph, drawing).settled())
    return _Frame(graph, drawing).settled()


class _Frame:
    """The vertices and bends as points. Whatever relates them is an array with three points in a row."""

    def __init__(self, graph: Digraph, drawing: Drawing) -> None:
        self.n = graph.n
        points, self.lines = as_points(drawing.xy).tolist(), []
        for edge, (tail, head) in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
            bends = drawing.bends.get(edge, ())
            self.lines.append([tail, *range(len(points), len(points) + len(bends)), head])
            points += [complex(*point) for point in bends]
        self.z: Points = np.array(points)
        self.segments = np.array([(high, low, low) for line in self.lines for low, high in pairwise(line)])
        self.highs, self.lows = self.segments.T[:2]
        corners = [line[k : k + 3] for line in self.lines for k in range(len(line) - 2)]
        self.corners = np.array(corners, dtype=np.int64).reshape(-1, 3)
        self.poles = np.array([[graph.sources[0], graph.sinks[0], 0]])[: graph.is_st]

        fans = self._wedges(self.lows, self.highs), self._wedges(self.highs, self.lows)
        self.wedges = np.concatenate(fans)
        self.angles = np.concatenate([np.minimum(_ANGLE, 2 / np.bincount(f[:, 0])[f[:, 0]]) for f in fans])
        siblings = self.wedges[:, [1, 2, 2]]
        is_level = np.ptp(self.z.imag[siblings], axis=1) < _RISE / 3
        self.siblings = siblings[is_level & (siblings.max(axis=1) < self.n)]
        # Springs are slacker across a tall drawing, which widens it.
        self.across = float(np.clip(np.ptp(self.z.real) / np.ptp(self.z.imag), 0.4, 1))

    def _wedges(self, tips: Ints, ends: Ints) -> Ints:
        """Each point with the far ends of two neighbouring segments of its fan, anticlockwise."""
        listing = np.lexsort((np.angle(self.z[ends] - self.z[tips]), tips))
        tips, ends = tips[listing], ends[listing]
        return np.asarray(np.column_stack([tips[1:], ends[:-1], ends[1:]])[tips[1:] == tips[:-1]])

    def settled(self) -> Drawing:
        for _ in range(_STEPS):
            if self._step() < 0.2:
                break
        xy = as_xy(self.z)
        bent = {edge: xy[line[1:-1]].tolist() for edge, line in enumerate(self.lines) if len(line) > 2}
        return Drawing(xy[: self.n], {edge: tuple(map(tuple, bends)) for edge, bends in bent.items()})

    def _step(self) -> float:
        """Lower the energy, and return the longest move."""
        z, near = self.z, self._near_segments()
        is_close = np.abs(z[: self.n, None] - z[: self.n]) < _VERTEX_GAP + 2 * _MAX_MOVE
        close = np.argwhere(np.triu(is_close, 1))[:, [0, 1, 1]]
        step = z[self.highs] - z[self.lows]
        tension = _SPRING / np.sqrt(np.maximum(np.abs(step), _RISE))  # so it is length that counts, unsquared
        terms = self._terms(z, near, close, tension)
        move = terms.descent(len(z))

        point, a, b = near.T
        closing = np.maximum(np.abs(move[point] - move[a]), np.abs(move[point] - move[b]))
        move /= max(
            1,
            np.abs(move).max() / _MAX_MOVE,
            1.1 * np.max(closing / distance(z[point], z[a], z[b]), initial=0),
            1.1 * np.max((move[self.lows] - move[self.highs]).imag / step.imag),
        )
        for _ in range(6):
            if self._terms(z + move, near, close, tension).energy < terms.energy:
                self.z = z + move
                return float(np.abs(move).max())
            move /= 2
        return 0.0

    def _near_segments(self) -> Ints:
        """Each point with the ends of each segment that could push it within one step."""
        z, reach = self.z, _LINE_GAP + 2 * _MAX_MOVE
        a, b, x, y = z[self.lows], z[self.highs], z.real[:, None], z.imag[:, None]
        is_near = (y > a.imag - reach) & (y < b.imag + reach)
        is_near &= (x > np.minimum(a.real, b.real) - reach) & (x < np.maximum(a.real, b.real) + reach)
        point, segment = np.nonzero(is_near)
        low, high = self.lows[segment], self.highs[segment]
        kept = (point != low) & (point != high) & (distance(z[point], z[low], z[high]) < reach)
        return np.asarray(np.column_stack([point, low, high])[kept])

    def _terms(self, z: Points, near: Ints, close: Ints, tension: Floats) -> Terms:
        rises = _linear(z, self.segments, 1j * _DIFFERENCE)
        return Terms.joined(
            rises.springs(tension, rest=SPACING),
            _linear(z, self.segments, _DIFFERENCE).springs(self.across * tension),
            _linear(z, self.poles, _DIFFERENCE).springs(_UPRIGHTNESS),
            _linear(z, self.siblings, 1j * _DIFFERENCE).springs(_LEVELNESS),
            _bows(z, self.corners).springs(_STIFFNESS),
            rises.barriers(1, _RISE),
            _gaps(z, close).barriers(2, _VERTEX_GAP),
            _gaps(z, near).barriers(1, np.where(near[:, 0] < self.n, _LINE_GAP, _BEND_GAP)),
            _angles(z, self.wedges).barriers(0.6, self.angles),
        )


def _linear(z: Points, points: Ints, gradients: Points) -> Terms:
    gradients = np.broadcast_to(gradients, points.shape)
    return Terms((gradients.conj() * z[points]).real.sum(axis=1), points, gradients)


def _bows(z: Points, corners: Ints) -> Terms:
    """How far each bend lies to the side of the line between its neighbours."""
    below, bend, above = z.imag[corners].T
    share = (bend - below) / (above - below)
    return _linear(z, corners, np.column_stack([share - 1, np.ones(len(share)), -share]).astype(complex))


def _gaps(z: Points, triples: Ints) -> Terms:
    """The distance from the first point to the segment between the others."""
    point, a, b = z[triples].T
    share = nearest_share(point, a, b)
    offset = point - a - share * (b - a)
    factors = np.column_stack([np.ones(len(a)), share - 1, -share])
    return Terms(np.abs(offset), triples, (offset / np.abs(offset))[:, None] * factors)


def _angles(z: Points, wedges: Ints) -> Terms:
    first, second = (z[wedges[:, 1:]] - z[wedges[:, :1]]).T
    closes, opens = -1j / first.conj(), 1j / second.conj()
    return Terms(np.angle(second / first), wedges, np.column_stack([-closes - opens, closes, opens]))
