"""A sum of squares over points in the plane, and a Gauss-Newton step that lowers it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.geometry import Points, as_points, as_xy
from hpccm_core.model.arrays import Floats, Ints

_ITERATIONS = 40


class Terms(NamedTuple):
    """The residuals that are squared, each with its gradient at three points."""

    values: Floats
    points: Ints
    gradients: Points

    @staticmethod
    def joined(*groups: Terms) -> Terms:
        return Terms(*map(np.concatenate, zip(*groups, strict=True)))

    @property
    def energy(self) -> float:
        return float(np.sum(self.values**2))

    def springs(self, weights: Floats | float, rest: Floats | float = 0.0) -> Terms:
        """Taking the values as sizes: residuals that draw them toward `rest`."""
        return Terms(weights * (self.values - rest), self.points, (weights * self.gradients.T).T)

    def barriers(self, weight: float, wanted: Floats | float) -> Terms:
        """Taking the values as sizes: residuals that start below `wanted` and grow without bound."""
        ratio = wanted / self.values
        on = ratio > 1
        slope = -weight * (ratio / self.values)[on, None]
        return Terms(weight * (ratio[on] - 1), self.points[on], slope * self.gradients[on])

    def descent(self, count: int, damping: float) -> Points:
        """How to move each point: the damped normal equations, solved roughly by conjugate gradients."""
        entries = as_xy(self.gradients.reshape(-1)).reshape(-1, 6)
        rows, places = np.nonzero(entries)  # most terms have only one or two points, or one axis
        entries, columns = entries[rows, places], 2 * self.points[rows, places // 2] + places % 2

        def by_column(values: Floats) -> Floats:
            return np.asarray(np.bincount(columns, entries * values, 2 * count), dtype=float)

        diagonal = by_column(entries) + damping
        rest = -by_column(self.values[rows])
        move, direction, size = np.zeros(2 * count), np.zeros(2 * count), 1.0
        for _ in range(_ITERATIONS):
            scaled = rest / diagonal
            size, previous = float(rest @ scaled), size
            if size < 1e-12:
                break
            direction = scaled + size / previous * direction
            change = np.asarray(np.bincount(rows, entries * direction.take(columns)), dtype=float)
            image = by_column(change.take(rows)) + damping * direction
            length = size / (direction @ image)
            move += length * direction
            rest -= length * image
        return as_points(move.reshape(-1, 2))
