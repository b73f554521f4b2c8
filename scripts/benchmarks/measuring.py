"""Timing, and printing tables."""

from __future__ import annotations

import gc
from collections.abc import Callable
from statistics import median
from time import perf_counter


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    outcome = work()  # kept, so that freeing it is not timed
    elapsed = perf_counter() - start
    del outcome
    return elapsed


def median_seconds(work: Callable[[], object], runs: int) -> float:
    gc.collect()
    return median(seconds(work) for _ in range(runs))


def heading(*columns: str, texts: int = 1) -> None:
    """The first `texts` columns hold words, and the rest numbers."""
    print()
    row(*columns)
    row(*["---"] * texts, *["---:"] * (len(columns) - texts))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
