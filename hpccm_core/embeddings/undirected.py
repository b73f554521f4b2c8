"""A digraph with its directions forgotten."""

from __future__ import annotations

import numpy as np

from hpccm_core.model.arrays import Ints
from hpccm_core.model.digraph import Digraph


def simple_edges(graph: Digraph) -> Ints:
    """The edges that are neither a loop nor the reverse of an earlier edge."""
    if graph.is_acyclic:
        return np.arange(graph.m)
    pairs = np.minimum(graph.tails, graph.heads) * graph.n + np.maximum(graph.tails, graph.heads)
    is_first = np.zeros(graph.m, dtype=bool)
    is_first[np.unique(pairs, return_index=True)[1]] = True
    return np.flatnonzero(is_first & (graph.tails != graph.heads))


def components(n: int, tails: Ints, heads: Ints) -> Ints:
    """For each vertex, the least vertex of its component."""
    least = np.arange(n)
    while len(tails):
        np.minimum.at(least, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(least, further := least[least]):
            least = further
        apart = least[tails] != least[heads]
        tails, heads = least[tails[apart]], least[heads[apart]]
    return least


def renumbered(tails: Ints, heads: Ints) -> tuple[int, Ints, Ints]:
    """The same edges on the vertices `0 … n-1`, all of them used."""
    used, ends = np.unique(np.concatenate([tails, heads]), return_inverse=True)
    return len(used), ends[: len(tails)], ends[len(tails) :]
