"""Autosave. Each editor writes its own recovery file and holds a lock on it for as long as it lives."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from hpccm_core.errors import HpccmError
from hpccm_core.formats.atomic import write_atomically
from hpccm_core.model.document import Document


class RecoveryFile:
    """A project, with the name or path of its document in a file beside it."""

    def __init__(self, project: Path) -> None:
        self.project, self._origin = project, project.with_suffix(".origin")
        self._lock = QLockFile(str(project.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only when its process is dead, however old

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def origin(self) -> str:
        try:
            return self._origin.read_bytes().decode("utf-8", "surrogatepass")
        except (OSError, ValueError):
            return "Untitled"

    def write(self, document: Document, origin: str) -> None:
        from hpccm_core.formats.project import project_text

        self.project.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        write_atomically(self._origin, origin.encode("utf-8", "surrogatepass"))
        write_atomically(self.project, project_text(document).encode())

    def discard(self) -> None:
        for path in (self.project, self._origin):
            with suppress(OSError):
                path.unlink()
        self.release()


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, data_folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._folder = data_folder / "recovery"
        self._own = RecoveryFile(self._folder / f"{os.urandom(16).hex()}.hpccm")
        # One thread keeps writing and discarding in order, and a slow disk away from the window.
        self._disk = ThreadPoolExecutor(1)

    def save(self, document: Document, origin: str) -> None:
        self._disk.submit(self._write, document.copy(), origin)

    def discard(self) -> None:
        self._disk.submit(self._own.discard)

    def flush(self) -> None:
        self._disk.submit(lambda: None).result()

    def adopt(self, orphan: RecoveryFile) -> None:
        """Go on in a file that another editor left, so that the work is on disk at every moment."""
        self.discard()
        self.flush()
        self._own = orphan

    def orphans(self) -> Iterator[RecoveryFile]:
        """The files of editors that no longer run, newest first, each claimed."""
        dated = []
        for path in self._folder.glob("*.hpccm"):
            with suppress(OSError):
                dated.append((path.stat().st_mtime, path))
        for _, path in sorted(dated, reverse=True):
            if path != self._own.project and (orphan := RecoveryFile(path)).claim():
                if path.exists():
                    yield orphan
                else:
                    orphan.release()

    def _write(self, document: Document, origin: str) -> None:
        try:
            self._own.write(document, origin)
        except (OSError, HpccmError) as error:
            logging.getLogger(__name__).warning("autosave failed: %s", error)
            self.failed.emit(f"Autosave failed: {error}")
