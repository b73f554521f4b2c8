"""Turn paths into the straight segments that are in view. Arrays of them have the rows x1, y1, x2, y2."""

from __future__ import annotations

from functools import cache

import numpy as np

from hpccm_core.figures.curves import cubic_weights
from hpccm_core.model.arrays import Floats, Ints, ranges
from hpccm_gui.painting.raster import Raster, distinct

_TOLERANCE = 0.08  # pixels between a curve and its segments
_MANY_SEGMENTS = 2500  # past this, curves are followed less closely
_MOST_STEPS = 32


def lengths(segments: Floats) -> Floats:
    dx, dy = segments[2] - segments[0], segments[3] - segments[1]
    return np.asarray(np.sqrt(dx * dx + dy * dy))


def flattened(x: Floats, y: Floats, view: Raster, may_coarsen: bool) -> Floats:
    """Segments along the cubics in view, whose four control points are the rows of `x` and `y`."""
    found = []
    tolerance = _TOLERANCE
    while x.shape[1]:
        seen = view.meets(x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0))
        if not seen.all():
            x, y = x.compress(seen, axis=1), y.compress(seen, axis=1)
        if x.shape[1] > _MANY_SEGMENTS // 2:
            kept = distinct(np.vstack([x, y]), view.density)
            x, y = x.take(kept, axis=1), y.take(kept, axis=1)
        bend = np.sqrt((np.diff(x, 2, axis=0) ** 2 + np.diff(y, 2, axis=0) ** 2).max(axis=0))
        steps = np.sqrt(bend * (0.75 / tolerance))
        if may_coarsen and (total := np.minimum(steps, _MOST_STEPS).sum()) > _MANY_SEGMENTS:
            factor = min(total / _MANY_SEGMENTS, (1.0 / tolerance) ** 0.5)
            steps, tolerance = steps / factor, tolerance * factor**2
        most = _MOST_STEPS if len(steps) * _MOST_STEPS <= 4 * _MANY_SEGMENTS else 2
        levels = np.ceil(np.log2(np.clip(steps, 1, 2 * most))).astype(np.int64)
        for level in np.flatnonzero(np.bincount(levels)).tolist():
            if 2**level <= most:
                chosen, weights = levels == level, cubic_weights(2**level)
                xs, ys = weights @ x.compress(chosen, axis=1), weights @ y.compress(chosen, axis=1)
                found.append(np.array([xs[:-1], ys[:-1], xs[1:], ys[1:]]).reshape(4, -1))
        # A large curve is mostly out of view, so it is split and culled again.
        large = 2**levels > most
        x, y = ((_quarters() @ rows.compress(large, axis=1)).reshape(4, -1) for rows in (x, y))
    return np.hstack(found) if found else np.zeros((4, 0))


def clipped(segments: Floats, view: Raster) -> tuple[Floats, Ints, Floats]:
    """The parts in view; then the numbers of their segments, and the share of each cut from its start."""
    x1, y1, x2, y2 = segments
    dx, dy = x2 - x1, y2 - y1
    per_x, per_y = 1 / np.where(dx == 0, 1e-30, dx), 1 / np.where(dy == 0, 1e-30, dy)
    left, right = (view.left - x1) * per_x, (view.right - x1) * per_x
    top, bottom = (view.top - y1) * per_y, (view.bottom - y1) * per_y
    enter = np.maximum(np.maximum(np.minimum(left, right), np.minimum(top, bottom)), 0)
    leave = np.minimum(np.minimum(np.maximum(left, right), np.maximum(top, bottom)), 1)
    kept = np.flatnonzero(enter < leave)
    parts = np.array([x1 + enter * dx, y1 + enter * dy, x1 + leave * dx, y1 + leave * dy])
    return parts.take(kept, axis=1), kept, enter[kept]


def dashed(segments: Floats, phases: Floats, pattern: Floats) -> Floats:
    """The dashes of segments that start `phases` pixels into their paths."""
    marks = np.append(0, np.cumsum(pattern))
    period, length = marks[-1], lengths(segments)
    phases = phases % period
    counts = ((phases + length) // period).astype(np.int64) + 1
    owners = np.repeat(np.arange(len(counts)), counts)
    laps = ranges(np.zeros_like(counts), counts) * period - phases[owners]
    start, stop = (np.clip(laps + edges[:, None], 0, length[owners]) for edges in (marks[:-1:2], marks[1::2]))
    inked = start < stop
    owners = np.broadcast_to(owners, inked.shape)[inked]
    first = segments[:2].take(owners, axis=1)
    direction = (segments[2:].take(owners, axis=1) - first) / length[owners]
    return np.vstack([first + direction * start[inked], first + direction * stop[inked]])


def lengthened(segments: Floats, by: float | Floats) -> Floats:
    """The segments with both ends moved outward."""
    step = (segments[2:] - segments[:2]) * (by / np.maximum(lengths(segments), 1e-30))
    return np.vstack([segments[:2] - step, segments[2:] + step])


@cache
def _quarters() -> Floats:
    """Takes a cubic's control points to those of its quarters: four rows for each control point."""
    along = cubic_weights(12)
    quarters = [np.linalg.solve(cubic_weights(3), along[start : start + 4]) for start in (0, 3, 6, 9)]
    return np.stack(quarters, axis=1).reshape(16, 4)
