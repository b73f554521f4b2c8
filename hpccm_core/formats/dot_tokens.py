"""The tokens of DOT."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hpccm_core.formats.builder import Builder
from hpccm_core.formats.characters import quoted

# Words that are names only in quotes.
KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
NAME, END = "name", "end"  # kinds of token
COMMENT = r"(?://|\#)[^\n]*+|/\*.*?\*/"  # a pattern for each kind of comment
Token = tuple[str, str, int]  # its kind (NAME, END, or the keyword or mark itself), its text, its offset

_LETTER = r"[A-Za-z_]|[^\s\x00-\x7f]"
_TOKEN = re.compile(
    rf"""\s*+(?:
        ((?:{_LETTER})[^\s\x00-/:-@\[-^`{{-\x7f]*+)
      | (->|--|[][{{}};,:=+])
      | "([^"\\]*+(?:\\.[^"\\]*+){{0,1000000}})"
      | (-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?))
      | ({COMMENT})
      | (.|\Z)
    )""",
    re.VERBOSE | re.DOTALL,
)
_WORD, _MARK, _STRING, _NUMERAL, _COMMENT = range(1, 6)
_RUN_ON = re.compile(rf"(?:{_LETTER}|\.)\w*+")
_ESCAPE = re.compile(r'\\[\\"\n]')
_UNESCAPED = {"\\\\": "\\\\", '\\"': '"', "\\\n": ""}
_PLAIN = (
    rf"""(?>(?!(?i:{"|".join(sorted(KEYWORDS))})\b)[A-Za-z_]\w*+|[0-9]++(?:\.[0-9]++)?(?![\w.])|"[^"\\]*+")"""
)
_PLAIN_PAIR = re.compile(rf"(\w++)\s*+=\s*+({_PLAIN})", re.ASCII)
_PLAIN_STATEMENT = re.compile(
    rf"""\s*+({_PLAIN})\s*+(?:->\s*+({_PLAIN})\s*+)?
    (?:\[\s*+((?:(?=[A-Za-z]){_PLAIN}\s*+=\s*+{_PLAIN}\s*+(?:,\s*+)?){{0,99}})\]\s*+)?
    (?:;|(?<=\s)(?=[\w"}}]))""",
    re.VERBOSE | re.ASCII,
)
_ANGLE = re.compile(r"[<>]")


class Html(str):
    """What stood between `<` and `>`."""

    __slots__ = ()


def plain_statements(
    text: str, offset: int
) -> Iterator[tuple[str, str | None, list[tuple[str, str]], int, int]]:
    """`a [k=v];` and `a -> b [k=v];`, for as long as they follow each other and need no unescaping.

    Large files consist of these, and taking one whole is several times as fast as taking its tokens.
    Each is given as its one or two names, its attributes, and where it starts and ends.
    """
    while match := _PLAIN_STATEMENT.match(text, offset):
        first, second, listed = match.groups()
        pairs = [(key, value.strip('"')) for key, value in _PLAIN_PAIR.findall(listed)] if listed else []
        offset = match.end()
        yield first.strip('"'), second and second.strip('"'), pairs, match.start(1), offset


def tokens(text: str, builder: Builder, offset: int = 0) -> Iterator[Token]:
    """The tokens of a DOT text from an offset on, without its comments; the last is END."""
    while True:
        for match in _TOKEN.finditer(text, offset):
            builder.tick()
            group = match.lastindex or 0
            value, offset = match[group], match.start(group)
            if group == _MARK:
                yield value, value, offset
            elif group == _WORD:
                lower = value.lower()
                yield lower if lower in KEYWORDS else NAME, value, offset
            elif group == _STRING:
                yield NAME, _ESCAPE.sub(_unescape, value) if "\\" in value else value, offset - 1
            elif group == _NUMERAL:
                if rest := _RUN_ON.match(text, match.end()):
                    builder.move_to(offset)
                    builder.note("{} is two names, as in Graphviz; quote it to make it one", value + rest[0])
                yield NAME, value, offset
            elif group != _COMMENT:
                break
        if not value:
            yield END, "", len(text.rstrip())
            return
        builder.move_to(offset)
        if value != "<":
            raise builder.error(_complaint(text, offset))
        end = _html_end(text, offset, builder)
        yield NAME, Html(text[offset + 1 : end - 1]), offset
        offset = end


def _unescape(match: re.Match[str]) -> str:
    return _UNESCAPED[match[0]]


def _html_end(text: str, start: int, builder: Builder) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
        builder.check_nesting(depth)
    raise builder.error("the HTML label that begins here is not closed")


def _complaint(text: str, offset: int) -> str:
    if text.startswith(('"', "/*"), offset):
        return f"the {'string' if text[offset] != '/' else 'comment'} that begins here is not closed"
    return f"{quoted(text[offset])} is not allowed here; a name that has it needs double quotes"
