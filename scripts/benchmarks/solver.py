"""The linear-time solver and the check, beside networkx on the same graphs."""

from __future__ import annotations

import tracemalloc
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import networkx as nx

from hpccm_core import Solution, UnsolvableError, check, generate, solve
from scripts.benchmarks.measuring import heading, median_seconds, row
from tests.support.planar import thinned

FAMILIES = ("random", "strip", "fan", "stacked")
RULES = ("one", "any")


def run(quick: bool) -> None:
    n = 10_000 if quick else 100_000
    _beside_networkx(n)
    _growth((n // 10, n, 10 * n))
    _failing_checks(n)


def _named(graph: nx.DiGraph, per_edge: str) -> Solution:
    """With the path, the crossings and the pages spelt out in the graph's own vertices."""
    solution = solve(graph, per_edge)
    assert solution.optimal and solution.path and solution.crossed_edges and solution.pages
    return solution


def _beside_networkx(n: int) -> None:
    heading(
        f"{n:,} vertices",
        "Rule",
        "`solve`, s",
        "With names, s",
        "`check_planarity`, s",
        "Times faster",
        "With names",
        "`solve` ÷ `topological_sort`",
        texts=2,
    )
    graphs = ((family, generate(family, n), RULES) for family in FAMILIES)
    for title, graph, rules in (
        *graphs,
        ("random, untriangulated", thinned(generate("random", n), 0), RULES),
    ):
        planarity = median_seconds(partial(nx.check_planarity, graph), 1)
        sorting = median_seconds(lambda graph=graph: list(nx.topological_sort(graph)), 3)
        for rule in rules:
            bare, named = (median_seconds(partial(work, graph, rule), 5) for work in (solve, _named))
            ratios = f"{planarity / bare:.0f}", f"{planarity / named:.0f}", f"{bare / sorting:.1f}"
            row(title, rule, f"{bare:.2f}", f"{named:.2f}", f"{planarity:.1f}", *ratios)


def _growth(sizes: tuple[int, ...]) -> None:
    columns = (f"{what} at {n:,}" for what in ("µs a vertex", "Bytes a vertex") for n in sizes)
    heading("With names", "Rule", *columns, texts=2)
    for family in FAMILIES:
        times, peaks = {rule: [] for rule in RULES}, {rule: [] for rule in RULES}
        for n in sizes:
            graph = generate(family, n)
            for rule in RULES:
                times[rule].append(f"{median_seconds(partial(_named, graph, rule), 3) / n * 1e6:.1f}")
                tracemalloc.start()
                _named(graph, rule)
                peaks[rule].append(f"{tracemalloc.get_traced_memory()[1] / n:,.0f}")
                tracemalloc.stop()
        for rule in RULES:
            row(family, rule, *times[rule], *peaks[rule])


def _failing_checks(n: int) -> None:
    graph = generate("random", n)
    passing = median_seconds(partial(check, graph), 5)
    heading(f"{n:,} vertices", "`check`, s", "÷ passing", "`solve` refuses, s")
    row("passes", f"{passing:.2f}", "1.0", "")
    for title, name, spoilt in _spoilt(graph):
        finding = check(spoilt)[name]
        assert finding.holds is False and finding.witness
        failing = median_seconds(partial(check, spoilt), 3)
        refusal = f"{median_seconds(partial(_refuse, spoilt), 3):.2f}" if finding.blocking else ""
        row(title, f"{failing:.2f}", f"{failing / passing:.1f}", refusal)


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
        "an open face": ("triangulated", [("t", "x"), ("x", "y"), ("y", "z"), ("t", "z")]),
        "K₂,₃": ("outerplanar", [edge for v in "xy" for edge in ((middle[0], v), (v, middle[1]))]),
        "K₅": ("planar", combinations(middle, 2)),
    }
    for title, (name, edges) in flaws.items():
        spoilt = graph.copy()
        spoilt.add_edges_from(edges)
        yield title, name, spoilt
