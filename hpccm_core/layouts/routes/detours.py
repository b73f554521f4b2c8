"""Bend the pieces of completion edges that lie in one face, of any shape, round its corners."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hpccm_core.geometry import Points, turning_points
from hpccm_core.layouts.drawing import SPACING
from hpccm_core.layouts.routes.channels import Channels, End
from hpccm_core.layouts.routes.disjoint_sets import DisjointSets
from hpccm_core.layouts.routes.gates import Gates
from hpccm_core.layouts.routes.triangulation import Side
from hpccm_core.model.arrays import offsets

_MAX_CACHED_POINTS = 2000
_FRAME_STEPS = 6


class Region(NamedTuple):
    """A face as it is drawn, with the pieces to be led through it."""

    points: tuple[complex, ...]
    clearances: tuple[float, ...]
    walls: tuple[Side, ...]
    pieces: tuple[tuple[End, End], ...]
    is_outer: bool
    outside: End | None  # a corner of the outer face that no piece goes round


def detours(face: Region) -> list[list[complex]]:
    """The bends of each piece. A drag changes few faces, so the answers for the others are kept."""
    return (_cached_detours if len(face.points) <= _MAX_CACHED_POINTS else _detours)(face)


def _detours(face: Region) -> list[list[complex]]:
    points = np.array(face.points)
    if face.is_outer:
        points = np.concatenate([points, _frame(points, len(face.pieces))])
    channels = Channels(points.tolist(), {*face.walls, *((b, a) for a, b in face.walls)})

    # Once the pieces that join separate parts are in place, no other can cut a part off.
    parts = DisjointSets(len(points))
    for wall in face.walls:
        parts.join(*wall)
    lengths = [abs(face.points[origin.point] - face.points[goal.point]) for origin, goal in face.pieces]
    later = []
    for piece in sorted(range(len(lengths)), key=lengths.__getitem__):
        origin, goal = face.pieces[piece]
        if parts.join(origin.point, goal.point):
            channels.lead(piece, origin, goal)
        else:
            later.append(piece)
    if face.outside:
        nearest = len(face.points) + np.abs(points[len(face.points) :] - points[face.outside.point]).argmin()
        channels.lead(len(face.pieces), face.outside, End(int(nearest), -1, 0))
    for piece in later:
        channels.lead(piece, *face.pieces[piece])

    gates = _gates(face, points, channels.passages(len(face.pieces)))
    lines = gates.polylines(gates.threaded())
    bounds = gates.polyline_starts.tolist()
    return [turning_points(lines[bounds[k] : bounds[k + 1]].tolist()) for k in range(len(face.pieces))]


_cached_detours = lru_cache(maxsize=1024)(_detours)


def _frame(points: Points, pieces: int) -> Points:
    """Points on a rectangle round the drawing, far enough out for all pieces to pass."""
    margin = SPACING * (2 + min(pieces, 40) / 4) * (1 + 1j)
    low = complex(points.real.min(), points.imag.min()) - margin
    size = complex(points.real.max(), points.imag.max()) + margin - low
    steps = np.arange(_FRAME_STEPS) / _FRAME_STEPS
    square = np.concatenate([steps, 1 + 1j * steps, 1 - steps + 1j, 1j * (1 - steps)])
    return np.asarray(low + square.real * size.real + 1j * square.imag * size.imag)


def _gates(face: Region, points: Points, passages: list[list[tuple[int, int, int]]]) -> Gates:
    listed = [passage for piece in passages for passage in piece]
    rights, lefts, ranks = np.array(listed, dtype=np.int64).reshape(-1, 3).T
    firsts, seconds = np.minimum(rights, lefts), np.maximum(rights, lefts)
    clearances = np.append(face.clearances, np.ones(len(points) - len(face.points)))
    return Gates(
        points[[origin.point for origin, _ in face.pieces]],
        points[[goal.point for _, goal in face.pieces]],
        offsets(np.array([len(piece) for piece in passages])),
        (points[firsts], points[seconds]),
        (clearances[firsts], clearances[seconds]),
        seconds == lefts,
        np.unique(firsts * len(points) + seconds, return_inverse=True)[1],
        ranks,
    )
