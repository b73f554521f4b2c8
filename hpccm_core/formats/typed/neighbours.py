"""Vertices with their neighbours, as adjacency lists, dictionaries and matrices all give them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hpccm_core.formats.builder import Builder
from hpccm_core.formats.typed.names import NUMBER, is_code, is_terse, is_wordy


class Neighbours(NamedTuple):
    """A vertex, the heads of its edges, and where the text lists them."""

    start: int
    name: str
    heads: Sequence[str]


def add_neighbours(builder: Builder, lists: Sequence[Neighbours]) -> None:
    """Add the vertices in their order, then the edges. If all are listed both ways, they are undirected."""
    for entry in lists:
        builder.move_to(entry.start)
        builder.mention(str(entry.name))
    is_undirected = _is_symmetric(lists)
    for start, name, heads in lists:
        builder.move_to(start)
        for head in heads:
            if is_undirected and (head, name) in builder.edges:
                builder.note_undirected()
            else:
                builder.edge(str(name), builder.mention(str(head)))


def are_vertices(further: Sequence[str], known: Iterable[str]) -> bool:
    """Whether further names on the rows could be vertices like the known ones, and not weights."""
    if any("=" in name for name in further):
        return False
    numbers = [name for name in further if NUMBER.fullmatch(name.strip("()"))]
    return not numbers or (all(map(str.isdecimal, numbers)) and any(map(str.isdecimal, known)))


def is_graph(lists: Sequence[Neighbours]) -> bool:
    """Whether keys with values are vertices with neighbours, rather than the settings of a program."""
    names, heads = {entry.name for entry in lists}, [head for entry in lists for head in entry.heads]
    if all(map(is_terse, names)) and all(map(is_terse, heads)):
        return bool(heads) and are_vertices(heads, names)
    named = names.intersection(head for entry in lists for head in entry.heads if head != entry.name)
    is_odd = [is_code(name) or is_wordy(name) for name in set(heads) - names]
    return 2 * len(named) + 2 >= len(names) and bool(named) and not any(is_odd)


def _is_symmetric(lists: Sequence[Neighbours]) -> bool:
    heads = {entry.name: entry.heads for entry in lists}
    first = next((entry for entry in lists if entry.heads), None)
    if first is None or len(heads) < len(lists) or first.name not in heads.get(first.heads[0], ()):
        return False
    edges = {(entry.name, head) for entry in lists for head in entry.heads}
    return all((head, tail) in edges for tail, head in edges)
