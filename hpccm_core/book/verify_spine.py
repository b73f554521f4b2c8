"""Read the spine of a book that may come from anywhere."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx

from hpccm_core.book.verify_basics import Pair, as_list, as_pair, as_vertex, name_of
from hpccm_core.errors import InputError, VerificationError


class Spine(NamedTuple):
    """Places count vertices and crossings from the bottom."""

    places: dict[Hashable, int]  # of the vertices, from the bottom
    stops: dict[Pair, list[int]]  # for each edge, the places of its tail, its crossings and its head
    gaps: dict[Pair, list[Pair]]  # for each two consecutive vertices, the edges that cross between them


def read_spine(graph: nx.DiGraph[Any], entries: Any) -> Spine:
    """Raise `VerificationError` unless every vertex is on the spine once and every edge runs upward."""
    if not isinstance(graph, nx.DiGraph) or graph.is_multigraph():
        raise InputError(f"expected a networkx.DiGraph, not {type(graph).__name__}")
    places: dict[Hashable, int] = {}
    crossings: dict[Pair, list[int]] = {}
    gaps: dict[Pair, list[Pair]] = {}
    below: Hashable = None
    crossed: list[Pair] = []
    for place, entry in enumerate(as_list(entries, "the spine")):
        if not isinstance(entry, Mapping) or ("vertex" in entry) == ("crossing" in entry):
            raise VerificationError(f"an entry of the spine must be a vertex or a crossing: {entry!r}")
        if "crossing" in entry:
            edge = as_pair(entry["crossing"])
            if not graph.has_edge(*edge):
                raise VerificationError(f"the spine crosses {name_of(edge)}, which is not an edge")
            crossings.setdefault(edge, []).append(place)
            crossed.append(edge)
            continue
        vertex = as_vertex(entry["vertex"])
        if vertex not in graph:
            raise VerificationError(f"{vertex!r} is on the spine and not in the graph")
        if vertex in places:
            raise VerificationError(f"the vertex {vertex!r} is on the spine twice")
        if places:
            gaps[below, vertex] = crossed
        places[vertex], below, crossed = place, vertex, []
    for vertex in graph:
        if vertex not in places:
            raise VerificationError(f"the vertex {vertex!r} is missing from the spine")
    stops = {(u, v): [places[u], *crossings.get((u, v), ()), places[v]] for u, v in graph.edges}
    for edge, route in stops.items():
        if route[0] >= route[1] or route[-2] >= route[-1]:
            raise VerificationError(f"the edge {name_of(edge)} does not run upward")
    return Spine(places, stops, gaps)
