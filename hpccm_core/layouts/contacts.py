"""Which points of a drawing are near which segments, and how far they can all move before any two touch.

A segment is a row of two point numbers, the lower first. A contact is a point and the ends of a segment.
"""

from __future__ import annotations

import numpy as np

from hpccm_core.geometry import Points, cross
from hpccm_core.model.arrays import Ints, ranges

_END = 0.01  # of a segment's length: a point that passes its end so closely counts as touching


def near(z: Points, segments: Ints, reach: float) -> Ints:
    """The contacts whose point is within `reach` of the box round their segment."""
    listing = np.argsort(z.imag)
    heights = z.imag[listing]
    lows, highs = z[segments].T
    starts = np.searchsorted(heights, lows.imag - reach)
    counts = np.searchsorted(heights, highs.imag + reach) - starts
    point = listing[ranges(starts, counts)]
    middle, half = (lows.real + highs.real) / 2, np.abs(lows.real - highs.real) / 2 + reach
    is_near = np.abs(z.real[point] - np.repeat(middle, counts)) <= np.repeat(half, counts)
    point, (low, high) = point[is_near], segments[np.repeat(np.arange(len(segments)), counts)[is_near]].T
    return np.asarray(np.column_stack([point, low, high])[(point != low) & (point != high)])


def free_share(z: Points, move: Points, segments: Ints, contacts: Ints) -> float:
    """How much of the move, at most 1, is made before a segment lies level or one of the contacts touches."""
    low, high = segments.T
    sinking = np.max((move[low] - move[high]).imag / (z[high] - z[low]).imag)
    point, low, high = contacts.T
    offset, drift = z[point] - z[low], move[point] - move[low]
    step, turn = z[high] - z[low], move[high] - move[low]
    # The point is on the segment's line at the roots of a t² + b t + c. This form of them survives a = 0.
    a, b, c = cross(turn, drift), cross(step, drift) + cross(turn, offset), cross(step, offset)
    with np.errstate(all="ignore"):
        q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
        # A point that stays on that line meets the segment at one of its ends.
        times = np.stack([q / a, c / q, -(offset / drift).real, -((offset - step) / (drift - turn)).real])
        along = (offset + times * drift) / (step + times * turn)
    touches = (times > 0) & (np.abs(along.real - 0.5) < 0.5 + _END) & (np.abs(along.imag) < 1e-6)
    return float(times[touches].min(initial=1 / max(sinking, 1)))
