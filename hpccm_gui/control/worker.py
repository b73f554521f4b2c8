"""The process that analyses what would hold up the window. A thread would compete for the interpreter.

It reads jobs from standard input and writes `(analysis, is_last)` to standard output, as framed pickles.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import struct
import sys
import threading
import traceback
from typing import BinaryIO, NamedTuple

from hpccm_core.checks.survey import Survey
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import Settings
from hpccm_gui.control.analysis import analyse

HEADER = struct.Struct("<Q")
CANCEL = None


class Job(NamedTuple):
    graph: Digraph
    settings: Settings
    time_limit: float


def frame(message: object) -> bytes:
    payload = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(payload)) + payload


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not garble the replies
    jobs: queue.SimpleQueue[tuple[Job, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, jobs), daemon=True).start()

    def reply(outcome: object, is_last: bool = False) -> None:
        replies.write(frame((outcome, is_last)))
        replies.flush()

    proved = None
    while True:
        job, cancel = jobs.get()
        try:
            analysis = analyse(Survey(job.graph), job.settings, job.time_limit, proved, reply, cancel.is_set)
            proved = analysis if analysis.proved else None
            reply(analysis, True)
        except Exception:
            reply(traceback.format_exc(), True)


def _listen(requests: BinaryIO, jobs: queue.SimpleQueue[tuple[Job, threading.Event]]) -> None:
    cancel = threading.Event()
    try:
        while header := requests.read(HEADER.size):
            message = pickle.loads(requests.read(HEADER.unpack(header)[0]))
            cancel.set()
            if message is not CANCEL:
                jobs.put((message, cancel := threading.Event()))
    finally:
        os._exit(0)  # the editor is gone
