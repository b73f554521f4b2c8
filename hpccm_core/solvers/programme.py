"""The dynamic programme over the st-polygons. docs/algorithms.md proves that it is exact."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hpccm_core.embeddings.embedding import LEFT, RIGHT
from hpccm_core.model.arrays import Ints
from hpccm_core.solvers.polygons import Polygons


@dataclass(frozen=True, eq=False)
class Programme:
    polygons: Polygons
    table: Ints  # [side, k]: the fewest crossings up to polygon k, entering its sink from that side
    start: Ints  # the side on which the best path starts polygon k
    end: Ints  # and the side from which it enters the sink

    @property
    def crossings(self) -> int:
        return int(self.table[:, -1].min()) if len(self.polygons) else 0

    @property
    def merged(self) -> Ints:
        """The polygons whose first completion edge merges with the one below and crosses the shared edge."""
        shared = self.polygons.shared_side
        return np.flatnonzero((shared == np.roll(self.end, 1)) & (shared != self.start))

    def order(self) -> Ints:
        """The Hamiltonian path: the chosen routes, spliced into a linked list."""
        polygons = self.polygons
        outline, start, end = polygons.outline, self.start, self.end
        first, last, k = polygons.first, polygons.last, np.arange(len(polygons))
        topological = polygons.embedding.order
        after = np.empty(len(outline), dtype=np.int64)
        after[topological] = np.roll(topological, -1)
        along = np.empty_like(after)
        along[outline] = np.roll(outline, -1)
        inner = polygons.inner_vertices()
        after[inner] = along[inner]

        returns = start == end
        first_stop = np.where(returns, polygons.split[start, k], last[start, k])
        run_first, run_last = outline[first[start, k]], outline[first_stop]
        after[run_last] = outline[first[1 - start, k]]
        after[outline[last[1 - start, k]][returns]] = outline[first_stop[returns] + 1]
        after[outline[last[end, k]]] = polygons.sink
        alone = polygons.shared_side < 0
        after[polygons.source[alone]] = run_first[alone]

        # A route that starts opposite the lower polygon's sink squeezes in right after its own source.
        following = after.tolist()
        squeezed = polygons.shared_side == 1 - start
        for source, head, tail in zip(
            *(vertices[squeezed].tolist() for vertices in (polygons.source, run_first, run_last)), strict=True
        ):
            following[tail], following[source] = following[source], head
        path = [vertex := polygons.embedding.source]
        path += [vertex := following[vertex] for _ in range(len(outline) - 1)]
        return np.array(path, dtype=np.int64)


def run_programme(polygons: Polygons) -> Programme:
    """Fill the table from the bottom and read the choices from the top. Ties start on the left."""
    # step[below, start, end]: what a route adds when the polygon below ended on side `below`.
    step = np.stack([polygons.cost, polygons.cost])
    for side in (LEFT, RIGHT):
        step[side, 1 - side] += polygons.shared_cost * (polygons.shared_side == side)
    best = step.min(axis=1)
    left = right = 0
    lefts, rights = [0], [0]
    for left_left, left_right, right_left, right_right in zip(*best.reshape(4, -1).tolist(), strict=True):
        a, b, c, d = left + left_left, right + right_left, left + left_right, right + right_right
        lefts.append(left := a if a < b else b)
        rights.append(right := c if c < d else d)
    table = np.array([lefts, rights], dtype=np.int64)

    from_right = table[RIGHT, :-1] + best[RIGHT] == table[:, 1:]
    side = RIGHT if right <= left else LEFT
    ends = [side] + [side := row[side] for row in zip(*from_right[:, ::-1].tolist(), strict=True)]
    chosen = np.array(ends[::-1], dtype=np.int64)
    below, end, k = chosen[:-1], chosen[1:], np.arange(len(polygons))
    # Of two equal routes take the one with a single jump.
    start = np.where(step[below, 1 - end, end, k] == best[below, end, k], 1 - end, end)
    return Programme(polygons, table[:, 1:], start, end)
