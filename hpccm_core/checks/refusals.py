"""Why an acyclic planar graph has no embedding to solve in. None says more than its witness shows."""

from __future__ import annotations

from hpccm_core.checks.reasons import vertex_text, vertices_text, witness
from hpccm_core.checks.verdict import Verdict
from hpccm_core.embeddings.computed import Obstructed
from hpccm_core.embeddings.drawn import Enclosed
from hpccm_core.model.digraph import Digraph

EMPTY = Verdict(False, "the graph has no vertices yet")
NOT_DRAWN = Verdict(False, "the vertices have no positions, so there is no drawn embedding to keep")
# How a refusal begins, for each finding that can block.
LEADS = {
    "no_loops": "the graph is not acyclic",
    "acyclic": "the graph is not acyclic",
    "planar": "the graph is not planar",
    "crossing_free_drawing": "the drawing is not free of crossings, so it shows no embedding",
    "upward_drawing": "with several sources or sinks, only an upward drawing shows an embedding",
}


def refusal(graph: Digraph, cause: Enclosed | Obstructed) -> Verdict:
    """The cause in words, with its witness."""
    if isinstance(cause, Obstructed):
        return Verdict(False, _obstructed(graph, cause), witness(graph, cause.ends, cause.edges))
    around = [vertex for vertex in dict.fromkeys(cause.outline.vertices) if vertex != cause.vertex]
    reason = (
        f"as drawn, the {'source' if cause.is_source else 'sink'} {vertex_text(graph, cause.vertex)} is "
        f"shut in by {vertices_text(graph, around)}, and must open to the outer face"
    )
    return Verdict(False, reason, witness(graph, [cause.vertex], list(dict.fromkeys(cause.outline.edges))))


def _obstructed(graph: Digraph, cause: Obstructed) -> str:
    if graph.is_st:
        return (
            f"no planar embedding has both {vertices_text(graph, [*graph.sources, *graph.sinks])} "
            "on the outer face, so every upward drawing has a crossing"
        )
    return (
        "the sources and sinks cannot be joined to one source and one sink on the outer face without a "
        f"crossing (see {vertices_text(graph, cause.ends)}); that puts the graph out of the solver's reach, "
        "but does not rule out an upward planar drawing"
    )
