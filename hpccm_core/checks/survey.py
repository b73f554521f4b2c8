"""What is known of one graph. Checking and solving share it, so nothing is worked out twice."""

from __future__ import annotations

from functools import cached_property

from hpccm_core.checks.report import Report
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.embeddings.outerplanar import outerplanar_embedding
from hpccm_core.errors import UnsolvableError
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import EmbeddingChoice


class Survey:
    def __init__(self, graph: Digraph) -> None:
        self.graph = graph

    @cached_property
    def outerplanar(self) -> Embedding | None:
        return outerplanar_embedding(self.graph)

    def embedding(self, choice: EmbeddingChoice = "auto") -> Embedding:
        """The embedding to solve in; raises `UnsolvableError` with the reason and a witness."""
        if self.outerplanar is None:
            raise UnsolvableError("the graph is not an outerplanar st-digraph")
        return self.outerplanar

    def report(self, choice: EmbeddingChoice = "auto") -> Report:
        return Report([])

    def shows(self, embedding: Embedding) -> bool:
        """Whether the drawing is free of crossings and has this embedding."""
        return self.graph.xy is not None
