"""Saving that never leaves half a file."""

from __future__ import annotations

import ctypes
import os
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from hpccm_core.errors import FileError
from hpccm_core.formats.rights import inherit_rights

_RETRY_PAUSES = (0.05, 0.2, 0.5) if sys.platform == "win32" else ()


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file in one step, keeping its rights, or raise FileError and change nothing."""
    try:
        _write(Path(path), data)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot be saved: {system_reason(error)}", os.fspath(path)) from error


def system_reason(error: OSError | ValueError) -> str:
    """The system's own words, without the error number and the path."""
    reason = (error.strerror or str(error)) if isinstance(error, OSError) else "the name is not a valid path"
    return reason[:1].lower() + reason[1:]


def _write(path: Path, data: bytes) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    if old is not None:
        if stat.S_ISDIR(old.st_mode):
            raise OSError("it is a folder")
        if not stat.S_ISREG(old.st_mode):  # a device or a pipe must not be replaced by a file
            path.write_bytes(data)
            return
        if not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError("the file is read-only")
    target = path.resolve()
    temporary = target.with_name(f".hpccm-{os.urandom(6).hex()}.tmp")
    mode = 0o666 if old is None else 0o600
    try:
        file = open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    except FileNotFoundError:
        raise OSError(f"the folder {target.parent} does not exist") from None
    except PermissionError:
        raise OSError(f"the folder {target.parent} is read-only (permission denied)") from None
    try:
        with file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            inherit_rights(temporary, target, old)
        _replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    _sync_folder(target.parent)


def _replace(temporary: Path, target: Path) -> None:
    if sys.platform == "win32":
        # Windows' own way keeps the old file's ACL and streams. Where it fails, the new file is still there.
        replace_file = ctypes.windll.kernel32.ReplaceFileW
        if replace_file(str(target), str(temporary), None, 0, None, None):
            return
    for pause in _RETRY_PAUSES:  # on Windows, virus scanners hold a new file for a moment
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and need not
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
