"""The edges that make every inner face a triangle."""

from __future__ import annotations

from collections.abc import Iterable

from hpccm_core.checks.survey import Survey
from hpccm_core.edits.ears import Chords
from hpccm_core.edits.faces import drawn_faces, solved_faces
from hpccm_core.embeddings.faces import computed_faces
from hpccm_core.embeddings.outerplanarity import Outerplanarity
from hpccm_core.embeddings.rotation import Face
from hpccm_core.embeddings.undirected import simple_edges
from hpccm_core.model.digraph import Bends
from hpccm_core.model.document import Change, Document, Edge, EmbeddingChoice

_MOST_ROUNDS = 30


def triangulating_edges(document: Document) -> dict[Edge, Bends]:
    """The graph keeps its embedding's faces, only split; so it stays acyclic, planar or outerplanar.

    An embedding that is only computed may come out differently afterwards, hence the rounds.
    """
    document = document.copy()
    added: dict[Edge, Bends] = {}
    for _ in range(_MOST_ROUNDS):
        survey, names = Survey(document.digraph()), list(document.vertices)
        faces = [[names[v] for v in walk] for walk, _ in _open_faces(survey, document.settings.embedding)]
        if not faces:
            break
        chords = Chords(document, survey.is_plane)
        for face in faces:
            chords.fill(face)
        if not chords.added:
            break
        added |= chords.added
        document.apply(Change("", edges=chords.added))
    return added


def _open_faces(survey: Survey, choice: EmbeddingChoice) -> Iterable[Face]:
    """In the embedding that the check looks at."""
    graph, simple = survey.graph, simple_edges(survey.graph)
    outerplanarity = Outerplanarity(graph.n, graph.tails[simple], graph.heads[simple])
    if outerplanarity.holds:
        return outerplanarity.inner_faces(skip_triangles=True)
    faces = solved_faces(survey, choice) or drawn_faces(survey) or computed_faces(graph)
    return faces.inner(skip_triangles=True) if faces else ()
