"""Start the editor: the window, with the menus that drive it."""

from __future__ import annotations

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from hpccm_gui.app.menus import build_menus
from hpccm_gui.storage.preferences import Preferences, data_folder
from hpccm_gui.theme import RESOURCES
from hpccm_gui.window.main_window import MainWindow


def editor_window(preferences: Preferences) -> MainWindow:
    window = MainWindow(preferences)
    build_menus(window)
    return window


def run_editor(path: str | None) -> int:
    application = QApplication(["hpccm-editor"])
    application.setDesktopFileName("hpccm-editor")
    application.setWindowIcon(QIcon(str(RESOURCES / "icons" / "hpccm-editor.svg")))
    # Ctrl-C in the terminal ends it like any kill: the recovery file stays for the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = editor_window(Preferences(data_folder()))
    sys.excepthook = window.faults.hook
    window.start(None if path is None else Path(path))
    gc.freeze()  # no later collection need look at what the start has made
    gc.enable()
    return application.exec()
