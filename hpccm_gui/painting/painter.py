"""Paint a figure on the screen."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hpccm_core.figures.model import Figure
from hpccm_gui.painting.exact import paint_exactly


class FigurePainter:
    def __init__(self, figure: Figure) -> None:
        self.figure = figure

    def paint(self, painter: QPainter, scale: float, origin: QPointF, clip: QRectF) -> None:
        paint_exactly(painter, self.figure, scale, origin)
