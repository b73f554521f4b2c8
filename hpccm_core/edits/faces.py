"""The faces that an edit works in: of the drawing, of the solved embedding, or of any."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hpccm_core.checks.survey import Survey
from hpccm_core.embeddings.embedding import LEFT, OUTER, Embedding
from hpccm_core.embeddings.planarity import Planarity
from hpccm_core.embeddings.rotation import Rotation
from hpccm_core.embeddings.undirected import components, simple_edges
from hpccm_core.errors import UnsolvableError
from hpccm_core.model.arrays import Ints, offsets, stable_order
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import EmbeddingChoice


@dataclass(frozen=True, eq=False)
class Faces:
    """The faces of an embedding, into which an edit can put new edges."""

    rotation: Rotation
    face: Ints  # on the left of each dart: one dart of its outline, or OUTER
    are_drawn: bool = False

    def open_faces(self) -> Iterator[list[int]]:
        """The vertices round each inner face that has more than three sides."""
        names = np.unique(self.face[self.face != OUTER])
        for name in names[np.bincount(self.rotation.boundary)[names] > 3].tolist():
            yield self.rotation.outline(name).vertices


def drawn_faces(survey: Survey) -> Faces | None:
    """The faces of the drawing; None unless it is free of crossings."""
    drawing = survey.plane_drawing
    return None if drawing is None else Faces(drawing.rotation, drawing.face, are_drawn=True)


def solved_faces(survey: Survey, choice: EmbeddingChoice) -> Faces | None:
    """The faces of the embedding that is solved; None if there is none."""
    try:
        embedding = survey.embedding(choice)
    except UnsolvableError:
        return None
    leftmost = embedding.outgoing.outermost[LEFT][survey.graph.sources]
    return _with_outer(
        _visible_rotation(embedding), 2 * leftmost[(leftmost >= 0) & (leftmost < survey.graph.m)]
    )


def computed_faces(graph: Digraph) -> Faces | None:
    """With the longest boundary of each component outside; None if the graph is not planar."""
    simple = simple_edges(graph)
    planarity = Planarity(graph.n, graph.tails[simple], graph.heads[simple])
    if not planarity.holds:
        return None
    found = planarity.rotation()
    rotation = Rotation(2 * simple[found.darts >> 1] + (found.darts & 1), found.starts, graph.m)
    names = np.unique(rotation.boundary[rotation.darts])
    names = names[np.argsort(-np.bincount(rotation.boundary)[names], kind="stable")]
    component = components(graph.n, graph.tails, graph.heads)[rotation.origin[names]]
    return _with_outer(rotation, names[np.unique(component, return_index=True)[1]])


def _visible_rotation(embedding: Embedding) -> Rotation:
    graph = embedding.graph
    darts = np.concatenate([2 * embedding.outgoing.edges, 2 * embedding.incoming.edges[::-1] + 1])
    darts = darts[darts < 2 * graph.m]
    origins = np.where(darts & 1, graph.heads[darts >> 1], graph.tails[darts >> 1])
    return Rotation(darts[stable_order(origins)], offsets(graph.in_degree + graph.out_degree), graph.m)


def _with_outer(rotation: Rotation, outer_darts: Ints) -> Faces:
    boundary = rotation.boundary
    is_outer = np.isin(boundary, boundary[outer_darts]) | (rotation.origin < 0)
    return Faces(rotation, np.where(is_outer, OUTER, boundary))
