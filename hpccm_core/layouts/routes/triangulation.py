"""A constrained Delaunay triangulation, in exact arithmetic."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence, Set
from functools import cmp_to_key, partial

from hpccm_core.geometry import doubled_area

Side = tuple[int, int]
_GRID = 2.0**44  # points are rounded to this many steps across
_FLAT = 1e-9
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
        self.points, origin = points, points[0]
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

        def side_of(wall: Side) -> int:
            return doubled_area(self.x, self.y, wall[0], wall[1], point)

        for point in sorted(range(len(key)), key=key.__getitem__):
            first = last = bisect_left(active, 0, key=side_of)
            while last < len(active) and active[last][1] == point:
                last += 1
            for left, right in zip(lefts[first : last + 1], rights[first : last + 1], strict=True):
                while len(left) > 1 and self.turn(left[-2], left[-1], point) > 0:
                    self.add(left[-2], left.pop(), point)
                while len(right) > 1 and self.turn(right[-2], right[-1], point) < 0:
                    self.add(right[-2], point, right.pop())
                left.append(point)
                right.append(point)
            if len(tops := upward[point]) > 1:
                tops.sort(key=cmp_to_key(partial(self.turn, point)))
            active[first:last] = [(point, top) for top in tops]
            lefts[first + 1 : last + 1] = [[point] for _ in tops]
            rights[first:last] = [[point] for _ in tops]

    def flip(self, walls: Set[Side]) -> None:
        apex, points = self.apex, self.points
        doubtful = [side for side in apex if side[0] < side[1] and side not in walls]
        flips = _FLIPS_PER_SIDE * len(doubtful)
        while doubtful and flips:
            a, b = side = doubtful.pop()
            if side in walls or (c := apex.get(side)) is None or (d := apex.get((b, a))) is None:
                continue
            # The angles at c and d are more than a half turn together. Only that a flip is possible is exact.
            p, q, r, s = points[a], points[b], points[c], points[d]
            angles = (q - r) * (p - s) * ((p - r) * (q - s)).conjugate()
            if angles.imag < -_FLAT * abs(angles.real) and self.turn(a, d, c) > 0 and self.turn(b, c, d) > 0:
                del apex[a, b], apex[b, a]
                self.add(a, d, c)
                self.add(b, c, d)
                doubtful += (a, d), (d, b), (b, c), (c, a)
                flips -= 1
