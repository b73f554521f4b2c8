"""Upward drawings with sources, sinks and components anywhere, and a brute force over all their books.

The brute force reads only positions and straight edges. It tries every order, and every place on the
sweep line for every source.
"""

import math
from collections import Counter
from itertools import pairwise
from random import Random

import networkx as nx

from tests.support.planar import delaunay, stacked


def scattered(n, seed, keep=None):
    """A triangulation that has lost edges at random, and all those of a few vertices."""
    random = Random(seed)
    graph = stacked(n, seed) if seed % 2 else delaunay(n, seed, far_ends=False)
    keep = keep or random.choice([0.5, 0.7, 0.85, 0.95])
    graph.remove_edges_from([edge for edge in list(graph.edges) if random.random() > keep])
    for vertex in list(graph):
        if random.random() < 0.25:
            lost = random.choice([graph.in_edges, graph.out_edges] * 2 + [graph.edges, None])
            graph.remove_edges_from(
                list(lost(vertex)) if lost else [*graph.in_edges(vertex), *graph.out_edges(vertex)]
            )
    return graph


def tree(n, seed):
    """A random spanning tree of a triangulation: one face that winds round many sources and sinks."""
    random, graph = Random(seed), delaunay(n, seed, far_ends=False)
    nx.set_edge_attributes(graph, {edge: random.random() for edge in graph.edges}, "weight")
    kept = nx.minimum_spanning_tree(graph.to_undirected())
    graph.remove_edges_from([edge for edge in list(graph.edges) if not kept.has_edge(*edge)])
    return graph


def drawing(positions, edges):
    graph = nx.DiGraph()
    graph.add_nodes_from((vertex, {"pos": position}) for vertex, position in positions.items())
    graph.add_edges_from(edges)
    return graph


def fewest_crossings(graph, per_edge="any", order=None):
    """Over all books that keep the drawing's embedding, or those with this order; None if there is none."""
    pos = dict(graph.nodes(data="pos"))

    def slant(edge):
        (x0, y0), (x1, y1) = pos[edge[0]], pos[edge[1]]
        return (x1 - x0) / (y1 - y0)

    leaving = {v: tuple(sorted(graph.out_edges(v), key=slant)) for v in graph}
    arriving = {v: tuple(sorted(graph.in_edges(v), key=slant, reverse=True)) for v in graph}
    face_left_of, face_at = _faces(graph, pos, leaving, arriving)
    layer = {(frozenset(), (), 0, 0, frozenset()): 0}
    for step in range(len(graph)):
        following = {}
        for (placed, line, start, stop, used), cost in layer.items():
            for vertex in graph if order is None else [order[step]]:
                ins, outs = arriving[vertex], leaving[vertex]
                if vertex in placed:
                    continue
                for place in range(len(line) + 1):
                    if line[place : place + len(ins)] != ins:
                        continue
                    if not ins and face_at[vertex] != (
                        face_left_of[line[place]] if place < len(line) else None
                    ):
                        continue
                    crossed = line[stop:place] + line[place + len(ins) : start]
                    if per_edge == "one" and used.intersection(crossed):
                        continue
                    after = line[:place] + outs + line[place + len(ins) :]
                    spent = used.union(crossed).intersection(after) if per_edge == "one" else used
                    state = placed | {vertex}, after, place, place + len(outs), spent
                    following[state] = min(following.get(state, math.inf), cost + len(crossed))
        layer = following
    return min(layer.values(), default=None)


def _faces(graph, pos, leaving, arriving):
    """The face left of each edge, and below each source: the smallest outline round a point, or None."""
    around = {v: [w for _, w in leaving[v]] + [u for u, _ in arriving[v][::-1]] for v in graph}
    outlines, walk_of = [], {}
    for dart in [*graph.edges, *graph.reverse().edges]:
        walk, name = [], dart
        while dart not in walk_of:
            walk_of[dart] = name
            walk.append(pos[dart[0]])
            fan = around[dart[1]]
            dart = dart[1], fan[(fan.index(dart[0]) + 1) % len(fan)]
        sides = list(pairwise(walk + walk[:1]))
        area = math.fsum(a[0] * b[1] - b[0] * a[1] for a, b in sides)
        if area > 0:
            outlines.append((area, name, sides))

    def face_round(x, y):
        for _, name, sides in sorted(outlines, key=lambda outline: outline[0]):
            passed = Counter(
                (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
                for a, b in sides
            )
            if passed[True] % 2:
                return name
        return None

    left = {
        (u, v): face_round((pos[u][0] + pos[v][0]) / 2 - 1e-7, (pos[u][1] + pos[v][1]) / 2)
        for u, v in graph.edges
    }
    return left, {v: face_round(pos[v][0], pos[v][1] - 1e-7) for v in graph}
