"""How an edge list is laid out, judged from its first rows: separator, title, header and columns."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from hpccm_core.errors import FileError
from hpccm_core.formats.edge_rows import (
    ARROW,
    COMMENT_MARKS,
    DELIMITERS,
    LINE,
    SPACE,
    TAB,
    Separator,
    delimiter,
    separator_of,
)

HEADER_COMMENT = "# source target"  # a first line that says that all further rows are edges
# A decimal number, with a point or a comma.
NUMBER = re.compile(r"[-+]?[0-9]++(?:[.,][0-9]*+)?(?:[eE][-+]?[0-9]++)?")
_SAMPLE_ROWS, _SAMPLE_LINES, _SAMPLE_WIDTH, _TITLE_ROWS = 200, 100_000, 50_000, 10
_SEPARATOR_LINE = re.compile(r'\s*+"?sep=([^\w\n"])"?[^\w\n]*+(?:\n|\Z)', re.IGNORECASE)
_WEIGHTED_ARROW = re.compile(r"[^\s>→]++\s*+-?[>→]\s*+\S++\s++[-+]?[0-9][0-9.]*+\s*+")
_NUMBERED_COLUMNS = re.compile(r"(node|vertex)[ _]?(?:1 \1[ _]?2|a \1[ _]?b)", re.IGNORECASE)
_HINT = "an edge list has one edge a line, as in “a b”"
_FILLER = re.compile(r"[\W_]|node|vertex|name|id\b")
_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("tail", "head"),
    ("parent", "child"),
    ("predecessor", "successor"),
)


@dataclass
class Layout:
    """What the reader of an edge list must know before its first row."""

    separator: Separator = SPACE
    start: int = 0  # of the first row with an edge
    titles: list[re.Match[str]] = field(default_factory=list)
    header: re.Match[str] | None = None
    columns: list[str] = field(default_factory=list)  # as the header spells them
    ends: tuple[int, int] = (0, 1)
    is_declared: bool = False  # the file says what it is, so it may have no edges
    has_weights: bool = False  # `a -> b 2` has a weight, not a target named "b 2"


def column_key(name: str) -> str:
    """`Source`, `source_id` and `Source node` are the same column."""
    return _FILLER.sub("", name.lower())


def detect_layout(text: str, preferred: str | None = None) -> Layout:
    """`preferred` is the delimiter that the file's extension suggests."""
    stated = _SEPARATOR_LINE.match(text)
    start = stated.end() if stated else 0
    lines = (line for line in islice(LINE.finditer(text, start), _SAMPLE_LINES) if not _is_void(line[0]))
    rows = list(islice(lines, _SAMPLE_ROWS))
    if text.startswith(f"{HEADER_COMMENT}\n"):
        return Layout(_vote(rows, None), is_declared=True)
    candidates = [delimiter(stated[1])] if stated else [*DELIMITERS, ARROW, SPACE]
    headed = _find_header(rows, candidates)
    if headed:
        return headed
    separator = candidates[0] if stated else _vote(rows, preferred)
    table = [_cells(row, separator) for row in rows]
    _refuse_matrix(table)  # before its heading passes for a title
    titles = rows[:1] if text.startswith("%%MatrixMarket") else _titles(rows, table, separator)
    rows, table = rows[len(titles) :], table[len(titles) :]
    _refuse_other_tables(rows, table, separator, text)
    has_weights = separator is ARROW and all(_WEIGHTED_ARROW.fullmatch(row[0]) for row in rows)
    first = _leading_blanks(table)
    start = titles[-1].end() if titles else start
    return Layout(separator, start, titles, ends=(first, first + 1), has_weights=has_weights)


def _is_void(line: str) -> bool:
    return line.startswith(COMMENT_MARKS) or not line.strip(',;|" \t')


def _cells(row: re.Match[str], separator: Separator) -> list[str]:
    """The names on a line, without empty cells at its end."""
    line = row[0][:_SAMPLE_WIDTH]
    try:
        cells = separator.split(line, 0, len(line))[0]
    except FileError:
        return []
    if separator is ARROW:
        cells = cells[::2]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _vote(rows: list[re.Match[str]], preferred: str | None) -> Separator:
    """The separator of most rows. A tie goes to the later row, as the first may be a title."""
    if preferred == "\t" and rows and "\t" in rows[-1][0].strip():
        return TAB
    votes = Counter(filter(None, (separator_of(row[0]) for row in reversed(rows))))
    if not votes:
        return SPACE
    winner = votes.most_common(1)[0][0]
    # Commas in names or notes may outvote a separator that every row has.
    for separator in votes:
        if separator.character and all(len(_cells(row, separator)) > 1 for row in rows):
            return winner if all(len(_cells(row, winner)) > 1 for row in rows) else separator
    return winner


def _find_header(rows: list[re.Match[str]], candidates: list[Separator]) -> Layout | None:
    for number, row in enumerate(rows[:_TITLE_ROWS]):
        for separator in candidates:
            columns = _cells(row, separator)
            keys = [column_key(column) for column in columns]
            pair = next((pair for pair in _ENDS if pair[0] in keys and pair[1] in keys), None)
            if pair is None:
                continue
            body = [_cells(other, separator) for other in rows[number + 1 :] if other[0] != row[0]]
            names = {name for cells in body for name in cells}
            ends = keys.index(pair[0]), keys.index(pair[1])
            # "source target" is an edge where those are vertices, and so are the rows above it.
            above = [_cells(other, separator)[:2] for other in rows[:number]]
            own = {columns[end] for end in ends}
            if any(len(cells) == 2 and (names | own).intersection(cells) for cells in above):
                return None
            if not separator.character and own <= names:
                return None
            if separator is SPACE and body and len(columns) > max(map(len, body)):
                continue  # "Edges from source to target"
            if separator is TAB and (indent := _indent(row)):
                columns, ends = [""] * indent + columns, (ends[0] + indent, ends[1] + indent)
            return Layout(separator, row.end(), rows[:number], row, columns, ends, is_declared=True)
    return None


