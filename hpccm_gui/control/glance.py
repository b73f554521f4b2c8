"""The few milliseconds that the window itself gives to a search."""

from __future__ import annotations

import math
import time

from hpccm_core.model.digraph import Digraph

_SMALL_SIZE = 300  # vertices and edges
_SECONDS = 0.005


def is_small(graph: Digraph) -> bool:
    """Whether every step of solving it, the search apart, fits between two frames."""
    return graph.n + graph.m <= _SMALL_SIZE


class Glance:
    """A search that is cut short may return another order than a whole one, so it never counts as done."""

    def __init__(self, graph: Digraph) -> None:
        self._seconds, self._deadline = _SECONDS if is_small(graph) else 0.0, math.inf
        self.was_cut_short = False

    def is_over(self) -> bool:
        now = time.monotonic()
        self._deadline = min(self._deadline, now + self._seconds)
        self.was_cut_short = now >= self._deadline
        return self.was_cut_short
