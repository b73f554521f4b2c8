"""Put the drawing, the book and the legend together as a figure for paper."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hpccm_core.answer import Answer
from hpccm_core.errors import UnsolvableError
from hpccm_core.figures.book import place_book
from hpccm_core.figures.bounds import figure_bounds
from hpccm_core.figures.layers import DEFAULT_LAYERS, styled_layers
from hpccm_core.figures.legend import legend
from hpccm_core.figures.model import Figure, Layer, Marks, Paths, Shapes
from hpccm_core.figures.palette import BLACK_AND_WHITE, LIGHT, Palette
from hpccm_core.figures.placement import place_drawing
from hpccm_core.model.digraph import Digraph, Point
from hpccm_core.solvers.polygons import Polygons, find_polygons

_GAP = 44.0


@dataclass(frozen=True)
class FigureOptions:
    """What an exported figure shows, and how."""

    view: Literal["graph", "book", "both"] = "both"
    layers: frozenset[str] = DEFAULT_LAYERS
    colours: Literal["colour", "black-and-white"] = "colour"
    spine: Literal["vertical", "horizontal"] = "vertical"

    @property
    def palette(self) -> Palette:
        return LIGHT if self.colours == "colour" else BLACK_AND_WHITE


def compose(graph: Digraph, result: Answer | None, options: FigureOptions, shown: bool) -> Figure:
    """`shown` tells whether the drawing has the result's embedding. Without a result there is no book."""
    palette, wanted, horizontal = options.palette, options.layers, options.spine == "horizontal"
    if result is None and options.view == "book":
        raise UnsolvableError("the graph has no book, since it cannot be solved")
    layers: list[Layer] = []
    if options.view != "book":
        polygons = visible_polygons(result, shown, wanted)
        layers = _named(
            "graph", styled_layers(place_drawing(graph, result, shown), palette, wanted, polygons)
        )
    if result is not None and options.view != "graph":
        book = _named("book", styled_layers(place_book(result.book, horizontal), palette, wanted))
        layers += _next_to(layers, book, below=horizontal, gap=_GAP) if layers else book
    title = "Digraph"
    if result is not None:
        title = f"Upward book embedding: {result.summary()} ({result.terms()})"
    figure = Figure(layers, title)
    return with_legend(figure, palette) if "legend" in wanted else figure


def visible_polygons(result: Answer | None, shown: bool, wanted: Collection[str]) -> Polygons | None:
    """Only an outerplanar embedding has st-polygons, and only a drawing of it can show them."""
    if result is None or not result.embedding.is_outerplanar or not shown or "polygons" not in wanted:
        return None
    return find_polygons(result.embedding, result.problem.per_edge)


def with_legend(figure: Figure, palette: Palette) -> Figure:
    """The figure with the key to its marks under it."""
    left, _, right, _ = figure_bounds(figure)
    key = legend(figure.layers, palette, max(right - left, 260))
    if not key.shapes:
        return figure
    return replace(figure, layers=[*figure.layers, *_next_to(figure.layers, [key], below=True, gap=_GAP / 2)])


def _named(prefix: str, layers: Sequence[Layer]) -> list[Layer]:
    return [Layer(f"{prefix}-{layer.name}", layer.shapes) for layer in layers]


def _next_to(fixed: Sequence[Layer], moving: Sequence[Layer], below: bool, gap: float) -> list[Layer]:
    """The moving layers, centred under the fixed ones or on their right."""
    left, bottom, right, top = figure_bounds(Figure(fixed))
    own_left, own_bottom, own_right, own_top = figure_bounds(Figure(moving))
    if below:
        shift = (left + right - own_left - own_right) / 2, bottom - gap - own_top
    else:
        shift = right + gap - own_left, (bottom + top - own_bottom - own_top) / 2
    return [Layer(layer.name, [_shifted(batch, shift) for batch in layer.shapes]) for layer in moving]


def _shifted(batch: Shapes, by: Point) -> Shapes:
    if isinstance(batch, Paths):
        return replace(batch, points=batch.points + by)
    if isinstance(batch, Marks):
        return replace(batch, centres=batch.centres + by)
    return replace(batch, anchors=batch.anchors + by)
