"""An upward planar embedding: the left-to-right order of the edges at every vertex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hpccm_core.model.arrays import Bools, Ints, inverse
from hpccm_core.model.cached import cached_property
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.orders import depth_first_order

EmbeddingKind = Literal["outerplanar", "drawn", "computed"]
LEFT, RIGHT = 0, 1
OUTER = -1


@dataclass(frozen=True, eq=False)
class Fans:
    """The outgoing, or the incoming, edges of each vertex from left to right."""

    edges: Ints
    starts: Ints  # vertex v has edges[starts[v]:starts[v + 1]]

    def lists(self) -> list[list[int]]:
        edges, starts = self.edges.tolist(), self.starts.tolist()
        return [edges[starts[v] : starts[v + 1]] for v in range(len(starts) - 1)]

    @cached_property
    def slot(self) -> Ints:
        """Where each edge stands in `edges`."""
        return inverse(self.edges)

    @cached_property
    def outermost(self) -> tuple[Ints, Ints]:
        """Each vertex's leftmost and rightmost edge, or -1 if it has none."""
        empty = self.starts[:-1] == self.starts[1:]
        padded = np.append(self.edges, -1)
        return np.where(empty, -1, padded[self.starts[:-1]]), np.where(empty, -1, padded[self.starts[1:] - 1])

    @cached_property
    def is_outermost(self) -> tuple[Bools, Bools]:
        """For each edge, whether it is the leftmost, and whether the rightmost, of its fan."""
        flags = np.zeros((2, len(self.edges) + 1), dtype=bool)
        flags[LEFT, self.outermost[LEFT]] = flags[RIGHT, self.outermost[RIGHT]] = True
        return flags[LEFT, :-1], flags[RIGHT, :-1]


@dataclass(frozen=True, eq=False)
class Embedding:
    """An embedded planar st-digraph: `graph`, and what was added to make it one.

    Vertices from `graph.n` on and edges from `graph.m` on are hidden: they cost nothing, may be
    crossed at will and are never shown. A hidden vertex is the source or the sink.

    An inner face is named by the first edge of its left boundary; the outer face is `OUTER`.
    """

    kind: EmbeddingKind
    graph: Digraph
    tails: Ints
    heads: Ints
    outgoing: Fans
    incoming: Fans
    order: Ints  # some topological order, hidden vertices included

    def __eq__(self, other: object) -> bool:
        """Names and positions play no part."""
        return isinstance(other, Embedding) and self._contents() == other._contents()

    def __hash__(self) -> int:
        return hash((self.n, self.m))

    def _contents(self) -> tuple[object, ...]:
        arrays = self.tails, self.heads, self.outgoing.edges, self.incoming.edges, self.order
        return self.kind, self.graph.n, self.graph.m, *(array.tobytes() for array in arrays)

    @property
    def n(self) -> int:
        return len(self.order)

    @property
    def m(self) -> int:
        return len(self.tails)

    @property
    def source(self) -> int:
        return int(self.order[0])

    @property
    def sink(self) -> int:
        return int(self.order[-1])

    @cached_property
    def _faces(self) -> tuple[tuple[Ints, Ints], tuple[Ints, Ints]]:
        out = self.outgoing
        begun = (out.edges[out.slot - 1], np.arange(self.m))
        by_edge, by_vertex = [], []
        for side in (LEFT, RIGHT):
            # An outermost outgoing edge continues the face beside its tail's outermost incoming edge.
            continues = out.is_outermost[side]
            vertices = self.order[1:]
            arriving = self.incoming.outermost[side][vertices]
            beside = np.full(self.n, OUTER)
            beside[vertices] = begun[side][arriving]
            inherits = continues[arriving]
            faces = beside.tolist()
            heirs, parents = vertices[inherits].tolist(), self.tails[arriving[inherits]].tolist()
            for heir, parent in zip(heirs, parents, strict=True):
                faces[heir] = faces[parent]
            by_vertex.append(np.array(faces, dtype=np.int64))
            by_edge.append(np.where(continues, by_vertex[side][self.tails], begun[side]))
        return (by_edge[LEFT], by_edge[RIGHT]), (by_vertex[LEFT], by_vertex[RIGHT])

    @property
    def edge_faces(self) -> tuple[Ints, Ints]:
        """The face to the left, and to the right, of each edge."""
        return self._faces[0]

    @property
    def vertex_faces(self) -> tuple[Ints, Ints]:
        """The face to the left, and to the right, of each vertex."""
        return self._faces[1]

    @cached_property
    def is_outerplanar(self) -> bool:
        """Whether the graph is an st-digraph by itself, with every vertex on the outer face."""
        if self.n > self.graph.n or self.m >= 2 * self.n - 1:
            return False
        left, right = self.vertex_faces
        return bool(np.all((left == OUTER) | (right == OUTER)))

    @cached_property
    def sides(self) -> Ints:
        """The side of an outerplanar embedding on which each vertex lies; LEFT if it lies on both."""
        return np.where(self.vertex_faces[LEFT] == OUTER, LEFT, RIGHT)

    def is_planar(self) -> bool:
        """Whether the fans fit together: the two boundaries that leave a face's source meet again."""
        left, right = self.edge_faces
        edges = self.incoming.edges
        neighbours = np.flatnonzero(self.heads[edges[:-1]] == self.heads[edges[1:]])
        between = right[edges[neighbours]]
        return bool(np.all((between == left[edges[neighbours + 1]]) & (between != OUTER)))

    @cached_property
    def forced(self) -> Ints:
        """The edges that every order crosses. In a triangulated graph they are the medians of rhombi."""
        (out_left, out_right), (in_left, in_right) = self.outgoing.is_outermost, self.incoming.is_outermost
        return np.flatnonzero(~(out_left | out_right | in_left | in_right))

    def extreme_order(self, side: int) -> Ints:
        """The order that always takes the leftmost (rightmost) free vertex. It crosses no edge twice."""
        edges = self.outgoing.edges[:: -1 if side == LEFT else 1]
        return depth_first_order(self.n, self.tails[edges], self.heads[edges])

    @cached_property
    def lateral(self) -> Ints:
        """Of two vertices that no directed path joins, the one on the left has the smaller number."""
        return self.sides if self.is_outerplanar else inverse(self.extreme_order(LEFT))
