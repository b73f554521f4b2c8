"""The path and its completion edges, linked to the canvases."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hpccm_core.book.book import Book
from hpccm_core.wording import counted
from hpccm_gui.control.controller import Controller
from hpccm_gui.control.selection import NOTHING, Selection
from hpccm_gui.panels.widgets import rich_label, short_label_html, show_text, tinted
from hpccm_gui.theme import Theme

_PAGE = 40  # of the path's vertices
_MOST_CROSSED = 6


class PathList(QWidget):
    """One stretch of the path at a time; it turns to wherever the selected vertex is."""

    def __init__(self, controller: Controller, theme: Theme) -> None:
        super().__init__()
        self._controller, self._theme = controller, theme
        self._page = 0
        self._targets: list[Selection] = []
        self.path, self.jumps = rich_label("Hamiltonian path"), rich_label("Completion edges")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        flag = Qt.TextInteractionFlag
        for label in (self.path, self.jumps):
            label.setTextInteractionFlags(flag.LinksAccessibleByMouse | flag.LinksAccessibleByKeyboard)
            label.linkHovered.connect(self._hover)
            label.linkActivated.connect(self._activate, Qt.ConnectionType.QueuedConnection)
            layout.addWidget(label)
        controller.selection_changed.connect(self._turn_to_selection)
        controller.hover_changed.connect(self.refresh)

    def refresh(self) -> None:
        result = self._controller.analysis.result
        self.setVisible(result is not None)
        self._targets = []
        if result is not None:
            self._page = min(self._page, (result.graph.n - 1) // _PAGE)
            first = self._page * _PAGE
            places = range(first, min(first + _PAGE, result.graph.n))
            show_text(self.path, self._path_html(result.book, places))
            show_text(self.jumps, self._jumps_html(result.book, places))

    def leaveEvent(self, event: QEvent) -> None:
        self._controller.set_hover(NOTHING)

    def _path_html(self, book: Book, places: range) -> str:
        graph, colours, parts = book.graph, self._theme.colours, []
        for place in places:
            vertex = book.order[place]
            parts.append(
                self._link(Selection.of([str(graph.names[vertex])]), short_label_html(graph.label(vertex)))
            )
            if place + 1 < graph.n:
                jump = tinted("<b>&nbsp;⇢</b>", colours.figure.completion)
                parts[-1] += jump if book.is_jump[place] else tinted("&nbsp;→", colours.muted)
        heading = "<b>Path</b>"
        if graph.n > _PAGE:
            heading += tinted(f" &nbsp;{places.start + 1:,}–{places.stop:,} of {graph.n:,}", colours.muted)
            heading += ' &nbsp;<a href="earlier">earlier</a>' * (places.start > 0)
            heading += ' &nbsp;<a href="later">later</a>' * (places.stop < graph.n)
        return f"{heading}<br>{' '.join(parts)}"

    def _jumps_html(self, book: Book, places: range) -> str:
        graph, muted, total = book.graph, self._theme.colours.muted, int(book.is_jump.sum())
        if not total:
            return tinted("The graph is Hamiltonian: it needs no completion edge.", muted)
        lines = [f"<b>{counted(total, 'completion edge')}</b>"]
        for gap in (np.flatnonzero(book.is_jump[places.start : places.stop]) + places.start).tolist():
            tail, head = book.order[gap : gap + 2]
            crossed = book.crossed[book.gap_starts[gap] : book.gap_starts[gap + 1]]
            links = [
                self._edge_link(book, graph.tails[e], graph.heads[e], "→") for e in crossed[:_MOST_CROSSED]
            ]
            if len(crossed) > _MOST_CROSSED:
                links.append(f"and {len(crossed) - _MOST_CROSSED:,} more")
            what = tinted(" crosses " if links else " crosses nothing", muted)
            lines.append(self._edge_link(book, tail, head, "⇢") + what + ", ".join(links))
        if len(lines) <= total:
            lines[0] += tinted(f", {len(lines) - 1} in this stretch", muted)
        return "<br>".join(lines)

    def _edge_link(self, book: Book, tail: int, head: int, arrow: str) -> str:
        graph = book.graph
        ends = [(str(graph.names[tail]), str(graph.names[head]))]
        text = f"&nbsp;{arrow}&nbsp;".join(short_label_html(graph.label(end)) for end in (tail, head))
        return self._link(Selection.of(edges=ends) if arrow == "→" else Selection.of(jumps=ends), text)

    def _link(self, target: Selection, html: str) -> str:
        colours, controller = self._theme.colours, self._controller
        style = f"text-decoration:none;color:{colours.figure.ink}"
        if controller.selection.holds(target):
            style = f"text-decoration:none;color:{colours.figure.paper};background-color:{colours.accent}"
        elif controller.hover.holds(target):
            style = f"color:{colours.accent};background-color:{colours.line}"
        self._targets.append(target)
        return f'<a href="{len(self._targets) - 1}" style="{style}">{html}</a>'

    def _target(self, link: str) -> Selection:
        return self._targets[int(link)] if link.isdigit() and int(link) < len(self._targets) else NOTHING

    def _hover(self, link: str) -> None:
        self._controller.set_hover(self._target(link))

    def _activate(self, link: str) -> None:
        if link.isdigit():
            self._controller.select(self._target(link))
        else:
            self._page = max(0, self._page + (1 if link == "later" else -1))
            self.refresh()

    def _turn_to_selection(self) -> None:
        result, name = self._controller.analysis.result, self._controller.selection.vertex
        if result is not None and name is not None and name in result.graph.index:
            self._page = int(np.argmax(result.book.order == result.graph.index[name])) // _PAGE
        self.refresh()
