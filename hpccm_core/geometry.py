"""Plane geometry. `turn` and `turns` are exact, and decide facts about a drawing; the rest is in floats.

In the rest a point is a complex number, which is short and fast, and serves for one point and for arrays.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hpccm_core.model.arrays import Floats, Ints

Points = NDArray[np.complex128]
Where = complex | Points
TINY = 1e-100  # added to what divides, since a drawing may have segments of no length
# Above the determinant's rounding error, which is at most (3 + 16ε)ε times the size of its two terms.
_RELATIVE_ERROR = 2.0**-51
_UNDERFLOW = 1e-300


def turn(ax: float, ay: float, bx: float, by: float, cx: float, cy: float) -> int:
    """1 if c is to the left of the line from a to b, -1 if to the right, 0 if on it."""
    first, second = (bx - ax) * (cy - ay), (by - ay) * (cx - ax)
    if abs(first - second) > _RELATIVE_ERROR * (abs(first) + abs(second)) + _UNDERFLOW:
        return 1 if first > second else -1
    if (cx == bx and cy == by) or (cx == ax and cy == ay):
        return 0
    return _exact_turn(ax, ay, bx, by, cx, cy)


def turns(x: Floats, y: Floats, a: Ints, b: Ints, c: Ints) -> Ints:
    """`turn` for many triples of point numbers."""
    ax, ay, bx, by, cx, cy = x[a], y[a], x[b], y[b], x[c], y[c]
    with np.errstate(all="ignore"):
        first, second = (bx - ax) * (cy - ay), (by - ay) * (cx - ax)
        margin = _RELATIVE_ERROR * (np.abs(first) + np.abs(second)) + _UNDERFLOW
        signs: Ints = (first - second > margin).astype(np.int64) - (second - first > margin)
    if not signs.all():
        both_zero = ((bx == ax) | (cy == ay)) & ((by == ay) | (cx == ax))
        doubtful = np.flatnonzero((signs == 0) & ~both_zero & (b != c))
        columns = (values[doubtful].tolist() for values in (ax, ay, bx, by, cx, cy))
        signs[doubtful] = list(map(_exact_turn, *columns))
    return signs


def _exact_turn(*coordinates: float) -> int:
    ratios = [value.as_integer_ratio() for value in coordinates]
    scale = max(denominator for _, denominator in ratios)  # all are powers of two
    whole = [numerator * (scale // denominator) for numerator, denominator in ratios]
    area = doubled_area(whole[::2], whole[1::2], 0, 1, 2)
    return (area > 0) - (area < 0)


def doubled_area(x: Sequence[int], y: Sequence[int], a: int, b: int, c: int) -> int:
    """Of a triangle of points with whole coordinates, by their numbers. Its sign is that of `turn`."""
    return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a])


def as_points(xy: Floats) -> Points:
    """Rows of x and y as complex numbers."""
    return np.ascontiguousarray(xy, dtype=float).view(np.complex128).reshape(-1)


def as_xy(points: Points) -> Floats:
    """Complex numbers as rows of x and y."""
    return np.ascontiguousarray(points).view(np.float64).reshape(-1, 2)


def cross(first: Where, second: Where) -> Any:
    """Positive where the second vector points to the left of the first."""
    return first.real * second.imag - first.imag * second.real


def nearest_share(point: Where, start: Where, end: Where) -> Any:
    """How far along the segment, from 0 to 1, it is nearest to the point."""
    step, offset = end - start, point - start
    share = (offset.real * step.real + offset.imag * step.imag) / (step.real**2 + step.imag**2 + TINY)
    if isinstance(share, float):
        return 0.0 if share < 0 else 1.0 if share > 1 else share
    return np.minimum(np.maximum(share, 0.0), 1.0)


def distance(point: Where, start: Where, end: Where) -> Any:
    """From the point to the segment."""
    return abs(start + nearest_share(point, start, end) * (end - start) - point)


def meeting_share(start: Points, end: Points, first: Points, second: Points) -> Floats:
    """Where the line through `first` and `second` meets the other line, 0 at `start` and 1 at `end`."""
    direction = second - first
    slant = cross(direction, end - start)
    shares = np.full(slant.shape, 0.5)
    np.divide(cross(direction, first - start), slant, out=shares, where=np.abs(slant) > TINY)
    return shares


def crosses(start: Where, end: Where, first: Where, second: Where) -> Any:
    """Whether the segments cross at a point inside both."""
    step, other = end - start, second - first
    return (cross(step, first - start) * cross(step, second - start) < 0) & (
        cross(other, start - first) * cross(other, end - first) < 0
    )


def turning_points(line: list[complex]) -> list[complex]:
    """The inner points at which the line turns."""
    kept = line[:1]
    for point, following in pairwise(line[1:]):
        change = (point - kept[-1]).conjugate() * (following - point)  # its angle is that of the turn
        if abs(change.imag) > 1e-9 * change.real:
            kept.append(point)
    return kept[1:]
