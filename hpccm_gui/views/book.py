"""The book beside the drawing."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QSignalBlocker, Qt
from PySide6.QtWidgets import QScrollBar

from hpccm_core.figures.layers import styled_layers
from hpccm_core.figures.model import Figure
from hpccm_gui.control.controller import Controller
from hpccm_gui.storage.preferences import Preferences
from hpccm_gui.theme import Theme
from hpccm_gui.tools.reorder import BookTool, step_along_spine
from hpccm_gui.views.canvas import Canvas, chosen_layers
from hpccm_gui.views.viewport import BLANK

# A long book scrolls rather than shrink past reading.
_READABLE_SCALE = 0.6
_MARGIN = 12


class BookView(Canvas):
    def __init__(self, controller: Controller, theme: Theme, preferences: Preferences) -> None:
        super().__init__(controller, theme, preferences, BookTool(controller))
        self.setAccessibleName("Book")
        self._look: object = None
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.setAccessibleName("Scroll the book")
        self.scroll_bar.setCursor(Qt.CursorShape.ArrowCursor)
        self.scroll_bar.valueChanged.connect(self._scroll)
        self.camera_moved.connect(self._update_scroll_bar)
        controller.loaded.connect(self.follow)
        controller.selection_changed.connect(self._reveal_selection)

    def refresh(self) -> None:
        analysis, palette = self.controller.analysis, self.theme.colours.figure
        look = palette, chosen_layers(self.preferences)
        if self.picker and self.picker.placement is analysis.book and look == self._look:
            return
        self._look = look
        self.set_placement(analysis.book)
        if analysis.book is None:
            self.placeholder = (
                "Solving…" if analysis.busy else "The book appears here once the graph can be solved."
            )
            self.set_figure(BLANK)
        else:
            self.placeholder = ""
            self.set_figure(Figure(styled_layers(analysis.book, *look)))
        if self.is_following and self.gesture is None:
            self.follow()
        self._update_scroll_bar()

    def follow(self) -> None:
        super().follow()
        if self.scale < _READABLE_SCALE:
            left, bottom, right, _ = self.bounds
            room = self.width() - self.scroll_bar.sizeHint().width()
            scale = max(self.scale, min(_READABLE_SCALE, (room - 2 * _MARGIN) / (right - left)))
            if scale > 1.05 * self.scale:
                self.set_camera(
                    scale, ((left + right) / 2, bottom), QPointF(room / 2, self.height() - _MARGIN)
                )

    def nudge(self, direction: tuple[int, int], is_fine: bool) -> bool:
        if not direction[1] or self.controller.selection.vertex is None:
            return False
        step_along_spine(self.controller, direction[1])
        return True

    def _reveal_selection(self) -> None:
        name = self.controller.selection.vertex
        if name is not None and self.picker is not None and name in self.picker.placement.graph.index:
            was_following = self.is_following
            self.reveal(self.picker.position(name))
            self.is_following = was_following and not self.scroll_bar.isVisibleTo(self)

    def _update_scroll_bar(self) -> None:
        bar, (_, bottom, _, top) = self.scroll_bar, self.bounds
        excess = (top - bottom) * self.scale + 2 * _MARGIN - self.height() if self.figure.layers else 0
        bar.setVisible(excess > 1)
        if excess > 1:
            width, most = bar.sizeHint().width(), min(int(excess), 2**31 - 1)
            bar.setGeometry(self.width() - width, 0, width, self.height())
            with QSignalBlocker(bar):
                bar.setRange(0, most)
                bar.setPageStep(self.height())
                bar.setSingleStep(30)
                bar.setValue(int(min(max(_MARGIN - self.to_screen((0, top)).y(), 0), most)))

    def _scroll(self, value: int) -> None:
        self.pan(QPointF(0, _MARGIN - value - self.to_screen((0, self.bounds[3])).y()))
