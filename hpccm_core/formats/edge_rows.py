"""The rows of an edge list, and their cells."""

from __future__ import annotations

import re
from functools import cache

from hpccm_core.errors import FileError
from hpccm_core.model.cached import cached_property

LINE = re.compile(r"\S[^\n]*+")  # a line that is not blank, without its indent
COMMENT_MARKS = ("#", "%", "//", "```")  # the last fences a list that was copied from Markdown
BACKWARD = r"<-{1,20}|←"  # arrows that point left
FORWARD = r"-{1,20}>|=>|[→⟶⇒]"  # arrows that point right
_BRACKETED = r"\((?:[^()\n]|\([^()\n]*+\)){0,200}\)|\{(?:[^{}\n]|\{[^{}\n]*+\}){0,2000}\}"
_QUOTED = r'"[^"]*+(?:""[^"]*+)*"|\'[^\'\n]*+\'|“[^”\n]*+”'
_SPECIAL = re.compile(r"[\"'“#({]|//")
_ATOM = re.compile(rf"(?<![^\s,;>→|])(?:{_QUOTED})(?=[\s,;<|→]|[-=]>|--|$)|{_BRACKETED}")
_TRAILING_COMMENT = r"(?:#(?!\d)|//\s)"
_PADDING = re.compile(r"(?<!\s)\s++(?=[,;])|(?<=[,;])\s++")


class Separator:
    """What stands between the cells of a row. `pattern` is a regular expression."""

    def __init__(self, title: str, pattern: str, character: str | None = None) -> None:
        self.title, self.pattern, self.character = title, pattern, character

    def split(self, text: str, start: int, end: int) -> tuple[list[str], int]:
        """The cells of the row on this line, and where it ends: a quoted cell may run over lines."""
        line = text[start:end]
        if not _SPECIAL.search(line):
            if self is SPACE:
                return line.split(), end
            if self.character:
                return [cell.strip() for cell in line.split(self.character)], end
        cells = []
        while True:
            match = self._cell.match(text, start)
            if match is None:
                reason = "a quotation mark is not closed, or text follows it; within a name, double it"
                raise FileError(reason, line=text.count("\n", 0, start) + 1)
            enclosed, bare, between = match.group("enclosed", "bare", "between")
            if enclosed:
                cells.append(enclosed[1:-1].replace('""', '"') if enclosed[0] == '"' else enclosed[1:-1])
            else:
                cells.append(bare.strip())
            start = match.end()
            if between is None:
                return cells, start
            if self is ARROW:
                cells.append(between)

    @cached_property
    def _cell(self) -> re.Pattern[str]:
        pad = r"[^\S\n\t]" if self.character == "\t" else r"[^\S\n]"
        last = rf"(?:(?<!\S)(?:#|//)(?!\S)|{pad}++{_TRAILING_COMMENT})[^\n]*+|{pad}*+$"
        if self is SPACE:  # here a second name may start with #
            last = rf"{pad}++(?:#|//)(?!\S)[^\n]*+|{pad}*+$"
        between = self.pattern if self is SPACE else rf"{pad}*+(?:{self.pattern})"
        # A run of spaces is one step, or each of them would be tried as the end of the cell.
        bare = rf'(?!")(?>{_BRACKETED}|{pad}++|[^\n])*?'
        cell = rf"{pad}*+(?:(?P<enclosed>{_QUOTED})|(?P<bare>{bare}))(?:{last}|(?P<between>{between}))"
        return re.compile(cell, re.MULTILINE)


@cache
def delimiter(character: str) -> Separator:
    """The separator of a table with this character between its cells."""
    titles = {"\t": "tabs", ";": "semicolons", ",": "commas"}
    return Separator(titles.get(character, f"“{character}”"), re.escape(character), character)


SPACE = Separator("spaces", r"[^\S\n]++")  # any run of blanks
# An arrow row lists what joins its cells too: a, ->, b.
ARROW = Separator("arrows", rf"<-{{1,20}}>|↔|{FORWARD}|{BACKWARD}|--|(?<=\s)[-–—](?=\s)|[,;\t]")
TAB = delimiter("\t")  # one tab, so that cells may be empty
DELIMITERS = tuple(map(delimiter, "\t;,|"))  # the likeliest first
_LEADING_ARROW = re.compile(r"[^,;\t]*?(?:[,;][^,;\t]*?)?\t?(?:[-=]>|<-|[→⟶⇒←↔])")
_LEADING_DASH = re.compile(r"\S+?\s*+--|\S++\s++[-–—]\s")
_LOOKED_AT = 2000
_DOUBLE_QUOTED = re.compile(r'"[^"]*+(?:""[^"]*+)*+"')
_TWO_NAMES_THEN_COMMENT = re.compile(r"([^\s,;|]++ ++[^\s,;|]++) ++#")
_DECIMAL_COMMAS = re.compile(r"[^\s,]++ ++[^\s,]++(?: ++-?\d++(?:,\d++)?)+")


def separator_of(line: str) -> Separator | None:
    """The likeliest separator of a line on its own; None if it is a single name."""
    if len(line) > _LOOKED_AT:  # cutting it short must not open a quotation
        line = _DOUBLE_QUOTED.sub('"x"', line[:50_000], count=2)
    bare = _ATOM.sub("x", line[:_LOOKED_AT])
    bare = re.split(rf"\s{_TRAILING_COMMENT}(?=\s)", bare, maxsplit=1)[0]
    if commented := _TWO_NAMES_THEN_COMMENT.match(bare):
        bare = commented[1]
    bare = _PADDING.sub("", bare).strip()
    inner = bare.rstrip(",;")
    if _LEADING_ARROW.match(bare):
        return ARROW
    if not _DECIMAL_COMMAS.fullmatch(inner):
        for separator in DELIMITERS:
            if _divides(str(separator.character), inner):
                return separator
    if _LEADING_DASH.match(bare):
        return ARROW
    return SPACE if len(inner.split()) > 1 else None


def _divides(character: str, line: str) -> bool:
    """Whether it stands between the names, not in them as in `a|1 b|2` or after them as in `a,b,x;y`."""
    before, found, _ = line.partition(character)
    if character == "|" and " " in line and " | " not in line:
        return False
    return bool(found) and not (character == ";" and before.count(",") > 1)
