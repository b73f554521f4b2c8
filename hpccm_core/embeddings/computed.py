"""An upward planar embedding found without a drawing; the same graph always gets the same one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.embeddings.embedding import Embedding, Fans
from hpccm_core.embeddings.hidden import Augmented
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
    augmented = Augmented(graph)
    tails, heads, m = augmented.tails, augmented.heads, len(augmented.tails)
    closing = int(np.flatnonzero((tails == augmented.source) & (heads == augmented.sink)).min(initial=m))
    if closing == m:
        tails, heads = np.append(tails, augmented.source), np.append(heads, augmented.sink)
    planarity = Planarity(augmented.n, tails, heads)
    if not planarity.holds:
        edges = planarity.obstruction()
        added = edges[edges >= graph.m]
        ends = np.union1d(tails[added], heads[added])
        return Obstructed(edges[edges < graph.m], ends[ends < graph.n])
    rotation = planarity.rotation()
    fans = rotation.upward_fans((2 * closing, int(rotation.following[2 * closing])))
    outgoing, incoming = (_without(each, m) for each in fans)
    return Embedding("computed", graph, augmented.tails, augmented.heads, outgoing, incoming, augmented.order)


def _without(fans: Fans, edge: int) -> Fans:
    place = np.flatnonzero(fans.edges == edge).min(initial=len(fans.edges))
    return Fans(fans.edges[fans.edges != edge], fans.starts - (fans.starts > place))
