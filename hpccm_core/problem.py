"""The question that is put to the solvers."""

from __future__ import annotations

from dataclasses import dataclass, replace

from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import Document, EmbeddingChoice, PerEdge


@dataclass(frozen=True)
class Problem:
    """Find the book with the fewest crossings. Equal problems have the same answer, so this is the cache key.

    Once a choice of embedding has been made, the problem is *settled*, and holds the embedding itself.
    """

    graph: Digraph
    per_edge: PerEdge = "one"
    embedding: EmbeddingChoice | Embedding = "auto"

    @staticmethod
    def of(document: Document) -> Problem:
        return Problem(document.digraph(), document.settings.per_edge, document.settings.embedding)

    @property
    def given(self) -> Embedding:
        """The embedding of a settled problem."""
        assert isinstance(self.embedding, Embedding)
        return self.embedding

    def undrawn(self) -> Problem:
        """Without the names, labels and positions, on which a settled problem no longer depends."""
        return replace(self, graph=Digraph(range(self.graph.n), self.graph.tails, self.graph.heads))
