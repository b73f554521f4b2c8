"""First layouts, in O(m log m): a few plausible orders, each with pages from one sweep along the spine."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from hpccm_core.model.arrays import Ints
from hpccm_core.model.orders import (
    breadth_first_order,
    depth_first_order,
    least_first_order,
    neighbour_lists,
    reverse_postorder,
)
from hpccm_core.solvers.pages.task import Task


def guessed_orders(task: Task, upward: bool) -> Iterator[Ints]:
    """Depth first suits stacks, and breadth first queues. A graph's own listing is often a good order."""
    n, (tails, heads) = task.n, task.edges.T
    if upward:
        search = breadth_first_order if task.is_queue else depth_first_order
        yield search(n, tails, heads)
        yield least_first_order(n, tails, heads)
        yield search(n, heads, tails)[::-1]
        yield search(n, tails[::-1], heads[::-1])
    else:
        ends, others = np.append(tails, heads), np.append(heads, tails)
        by_degree = np.argsort(task.degree[others], kind="stable")
        yield (_by_distance if task.is_queue else reverse_postorder)(n, ends[by_degree], others[by_degree])
        yield np.arange(n)


def swept_pages(task: Task, order: Ints) -> Ints:
    """Pages for the edges in this order, whatever the constraints say. For queues they are the fewest."""
    lows, highs = task.spans(order)
    if task.is_queue:
        return _queues(lows, highs)
    pages = _stacks(lows, highs)
    half = (task.n + 1) // 2
    # With the vertices on a circle, the chords of two neighbouring directions form a zigzag.
    return pages if pages.max(initial=0) < half else (lows + highs) % (2 * half) // 2


def _queues(lows: Ints, highs: Ints) -> Ints:
    """The page of an edge is the length of the longest chain of edges nested round it."""
    listing = np.lexsort((highs, lows))
    listing = listing[lows[listing] < highs[listing]]
    ends: list[int] = []  # negated, of the last edge of each queue; they ascend
    chosen = []
    for end in (-highs[listing]).tolist():
        chosen.append(page := bisect_left(ends, end))
        ends[page : page + 1] = (end,)
    pages = np.zeros(len(lows), dtype=np.int64)
    pages[listing] = chosen
    return pages


def _stacks(lows: Ints, highs: Ints) -> Ints:
    """From the bottom and the longest first, each edge goes under the open edge that it fits most tightly."""
    listing = np.lexsort((-highs, lows))
    listing = listing[highs[listing] - lows[listing] > 1]
    stacks: list[list[int]] = []  # the upper ends of each page's open edges
    tops: list[tuple[int, int]] = []  # the innermost of them with its page, sorted
    empty: list[int] = []
    chosen = []
    for low, high in zip(lows[listing].tolist(), highs[listing].tolist(), strict=True):
        while tops and tops[0][0] <= low:
            page = tops.pop(0)[1]
            stacks[page].pop()
            if stacks[page]:
                insort(tops, (stacks[page][-1], page))
            else:
                heappush(empty, page)
        if (place := bisect_left(tops, (high, 0))) < len(tops):
            page = tops.pop(place)[1]
        elif empty:
            page = heappop(empty)
        else:
            page = len(stacks)
            stacks.append([])
        stacks[page].append(high)
        insort(tops, (high, page))
        chosen.append(page)
    pages = np.zeros(len(lows), dtype=np.int64)
    pages[listing] = chosen
    return pages


def _by_distance(n: int, ends: Ints, others: Ints) -> Ints:
    """A breadth-first search of each component, from a vertex of least degree."""
    neighbours, starts = neighbour_lists(n, ends, others)
    seen, order = [False] * n, []
    for root in np.argsort(np.diff(starts), kind="stable").tolist():
        queue, seen[root] = [] if seen[root] else [root], True
        for vertex in queue:
            for other in neighbours[starts[vertex] : starts[vertex + 1]]:
                if not seen[other]:
                    seen[other] = True
                    queue.append(other)
        order += queue
    return np.array(order, dtype=np.int64)
