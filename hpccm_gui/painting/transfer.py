"""Hand whole arrays to Qt, by showing it NumPy's memory as an array of its own structs."""

from __future__ import annotations

import ctypes
from itertools import pairwise
from typing import cast

import numpy as np
from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPixmap, QPolygonF
from shiboken6 import Shiboken

from hpccm_core.model.arrays import Floats, Ints


def draw_segments(painter: QPainter, segments: Floats) -> None:
    """`segments` has the rows x1, y1, x2, y2."""
    lines = np.ascontiguousarray(segments.T, dtype=np.float64)
    if len(lines):
        painter.drawLines(cast(QLineF, Shiboken.wrapInstance(lines.ctypes.data, QLineF)), len(lines))


def draw_sprites(
    painter: QPainter,
    sheet: QPixmap,
    centres: tuple[Floats, Floats],
    corners: tuple[Floats | float, Floats | float],
    side: int,
    degrees: Floats | float = 0.0,
) -> None:
    """Copy squares of the sheet, given by their top left corners, turned about their centres."""
    fragments = np.empty((len(centres[0]), 10))
    for column, values in enumerate((*centres, *corners, side, side, 1.0, 1.0, degrees, 1.0)):
        fragments[:, column] = values
    if len(fragments):
        first = Shiboken.wrapInstance(fragments.ctypes.data, QPainter.PixmapFragment)
        painter.drawPixmapFragments(cast(QPainter.PixmapFragment, first), len(fragments), sheet)


def draw_polygons(painter: QPainter, points: Floats, starts: Ints) -> None:
    """Polygon `k` has the rows `starts[k]` to `starts[k + 1]` of `points`, and at least one."""
    rows = np.ascontiguousarray(points, dtype=np.float64)
    source, row_bytes = rows.ctypes.data, 2 * rows.itemsize
    polygon, size, target = QPolygonF(), 0, 0
    for start, stop in pairwise(starts.tolist()):
        if stop - start != size:  # asking for the address takes longer than painting a small polygon
            polygon.resize(size := stop - start)
            target = Shiboken.getCppPointer(polygon.data())[0]
        ctypes.memmove(target, source + start * row_bytes, size * row_bytes)
        painter.drawPolygon(polygon)
