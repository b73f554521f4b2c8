"""The answer in words: how many crossings, what is proved, and on which terms."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from hpccm_core.answer import Answer
from hpccm_core.checks.verdict import Verdict
from hpccm_core.figures.labels import message_html
from hpccm_core.wording import counted
from hpccm_gui.control.analysis import Analysis
from hpccm_gui.control.controller import Controller
from hpccm_gui.panels.widgets import button, named, rich_label, row, sentence, show_text, tinted
from hpccm_gui.theme import Theme

_RULES = {"one": "no edge is crossed twice", "any": "an edge may be crossed often"}
_EMBEDDINGS = {
    "outerplanar": "the outerplanar embedding",
    "drawn": "the embedding as drawn",
    "computed": "a computed embedding; another may need fewer",
}
_LONGER_SEARCH = 6


class Summary(QWidget):
    def __init__(self, controller: Controller, theme: Theme, tidy: Callable[[], None]) -> None:
        super().__init__()
        self._controller, self._theme = controller, theme
        self._last_limit = 0.0
        self.headline, self.terms, self.other_rule = (
            rich_label(name) for name in ("Result", "Terms", "Other rule")
        )
        font = self.headline.font()
        font.setPointSizeF(font.pointSizeF() * 1.45)
        font.setBold(True)
        self.headline.setFont(font)
        self.back_button = button("Back to the optimum", self.back_to_best)
        progress = named(QProgressBar(minimum=0, maximum=0, textVisible=False), "Search progress")
        progress.setMaximumHeight(10)
        self.cancel_button = button("Cancel", controller.cancel_search)
        self.search_row = row(progress, self.cancel_button)
        self.longer_button = button("Search longer", self._search_longer)
        self.retry_button = button("Try again", lambda: controller.search_for(controller.time_limit))
        self._mismatch = rich_label()
        self._mismatch.setText("The drawing does not show the embedding that was solved.")
        self.tidy_button = button("Tidy", tidy)
        self.as_drawn_button = button("Solve as drawn", self._keep_drawn)
        self.mismatch_row = row(QWidget(), self.as_drawn_button, self.tidy_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.headline, self.terms, self.other_rule, self.back_button):
            layout.addWidget(widget)
        for part in (
            self.search_row,
            self.longer_button,
            self.retry_button,
            self._mismatch,
            self.mismatch_row,
        ):
            layout.addWidget(part)

    def back_to_best(self) -> None:
        self._controller.perform(self._controller.settings_change("Back to the best order", order=None))

    def refresh(self) -> None:
        analysis, muted = self._controller.analysis, self._theme.colours.muted
        best = analysis.best
        self.headline.setText(_headline(analysis))
        if best is not None:
            rule = f"Rule <b>{best.problem.per_edge}</b>: {_RULES[best.problem.per_edge]}."
            terms = f"For {_EMBEDDINGS[best.embedding.kind]}. {rule}"
            self.back_button.setText(f"Back to the {'optimum' if best.optimal else 'best found'}")
        else:
            terms = _obstacle(analysis)
        show_text(self.terms, tinted(terms, muted))
        show_text(self.other_rule, _rule_note(analysis))
        self.back_button.setVisible(analysis.chosen is not None)
        self.search_row.setVisible(analysis.busy and not self._controller.is_previewing)
        self.longer_button.setVisible(best is not None and not best.optimal and not analysis.busy)
        is_undecided = analysis.answer is not None and analysis.answer.status == "undecided"
        self.retry_button.setVisible(is_undecided and not analysis.busy)
        for part in (self._mismatch, self.mismatch_row):
            part.setVisible(best is not None and not analysis.shown)
        self.as_drawn_button.setVisible(analysis.has_drawn_embedding)
        if not analysis.busy and analysis.proved:
            self._last_limit = 0.0

    def _keep_drawn(self) -> None:
        self._controller.perform(self._controller.settings_change("Choose the embedding", embedding="drawn"))

    def _search_longer(self) -> None:
        self._last_limit = _LONGER_SEARCH * max(self._last_limit, self._controller.time_limit, 1.0)
        self._controller.search_for(self._last_limit)


def _headline(analysis: Analysis) -> str:
    best, chosen = analysis.best, analysis.chosen
    if best is None:
        return "Solving…" if analysis.busy else "No answer yet" if analysis.graph.n else "Draw a graph"
    if chosen is None:
        return best.summary()
    standard = "optimum" if best.optimal else "best found"
    return f"{counted(chosen.crossings, 'crossing')}, {standard} {best.crossings:,}"


def _obstacle(analysis: Analysis) -> str:
    verdict = analysis.answer and analysis.answer.outcome
    if not isinstance(verdict, Verdict) or analysis.busy or not analysis.graph.n:
        return ""
    if any(finding.blocking for finding in (analysis.report or {}).values()):
        return "What is marked ✗ below stands in the way."
    return message_html(sentence(f"Reason: {verdict.reason}"))


def _rule_note(analysis: Analysis) -> str:
    best, chosen, other = analysis.best, analysis.chosen, analysis.other_rule
    if best is None:
        return ""
    if chosen is not None and chosen.problem.per_edge != best.problem.per_edge:
        edge, graph = int(chosen.book.times_crossed.argmax()), chosen.graph
        name = f"{graph.label(graph.tails[edge])} → {graph.label(graph.heads[edge])}"
        return message_html(f"This order crosses {name} more than once, which rule one forbids.")
    if other is None or not _differ(best, other):
        return ""
    return f"Under rule <b>{other.problem.per_edge}</b>: {other.summary()}."


def _differ(a: Answer, b: Answer) -> bool:
    """Whether the two optima are proved to be different."""
    return a.crossings < b.lower_bound or b.crossings < a.lower_bound
