"""Order the items in the rows of a layered drawing so that few segments cross."""

from __future__ import annotations

from bisect import bisect_right, insort
from itertools import pairwise
from random import Random

import numpy as np

from hpccm_core.model.arrays import Ints

_WORK = 400_000  # items and segments visited; small graphs spend it on fresh starts
_SWEEPS = 6
_MAX_STARTS = 40


def row_order(row: Ints, lowers: Ints, uppers: Ints) -> Ints:
    """All items, row by row and from the left. Each segment joins an item to one in the next row."""
    rows = _Rows(row, lowers, uppers)
    sweeps = _WORK // (len(row) + len(lowers))
    random = Random(0)
    best, fewest = [], np.inf
    for start in range(min(_MAX_STARTS, 1 + sweeps // (3 * _SWEEPS))):
        rows.unfold(random if start else None)
        for sweep in range(min(_SWEEPS, sweeps) + 1):
            if sweep:
                rows.sweep(upward=(sweep + start) % 2 == 0)
            crossings = rows.crossings()
            if crossings < fewest:
                best, fewest = [item for items in rows.rows for item in items], crossings
            if not fewest:
                return np.array(best)
    return np.array(best)


class _Rows:
    def __init__(self, row: Ints, lowers: Ints, uppers: Ints) -> None:
        self.row: list[int] = row.tolist()
        self.rows: list[list[int]] = []
        self.place = [0] * len(row)
        self.below: list[list[int]] = [[] for _ in self.row]
        self.above: list[list[int]] = [[] for _ in self.row]
        for lower, upper in zip(lowers.tolist(), uppers.tolist(), strict=True):
            self.above[lower].append(upper)
            self.below[upper].append(lower)

    def unfold(self, random: Random | None) -> None:
        """Start from the order of a depth-first search, in which a tree does not cross itself much."""
        self.rows = [[] for _ in range(max(self.row) + 1)]
        stack = sorted(range(len(self.row)), key=self.row.__getitem__)[::-1]
        if random:
            random.shuffle(stack)
        seen = [False] * len(self.row)
        while stack:
            item = stack.pop()
            if not seen[item]:
                seen[item] = True
                self.place[item] = len(self.rows[self.row[item]])
                self.rows[self.row[item]].append(item)
                neighbours = self.above[item] + self.below[item]
                if random:
                    random.shuffle(neighbours)
                stack.extend(reversed(neighbours))

    def sweep(self, upward: bool) -> None:
        """Sort each row by the mean place of its neighbours in the last, then swap what uncrosses."""
        place, behind = self.place, self.below if upward else self.above
        rows = [items for items in self.rows[:: 1 if upward else -1] if len(items) > 1]
        for items in rows:
            means = {v: sum(place[w] for w in behind[v]) / len(behind[v]) for v in items if behind[v]}
            moved = iter(sorted(means, key=means.__getitem__))
            items[:] = [next(moved) if item in means else item for item in items]
            for k, item in enumerate(items):
                place[item] = k
        for items in rows:
            for k, second in enumerate(items[1:]):
                first = items[k]
                if self._gain(first, second) >= upward:  # ties are swapped every other sweep
                    items[k], items[k + 1] = second, first
                    place[first], place[second] = k + 1, k

    def _gain(self, first: int, second: int) -> int:
        """How many crossings a swap saves; -1 where counting would take too long."""
        place, gain = self.place, 0
        for neighbours in (self.below, self.above):
            if len(neighbours[first]) * len(neighbours[second]) > 64:
                return -1
            for v in neighbours[first]:
                for w in neighbours[second]:
                    gain += (place[v] > place[w]) - (place[v] < place[w])
        return gain

    def crossings(self) -> int:
        count = 0
        for items, _ in pairwise(self.rows):
            reached: list[int] = []
            for item in items:
                for place in sorted(self.place[upper] for upper in self.above[item]):
                    count += len(reached) - bisect_right(reached, place)
                    insort(reached, place)
        return count
