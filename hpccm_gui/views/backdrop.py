"""The last painting of a figure, which serves for the frames of a pan and of a small zoom."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

_SLACK = 80  # pixels painted beyond each border during a pan
_MOST_STRETCH = 1.06
_SHARPEN_MS = 70


class Backdrop:
    def __init__(self, view: QWidget, paint: Callable[[QPainter, QRectF], None]) -> None:
        """`paint` fills an area of the view, which may reach beyond it."""
        self._view, self._paint = view, paint
        self._pixmap: QPixmap | None = None
        self._scale, self._area = 1.0, QRectF()  # the area is in pixels from the figure's origin
        self._sharpening = QTimer(view, singleShot=True, interval=_SHARPEN_MS)
        self._sharpening.timeout.connect(self.drop)
        self._sharpening.timeout.connect(view.update)

    def drop(self) -> None:
        self._pixmap = None

    def show(self, painter: QPainter, scale: float, origin: QPointF, may_stretch: bool) -> None:
        """A stretched copy is a little blurred, and is painted afresh once the zoom rests."""
        pixmap, sight, stretch = self._pixmap, QRectF(self._view.rect()), scale / self._scale
        if pixmap is None or pixmap.devicePixelRatio() != self._view.devicePixelRatioF():
            pixmap = self._painted(sight, scale, origin)
        elif stretch == 1:
            if not self._area.translated(origin).contains(sight.adjusted(0.01, 0.01, -0.01, -0.01)):
                pixmap = self._painted(sight.adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK), scale, origin)
        elif may_stretch and 1 / _MOST_STRETCH < stretch < _MOST_STRETCH:
            place = QRectF(self._area.topLeft() * stretch + origin, self._area.size() * stretch)
            painter.drawPixmap(place, pixmap, QRectF(pixmap.rect()))
            self._sharpening.start()
            return
        else:
            pixmap = self._painted(sight, scale, origin)
        painter.drawPixmap(self._area.topLeft() + origin, pixmap)

    def _painted(self, area: QRectF, scale: float, origin: QPointF) -> QPixmap:
        ratio = self._view.devicePixelRatioF()
        pixmap = QPixmap((area.size() * ratio).toSize())
        pixmap.setDevicePixelRatio(ratio)
        with QPainter(pixmap) as painter:
            painter.translate(-area.topLeft())
            self._paint(painter, area)
        self._pixmap, self._scale, self._area = pixmap, scale, area.translated(-origin)
        self._sharpening.stop()
        return pixmap
