"""The embedding that a drawing without crossings shows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.embeddings.embedding import OUTER, Embedding, Fans
from hpccm_core.embeddings.hidden import Augmented
from hpccm_core.embeddings.plane import PlaneDrawing
from hpccm_core.embeddings.rotation import Face
from hpccm_core.model.arrays import Ints, offsets, stable_order


class Enclosed(NamedTuple):
    """A source or sink that does not open into the outer face, and an outline that shuts it in."""

    vertex: int
    is_source: bool
    outline: Face


class Interleaved(NamedTuple):
    """A source, a sink, a source and a sink, in this order round the outer face."""

    vertices: list[int]
    outline: Face


def drawn_embedding(
    drawing: PlaneDrawing, free_lone_vertices: bool = False
) -> Embedding | Enclosed | Interleaved:
    """For an upward drawing of any graph with a vertex, or any drawing of an st-digraph.

    With `free_lone_vertices`, a vertex without edges counts as outside wherever it is.
    """
    graph, rotation = drawing.segments.graph, drawing.rotation
    augmented = Augmented(graph)
    if drawing.segments.is_upward:
        outgoing, incoming = rotation.fans_as_listed()
    else:
        extreme_darts = []
        for vertex in (augmented.source, augmented.sink):
            darts = rotation.darts[rotation.starts[vertex] : rotation.starts[vertex + 1]]
            outside = darts[drawing.face[darts] == OUTER]
            if not len(outside):
                outline = rotation.outline(int(np.flatnonzero(drawing.face == OUTER)[0]))
                return Enclosed(vertex, vertex == augmented.source, outline)
            extreme_darts.append(int(outside[0]))
        outgoing, incoming = rotation.upward_fans(extreme_darts)

    if augmented.n > graph.n:
        rows = _enclosed(drawing, free_lone_vertices) or _rows(drawing)
        if isinstance(rows, Enclosed | Interleaved):
            return rows
        hidden = augmented.hidden_edges(*rows)
        outgoing = _extended(outgoing, hidden, augmented.tails, augmented.n)
        incoming = _extended(incoming, hidden, augmented.heads, augmented.n)
    return Embedding("drawn", graph, augmented.tails, augmented.heads, outgoing, incoming, augmented.order)


def _enclosed(drawing: PlaneDrawing, free_lone_vertices: bool) -> Enclosed | None:
    """In an upward drawing, the face under a source or over a sink is left of its first dart."""
    graph, rotation = drawing.segments.graph, drawing.rotation
    faces = np.full(graph.n, OUTER) if free_lone_vertices else drawing.surrounding.copy()
    used = rotation.degrees > 0
    faces[used] = drawing.face[rotation.darts[rotation.starts[:-1][used]]]
    for ends, is_source in ((graph.sources, True), (graph.sinks, False)):
        for vertex in ends[faces[ends] != OUTER][:1].tolist():
            return Enclosed(vertex, is_source, rotation.outline(int(faces[vertex])))
    return None


def _rows(drawing: PlaneDrawing) -> tuple[Ints, Ints] | Interleaved:
    """The sources, and the sinks, from left to right; the components stand in the order of their middles."""
    graph, rotation = drawing.segments.graph, drawing.rotation
    assert graph.xy is not None
    names, firsts = np.unique(drawing.component[graph.sources], return_index=True)
    middles = np.bincount(drawing.component, graph.xy[:, 0])[names] / np.bincount(drawing.component)[names]
    extremes = np.flatnonzero((rotation.degrees > 0) & ((graph.in_degree == 0) | (graph.out_degree == 0)))
    opening = dict(zip(extremes.tolist(), rotation.darts[rotation.starts[extremes]].tolist(), strict=True))
    vertex_of = {dart: vertex for vertex, dart in opening.items()}
    sources: list[int] = []
    sinks: list[int] = []
    for source in graph.sources[firsts[np.argsort(middles, kind="stable")]].tolist():
        if source not in opening:
            sources.append(source)
            sinks.append(source)
            continue
        # The walk is clockwise: along the sinks from the left, and back along the sources.
        met = [dart for dart in rotation.walk(opening[source]) if dart in vertex_of]
        changes = [k for k in range(1, len(met) + 1) if (met[k - 1] ^ met[k % len(met)]) & 1]
        vertices = [vertex_of[dart] for dart in met]
        if len(changes) > 2:
            return Interleaved([source, *(vertices[k] for k in changes[:3])], rotation.outline(met[0]))
        sinks += vertices[changes[0] : changes[1]]
        sources += reversed(vertices[changes[1] :] + vertices[: changes[0]])
    return np.array(sources), np.array(sinks)


def _extended(fans: Fans, hidden: Ints, owners: Ints, n: int) -> Fans:
    edges = np.concatenate([fans.edges, hidden])
    return Fans(edges[stable_order(owners[edges])], offsets(np.bincount(owners, minlength=n)))
