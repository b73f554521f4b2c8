"""The properties of the graph, each failed one with its reason, its witness and its fix."""

from __future__ import annotations

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QEnterEvent, QMouseEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hpccm_core.checks.report import Finding
from hpccm_core.edits.repairs import REPAIRS, repair
from hpccm_core.figures.labels import message_html
from hpccm_gui.control.controller import Controller
from hpccm_gui.control.selection import NOTHING, Selection
from hpccm_gui.panels.widgets import button, rich_label, row, show_text, tinted
from hpccm_gui.theme import Colours, Theme

# Up to this many vertices a fix is worked out beforehand, so that it can say what it will change.
_ANNOUNCED_SIZE = 400


class PropertyRow(QWidget):
    def __init__(self, controller: Controller, finding: Finding, fix: Callable[[str], None]) -> None:
        super().__init__()
        self._controller, self.finding = controller, finding
        self.title, self.reason, self.promise = (
            rich_label(),
            rich_label(),
            rich_label("What the fix will change"),
        )
        self.fix_button = button(REPAIRS.get(finding.name, "Fix"), lambda: fix(finding.name))
        self._fix_row = row(self.promise, self.fix_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        self.reason.setContentsMargins(20, 0, 0, 0)
        self._fix_row.setContentsMargins(20, 0, 0, 3)
        for widget in (self.title, self.reason, self._fix_row):
            layout.addWidget(widget)

    def show_finding(self, finding: Finding, colours: Colours) -> None:
        self.finding, title = finding, escape(finding.title)
        if finding.holds:
            mark, colour, state = "✓", colours.good, "holds"
        elif finding.blocking:
            mark, colour, state = "✗", colours.bad, "fails, and blocks solving"
            title = tinted(f"<b>{title}</b>", colour)
        elif finding.holds is None:
            mark, colour, state = "–", colours.muted, "does not apply"
            title = tinted(title, colour)
        else:
            mark, colour, state = "○", colours.muted, "does not hold, which does not block solving"
        self.title.setText(
            f'<table><tr><td width="20">{tinted(mark, colour)}</td><td>{title}</td></tr></table>'
        )
        self.title.setAccessibleName(f"{finding.title}: {state}")
        self.setToolTip(message_html(f"{finding.title}: {state}.\n{finding.reason}".strip()))
        has_failed = finding.holds is False
        show_text(self.reason, tinted(message_html(finding.reason), colours.muted) if has_failed else "")
        self.promise.clear()
        self._fix_row.setVisible(has_failed and finding.name in REPAIRS)

    def announce_fix(self) -> None:
        if self._fix_row.isVisibleTo(self):
            change = repair(self._controller.document, self.finding.name)
            self._fix_row.setVisible(bool(change))
            if change:
                is_tidy = change.description == "Tidy"
                self.promise.setText(
                    message_html("Lay the graph out anew" if is_tidy else change.description)
                )
                self.fix_button.setAccessibleDescription(change.description)

    def enterEvent(self, event: QEnterEvent) -> None:
        self._controller.set_hover(Selection.of_witness(self.finding.witness))

    def leaveEvent(self, event: QEvent) -> None:
        self._controller.set_hover(NOTHING)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.finding.witness and not self._controller.is_previewing:
            self._controller.select(Selection.of_witness(self.finding.witness))


class Properties(QWidget):
    def __init__(self, controller: Controller, theme: Theme, fix: Callable[[str], None]) -> None:
        super().__init__()
        self._controller, self._theme, self._fix = controller, theme, fix
        self.rows: dict[str, PropertyRow] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(2)
        # The canvas is repainted first, and a run of edits is not held up by fixes that nobody reads.
        self._announcing = QTimer(self, singleShot=True, interval=60)
        self._announcing.timeout.connect(self._announce_fixes)

    def refresh(self) -> None:
        analysis = self._controller.analysis
        self.setVisible(bool(analysis.report) and analysis.graph.n > 0)
        for name, finding in (analysis.report or {}).items():
            if name not in self.rows:
                self.rows[name] = PropertyRow(self._controller, finding, self._fix)
                self._layout.addWidget(self.rows[name])
            self.rows[name].show_finding(finding, self._theme.colours)
        self._announcing.start()

    def _announce_fixes(self) -> None:
        controller = self._controller
        if (
            not self.isHidden()
            and not controller.is_previewing
            and controller.analysis.graph.n <= _ANNOUNCED_SIZE
        ):
            for each in self.rows.values():
                each.announce_fix()
