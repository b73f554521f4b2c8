"""Give a placement its styles, layer by layer."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from hpccm_core.embeddings.embedding import LEFT, RIGHT
from hpccm_core.figures.curves import Curves
from hpccm_core.figures.model import Layer, Marks, Paths, Shapes, Style, Subject, Texts
from hpccm_core.figures.palette import ARROW_LENGTH, CROSSING_RADIUS, SMALL_TEXT_SIZE, TEXT_SIZE, Palette
from hpccm_core.figures.placement import Placement, edge_curves
from hpccm_core.model.arrays import Bools, Floats, Ints, inverse, offsets
from hpccm_core.model.digraph import RADIUS, Digraph, Point
from hpccm_core.solvers.polygons import Polygons

LAYERS = {
    "path": "Hamiltonian path",
    "numbers": "Position numbers",
    "completion": "Completion edges",
    "crossings": "Crossings",
    "pages": "Page colours",
    "polygons": "st-polygons and medians",
    "labels": "Labels",
    "legend": "Legend",
}
DEFAULT_LAYERS = frozenset(LAYERS) - {"polygons"}


def styled_layers(
    placement: Placement,
    palette: Palette,
    wanted: Collection[str],
    polygons: Polygons | None = None,
    gaps: range | None = None,
) -> list[Layer]:
    """The graph with those of the wanted layers that it has something for; the path only in `gaps`."""
    graph, book = placement.graph, placement.book
    first_gap, gap_stop = (0, graph.n) if gaps is None else (gaps.start, gaps.stop)

    def within(batch: Paths | Marks, gap: Ints) -> Shapes:
        return batch.subset(np.flatnonzero((first_gap <= gap) & (gap < gap_stop)))

    layers: dict[str, Sequence[Shapes]] = {}
    if polygons is not None and "polygons" in wanted:
        layers["polygons"] = polygon_shapes(graph, polygons, palette, np.arange(len(polygons)))
    if book is not None and "path" in wanted:
        layers["path"] = [within(batch, batch.keys) for batch in _band(placement, palette)]
    if placement.spine is not None:
        layers["spine"] = [paths(palette.guide, "other", np.arange(1), placement.spine, ARROW_LENGTH)]
    layers["edges"] = _edges(placement, palette, book is not None and "pages" in wanted)
    if book is not None and "completion" in wanted:
        jumps, keys = placement.jumps, np.flatnonzero(book.is_jump)
        arrow = ARROW_LENGTH * placement.has_arrowheads
        jumps = jumps.trimmed(True, True, RADIUS + 1) if arrow else jumps
        layers["completion"] = [
            within(paths(palette.completion_edge, "completion", keys, jumps, arrow), keys)
        ]
    if book is not None and "crossings" in wanted:
        keys = np.arange(len(book.crossed))
        marks = Marks(palette.crossing, "crossing", keys, placement.crossings, CROSSING_RADIUS, "square")
        layers["crossings"] = [within(marks, book.gap)]
    layers["vertices"] = [Marks(palette.vertex, "vertex", np.arange(graph.n), placement.xy, RADIUS)]
    if "labels" in wanted:
        layers["labels"] = _labels(placement, palette)
    if book is not None and "numbers" in wanted and placement.spine is None:
        layers["numbers"] = [_numbers(placement, palette, inverse(book.order), "labels" in wanted)]
    return [layer for name, shapes in layers.items() if (layer := Layer(name, shapes)).shapes]


def paths(style: Style, subject: Subject, keys: Ints, curves: Curves, arrow: float = 0.0) -> Paths:
    """These curves as a batch of one style."""
    return Paths(style, subject, keys, curves.points, curves.starts, curves.curved, arrow=arrow)


def areas(
    style: Style, subject: Subject, keys: Ints, graph: Digraph, rings: Sequence[Sequence[int]]
) -> Paths:
    """The regions inside rings of vertices, following the bends of the edges between them."""
    assert graph.xy is not None
    if not graph.bends:
        corners = graph.xy[[vertex for ring in rings for vertex in ring]]
        return Paths(style, subject, keys, corners, offsets(np.array([*map(len, rings)])), closed=True)
    points: list[Point] = []
    starts = [0]
    for ring in rings:
        for a, b in pairwise([*ring, ring[0]]):
            points.append(graph.xy[a])
            points.extend(graph.bends.get(graph.edge_index.get((a, b), -1), ()))
            points.extend(graph.bends.get(graph.edge_index.get((b, a), -1), ())[::-1])
        starts.append(len(points))
    return Paths(style, subject, keys, np.reshape(points, (-1, 2)), np.array(starts), closed=True)


def medians(graph: Digraph, edges: Ints, palette: Palette) -> Paths:
    """A broad line under each of these edges, hidden ones left out."""
    everything = paths(palette.median_edge, "other", np.arange(graph.m), edge_curves(graph))
    return everything.subset(edges[edges < graph.m])


def polygon_shapes(graph: Digraph, polygons: Polygons, palette: Palette, chosen: Ints) -> list[Shapes]:
    """These polygons, in alternating tints, with their medians."""
    sources, sinks = polygons.source, polygons.sink
    shapes: list[Shapes] = []
    for parity in (0, 1):
        keys = chosen[chosen % 2 == parity]
        rings = [
            [sources[k], *polygons.side(k, LEFT), sinks[k], *polygons.side(k, RIGHT)[::-1]] for k in keys
        ]
        if rings:
            shapes.append(areas(palette.polygon(parity), "polygon", keys, graph, rings))
    return [*shapes, medians(graph, polygons.median[chosen], palette)]


def _band(placement: Placement, palette: Palette) -> list[Paths]:
    """The path's steps, each keyed by its gap."""
    book = placement.book
    assert book is not None
    if placement.spine is not None:
        ends = Curves.of_equal_length(placement.xy[None, book.order[[0, -1]]])
        return [paths(palette.path, "other", np.arange(1), ends)]
    arcs, position = book.arcs, inverse(book.order)
    is_step = position[book.graph.heads] == position[book.graph.tails] + 1
    gaps = position[book.graph.tails[arcs.edge]]
    steps = paths(palette.path, "other", gaps, placement.edges).subset(arcs.starts[:-1][is_step])
    return [steps, paths(palette.path, "other", np.flatnonzero(book.is_jump), placement.jumps)]


