"""Conditions that a book must meet, and their form as dictionaries of one key."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, Literal, cast
from unicodedata import normalize

from hpccm_core.errors import InputError, Witness
from hpccm_core.limits import MAX_NAMED_PAGES, MAX_NESTING
from hpccm_core.model.digraph import Digraph

ConstraintKind = Literal["before", "next", "uncrossed", "page", "same_page", "different_pages"]
"""The key of a constraint's dictionary."""

_SIDES = ("left", "right")
_FORMS = {  # how each kind is written, and how it reads
    "before": ("[u, v]", "{0} before {1}"),
    "next": ("[u, v]", "{0} directly before {1}"),
    "uncrossed": ("[u, v]", "{0} → {1} uncrossed"),
    "page": ("[[u, v], page]", "{0} → {1} on {page}"),
    "same_page": ("[[u, v], [x, y]]", "{0} → {1} and {2} → {3} on the same page"),
    "different_pages": ("[[u, v], [x, y]]", "{0} → {1} and {2} → {3} on different pages"),
}


@dataclass(frozen=True)
class Constraint:
    """One condition on a book. A document's constraints hold names, and a problem's hold vertex numbers."""

    kind: ConstraintKind
    ends: tuple[Any, ...]  # two vertices, or the tail and the head of each edge in turn
    page: int | str | None = None  # as it was written: "left", "right" or a number from 0

    @property
    def edges(self) -> tuple[tuple[Any, Any], ...]:
        """No edge for `before` and `next`, two for `same_page` and `different_pages`, else one."""
        if self.kind in ("before", "next"):
            return ()
        return tuple(zip(self.ends[::2], self.ends[1::2], strict=True))

    @property
    def page_number(self) -> int:
        """The left page is 0, and the right one 1."""
        assert self.page is not None
        return _SIDES.index(self.page) if isinstance(self.page, str) else self.page

    def edge_numbers(self, graph: Digraph) -> list[int]:
        """The edges of a numbered constraint."""
        return [graph.edge_index[edge] for edge in self.edges]

    def fits(self, vertices: Container[Any], edges: Container[Any]) -> bool:
        """Whether all that it speaks of is among these."""
        return all(end in vertices for end in self.ends) and all(edge in edges for edge in self.edges)

    def renamed(self, name: Callable[[Any], Any]) -> Constraint:
        """With `name(v)` for each vertex `v`. `graph.names.__getitem__` undoes `numbered_constraints`."""
        return replace(self, ends=tuple(map(name, self.ends)))

    def to_dict(self) -> dict[str, list[Any]]:
        edges = [list(edge) for edge in self.edges]
        if self.kind == "page":
            return {self.kind: [edges[0], self.page]}
        return {self.kind: edges if len(edges) == 2 else list(self.ends)}

    def text(self, label: Callable[[Any], str] = str) -> str:
        """In words, such as "a → b on the left page"."""
        page = f"the {self.page} page" if self.page in _SIDES else f"page {self.page}"
        return _FORMS[self.kind][1].format(*map(label, self.ends), page=page)


def parse_constraints(written: object) -> tuple[Constraint, ...]:
    """The constraints of a list of dictionaries, without repeats. Raises `InputError` if one is malformed."""
    if isinstance(written, str | bytes | Mapping) or not isinstance(written, Iterable):
        example = '[{"before": ["a", "b"]}]'
        raise InputError(f"constraints must be a list such as {example}, not {reprlib.repr(written)}")
    constraints = []
    for number, entry in enumerate(written, 1):
        try:
            constraints.append(parse_constraint(entry))
        except InputError as error:
            raise InputError(f"constraint {number}, {reprlib.repr(entry)}: {error}") from None
    return tuple(dict.fromkeys(constraints))


