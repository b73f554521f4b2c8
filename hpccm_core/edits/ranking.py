"""The order by which new edges are directed, so that they close no cycle and point up where they can."""

from __future__ import annotations

import heapq
from collections.abc import Iterable

from hpccm_core.edits.sightlines import positions
from hpccm_core.model.document import Document, Edge


def by_height(document: Document) -> list[str]:
    """The vertices from the bottom of the drawing, or as listed if there is none."""
    at = positions(document)
    return sorted(at, key=lambda name: at[name][::-1]) if at else list(document.vertices)


def ranks(preferred: list[str], edges: Iterable[Edge]) -> dict[str, int]:
    """A topological order, with the earliest preferred vertex next at every choice, and its numbers.

    Where a cycle leaves no choice, the earliest vertex is taken all the same.
    """
    number = {name: k for k, name in enumerate(preferred)}
    successors: list[list[int]] = [[] for _ in preferred]
    waiting = [0] * len(preferred)
    for tail, head in edges:
        if tail != head:
            successors[number[tail]].append(number[head])
            waiting[number[head]] += 1
    ready = [k for k, count in enumerate(waiting) if not count]
    stuck = (k for k, count in enumerate(waiting) if count > 0)
    rank: dict[str, int] = {}
    while len(rank) < len(preferred):
        vertex = heapq.heappop(ready) if ready else next(stuck)
        rank[preferred[vertex]], waiting[vertex] = len(rank), 0
        for successor in successors[vertex]:
            waiting[successor] -= 1
            if not waiting[successor]:
                heapq.heappush(ready, successor)
    return rank
