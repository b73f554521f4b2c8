"""Array operations on many paths at once."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from hpccm_core.geometry import as_points, as_xy
from hpccm_core.model.arrays import Bools, Floats, Ints, offsets


@cache
def cubic_weights(steps: int) -> Floats:
    """Takes a cubic's four control points to its points at so many even steps, both ends included."""
    t = np.linspace(0, 1, steps + 1)[:, None]
    return np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])


class Curves(NamedTuple):
    """Path `i` runs through `points[starts[i]:starts[i + 1]]`, as in `Paths`."""

    points: Floats
    starts: Ints
    curved: bool = False

    @staticmethod
    def of_equal_length(points: Floats, curved: bool = False) -> Curves:
        """From an array indexed by path, point and axis."""
        return Curves(points.reshape(-1, 2), np.arange(len(points) + 1) * points.shape[1], curved)

    def stretched(self, by: Floats) -> Curves:
        return self._replace(points=self.points * by)

    def piece_starts(self) -> tuple[Ints, Ints]:
        """The first point of every segment or cubic, and the path that it belongs to."""
        step = 3 if self.curved else 1
        counts = np.maximum(self.starts[1:] - self.starts[:-1] - 1, 0) // step
        owners = np.arange(len(counts)).repeat(counts)
        firsts = self.starts[:-1] - step * (counts.cumsum() - counts)
        return firsts[owners] + step * np.arange(len(owners)), owners

    def flattened(self, steps: int = 8) -> Curves:
        """Polylines that follow the curves."""
        if not self.curved:
            return self
        points = cubic_weights(steps) @ self.points[self.piece_starts()[0][:, None] + np.arange(4)]
        return Curves(points.reshape(-1, 2), offsets((np.diff(self.starts) - 1) // 3 * (steps + 1)))

    def resampled(self, count: int) -> Floats:
        """`count` evenly spaced points of each path."""
        points, starts, _ = self.flattened()
        if len(starts) == 1:
            return np.zeros((0, count, 2))
        # The small step keeps the lengths strictly increasing where points coincide.
        travelled = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T) + 1e-6))
        wanted = np.linspace(travelled[starts[:-1]], travelled[starts[1:] - 1], count, axis=1)
        return np.stack([np.interp(wanted, travelled, points[:, axis]) for axis in (0, 1)], axis=2)

    def trimmed(self, at_start: Bools | bool, at_end: Bools | bool, by: float) -> Curves:
        """Polylines that stop short of the discs at their ends."""
        line = as_points(self.points)
        points, firsts, lasts = line.copy(), self.starts[:-1], self.starts[1:] - 1
        most = np.where(lasts - firsts > 1, 0.95, 0.49 + 0.46 * (at_start != at_end))
        for ends, step, chosen in ((firsts, 1, at_start), (lasts, -1, at_end)):
            end = line[ends]
            inward = line[ends + step] - end
            points[ends] = end + inward * (np.minimum(by / np.maximum(np.abs(inward), 1e-9), most) * chosen)
        return Curves(as_xy(points), self.starts)

    def split(self, places: Floats, points: Floats) -> Curves:
        """Cut the polylines at these points, whose places are fractional indices into `self.points`."""
        begins = np.zeros(len(self.points) + 2 * len(points), dtype=bool)
        begins[self.starts[:-1]] = begins[len(self.points) + len(points) :] = True
        order = np.argsort(np.concatenate([np.arange(len(self.points)), places, places]), kind="stable")
        joined = np.concatenate([self.points, points, points])[order]
        return Curves(joined, np.append(np.flatnonzero(begins[order]), len(order)))
