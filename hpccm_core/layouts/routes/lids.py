"""Put lids on the dents of a long boundary. A taut route enters none that is empty, so it needs no more."""

from __future__ import annotations

import numpy as np

from hpccm_core.geometry import Points
from hpccm_core.model.arrays import Bools, Ints

_SHORTEST_RUN = 12  # of points; a shorter one costs less to keep than to test
_FLAT = 1e-7


def uncovered(points: Points, fixed: Ints) -> Bools:
    """Which points are left, with the lids joining each to the next. The face is on their left.

    Those at the ascending places `fixed` stay, and must include the first and last of each boundary.
    """
    is_kept = np.ones(len(points), dtype=bool)
    is_long = np.diff(fixed) > _SHORTEST_RUN
    runs = list(zip(fixed[:-1][is_long].tolist(), fixed[1:][is_long].tolist(), strict=True))
    while runs:
        first, last = runs.pop()
        lid, split = points.item(last) - points.item(first), (first + last) // 2
        if lid:
            # Seen along the lid, with the face above it.
            seen = (points[first : last + 1] - points[first]) * (abs(lid) / lid)
            highest = int(seen.imag.argmax())
            if seen.imag[highest] > _FLAT:
                split = first + highest
            elif _is_empty(points, first, last, seen):
                is_kept[first + 1 : last] = False
                continue
        runs += [run for run in ((first, split), (split, last)) if run[1] - run[0] > _SHORTEST_RUN]
    return is_kept


def _is_empty(points: Points, first: int, last: int, seen: Points) -> bool:
    """Whether no other point lies in the rectangle under the lid that holds the run."""
    start, end = points.item(first), points.item(last)
    others = (points - start) * (abs(end - start) / (end - start))
    is_inside = (others.imag <= _FLAT) & (others.imag >= seen.imag.min() - _FLAT)
    is_inside &= (others.real >= seen.real.min()) & (others.real <= seen.real.max())
    is_inside[first : last + 1] = False
    return all(point in (start, end) for point in points[is_inside][:8].tolist()) and is_inside.sum() <= 8
