"""Reading GraphML: plain, and as yEd, yEd Live, Gephi, igraph, OGDF and graph-tool write it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import zip_longest

from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder, number
from hpccm_core.formats.characters import is_marked_up, markup_text, quoted, split_numbers
from hpccm_core.formats.xml_stream import read_xml, root_signature
from hpccm_core.model.digraph import Point

SIGNATURE = root_signature("graphml")  # how a GraphML file starts
_USED = {"label", "name", "x", "y", "pos", "bends"}


@dataclass
class _Item:
    """An open `<node>` or `<edge>`."""

    kind: str
    names: tuple[str, ...]  # its id, or its source and target
    line: int
    data: dict[str, str]
    # What yEd draws. Its y points down.
    label: str = ""
    centre: tuple[float, float] | None = None
    bends: list[tuple[str, str]] = field(default_factory=list)


def read_graphml(text: str, builder: Builder) -> None:
    """Give the builder the first graph of a GraphML text, with nested graphs flattened."""
    reader = _Reader(builder)
    read_xml(text, builder, reader)
    if not reader.graphs:
        raise FileError("the GraphML has no <graph> element")


class _Reader:
    def __init__(self, builder: Builder) -> None:
        self.graphs = 0
        self._builder = builder
        self._depth = 0
        self._skipped_from = 0  # the depth of an element whose content is of no interest
        self._meanings: dict[str, str] = {}  # by key id
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._key: dict[str, str] = {}
        self._undirected: list[bool] = []  # of each open graph
        self._items: list[_Item] = []
        self._data_depth = 0  # that of the open <data>
        self._meaning = ""  # of the open <data>

    def start(self, tag: str, attributes: dict[str, str]) -> bool:
        self._depth += 1
        if self._skipped_from:
            return False
        if self._data_depth:
            return self._start_graphics(tag, attributes)
        if self._depth == 1 and tag not in ("graphml", "graph"):
            raise self._builder.error(f"this is not GraphML: its root element is {quoted(tag)}")
        if tag == "data" and self._items:
            key = attributes.get("key", "")
            self._data_depth, self._meaning = self._depth, self._meanings.get(key, key)
            return self._meaning in _USED
        if tag in ("node", "edge"):
            self._start_item(tag, attributes)
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag == "key":
            self._key = attributes
            key = attributes.get("id", "")
            self._meanings[key] = attributes.get("attr.name", key).strip().lower()
        elif tag == "hyperedge":
            raise self._builder.error("a hyperedge cannot be read; an edge has one source and one target")
        elif tag == "locator":
            self._builder.note("a <locator> points to another file, which is not read")
        elif tag in ("data", "port"):
            self._skipped_from = self._depth
        return tag == "default"

    def end(self, tag: str, text: str) -> None:
        depth = self._depth
        self._depth -= 1
        if self._skipped_from:
            self._skipped_from *= depth != self._skipped_from
        elif depth == self._data_depth:
            self._data_depth = 0
            if self._meaning in _USED:
                self._items[-1].data[self._meaning] = text
        elif self._data_depth:
            if text.strip() and not self._items[-1].label:
                self._items[-1].label = text
        elif tag in ("node", "edge"):
            item = self._items.pop()
            self._builder.line = item.line
            (self._end_node if tag == "node" else self._end_edge)(item)
        elif tag == "graph":
            self._undirected.pop()
        elif tag == "default" and text.strip():
            meaning = self._meanings.get(self._key.get("id", ""), "")
            for kind, defaults in self._defaults.items():
                if meaning in _USED and self._key.get("for", "all") in (kind, "all"):
                    defaults[meaning] = text

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if not self._undirected:
            self.graphs += 1
            if self.graphs > 1:
                self._builder.note_further_graph()
                self._skipped_from = self._depth
                return
        if self._items and self._items[-1].kind == "node":
            self._builder.mark_group(self._items[-1].names[0])
        self._builder.check_nesting(len(self._undirected))
        self._undirected.append(attributes.get("edgedefault") == "undirected")

    def _start_item(self, tag: str, attributes: dict[str, str]) -> None:
        builder = self._builder
        if not self._undirected:
            raise builder.error(f"the <{tag}> is outside any <graph>")
        try:
            names = (attributes["id"],) if tag == "node" else (attributes["source"], attributes["target"])
        except KeyError as error:
            raise builder.error(f"the <{tag}> has no {error.args[0]}") from None
        if tag == "node":
            builder.declare(names[0])
            if "yfiles.foldertype" in attributes:
                builder.mark_group(names[0])
        elif attributes.get("directed", "false" if self._undirected[-1] else "true") in ("false", "0"):
            builder.note_undirected()
        self._items.append(_Item(tag, names, builder.line, self._defaults[tag].copy()))

    def _start_graphics(self, tag: str, attributes: dict[str, str]) -> bool:
        item, get = self._items[-1], attributes.get
        if item.kind == "edge":
            if tag == "Point":
                item.bends.append((get("x", ""), get("y", "")))
            elif tag == "Bend":
                x, _, y = get("Location", "").partition(",")
                item.bends.append((x, y))
            elif (
                tag == "Arrows"
                and get("target") == "none"
                and get("source") in ("standard", "delta", "plain")
            ):
                self._builder.note_backward(*item.names)
            return False
        if tag in ("Geometry", "RectD") and item.centre is None:
            box = {key.lower(): number(value) for key, value in attributes.items()}
            if "x" in box or "y" in box:
                item.centre = (
                    box.get("x", 0) + box.get("width", 0) / 2,
                    box.get("y", 0) + box.get("height", 0) / 2,
                )
        elif tag == "Label":
            item.label = item.label or get("Text", "")
        return tag in ("NodeLabel", "Label.Text")

    def _end_node(self, item: _Item) -> None:
        """What yEd draws wins: it leaves the plain data as it was when a vertex is renamed or moved."""
        label = item.data.get("label", item.data.get("name"))
        if item.label and item.label != label:
            label = markup_text(item.label) if is_marked_up(item.label) else item.label
        pos = self._plain_position(item.data)
        drawn = item.centre and self._builder.point(*item.centre, y_down=True)
        if drawn and not (pos and math.dist(pos, drawn) < 1e-6):  # else the plain one has no rounding
            pos = drawn
        if label is not None or pos:
            self._builder.describe(item.names[0], label, pos)

    def _plain_position(self, data: dict[str, str]) -> Point | None:
        if "x" in data or "y" in data:
            return self._builder.point(data.get("x", ""), data.get("y", ""))
        numbers = split_numbers(data["pos"]) if "pos" in data else []
        return self._builder.point(*numbers[:2]) if len(numbers) > 1 else None

    def _end_edge(self, item: _Item) -> None:
        builder = self._builder
        bends = builder.bends(item.bends, y_down=True) if item.bends else ()
        if not bends and "bends" in item.data:
            numbers = split_numbers(item.data["bends"])
            bends = builder.bends(zip_longest(numbers[0::2], numbers[1::2], fillvalue=""))
        builder.edge(item.names[0], item.names[1], bends)
