"""The Result tab."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from hpccm_gui.panels.constraints import ConstraintList
from hpccm_gui.panels.links import Links
from hpccm_gui.panels.pages import PageChooser
from hpccm_gui.panels.path import PathList
from hpccm_gui.panels.properties import Properties
from hpccm_gui.panels.summary import Summary


class ResultPanel(QScrollArea):
    def __init__(
        self, links: Links, tidy: Callable[[], None], redraw: Callable[[], None], fix: Callable[[str], None]
    ) -> None:
        super().__init__()
        controller, theme = links.controller, links.theme
        self.summary = Summary(links, tidy, redraw)
        self.pages = PageChooser(controller)
        self.constraints = ConstraintList(links)
        self.path_list = PathList(links)
        self.properties = Properties(links, fix)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(14, 12, 14, 12)
        layout.setSpacing(14)
        for part in (self.summary, self.pages, self.constraints, self.path_list, self.properties):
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
            for part in (self.summary, self.pages, self.constraints, self.path_list, self.properties):
                part.refresh()
        finally:
            self._layout.setEnabled(True)
