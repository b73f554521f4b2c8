"""Lay out a document: on request, or because it came without a usable drawing."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hpccm_core import limits
from hpccm_core.checks.survey import Survey
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.errors import UnsolvableError
from hpccm_core.layouts.drawing import Drawing
from hpccm_core.layouts.layered import layered_layout
from hpccm_core.layouts.outerplanar import outerplanar_layout
from hpccm_core.layouts.planar import planar_layout
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import Change, Document, EmbeddingChoice, Vertex


def tidy(document: Document) -> Change:
    return _redrawn("Tidy", document, layout(document.digraph(), document.settings.embedding))


def presentable(document: Document) -> Change:
    return tidy(document) if document.digraph().xy is None else Change("Tidy")


def layout(graph: Digraph, choice: EmbeddingChoice = "auto") -> Drawing:
    if not graph.n:
        return Drawing(np.zeros((0, 2)), {})
    try:
        embedding = Survey(graph).embedding(choice)
    except UnsolvableError:
        rank = np.arange(graph.n)
        keep = graph.tails != graph.heads
        t, h = graph.tails[keep], graph.heads[keep]
        if not graph.is_acyclic:
            t, h = np.minimum(t, h), np.maximum(t, h)
        return Drawing(layered_layout(Digraph(graph.names, t, h)).xy, {})
    return planar_layout(embedding) if embedding.sides is None else outerplanar_layout(embedding)


def _redrawn(description: str, document: Document, drawing: Drawing) -> Change:
    positions = zip(document.vertices.items(), map(tuple, drawing.xy.tolist()), strict=True)
    return Change(
        description,
        {name: Vertex(old.label, pos) for (name, old), pos in positions if pos != old.pos},
        {
            edge: drawing.bends.get(number, ())
            for number, (edge, old) in enumerate(document.edges.items())
            if old != drawing.bends.get(number, ())
        },
    )
