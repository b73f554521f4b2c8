"""From starting Python to a window on the screen: the editor, and a bare script."""

from __future__ import annotations

import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from scripts.benchmarks.measuring import heading, row, seconds

# In place of the event loop: wait until the window is painted, and end.
_UNTIL_SHOWN = """
import os
from PySide6.QtWidgets import QApplication

def until_shown(*_):
    while not any(window.isExposed() for window in QApplication.topLevelWindows()):
        QApplication.processEvents()
    QApplication.processEvents()
    os._exit(0)

QApplication.exec = until_shown
"""
_BARE = """
import networkx
from PySide6.QtWidgets import QMainWindow
application = QApplication([])
window = QMainWindow()
window.resize(1280, 760)
window.show()
application.exec()
"""
_EDITOR = "from hpccm_gui.cli import main; main([]); os._exit(1)"


def run(quick: bool) -> None:
    for package in ("hpccm_core", "hpccm_gui"):
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)  # as installing does
    pairs = [(_start(_BARE), _start(_EDITOR)) for _ in range(3 if quick else 11)]
    bare, editor = map(median, zip(*pairs, strict=True))
    heading("First start, with the solved example, s", "Bare script, s", "Ratio", texts=0)
    row(f"{editor:.2f}", f"{bare:.2f}", f"{editor / bare:.2f}")


def _start(code: str) -> float:
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "HPCCM_EDITOR_HOME": home}
        command = [sys.executable, "-c", _UNTIL_SHOWN + code]
        return seconds(partial(subprocess.run, command, env=environment, check=True))
