"""Bend the pieces of completion edges that lie in a face, of any shape, round its corners."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from hpccm_core.geometry import Points, turning_points
from hpccm_core.layouts.drawing import SPACING
from hpccm_core.layouts.routes.channels import Channels, End, Passage
from hpccm_core.layouts.routes.disjoint_sets import DisjointSets
from hpccm_core.layouts.routes.gates import Gates
from hpccm_core.layouts.routes.triangulation import Triangulation, Wall
from hpccm_core.model.arrays import offsets

_MOST_KEPT_FACES, _MOST_KEPT_POINTS = 1024, 2000
_FRAME_STEPS = 6


class Region(NamedTuple):
    """A face as it is drawn, with the pieces to be led through it."""

    points: tuple[complex, ...]
    clearances: tuple[float, ...]
    walls: tuple[Wall, ...]  # with the face on their left
    pieces: tuple[tuple[End, End], ...]
    is_outer: bool
    outside: End | None  # a corner of the outer face that no piece goes round


_kept: dict[Region, list[list[complex]]] = {}


def detours(faces: Sequence[Region]) -> list[list[complex]]:
    """The bends of each piece, face by face. A drag changes few faces, so the others' bends are kept."""
    known = list(map(_kept.get, faces))
    fresh = iter(_bends([_framed(face) for face, bends in zip(faces, known, strict=True) if bends is None]))
    result = []
    for face, bends in zip(faces, known, strict=True):
        if bends is None:
            bends = list(islice(fresh, len(face.pieces)))
            if len(face.points) <= _MOST_KEPT_POINTS:
                _kept[face] = bends
        result += bends
    if len(_kept) > _MOST_KEPT_FACES:
        _kept.clear()
    return result


def _bends(faces: list[Region]) -> list[list[complex]]:
    """All faces are threaded at once, since for a small one NumPy's calls cost more than their work."""
    if not faces:
        return []
    gates = _gates(faces, [passages for face in faces for passages in _led(face)])
    lines = gates.polylines(gates.threaded()).tolist()
    return [turning_points(lines[start:stop]) for start, stop in pairwise(gates.polyline_starts.tolist())]


def _framed(face: Region) -> Region:
    """The outer face gets points on a rectangle round the drawing, far enough out for all pieces to pass."""
    if not face.is_outer:
        return face
    points: Points = np.array(face.points)
    margin = SPACING * (2 + min(len(face.pieces), 40) / 4) * (1 + 1j)
    low = complex(points.real.min(), points.imag.min()) - margin
    size = complex(points.real.max(), points.imag.max()) + margin - low
    steps = np.arange(_FRAME_STEPS) / _FRAME_STEPS
    square = np.concatenate([steps, 1 + 1j * steps, 1 - steps + 1j, 1j * (1 - steps)])
    frame = (low + square.real * size.real + 1j * square.imag * size.imag).tolist()
    return face._replace(points=(*face.points, *frame), clearances=face.clearances + (1.0,) * len(frame))


def _led(face: Region) -> list[list[Passage]]:
    """The way of each piece through a triangulation of the face."""
    points = face.points
    channels = Channels(Triangulation(points, set(face.walls), face.is_outer))

    # Once the pieces that join separate parts are in place, no other can cut a part off.
    parts = DisjointSets(len(points))
    for wall in face.walls:
        parts.join(*wall)
    lengths = [abs(points[origin.point] - points[goal.point]) for origin, goal in face.pieces]
    later = []
    for piece in sorted(range(len(lengths)), key=lengths.__getitem__):
        origin, goal = face.pieces[piece]
        if parts.join(origin.point, goal.point):
            channels.lead(piece, origin, goal)
        else:
            later.append(piece)
    if face.outside:
        corner, frame = points[face.outside.point], range(len(points))[-4 * _FRAME_STEPS :]
        nearest = min(frame, key=lambda point: abs(points[point] - corner))
        channels.lead(len(face.pieces), face.outside, End(nearest, -1, 0))
    for piece in later:
        channels.lead(piece, *face.pieces[piece])
    return channels.passages(len(face.pieces))


def _gates(faces: list[Region], passages: list[list[Passage]]) -> Gates:
    points = np.array([point for face in faces for point in face.points])
    clearances = np.array([clearance for face in faces for clearance in face.clearances])
    ends = np.array([(origin.point, goal.point) for face in faces for origin, goal in face.pieces])
    # Each face numbers its points from 0.
    shifts = offsets(np.array([len(face.points) for face in faces]))[:-1]
    shifts, counts = shifts.repeat([len(face.pieces) for face in faces]), np.array(list(map(len, passages)))
    rights, lefts, ranks = np.fromiter(chain(*chain(*passages)), dtype=np.int64).reshape(-1, 3).T
    firsts, seconds = np.array([np.minimum(rights, lefts), np.maximum(rights, lefts)]) + shifts.repeat(counts)
    return Gates(
        points[ends[:, 0] + shifts],
        points[ends[:, 1] + shifts],
        offsets(counts),
        (points[firsts], points[seconds]),
        (clearances[firsts], clearances[seconds]),
        lefts > rights,
        np.unique(firsts * len(points) + seconds, return_inverse=True)[1],
        ranks,
    )
