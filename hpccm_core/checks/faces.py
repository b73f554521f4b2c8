"""Whether every inner face is a triangle.

A bridge or a cut vertex on the outer face opens no face, so a tree is triangulated, and so are two
triangles that share a vertex. An edge that juts into a face adds two to its sides. Each component
is judged by itself.
"""

from __future__ import annotations

import numpy as np

from hpccm_core.checks.reasons import walk_text, witness
from hpccm_core.checks.verdict import HOLDS, Verdict
from hpccm_core.embeddings.embedding import OUTER, Embedding
from hpccm_core.embeddings.plane import PlaneDrawing
from hpccm_core.embeddings.rotation import Face, Rotation
from hpccm_core.embeddings.undirected import components
from hpccm_core.model.arrays import inverse
from hpccm_core.model.digraph import Digraph


def triangulated(graph: Digraph, open_face: Face | None) -> Verdict:
    if open_face is None:
        return HOLDS
    vertices, edges = open_face
    reason = f"the face {walk_text(graph, vertices, ', ')} has {len(edges):,} sides"
    return Verdict(False, reason, witness(graph, list(dict.fromkeys(vertices)), list(dict.fromkeys(edges))))


def open_face_of_embedding(embedding: Embedding) -> Face | None:
    """A face beside a hidden edge is part of the graph's outer face."""
    left, right = embedding.edge_faces
    sizes = np.bincount(np.concatenate([left, right]) - OUTER, minlength=1)
    sizes[0] = sizes[left[embedding.graph.m :] - OUTER] = sizes[right[embedding.graph.m :] - OUTER] = 0
    if sizes.max() <= 3:
        return None
    face, rank = np.argmax(sizes > 3) + OUTER, inverse(embedding.order)
    up, down = (np.flatnonzero(faces == face) for faces in (right, left))
    up, down = up[np.argsort(rank[embedding.tails[up]])], down[np.argsort(-rank[embedding.tails[down]])]
    return Face(
        [*embedding.tails[up].tolist(), *embedding.heads[down].tolist()], [*up.tolist(), *down.tolist()]
    )


def open_face_of_drawing(drawing: PlaneDrawing) -> Face | None:
    return next((face for face in drawing.inner_faces() if len(face.edges) > 3), None)


def open_face_of_rotation(rotation: Rotation) -> Face | None:
    """With the longest boundary of each component on the outside."""
    sizes = np.bincount(rotation.boundary)
    darts = np.flatnonzero(sizes > 3)
    darts = darts[np.argsort(-sizes[darts], kind="stable")]
    component = components(len(rotation.degrees), rotation.origin[::2], rotation.origin[1::2])
    inner = np.delete(darts, np.unique(component[rotation.origin[darts]], return_index=True)[1])
    return rotation.outline(int(inner[-1])) if len(inner) else None
