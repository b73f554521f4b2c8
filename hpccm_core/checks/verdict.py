"""The answer to one question about a graph, before it has a name and a place in the report."""

from __future__ import annotations

from typing import NamedTuple

from hpccm_core.errors import Witness


class Verdict(NamedTuple):
    """Yes, no, or None for neither; with the reason and the witness of a no."""

    holds: bool | None
    reason: str = ""
    witness: Witness = Witness()


HOLDS = Verdict(True)