def _indent(row: re.Match[str]) -> int:
    """The empty cells before a row of tabs, as pandas writes over its index."""
    return row.string.count("\t", row.string.rfind("\n", 0, row.start()) + 1, row.start())


def _titles(rows: list[re.Match[str]], table: list[list[str]], separator: Separator) -> list[re.Match[str]]:
    """The leading rows that are shaped unlike all the others, and name no vertex."""
    for count in range(min(_TITLE_ROWS, len(rows) - 1), 0, -1):
        body = table[count:]
        is_vertex_list = count > 1 and any(" " not in row[0].strip() for row in rows[:count])
        if is_vertex_list or len(body[0]) < 2:
            continue
        if all(_is_title(row, separator, body, rows[count].start()) for row in rows[:count]):
            return rows[:count]
    return []


def _is_title(row: re.Match[str], separator: Separator, body: list[list[str]], start: int) -> bool:
    """`body` holds the cells of the rows that begin at `start`."""

    def recurs(name: str) -> bool:
        if len(name) > 200:  # a pattern this long could take quadratic time
            return row.string.find(name, start) >= 0
        word = re.escape(name)
        return bool(re.compile(rf"{word}(?<!\w{word})(?!\w)").search(row.string, start))

    cells = _cells(row, separator)
    is_numeric = len(body) > 1 and all(NUMBER.fullmatch(name) for other in body for name in other[:2])
    if len(cells) == 1:
        words = _cells(row, separator_of(row[0]) or separator)
        if len(words) == 1:
            return is_numeric or not recurs(cells[0])
        return len(words) > 2 or not any(map(recurs, words))
    if _NUMBERED_COLUMNS.fullmatch(" ".join(cells[:2])) and not body[0][0].lower().startswith(
        ("node", "vertex")
    ):
        return not any(map(recurs, cells[:2]))
    if separator_of(row[0]) is ARROW and any(map(recurs, _cells(row, ARROW))):
        return False
    if is_numeric:
        return bool(cells) and not any(NUMBER.fullmatch(cell) or recurs(cell) for cell in cells[:2])
    if separator is not SPACE or len(cells) < 3 or any(len(other) == len(cells) for other in body):
        return False
    is_data = cells[2].startswith(("{", "#")) or (len(cells) == 3 and NUMBER.fullmatch(cells[2]))
    return not is_data and not recurs(cells[1])


def _leading_blanks(table: list[list[str]]) -> int:
    """The empty columns to the left of a table in a spreadsheet."""
    filled = filter(None, table)
    return min((next(number for number, cell in enumerate(cells) if cell) for cells in filled), default=0)


def _refuse_other_tables(
    rows: list[re.Match[str]], table: list[list[str]], separator: Separator, text: str
) -> None:
    if table and separator.character and [cell.lower() for cell in table[0][:2]] == ["id", "label"]:
        reason = "this is a table of vertices; open the table of edges, with the columns Source and Target"
        raise FileError(reason, line=text.count("\n", 0, rows[0].start()) + 1)
    _refuse_matrix(table)
    if _is_adjacency_list(table) and all(separator_of(row[0]) is not ARROW for row in rows):
        raise FileError(f"this looks like an adjacency list; {_HINT}")
    if separator is SPACE and len({len(cells) for cells in table if len(cells) > 1 and "#" not in cells}) > 3:
        widest = rows[max(range(len(table)), key=lambda number: len(table[number]))]
        raise FileError(
            "the lines have too many words for an edge list, which has one edge a line, as in “a b”; "
            "put names with spaces in double quotes",
            line=text.count("\n", 0, widest.start()) + 1,
        )


def _refuse_matrix(table: list[list[str]]) -> None:
    if _is_matrix(table):
        raise FileError(f"this is an adjacency matrix; {_HINT}")


def _is_matrix(table: list[list[str]]) -> bool:
    """Square and of zeros and ones, or of any numbers with the same names along the top and down the side."""
    if len(table) < 3:
        return False
    if all(len(cells) == len(table) and set(cells) <= {"0", "1"} for cells in table):
        return True
    names, body = table[0][1 - len(table) :], table[1:]
    return [cells[:1] for cells in body] == [[name] for name in names] and all(
        len(cells) == len(table) and all(map(NUMBER.fullmatch, cells[1:])) for cells in body
    )


def _is_adjacency_list(table: list[list[str]]) -> bool:
    """Each vertex heads one row, and rows of several lengths go on with other vertices."""
    table = [cells for cells in table if cells]
    heads = {cells[0] for cells in table}
    if len(table) < 2 or len(heads) < len(table) or any(len(set(cells)) < len(cells) for cells in table):
        return False
    if all(head.endswith(":") for head in heads):
        return True
    further = {name for cells in table for name in cells[2:]}
    known = heads.union(*(cells[1:2] for cells in table))
    return bool(further) and further <= known and len(set(map(len, table))) > 1
