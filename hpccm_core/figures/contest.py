"""Give each text the cheapest of its places that no other has taken.

A text has few rivals and mostly gets one of its first wishes, so plain loops are faster here than arrays.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from hpccm_core.figures.boxes import box_round, meeting_boxes, overlaps
from hpccm_core.geometry import Points
from hpccm_core.model.arrays import Bools, Floats, Ints

COVERING = 1e4  # the cost of covering a vertex or another text
_MOST_REPAIRED, _MOST_TRIED = 60, 6


class Contest:
    """`places` and `costs` have a row for each text. A *wish* is a place's rank in its row, by cost."""

    def __init__(self, places: Points, halves: Points, costs: Floats) -> None:
        self._columns = np.argsort(costs, axis=1, kind="stable")
        places = np.take_along_axis(places, self._columns, axis=1)
        self._costs: list[list[float]] = np.take_along_axis(costs, self._columns, axis=1).tolist()
        self._xs, self._ys = places.real.tolist(), places.imag.tolist()
        self._wish, self._x, self._y = (
            [0] * len(costs),
            places[:, 0].real.tolist(),
            places[:, 0].imag.tolist(),
        )
        self._across, self._up = halves.real.tolist(), halves.imag.tolist()

        rooms = box_round(places, halves)
        texts, rivals = meeting_boxes(rooms, rooms)
        texts, rivals = texts[texts != rivals], rivals[texts != rivals]
        listed, bounds = rivals.tolist(), np.searchsorted(texts, np.arange(len(costs) + 1)).tolist()
        self._rivals = [listed[start:stop] for start, stop in pairwise(bounds)]
        is_placed = costs.min(axis=1) < COVERING
        is_placed[texts[overlaps(places[texts, 0] - places[rivals, 0], halves[texts] + halves[rivals])]] = (
            False
        )
        self._is_placed: list[bool] = is_placed.tolist()

    def settled(self, rank: Ints, bearable: float) -> tuple[Ints, Bools]:
        """The column of each text's place, and whether that is free. The first in `rank` choose first.

        One that pays more than is `bearable` above its first wish may then displace another.
        """
        waiting = [text for text in rank.tolist() if not self._is_placed[text]]
        for text in waiting:
            self._place(text)
        unhappy = [text for text in waiting if self._regret(text) > bearable]
        if len(unhappy) <= _MOST_REPAIRED:
            for text in unhappy:
                self._displace_another(text)
        return self._columns[np.arange(len(rank)), self._wish], np.array(self._is_placed)

    def _regret(self, text: int) -> float:
        costs = self._costs[text]
        return costs[self._wish[text]] - costs[0] if self._is_placed[text] else COVERING

    def _blockers(self, text: int, wish: int) -> list[int]:
        x, y, across, up = self._xs[text][wish], self._ys[text][wish], self._across[text], self._up[text]
        return [
            rival
            for rival in self._rivals[text]
            if abs(self._y[rival] - y) < up + self._up[rival]
            and abs(self._x[rival] - x) < across + self._across[rival]
            and self._is_placed[rival]
        ]

    def _place(self, text: int) -> None:
        chosen, least = 0, np.inf
        for wish, cost in enumerate(self._costs[text]):
            if cost >= least:
                break
            if (cost := cost + COVERING * len(self._blockers(text, wish))) < least:
                chosen, least = wish, cost
        self._put(text, chosen, least < COVERING)

    def _put(self, text: int, wish: int, is_free: bool) -> None:
        self._wish[text], self._is_placed[text] = wish, is_free
        self._x[text], self._y[text] = self._xs[text][wish], self._ys[text][wish]

    def _displace_another(self, text: int) -> None:
        """Take a place that one rival holds, if that one loses less by moving than this one gains."""
        tried = 0
        for wish, cost in enumerate(self._costs[text]):
            if cost >= COVERING or tried == _MOST_TRIED:
                return
            if len(blockers := self._blockers(text, wish)) != 1:
                continue
            rival, tried = blockers[0], tried + 1
            before = [(each, self._wish[each], self._is_placed[each]) for each in (text, rival)]
            regret = self._regret(text) + self._regret(rival)
            self._put(text, wish, True)
            self._place(rival)
            if self._regret(text) + self._regret(rival) < regret and self._is_placed[rival]:
                return
            for state in before:
                self._put(*state)
