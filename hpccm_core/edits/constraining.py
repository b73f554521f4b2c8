"""Set and remove constraints."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain

from hpccm_core.model.constraints import Constraint
from hpccm_core.model.document import Change, Document, Edge


def offered(vertices: Sequence[str], edges: Sequence[Edge], pages: Sequence[int | str]) -> list[Constraint]:
    """The constraints that can be put on two vertices, or on one edge or two."""
    ends = tuple(chain.from_iterable(edges))
    if len(vertices) == 2:
        pairs = tuple(vertices), tuple(vertices[::-1])
        return [Constraint(kind, pair) for pair in pairs for kind in ("before", "next")]
    if vertices or len(edges) not in (1, 2):
        return []
    if len(edges) == 2:
        return [Constraint("same_page", ends), Constraint("different_pages", ends)]
    uncrossed = [Constraint("uncrossed", ends)] if "left" in pages else []
    return [*uncrossed, *(Constraint("page", ends, page) for page in pages)]


def constrain(document: Document, constraint: Constraint) -> Change:
    """Add the constraint. A chosen order ends, since it would hide what the constraint does."""
    constraints = tuple(dict.fromkeys([*document.settings.constraints, constraint]))
    return Change("Constrain", settings=replace(document.settings, constraints=constraints, order=None))


def release(document: Document, constraints: Collection[Constraint]) -> Change:
    """Remove these constraints."""
    kept = tuple(each for each in document.settings.constraints if each not in constraints)
    description = "Remove the constraint" if len(constraints) == 1 else "Remove the constraints"
    return Change(description, settings=replace(document.settings, constraints=kept))


def orphaned(constraints: Sequence[Constraint], change: Change) -> list[Constraint]:
    """Those whose vertex or edge the change removes."""
    return [
        each
        for each in constraints
        if any(change.vertices.get(end, True) is None for end in each.ends)
        or any(change.edges.get(edge, True) is None for edge in each.edges)
    ]
