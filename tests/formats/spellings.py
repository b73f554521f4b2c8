"""Ways to write down a graph, each from its vertices and its edges. For property tests and for fuzzing."""

import json

import networkx as nx
import numpy as np


def _lines(template, between="\n", before="", after="\n"):
    def write(vertices, edges):
        rows = (
            template.format(tail, head, n=number, m=number + 1) for number, (tail, head) in enumerate(edges)
        )
        return before + between.join(rows) + after

    return write


def _lists(template, between):
    def write(vertices, edges):
        heads = nx.to_dict_of_lists(_graph(vertices, edges))
        return "".join(template.format(name, between.join(heads[name])) for name in vertices)

    return write


def _graph(vertices, edges):
    graph = nx.DiGraph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    return graph


def _matrix(vertices, edges):
    return nx.to_numpy_array(_graph(vertices, edges), dtype=int)


def _labelled(corner, between):
    def write(vertices, edges):
        rows = [
            [corner, *vertices],
            *([name, *map(str, row)] for name, row in zip(vertices, _matrix(vertices, edges), strict=True)),
        ]
        return "".join(between.join(row) + "\n" for row in rows)

    return write


def _digraph6(vertices, edges):
    bits = "".join(map(str, _matrix(vertices, edges).ravel()))
    sixes = (bits[start : start + 6].ljust(6, "0") for start in range(0, len(bits), 6))
    return "&" + chr(63 + len(vertices)) + "".join(chr(63 + int(six, 2)) for six in sixes) + "\n"


# These keep the names.
NAMED = {
    "spaces": _lines("{} {}"),
    "semicolons at the ends": _lines("{} {};"),
    "commas at the ends": _lines("{} {}", ",\n"),
    "a full stop at the end": _lines("{} {}", ",\n", after=".\n"),
    "bullets": _lines("* {} {}", before="The edges:\n"),
    "numbering": _lines("{m}. {}, {}"),
    "cells with semicolons at the ends": _lines("{},{};"),
    "weights after a colon": _lines("{} {}: 2.5"),
    "data over two lines": _lines("{} {} {{'note': 'one\n two'}}"),
    "Markdown": _lines("| {} | {} |", before="| Task | Enables |\n|:--|--:|\n"),
    "write.table of R": _lines('"{m}" "{}" "{}"', before='"V1" "V2"\n'),
    "write.csv of R": _lines('"{m}","{}","{}"', before='"","p","q"\n'),
    "to_csv of pandas": _lines("{n},{},{}", before=",0,1\n"),
    "a printed frame of pandas": _lines("{n}  {:>7} {:>7}", before="    source  target\n"),
    "an id before the ends": _lines("e{n};{};{}", before="Id;Start;End\n"),
    "a header over weights": _lines("{},{},0.5", before="who,whom,share\n"),
    "arrows": _lines("{} -> {}"),
    "arrows with bullets": _lines("- {} → {}"),
    "arrows with weights": _lines("{} -> {} : {n}"),
    "arrows with words on them": _lines("{} --needs--> {}"),
    "arrows in a row": _lines("{}->{}", " "),
    "Mathematica": _lines("{} -> {}", ", ", "g = Graph[{", "}];"),
    "arrows in parentheses": _lines("({} -> {})", ", ", "Edges: "),
    "greater-than signs": _lines("{} > {}"),
    "a tag before each": _lines("edge {} {}"),
    "a printed matrix of R": _lines('[{m},] "{}" "{}"', before="     [,1] [,2]\n"),
    "hyphens": _lines("{}-{}"),
    "pairs in a row": _lines("{} {}", "; "),
    "pairs": _lines("({}, {})", ", "),
    "pairs under a comment": _lines("({},{})", before="# edges\n"),
    "a set": _lines("⟨{},{}⟩", ",\n  ", "E = {", "}"),
    "a call": _lines("('{}', '{}', {{'w': 1}})", ", ", "G.add_edges_from([", "])\n"),
    "pairs with weights": _lines("({}, {}): 3", ", ", "{", "}"),
    "lists after a colon": _lists("{}: {}\n", " "),
    "lists in brackets": _lists("{}: [{}]\n", ", "),
    "lists after an arrow": _lists("{} -> {{{}}}\n", ", "),
    "lists of networkx": lambda *graph: "\n".join(nx.generate_adjlist(_graph(*graph))),
    "multiline lists of networkx": lambda *graph: "\n".join(nx.generate_multiline_adjlist(_graph(*graph))),
    "a dictionary": lambda *graph: f"adjacent = {nx.to_dict_of_lists(_graph(*graph))}",
    "a dictionary in JSON": lambda *graph: json.dumps(nx.to_dict_of_dicts(_graph(*graph)), indent=1),
    "node-link JSON": lambda *graph: json.dumps(nx.node_link_data(_graph(*graph), edges="links")),
    "records": _lines('{{"from": "{}", "to": "{}"}}', ",\n", "[", "]"),
    "a labelled matrix": _labelled("", ","),
    "a printed matrix": _labelled(" ", " "),
    "TGF": lambda vertices, edges: _lines("{} {} an edge", before="\n".join(vertices) + "\n#\n")(
        vertices, edges
    ),
    "Mermaid": _lines("  {0}([{0}]) -->|to| {1}", before="flowchart BT\n"),
}
# These number the vertices from 0.
NUMBERED = {
    "a bare matrix": lambda *graph: "\n".join(" ".join(map(str, row)) for row in _matrix(*graph)),
    "a matrix of floats": lambda *graph: "\n".join(
        ",".join(f"{x:.3e}" for x in row) for row in _matrix(*graph)
    ),
    "a matrix of NumPy": lambda *graph: repr(_matrix(*graph).astype(float)),
    "a matrix of MATLAB": lambda *graph: (
        "[" + "; ".join(" ".join(map(str, row)) for row in _matrix(*graph)) + "]"
    ),
    "edges of NumPy": lambda _, edges: str(np.array(edges, int)),
    "digraph6": _digraph6,
}
SAMPLE = ["0", "1", "2", "3"], [("0", "1"), ("0", "2"), ("0", "3"), ("1", "3"), ("2", "3")]
