"""The best order and bound so far, when to report them, and when to stop."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.arrays import Ints
from hpccm_core.solvers.search.states import Course
from hpccm_core.solvers.search.trace import trace

POLL_SECONDS = 0.002
REPORT_SECONDS = 0.25
WORK_PER_REPORT = 4  # the search gets at least this many times as long as reporting takes
QUICK_TRACE_VERTICES = 15_000


class Found(NamedTuple):
    """An order, its crossings, and a bound that no order beats."""

    order: Ints
    crossings: int
    lower_bound: int


class Stopped(Exception):
    """The time is up, or the caller has cancelled."""


class Incumbent:
    """The only part of the search that reads the clock. It can end the search, but never steers it."""

    def __init__(
        self,
        embedding: Embedding,
        found: Found,
        deadline: float,
        report: Callable[[Found], None],
        cancelled: Callable[[], bool],
    ) -> None:
        self._embedding, self._deadline = embedding, deadline
        self._report, self._cancelled = report, cancelled
        self.found = self._reported = found
        self._untraced: Course | None = None
        self._next_poll = self._next_report = -float("inf")
        self._send(monotonic())

    def offer_course(self, course: Course) -> None:
        """Take a course that is cheaper than the last. Its order is worked out only when it is wanted."""
        self._untraced = course

    def offer_bound(self, lower_bound: int) -> None:
        if lower_bound > self.found.lower_bound:
            self.found = self.found._replace(lower_bound=lower_bound)

    def check(self) -> None:
        """Raise `Stopped` if the search is to end, and report what is new if that is due."""
        now = monotonic()
        if now < self._next_poll:
            return
        self._next_poll = now + POLL_SECONDS
        self._stop_if_due()
        if now >= self._next_report:
            self._trace(self._stop_if_due)
            if self.found[1:] != self._reported[1:]:
                self._send(now)

    def finish(self) -> None:
        """Bring `found` up to date, unless the graph is large and the search has to stop."""
        self._trace(self._stop_if_due if self._embedding.n > QUICK_TRACE_VERTICES else lambda: None)

    def _stop_if_due(self) -> None:
        if monotonic() >= self._deadline or self._cancelled():
            raise Stopped

    def _trace(self, check: Callable[[], None]) -> None:
        if self._untraced is not None:
            order, crossings = trace(self._embedding, self._untraced, check)
            self._untraced = None
            if crossings <= self.found.crossings:
                self.found = Found(order, crossings, self.found.lower_bound)

    def _send(self, begun: float) -> None:
        self._reported = self.found
        self._report(self.found)
        now = monotonic()
        self._next_report = now + max(REPORT_SECONDS, WORK_PER_REPORT * (now - begun))
