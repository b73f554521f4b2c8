"""What yEd and yEd Live draw for a node or an edge of GraphML. Their y points down."""

from __future__ import annotations

from functools import partial

from hpccm_core.formats.values import number
from hpccm_core.formats.xml_stream import NOTHING, Attributes, Inside, Starts

_LIVE_STYLES = [f"{kind}EdgeStyle" for kind in ("Polyline", "Arc", "Bezier", "Bridge")]
_ENDS = ("sourceArrow", "targetArrow")


class Drawn:
    """The graphics of one node or edge, as far as the file has given them."""

    label = ""
    centre: tuple[float, float] | None = None
    bends: tuple[()] | list[tuple[str, str]] = ()
    arrows: list[bool] | None = None  # at the source, and at the target

    def place(self, x: str | None, y: str | None, width: str | None, height: str | None) -> None:
        """By the first box that has a corner."""
        if self.centre is None and (x is not None or y is not None):
            self.centre = number(x or 0) + number(width or 0) / 2, number(y or 0) + number(height or 0) / 2


class Graphics:
    """Reads the elements inside a `<data>` into `drawn`."""

    def __init__(self, pieces: list[str]) -> None:
        self.drawn = Drawn()
        self._pieces = pieces
        self._shared: dict[str, list[bool]] = {}  # the arrows of the styles that yEd Live lists once
        self.of_node = Starts(
            {
                "Geometry": partial(self._box, ("x", "y", "width", "height")),
                "RectD": partial(self._box, ("X", "Y", "Width", "Height")),
                "Label": self._label_attribute,
                "NodeLabel": self._label_text,
                "Label.Text": self._label_text,
            }
        )
        self.of_graph = Starts(dict.fromkeys(_LIVE_STYLES, self._style))
        self.of_edge = Starts(
            {
                **self.of_graph,
                "GraphMLReference": self._reference,
                "Arrows": self._arrows,
                "Point": lambda attributes: self._bend(attributes.get("x", ""), attributes.get("y", "")),
                "Bend": lambda attributes: self._bend(*attributes.get("Location", "").partition(",")[::2]),
            }
        )

    def _box(self, keys: tuple[str, ...], attributes: Attributes) -> None:
        self.drawn.place(*map(attributes.get, keys))

    def _label_attribute(self, attributes: Attributes) -> None:
        self.drawn.label = self.drawn.label or attributes.get("Text", "")

    def _label_text(self, _: Attributes) -> Inside:
        self._pieces.clear()
        return NOTHING, self._end_label

    def _end_label(self) -> None:
        if not self.drawn.label and (text := "".join(self._pieces)).strip():
            self.drawn.label = text

    def _bend(self, x: str, y: str) -> None:
        self.drawn.bends = bends = self.drawn.bends or []
        bends.append((x, y))

    def _arrows(self, attributes: Attributes) -> None:
        self.drawn.arrows = [attributes.get("source", "none") != "none", attributes.get("target") != "none"]

    def _style(self, attributes: Attributes) -> Inside:
        """Each arrow is an attribute of the style, or an element inside it."""
        arrows = self.drawn.arrows = [attributes.get(end, "NONE") != "NONE" for end in _ENDS]
        if "x:Key" in attributes:
            self._shared[attributes["x:Key"]] = arrows

        def arrow(side: int, attributes: Attributes) -> Inside:
            arrows[side] = attributes.get("type") != "NONE"
            return Starts({"Arrow": partial(arrow, side)}).inside

        return Starts(
            {
                f"{style}.{end}": partial(arrow, side)
                for style in _LIVE_STYLES
                for side, end in enumerate(_ENDS)
            }
        ).inside

    def _reference(self, attributes: Attributes) -> None:
        self.drawn.arrows = self._shared.get(attributes.get("ResourceKey", ""), self.drawn.arrows)
