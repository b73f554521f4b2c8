"""Reading edge lists as people and programs write them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder
from hpccm_core.formats.characters import quoted
from hpccm_core.formats.csv_cells import cell_text
from hpccm_core.formats.edge_layout import NUMBER, Layout, column_key, detect_layout
from hpccm_core.formats.edge_rows import (
    ARROW,
    BACKWARD,
    COMMENT_MARKS,
    FORWARD,
    SPACE,
    TAB,
    Separator,
    separator_of,
)

LABEL_COMMENT = "# label of "  # starts a comment that holds a name and its label
_EXTRA = "only two columns make an edge; {} is not used"
_PAUSES = ("", ",", ";")
_LONGEST_LINE = 2**20
_ROW = re.compile(r"^[^\S\n]*+(\S[^\n]*+)", re.MULTILINE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_NAME = r"""\s*+("[^"\n]*+"|'[^'\n]*+'|[^][(){}\s,'"]++)\s*+"""
_PAIR = re.compile(rf"[][(){{}}\s,]*?[(\[]{_NAME},{_NAME}(?:,([^][()]*+))?[)\]]")
_PAIRS_START = re.compile(r"\s*+(?:\w*EdgeView\()?(?=[\[{]\s*+[(\[]|\([^()\n]*+\),?[^\S\n]*+(?:\n|\Z))")
_OTHER_SEPARATOR = re.compile(r"(?:\S++\s++)??\S*?(?:[,;|→⟶⇒←↔]|[-=]>|<-|--|(?<!\S)[-–—]\s)")
_WEIGHTED = re.compile(r"(\S++)\s++([\[{].*|[-+]?[0-9][0-9.]*+)")


def read_edge_list(text: str, builder: Builder, delimiter: str | None = None) -> None:
    """Give the builder the edges of a list. `delimiter` is the one that the extension suggests."""
    if control := _CONTROL.search(text):
        builder.move_to(control.start())
        raise builder.error(f"there is a control character (code {ord(control[0])}); is this a binary file?")
    if not _read_pairs(text, builder):
        _Reader(text, builder, detect_layout(text, delimiter)).read()


def _read_pairs(text: str, builder: Builder) -> bool:
    """Read `[(0, 1), (1, 2)]`, as Python and JSON print edges, if that is what the text is."""
    start = _PAIRS_START.match(text)
    if not start or not _PAIR.match(text, offset := start.end()):
        return False
    while pair := _PAIR.match(text, offset):
        builder.move_to(pair.start(1))
        tail, head = (name[1:-1] if name[0] in "\"'" else name for name in pair.group(1, 2))
        if (pair[3] or "").strip() not in ("", "{}"):
            builder.note(_EXTRA, pair[3].strip())
        builder.edge(builder.mention(tail), builder.mention(head))
        offset = pair.end()
    if rest := text[offset:].lstrip("])}, \t\n"):
        builder.move_to(len(text) - len(rest))
        raise builder.error(f"expected a pair such as (a, b), found {quoted(rest)}")
    if text.count("[") > text.count("]"):
        raise builder.error("the list of pairs is not closed; the file ends too early")
    return True


def _chains(cells: list[str]) -> Iterator[list[str]]:
    """The chains of a row such as `a -> b, b -> c`: each has an arrow, and a comma parts them."""
    start = 0
    for number in range(3, len(cells) - 2, 2):
        if cells[number].strip() in _PAUSES and cells[number + 2].strip() not in _PAUSES:
            yield cells[start:number]
            start = number + 1
    yield cells[start:]


class _Reader:
    def __init__(self, text: str, builder: Builder, layout: Layout) -> None:
        self._text, self._builder, self._layout = text, builder, layout
        self._columns = {column_key(name): number for number, name in enumerate(layout.columns)}
        self._label_columns = [self._columns.get(f"{end}label") for end in ("source", "target")]
        self._width = max(layout.ends[1] + 1, len(layout.columns))
        read = (*layout.ends, *self._label_columns, self._columns.get("type"))
        self._read_width = 1 + max(column or 0 for column in read)
        self._first_line = 0

    def read(self) -> None:
        text, builder, layout = self._text, self._builder, self._layout
        self._note_preamble()
        header = layout.header[0] if layout.header else None
        offset = layout.start
        while row := _ROW.search(text, offset):
            line, offset = row[1], row.end()
            builder.move_to(row.start())
            if len(line) > _LONGEST_LINE:
                raise builder.error(f"the line is longer than the limit of {_LONGEST_LINE:,} characters")
            if line.startswith(COMMENT_MARKS):
                self._read_comment(line)
            elif line == header:
                builder.note("the header is repeated, and skipped")
            else:
                offset = self._read_row(row)
        if not builder.edges and not layout.is_declared:
            raise FileError("no edges were found; an edge list has one edge a line, as in “a b” or “a,b”")
        if layout.header:
            self._doubt_header(layout.header)
        elif not layout.is_declared:
            self._doubt_first_edge()

    def _note_preamble(self) -> None:
        builder, layout = self._builder, self._layout
        for title in layout.titles:
            builder.move_to(title.start())
            builder.note("{} is taken for a title or a header, and skipped", title[0])
        if layout.header:
            builder.move_to(layout.header.start())
            used = {*layout.ends, *self._label_columns, self._columns.get("completion")}
            if unused := [name for number, name in enumerate(layout.columns) if name and number not in used]:
                builder.note("columns that are not used: {}", ", ".join(unused))

    def _read_comment(self, line: str) -> None:
        builder, separator = self._builder, self._layout.separator
        if line.startswith(LABEL_COMMENT):
            try:
                name, label = SPACE.split(line, len(LABEL_COMMENT), len(line))[0]
            except (FileError, ValueError):
                return  # somebody's own words
            if name in builder.vertices and line.endswith('"'):
                builder.describe(name, label)
        elif (
            separator.character and line[1:2].isalnum() and line.count(separator.character) == self._width - 1
        ):
            builder.note("{} is taken for a comment; if it is an edge, put its names in double quotes", line)

    def _read_row(self, row: re.Match[str]) -> int:
        """Read the row that starts on this line, and return where it ends."""
        builder, layout = self._builder, self._layout
        separator = layout.separator
        start = row.start(0 if layout.header else 1)
        if self._is_stray(row[1]) and (own := separator_of(row[1])) and own is not separator:
            if {own, separator} != {TAB, SPACE} or layout.header:
                builder.note(f"{{}} has {own.title} between its names, unlike the other lines", row[1])
            separator = own
        cells, end = separator.split(self._text, start, row.end())
        if end > row.end() and any("\n" in cells[column] for column in layout.ends if column < len(cells)):
            raise builder.error("a name runs over more than one line; is a quotation mark missing?")
        if separator is ARROW:
            for chain in _chains(cells):
                self._read_chain(chain)
        else:
            self._read_cells(cells, separator)
        return end

    def _is_stray(self, line: str) -> bool:
        """A quick test whether the line might have another separator than the file."""
        separator = self._layout.separator
        if separator.character:
            return separator.character not in line
        return ">" not in line if separator is ARROW else bool(_OTHER_SEPARATOR.match(line))

    def _read_cells(self, cells: list[str], separator: Separator) -> None:
        builder, layout = self._builder, self._layout
        if len(cells) > self._width:
            extra = cells[self._width :]
            if any(extra) and extra != ["{}"] and not extra[0].startswith("#"):
                builder.note(_EXTRA, " ".join(extra))
        else:
            cells += [""] * (self._read_width - len(cells))
        if separator.character:
            cells = [cell_text(cell) for cell in cells]
        tail, head = cells[layout.ends[0]], cells[layout.ends[1]]
        if tail and head:
            self._add_edge(tail, head)
        elif tail or head:
            self._add_vertex(tail or head)
        elif any(cells):
            raise builder.error("the row has neither a source nor a target")
        if self._width > 2:
            for name, column in zip((tail, head), self._label_columns, strict=True):
                if name and column is not None:
                    builder.describe(name, cells[column])
            if "type" in self._columns and cells[self._columns["type"]].lower() == "undirected":
                builder.note_undirected()

    def _read_chain(self, cells: list[str]) -> None:
        """Names with what joins them in between: `a -> b -> c, 3`."""
        builder = self._builder
        names, joints = [cells[0]], []
        for number in range(1, len(cells), 2):
            joint = cells[number].strip()
            if joint in _PAUSES:
                if any(cells[number + 1 :: 2]):
                    builder.note("only the arrows make edges; {} is not used", " ".join(cells[number + 1 :]))
                break
            joints.append(joint)
            names.append(cells[number + 1])
        if not joints:
            if names[0]:
                self._add_vertex(names[0])
            return
        if not all(names):
            raise builder.error("an arrow lacks a name at one of its ends")
        weighted = _WEIGHTED.fullmatch(names[-1])
        if weighted and (weighted[2][0] in "[{" or self._layout.has_weights):
            names[-1] = weighted[1]
            builder.note("only the arrows make edges; {} is not used", weighted[2])
        for tail, joint, head in zip(names, joints, names[1:], strict=False):
            if re.fullmatch(BACKWARD, joint):
                tail, head = head, tail
            elif not re.fullmatch(FORWARD, joint):
                builder.note_undirected()
            self._add_edge(tail, head)

    def _add_edge(self, tail: str, head: str) -> None:
        builder = self._builder
        self._first_line = self._first_line or builder.line
        builder.edge(builder.mention(tail), builder.mention(head))

    def _add_vertex(self, name: str) -> None:
        self._builder.note("{} stands alone on its line, and is read as a vertex, not as an edge", name)
        self._builder.mention(name)

    def _doubt_header(self, header: re.Match[str]) -> None:
        builder, layout = self._builder, self._layout
        if all(layout.columns[end] in builder.vertices for end in layout.ends):
            builder.move_to(header.start())
            builder.note("{} is taken for the header, although these are names of vertices too", header[0])

    def _doubt_first_edge(self) -> None:
        """A title of two words, or a line with the counts, cannot be told from an edge."""
        builder = self._builder
        edges = iter(builder.edges)
        first = next(edges)
        if len(builder.edges) < 3:
            return
        builder.line = self._first_line
        if all(NUMBER.fullmatch(name) for name in islice(builder.vertices, 4)):
            sizes = {str(len(builder.vertices) - own) for own in range(3)}
            if first[0] in sizes and first[1] == str(len(builder.edges) - 1):
                builder.note("{} {} is read as an edge; if it counts vertices and edges, delete it", *first)
        elif set(first).isdisjoint(name for edge in edges for name in edge):
            builder.note("{} {} is read as an edge; if it is a title or a header, put # before it", *first)
