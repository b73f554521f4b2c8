"""Lead paths through a triangulation, one after another, so that none crosses a wall or another path.

A path is kept only as the sides it crosses and its place among the other paths on each. It splits every
triangle on its way into two *cells*. That leaves room for every later path, however narrow the way.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from hpccm_core.layouts.routes.triangulation import Side, triangulate

_WORK, _WORK_PER_POINT = 500_000, 60


class End(NamedTuple):
    """A path's end at `point`, in the angle that opens anticlockwise from the wall to `after`."""

    point: int
    after: int  # negative if the point has no wall
    turn: int  # ends in one angle lie anticlockwise by this


class _Door:
    """A way into a cell: a part of a side, or of a corner. A cell lists its doors anticlockwise."""

    __slots__ = ("cell", "middle", "next", "passage", "side", "twin")

    def __init__(self, side: Side, middle: complex, cell: list[_Door]) -> None:
        self.side, self.middle, self.cell = side, middle, cell
        self.twin: _Door | None = None  # the same part of the side, in the cell beyond
        self.next: _Door | None = None  # the next part of the side
        self.passage = -1  # the step of a path that comes between the two


class Channels:
    """The triangulated face, and the paths that have been led through it so far."""

    def __init__(self, points: Sequence[complex], walls: Set[Side]) -> None:
        self._points, self._walls = points, walls
        self._apex = triangulate(points, walls)
        self._some_neighbour = dict(self._apex.keys())
        self._sides: dict[Side, _Door] = {}  # the first part of each; triangles are made when first reached
        self._corners: dict[Side, _Door] = {}  # by the side that leaves it
        # The doors of each angle anticlockwise, and between them the turns of the ends that are there.
        self._angles: dict[tuple[int, int], list[_Door | int]] = {}
        self._crossed: list[Side] = []
        self._steps: dict[int, range] = {}  # of each path, in `_crossed`
        self._work = _WORK + _WORK_PER_POINT * len(points)

    def lead(self, path: int, origin: End, goal: End) -> None:
        """Add a short path. There is none if the walls cross, or once too much work has been done."""
        doors = self._search(origin, goal)
        if not doors:
            return
        # Each door keeps its first half, and gets a new one for the second.
        halves = [_Door(door.side, door.middle, door.cell) for door in doors]
        for k in range(0, len(doors), 2):
            cell = doors[k].cell
            turned = cell[(entry := cell.index(doors[k])) + 1 :] + cell[: entry + 1]
            middle = turned.index(doors[k + 1]) + 1
            for part in ([halves[k], *turned[:middle]], [halves[k + 1], *turned[middle:]]):
                for door in part:
                    door.cell = part
        first = len(self._crossed)
        for k in range(1, len(doors) - 1, 2):
            for own, other in ((k, k + 1), (k + 1, k)):
                door, half = doors[own], halves[own]
                door.twin, half.twin = halves[other], doors[other]
                half.next, half.passage, door.next, door.passage = (
                    door.next,
                    door.passage,
                    half,
                    len(self._crossed),
                )
            self._crossed.append(doors[k].side)
        self._steps[path] = range(first, len(self._crossed))
        for end, k in ((origin, 0), (goal, -1)):
            # A cell runs through its corner against the direction of the angle.
            angle = self._angles[end[:2]]
            place = angle.index(doors[k])
            angle[place:place] = halves[k], end.turn

    def passages(self, paths: int) -> list[list[tuple[int, int, int]]]:
        """For each path below that number, the sides it crosses from its right to its left, with its rank.

        Ranks count from the lesser point of a side.
        """
        steps = [self._steps.get(path, range(0)) for path in range(paths)]
        ranks = {step: 0 for own in steps for step in own}
        for side in {(a, b) if a < b else (b, a) for a, b in self._crossed}:
            door, rank = self._sides[side], 0
            while door.next is not None:
                if door.passage in ranks:
                    ranks[door.passage], rank = rank, rank + 1
                door = door.next
        return [[(*self._crossed[step], ranks[step]) for step in own] for own in steps]

    def _search(self, origin: End, goal: End) -> list[_Door]:
        """The doors by which the path enters and leaves each cell, by A*."""
        start, target, ties = self._points[origin.point], self._points[goal.point], count()
        arrivals = {id(door.cell): door for door in self._openings(goal)}
        queue: list[tuple[float, int, float, _Door, _Door | None]] = [
            (abs(target - start), next(ties), 0.0, door, None) for door in self._openings(origin)
        ]
        reached: dict[int, tuple[_Door, _Door | None]] = {}  # by cell: its entry, and the exit before that
        while queue and self._work > 0:
            _, _, length, entry, previous = heappop(queue)
            cell = entry.cell
            if id(cell) in reached:
                continue
            reached[id(cell)] = entry, previous
            if id(cell) in arrivals:
                doors = [arrivals[id(cell)], entry]
                while previous:
                    entry, earlier = reached[id(previous.cell)]
                    doors += previous, entry
                    previous = earlier
                return doors[::-1]
            self._work -= 3
            for door in cell:
                if door is not entry and (beyond := door.twin or self._beyond(door.side)):
                    further = length + abs(door.middle - entry.middle)
                    heappush(queue, (further + abs(target - door.middle), next(ties), further, beyond, door))
        return []

    def _beyond(self, side: Side) -> _Door | None:
        """The door into the triangle on the right of a side, which is new. A corner leads nowhere."""
        a, b = side
        if (b, a) not in self._apex:
            return None
        self._make_triangle(b, a)
        return self._sides[b, a]

    def _openings(self, end: End) -> list[_Door]:
        """The parts of corners where this end may lie."""
        if end[:2] not in self._angles:
            self._angles[end[:2]] = list(self._fan(end))
        openings: list[_Door] = []
        for item in self._angles[end[:2]]:
            if isinstance(item, _Door):
                openings.append(item)
            elif end.after >= 0:
                if item > end.turn:
                    break
                openings.clear()
        return openings

    def _fan(self, end: End) -> list[_Door]:
        first = neighbour = end.after if end.after >= 0 else self._some_neighbour.get(end.point, -1)
        corners = []
        while (side := (end.point, neighbour)) in self._apex and self._work > 0:
            self._work -= 1
            if side not in self._corners:
                self._make_triangle(*side)
            corners.append(self._corners[side])
            neighbour = self._apex[side]
            if neighbour == first or (end.point, neighbour) in self._walls:
                break
        return corners

    def _make_triangle(self, a: int, b: int) -> None:
        points, c = self._points, self._apex[a, b]
        cell: list[_Door] = []
        for side in ((a, b), (b, c), (c, a)):
            start, stop = side
            self._corners[side] = corner = _Door((start, start), points[start], cell)
            cell.append(corner)
            if side not in self._walls:
                self._sides[side] = door = _Door(side, (points[start] + points[stop]) / 2, cell)
                cell.append(door)
                if twin := self._sides.get((stop, start)):
                    door.twin, twin.twin = twin, door
