"""Parts of the graph by name: what is selected, hovered or held up as a witness."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from hpccm_core.errors import Witness
from hpccm_core.model.document import Document, Edge


@dataclass(frozen=True)
class Selection:
    vertices: frozenset[str] = frozenset()
    edges: frozenset[Edge] = frozenset()
    jumps: frozenset[Edge] = frozenset()  # completion edges

    @staticmethod
    def of(vertices: Iterable[str] = (), edges: Iterable[Edge] = (), jumps: Iterable[Edge] = ()) -> Selection:
        return Selection(frozenset(vertices), frozenset(edges), frozenset(jumps))

    @staticmethod
    def of_witness(witness: Witness) -> Selection:
        return Selection.of(map(str, witness.vertices), ((str(u), str(v)) for u, v in witness.edges))

    def __bool__(self) -> bool:
        return bool(self.vertices or self.edges or self.jumps)

    def __or__(self, other: Selection) -> Selection:
        return Selection(self.vertices | other.vertices, self.edges | other.edges, self.jumps | other.jumps)

    def __xor__(self, other: Selection) -> Selection:
        return Selection(self.vertices ^ other.vertices, self.edges ^ other.edges, self.jumps ^ other.jumps)

    def holds(self, other: Selection) -> bool:
        return other.vertices <= self.vertices and other.edges <= self.edges and other.jumps <= self.jumps

    @property
    def vertex(self) -> str | None:
        """The vertex, if there is exactly one."""
        return next(iter(self.vertices)) if len(self.vertices) == 1 else None

    @property
    def edge(self) -> Edge | None:
        return next(iter(self.edges)) if len(self.edges) == 1 else None

    def within(self, document: Document) -> Selection:
        """Without what the document no longer holds."""
        vertices, edges = document.vertices, document.edges
        return Selection.of(
            filter(vertices.__contains__, self.vertices), filter(edges.__contains__, self.edges)
        )


NOTHING = Selection()
