"""The count of the answers of a census, for its progress line and its end."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from time import monotonic

from hpccm_core.wording import counted
from hpccm_gui.cli.console import DONE, Progress, tell
from hpccm_gui.cli.question import EXIT_STATUSES

_SHOW_EVERY = 0.2  # seconds


class Tally:
    def __init__(self, cost_column: str) -> None:
        self.exit_status = DONE
        self._cost_column = cost_column
        self._counts = Counter[tuple[int, int, str]]()  # by the place in the closing list, and the words
        self._total = self._resumed = 0
        self._started, self._shown = monotonic(), 0.0

    def add(self, row: Mapping[str, object]) -> None:
        """Raises `ValueError` for a damaged row."""
        status = str(row["status"])
        cost, words = 0, status
        if status == "solved":
            cost, noun = int(str(row[self._cost_column])), str(row.get("kind", "crossing"))
            words = counted(cost, noun) + (" · optimal" if row["optimal"] == "true" else ", not proved")
        self._counts[list(EXIT_STATUSES).index(status), cost, words] += 1
        self._total += 1
        self.exit_status = max(self.exit_status, EXIT_STATUSES[status])

    def mark_resumed(self) -> None:
        """The rows so far are an earlier run's."""
        self._resumed, self._started = self._total, monotonic()

    def show_progress(self) -> None:
        if monotonic() > self._shown + _SHOW_EVERY:
            self._shown = monotonic()
            Progress.show_line(self._headline())

    def tell(self) -> None:
        tell(self._headline())
        width = len(f"{self._total:,}")
        for (_, _, words), count in sorted(self._counts.items()):
            tell(f"  {count:>{width},}  {words}")

    def _headline(self) -> str:
        seconds, new = max(monotonic() - self._started, 1e-3), self._total - self._resumed
        earlier = f", {new:,} of them" if self._resumed else ""
        rate = f"{new / seconds:,.{0 if new >= 10 * seconds else 2}f}"
        return f"{counted(self._total, 'graph')}{earlier} in {seconds:,.1f} s ({rate} a second)"
