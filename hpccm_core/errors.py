"""Every error that the package raises on purpose."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Witness:
    """The part of a graph that shows why something fails."""

    vertices: tuple[Hashable, ...] = ()
    edges: tuple[tuple[Hashable, Hashable], ...] = ()
    constraints: tuple[dict[str, Any], ...] = field(default=(), hash=False)  # that cannot all hold

    def __bool__(self) -> bool:
        return bool(self.vertices or self.edges)


class HpccmError(Exception):
    """The base of all errors of this package."""


class InputError(HpccmError, ValueError):
    """An argument is not what the function takes, or is past a limit."""


class FileError(HpccmError):
    """A file cannot be read or written. The message names the file, and the line if there is one."""

    def __init__(self, reason: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(reason, path, line)
        self.reason, self.path, self.line = reason, path, line

    def __str__(self) -> str:
        place = [self.path] if self.path else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.reason}" if place else self.reason


class UnsolvableError(HpccmError):
    """The graph is out of reach; `witness` shows where."""

    def __init__(self, reason: str, witness: Witness | None = None) -> None:
        super().__init__(reason, witness)
        self.reason, self.witness = reason, witness or Witness()

    def __str__(self) -> str:
        return self.reason


class VerificationError(HpccmError):
    """A result is not an upward two-page book embedding of the graph, or misstates itself."""


class FileNotice(UserWarning):
    """A file was read or written, but something in it was merged, assumed or left out."""
