"""Pan while a drag is held at the border of a view."""

from __future__ import annotations

import time
from collections.abc import Collection

from PySide6.QtCore import QObject, QPointF, QTimer, Signal

from hpccm_gui.views.viewport import Viewport

_ZONE = 12  # pixels inside the border
_SPEED, _FASTEST = 25.0, 1200.0  # pixels a second: for each pixel of depth, and at most
_LONGEST_STEP = 0.1  # seconds, so that a slow frame does not make the view jump


class BorderPan(QObject):
    panned = Signal()

    def __init__(self, view: Viewport) -> None:
        super().__init__(view)
        self._view, self._velocity, self._last = view, QPointF(), 0.0
        self._timer = QTimer(self, interval=16)
        self._timer.timeout.connect(self._step)

    def follow(self, start: QPointF, position: QPointF, axes: Collection[int]) -> None:
        """A drag has got from `start` to here. Begun at a border, it pans only if it goes further out."""
        across = _speed(start.x(), position.x(), self._view.width()) if 0 in axes else 0.0
        down = _speed(start.y(), position.y(), self._view.height()) if 1 in axes else 0.0
        self._velocity = QPointF(across, down)
        if self._velocity.isNull():
            self.stop()
        elif not self._timer.isActive():
            self._last = time.monotonic()
            self._timer.start()

    def stop(self) -> None:
        self._timer.stop()

    def _step(self) -> None:
        last, self._last = self._last, time.monotonic()
        # By whole pixels, so that the picture can be copied and stays sharp.
        self._view.pan(QPointF((self._velocity * min(self._last - last, _LONGEST_STEP)).toPoint()))
        self.panned.emit()


def _speed(start: float, position: float, size: int) -> float:
    depth = max(0.0, min(_ZONE, start) - position) - max(0.0, position - max(size - _ZONE, start))
    return max(-_FASTEST, min(_FASTEST, _SPEED * depth))
