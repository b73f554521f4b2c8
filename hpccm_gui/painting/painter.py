"""Paint a figure on the screen, at a cost that follows what is in view."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hpccm_core.figures.model import Figure, Marks, Paths, Shapes
from hpccm_gui.painting import exact
from hpccm_gui.painting.glyphs import paint_glyphs
from hpccm_gui.painting.raster import Raster
from hpccm_gui.painting.sprites import stamp_marks
from hpccm_gui.painting.strokes import PathPainter

_Paint = Callable[[QPainter, Raster], None]


class FigurePainter:
    """It costs nothing to make, and keeps what it learns of the figure for the next frame."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._batches: list[_Paint] = []

    def prepare(self) -> None:
        """Do now what the first painting would have to."""
        self._batches = self._batches or list(map(_painter, self.figure.batches))

    def paint(self, painter: QPainter, scale: float, origin: QPointF, clip: QRectF) -> None:
        """Paint what lies in `clip`. The figure's (x, y) goes to `origin + (x * scale, -y * scale)`.

        The painter may be moved and evenly scaled, but not turned.
        """
        self.prepare()
        if not self._batches:
            return
        device = painter.deviceTransform()
        density, at, box = device.m11(), device.map(origin), device.mapRect(clip)
        view = Raster(
            scale * density, at.x(), at.y(), box.left(), box.top(), box.right(), box.bottom(), density
        )
        painter.save()
        try:
            painter.setTransform(device.inverted()[0], combine=True)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
            painter.setRenderHints(exact.HINTS)
            for paint in self._batches:
                paint(painter, view)
        finally:
            painter.restore()


def _painter(shapes: Shapes) -> _Paint:
    if isinstance(shapes, Marks):
        return partial(stamp_marks, shapes)
    return PathPainter(shapes).paint if isinstance(shapes, Paths) else partial(paint_glyphs, shapes)
