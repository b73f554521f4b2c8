"""Exit statuses, standard error and the progress bar; and surviving any console or pipe."""

from __future__ import annotations

import codecs
import io
import os
import shutil
import sys
import unicodedata
from collections.abc import Callable
from contextlib import suppress

DONE, UNSOLVABLE, FAILED = 0, 1, 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # as shells report the signals

_IN_ASCII = {"→": "->", "←": "<-", "·": "-", "−": "-", "–": "-", "×": "x", "…": "...", "′": "'"}
_IN_ASCII |= {"‘": "'", "’": "'", "“": '"', "”": '"'}


def guarded(work: Callable[[], int]) -> int:
    """The status of the work, whatever becomes of the console meanwhile."""
    codecs.register_error("hpccm-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hpccm-spell-out")
    try:
        try:
            status = work()
        except SystemExit as request:  # from argparse
            status = FAILED if request.code else DONE
        print(end="", flush=True)
    except KeyboardInterrupt:
        return _last_words("interrupted", INTERRUPTED)
    except MemoryError:
        return _last_words("there is not enough memory", FAILED)
    except OSError as error:
        # Python flushes once more at exit, and would complain again.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        return _last_words(f"the output cannot be written: {error.strerror or error}", FAILED)
    return status


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    Progress.erase()
    print(printable(message), file=sys.stderr)


def write_utf8() -> None:
    """For data that goes to a file or a pipe: the console's code page may lack its characters."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


class Progress:
    """A bar on the last line of standard error, if that is a terminal."""

    _width_shown = 0

    @classmethod
    def show(cls, done: int, total: int, name: str) -> None:
        if total < 2 or sys.stderr is None or not sys.stderr.isatty():
            return
        cls.erase()
        line = f"[{'#' * (24 * done // total):.<24}] {done}/{total} {ascii(name)[1:-1]}"
        line = line[: shutil.get_terminal_size().columns - 1]
        print(line, end="", file=sys.stderr, flush=True)
        cls._width_shown = len(line)

    @classmethod
    def erase(cls) -> None:
        if cls._width_shown:
            print(f"\r{' ' * cls._width_shown}\r", end="", file=sys.stderr, flush=True)
            cls._width_shown = 0


def _last_words(message: str, status: int) -> int:
    with suppress(OSError):
        tell(message)
    return status


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelled = ""
    for character in error.object[error.start : error.end]:
        plain = _IN_ASCII.get(character) or unicodedata.normalize("NFKC", character)
        spelled += plain if plain.isascii() else ascii(character)[1:-1]
    return spelled, error.end
