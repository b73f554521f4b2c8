"""One notation's attempt at a whole text: what its grammar needs, and how it ends."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from enum import IntEnum
from itertools import chain, islice
from typing import NamedTuple

from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder, OnProgress
from hpccm_core.formats.characters import quoted
from hpccm_core.formats.typed.names import KEYWORDS, NUMBER, is_code, is_terse

# The start of a comment, or of the fence round a block of Markdown.
COMMENT_MARKS = ("#", "%", "//", "```")
# A line that is not blank. Its group starts after the indent.
LINE = re.compile(r"^[^\S\n]*+(\S[^\n]*+)", re.MULTILINE)
# The bullet or number before an item of a list; `[1,]` is how R numbers rows.
BULLET = re.compile(r"(?:[-*+•◦‣–·]|\d++[.)]|\(\d++\)|\[\d++,?\])[^\S\n]++")
# A line under a heading, or round a table.
RULE = re.compile(r"(?=.*?(?:---|===|───|-:?\|))[-=+|:,;\s─-╿]++$")
# The line that nauty's showg puts above each graph.
SHOWG_TITLE = re.compile(r"Graph \d++, order \d++\.")
HEADER_COMMENT = "# source target"  # as the first line, it says that all further rows are edges
SAMPLE_ROWS = 200  # so many rows settle how a text is laid out
TITLE_ROWS = 10  # at most so many stand above the graph
_LONGEST_LINE = 2**20
_EMPTY_CELLS = re.compile(r'(?:(?:"")?[,;|\s])*+(?:"")?$')
_SHORT_TITLE = re.compile(r"[^\W\da-z]\w*+(?: \w++){0,3}:?")
_IN_TITLES = re.compile(r" = \d|(?<=[^\W\d]):$")  # as in "Edges for n = 5:"
_WORDS = re.compile(r"[\s,;|]++")


class Odds(IntEnum):
    """How well a notation explains a whole text. After CERTAIN no other is tried."""

    NO = 0
    POSSIBLE = 1
    LIKELY = 2
    CERTAIN = 3


class MisfitError(FileError):
    """The text is in part like the notation, but this line is not."""


class Line(NamedTuple):
    """A line without the blanks round it, and the offset of its first character."""

    start: int
    text: str


class _Doubt(NamedTuple):
    start: int
    tail: str
    head: str


class Trial:
    """A grammar reads `text` into `builder`, and returns a `Odds` or raises a `misfit`."""

    def __init__(self, text: str, extension: str, progress: OnProgress | None = None) -> None:
        self.text, self.extension = text, extension
        self.builder = Builder(text, progress)
        self.is_committed = False  # the text is plainly of this notation, so a misfit is final
        self._doubts: list[_Doubt] = []
        self._strays: list[_Doubt] = []
        self._titles: list[Line] = []

    def lines(self, start: int = 0) -> Iterator[Line]:
        """The lines that are not blank."""
        for line in LINE.finditer(self.text, start):
            yield self.row(line)

    def row(self, line: re.Match[str]) -> Line:
        """The row of a match of `LINE`."""
        if line.end() - line.start(1) > _LONGEST_LINE:
            raise self.misfit(
                line.start(), f"the line is longer than the limit of {_LONGEST_LINE:,} characters"
            )
        return Line(line.start(1), line[1].rstrip())

    def rows(self, start: int = 0) -> Iterator[Line]:
        """The lines that say something."""
        return (row for row in self.lines(start) if not is_void(row.text))

    def line_start(self, row: Line) -> int:
        """Where the row's indent begins."""
        return self.text.rfind("\n", 0, row.start) + 1

    def body(self, is_row: Callable[[Line], object], start: int = 0) -> int | None:
        """Where the first row of the notation begins, if only titles come before it."""
        titles: list[Line] = []
        for row in islice(self.rows(start), TITLE_ROWS + 1):
            if is_row(row):
                while titles and self._names_vertices(titles[-1], row.start):
                    row = titles.pop()
                if any(self._names_vertices(title, row.start) for title in titles):
                    return start
                self.skip_titles(titles)
                return self.line_start(row)
            titles.append(row)
        return None

    def skip_titles(self, titles: list[Line]) -> None:
        """Leave these rows out. What is below must then be plainly a graph."""
        for title in titles:
            self.builder.move_to(title.start)
            self.builder.note("{} is taken for a title or a header, and skipped", title.text)
        self._titles += titles

    def recurs(self, name: str, start: int) -> bool:
        """Whether the name is a word of the text from there on."""
        if len(name) > 200:  # a pattern this long could take quadratic time
            return self.text.find(name, start) >= 0
        word = re.escape(name)
        return bool(re.compile(rf"{word}(?<!\w{word})(?!\w)").search(self.text, start))

    def misfit(self, offset: int, reason: str = "", advice: str = "") -> MisfitError:
        """The error for the line at this offset."""
        self.builder.move_to(offset)
        if not reason:
            line = LINE.match(self.text, self.text.rfind("\n", 0, offset) + 1)
            reason = f"{quoted(line[1].strip() if line else '')} is not an edge such as “a b” or “a -> b”"
        return MisfitError(reason + advice, line=self.builder.line)

    def first_misfit(self, offset: int) -> MisfitError:
        """As `misfit`; but where hardly an edge came before, the first line that was let pass is blamed."""
        if len(self.builder.edges) < 3:
            offset = min([offset, *(title.start for title in self._titles)])
            offset = min([offset, *(doubt.start for doubt in self._doubts + self._strays)])
        return self.misfit(offset)

    def doubt(self, start: int, tail: str, head: str) -> None:
        """This edge reads like words or code. Most such must touch another edge."""
        self._doubts.append(_Doubt(start, tail, head))

    def stray(self, start: int, tail: str, head: str) -> None:
        """This edge is written unlike one. It must touch another, in a graph that has a path."""
        self._strays.append(_Doubt(start, tail, head))

    def settle_doubts(self, is_declared: bool = False) -> None:
        """Tell a graph from words in the same shape: its names come again, or are like `a` and `v1`."""
        if self.text.startswith(f"{HEADER_COMMENT}\n"):
            return
        edges = self.builder.edges
        sample = list(islice(edges, SAMPLE_ROWS))
        statements = [(tail, head) for tail, head in sample if tail.partition(" ")[0] in KEYWORDS]
        titles = [] if is_declared else self._titles
        if not (self._doubts or self._strays or titles or statements):
            return
        degrees = Counter(chain.from_iterable(edge for edge in edges if edge[0] != edge[1]))
        inner = {tail for tail, _ in edges}.intersection(head for tail, head in edges if tail != head)

        def is_tied(tail: str, head: str) -> bool:
            return max(degrees[tail], degrees[head]) > 1 or (is_terse(tail) and is_terse(head))

        def is_on_path(tail: str, head: str) -> bool:
            return is_tied(tail, head) if inner else is_terse(tail) and is_terse(head)

        loose = [start for start, tail, head in self._doubts if not is_tied(tail, head)]
        failed = loose[:1] if 2 * len(loose) >= len(self._doubts) else []
        failed += islice((start for start, tail, head in self._strays if not is_on_path(tail, head)), 1)
        if (
            not is_declared
            and 2 * sum(tail not in inner - {"import"} for tail, _ in statements) >= len(sample) > 0
        ):
            failed.append(next(self.rows()).start)
        if titles and not self._are_titles(2 * sum(is_tied(*edge) for edge in sample) > len(sample)):
            failed.append(titles[0].start)
        if failed:
            raise self.misfit(min(failed), advice=f" (if it is one, make “{HEADER_COMMENT}” the first line)")

    def _are_titles(self, hangs_together: bool) -> bool:
        """Whether the skipped rows head a graph, and are not a text that ends by chance like one."""
        titles = [title.text for title in self._titles]
        if len(titles) > len(self.builder.edges) or any(
            is_code(_IN_TITLES.sub("", title[:500])) for title in titles
        ):
            return False
        is_short = len(titles) == 1 and _SHORT_TITLE.fullmatch(titles[0]) is not None
        return hangs_together or (is_short and not self._doubts)

    def _names_vertices(self, row: Line, below: int) -> bool:
        """Whether a row above the first regular one is about the graph, and so no title."""
        if SHOWG_TITLE.fullmatch(row.text):
            return False
        words = [word.strip("\"'") for word in _WORDS.split(row.text.strip(",;| "), maxsplit=3)]
        if len(words) == 1:
            name = words[0]
            return not NUMBER.fullmatch(name) and (is_terse(name) or self.recurs(name, below))
        if all(map(is_terse, words[:2])):
            return True
        first, second = (bool(word) and self.recurs(word, below) for word in words[:2])
        if len(words) == 2:
            return first or (second and not NUMBER.fullmatch(words[1]))
        return second and (first or (len(words) == 3 and not NUMBER.fullmatch(words[1])))


def is_void(line: str) -> bool:
    """Whether a line is a comment, a rule, or a row of empty cells."""
    return line.startswith(COMMENT_MARKS) or bool(_EMPTY_CELLS.match(line) or RULE.match(line))
