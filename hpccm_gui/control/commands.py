"""The undo command: the only thing that changes a document."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from PySide6.QtGui import QUndoCommand

from hpccm_core.figures.labels import plain_label
from hpccm_core.model.document import Change, Document
from hpccm_gui.control.selection import Selection


class Edit(QUndoCommand):
    """Holds a change or its inverse, so a step costs the size of its change.

    Consecutive edits with the same `run` are one step.
    """

    def __init__(
        self,
        document: Document,
        change: Change,
        selections: tuple[Selection, Selection],
        done: Callable[[Selection], None],
        run: Hashable = None,
    ) -> None:
        super().__init__(" ".join(map(plain_label, change.description.split())))
        self._document, self._change, self._done, self._run = document, change, done, run
        self._before, self._after = selections

    def redo(self) -> None:
        self._change = self._document.apply(self._change)
        self._done(self._after)

    def undo(self) -> None:
        self._change = self._document.apply(self._change)
        self._done(self._before)

    def id(self) -> int:
        return -1 if self._run is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, Edit) or other._run != self._run:
            return False
        self._change, self._after = other._change.then(self._change), other._after
        return True
