"""Outerplanar st-digraphs given by their two sides, and a brute force that knows only chords."""

import math
from collections import Counter
from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

import networkx as nx
from hypothesis import strategies as st

from hpccm_core.generators import FAMILIES, generate_document


class Sided(NamedTuple):
    left: list
    right: list
    edges: list

    def graph(self):
        return nx.DiGraph(self.edges)

    def drawn(self):
        """On a circle, upward and free of crossings."""
        graph = self.graph()
        for rank, vertex in enumerate(nx.topological_sort(graph)):
            angle = math.pi * rank / (len(graph) - 1)
            side = -1 if vertex in self.left else 1
            radius = 30.0 * len(graph)
            graph.nodes[vertex]["pos"] = (side * radius * math.sin(angle), -radius * math.cos(angle))
        return graph


def _outline(left, right):
    return [*pairwise(["s", *left, "t"]), *pairwise(["s", *right, "t"])]


@cache
def _triangulations(low, high):
    if high - low < 2:
        return [()]
    return [
        (*below, *above, *((a, b) for a, b in ((low, apex), (apex, high)) if b - a > 1))
        for apex in range(low + 1, high)
        for below in _triangulations(low, apex)
        for above in _triangulations(apex, high)
    ]


def census(n):
    """Every choice of side lengths, triangulation and acyclic directions."""
    for count in range(n - 1):
        left, right = [f"u{i}" for i in range(count)], [f"v{i}" for i in range(n - 2 - count)]
        cycle = ["s", *left, "t", *reversed(right)]
        height = {name: i for side in (left, right) for i, name in enumerate(side)} | {"s": -1, "t": n}
        for chords in _triangulations(0, n - 1):
            options = []
            for a, b in ((cycle[i], cycle[j]) for i, j in chords):
                two_sided = {a[0], b[0]} == {"u", "v"}
                options.append([(a, b), (b, a)] if two_sided else [tuple(sorted((a, b), key=height.get))])
            for directed in product(*options):
                edges = [*_outline(left, right), *directed]
                if nx.is_directed_acyclic_graph(nx.DiGraph(edges)):
                    yield Sided(left, right, edges)


def brute_force(case):
    """The optimum under each rule, over all merges of the two sides.

    A jump is a chord of the outline, and crosses the edges whose ends alternate with its own.
    """
    place = {name: i for i, name in enumerate(["s", *case.left, "t", *reversed(case.right)])}

    @cache
    def crossed(a, b):
        low, high = sorted((place[a], place[b]))
        return [
            (u, v)
            for u, v in case.edges
            if not {u, v} & {a, b} and (low < place[u] < high) != (low < place[v] < high)
        ]

    best = {"one": math.inf, "any": math.inf}
    inner = len(case.left) + len(case.right)
    for slots in combinations(range(inner), len(case.left)):
        lefts, rights = iter(case.left), iter(case.right)
        order = ["s", *(next(lefts if i in slots else rights) for i in range(inner)), "t"]
        rank = {name: i for i, name in enumerate(order)}
        if all(rank[u] < rank[v] for u, v in case.edges):
            times = Counter(edge for a, b in pairwise(order) for edge in crossed(a, b))
            best["any"] = min(best["any"], times.total())
            if max(times.values(), default=0) <= 1:
                best["one"] = min(best["one"], times.total())
    return best


def generated(family, n, seed):
    document = generate_document(family, n, seed)
    left, right = ([name for name in document.vertices if name[0] == letter] for letter in "uv")
    return Sided(left, right, list(document.edges))


def thinned(case, random, keep):
    """The same outline with only some of the chords."""
    outline = set(_outline(case.left, case.right))
    return case._replace(edges=[edge for edge in case.edges if edge in outline or random.random() < keep])


@st.composite
def sided_graphs(draw, max_vertices=14, triangulated=False):
    family, n = draw(st.sampled_from(sorted(FAMILIES))), draw(st.integers(3, max_vertices))
    case = generated(family, n, draw(st.integers(0, 10**6)))
    random = draw(st.randoms(use_true_random=True))
    case = thinned(case, random, 1 if triangulated else draw(st.sampled_from([1, 0.85, 0.6, 0.2])))
    random.shuffle(case.edges)
    return case
