"""The anytime search for planar st-digraphs."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from hpccm_core.book.book import sweep
from hpccm_core.embeddings.embedding import LEFT, Embedding
from hpccm_core.model.arrays import Ints
from hpccm_core.model.document import PerEdge


class Found(NamedTuple):
    order: Ints
    crossings: int
    lower_bound: int


def search(
    embedding: Embedding,
    per_edge: PerEdge,
    time_limit: float,
    report: Callable[[Found], None],
    cancelled: Callable[[], bool],
) -> Found:
    order = embedding.extreme_order(LEFT)
    forced = int((embedding.forced < embedding.graph.m).sum())
    return Found(order, len(sweep(embedding, order).crossed), forced)
