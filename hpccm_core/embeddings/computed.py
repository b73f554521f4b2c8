"""An upward planar embedding found without a drawing; the same graph always gets the same one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.embeddings.hidden import Hidden
from hpccm_core.embeddings.planarity import Planarity
from hpccm_core.model.arrays import Ints
from hpccm_core.model.digraph import Digraph


class Obstructed(NamedTuple):
    """Edges that cannot be drawn without crossings with these sources and sinks in their places outside."""

    edges: Ints
    ends: Ints


def computed_embedding(graph: Digraph) -> Embedding | Obstructed:
    """For an acyclic graph with more than one vertex.

    An st-digraph is upward planar exactly when it is planar with an edge from its source to its sink.
    """
    hidden = Hidden.outside(graph)
    (tails, heads), order = hidden.ends_with(graph), hidden.round(graph.topological_order)
    m = len(tails)
    closing = int(np.flatnonzero((tails == order[0]) & (heads == order[-1])).min(initial=m))
    if closing == m:
        tails, heads = np.append(tails, order[0]), np.append(heads, order[-1])
    planarity = Planarity(len(order), tails, heads)
    if not planarity.holds:
        edges = planarity.obstruction()
        added = edges[edges >= graph.m]
        ends = np.union1d(tails[added], heads[added])
        return Obstructed(edges[edges < graph.m], ends[ends < graph.n])
    rotation = planarity.rotation()
    fans = rotation.upward_fans((2 * closing, int(rotation.following[2 * closing])))
    outgoing, incoming = (each.below(len(order), m) for each in fans)
    return Embedding("computed", graph, outgoing, incoming, order, hidden)
