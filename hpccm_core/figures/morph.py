"""The pictures between a drawing and its book."""

from __future__ import annotations

from dataclasses import replace

from hpccm_core.figures.curves import Curves
from hpccm_core.figures.placement import Placement
from hpccm_core.model.arrays import Floats

_SAMPLES = 48


class Morph:
    """Every arc, completion edge and vertex moves straight to its place in the book."""

    def __init__(self, drawing: Placement, book: Placement) -> None:
        self._drawing, self._book = drawing, book
        self._edges = drawing.edges.resampled(_SAMPLES), book.edges.resampled(_SAMPLES)
        self._jumps = drawing.jumps.resampled(_SAMPLES), book.jumps.resampled(_SAMPLES)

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
            jumps=Curves.of_equal_length(between(*self._jumps)),
            crossings=between(drawing.crossings, book.crossings),
            has_arrowheads=False,
        )
