"""The embedding that a book shows."""

from __future__ import annotations

import numpy as np

from hpccm_core.book.book import Book
from hpccm_core.embeddings.embedding import Embedding, EmbeddingKind
from hpccm_core.embeddings.fans import LEFT, Fans
from hpccm_core.embeddings.saturation import NO_EDGE, saturated
from hpccm_core.embeddings.visible import VisibleEmbedding
from hpccm_core.model.arrays import Ints


def embedding_of(book: Book, kind: EmbeddingKind = "computed") -> Embedding:
    """With hidden edges that rise in this book, so that `sweep` of its order crosses no edge more often."""
    graph, arcs = book.graph, book.arcs
    # From the left come the arcs of the left page, the longest first, then those of the right, the shortest.
    place = np.where(arcs.page == LEFT, arcs.low - arcs.high, arcs.high - arcs.low)
    outgoing = Fans.sorted_by(graph.n, graph.tails, place[arcs.starts[:-1]])
    incoming = Fans.sorted_by(graph.n, graph.heads, place[arcs.starts[1:] - 1])
    on_left = np.full(graph.n, NO_EDGE) if graph.is_st else _innermost_on_left(book)
    return saturated(kind, VisibleEmbedding(graph, outgoing, incoming), book.order, on_left)


def _innermost_on_left(book: Book) -> Ints:
    """For each vertex, the edge of the innermost arc of the left page that passes it."""
    arcs, slots = book.arcs, book.vertex_slots.data
    left = np.flatnonzero(arcs.page == LEFT)
    left = left[np.lexsort((arcs.high[left], -arcs.low[left]))]
    ahead = list(
        zip(arcs.low[left].tolist(), arcs.high[left].tolist(), arcs.edge[left].tolist(), strict=True)
    )
    begun, on_left = [], [NO_EDGE] * book.graph.n
    for vertex in book.order.tolist():
        while ahead and ahead[-1][0] < slots[vertex]:
            begun.append(ahead.pop())
        while begun and begun[-1][1] <= slots[vertex]:
            begun.pop()
        if begun:
            on_left[vertex] = begun[-1][2]
    return np.array(on_left, dtype=np.int64)
