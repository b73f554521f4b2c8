"""Plane geometry on arrays of points. A point is a complex number here, which keeps it short and fast."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hpccm_core.model.arrays import Bools, Floats

Points = NDArray[np.complex128]
TINY = 1e-100  # added to what divides, since a drawing may have segments of no length


def as_points(xy: Floats) -> Points:
    return np.ascontiguousarray(xy, dtype=float).view(np.complex128).reshape(-1)


def as_xy(points: Points) -> Floats:
    return np.ascontiguousarray(points).view(np.float64).reshape(-1, 2)


def cross(first: Points, second: Points) -> Floats:
    """Positive where the second vector points to the left of the first."""
    return first.real * second.imag - first.imag * second.real


def nearest_share(point: Points, start: Points, end: Points) -> Floats:
    """How far along the segment, from 0 to 1, it is nearest to the point."""
    step, offset = end - start, point - start
    share = (offset.real * step.real + offset.imag * step.imag) / (step.real**2 + step.imag**2 + TINY)
    return np.minimum(np.maximum(share, 0.0), 1.0)


def distance(point: Points, start: Points, end: Points) -> Floats:
    """From the point to the segment."""
    return np.abs(start + nearest_share(point, start, end) * (end - start) - point)


def meeting_share(start: Points, end: Points, first: Points, second: Points) -> Floats:
    """Where the line through `first` and `second` meets the other line, 0 at `start` and 1 at `end`."""
    direction = second - first
    slant = cross(direction, end - start)
    shares = np.full(slant.shape, 0.5)
    np.divide(cross(direction, first - start), slant, out=shares, where=np.abs(slant) > TINY)
    return shares


def crosses(start: Points, end: Points, first: Points, second: Points) -> Bools:
    """Whether the segments cross at a point inside both."""
    step, other = end - start, second - first
    return (cross(step, first - start) * cross(step, second - start) < 0) & (
        cross(other, start - first) * cross(other, end - first) < 0
    )


def turning_points(line: list[complex]) -> list[complex]:
    """The inner points at which the line turns."""
    kept = line[:1]
    for point, following in pairwise(line[1:]):
        turn = (point - kept[-1]).conjugate() * (following - point)
        if abs(turn.imag) > 1e-9 * turn.real:
            kept.append(point)
    return kept[1:]
