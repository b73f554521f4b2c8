"""The header of a table of edges: which row it is, and which two columns it gives the ends."""

from __future__ import annotations

import re
from itertools import pairwise

from hpccm_core.formats.typed.edge_columns import (
    Columns,
    Table,
    is_numbered,
    likeliest_columns,
    sample_rows,
    table_splitter,
)
from hpccm_core.formats.typed.edge_rows import SPACE, Splitter
from hpccm_core.formats.typed.names import NUMBER, Quoted, is_code, is_terse
from hpccm_core.formats.typed.trial import TITLE_ROWS, Line, Trial

_FILLER = re.compile(r"[\W_]|node|vertex|name|id\b")
# A saved list is marked where it starts with one of these, so a further pair belongs in `_SHORT_ENDS`.
_ENDS = (
    *("source target", "from to", "src dst", "src dest", "src tgt", "source destination", "source dest"),
    *("origin destination", "tail head", "parent child", "predecessor successor"),
)
# These are names of vertices too, so they head a table only if no row below has them.
_SHORT_ENDS = (
    *("u v", "i j", "x y", "src trg", "start end", "begin end", "first second", "pred succ", "before after"),
)
_NUMBERED_ENDS = re.compile(r"([a-z]++)[ _.]?(?:0 \1[ _.]?1|1 \1[ _.]?2)|(node|vertex)[ _]?a \2[ _]?b")


def column_key(name: str) -> str:
    """`Source`, `source_id` and `Source node` are the same column."""
    return _FILLER.sub("", name.lower())


def named_ends(names: list[str], known: tuple[str, ...] = _ENDS) -> tuple[int, int] | None:
    """The places of the source and the target, if these are the usual names of their columns."""
    keys = list(map(column_key, names))
    pairs = ((keys.index(a), keys.index(b)) for a, b in map(str.split, known) if a in keys and b in keys)
    return next(pairs, None)


def headed_columns(trial: Trial) -> Columns | None:
    """The columns of a table with a header, after any titles."""
    start, separators, rows = sample_rows(trial)
    if trial.is_marked:
        columns = likeliest_columns(trial, separators, rows)
        columns.is_declared = True
        return columns
    for separator in separators:
        columns = Columns(Splitter(separator, ";," if separator == SPACE else ""))
        table: Table = []
        for number, row in enumerate(rows[:TITLE_ROWS]):
            names = columns.cells(row)
            if len(names) < 2 or any(columns.is_broken(name) or is_code(name) for name in names):
                continue
            if names[1] == "-" or not (named_ends(names) or _may_head(trial, row, names)):
                continue
            table = table or list(map(columns.cells, rows))
            if _take_header(trial, columns, row, [cells for cells in table[number + 1 :] if cells != names]):
                if trial.body(row.__eq__, start) != trial.line_start(row):
                    return None  # "source target" is an edge where the rows above it are
                columns.splitter = table_splitter(trial, separator, rows[number + 1 :], has_header=True)
                return columns
    return None


def _take_header(trial: Trial, columns: Columns, row: Line, below: Table) -> bool:
    """Make the row the header of the columns, if it is one."""
    names = columns.cells(row)
    if len(below) > 2 and [cells[:1] for cells in below] == [[name] for name in names[-len(below) :]]:
        return False  # a matrix
    indent = _indent(trial, row)
    if columns.splitter.separator == "\t":
        names = [""] * indent.count("\t") + names
    if names[0] and _lacks_corner(names, below, is_indented=bool(indent)):
        names = ["", *names]
    has_numbers = not names[0] and is_numbered(below)
    declared = named_ends(names)
    ends = declared or _implied_ends(trial, row, names, below, has_numbers)
    if ends is None:
        return False
    if not has_numbers:
        used = {cell for cells in below for cell in cells}
        recurring = sum(names[end] in used for end in ends)
        if columns.splitter.separator == SPACE and (recurring == 2 or _is_sentence(names, below, used)):
            return False
        if recurring and not declared:
            return False
    columns.header, columns.names, columns.ends = row, names, ends
    columns.start, columns.is_declared = row.start + len(row.text), declared is not None
    return True


def _may_head(trial: Trial, row: Line, names: list[str]) -> bool:
    """A quick test, which spares most tables the search for `_implied_ends`."""
    is_set_off = (
        not names[0] or isinstance(names[0], Quoted) or _indent(trial, row) or trial.is_underlined(row)
    )
    return bool(is_set_off or _short_ends(names, ""))


def _lacks_corner(names: list[str], below: Table, is_indented: bool) -> bool:
    """Whether the header has no cell over the numbers of the rows, as R and pandas print it."""
    if not is_numbered(below) or any(len(cells) != len(names) + 1 for cells in below):
        return False
    is_of_r = all(isinstance(cell, Quoted) for cell in (*names, below[0][0]))
    return is_indented or is_of_r or not NUMBER.fullmatch(below[0][1])


def _implied_ends(
    trial: Trial, row: Line, names: list[str], below: Table, has_numbers: bool
) -> tuple[int, int] | None:
    """The ends under a header that only its place, or the rows below it, show to be one."""
    first = int(not names[0])
    if not below or min(len(names), len(below[0])) < first + 2:
        return None
    ends = _short_ends(names, "".join(below[0][first:]))
    if has_numbers or (trial.is_underlined(row) and not all(map(is_terse, names[first : first + 2]))):
        return ends or (first, first + 1)
    listed = [name for cells in below for end in ends or () for name in cells[end : end + 1]]
    return ends if len(set(listed)) < len(listed) else None


def _short_ends(names: list[str], first_vertex: str) -> tuple[int, int] | None:
    if any(map(NUMBER.fullmatch, names)):
        return None
    for number, pair in enumerate(pairwise(names)):
        numbered = _NUMBERED_ENDS.fullmatch(" ".join(pair).lower())
        if numbered and not first_vertex.lower().startswith(numbered[1] or numbered[2]):
            return number, number + 1
    return named_ends(names, _SHORT_ENDS)


def _is_sentence(words: list[str], below: Table, used: set[str]) -> bool:
    """As in "Edges from source to target": the rows are not as wide, or have these words too."""
    is_wider = 2 * sum(len(cells) >= len(words) for cells in below) < max(1, len(below))
    is_wider &= not (len(words) == 3 and named_ends(words) == (0, 1))
    return len(words) > 2 and (is_wider or len(used.intersection(words)) > 1 or len(set(map(len, below))) > 3)


def _indent(trial: Trial, row: Line) -> str:
    return trial.text[trial.line_start(row) : row.start]
