"""The faces that an edit works in: of the drawing, or of the solved embedding."""

from __future__ import annotations

from hpccm_core.checks.choosing import require_embedding
from hpccm_core.checks.survey import Survey
from hpccm_core.embeddings.faces import Faces, visible_faces
from hpccm_core.errors import UnsolvableError
from hpccm_core.model.document import EmbeddingChoice


def drawn_faces(survey: Survey) -> Faces | None:
    """None unless there is a drawing without crossings."""
    return survey.plane_drawing.faces if survey.plane_drawing else None


def solved_faces(survey: Survey, choice: EmbeddingChoice) -> Faces | None:
    """None unless there is an embedding to solve in."""
    try:
        return visible_faces(require_embedding(survey, choice))
    except UnsolvableError:
        return None