def _edges(placement: Placement, palette: Palette, by_page: bool) -> list[Shapes]:
    book, curves = placement.book, placement.edges
    keys = np.arange(placement.graph.m) if book is None else book.arcs.edge
    is_first, is_last = np.diff(keys, prepend=-1) != 0, np.diff(keys, append=-1) != 0
    if placement.has_arrowheads:
        curves = curves.trimmed(is_first, is_last, RADIUS + 0.6)
    pointed = is_last & placement.has_arrowheads
    groups: list[tuple[Style, Bools | bool]] = [(palette.edge, True)]
    if by_page and book is not None:
        groups = [(palette.page(side), book.arcs.page == side) for side in (LEFT, RIGHT)]
    return [
        paths(style, "edge", keys, curves, arrow).subset(np.flatnonzero(chosen & ends))
        for style, chosen in groups
        for arrow, ends in ((0.0, ~pointed), (ARROW_LENGTH, pointed))
    ]


def _labels(placement: Placement, palette: Palette) -> list[Shapes]:
    graph, xy, is_long = placement.graph, placement.xy, placement.is_long
    labels = [str(name) for name in graph.names] if graph.labels is None else graph.labels

    def texts(chosen: Bools, anchors: Floats, size: float) -> Texts:
        everything = Texts(palette.label, "vertex", np.arange(graph.n), anchors, labels, size)
        return everything if chosen.all() else everything.subset(np.flatnonzero(chosen))

    inside: list[Shapes] = [
        texts(~is_long & ~placement.is_shrunk, xy, TEXT_SIZE),
        texts(placement.is_shrunk, xy, SMALL_TEXT_SIZE),
    ]
    if not is_long.any():
        return inside
    keys, outward = np.flatnonzero(is_long), placement.outward
    half = np.stack([placement.label_widths / 2 + 2, np.full(graph.n, 0.6 * TEXT_SIZE)], axis=1)
    if placement.label_anchors is None:
        # The label's box slides round the disc, and always just clears it.
        centres = xy + outward * (RADIUS + 2) + half * outward / np.abs(outward).max(axis=1, keepdims=True)
        corners = centres[keys, None] + half[keys, None] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        boxes = Curves.of_equal_length(corners)
        backing = Style("label-backing", fill=palette.paper, opacity=0.8)
        behind = Paths(backing, "other", keys, boxes.points, boxes.starts, closed=True)
    else:
        centres = placement.label_anchors + half * outward
        leaders = np.stack([xy + outward * (RADIUS + 3), placement.label_anchors - 2 * outward], axis=1)
        dotted = Style("leader", palette.faint, width=0.8, dash=(1, 3))
        behind = paths(dotted, "other", keys, Curves.of_equal_length(leaders[keys]))
    return [behind, *inside, texts(is_long, centres, TEXT_SIZE)]


def _numbers(placement: Placement, palette: Palette, position: Ints, with_labels: bool) -> Texts:
    """Beside each disc, or in it if no label is there."""
    digits = np.floor(np.log10(position + 1)) + 1
    reach = np.stack([RADIUS + 5 + 2.8 * digits, np.full(len(position), RADIUS + 8)], axis=1)
    is_beside = ~placement.is_long & with_labels
    anchors = placement.xy + placement.outward * reach * is_beside[:, None]
    numbers = list(map(str, (position + 1).tolist()))
    return Texts(palette.position, "other", position, anchors, numbers, SMALL_TEXT_SIZE + 1, markup=False)
