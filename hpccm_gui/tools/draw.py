"""The Draw tool."""

from __future__ import annotations

from PySide6.QtCore import Qt

from hpccm_core.edits import basic
from hpccm_gui.control.selection import NOTHING, Selection
from hpccm_gui.tools.base import Gesture, Pointer
from hpccm_gui.tools.connect import ConnectGesture
from hpccm_gui.tools.picking import Picker
from hpccm_gui.tools.select import SelectTool
from hpccm_gui.tools.snapping import Snapper


class DrawTool(SelectTool):
    def click(self, pointer: Pointer) -> None:
        controller, hit = self.controller, pointer.hit
        if hit.vertices and hit == controller.selection:
            controller.select(NOTHING)
        elif hit.vertices or hit.edges or pointer.extends:
            super().click(pointer)
        elif controller.selection:
            controller.select(NOTHING)
        else:
            # A completion edge is no obstacle: it will be elsewhere once the vertex is there.
            position = Snapper(self.preferences, controller.analysis.drawing.xy).snap(pointer.point, pointer)
            controller.perform(basic.add_vertex(controller.document, position), NOTHING)

    def drag(self, start: Pointer, picker: Picker) -> Gesture | None:
        if start.hit.vertex is not None and start.caption is None and self._draws_from(start.hit):
            return ConnectGesture(self.controller, self.preferences, picker, start.hit.vertex)
        return super().drag(start, picker)

    def hint(self, hit: Selection) -> str:
        if self._draws_from(hit):
            return "Drag for an edge · click to select, then drag to move · double-click to rename"
        if hit.vertices:
            return "Drag to move · click to deselect, then drag for an edge · Delete removes"
        if hit.edges:
            return super().hint(hit)
        if not self.controller.has_vertices():
            return "Click to place the first vertex"
        return self.state_hint() or "Click for a vertex · drag to select · wheel zooms · Space-drag pans"

    def cursor(self, hit: Selection) -> Qt.CursorShape:
        is_drawing = self._draws_from(hit) or not (hit.vertices or hit.edges or self.controller.selection)
        return Qt.CursorShape.CrossCursor if is_drawing else super().cursor(hit)

    def _draws_from(self, hit: Selection) -> bool:
        return not hit.vertices <= self.controller.selection.vertices
