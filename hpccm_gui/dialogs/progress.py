"""Run work that may take long, with progress and Cancel."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressDialog, QWidget

_Outcome = TypeVar("_Outcome")
_UNNOTICED_SECONDS = 0.2


def run_with_progress(
    parent: QWidget, title: str, work: Callable[[Callable[[float], None]], _Outcome]
) -> _Outcome | None:
    """What the work returns or raises, or None if the user cancels.

    The work runs in a thread that a cancel abandons, so it must touch nothing that others use.
    It may report the share that is done, and 1 where it cannot tell.
    """
    outcome: Future[_Outcome] = Future()
    share, is_cancelled = 1.0, False

    def report(done: float) -> None:
        nonlocal share
        if is_cancelled:
            raise CancelledError
        share = done

    def run() -> None:
        try:
            outcome.set_result(work(report))
        except Exception as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(_UNNOTICED_SECONDS)
    if outcome.done():
        return outcome.result()

    dialog = QProgressDialog(parent, autoClose=False, autoReset=False, maximum=0)
    dialog.setLabel(QLabel(title, textFormat=Qt.TextFormat.PlainText))

    def look() -> None:
        if outcome.done():
            dialog.accept()
            return
        dialog.setMaximum(100 if share < 1 else 0)
        dialog.setValue(int(100 * share) if share < 1 else 0)

    timer = QTimer(dialog, interval=40)
    timer.timeout.connect(look)
    timer.start()
    dialog.canceled.connect(dialog.reject)
    is_cancelled = not dialog.exec()
    timer.stop()
    dialog.deleteLater()
    return None if is_cancelled else outcome.result()
