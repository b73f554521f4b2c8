"""Seeded planar digraphs, drawn upward with straight edges."""

from itertools import combinations
from random import Random

import networkx as nx
from scipy.spatial import Delaunay


def delaunay(n, seed, far_ends=True):
    """A Delaunay triangulation directed by height, with or without a far bottom and top point."""
    random = Random(seed)
    points = [(0.0, -900.0), (0.0, 900.0)] if far_ends else []
    points += [(random.uniform(-400, 400), random.uniform(-400, 400)) for _ in range(n - len(points))]
    points.sort(key=lambda point: point[1])
    graph = nx.DiGraph()
    graph.add_nodes_from((f"v{i}", {"pos": point}) for i, point in enumerate(points))
    edges = {pair for triangle in Delaunay(points).simplices for pair in combinations(sorted(triangle), 2)}
    graph.add_edges_from((f"v{tail}", f"v{head}") for tail, head in sorted(edges))
    return graph


def stacked(n, seed):
    """A triangle split again and again at an inner point: long edges, and many crossings for its size."""
    random = Random(seed)
    points = [(0.0, -900.0), (900.0, 1.0), (-300.0, 900.0)]
    triangles, edges = [(0, 1, 2)], [(0, 1), (0, 2), (1, 2)]
    for new in range(3, n):
        corners = triangles.pop(random.randrange(len(triangles)))
        shares = [random.uniform(0.5, 1) for _ in corners]
        points.append(
            tuple(
                sum(share * points[c][axis] for share, c in zip(shares, corners, strict=True)) / sum(shares)
                for axis in (0, 1)
            )
        )
        triangles += [(*pair, new) for pair in combinations(corners, 2)]
        edges += [(corner, new) for corner in corners]
    graph = nx.DiGraph()
    graph.add_nodes_from((f"v{i}", {"pos": point}) for i, point in enumerate(points))
    graph.add_edges_from([f"v{i}" for i in sorted(edge, key=lambda i: points[i][1])] for edge in edges)
    return graph


def thinned(graph, seed, keep=0.6):
    """The same drawing with larger faces, and still one source and one sink."""
    random, graph = Random(seed), graph.copy()
    for tail, head in random.sample(list(graph.edges), len(graph.edges)):
        if random.random() > keep and graph.out_degree(tail) > 1 and graph.in_degree(head) > 1:
            graph.remove_edge(tail, head)
    return graph


def many_ends(graph):
    """An st-digraph without its source and sink, which leaves several of each on the outer face."""
    graph = graph.copy()
    graph.remove_nodes_from([v for v in graph if not graph.in_degree(v) or not graph.out_degree(v)])
    return graph


FAMILIES = {
    "delaunay": delaunay,
    "plain": lambda n, seed: delaunay(n, seed, far_ends=False),
    "stacked": stacked,
    "thinned": lambda n, seed: thinned(delaunay(n, seed), seed),
    "thinned-stacked": lambda n, seed: thinned(stacked(n, seed), seed, keep=0.8),
    "sparse": lambda n, seed: thinned(delaunay(n, seed), seed, keep=0.2),
}
