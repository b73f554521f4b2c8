"""Telling a graph from words in the same shape: its names come again, or are like `a` and `v1`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import NamedTuple

from hpccm_core.formats.typed.names import is_code, is_terse
from hpccm_core.model.cached import cached_property
from hpccm_core.model.document import Edge

_SAMPLE_EDGES = 200
# Words that start a statement in common languages.
_KEYWORD = re.compile(
    r"(?:import|from|use|using|require|include|package|export|return|raise|exit|echo|if|else|elif|for"
    r"|def|sub|class|struct|typedef|extern|var|let|const|unsigned|int|long|bool|char|void|__\w++)(?: |$)"
)
_SHORT_TITLE = re.compile(r"[^\W\da-z]\w*+(?: \w++){0,3}:?")
_IN_TITLES = re.compile(r" = \d|(?<=[^\W\d]):$")  # as in "Edges for n = 5:"
_SENTENCE_START = re.compile(r"[A-Z][a-z]++ [a-z]{2,}+")


class Doubt(NamedTuple):
    """An edge that may be none, and the offset of its line."""

    start: int
    tail: str
    head: str


class Evidence:
    """What the edges that were read say for and against the text being a graph."""

    def __init__(self, edges: Collection[Edge]) -> None:
        self._edges, self._sample = edges, list(islice(edges, _SAMPLE_EDGES))

    def against_wordy(self, doubts: list[Doubt]) -> Iterator[int]:
        """Most edges whose names read like words must touch another edge."""
        loose = [start for start, tail, head in doubts if not self._is_tied(tail, head)]
        yield from loose if 2 * len(loose) >= len(doubts) else ()

    def against_strays(self, strays: list[Doubt]) -> Iterator[int]:
        """Each edge that is written unlike one must touch another, in a graph that has a path."""
        for start, tail, head in strays:
            if not (self._is_tied(tail, head) if self._inner else is_terse(tail) and is_terse(head)):
                yield start

    def is_against_titles(self, titles: list[str], has_doubts: bool) -> bool:
        """Whether the skipped lines are rather a text that ends by chance like a graph."""
        if len(titles) > len(self._edges) or any(is_code(_IN_TITLES.sub("", each[:500])) for each in titles):
            return True
        if len(titles) == 1 and _SHORT_TITLE.fullmatch(titles[0]) and not has_doubts:
            return False
        return 2 * sum(self._is_tied(*edge) for edge in self._sample) <= len(self._sample)

    def is_against_all(self, may_be_words: bool) -> bool:
        """Whether pairs of plain words are statements such as `import os`, or the lines of a note."""
        keywords = [
            tail for tail, _ in self._sample if _KEYWORD.match(tail) and (may_be_words or " " in tail)
        ]
        statements = sum(tail == "import" or tail not in self._inner for tail in keywords)
        if statements and 2 * statements >= len(self._sample):
            return True
        is_loose = len(set(chain.from_iterable(self._sample))) == 2 * len(self._sample)
        return (
            may_be_words
            and is_loose
            and any(_SENTENCE_START.fullmatch(" ".join(edge)) for edge in self._sample)
        )

    def _is_tied(self, tail: str, head: str) -> bool:
        return (is_terse(tail) and is_terse(head)) or max(self._degrees[tail], self._degrees[head]) > 1

    @cached_property
    def _degrees(self) -> Counter[str]:
        return Counter(chain.from_iterable(edge for edge in self._edges if edge[0] != edge[1]))

    @cached_property
    def _inner(self) -> set[str]:
        """The vertices that a path runs through."""
        return {tail for tail, _ in self._edges}.intersection(
            head for tail, head in self._edges if tail != head
        )
