"""Reading GML, as yEd, OGDF, Gephi, igraph and networkx write it."""

from __future__ import annotations

import re
from typing import Any

from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder, number
from hpccm_core.formats.characters import decode_entities, is_marked_up, markup_text, quoted, split_numbers
from hpccm_core.model.digraph import Point
from hpccm_core.model.document import Edge

ID_KEY = "hpccmId"  # a vertex's own id, where it is not the whole number that GML asks for

_GAP = r"\s*+(?:\#[^\n]*+\s*+){0,1000}"
_KEY = r"[^\W\d][\w.:-]*+"
_STRING = r"""
    "(?P<plain>[^"\\\n]*+)"
  | "(?P<escaped>[^"\\\n]*+(?:\\[^\n][^"\\\n]*+){1,50000})"(?![^\s\]])
  | "(?P<literal>[^"]*+)"(?![^\s\]])                      # a backslash is itself, as the standard says
  | "(?P<long>[^"\\]*+(?:\\.[^"\\]*+){1,50000})"
"""
_STEP = re.compile(
    rf"""\s*+(?:
        (?P<key>{_KEY}){_GAP}(?:(?P<open>\[)|(?P<bare>[^\s\[\]"\#]++)|{_STRING}|(?P<no_value>))
      | (?P<close>\]) | (?P<comment>\#[^\n]*+) | (?P<stray>\S) | \Z
    )""",
    re.VERBOSE | re.DOTALL,
)
# How a GML file starts.
SIGNATURE = re.compile(
    rf'{_GAP}(?:{_KEY}\s++(?>"[^"]*+"|[-\d.]++){_GAP}){{0,9}}graph{_GAP}\[{_GAP}(?:\]|{_KEY}[\s\["])',
    re.IGNORECASE,
)
_USED = {
    *("id", ID_KEY.lower(), "label", "name", "x", "y", "w", "h", "pos", "isgroup", "text"),
    *("source", "target", "directed", "arrow", "graphics", "labelgraphics", "center", "line", "point"),
}
_Record = dict[str, list[Any]]  # the values of each key: strings and records
_List = tuple[str, int, _Record | None]  # an open list: key, offset and, within a node or an edge, content


def read_gml(text: str, builder: Builder) -> None:
    """Give the builder the first graph of a GML text."""
    _Reader(text, builder).read()


def _first(record: _Record, key: str) -> str | None:
    for value in record.get(key, ()):
        if isinstance(value, str):
            return value
    return None


def _records(record: _Record, key: str) -> list[_Record]:
    return [value for value in record.get(key, ()) if isinstance(value, dict)]


def _part(record: _Record, key: str) -> _Record:
    return (_records(record, key) or [{}])[0] if key in record else {}


