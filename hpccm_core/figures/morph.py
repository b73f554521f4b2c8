"""The pictures between a drawing and its book."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from hpccm_core.figures.curves import Curves
from hpccm_core.figures.placement import Placement
from hpccm_core.model.arrays import Floats, Ints, offsets

_SAMPLES = 48


class Morph:
    """Every arc, piece of a completion edge and vertex moves straight to its place in the book."""

    def __init__(self, drawing: Placement, book: Placement) -> None:
        self._drawing, self._book = drawing, book
        self._edges = drawing.edges.resampled(_SAMPLES), book.edges.resampled(_SAMPLES)
        self._jumps = _pieces(drawing).resampled(_SAMPLES), _pieces(book).resampled(_SAMPLES)
        self._jump_starts = _SAMPLES * (_crossing_starts(book) + np.arange(len(book.jumps.starts)))

    def at(self, progress: float) -> Placement:
        """The drawing at 0 and the book at 1."""
        drawing, book = self._drawing, self._book
        if not 0 < progress < 1:
            return book if progress >= 1 else drawing

        def between(start: Floats, end: Floats) -> Floats:
            return start + progress * (end - start)

        xy = between(drawing.xy, book.xy)
        return replace(
            drawing,
            xy=xy,
            edges=Curves.of_equal_length(between(*self._edges)),
            jumps=Curves(between(*self._jumps).reshape(-1, 2), self._jump_starts),
            crossings=between(drawing.crossings, book.crossings),
            has_arrowheads=False,
        )


def _crossing_starts(placement: Placement) -> Ints:
    """Completion edge `r` has the crossings from `starts[r]` to `starts[r + 1]`."""
    assert placement.book is not None
    return np.append(placement.book.gap_starts[:-1][placement.book.is_jump], len(placement.crossings))


def _pieces(placement: Placement) -> Curves:
    """The completion edges, cut at their crossings. Each is straight, or has them among its corners."""
    points, crossings, bounds = (
        placement.jumps.points.tolist(),
        placement.crossings.tolist(),
        _crossing_starts(placement),
    )
    pieces = []
    for (start, stop), (first, last) in zip(
        pairwise(placement.jumps.starts.tolist()), pairwise(bounds.tolist()), strict=True
    ):
        line, own = points[start:stop], crossings[first:last]
        if len(line) == 2:
            line[1:1] = own
        cuts = [0]
        for crossing in own:
            cuts.append(line.index(crossing, cuts[-1] + 1))
        pieces += [line[low : high + 1] for low, high in pairwise([*cuts, len(line) - 1])]
    joined = np.reshape([point for piece in pieces for point in piece], (-1, 2))
    return Curves(joined, offsets(np.array([len(piece) for piece in pieces], dtype=np.int64)))
