"""Drag out a new edge."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hpccm_core.edits import basic
from hpccm_core.figures.curves import Curves
from hpccm_core.figures.layers import paths
from hpccm_core.figures.model import Shapes, Style, Texts
from hpccm_gui.control.controller import Controller
from hpccm_gui.control.selection import NOTHING
from hpccm_gui.storage.preferences import Preferences
from hpccm_gui.theme import Colours
from hpccm_gui.tools.base import Gesture, Pointer, ring
from hpccm_gui.tools.picking import Picker
from hpccm_gui.tools.snapping import Snapper


class ConnectGesture(Gesture):
    needs_hit = True

    def __init__(self, controller: Controller, preferences: Preferences, picker: Picker, tail: str) -> None:
        graph = picker.placement.graph
        self._controller, self._picker, self._tail = controller, picker, tail
        self._ancestors = graph.ancestors(graph.index[tail])
        self._snapper = Snapper(
            preferences, picker.placement.xy, joined=np.arange(graph.n) == graph.index[tail]
        )
        self._head: str | None = tail
        self._end = picker.position(tail)
        self._warning, self._text_size = "", 12.0

    def move(self, pointer: Pointer) -> None:
        head = self._head = pointer.hit.vertex
        self._warning, self._text_size = "", 2.2 * pointer.reach
        self._end = (
            self._snapper.snap(pointer.point, pointer) if head is None else self._picker.position(head)
        )
        if head is None:
            self.hint = "Release for a new vertex and an edge to it · Esc cancels"
        elif head == self._tail:
            self.hint = "Drag to another vertex or to empty canvas · to move a vertex, click it first"
        else:
            if (self._tail, head) in self._controller.document.edges:
                self._warning = "exists already"
            elif self._picker.placement.graph.index[head] in self._ancestors:
                self._warning = "closes a cycle"
            self.hint = f"This edge {self._warning}" if self._warning else "Release for an edge"
            self.hint += " · Esc cancels"

    def finish(self) -> None:
        document, tail, head = self._controller.document, self._tail, self._head
        if head is None:
            self._controller.perform(basic.add_edge_to_new_vertex(document, tail, self._end), NOTHING)
        elif head != tail:
            self._controller.attempt(lambda: basic.add_edge(document, tail, head), NOTHING)

    def shapes(self, colours: Colours) -> Sequence[Shapes]:
        if self._head == self._tail:
            return ()
        colour, sizes = colours.bad if self._warning else colours.accent, colours.figure.sizes
        ends = Curves.of_equal_length(np.array([[self._picker.position(self._tail), self._end]]))
        style, key = Style("new-edge", colour, width=2 * sizes.line), np.arange(1)
        shapes: list[Shapes] = [
            paths(style, "other", key, ends.trimmed(True, True, sizes.radius + sizes.line), sizes.arrow),
            ring(colour, self._end, sizes),
        ]
        if self._warning:
            anchor = np.add([self._end], (sizes.radius + 6 * sizes.line, sizes.radius))
            ink = Style("warning", fill=colour)
            return [
                *shapes,
                Texts(ink, "other", key, anchor, [self._warning], self._text_size, "left", False),
            ]
        return [*(self._snapper.guides(colours) if self._head is None else ()), *shapes]
