"""The answer: a path, its completion edges and the book, in the graph's own vertices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hpccm_core.book.book import Book, sweep
from hpccm_core.embeddings.embedding import Embedding, EmbeddingKind
from hpccm_core.errors import InputError
from hpccm_core.model.arrays import inverse
from hpccm_core.model.cached import cached_property
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import PerEdge
from hpccm_core.model.garbage import collection_paused
from hpccm_core.wording import counted

if TYPE_CHECKING:
    import networkx as nx

NamedEdge = tuple[Hashable, Hashable]
_PAGES = ("left", "right")


class Result:
    """A book with what is proved about it, in vertex and edge numbers: the inside of a `Solution`."""

    def __init__(self, embedding: Embedding, book: Book, per_edge: PerEdge, lower_bound: int) -> None:
        self.embedding, self.book, self.graph = embedding, book, embedding.graph
        self.per_edge: PerEdge = per_edge
        self.lower_bound = lower_bound

    @property
    def crossings(self) -> int:
        return len(self.book.crossed)

    @property
    def optimal(self) -> bool:
        return self.crossings == self.lower_bound

    def summary(self) -> str:
        count = counted(self.crossings, "crossing")
        return f"{count} · optimal" if self.optimal else f"{count}, at least {self.lower_bound:,} needed"

    def redrawn(self, graph: Digraph) -> Result:
        """The same result on the same vertices and edges, with other positions or labels."""
        embedding, book = replace(self.embedding, graph=graph), replace(self.book, graph=graph)
        return Result(embedding, book, self.per_edge, self.lower_bound)

    def with_order(self, names: Iterable[Hashable]) -> Result:
        """The result of another topological order in the same embedding."""
        graph = self.graph
        if not isinstance(names, Iterable):
            raise InputError(f"the order must be a sequence of vertices, not {type(names).__name__}")
        try:
            order = np.array([graph.index[name] for name in names], dtype=np.int64)
        except (KeyError, TypeError) as error:
            raise InputError(f"the order holds something that is no vertex: {error}") from None
        if len(order) != graph.n or np.bincount(order).max() > 1:
            raise InputError("the order must hold every vertex exactly once")
        position = inverse(order)
        for edge in np.flatnonzero(position[graph.tails] > position[graph.heads])[:1]:
            tail, head = graph.label(graph.tails[edge]), graph.label(graph.heads[edge])
            raise InputError(f"the order is not topological: the edge {tail} → {head} points down")
        book = sweep(self.embedding, order)
        if self.per_edge == "one" and book.times_crossed.max(initial=0) > 1:
            # The bound that was proved holds under rule one only.
            return Result(self.embedding, book, "any", int(np.sum(self.embedding.forced < graph.m)))
        return Result(self.embedding, book, self.per_edge, self.lower_bound)


class Solution:
    """A Hamiltonian path completion and its upward two-page book embedding. `solve` makes it."""

    def __init__(self, result: Result) -> None:
        self._result = result

    @property
    def crossings(self) -> int:
        return self._result.crossings

    @property
    def lower_bound(self) -> int:
        """No order has fewer crossings in this embedding under this rule."""
        return self._result.lower_bound

    @property
    def optimal(self) -> bool:
        return self._result.optimal

    @property
    def per_edge(self) -> PerEdge:
        return self._result.per_edge

    @property
    def embedding(self) -> EmbeddingKind:
        return self._result.embedding.kind

    @cached_property
    def path(self) -> tuple[Hashable, ...]:
        return tuple(map(self._result.graph.names.__getitem__, self._result.book.order.tolist()))

    @property
    def completion_edges(self) -> tuple[NamedEdge, ...]:
        return tuple(self.crossed_edges)

    @cached_property
    @collection_paused()
    def crossed_edges(self) -> dict[NamedEdge, tuple[NamedEdge, ...]]:
        """For each completion edge, the edges that it crosses, in order."""
        book, path = self._result.book, self.path
        crossed, starts = [self._edges[edge] for edge in book.crossed.tolist()], book.gap_starts.tolist()
        return {
            (path[gap], path[gap + 1]): tuple(crossed[starts[gap] : starts[gap + 1]])
            for gap in np.flatnonzero(book.is_jump).tolist()
        }

    @cached_property
    @collection_paused()
    def pages(self) -> dict[NamedEdge, tuple[str, ...]]:
        """For each edge, the pages of its arcs from the bottom."""
        book = self._result.book
        kinds = (2 * book.times_crossed + book.first_page).tolist()
        pages = {kind: tuple(_PAGES[(kind + k) & 1] for k in range(kind // 2 + 1)) for kind in set(kinds)}
        return dict(zip(self._edges, map(pages.__getitem__, kinds), strict=True))

    @cached_property
    def _edges(self) -> list[NamedEdge]:
        graph = self._result.graph
        tails, heads = (map(graph.names.__getitem__, ends.tolist()) for ends in (graph.tails, graph.heads))
        return list(zip(tails, heads, strict=True))

    def with_order(self, order: Iterable[Hashable]) -> Solution:
        """The solution for another topological order, in the same embedding.

        If that order crosses an edge twice, its `per_edge` is `"any"`.
        """
        return Solution(self._result.with_order(order))

    def completed_graph(self) -> nx.DiGraph[Any]:
        """The graph with its completion edges, which carry `completion=True`."""
        from hpccm_core.book.extended import completed_graph

        return completed_graph(self._result)

    def extended_graph(self) -> nx.DiGraph[Any]:
        """The HP-extended digraph: the completed graph with a vertex (`crossing=(u, v)`) at each crossing."""
        from hpccm_core.book.extended import extended_graph

        return extended_graph(self._result)

    @collection_paused()
    def to_dict(self) -> dict[str, Any]:
        """Plain lists and dictionaries, as `solve --json` prints them."""
        spine: list[dict[str, Any]] = [{"vertex": self.path[0]}]
        for step in zip(self.path, self.path[1:], strict=False):
            spine.extend({"crossing": list(edge)} for edge in self.crossed_edges.get(step, ()))
            spine.append({"vertex": step[1]})
        return {
            "crossings": self.crossings,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            "per_edge": self.per_edge,
            "embedding": self.embedding,
            "path": list(self.path),
            "completion_edges": [list(edge) for edge in self.completion_edges],
            "spine": spine,
            "edges": [{"source": u, "target": v, "pages": list(p)} for (u, v), p in self.pages.items()],
        }

    def __repr__(self) -> str:
        return f"<Solution: {self._result.summary()}, rule {self.per_edge}, {self.embedding} embedding>"

    def _repr_svg_(self) -> str | None:
        from hpccm_core.figures.notebook import notebook_svg

        return notebook_svg(self._result)
