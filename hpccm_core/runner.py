"""Work in another process, with progress and cancelling. A thread would compete for the interpreter.

The process reads jobs from its standard input and writes replies to its standard output, as framed pickles.
"""

from __future__ import annotations

import os
import pickle
import signal
import struct
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread
from typing import IO, Any, NamedTuple

# A job is picklable. It is called with a function that takes its interim results, and one that tells
# whether it is cancelled.
Job = Callable[[Callable[[Any], None], Callable[[], bool]], Any]
INTERIM, FINISHED, RAISED, LOST = range(4)
_RUN, _CANCEL = range(2)
_HEADER = struct.Struct("<BQ")  # the kind of a message, and its length
# The process imports from where this one does, never from the folder that the user happens to be in.
_START = "import sys; sys.path[:] = sys.argv[1:]; from hpccm_core.runner import serve; serve()"
_NICENESS = 10
_LOST = "the solver's process ended unexpectedly; it may have run out of memory"


class Reply(NamedTuple):
    """A result of a job; or, if the job `RAISED` or the process is `LOST`, the cause in words."""

    worker: Worker
    kind: int
    pickled: bytes  # so that a stale result costs nothing

    def value(self) -> Any:
        return pickle.loads(self.pickled)


class Worker:
    """A process that runs jobs in turn. Sending never blocks, and `deliver` is called from a thread."""

    def __init__(self, deliver: Callable[[Reply], None]) -> None:
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()
        self._reader = Thread(target=self._read, args=(self._process.stdout, deliver), daemon=True)
        self._reader.start()

    def submit(self, job: Job) -> None:
        self._requests.put(_frame(_RUN, job))

    def give_way(self) -> None:
        """Let other work go first, where the system has priorities. A window must not wait for a search."""
        with suppress(AttributeError, OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid, os.nice(0) + _NICENESS)

    def cancel(self) -> None:
        """Ask the job that was submitted last to finish with the best that it has."""
        self._requests.put(_frame(_CANCEL, None))

    def stop(self) -> None:
        """End the process. Its last reply, `LOST`, has been delivered when this returns."""
        self._process.kill()
        self._reader.join()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _read(self, pipe: IO[bytes], deliver: Callable[[Reply], None]) -> None:
        with pipe:
            for kind, pickled in _frames(pipe):
                deliver(Reply(self, kind, pickled))
        self._requests.put(b"")
        self._process.wait()
        deliver(Reply(self, LOST, pickle.dumps(_LOST)))


def serve() -> None:
    """The main function of the other process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A library that prints must not garble the replies. Opened first, this also fills in for a closed stderr.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(nowhere, 1)
    jobs: SimpleQueue[tuple[bytes, Event]] = SimpleQueue()
    Thread(target=_listen, args=(jobs,), daemon=True).start()

    def reply(value: object, kind: int = INTERIM) -> None:
        replies.write(_frame(kind, value))
        replies.flush()

    while True:
        pickled, cancel = jobs.get()
        try:
            reply(pickle.loads(pickled)(reply, cancel.is_set), FINISHED)
        except Exception:
            reply(traceback.format_exc(), RAISED)


def _listen(jobs: SimpleQueue[tuple[bytes, Event]]) -> None:
    cancel = Event()
    try:
        for kind, pickled in _frames(os.fdopen(0, "rb")):
            if kind == _CANCEL:
                cancel.set()
            else:
                jobs.put((pickled, cancel := Event()))
    finally:
        os._exit(0)  # nobody is left to read the replies


def _frame(kind: int, value: object) -> bytes:
    pickled = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    return _HEADER.pack(kind, len(pickled)) + pickled


def _frames(pipe: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    """The messages up to the end of the pipe, without one that is cut short."""
    while len(header := pipe.read(_HEADER.size)) == _HEADER.size:
        kind, length = _HEADER.unpack(header)
        if len(pickled := pipe.read(length)) == length:
            yield kind, pickled