def numbered_constraints(
    constraints: Iterable[Constraint], graph: Digraph, directed: bool = True
) -> tuple[Constraint, ...]:
    """With numbers for names. Raises `InputError` if one names a vertex or an edge that the graph lacks."""
    numbered = []
    for constraint in constraints:
        try:
            found = constraint.renamed(lambda name: _vertex(graph, name))
            ends = [end for edge in found.edges for end in _edge(graph, *edge, directed)]
        except InputError as error:
            raise InputError(f"the constraint “{constraint.text()}”: {error}") from None
        numbered.append(replace(found, ends=tuple(ends)) if ends else found)
    return tuple(dict.fromkeys(numbered))


def conflict_text(constraints: Sequence[Constraint], graph: Digraph) -> str:
    """The reason to give for a minimal set of numbered constraints that no book meets."""
    listed = "; ".join(constraint.text(graph.label) for constraint in constraints)
    subject = "this constraint cannot" if len(constraints) == 1 else "these constraints cannot all"
    return f"{subject} hold: {listed}"


def constraint_witness(constraints: Iterable[Constraint], graph: Digraph) -> Witness:
    """The vertices and edges that these numbered constraints speak of."""
    named = [constraint.renamed(graph.names.__getitem__) for constraint in constraints]
    vertices = dict.fromkeys(end for each in named if not each.edges for end in each.ends)
    edges = dict.fromkeys(edge for each in named for edge in each.edges)
    return Witness(tuple(vertices), tuple(edges), tuple(each.to_dict() for each in named))


def parse_constraint(entry: object) -> Constraint:
    """The constraint of one dictionary. Raises `InputError` if it is malformed."""
    if not isinstance(entry, Mapping) or len(entry) != 1:
        raise InputError("a constraint is a dictionary of one key")
    ((kind, value),) = entry.items()
    if kind not in _FORMS:
        raise InputError(f"its key must be one of {', '.join(_FORMS)}")

    def pair(part: object) -> Sequence[Any]:
        if not isinstance(part, list | tuple) or len(part) != 2:
            raise InputError(f"{kind} takes {_FORMS[kind][0]}")
        return part

    first, second = pair(value)
    page = None
    if kind == "page":
        ends, page = pair(first), _page(second)
    elif kind in ("same_page", "different_pages"):
        ends = (*pair(first), *pair(second))
    else:
        ends = (first, second)
    return Constraint(cast(ConstraintKind, kind), tuple(map(_name, ends)), page)


def _page(page: object) -> int | str:
    if isinstance(page, str) and page in _SIDES:
        return page
    if isinstance(page, Integral) and not isinstance(page, bool) and 0 <= int(page) < MAX_NAMED_PAGES:
        return int(page)
    raise InputError(f'a page is "left", "right" or a whole number from 0 to {MAX_NAMED_PAGES - 1}')


def _name(name: object, depth: int = 0) -> Hashable:
    """JSON turns a tuple into a list, so a list stands for a tuple."""
    if isinstance(name, list | tuple) and depth < MAX_NESTING:
        return tuple(_name(part, depth + 1) for part in name)
    if name is None or not isinstance(name, Hashable):
        raise InputError(f"{reprlib.repr(name)} cannot be a vertex")
    return name


def _vertex(graph: Digraph, name: Hashable) -> int:
    """The vertices of a file are strings, so the number 7 also finds the vertex "7"."""
    spellings = [name]
    if type(name) in (int, str):
        spellings += [normalize("NFC", str(name)), normalize("NFD", str(name))]  # accents are typed both ways
    for spelling in spellings:
        if spelling in graph.index:
            return graph.index[spelling]
    hint = ""
    if graph.labels is not None and name in graph.labels:
        hint = f"; that is the label of {graph.names[graph.labels.index(name)]!r}"
    raise InputError(f"there is no vertex {name!r}{hint}")


def _edge(graph: Digraph, tail: int, head: int, directed: bool) -> tuple[int, int]:
    if (tail, head) in graph.edge_index:
        return tail, head
    is_reversed = (head, tail) in graph.edge_index
    if is_reversed and not directed:
        return head, tail
    hint = ", only the reverse" if is_reversed else ""
    raise InputError(f"there is no edge {graph.names[tail]} → {graph.names[head]}{hint}")
