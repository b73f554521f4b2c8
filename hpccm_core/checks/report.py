"""What `check` returns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from hpccm_core.errors import Witness

PAPER_CLASS = (
    "no_loops",
    "acyclic",
    "connected",
    "one_source",
    "one_sink",
    "planar",
    "outerplanar",
    "triangulated",
)


@dataclass(frozen=True)
class Finding:
    """One property. `holds` is None where it does not apply or is undecided, and `reason` then says why."""

    name: str
    title: str
    holds: bool | None
    reason: str = ""
    witness: Witness = field(default_factory=Witness)
    blocking: bool = False  # it fails or is undecided, and that keeps the graph from being solved

    def __bool__(self) -> bool:
        return bool(self.holds)


class Report(Mapping[str, Finding]):
    """The findings by name, in the order they are shown."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self._findings = {finding.name: finding for finding in findings}

    def __getitem__(self, name: str) -> Finding:
        return self._findings[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._findings)

    def __len__(self) -> int:
        return len(self._findings)

    @property
    def solvable(self) -> bool:
        """Whether `solve` has an answer."""
        return not any(finding.blocking for finding in self.values())

    @property
    def in_paper_class(self) -> bool:
        """Whether the graph is an outerplanar triangulated st-digraph."""
        return all(self[name].holds for name in PAPER_CLASS)

    def __repr__(self) -> str:
        failed = ", ".join(name for name, finding in self.items() if finding.holds is False)
        return f"<Report: {'solvable' if self.solvable else 'not solvable'}; fails: {failed or 'nothing'}>"
