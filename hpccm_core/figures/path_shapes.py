"""What batches of paths are made of: their extents and their arrowheads."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hpccm_core.figures.model import Paths
from hpccm_core.model.arrays import Floats

ARROW_HALF_WIDTH = 0.36  # of the arrowhead's length
_OVERLAP = 0.85  # the line stops this many lengths short of the tip, so no gap shows at the head's base


def cubic_points(cubics: Floats, t: Floats) -> Floats:
    """The point at `t[i]` of `cubics[i]`, for an array of shape (n, 4, 2)."""
    t, s = t[:, None], 1 - t[:, None]
    return s * s * (s * cubics[:, 0] + 3 * t * cubics[:, 1]) + t * t * (
        3 * s * cubics[:, 2] + t * cubics[:, 3]
    )


def extreme_points(paths: Paths) -> Floats:
    """Points on the paths, among which are the outermost in x and in y."""
    if not paths.curved:
        return paths.points
    firsts = paths.curves.piece_starts()[0]
    ends = paths.points.take(np.concatenate([firsts, firsts + 3]), axis=0)
    # Only a cubic with a control point beyond all the ends can reach farther than they do.
    is_beyond = np.zeros(len(paths.points), dtype=bool)
    for values, reached in zip(paths.points.T, ends.T, strict=True):
        is_beyond |= (values < reached.min(initial=np.inf)) | (values > reached.max(initial=-np.inf))
    cubics = paths.points[firsts[is_beyond[firsts + 1] | is_beyond[firsts + 2], None] + np.arange(4)]
    first, second, third = np.diff(cubics, axis=1).transpose(1, 0, 2)
    a, b = first - 2 * second + third, second - first
    q = -b - np.copysign(np.sqrt(np.maximum(b * b - a * first, 0)), b)
    with np.errstate(all="ignore"):
        roots = np.clip(np.nan_to_num(np.hstack([q / a, first / q])), 0, 1)
    return np.vstack([ends, *(cubic_points(cubics, t) for t in roots.T)])


def with_arrowheads(paths: Paths) -> tuple[Paths, Floats]:
    """The lines, cut to end inside their arrowheads, and the heads as (corner, tip, corner) for each.

    A path without a direction at its end has a head of no size.
    """
    last = paths.starts[1:] - 1
    points = paths.points.copy()
    tips = points[last]
    if paths.curved:
        index = last[:, None] + np.arange(-3, 1)
        cubics = points[index]
        t = _parameter_before_tip(cubics, paths.arrow * _OVERLAP)[:, None, None]
        for level in (1, 2, 3):  # de Casteljau, in place
            cubics[:, level:] = (1 - t) * cubics[:, level - 1 : -1] + t * cubics[:, level:]
        points[index] = cubics
    back = points[last if paths.curved else np.maximum(last - 1, paths.starts[:-1])] - tips
    length = np.hypot(back[:, 0], back[:, 1])[:, None]
    back /= np.maximum(length, 1e-12)
    if not paths.curved:
        points[last] = tips + back * np.minimum(length, paths.arrow * _OVERLAP)
    base, side = tips + back * paths.arrow, back[:, ::-1] * (-1, 1) * (paths.arrow * ARROW_HALF_WIDTH)
    return replace(paths, points=points), np.stack([base + side, tips, base - side], axis=1)


def _parameter_before_tip(cubics: Floats, distance: float) -> Floats:
    """Where each cubic is about `distance` from its end, or 0 if it is shorter."""
    rest = np.full(len(cubics), 0.25)
    for _ in range(5):
        gap = cubic_points(cubics, 1 - rest) - cubics[:, 3]
        rest = np.minimum(rest * distance / np.maximum(np.hypot(gap[:, 0], gap[:, 1]), 1e-12), 1)
    return np.asarray(1 - rest)
