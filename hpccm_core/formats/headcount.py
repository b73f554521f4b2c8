"""Refuse a file with too many vertices or edges in seconds, long before reading would reach the limit."""

from __future__ import annotations

import re
from itertools import chain, islice
from typing import NamedTuple

from hpccm_core import limits
from hpccm_core.errors import FileError
from hpccm_core.formats.builder import TOO_MANY_VERTICES, Builder

_WORTH_COUNTING = 2**23  # characters; a shorter file is read about as quickly
_CHUNK = 2**20


class Listings(NamedTuple):
    """Patterns for the plainest way that a format lists things. The reader counts what they miss."""

    names: str  # its groups hold names of vertices
    edge: str
    marks: tuple[str, ...]  # every match has one of these, which are much quicker to count


_PAIR = r"(?m)^(\w++)[ \t,;]++(\w++)$"
ROWS = Listings(_PAIR, _PAIR, ("\n",))  # edge lists; below, the other formats
PROJECT = Listings(r'\{"id": ?"([^"\\]*+)"', r'\{"source":', ("{",))
NODE_LINK = Listings(r'\{"id": ?"?([^"\\,}]*+)', r'"source":', ("{",))
GRAPHML = Listings(r'<node id="([^"]*+)"(?![^>]*foldertype)', r"<edge\s", ("<node", "<edge"))
GML = Listings(r"node\s*+\[\s*+id\s++(\d++)", r"edge\s*+\[\s*+(?:source|id)\s", ("[",))
_ID = r"(?!(?i:node|edge|graph)\b)(\w++)"
DOT = Listings(rf"(?m)^ *+{_ID}(?: *+-> *+(\w++))? *+[;\[]", r"(?m)^ *+\w++ *+->", ("\n",))


def refuse_early(text: str, listings: Listings, builder: Builder) -> None:
    """Raise FileError if a long text plainly lists more vertices or edges than the limits allow."""
    if len(text) < _WORTH_COUNTING:
        return
    most = sum(map(text.count, listings.marks)) + 1
    if 2 * most <= limits.MAX_VERTICES and most <= limits.MAX_EDGES:
        return
    allowed = limits.MAX_EDGES + 1  # a header looks like an edge
    if excess := next(islice(re.finditer(listings.edge, text), allowed, None), None):
        builder.move_to(excess.start())
        builder.check_edges(limits.MAX_EDGES + 1)
    pattern, names, start = re.compile(listings.names), {""}, 0
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) + 1 or len(text)
        found = pattern.findall(text, start, stop)
        names.update(found if pattern.groups == 1 else chain.from_iterable(found))
        if len(names) > limits.MAX_VERTICES + 3:  # the empty name, and a header's two
            raise FileError(TOO_MANY_VERTICES.format(limits.MAX_VERTICES))
        builder.report(0)
        start = stop
