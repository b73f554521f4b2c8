"""The search on random planar graphs, and on graph files."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

from hpccm_core import read_graph
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.errors import UnsolvableError
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.search import Found, search
from tests.support.planar import FAMILIES, assert_valid, embedded

RULES: tuple[PerEdge, ...] = ("one", "any")
TITLES = {"delaunay": "Delaunay, far ends", "plain": "Delaunay", "stacked": "Stacked triangles"}
TIME_LIMIT = 10.0
FILE_TIME_LIMIT = 2.0
QUICK_SEEDS = {25: 3, 100: 3, 200: 3, 1_000: 1}
FULL_SEEDS = {25: 11, 100: 11, 200: 11, 1_000: 5, 10_000: 1, 100_000: 1}


class Run(NamedTuple):
    seconds: float
    leftmost: int
    found: Found

    @property
    def is_proved(self) -> bool:
        return self.found.crossings == self.found.lower_bound


def run(quick: bool) -> None:
    """Print a table of medians over the seeds."""
    _timed(embedded(FAMILIES["delaunay"](100, 0)), "one", TIME_LIMIT)  # loads HiGHS
    print("\n| Graphs | Vertices | Rule | Proved | Seconds | Crossings | Lower bound | Of leftmost |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: | ---: |")
    for family, title in TITLES.items():
        for n, seeds in (QUICK_SEEDS if quick else FULL_SEEDS).items():
            embeddings = [embedded(FAMILIES[family](n, seed), "drawn") for seed in range(seeds)]
            for per_edge in RULES:
                runs = [_timed(embedding, per_edge, TIME_LIMIT) for embedding in embeddings]
                print(
                    f"| {title} | {n:,} | {per_edge} | {sum(r.is_proved for r in runs)} of {seeds} "
                    f"| {median(r.seconds for r in runs):.3f} | {median(r.found.crossings for r in runs):,} "
                    f"| {median(r.found.lower_bound for r in runs):,} "
                    f"| {median(r.found.crossings / r.leftmost for r in runs):.0%} |",
                    flush=True,
                )


def run_files(paths: Iterable[str | Path]) -> None:
    """Print how many of these graphs are in reach, and how many of those are proved, and how fast."""
    paths, embeddings = list(paths), []
    for path in paths:
        with suppress(UnsolvableError):
            embeddings.append(embedded(read_graph(path)))
    print(f"\n| Rule | Files | In reach | Proved within {FILE_TIME_LIMIT:g} s | Median, ms | Slowest, ms |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for per_edge in RULES:
        runs = [_timed(embedding, per_edge, FILE_TIME_LIMIT) for embedding in embeddings]
        times = [1000 * r.seconds for r in runs] or [0.0]
        print(
            f"| {per_edge} | {len(paths)} | {len(runs)} | {sum(r.is_proved for r in runs)} "
            f"| {median(times):.1f} | {max(times):.1f} |"
        )


def _timed(embedding: Embedding, per_edge: PerEdge, time_limit: float) -> Run:
    reports: list[Found] = []
    start = perf_counter()
    found = search(embedding, per_edge, time_limit, reports.append, lambda: False)
    seconds = perf_counter() - start
    assert_valid(embedding, per_edge, found.order, found.crossings)
    return Run(seconds, reports[0].crossings, found)
