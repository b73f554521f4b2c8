"""How long a solver may work, and who hears of it meanwhile."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic

from hpccm_core.answer import Answer

DEFAULT_TIME_LIMIT = 10.0
REPORT_SECONDS = 0.25
_WORK_PER_REPORT = 4  # a search gets at least this many times as long as reporting takes


def next_report(begun: float, ended: float) -> float:
    """When progress is due again, after a report that took from the one time to the other."""
    return ended + max(REPORT_SECONDS, _WORK_PER_REPORT * (ended - begun))


@dataclass(frozen=True)
class Effort:
    """It can end a search, but is no part of the problem. Its time runs from when it is made."""

    time_limit: float = DEFAULT_TIME_LIMIT
    progress: Callable[[Answer], None] | None = None  # sees the first answer of a search, and better ones
    cancelled: Callable[[], bool] = lambda: False
    started: float = field(default_factory=monotonic)

    @property
    def remaining(self) -> float:
        return max(0.0, self.started + self.time_limit - monotonic())

    def is_over(self) -> bool:
        return not self.remaining or self.cancelled()
