"""On which side of a line a point lies: in floats where they are sure, else exactly."""

from __future__ import annotations

import numpy as np

from hpccm_core.model.arrays import Floats, Ints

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
    ax, ay, bx, by, cx, cy = (numerator * (scale // denominator) for numerator, denominator in ratios)
    determinant = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    return (determinant > 0) - (determinant < 0)
