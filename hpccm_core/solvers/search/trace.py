"""From a course back to the order of the vertices."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hpccm_core.embeddings.embedding import LEFT, RIGHT, Embedding
from hpccm_core.model.arrays import Ints
from hpccm_core.solvers.search.states import ON, STARTS_RIGHT, Course

_CHECK_EVERY = 1_000


def trace(embedding: Embedding, course: Course, check: Callable[[], None]) -> tuple[Ints, int]:
    """Follow the spine from source to sink. Returns its order, and the crossings which that order needs."""
    visible, heads, tails = embedding.graph.m, embedding.heads.data, embedding.tails.data
    fans, starts = embedding.outgoing.edges.data, embedding.outgoing.starts.data
    states, remaining = course.states.data, course.times_crossed.data
    beside_edge = [faces.data for faces in embedding.edge_faces]
    beside_vertex = [faces.data for faces in embedding.vertex_faces]
    # The edge that the sweep has reached on each boundary of each face; the outer face comes last.
    reached = [np.zeros(embedding.m + 1, dtype=np.int64).data for _ in (LEFT, RIGHT)]

    vertex, crossings = embedding.source, 0
    order = [vertex]
    for step in range(embedding.n - 1):
        if step % _CHECK_EVERY == 0:
            check()
        fan = fans[starts[vertex] : starts[vertex + 1]]
        for edge in fan:
            reached[RIGHT][beside_edge[LEFT][edge]] = reached[LEFT][beside_edge[RIGHT][edge]] = edge
        for edge in fan:
            if states[edge] == ON:
                side = LEFT  # where its loops, if it has any, begin
                break
        else:
            side = RIGHT if STARTS_RIGHT[states[edge]] else LEFT
            edge = reached[side][beside_vertex[side][vertex]]
        crossed = []
        while remaining[edge]:
            remaining[edge] -= 1
            crossed.append(edge)
            edge = reached[side][beside_edge[side][edge]]
        # A jump can do without crossing the edges at its own ends.
        for passed in crossed:
            crossings += passed < visible and tails[passed] != vertex and heads[passed] != heads[edge]
        vertex = heads[edge]
        order.append(vertex)
    return np.array(order, dtype=np.int64), crossings
