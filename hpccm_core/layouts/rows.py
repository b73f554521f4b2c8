"""The steps that the layered layouts share: a level for each vertex, and a height for each level."""

from __future__ import annotations

import numpy as np

from hpccm_core.layouts.drawing import CLEARANCE, SPACING
from hpccm_core.layouts.separation import Separation
from hpccm_core.model.arrays import Floats, Ints

VERTEX_ROOM, EDGE_ROOM = SPACING / 2, 15.0  # what each takes to either side of it in a row


def levels(count: int, tails: Ints, heads: Ints, weights: Floats) -> Ints:
    """Levels from 0 up, rising along every edge, that keep the edges with weight short."""
    separation = Separation(count, tails, heads, np.ones(len(tails)))
    level = separation.pushed_up(np.zeros(count))
    # Whatever has more edges up than down goes as high as it can; then the reverse.
    surplus = np.bincount(tails, weights, count) - np.bincount(heads, weights, count)
    is_free = np.bincount(tails, weights, count) == 0
    for _ in range(2):
        level = separation.pushed_down(np.where((surplus >= 0) & ~is_free, level.max(initial=0), level))
        level = separation.pushed_up(np.where(surplus <= 0, 0, level))
    return np.unique(level, return_inverse=True)[1]


def level_heights(level: Ints, x: Floats, vertices: int, lowers: Ints, uppers: Ints) -> Floats:
    """Heights at which the segments from item `lowers` to item `uppers` clear the vertices beside their ends.

    The first `vertices` items are vertices. Here `level` and `x` have one entry for each point.
    """
    width = 4 * (np.ptp(x) + SPACING)
    keys = level * width + x
    discs = np.concatenate([[-np.inf], np.sort(keys[:vertices]), [np.inf]])
    run = x[uppers] - x[lowers]
    steps = np.full(level.max() + 1, SPACING)
    for ends, is_rightward in ((lowers, run > 0), (uppers, run < 0)):
        after = discs[np.searchsorted(discs, keys[ends] + 1)] - keys[ends]
        before = keys[ends] - discs[np.searchsorted(discs, keys[ends] - 1) - 1]
        room = np.clip(np.where(is_rightward, after, before), 1.5 * CLEARANCE, 8 * CLEARANCE)
        np.maximum.at(steps, level[uppers], np.abs(run) * CLEARANCE / np.sqrt(room**2 - CLEARANCE**2))
    return np.asarray(np.cumsum(steps) - steps[0])
