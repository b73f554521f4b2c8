"""Judging the rows of a table: which are plainly edges, which may be words or code, and which are none."""

from __future__ import annotations

import re

from hpccm_core.formats.typed.edge_columns import DELIMITERS, Columns, is_data
from hpccm_core.formats.typed.edge_rows import SPACE
from hpccm_core.formats.typed.names import NUMBER, is_code, is_wordy
from hpccm_core.formats.typed.trial import BULLET, LABEL_COMMENT, Line, Trial

_WEIGHT = re.compile(rf"""{NUMBER.pattern}\Z|\{{['"]""")  # or the data that networkx writes
_TWO_QUOTED = re.compile(r"""(["'])[^"']++\1[,;]? ++\1[^"']++\1""")
_MOST_WIDTHS = 3  # rows of words in more lengths than this are prose


class Judge:
    """It raises a misfit for a row that is no edge, and tells the trial of its doubts about others."""

    def __init__(self, trial: Trial, columns: Columns) -> None:
        self._trial, self._columns, self._separator = trial, columns, columns.splitter.separator
        self._is_spaced = self._separator == SPACE
        # Where the text says what it is, no name is doubted.
        self.is_trusted = columns.is_declared and (not self._is_spaced or len(columns.names) <= 3)
        self.is_trusted |= f"\n{LABEL_COMMENT}" in trial.text
        self._is_sheet = self._separator == DELIMITERS.get(trial.extension)
        self._are_cells = self._is_sheet or (self.is_trusted and not self._is_spaced)
        # In `a - b` the dash is no vertex, unless a row starts with one.
        self._dashes_join = self._is_spaced and (columns.has_bullets or not re.search("(?m)^- ", trial.text))
        self._widths: set[int] = set()

    def check_names(self, row: Line, tail: str, head: str, extra: list[str]) -> None:
        trial, columns = self._trial, self._columns
        if (tail.isalnum() and head.isalnum()) or (self._are_cells and columns.header):
            return
        if columns.is_broken(tail) or columns.is_broken(head):
            raise trial.first_misfit(row.start)
        if self.is_trusted:
            return
        if self._dashes_join and head in "-–—" and re.search(f" {head} ++[^#]", row.text):
            raise trial.first_misfit(row.start)
        is_item = BULLET.match(row.text) and not columns.has_bullets  # of a list of words, perhaps
        if is_code(tail) or is_code(head) or is_item:
            trial.stray(row.start, tail, head)
        elif not (self._is_sheet or (extra and _WEIGHT.match(extra[0]))) and any(
            is_wordy(end, self._sets_apart(row)) and end[0] != "'" for end in (tail, head)
        ):
            trial.doubt(row.start, tail, head)

    def check_extra(self, row: Line, tail: str, head: str, extra: list[str]) -> None:
        """Judge a row by its cells beyond the columns."""
        trial = self._trial
        if self._are_cells:
            return
        words = [cell for cell in extra if not is_data(cell)]
        if not words:
            if not _WEIGHT.match(extra[-1]):
                trial.doubt(row.start, tail, head)
            return
        self._widths.add(len(extra))
        is_ragged, is_set_apart = len(self._widths) > _MOST_WIDTHS, self._sets_apart(row)
        if self._is_spaced and (is_ragged or any(map(self._columns.is_broken, words[:2]))):
            raise trial.first_misfit(row.start)
        if any(is_code(word) or is_wordy(word, is_set_apart) for word in words):
            trial.stray(row.start, tail, head)
        elif not is_set_apart:
            (trial.stray if self._is_spaced and len(words) > 1 else trial.doubt)(row.start, tail, head)

    def check_plain(self, row: Line, tail: str, head: str) -> None:
        """Judge a row with no such cells: it may end as a statement does, or stand under mere words."""
        if self._is_spaced and not self.is_trusted and (self._columns.width > 2 or row.text[-1] in ",;."):
            self._trial.doubt(row.start, tail, head)

    def check_lone_cell(self, row: Line, name: str) -> None:
        if not (self.is_trusted or self._is_sheet) and (is_code(name) or is_wordy(name)):
            raise self._trial.first_misfit(row.start)

    def settle(self) -> None:
        """Raise a misfit unless the whole graph outweighs the doubts."""
        self._trial.settle_doubts(self.is_trusted, self._is_spaced)

    def _sets_apart(self, row: Line) -> bool:
        """Whether the names are parted otherwise than the words and clauses of a sentence are."""
        is_clause = self._separator in ",;" and f"{self._separator} " in row.text
        return not (self._is_spaced or is_clause) or _TWO_QUOTED.match(row.text) is not None
