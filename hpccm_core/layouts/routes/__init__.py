"""Draw the completion edges on the user's drawing, each across just the edges it is charged for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.geometry import as_xy
from hpccm_core.layouts.routes.crossings import charged_gates
from hpccm_core.layouts.routes.detours import detours
from hpccm_core.layouts.routes.pieces import Pieces
from hpccm_core.layouts.routes.regions import regions_of
from hpccm_core.model.arrays import Floats, Ints
from hpccm_core.model.garbage import collection_paused


class Routes(NamedTuple):
    """The polylines of the completion edges, and the points where they cross edges."""

    gaps: Ints  # completion edge r joins book.order[gaps[r]] to the next vertex
    points: Floats  # and is drawn through points[starts[r]:starts[r + 1]], its crossings included
    starts: Ints
    crossings: Floats  # the point of each entry of book.crossed
    along: Floats  # where on its edge that lies: the segment's number, from the tail, plus a fraction
    slots: Ints  # and where in `points`


@collection_paused()
def completion_routes(result: Answer, shown: bool) -> Routes:
    """`shown` says that the drawing is free of crossings and has the result's embedding."""
    gaps = np.flatnonzero(result.book.is_jump)
    gates = charged_gates(result.book, gaps)
    shares = gates.threaded(taut=shown)
    points = gates.polylines(shares)
    along = gates.gate - result.graph.polylines[1][result.book.crossed] + shares

    before: list[int] = []
    bends: list[complex] = []
    if shown and len(gaps):
        pieces = Pieces(result, gaps, gates, points)
        if len(faces := pieces.awkward_faces()):
            slots, regions = regions_of(pieces, faces)
            for slot, detour in zip(slots.tolist(), detours(regions), strict=True):
                before += [slot + 1] * len(detour)
                bends += detour
    inserted = np.array(before, dtype=np.int64)
    shift = np.cumsum(np.bincount(inserted, minlength=len(points) + 1))
    return Routes(
        gaps,
        as_xy(np.insert(points, inserted, bends)),
        gates.polyline_starts + shift[gates.polyline_starts],
        as_xy(points[gates.slots]),
        along,
        gates.slots + shift[gates.slots],
    )
