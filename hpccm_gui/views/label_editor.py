"""The field for renaming a vertex in place."""

from __future__ import annotations

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from hpccm_core.limits import MAX_LABEL_LENGTH


class LabelEditor(QLineEdit):
    renamed = Signal(str, str)
    clicked_away = Signal(str)

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas, self._centre = canvas, QPoint()
        self.vertex: str | None = None
        self.setAccessibleName("Vertex label")
        self.setToolTip(r"v_1^l, u_{12} and \alpha are set as maths")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setMaxLength(MAX_LABEL_LENGTH)
        self.textChanged.connect(self._fit_text)
        self.hide()

    def open(self, vertex: str, label: str) -> None:
        self.commit()
        self.vertex = vertex
        self.setText(label)
        self.selectAll()
        self.show()
        self.setFocus()

    def centre_on(self, position: QPoint) -> None:
        self._centre = position
        self._fit_text()

    def commit(self) -> None:
        vertex = self.vertex
        self.cancel()
        if vertex is not None and self.text().strip():
            self.renamed.emit(vertex, self.text().strip())

    def cancel(self) -> None:
        self.vertex = None
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commit()
        else:
            super().keyPressEvent(event)
        event.accept()  # arrow keys must not reach the canvas and move the vertex

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason and self.vertex is not None:
            self.clicked_away.emit(self.vertex)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.commit()

    def _fit_text(self) -> None:
        room = self._canvas.width()
        width = min(max(80, self.fontMetrics().horizontalAdvance(self.text()) + 24), room)
        height = self.sizeHint().height()
        left = min(max(self._centre.x() - width // 2, 0), room - width)
        self.setGeometry(left, self._centre.y() - height // 2, width, height)
