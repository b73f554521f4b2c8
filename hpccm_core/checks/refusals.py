"""Why there is no embedding to solve in."""

from __future__ import annotations

from hpccm_core.checks.reasons import vertex_text, vertices_text, witness
from hpccm_core.checks.verdict import Verdict
from hpccm_core.embeddings.drawn import Enclosed
from hpccm_core.model.digraph import Digraph

EMPTY = Verdict(False, "the graph has no vertices yet")
NOT_DRAWN = Verdict(False, "the vertices have no positions, so there is no drawn embedding to keep")
# How a refusal begins, for each finding that can block.
LEADS = {
    "no_loops": "the graph is not acyclic",
    "acyclic": "the graph is not acyclic",
    "planar": "the graph is not planar",
    "upward_planar": "the graph is not upward planar",
    "crossing_free_drawing": "the drawing is not free of crossings, so it shows no embedding",
    "upward_drawing": "with several sources or sinks, only an upward drawing shows an embedding",
}


def shut_in(graph: Digraph, cause: Enclosed) -> Verdict:
    """Why the drawing of an st-digraph shows no upward embedding."""
    around = [vertex for vertex in dict.fromkeys(cause.outline.vertices) if vertex != cause.vertex]
    reason = (
        f"as drawn, the {'source' if cause.is_source else 'sink'} {vertex_text(graph, cause.vertex)} is "
        f"shut in by {vertices_text(graph, around)}, and must open to the outer face"
    )
    return Verdict(False, reason, witness(graph, [cause.vertex], list(dict.fromkeys(cause.outline.edges))))
