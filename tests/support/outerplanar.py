"""Outerplanar st-digraphs given by their two sides, and a brute force that knows only chords."""

import math
from functools import cache
from itertools import combinations, pairwise, product
from random import Random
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


BRIDGE = Sided([], [], [("s", "t")])
RHOMBUS = Sided(["a"], ["b"], [("s", "t"), ("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")])
_LEFT, _RIGHT = [f"u{i}" for i in range(1, 9)], [f"v{i}" for i in range(1, 5)]
FIVE_AGAINST_FOUR = Sided(
    _LEFT,
    _RIGHT,
    [
        *_outline(_LEFT, _RIGHT),
        *(("s", head) for head in ("t", "u2", "u3", "u4")),
        *((tail, "t") for tail in ("u4", "u5", "u6", "u7", "v1")),
        *(("v1", head) for head in ("v3", "v4")),
    ],
)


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


def chord_subsets(n):
    """Every outerplanar st-digraph without a cut vertex: the census with any of its chords left out."""
    seen = set()
    for case in census(n):
        outline = _outline(case.left, case.right)
        chords = sorted(set(case.edges) - set(outline))
        for kept in (kept for size in range(len(chords) + 1) for kept in combinations(chords, size)):
            if (len(case.left), kept) not in seen:
                seen.add((len(case.left), kept))
                yield case._replace(edges=[*outline, *kept])


def crossed_by(case):
    """A jump is a chord of the outline, and crosses the edges whose ends alternate with its own."""
    place = {name: i for i, name in enumerate(["s", *case.left, "t", *reversed(case.right)])}

    @cache
    def crossed(a, b):
        low, high = sorted((place[a], place[b]))
        return tuple(
            (u, v)
            for u, v in case.edges
            if not {u, v} & {a, b} and (low < place[u] < high) != (low < place[v] < high)
        )

    return crossed


def brute_force(case, last=None):
    """The optimum under each rule, over all merges of the two sides, or those with `last` before t."""
    crossed, graph = crossed_by(case), case.graph()
    needs = {vertex: set(graph.pred[vertex]) for vertex in graph}
    best = {"one": math.inf, "any": math.inf}
    stack = [("s", case.left, case.right, ())]
    while stack:
        top, left, right, edges = stack.pop()
        if not left and not right and last in (None, top):
            best["any"] = min(best["any"], len(edges))
            if len(set(edges)) == len(edges):
                best["one"] = min(best["one"], len(edges))
        if left and needs[left[0]].isdisjoint(right):
            stack.append((left[0], left[1:], right, edges + crossed(top, left[0])))
        if right and needs[right[0]].isdisjoint(left):
            stack.append((right[0], left, right[1:], edges + crossed(top, right[0])))
    return best


def scattered(n, random):
    """A member of the census at random, owing nothing to the generators. Long chords are common."""
    count = random.randint((n - 2) // 3, (n - 1) // 2)
    left, right = [f"u{i}" for i in range(count)], [f"v{i}" for i in range(n - 2 - count)]
    sides = [iter(left)] * len(left) + [iter(right)] * len(right)
    random.shuffle(sides)
    order = ["s", *map(next, sides), "t"]
    edges, fanning = _outline(left, right), random.random()
    polygons = [["s", *left, "t", *reversed(right)]]
    while polygons:
        polygon = polygons.pop()
        if len(polygon) > 3:
            end = random.choice([min, max])(polygon, key=order.index)
            turn = polygon.index(end if random.random() < fanning else random.choice(polygon))
            polygon = polygon[turn:] + polygon[:turn]
            far = random.randint(2, len(polygon) - 2)
            edges.append(tuple(sorted((polygon[0], polygon[far]), key=order.index)))
            polygons += [polygon[: far + 1], [*polygon[far:], polygon[0]]]
    return Sided(left, right, edges)


def in_series(cases):
    """The graphs one on another, each one's sink the next one's source."""
    graph = nx.DiGraph()
    for level, case in enumerate(cases):
        names = {v: (level, v) for v in case.left + case.right} | {"s": level, "t": level + 1}
        graph.add_edges_from((names[u], names[v]) for u, v in case.edges)
    return graph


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
    family, seed = draw(st.none() | st.sampled_from(sorted(FAMILIES))), draw(st.integers(0, 10**6))
    n, random = draw(st.integers(3, max_vertices)), Random(seed)
    case = generated(family, n, seed) if family else scattered(n, random)
    case = thinned(case, random, 1 if triangulated else draw(st.sampled_from([1, 0.85, 0.6, 0.2])))
    random.shuffle(case.edges)
    return case
