"""Whether every inner face is a triangle.

A bridge or a cut vertex on the outer face opens no face, so a tree is triangulated, and so are two
triangles that share a vertex. An edge that juts into a face adds two to its sides. Each component
is judged by itself.
"""

from __future__ import annotations

from hpccm_core.checks.reasons import walk_text, witness
from hpccm_core.checks.verdict import HOLDS, Verdict
from hpccm_core.embeddings.rotation import Face
from hpccm_core.model.digraph import Digraph


def triangulated(graph: Digraph, open_face: Face | None) -> Verdict:
    """The witness is the face with more than three sides, if there is one."""
    if open_face is None:
        return HOLDS
    vertices, edges = open_face
    reason = f"the face {walk_text(graph, vertices, ', ')} has {len(edges):,} sides"
    return Verdict(False, reason, witness(graph, list(dict.fromkeys(vertices)), list(dict.fromkeys(edges))))
