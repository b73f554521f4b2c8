"""Crossings cut the completion edges into pieces, each in one face. Find those that cannot be straight."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.embeddings.embedding import LEFT, OUTER, RIGHT
from hpccm_core.geometry import Points, as_points, cross, crosses, distance
from hpccm_core.layouts.drawing import BEND_CLEARANCE, CLEARANCE
from hpccm_core.layouts.routes.channels import End
from hpccm_core.layouts.routes.crossings import is_rightward
from hpccm_core.layouts.routes.detours import Region
from hpccm_core.layouts.routes.gates import Gates
from hpccm_core.model.arrays import Bools, Ints, offsets, ranges, stable_order

_MAX_TESTED = 64  # testing all pieces against all walls of a face is quadratic if both are many
_MAX_BEAUTIFIED = 2000  # walls of a face in which a piece that is right but grazes a corner is bent
_GRAZING = 0.8  # of a corner's clearance


class Pieces:
    """Piece `p` runs from `lines[slots[p]]` to the next point, through `faces[p]`.

    Faces are those of the drawing: all that a hidden edge bounds are part of the outer face, which
    has the number `outer` here. A wall is a segment of an edge, named by its first point.
    """

    def __init__(self, result: Answer, gaps: Ints, gates: Gates, lines: Points) -> None:
        self._embedding = embedding = result.embedding
        graph, book = result.graph, result.book
        self._gates, self._lines, self.outer = gates, lines, embedding.m
        self._points, self._starts = as_points(graph.polylines[0]), graph.polylines[1]
        self._clearances = np.full(len(self._points), BEND_CLEARANCE)
        self._clearances[self._starts[:-1]] = self._clearances[self._starts[1:] - 1] = CLEARANCE
        drawn_face = np.arange(embedding.m + 1)  # OUTER indexes the last
        for faces in embedding.edge_faces:
            drawn_face[faces[graph.m :]] = self.outer

        # By the points of `lines`: the face ahead, and the vertex or the wall that is there.
        self._is_rightward = np.repeat(is_rightward(result, gaps), np.diff(gates.polyline_starts))
        face, self._vertex, self._wall = np.full((3, len(lines)), -1)
        origins, goals = gates.polyline_starts[:-1], gates.polyline_starts[1:] - 1
        self._vertex[origins], self._vertex[goals] = book.order[gaps], book.order[gaps + 1]
        self._wall[gates.slots] = gates.gate
        for at, (left, right), items in (
            (origins, embedding.vertex_faces, book.order[gaps]),
            (gates.slots, embedding.edge_faces, book.crossed),
        ):
            face[at] = drawn_face[np.where(self._is_rightward[at], right[items], left[items])]
        self.slots = np.flatnonzero(face >= 0)
        self.faces = face[self.slots]

        counts = np.diff(self._starts) - 1
        beside = np.concatenate([np.repeat(drawn_face[f[: graph.m]], counts) for f in embedding.edge_faces])
        self._sizes = np.bincount(beside, minlength=self.outer + 1)
        listing = stable_order(beside)
        self._walls = np.tile(ranges(self._starts[:-1], counts), 2)[listing]
        self._is_on_left = listing < counts.sum()  # the face, of the wall
        self._wall_starts = offsets(self._sizes)

    def awkward_faces(self) -> Iterator[tuple[Ints, Region]]:
        """The faces in which straight pieces will not do, each with the slots of its pieces."""
        counts = np.bincount(self.faces, minlength=self.outer + 1)
        is_awkward = np.minimum(counts, self._sizes) > _MAX_TESTED
        is_awkward[self.outer] = counts[self.outer] > 0
        tested = np.flatnonzero((self._sizes[self.faces] > 3) & ~is_awkward[self.faces])
        if len(tested):
            is_awkward[self.faces[tested[self._are_blocked(self.slots[tested], self.faces[tested])]]] = True
        if is_awkward.any():
            slots, starts = self.slots[stable_order(self.faces)], offsets(counts)
            for face in np.flatnonzero(is_awkward).tolist():
                inside = slots[starts[face] : starts[face + 1]]
                yield inside, self._face(face, inside.tolist())

    def _are_blocked(self, slots: Ints, faces: Ints) -> Bools:
        sizes = self._sizes[faces]
        pairs = ranges(self._wall_starts[faces], sizes)
        walls, is_on_left, slot = self._walls[pairs], self._is_on_left[pairs], np.repeat(slots, sizes)
        corners = walls + ~is_on_left
        corner, following = self._points[corners], self._points[walls + is_on_left]
        start, end = self._lines[slot], self._lines[slot + 1]
        is_own = (walls == self._wall[slot]) | (walls == self._wall[slot + 1])
        is_blocked = crosses(start, end, corner, following) & ~is_own

        room = np.where(np.repeat(sizes > _MAX_BEAUTIFIED, sizes), 1e-3, _GRAZING * self._clearances[corners])
        near = np.flatnonzero((distance(corner, start, end) < room) & (corner != start) & (corner != end))
        is_blocked[near] = True

        middle = (start + end) / 2
        rises = following.imag > middle.imag
        is_passed = (rises != (corner.imag > middle.imag)) & (
            rises == (cross(following - corner, middle - corner) > 0)
        )
        firsts = offsets(sizes)[:-1]
        return np.asarray(
            np.logical_or.reduceat(is_blocked, firsts) | ~np.logical_xor.reduceat(is_passed, firsts)
        )

    def _face(self, face: int, slots: list[int]) -> Region:
        number: dict[complex, int] = {}
        clearances: list[float] = []

        def numbered(point: complex, clearance: float) -> int:
            if point not in number:
                number[point] = len(number)
                clearances.append(clearance)
            return number[point]

        walls = self._walls[self._wall_starts[face] : self._wall_starts[face + 1]]
        columns = (a[walls + k].tolist() for k in (0, 1) for a in (self._points, self._clearances))
        chains = {
            wall: [numbered(first, near), numbered(second, far)]
            for wall, first, near, second, far in zip(walls.tolist(), *columns, strict=True)
        }
        ends = sorted({*slots, *(slot + 1 for slot in slots)})
        point, place = {}, {}
        for slot, wall in zip(ends, self._wall[ends].tolist(), strict=True):
            point[slot] = numbered(self._lines.item(slot), CLEARANCE if wall < 0 else BEND_CLEARANCE)
            if wall >= 0:  # crossings come in order from the tail
                place[slot] = len(chains[wall]) - 1
                chains[wall].insert(-1, point[slot])

        def end(slot: int, is_origin: bool) -> End:
            side = RIGHT if self._is_rightward[slot] == is_origin else LEFT
            if slot in place:
                return End(point[slot], chains[self._wall.item(slot)][place[slot] + 1 - 2 * side], 0)
            return End(point[slot], *self._angle(self._vertex.item(slot), side, is_origin, chains))

        outside = None
        if face == self.outer:
            graph = self._embedding.graph
            assert graph.xy is not None
            xy, is_lone = as_points(graph.xy), graph.in_degree + graph.out_degree == 0
            for lone in xy[is_lone].tolist():
                numbered(lone, CLEARANCE)
            is_leftmost = (self._embedding.vertex_faces[LEFT][: graph.n] == OUTER) & ~is_lone
            if is_leftmost.any():
                vertex = int(np.where(is_leftmost, xy.real, np.inf).argmin())
                outside = End(number[xy.item(vertex)], *self._angle(vertex, LEFT, True, chains))
        return Region(
            tuple(number),
            tuple(clearances),
            tuple(side for chain in chains.values() for side in pairwise(chain)),
            tuple((end(slot, True), end(slot + 1, False)) for slot in slots),
            face == self.outer,
            outside,
        )

    def _angle(self, vertex: int, side: int, leaves: bool, chains: dict[int, list[int]]) -> tuple[int, int]:
        """`after` and `turn` of the `End` of a piece that leaves or enters the vertex on this side."""
        embedding = self._embedding
        # Anticlockwise come the outgoing edges; left: leaving, entering; incoming; right: entering, leaving.
        turn = int(not leaves) if side == LEFT else 2 + leaves
        for outgoing in (side == LEFT, side != LEFT):
            fans = embedding.outgoing if outgoing else embedding.incoming
            edges = fans.edges[fans.starts[vertex] : fans.starts[vertex + 1]]
            edge = next((e for e in (edges if outgoing else edges[::-1]) if e < embedding.graph.m), None)
            if edge is not None:
                if outgoing:
                    return chains[self._starts.item(edge)][1], turn
                return chains[self._starts.item(edge + 1) - 2][-2], (turn + 2) % 4
        return -1, 0
