"""The book of an order that the user chose."""

from __future__ import annotations

from collections.abc import Sequence

from hpccm_core.book.book import Book, sweep
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.embeddings.fitting import fitted
from hpccm_core.errors import InputError
from hpccm_core.model.arrays import Ints
from hpccm_core.model.document import PerEdge


def book_with_order(
    embeddings: Sequence[Embedding], order: Ints, per_edge: PerEdge
) -> tuple[Book, Embedding]:
    """The one with the fewest crossings that keeps the embedding, and the rule too if any does.

    `embeddings` differ only in their hidden edges. The book comes with hidden edges that rise in it.
    Raises `InputError` if there is none.
    """

    def rank(found: tuple[Book, Embedding]) -> tuple[bool, int]:
        return per_edge == "one" and found[0].times_crossed.max(initial=0) > 1, len(found[0].crossed)

    embedding = embeddings[0]
    found = [(sweep(each, order), each) for each in embeddings if each.admits(order)]
    if embedding.graph.is_st or (found and rank(found[0]) == (False, len(embedding.forced))):
        return found[0]
    fit = fitted(embedding, order, once=False)
    if fit.embedding is not None:
        found.append((sweep(fit.embedding, order), fit.embedding))
        if rank(found[-1])[0] and (once := fitted(embedding, order, once=True).embedding) is not None:
            found.append((sweep(once, order), once))
    if found:
        return min(found, key=rank)
    if not fit.is_exact:
        raise InputError(
            "no book was found that has this order and keeps the embedding: too many were left to try"
        )
    raise InputError(
        f"no book has this order and keeps the embedding: by {embedding.graph.label(fit.stuck)}, "
        "a source or a sink would have had to leave its face"
    )
