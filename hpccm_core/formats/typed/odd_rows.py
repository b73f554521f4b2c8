"""Rows of an edge list that are more or less than one plain edge, and their notices."""

from __future__ import annotations

import re
from itertools import islice

from hpccm_core.formats.builder import Builder
from hpccm_core.formats.typed.names import NUMBER, is_code, is_terse
from hpccm_core.formats.typed.trial import BULLET, Line, Trial

UNUSED = "only two columns make an edge; {} is not used"  # a notice
DATA_UNUSED = "the data of an edge is not used: {}"  # a notice
# Words before the edges on a line: "Edges:", "E =" or the name of an edge.
_LEAD_IN = re.compile(r"(?:edges|arcs|e\d*+)\s*+[:=]\s++|\w*\d:\s++", re.IGNORECASE)
_OTHERWISE = re.compile(
    rf"([\w']++)(?:\s*+([,;|]|-+>|→)\s*+|\s++)([\w']++)(?:[\s,;]++{NUMBER.pattern})?[,;]?"
)
_NO_LONE_NAME = re.compile(r"""[\s,;"=]|[^\W\d][.!?]$|\(\)|^[^\w\x80-\U0010ffff]++$""")


def lead_in_length(line: str) -> int:
    """How much of the line is a bullet, or words that introduce its edges."""
    lead_in = BULLET.match(line) or _LEAD_IN.match(line)
    return lead_in.end() if lead_in else 0


def add_lone_vertex(builder: Builder, name: str) -> None:
    """Add the vertex of a row that has only one name."""
    builder.note("{} stands alone on its line, and is read as a vertex, not as an edge", name)
    builder.mention(name)


def read_irregular(trial: Trial, row: Line) -> None:
    """Read a row that is unlike the others, if it is just one name or two."""
    builder = trial.builder
    pair = _OTHERWISE.fullmatch(row.text)
    if row.text in builder.vertices or not (pair or is_code(row.text) or _NO_LONE_NAME.search(row.text)):
        add_lone_vertex(builder, row.text)
        return
    if pair is None:
        raise trial.first_misfit(row.start)
    builder.note("{} has something else between its names, unlike the other lines", row.text)
    builder.edge(builder.mention(pair[1]), builder.mention(pair[3]))
    trial.stray(row.start, pair[1], pair[3])


def note_doubtful_edges(trial: Trial) -> None:
    """A title or a footer of two words, or a line with the counts, cannot be told from an edge."""
    builder = trial.builder
    edges = iter(builder.edges)
    first = next(edges)
    if len(builder.edges) < 3:
        return
    builder.move_to(next((row.start for row in trial.rows() if first[0] in row.text), 0))
    if all(NUMBER.fullmatch(name) for name in islice(builder.vertices, 4)):
        sizes = {str(len(builder.vertices) - own) for own in range(3)}
        if first[0] in sizes and first[1] == str(len(builder.edges) - 1):
            builder.note("{} {} is read as an edge; if it counts vertices and edges, delete it", *first)
    elif set(first).isdisjoint(name for edge in edges for name in edge):
        builder.note("{} {} is read as an edge; if it is a title or a header, put # before it", *first)
    backward = reversed(builder.edges)
    last = next(backward)
    if not all(map(is_terse, last)) and set(last).isdisjoint(name for edge in backward for name in edge):
        builder.move_to(trial.text.rfind(last[0]))
        builder.note("{} {} is read as an edge; if it is a footer, put # before it", *last)
