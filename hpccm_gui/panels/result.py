"""The Result tab."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from hpccm_gui.panels.constraints import ConstraintList
from hpccm_gui.panels.links import Links
from hpccm_gui.panels.pages import PageChooser
from hpccm_gui.panels.path import PathList
from hpccm_gui.panels.properties import Properties
from hpccm_gui.panels.summary import Summary

# The path is slow to typeset, and a search usually replaces its first one sooner than this.
_LIST_DELAY_MS = 120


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
        self._layout, self._controller = layout, controller
        self._late_list = QTimer(self, singleShot=True, interval=_LIST_DELAY_MS)
        self._late_list.timeout.connect(self.path_list.refresh)
        for signal in (controller.analysed, theme.changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        # Qt would lay the whole panel out again for each line that appears.
        self._layout.setEnabled(False)
        try:
            for part in (self.summary, self.pages, self.constraints, self.properties):
                part.refresh()
            if not (self._controller.analysis.searching and self.path_list.isVisible()):
                self._late_list.stop()
                self.path_list.refresh()
            elif not self._late_list.isActive():
                self._late_list.start()
        finally:
            self._layout.setEnabled(True)
