"""The editor's end of the worker process."""

from __future__ import annotations

import pickle
import sys

from PySide6.QtCore import QObject, QProcess, QTimer, Signal

from hpccm_gui.control.analysis import Analysis
from hpccm_gui.control.worker import CANCEL, HEADER, Job, frame

_PATIENCE_MS = 1500
# The worker imports from where this process does, never from the folder that the user happens to be in.
_START = "import sys; sys.path[:] = sys.argv[1:]; from hpccm_gui.control.worker import serve; serve()"


class Background(QObject):
    """Runs the newest job; the answers to older ones are dropped."""

    answered = Signal(Analysis)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._process: QProcess | None = None
        self._received = bytearray()
        self._waiting: Job | None = None
        self._running = self._wanted = False
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._restart)

    def submit(self, job: Job) -> None:
        self.drop()
        self._waiting = job
        self._send_next()

    def drop(self) -> None:
        """Nobody wants the answer any more."""
        self._waiting = None
        if self._wanted:
            self.finish_early()
            self._patience.start()
        self._wanted = False

    def finish_early(self) -> None:
        """End the search, and answer with the best that it has."""
        if self._waiting:
            self._waiting = self._waiting._replace(time_limit=0.0)
        elif self._running and self._process:
            self._process.write(frame(CANCEL))

    def stop(self) -> None:
        process, self._process = self._process, None
        self._running = self._wanted = False
        self._received.clear()
        self._patience.stop()
        if process:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished()
            process.deleteLater()

    def _restart(self) -> None:
        self.stop()
        self._send_next()

    def _send_next(self) -> None:
        if self._running or self._waiting is None:
            return
        job, self._waiting = self._waiting, None
        self._running = self._wanted = True
        process = self._process
        if process is None:
            process = self._process = QProcess(self)
            process.setProcessChannelMode(QProcess.ProcessChannelMode.ForwardedErrorChannel)
            process.readyReadStandardOutput.connect(self._read)
            process.errorOccurred.connect(self._lost)
            process.finished.connect(self._lost)
            process.start(sys.executable, ["-c", _START, *sys.path])
        if self._process:
            process.write(frame(job))

    def _lost(self) -> None:
        was_wanted = self._wanted
        self._restart()
        if was_wanted:
            self.failed.emit("the solver's process ended unexpectedly; it may have run out of memory")

    def _read(self) -> None:
        assert self._process is not None
        self._received += self._process.readAllStandardOutput().data()
        newest = None
        while len(self._received) >= HEADER.size:
            end = HEADER.size + HEADER.unpack_from(self._received)[0]
            if len(self._received) < end:
                break
            newest = self._received[HEADER.size : end]
            del self._received[:end]
        if newest is None:
            return
        (outcome, is_last), was_wanted = pickle.loads(newest), self._wanted
        if is_last:
            self._running = self._wanted = False
            self._patience.stop()
            self._send_next()
        if was_wanted:
            (self.failed if isinstance(outcome, str) else self.answered).emit(outcome)
