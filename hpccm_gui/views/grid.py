"""The grid under the drawing."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from hpccm_gui.tools.snapping import GRID

_LEAST_STEP = 8  # pixels; a finer grid shows only every fifth line


def paint_grid(painter: QPainter, area: QRectF, scale: float, origin: QPointF, colour: str) -> None:
    step = GRID * scale
    step *= 5 ** max(0, math.ceil(math.log(_LEAST_STEP / step, 5)))
    left, top, right, bottom = area.left(), area.top(), area.right(), area.bottom()
    xs = np.arange(left + (origin.x() - left) % step, right, step).tolist()
    ys = np.arange(top + (origin.y() - top) % step, bottom, step).tolist()
    painter.setPen(QColor(colour))
    painter.drawLines([*(QLineF(x, top, x, bottom) for x in xs), *(QLineF(left, y, right, y) for y in ys)])
