"""Turn paths into the straight segments that are in view. Arrays of them have the rows x1, y1, x2, y2."""

from __future__ import annotations

from functools import cache

import numpy as np

from hpccm_core.figures.curves import cubic_weights
from hpccm_core.model.arrays import Floats, Ints, ranges
from hpccm_gui.painting.raster import Raster, distinct

_TOLERANCE = 0.15  # pixels between a curve and its segments
_MANY_SEGMENTS = 2500  # past this, curves are followed less closely
_MOST_STEPS = 32
_SPILL = 150  # pixels beyond the view, which Qt clips faster than we do
# Of a cubic's control points.
_SECOND_DIFFERENCES = np.array([(1.0, -2, 1, 0), (0, 1, -2, 1)])
_COEFFICIENTS = np.array([(1.0, 0, 0, 0), (-3, 3, 0, 0), (3, -6, 3, 0), (-1, 3, -3, 1)])


def lengths(segments: Floats) -> Floats:
    dx, dy = segments[2] - segments[0], segments[3] - segments[1]
    return np.asarray(np.sqrt(dx * dx + dy * dy))


def flattened(cubics: Floats, view: Raster, may_coarsen: bool) -> Floats:
    """Segments along the cubics in view, which are indexed by axis, control point and cubic."""
    found = [np.zeros((4, 0))]
    tolerance = _TOLERANCE
    while cubics.size:
        if not view.holds(*cubics):
            cubics = cubics.compress(view.meets(*cubics.min(axis=1), *cubics.max(axis=1)), axis=2)
        if cubics.shape[2] > _MANY_SEGMENTS // 2:
            cubics = cubics.take(distinct(cubics.reshape(8, -1), view.density), axis=2)
        bend = np.sqrt(((_SECOND_DIFFERENCES @ cubics) ** 2).sum(axis=0).max(axis=0))
        steps = np.sqrt(bend * (0.75 / tolerance))
        if may_coarsen and (total := np.minimum(steps, _MOST_STEPS).sum()) > _MANY_SEGMENTS:
            factor = min(total / _MANY_SEGMENTS, (1.0 / tolerance) ** 0.5)
            steps, tolerance = steps / factor, tolerance * factor**2
        is_large = steps > (_MOST_STEPS if len(steps) * _MOST_STEPS <= 4 * _MANY_SEGMENTS else 2)
        found.append(_in_steps(cubics.compress(~is_large, axis=2), steps[~is_large].astype(np.int64) + 1))
        # A large curve is mostly out of view, so it is split and culled again.
        cubics = (_quarters() @ cubics.compress(is_large, axis=2)).reshape(2, 4, -1)
    return np.concatenate(found, axis=1)


def _in_steps(cubics: Floats, steps: Ints) -> Floats:
    """Each cubic as so many segments."""
    t = ranges(0 * steps, steps + 1) / steps.repeat(steps + 1)
    a, b, c, d = (_COEFFICIENTS @ cubics).repeat(steps + 1, axis=2).swapaxes(0, 1)
    points = a + t * (b + t * (c + t * d))
    return np.concatenate([points[:, :-1], points[:, 1:]]).compress(t[1:] > 0, axis=1)


def clipped(segments: Floats, view: Raster) -> tuple[Floats, Ints, Floats]:
    """The parts in or near the view, the numbers of their segments, and the share cut from each start."""
    count = segments.shape[1]
    if not count or view.grown(_SPILL).holds(segments[::2], segments[1::2]):
        return segments, np.arange(count), np.zeros(count)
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
    return np.concatenate([segments[:2] - step, segments[2:] + step])


@cache
def _quarters() -> Floats:
    """Takes a cubic's control points to those of its quarters: four rows for each control point."""
    along = cubic_weights(12)
    quarters = [np.linalg.solve(cubic_weights(3), along[start : start + 4]) for start in (0, 3, 6, 9)]
    return np.stack(quarters, axis=1).reshape(16, 4)
