"""Crossings cut the completion edges into pieces, each in one face. Find those that cannot be straight."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.embeddings.embedding import LEFT
from hpccm_core.geometry import Points, as_points, cross, crosses, distance
from hpccm_core.layouts.drawing import BEND_CLEARANCE, CLEARANCE
from hpccm_core.layouts.routes.channels import End
from hpccm_core.layouts.routes.detours import Region
from hpccm_core.layouts.routes.gates import Gates
from hpccm_core.model.arrays import Bools, Ints, offsets, ranges, stable_order

_BESIDE, _LEAVING, _ARRIVING = range(3)  # clockwise at a vertex: due left, and the spine's two ways
_MAX_TESTED = 64  # testing all pieces against all walls of a face is quadratic if both are many
_MAX_BEAUTIFIED = 2000  # walls of a face in which a piece that is right but grazes a corner is bent
_GRAZING = 0.8  # of a corner's clearance


class Pieces:
    """Piece `p` runs from `lines[slots[p]]` to the next point, through `faces[p]`.

    Faces are those of the drawing, holes included; the outer one has the number `outer` here.
    A wall is a segment of an edge, named by its first point.
    """

    def __init__(self, result: Answer, gaps: Ints, gates: Gates, lines: Points) -> None:
        self._book = book = result.book
        self._graph = graph = result.graph
        embedding, self._rotation = result.embedding, result.embedding.visible.rotation
        self._lines, self.outer = lines, 2 * graph.m
        self._points, self._starts = as_points(graph.polylines[0]), graph.polylines[1]
        self._clearances = np.full(len(self._points), BEND_CLEARANCE)
        self._clearances[self._starts[:-1]] = self._clearances[self._starts[1:] - 1] = CLEARANCE
        self._surrounding = embedding.surrounding % (self.outer + 1)
        dart_face = embedding.visible_face % (self.outer + 1)

        # For each of the three ways at a vertex, how many darts come before it clockwise.
        arcs = book.arcs
        out_left = np.bincount(graph.tails[arcs.page[arcs.starts[:-1]] == LEFT], minlength=graph.n)
        in_left = np.bincount(graph.heads[arcs.page[arcs.starts[1:] - 1] == LEFT], minlength=graph.n)
        self._darts_before = np.zeros_like(out_left), out_left, self._rotation.degrees - in_left

        # By the points of `lines`: the face ahead, and the vertex or the wall that is there.
        face, self._vertex, self._wall = np.full((3, len(lines)), -1)
        origins, goals, leaving = gates.polyline_starts[:-1], gates.polyline_starts[1:] - 1, book.order[gaps]
        self._vertex[origins], self._vertex[goals], self._wall[gates.slots] = (
            leaving,
            book.order[gaps + 1],
            gates.gate,
        )
        self._is_rightward = np.zeros(len(lines), dtype=bool)
        self._is_rightward[gates.slots] = gates.is_rightward
        face[gates.slots] = dart_face[2 * book.crossed + gates.is_rightward]
        face[origins] = self._surrounding[leaving]
        has_edges = self._rotation.degrees[leaving] > 0
        face[origins[has_edges]] = dart_face[self._next_dart(leaving[has_edges], _LEAVING)]
        self.slots = np.flatnonzero(face >= 0)
        self.faces = face[self.slots]

        counts = np.diff(self._starts) - 1
        beside = np.concatenate([np.repeat(dart_face[side::2], counts) for side in (0, 1)])
        self._sizes = np.bincount(beside, minlength=self.outer + 1)
        listing = stable_order(beside)
        self._walls = np.tile(ranges(self._starts[:-1], counts), 2)[listing]
        self._is_on_left = listing < counts.sum()  # the face, of the wall
        self._wall_starts = offsets(self._sizes)

        # Only in a simple polygon are straight pieces right as soon as each stays inside.
        self._is_tangled = np.zeros(self.outer + 1, dtype=bool)
        self._is_tangled[self._surrounding] = True
        if not graph.is_st:
            corners = np.sort(dart_face * graph.n + self._rotation.origin)
            self._is_tangled[corners[1:][corners[1:] == corners[:-1]] // graph.n] = True

    def _next_dart(self, vertices: Ints, way: int) -> Ints:
        """The dart that comes clockwise after this way at each vertex, and has it in the face on its left."""
        rotation = self._rotation
        return rotation.darts[
            rotation.starts[vertices] + self._darts_before[way][vertices] % rotation.degrees[vertices]
        ]

    def awkward_faces(self) -> Iterator[tuple[Ints, Region]]:
        """The faces in which straight pieces will not do, each with the slots of its pieces."""
        counts = np.bincount(self.faces, minlength=self.outer + 1)
        is_awkward = (np.minimum(counts, self._sizes) > _MAX_TESTED) | (self._is_tangled & (counts > 0))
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

        def at_vertex(vertex: int, way: int) -> End:
            own, degree = number[xy.item(vertex)], self._rotation.degrees.item(vertex)
            if not degree:
                return End(own, -1, 0)
            edge, is_incoming = divmod(self._next_dart(np.array(vertex), way).item(), 2)
            after = (
                chains[self._starts.item(edge + 1) - 2][-2]
                if is_incoming
                else chains[self._starts.item(edge)][1]
            )
            return End(own, after, 3 * (self._darts_before[way].item(vertex) == degree) - way)

        def end(slot: int, way: int) -> End:
            if slot not in place:
                return at_vertex(self._vertex.item(slot), way)
            is_on_right = self._is_rightward[slot] == (way == _LEAVING)
            return End(
                point[slot], chains[self._wall.item(slot)][place[slot] + (-1 if is_on_right else 1)], 0
            )

        assert self._graph.xy is not None
        xy, is_lone, outside = as_points(self._graph.xy), self._rotation.degrees == 0, None
        for lone in xy[is_lone & (self._surrounding == face)].tolist():
            numbered(lone, CLEARANCE)
        if face == self.outer and (is_exposed := self._is_exposed() & ~is_lone).any():
            outside = at_vertex(int(np.where(is_exposed, xy.real, np.inf).argmin()), _BESIDE)
        return Region(
            tuple(number),
            tuple(clearances),
            tuple(side for chain in chains.values() for side in pairwise(chain)),
            tuple((end(slot, _LEAVING), end(slot + 1, _ARRIVING)) for slot in slots),
            face == self.outer,
            outside,
        )

    def _is_exposed(self) -> Bools:
        """For each vertex, whether no arc of the left page passes it."""
        arcs, size = self._book.arcs, self._graph.n + len(self._book.crossed)
        low, high = arcs.low[arcs.page == LEFT], arcs.high[arcs.page == LEFT]
        depth = np.cumsum(np.bincount(low + 1, minlength=size) - np.bincount(high, minlength=size))
        return np.asarray(depth[self._book.vertex_slots] == 0)
