"""Hold the books of a formula to one embedding, and to constraints."""

from __future__ import annotations

import numpy as np

from hpccm_core.book.book import Book
from hpccm_core.embeddings.embedding import RIGHT, Embedding
from hpccm_core.model.arrays import Ints, inverse
from hpccm_core.model.constraints import Constraint
from hpccm_core.sat.formula import FALSE
from hpccm_core.upward.books import BookFormula


def ranks_from_left(embedding: Embedding) -> Ints:
    """Of the edges of an st-digraph: wherever two run side by side, the left one has the lower rank."""
    fans, heads = embedding.outgoing.lists(), embedding.heads.tolist()
    waiting, ranked, ahead = embedding.graph.in_degree.tolist(), [], fans[embedding.source][::-1]
    while ahead:
        ranked.append(edge := ahead.pop())
        waiting[heads[edge]] -= 1
        if not waiting[heads[edge]]:
            ahead += fans[heads[edge]][::-1]
    return inverse(np.array(ranked, dtype=np.int64))


def keep_embedding(formula: BookFormula, embedding: Embedding, book: Book) -> None:
    """The fans stay, and each component stays in its face. The book is any that keeps the embedding."""
    graph, visible, arcs = formula.graph, embedding.visible, book.arcs
    for fans, owners in ((visible.outgoing, graph.tails), (visible.incoming, graph.heads)):
        lefts, rights = fans.edges[:-1], fans.edges[1:]
        formula.add_each(formula.edge_left[lefts, rights][owners[lefts] == owners[rights]])

    # A vertex is inside an outline if an odd number of the outline's edges pass on its right.
    outlines = visible.rotation.boundary.reshape(-1, 2)
    for vertex in np.unique(visible.component).tolist():
        slot = book.vertex_slots[vertex]
        on_right = set(arcs.edge[(arcs.low < slot) & (slot < arcs.high) & (arcs.page == RIGHT)].tolist())
        is_wall = (outlines[:, 0] != outlines[:, 1]) & (visible.component[graph.tails] != vertex)
        is_moved: dict[int, int] = {}
        for edge in np.flatnonzero(is_wall).tolist():
            differs = _passes_on_right(formula, edge, vertex) * (-1 if edge in on_right else 1)
            for outline in outlines[edge].tolist():
                is_moved[outline] = _either(formula, is_moved.get(outline, FALSE), differs)
        formula.add_all([(-literal,) for literal in is_moved.values()])


def switch_for(formula: BookFormula, constraint: Constraint) -> int:
    """A new literal under which the constraint holds."""
    switch, edges = formula.variable(), constraint.edge_numbers(formula.graph)
    formula.add_each(-switch, -formula.is_crossed[edges])
    is_right = formula.starts_right[edges]
    match constraint.kind:
        case "before":
            formula.add(-switch, int(formula.order.below[constraint.ends]))
        case "next":
            formula.order.require_next(constraint.ends[0], constraint.ends[1], switch)
        case "page":
            formula.add(
                -switch, {0: -int(is_right[0]), 1: int(is_right[0])}.get(constraint.page_number, FALSE)
            )
        case "same_page":
            formula.add_each(-switch, is_right, -is_right[::-1])
        case "different_pages":
            formula.add_each(-switch, *np.outer(is_right, (1, -1)))
    return switch


def _passes_on_right(formula: BookFormula, edge: int, vertex: int) -> int:
    below, graph, holds = formula.order.below, formula.graph, formula.variable()
    literals = (
        below[graph.tails[edge], vertex],
        below[vertex, graph.heads[edge]],
        formula.vertex_left[edge, vertex],
    )
    formula.add_all(
        [(holds, *(-int(each) for each in literals)), *((-holds, int(each)) for each in literals)]
    )
    return holds


def _either(formula: BookFormula, first: int, second: int) -> int:
    """A literal that holds if just one of the two does."""
    odd = formula.variable()
    formula.add_all(
        [(-odd, first, second), (-odd, -first, -second), (odd, -first, second), (odd, first, -second)]
    )
    return odd
