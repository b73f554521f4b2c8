"""The way back from a book embedding to a Hamiltonian path completion."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from hpccm_core.book.verify_spine import Pair, read_spine


def completion_from_book(
    graph: nx.DiGraph[Any], spine: Sequence[Mapping[str, Any]]
) -> dict[Pair, tuple[Pair, ...]]:
    """For each completion edge from the bottom, the edges that it crosses, in linear time.

    `spine` is that of an upward two-page book embedding, as in `to_dict()`. Where an edge joins two
    neighbours on the spine, the path takes that edge and needs none of the crossings between them.
    So the completion has at most the book's crossings, and exactly as many if the book is optimal.
    """
    gaps = read_spine(graph, spine).gaps
    return {step: tuple(crossed) for step, crossed in gaps.items() if not graph.has_edge(*step)}
