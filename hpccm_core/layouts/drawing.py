"""What a layout returns, and the sizes that layouts and routes respect."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.model.arrays import Floats
from hpccm_core.model.digraph import RADIUS, Bends

CLEARANCE = RADIUS + 8  # from a vertex's centre to a line that passes it
BEND_CLEARANCE = 12.0  # and from a bend or a crossing
SPACING = 70.0  # between neighbouring vertices


class Drawing(NamedTuple):
    """A position for each vertex, and by edge the bends of those that have any."""

    xy: Floats
    bends: dict[int, Bends]

    def points(self) -> Floats:
        """The vertices, and then the bends in the order of `bends`."""
        return np.vstack([self.xy, np.reshape([p for line in self.bends.values() for p in line], (-1, 2))])

    def bounds(self) -> tuple[Floats, Floats]:
        """The lower left corner and the size of the box round the vertices and bends."""
        points = self.points()
        return points.min(axis=0), np.ptp(points, axis=0)

    def scaled(self, factor: float | tuple[float, float], about: Floats) -> Drawing:
        """Enlarged by one factor or by one for each axis, with the point `about` moved to the origin."""
        (left, bottom), (across, up) = about.tolist(), np.broadcast_to(factor, 2).tolist()
        bends = {
            edge: tuple(((x - left) * across, (y - bottom) * up) for x, y in points)
            for edge, points in self.bends.items()
        }
        return Drawing((self.xy - about) * factor, bends)
