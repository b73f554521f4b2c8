"""Edges as short pairs of words, often several on a line."""

from __future__ import annotations

import re
from itertools import pairwise

from hpccm_core.formats.typed.names import is_terse
from hpccm_core.formats.typed.odd_rows import lead_in_length
from hpccm_core.formats.typed.trial import SAMPLE_ROWS, Line, Odds, Trial

_NAME = r"[\w']++"
# By what stands inside it: the pattern of a pair, and of what parts two pairs.
_PAIRS = {
    "-": (rf"{_NAME}(?:[-–]{_NAME})++", r"[,;\s]"),
    ">": (rf"{_NAME}(?: ?> ?{_NAME})++", r"[,;\s]"),
    " ": (rf"{_NAME} {_NAME}", r"[,;] *+"),
    ",": (rf"{_NAME}, ?{_NAME}", r"; *+| "),
}
_RUNS = {
    inner: re.compile(rf"{pair}(?:(?:{outer})++{pair})*+[,;.]?") for inner, (pair, outer) in _PAIRS.items()
}


def read_runs(trial: Trial) -> Odds:
    """Pairs with a hyphen, or several pairs on a line: `1-2 2-3`, `a>b`, `a b, b c`, `a,b; b,c`."""

    def text_of(row: Line) -> str:
        return row.text[lead_in_length(row.text) :]

    body = trial.body(lambda row: any(run.fullmatch(text_of(row)) for run in _RUNS.values()))
    for inner, run in _RUNS.items() if body is not None else ():
        pair, table_width = re.compile(_PAIRS[inner][0]), 2 if inner in "->" else 1
        lines: list[tuple[int, list[str]]] = []
        for row in trial.rows(body or 0):
            if not run.fullmatch(text_of(row)):
                break
            lines.append((row.start, pair.findall(text_of(row))))
            if len(lines) == SAMPLE_ROWS and {len(pairs) for _, pairs in lines} == {table_width}:
                break  # a table
        else:
            return _add_runs(trial, inner, lines)
    return Odds.NO


def _add_runs(trial: Trial, inner: str, lines: list[tuple[int, list[str]]]) -> Odds:
    builder, counts = trial.builder, {len(pairs) for _, pairs in lines}
    pairs = [(start, re.findall(_NAME, pair)) for start, each in lines for pair in each]
    if counts == {1} and inner not in "->":
        return Odds.NO  # a table
    is_ambiguous = counts == {2} and inner != ">"
    if is_ambiguous:  # or one edge a line, between names such as `x-1` or `New York`
        is_repeated = len({tuple(names) for _, names in pairs}) < len(pairs)
        if is_repeated or not all(is_terse(name) for _, names in pairs for name in names):
            return Odds.NO
    for start, names in pairs:
        builder.move_to(start)
        if inner == "-":
            builder.note_undirected()
        for tail, head in pairwise(names):
            builder.edge(builder.mention(tail), builder.mention(head))
            (trial.doubt if inner == "-" else trial.stray)(start, tail, head)
    trial.settle_doubts(is_spaced=inner == " ")
    if not is_ambiguous:
        return Odds.CERTAIN
    has_path = {tail for tail, _ in builder.edges} & {head for _, head in builder.edges}
    return Odds.LIKELY if has_path else Odds.NO
