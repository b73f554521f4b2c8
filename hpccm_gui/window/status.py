"""The status bar: what the mouse and keys do now, the size of the graph, and the zoom."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from hpccm_core.wording import counted
from hpccm_gui.control.controller import Controller

_NOTICE_MS = 6000


class StatusBar(QStatusBar):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.hint, self.counts, self.zoom = (
            QLabel(textFormat=Qt.TextFormat.PlainText, indent=8) for _ in range(3)
        )
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        # At a fixed width, a change of the text does not lay the window out again.
        self.zoom.setFixedWidth(self.fontMetrics().horizontalAdvance("0.001%") + 16)
        self.addWidget(self.hint, 1)
        self.addPermanentWidget(self.counts)
        self.addPermanentWidget(self.zoom)
        controller.analysed.connect(self._count)
        controller.notice.connect(self._tell)
        for signal in (controller.edited, controller.loaded):
            signal.connect(self.clearMessage)

    def show_zoom(self, scale: float) -> None:
        self.zoom.setText(f"{scale:.0%}" if scale >= 0.095 else f"{100 * scale:.1g}%")

    def _count(self) -> None:
        graph = self._controller.analysis.graph
        self.counts.setText(f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}")

    def _tell(self, text: str) -> None:
        self.showMessage(text, _NOTICE_MS)
