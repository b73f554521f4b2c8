"""Cells that a spreadsheet shows as text and never runs as a formula."""

from __future__ import annotations

import re

# Text that already starts with apostrophes gets one more, so that the guard can be undone.
_FORMULA = re.compile(r"(?!-[0-9]+(?:\.[0-9]+)?\Z)'*+(?:[\t\r]|\s*+[-=+@＝＋－＠])")


def text_cell(text: str) -> str:
    """The text, behind an apostrophe if it starts like a formula. Quoting is left to the CSV writer."""
    return f"'{text}" if _FORMULA.match(text) else text


def cell_text(cell: str) -> str:
    """Undo `text_cell`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
