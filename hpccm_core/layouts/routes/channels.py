"""Lead paths through a triangulation, one after another, so that none crosses a wall or another path.

A path is kept only as the sides it crosses and its place among the other paths on each. That leaves
room for every later path, however narrow the way.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from hpccm_core.layouts.routes.triangulation import Side, triangulate

_Chord = tuple[int, int]  # a path, and which of its steps
_WORK, _WORK_PER_POINT = 500_000, 60


class End(NamedTuple):
    """A path's end at `point`, in the angle that opens anticlockwise from the wall to `after`."""

    point: int
    after: int  # negative if the point has no wall
    turn: int  # ends in one angle lie anticlockwise by this


class _Triangle:
    """`ring` lists the ends of the chords anticlockwise: at corner 0, on the side to corner 1, and so on."""

    def __init__(self, corners: tuple[int, int, int]) -> None:
        self.corners = corners
        self.ring: list[list[_Chord]] = [[] for _ in range(6)]
        self._cells: list[list[int]] | None = None

    def cells(self) -> list[list[int]]:
        """For each gap in the ring, which of the cells between the chords it opens on."""
        if self._cells is None:
            self._cells, stack, entered = [], [0], set()
            for chords in self.ring:
                self._cells.append([stack[-1]])
                for chord in chords:
                    if chord in entered:
                        stack.pop()
                    else:
                        entered.add(chord)
                        stack.append(len(entered))
                    self._cells[-1].append(stack[-1])
        return self._cells

    def insert(self, part: int, gap: int, chord: _Chord) -> None:
        self.ring[part].insert(gap, chord)
        self._cells = None


_Gap = tuple[_Triangle, int, int]  # a part of the ring, and a place in it
_Cell = tuple[_Triangle, int]


class Channels:
    """The paths laid so far through the triangulation of one face."""

    def __init__(self, points: Sequence[complex], walls: Set[Side]) -> None:
        self._points, self._walls = points, walls
        self._apex = triangulate(points, walls)
        self._some_neighbour = dict(self._apex.keys())
        self._triangles: dict[Side, tuple[_Triangle, int]] = {}
        self._turns: dict[tuple[int, _Chord], int] = {}
        self._crossed: dict[int, list[Side]] = {}
        self._work = _WORK + _WORK_PER_POINT * len(points)

    def lead(self, path: int, origin: End, goal: End) -> None:
        """Add a short path. There is none if the walls cross, or once too much work has been done."""
        steps = self._search(origin, goal)
        if not steps:
            return
        ends = [(*gap, (path, number)) for number, step in enumerate(steps) for gap in step]
        for triangle, part, place, chord in sorted(ends, key=lambda end: -end[2]):
            triangle.insert(part, place, chord)
        self._turns[origin.point, (path, 0)] = origin.turn
        self._turns[goal.point, (path, len(steps) - 1)] = goal.turn
        self._crossed[path] = [_side(triangle, part) for _, (triangle, part, _) in steps[:-1]]

    def passages(self, paths: int) -> list[list[tuple[Side, int]]]:
        """For each path below that number, the sides it crosses, with its rank from their lesser point.

        Each side is given from the path's right to its left.
        """
        ranks: dict[tuple[Side, _Chord], int] = {}
        for a, b in {side for sides in self._crossed.values() for side in sides}:
            triangle, corner = self._left_of(a, b)
            chords = [chord for chord in triangle.ring[2 * corner + 1] if chord[0] < paths]
            ranks.update((((a, b), chord), k) for k, chord in enumerate(chords if a < b else chords[::-1]))
        return [
            [(side, ranks[side, (path, step)]) for step, side in enumerate(self._crossed.get(path, ()))]
            for path in range(paths)
        ]

    def _search(self, origin: End, goal: End) -> list[tuple[_Gap, _Gap]]:
        """Where the path enters and leaves each triangle, by A* over the cells."""
        points, target, ties = self._points, self._points[goal.point], count()
        arrivals = {_cell(gap): gap for gap in self._openings(goal)}
        queue: list[tuple[float, int, float, complex, _Gap, _Gap | None]] = [
            (0.0, next(ties), 0.0, points[origin.point], gap, None) for gap in self._openings(origin)
        ]
        reached: dict[_Cell, tuple[_Gap, _Gap | None]] = {}
        while queue and self._work > 0:
            _, _, length, here, entry, previous = heappop(queue)
            triangle, cell = state = _cell(entry)
            if state in reached:
                continue
            reached[state] = entry, previous
            if state in arrivals:
                steps = [(entry, arrivals[state])]
                while previous:
                    entry, earlier = reached[_cell(previous)]
                    steps.append((entry, previous))
                    previous = earlier
                return steps[::-1]
            for part in (1, 3, 5):
                a, b = _side(triangle, part)
                cells = triangle.cells()[part]
                self._work -= 1 + len(cells) // 8
                if (a, b) in self._walls or (b, a) not in self._apex or cell not in cells:
                    continue
                beyond, corner = self._left_of(b, a)
                place = cells.index(cell)
                there = points[a] + (points[b] - points[a]) * (place + 0.5) / len(cells)
                further = length + abs(there - here)
                gaps = (beyond, 2 * corner + 1, len(cells) - 1 - place), (triangle, part, place)
                heappush(queue, (further + abs(target - there), next(ties), further, there, *gaps))
        return []

    def _openings(self, end: End) -> list[_Gap]:
        """The gaps at a corner where this end may lie."""
        openings: list[_Gap] = []
        for triangle, corner in self._fan(end):
            chords = triangle.ring[2 * corner]
            for place in range(len(chords), -1, -1):
                openings.append((triangle, 2 * corner, place))
                if place and end.after >= 0:
                    if self._turns[end.point, chords[place - 1]] > end.turn:
                        return openings
                    openings.clear()
        return openings

    def _fan(self, end: End) -> Iterator[tuple[_Triangle, int]]:
        first = neighbour = end.after if end.after >= 0 else self._some_neighbour.get(end.point, -1)
        while (end.point, neighbour) in self._apex and self._work > 0:
            self._work -= 1
            yield self._left_of(end.point, neighbour)
            neighbour = self._apex[end.point, neighbour]
            if neighbour == first or (end.point, neighbour) in self._walls:
                return

    def _left_of(self, a: int, b: int) -> tuple[_Triangle, int]:
        """The triangle on the left of a side, and which of its corners `a` is."""
        if (a, b) not in self._triangles:
            c = self._apex[a, b]
            triangle = _Triangle((a, b, c))
            self._triangles.update({(a, b): (triangle, 0), (b, c): (triangle, 1), (c, a): (triangle, 2)})
        return self._triangles[a, b]


def _cell(gap: _Gap) -> _Cell:
    triangle, part, place = gap
    return triangle, triangle.cells()[part][place]


def _side(triangle: _Triangle, part: int) -> Side:
    return triangle.corners[part // 2], triangle.corners[(part // 2 + 1) % 3]
