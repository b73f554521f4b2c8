"""A constrained Delaunay triangulation, in exact arithmetic."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence, Set
from functools import cmp_to_key, partial

from hpccm_core.geometry import doubled_area

Side = tuple[int, int]
_GRID = 2.0**44  # points are rounded to this many steps across
_FLIPS_PER_SIDE = 30  # flips only improve the shapes, and could be quadratic in number


def triangulate(points: Sequence[complex], walls: Set[Side]) -> dict[Side, int]:
    """For each side `(a, b)`, the third corner of the triangle on its left. All walls become sides.

    `walls` holds both directions of each wall. If they cross or points coincide, sides are missing.
    """
    mesh = _Mesh(points)
    mesh.sweep(walls)
    mesh.flip(walls)
    return mesh.apex


class _Mesh:
    def __init__(self, points: Sequence[complex]) -> None:
        origin = points[0]
        scale = _GRID / (max(abs(point - origin) for point in points) + 1e-100)
        self.x = [round((point.real - origin.real) * scale) for point in points]
        self.y = [round((point.imag - origin.imag) * scale) for point in points]
        self.apex: dict[Side, int] = {}
        self.turn = partial(doubled_area, self.x, self.y)

    def add(self, a: int, b: int, c: int) -> None:
        self.apex[a, b], self.apex[b, c], self.apex[c, a] = c, a, b

    def sweep(self, walls: Set[Side]) -> None:
        """Go upward, joining each point to all that it sees of the front between the walls beside it."""
        key = list(zip(self.y, self.x, strict=True))
        upward: list[list[int]] = [[] for _ in key]
        for a, b in walls:
            if key[a] < key[b]:
                upward[a].append(b)
        active: list[Side] = []
        # Between two active walls, the front is a chain from the foot of each to the latest point.
        lefts: list[list[int]] = [[]]
        rights: list[list[int]] = [[]]
        for point in sorted(range(len(key)), key=key.__getitem__):
            side_of = partial(self._side_of, point)
            first, last = bisect_left(active, 0, key=side_of), bisect_right(active, 0, key=side_of)
            for left, right in zip(lefts[first : last + 1], rights[first : last + 1], strict=True):
                while len(left) > 1 and self.turn(left[-2], left[-1], point) > 0:
                    self.add(left[-2], left.pop(), point)
                while len(right) > 1 and self.turn(right[-2], right[-1], point) < 0:
                    self.add(right[-2], point, right.pop())
                left.append(point)
                right.append(point)
            tops = sorted(upward[point], key=cmp_to_key(partial(self.turn, point)))
            active[first:last] = [(point, top) for top in tops]
            lefts[first + 1 : last + 1] = [[point] for _ in tops]
            rights[first:last] = [[point] for _ in tops]

    def _side_of(self, point: int, wall: Side) -> int:
        return self.turn(*wall, point)

    def flip(self, walls: Set[Side]) -> None:
        apex = self.apex
        doubtful = [(a, b) for a, b in apex if a < b]
        flips = _FLIPS_PER_SIDE * len(doubtful)
        while doubtful and flips:
            a, b = side = doubtful.pop()
            if side in walls or side not in apex or (b, a) not in apex:
                continue
            c, d = apex[a, b], apex[b, a]
            if self._in_circle(a, b, c, d):
                del apex[a, b], apex[b, a]
                self.add(a, d, c)
                self.add(b, c, d)
                doubtful += (a, d), (d, b), (b, c), (c, a)
                flips -= 1

    def _in_circle(self, a: int, b: int, c: int, d: int) -> bool:
        x, y = self.x, self.y
        ax, ay, bx, by, cx, cy = x[a] - x[d], y[a] - y[d], x[b] - x[d], y[b] - y[d], x[c] - x[d], y[c] - y[d]
        lifted = (ax * ax + ay * ay) * (bx * cy - by * cx) + (bx * bx + by * by) * (cx * ay - cy * ax)
        return lifted + (cx * cx + cy * cy) * (ax * by - ay * bx) > 0
