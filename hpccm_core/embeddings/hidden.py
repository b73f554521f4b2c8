"""The hidden source and sink that turn an acyclic graph into an st-digraph.

A hidden source is added only for several sources, and a hidden sink only for several sinks. They
rule out no book. In a connected graph whose sources and sinks face outward, the sources all in a
row, any upward drawing with the same fans lets each source run down, and each sink up, without
meeting an edge: an edge to it from the bottom of a pocket would close a face with no top. And
components lose nothing by standing side by side, since the spine may finish one before the next.
"""

from __future__ import annotations

import numpy as np

from hpccm_core.model.arrays import Ints
from hpccm_core.model.digraph import Digraph


class Augmented:
    """The graph with its hidden edges: first one to each source, then one from each sink."""

    def __init__(self, graph: Digraph) -> None:
        self.sources, self.sinks = (
            ends if len(ends) > 1 else ends[:0] for ends in (graph.sources, graph.sinks)
        )
        below = np.arange(graph.n, graph.n + bool(len(self.sources)))
        above = np.arange(bool(len(self.sinks))) + graph.n + len(below)
        self.order = np.concatenate([below, graph.topological_order, above])
        self.n, self.source, self.sink = len(self.order), int(self.order[0]), int(self.order[-1])
        self.tails = np.concatenate([graph.tails, np.full(len(self.sources), self.source), self.sinks])
        self.heads = np.concatenate([graph.heads, self.sources, np.full(len(self.sinks), self.sink)])
        self._first_hidden = graph.m

    def hidden_edges(self, sources: Ints, sinks: Ints) -> Ints:
        """The hidden edges, given all sources and all sinks of the graph in the order wanted."""
        to_sources = np.searchsorted(self.sources, sources[: len(self.sources)])
        from_sinks = np.searchsorted(self.sinks, sinks[: len(self.sinks)]) + len(self.sources)
        return self._first_hidden + np.concatenate([to_sources, from_sinks])
