"""What several formats say alike: numbers, arrowheads, and which of several texts is the label."""

from __future__ import annotations

import re

Arrows = tuple[bool, bool]  # whether an edge has an arrowhead at its source, and at its target
FORWARD, BACKWARD, BOTH_WAYS, UNDIRECTED = (False, True), (True, False), (True, True), (False, False)
# As the attribute `arrow` of GML names them, which OGDF also writes in GraphML.
ARROWS = {"last": FORWARD, "first": BACKWARD, "both": BOTH_WAYS, "none": UNDIRECTED}


def number(value: str | float) -> float:
    """A decimal number, or a hexadecimal one as graph-tool writes it; NaN for anything else."""
    try:
        return float.fromhex(value) if isinstance(value, str) and "0x" in value else float(value)
    except (ValueError, OverflowError):
        return float("nan")


def split_numbers(text: str) -> list[str]:
    """The numbers in `1 2`, `1,2` or `(1, 2)`, still as text."""
    return re.findall(r"[^][()\s,;]+", text)


def first_label(*candidates: str | None) -> str | None:
    """The first that is not blank, else the first."""
    for label in candidates:
        if label and not label.isspace():
            return label
    return candidates[0]
