"""The cells of a row, whatever stands between them."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from hpccm_core.formats.typed.names import BRACKETED, Quoted
from hpccm_core.formats.typed.trial import MisfitError

SPACE = " "  # as a separator, any run of blanks
# Patterns for what joins two names: arrows to the left and to the right, and lines without a direction.
BACKWARD = r"<-{1,20}|[←⟵]"
FORWARD = (
    r"(?<=\s)--?[^\s>-][^>\n]{0,40}?->|-{1,20}>|={1,2}>|[→⟶⇒↦➔➜]|\\\[DirectedEdge\]|\\(?:to|rightarrow)\b"
)
UNDIRECTED = r"<-{1,20}>|↔|-{2,20}+|\\\[UndirectedEdge\]|(?<=\s)[-–—](?=\s)"
ARROW = f"<-{{1,20}}>|{FORWARD}|{BACKWARD}|{UNDIRECTED}"
# As separators, these are listed among the cells: a, ->, b. With the second, a name may hold a colon.
JOINTS, JOINTS_BUT_COLON = rf"{ARROW}|[,;]|:(?=\s)", f"{ARROW}|[,;]"
_QUOTED = r'"[^"]*+(?:""[^"]*+)*"|\'[^\'\n]*+\'|“[^”\n]*+”'
_EDGE_DATA = r"\{['\"](?:[^{}]|\{[^{}]*+\}){0,2000}\}"  # of networkx; it may run over lines
_SPECIAL = re.compile(r"[\"'“#({\[]|//")


class Splitter(NamedTuple):
    """How rows are cut into cells."""

    separator: str  # one character, or JOINTS
    ending: str = ""  # the characters that may close a row
    has_comments: bool = True  # whether a `#` after a blank starts one

    @property
    def has_joints(self) -> bool:
        return len(self.separator) > 1

    def split(self, text: str, start: int, end: int) -> tuple[list[str], int]:
        """The cells of the row on this line, and where it ends: a quoted cell may run over lines."""
        line = text[start:end]
        if not self.has_joints and not _SPECIAL.search(line):
            if self.ending and line.endswith(tuple(self.ending)):
                line = line[:-1]
            if self.separator == SPACE:
                return line.split(), end
            return [cell.strip() for cell in line.split(self.separator)], end
        cells: list[str] = []
        next_cell = _cell_pattern(self).match
        while match := next_cell(text, start):
            enclosed, bare, between = match.group("enclosed", "bare", "between")
            if enclosed:
                cells.append(
                    Quoted(enclosed[1:-1].replace('""', '"') if enclosed[0] == '"' else enclosed[1:-1])
                )
            else:
                cells.append(bare.strip())
            start = match.end()
            if between is None:
                return cells, start
            if self.has_joints:
                cells.append(between.strip() or ":")
        reason = "a quotation mark is not closed, or text follows it; within a name, double it"
        raise MisfitError(reason, line=text.count("\n", 0, start) + 1)

    def cells(self, line: str) -> list[str]:
        """The cells of a line on its own, without empty ones at its end; none if it cannot be split."""
        try:
            cells = self.split(line, 0, len(line))[0]
        except MisfitError:
            return []
        while cells and not cells[-1] and not isinstance(cells[-1], Quoted):
            cells.pop()
        return cells


def splitter_of(line: str) -> Splitter:
    """For rows like this one: at the first delimiter that parts it, else at blanks."""
    line = line[:2000].rstrip(",;")
    separator = next((mark for mark in "\t;,|" if len(Splitter(mark).cells(line)) > 1), SPACE)
    return Splitter(separator, ending=";" * (separator != ";"))


@cache
def _cell_pattern(splitter: Splitter) -> re.Pattern[str]:
    separator = splitter.separator
    pad = r"[^\S\n\t]" if separator == "\t" else r"[^\S\n]"
    if separator == SPACE:  # here a second name may start with #
        between, comment = f"{pad}++", rf"{pad}++(?:#|//)(?!\S)"
    else:
        between = f"{pad}*+(?:{separator if splitter.has_joints else re.escape(separator)})"
        if splitter.has_joints:  # after a quotation, a blank parts the name from its weight
            between += rf"|(?(enclosed){pad}++(?=[-\w. ]++$|[\[{{])|(?!))"
        comment = rf"(?<!\S)(?:#|//)(?!\S)|{pad}++(?:#(?!\d)|//\s)"
    ending = f"(?:{pad}*+[{re.escape(splitter.ending)}])?" if splitter.ending else ""
    # Where a name may hold a #, a comment can still follow one in quotes.
    allowed = "" if splitter.has_comments else "(?(enclosed)|(?!))"
    last = rf"{ending}(?:{allowed}(?:{comment})[^\n]*+|{pad}*+$)"
    # A run of spaces is one step, or each of them would be tried as the end of the cell.
    bare = rf'(?!")(?>\w++|{_EDGE_DATA}|{BRACKETED}|(?<= )"[^"\n]*+"(?!\S)|{pad}++|[^\n])*?'
    cell = rf"{pad}*+(?:(?P<enclosed>{_QUOTED})|(?P<bare>{bare}))(?:{last}|(?P<between>{between}))"
    return re.compile(cell, re.MULTILINE)