class _Reader:
    def __init__(self, text: str, builder: Builder) -> None:
        self._text, self._builder = text, builder
        self._graphs = 0
        self._graph_line = 1
        self._is_directed = False
        self._y_down = True  # in `graphics`
        self._own_ids: dict[str, str] = {}
        self._reach: dict[str, Point] = {}  # half the width and height of each vertex that is not a dot
        self._routed: list[Edge] = []

    def read(self) -> None:
        builder = self._builder
        lists: list[_List] = []
        record: _Record | None = None
        for step in _STEP.finditer(self._text):
            builder.tick()
            kind = step.lastgroup
            if kind == "close":
                if not lists:
                    raise self._error(step.end(), "this “]” closes nothing")
                key, start, content = lists.pop()
                record = lists[-1][2] if lists else None
                if content is not None and record is None:
                    builder.move_to(start)
                    (self._add_node if key == "node" else self._add_edge)(content)
            elif kind == "open":
                key = step["key"].lower()
                record = self._open(key, step.start("key"), record, lists)
                lists.append((key, step.start("key"), record))
            elif kind == "stray":
                found = self._text[step.end() - 1 : step.end() + 40].partition("\n")[0]
                raise self._error(step.end(), f"expected a key such as “node”, found {quoted(found)}")
            elif kind == "no_value":
                is_open = self._text.startswith('"', step.end())
                cause = "has a string that is not closed" if is_open else "has no value"
                raise self._error(step.start("key"), f"the key {quoted(step['key'])} {cause}")
            elif kind and kind != "comment":
                key, value = step["key"].lower(), step[kind]
                if kind in ("escaped", "long") and '\\"' in value:
                    value = re.sub(r'\\([\\"])', r"\1", value)
                if record is None:
                    self._read_setting(key, value, len(lists))
                elif key in _USED:
                    record.setdefault(key, []).append(value)
        if lists:
            key, start, _ = lists[-1]
            raise self._error(start, f"the file ends too early: the list {quoted(key)} is not closed")
        self._finish()

    def _open(self, key: str, start: int, record: _Record | None, lists: list[_List]) -> _Record | None:
        """The record to collect the new list in, if any."""
        builder = self._builder
        if len(lists) > 4:
            builder.move_to(start)
            builder.check_nesting(len(lists))
        if record is not None:
            content: _Record = {}
            if key in _USED:
                record.setdefault(key, []).append(content)
            elif key in ("node", "edge"):
                raise self._error(start, f"this {key} lies inside another list; is a “]” missing above?")
            return content
        if key in ("node", "edge"):
            if not lists:
                raise self._error(start, f"this {key} lies outside “graph [ … ]”; is a “]” too many above?")
            if len(lists) == 1 and lists[0][0] == "graph":
                return {} if self._graphs == 1 else None
            if key == "edge" and lists[0][0] == "graph":
                builder.move_to(start)
                builder.note("an edge inside the list {} is not read", lists[1][0])
        elif key == "graph" and not lists:
            builder.move_to(start)
            self._graphs += 1
            if self._graphs == 1:
                self._graph_line = builder.line
            else:
                builder.note_further_graph()
        return None

    def _read_setting(self, key: str, value: str, depth: int) -> None:
        if key == "directed" and depth < 2 and self._graphs < 2:
            self._is_directed = value.lower() in ("1", "true")
        elif key == "creator" and "gephi" in value.lower():
            self._y_down = False

    def _add_node(self, record: _Record) -> None:
        builder = self._builder
        name = builder.declare(self._name(record, "id", "node"))
        if _first(record, "isgroup") == "1":
            builder.mark_group(name)
        if own := _first(record, ID_KEY.lower()):
            self._own_ids[name] = decode_entities(own)
        label = _first(record, "label")
        if label is None:
            label = _first(_part(record, "labelgraphics"), "text") or _first(record, "name")
        if label:
            label = markup_text(label) if is_marked_up(label) else decode_entities(label)
        graphics = _part(record, "graphics")
        centre = _part(graphics, "center") or graphics
        if "x" in centre or "y" in centre:
            pos = builder.point(*self._coordinates(centre), y_down=self._y_down)
            self._reach[name] = number(_first(graphics, "w") or 0) / 2, number(_first(graphics, "h") or 0) / 2
        elif "x" in record and "y" in record:
            pos = builder.point(*self._coordinates(record))
        else:  # networkx repeats the key for each coordinate, or writes "(1, 2)"
            listed = split_numbers(" ".join(part for part in record.get("pos", ()) if isinstance(part, str)))
            pos = builder.point(*listed[:2]) if len(listed) > 1 else None
        builder.describe(name, label, pos)

    def _add_edge(self, record: _Record) -> None:
        builder = self._builder
        edge = self._name(record, "source", "edge"), self._name(record, "target", "edge")
        if "graphics" not in record and "directed" not in record:
            builder.edge(*edge)
            return
        graphics = _part(record, "graphics")
        if _first(graphics, "arrow") == "first":
            builder.note_backward(*edge)
        if _first(record, "directed") == "0":
            builder.note_undirected()
        points = map(self._coordinates, _records(_part(graphics, "line"), "point"))
        route = builder.bends(points, y_down=self._y_down) if "line" in graphics else ()
        if route and edge not in builder.edges:
            self._routed.append(edge)
        builder.edge(*edge, route)

    def _name(self, record: _Record, key: str, owner: str) -> str:
        values = record.get(key, ())
        if len(values) != 1 or not isinstance(values[0], str):
            raise self._builder.error(f"the {owner} has {'more than one' if values[1:] else 'no'} {key}")
        return decode_entities(values[0])

    @staticmethod
    def _coordinates(record: _Record) -> tuple[str, str]:
        return _first(record, "x") or "", _first(record, "y") or ""

    def _finish(self) -> None:
        builder = self._builder
        if not self._graphs:
            raise FileError("this is not GML: it has no “graph [ … ]”")
        if builder.edges and not self._is_directed:
            builder.line = self._graph_line
            builder.note_undirected()
        for tail, head in self._routed:  # a `Line` may or may not begin and end at the vertices
            route = builder.edges[tail, head]
            route = route[self._is_on(tail, route[0]) :]
            builder.edges[tail, head] = route[:-1] if route and self._is_on(head, route[-1]) else route
        builder.rename(self._own_ids)

    def _is_on(self, name: str, point: Point) -> bool:
        centre = self._builder.vertices[name].pos if name in self._reach else None
        return centre is not None and all(
            abs(value - middle) <= reach + 1
            for value, middle, reach in zip(point, centre, self._reach[name], strict=True)
        )

    def _error(self, offset: int, reason: str) -> FileError:
        self._builder.move_to(offset)
        return self._builder.error(reason)
