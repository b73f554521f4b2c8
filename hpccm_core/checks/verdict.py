"""The answer to one question about a graph, before it has a name and a place in the report."""

from __future__ import annotations

from typing import NamedTuple

from hpccm_core.errors import Witness
from hpccm_core.sat.budget import Exhausted, TooLarge


class Verdict(NamedTuple):
    """Yes, no, or None for neither; with the reason and the witness of a no."""

    holds: bool | None
    reason: str = ""
    witness: Witness = Witness()
    obstacle: str = ""  # of a refusal: the name of the finding that stands in the way
    is_too_large: bool = False  # of an "undecided": more time would not help


HOLDS = Verdict(True)


def undecided(question: str, cause: Exhausted) -> Verdict:
    """The verdict of an exact search that did not finish."""
    reason = f"it is undecided whether {question}: {str(cause) or 'the search was stopped'}"
    return Verdict(None, reason, is_too_large=isinstance(cause, TooLarge))
