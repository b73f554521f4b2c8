"""The linear-time solver and the check."""

from __future__ import annotations

import tracemalloc
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

import networkx as nx

from hpccm_core import Solution, UnsolvableError, check, generate, solve
from scripts.benchmarks.measuring import heading, median_seconds, row
from tests.support.planar import thinned

FAMILIES = ("random", "strip", "fan", "stacked")


def outerplanar(quick: bool) -> None:
    n = 10_000 if quick else 100_000
    _families(n)
    _best((1_000, 10_000) if quick else (1_000, 10_000, 100_000))
    _growth((n // 10, n, 10 * n))


def _named(graph: nx.DiGraph, per_edge: str) -> Solution:
    """With the path, the crossings and the pages spelt out in the graph's own vertices."""
    solution = solve(graph, per_edge)
    assert solution.optimal and solution.path and solution.crossed_edges and solution.pages
    return solution


def _families(n: int) -> None:
    heading(f"{n:,} vertices", "`solve`, s", "With names, s", "Rule any, s")
    graphs = {family: partial(generate, family, n) for family in FAMILIES}
    graphs["random, untriangulated"] = lambda: thinned(generate("random", n), 0)
    for title, make in graphs.items():
        graph = make()
        works = partial(solve, graph, "one"), partial(_named, graph, "one"), partial(solve, graph, "any")
        row(title, *(f"{median_seconds(work, 5):.2f}" for work in works))


def _best(sizes: tuple[int, ...]) -> None:
    heading("Best embedding", "Vertices", "Outerplanar crossings", "Best", "`solve`, s", "Peak MB")
    for family, n in product(("random", "stacked"), sizes):
        graph = generate(family, n)
        work = partial(solve, graph, embedding="best")
        time = median_seconds(work, 5)
        tracemalloc.start()
        best, peak = work(), tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert best.optimal
        counts = (f"{count:,}" for count in (n, solve(graph).crossings, best.crossings))
        row(family, *counts, f"{time:.3f}", f"{peak / 1e6:.1f}")


def _growth(sizes: tuple[int, ...]) -> None:
    heading("Random, with names", "µs a vertex", "Bytes a vertex")
    for n in sizes:
        work = partial(_named, generate("random", n), "one")
        time = median_seconds(work, 3)
        tracemalloc.start()
        work()
        row(f"{n:,} vertices", f"{time / n * 1e6:.1f}", f"{tracemalloc.get_traced_memory()[1] / n:,.0f}")
        tracemalloc.stop()


def checks(quick: bool) -> None:
    n = 10_000 if quick else 100_000
    graph = generate("random", n)
    heading(f"{n:,} vertices", "`check`, s", "`solve` refuses, s")
    row("passes", f"{median_seconds(partial(check, graph), 5):.2f}", "")
    for title, name, spoilt in _spoilt(graph):
        finding = check(spoilt)[name]
        assert finding.holds is False and finding.witness
        refusal = f"{median_seconds(partial(_refuse, spoilt), 3):.2f}" if finding.blocking else ""
        row(title, f"{median_seconds(partial(check, spoilt), 3):.2f}", refusal)


def _refuse(graph: nx.DiGraph) -> None:
    try:
        solve(graph)
    except UnsolvableError:
        return
    raise AssertionError("the graph was solved")


def _spoilt(graph: nx.DiGraph) -> Iterator[tuple[str, str, nx.DiGraph]]:
    """The graph with one flaw in its middle, and the property that then fails."""
    middle = [f"u{len(graph) // 4 + k}" for k in range(5)]
    flaws = {
        "a cycle": ("acyclic", [(middle[1], middle[0])]),
        "a cycle through s and t": ("acyclic", [("t", "s")]),
        "a second source": ("one_source", [("x", middle[0])]),
        "K₂,₃": ("outerplanar", [edge for v in "xy" for edge in ((middle[0], v), (v, middle[1]))]),
        "K₅": ("planar", combinations(middle, 2)),
    }
    for title, (name, edges) in flaws.items():
        spoilt = graph.copy()
        spoilt.add_edges_from(edges)
        yield title, name, spoilt
