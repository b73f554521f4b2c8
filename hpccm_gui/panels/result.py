"""The Result tab."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from hpccm_gui.control.controller import Controller
from hpccm_gui.panels.path import PathList
from hpccm_gui.panels.properties import Properties
from hpccm_gui.panels.summary import Summary
from hpccm_gui.theme import Theme


class ResultPanel(QScrollArea):
    def __init__(
        self, controller: Controller, theme: Theme, tidy: Callable[[], None], fix: Callable[[str], None]
    ) -> None:
        super().__init__()
        self.summary = Summary(controller, theme, tidy)
        self.properties = Properties(controller, theme, fix)
        self.path_list = PathList(controller, theme)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(14, 12, 14, 12)
        layout.setSpacing(14)
        for part in (self.summary, self.properties, self.path_list):
            layout.addWidget(part)
        layout.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Result")
        self._layout = layout
        for signal in (controller.analysed, theme.changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        # Qt would lay the whole panel out again for each line that appears.
        self._layout.setEnabled(False)
        try:
            for part in (self.summary, self.properties, self.path_list):
                part.refresh()
        finally:
            self._layout.setEnabled(True)
