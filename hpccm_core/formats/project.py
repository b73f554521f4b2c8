"""The `.hpccm` project: versioned JSON with one vertex or edge a line."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple, get_args

from hpccm_core.errors import FileError, InputError
from hpccm_core.formats.builder import Builder
from hpccm_core.formats.characters import REPLACEMENT, SURROGATE, quoted
from hpccm_core.formats.json_cursor import JsonCursor, damaged
from hpccm_core.formats.portable import Written, with_completion
from hpccm_core.model.constraints import Constraint, parse_constraint
from hpccm_core.model.digraph import Bends, Point
from hpccm_core.model.document import Document, Edge, EmbeddingChoice, PageKind, PerEdge, Settings, Vertex
from hpccm_core.model.looks import LOOK_CHOICES, Look

NAME = "hpccm-project"  # the value of "format"
VERSION = 2  # the newest that is read
SIGNATURE = re.compile(r'\s*+\{\s*+"[^"\n]*+"\s*+:')  # how any JSON object starts
_CHOICES = {
    "per_edge": get_args(PerEdge),
    "embedding": get_args(EmbeddingChoice),
    "pages": get_args(PageKind),
}


class _Fields(NamedTuple):
    """Those that a version knows. Any other gets a notice, whatever a later version means by it."""

    project: set[str]
    settings: set[str]
    vertex: set[str]
    edge: set[str]


_FIRST = _Fields(
    {"format", "version", "settings", "vertices", "edges", "order"},
    {"per_edge", "embedding"},
    {"id", "label", "pos"},
    {"source", "target", "bends"},
)
_ADDED_IN_2 = _Fields({"constraints"}, {"pages"}, set(LOOK_CHOICES), {"colour", "emphasis"})
_FIELDS = {1: _FIRST, 2: _Fields(*map(set.union, _FIRST, _ADDED_IN_2))}

# Most lines as they are written, which are read several times as fast without the JSON decoder.
_STRING = r'"([^"\\\x00-\x1f]{0,99}+)"'
_NUMBER = r"(-?(?:0|[1-9][0-9]*+)\.[0-9]++)"
_PLAIN_VERTEX = re.compile(
    rf'\{{"id": {_STRING}(?:, "label": {_STRING})?, "pos": \[{_NUMBER}, {_NUMBER}\]\}},\s*+'
)
_PLAIN_EDGE = re.compile(rf'\{{"source": {_STRING}, "target": {_STRING}\}},\s*+')
_json = json.JSONEncoder(ensure_ascii=False).encode
# What JSON allows as it is, but UTF-8, XML or a text editor would not keep.
_FRAGILE = re.compile(r"[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def project_text(document: Document) -> str:
    """The document as a project, from which it is read back exactly."""
    settings, looks = document.settings, document.looks
    choices = {key: value for key in _CHOICES if (value := getattr(settings, key))}
    members = [
        f'"format": "{NAME}"',
        f'"version": {_version_needed(document)}',
        f'"settings": {_json(choices)}',
        _array(
            "vertices", (_vertex_text(*entry, looks.get(entry[0])) for entry in document.vertices.items())
        ),
        _array("edges", (_edge_text(*entry, looks.get(entry[0])) for entry in document.edges.items())),
    ]
    if settings.order is not None:
        members.append(_array("order", map(_json, settings.order)))
    if settings.constraints:
        members.append(_array("constraints", (_json(each.to_dict()) for each in settings.constraints)))
    text = "{\n  " + ",\n  ".join(members) + "\n}\n"
    return _FRAGILE.sub(lambda character: f"\\u{ord(character[0]):04x}", text)


def _version_needed(document: Document) -> int:
    """The oldest format that holds the document, so that as many releases as possible open it."""
    settings = document.settings
    is_old = settings == Settings(settings.per_edge, settings.embedding, settings.order)
    return 1 if is_old and not document.looks and settings.embedding in ("auto", "drawn") else 2


def write_project(document: Document, completion: Collection[Edge]) -> Written:
    """The document as a project, with the completion edges as ordinary ones."""
    notices = ("a project does not mark completion edges; they are saved as ordinary edges",)
    return Written(project_text(with_completion(document, completion)), notices if completion else ())


def _array(key: str, items: Iterable[str]) -> str:
    body = ",\n    ".join(items)
    return f'"{key}": [\n    {body}\n  ]' if body else f'"{key}": []'


def _vertex_text(name: str, vertex: Vertex, look: Look | None) -> str:
    label = "" if vertex.label == name else f', "label": {_json(vertex.label)}'
    pos = "" if vertex.pos is None else f', "pos": {_point_text(vertex.pos)}'
    return f'{{"id": {_json(name)}{label}{pos}{_look_text(look) if look else ""}}}'


def _edge_text(edge: Edge, bends: Bends, look: Look | None) -> str:
    route = f', "bends": [{", ".join(map(_point_text, bends))}]' if bends else ""
    return (
        f'{{"source": {_json(edge[0])}, "target": {_json(edge[1])}{route}{_look_text(look) if look else ""}}}'
    )


def _look_text(look: Look) -> str:
    return "".join(f', "{key}": "{value}"' for key, value in look._asdict().items() if value)


def _point_text(point: Point) -> str:
    return f"[{float(point[0])!r}, {float(point[1])!r}]".replace("nan", "NaN").replace("inf", "Infinity")


def read_project(text: str, builder: Builder) -> None:
    """Give the builder a project of this or any earlier version."""
    known = _FIELDS[_version(JsonCursor(text, builder), builder)]
    _read_members(JsonCursor(text, builder), known, builder)


def _version(cursor: JsonCursor, builder: Builder) -> int:
    """Found before all else is read, since a later version may give any other field a new meaning."""
    header: dict[str, object] = {}
    for key in cursor.keys():  # noqa: SIM118
        if key in ("format", "version"):
            header[key] = cursor.value()
        else:
            cursor.skip()
        if len(header) == 2:
            break
    if header.get("format") != NAME:
        raise FileError(f'this JSON is not a project of this editor: it lacks "format": "{NAME}"')
    version = header.get("version")
    if not (isinstance(version, float) and version.is_integer() and version >= 1):
        raise damaged(builder, '"version" must be a whole number from 1')
    if version > VERSION:
        raise FileError(
            f"the project was saved by a newer editor, in format version {version:g}; "
            f"this one reads up to version {VERSION}. Update hpccm-editor to open it"
        )
    return int(version)


def _read_members(cursor: JsonCursor, known: _Fields, builder: Builder) -> None:
    choices: dict[str, Any] = {}
    seen, constraints = set(), dict[Constraint, int]()  # each with its line
    for key in cursor.keys():  # noqa: SIM118
        if key in seen:
            raise damaged(builder, f"{quoted(key)} is given twice")
        seen.add(key)
        if key == "vertices":
            for entry in cursor.items(_PLAIN_VERTEX):
                if isinstance(entry, re.Match):
                    name, label, x, y = entry.groups()
                    _add_vertex(name, name if label is None else label, (float(x), float(y)), builder)
                else:
                    _read_vertex(_fields(entry, "a vertex", known.vertex, builder), builder)
        elif key == "edges":
            for entry in cursor.items(_PLAIN_EDGE):
                if isinstance(entry, re.Match):
                    builder.edge(entry[1], entry[2])
                else:
                    _read_edge(_fields(entry, "an edge", known.edge, builder), builder)
        elif key == "settings":
            choices |= _choices(_fields(cursor.value(), '"settings"', known.settings, builder), builder)
        elif key == "order":
            choices[key] = tuple(_text(name, 'an entry of "order"', builder) for name in cursor.items())
        elif key == "constraints" and key in known.project:
            constraints = {_constraint(entry, builder): builder.line for entry in cursor.items()}
        else:
            cursor.skip()
            if key not in known.project:
                builder.note(_UNKNOWN, key)
    for key in ("vertices", "edges"):
        if key not in seen:
            raise damaged(builder, f'it has no "{key}"')
    for name, line in builder.undeclared.items():
        builder.line = line
        raise damaged(builder, f"an edge ends at {quoted(name)}, which is not among the vertices")
    for constraint, builder.line in constraints.items():
        if not constraint.fits(builder.vertices, builder.edges):
            part = "an edge" if constraint.edges else "a vertex"
            raise damaged(
                builder, f"the constraint {quoted(constraint.text())} names {part} that is not there"
            )
    builder.settings = Settings(**choices, constraints=tuple(constraints))


_UNKNOWN = "the field {} is unknown, and will not be saved again"


def _read_vertex(fields: dict[str, object], builder: Builder) -> None:
    name = _text(fields.get("id"), 'the "id" of a vertex', builder)
    label = _text(fields.get("label", name), 'the "label" of a vertex', builder)
    pos = fields.get("pos")
    _add_vertex(name, label, None if pos is None else _pair(pos, '"pos"', builder), builder)
    _read_look(name, fields, builder)


def _add_vertex(name: str, label: str, pos: Point | None, builder: Builder) -> None:
    if name in builder.vertices:
        raise damaged(builder, f"two vertices have the id {quoted(name)}")
    # Not through `describe`: a project keeps a label exactly as it was.
    builder.vertices[builder.declare(name)] = Vertex(label, pos and builder.point(*pos))


def _read_edge(fields: dict[str, object], builder: Builder) -> None:
    tail = _text(fields.get("source"), 'the "source" of an edge', builder)
    head = _text(fields.get("target"), 'the "target" of an edge', builder)
    bends = fields.get("bends", [])
    if not isinstance(bends, list):
        raise damaged(builder, '"bends" must be a list of points')
    builder.edge(tail, head, builder.bends(_pair(bend, "a bend", builder) for bend in bends) if bends else ())
    _read_look((tail, head), fields, builder)


def _read_look(owner: str | Edge, fields: dict[str, Any], builder: Builder) -> None:
    if fields.keys().isdisjoint(LOOK_CHOICES):
        return
    given = {key: fields[key] for key in LOOK_CHOICES if fields.get(key) is not None}
    for key, value in given.items():
        if value not in LOOK_CHOICES[key]:
            raise damaged(builder, f'"{key}" must be one of {", ".join(map(_json, LOOK_CHOICES[key]))}')
    if given:
        builder.looks[owner] = Look(**given)


def _constraint(entry: object, builder: Builder) -> Constraint:
    match entry:
        case {"page": [edge, float(page)], **rest} if page.is_integer():  # all numbers are read as floats
            entry = {"page": [edge, int(page)], **rest}
    try:
        constraint = parse_constraint(entry)
    except InputError as error:
        raise damaged(builder, str(error)) from None
    return constraint.renamed(lambda name: _text(name, "a vertex in a constraint", builder))


def _choices(fields: dict[str, object], builder: Builder) -> dict[str, object]:
    for key, values in _CHOICES.items():
        if key in fields and fields[key] not in values:
            raise damaged(builder, f'"{key}" must be {" or ".join(map(_json, values))}')
    return fields


def _fields(entry: object, what: str, known: set[str], builder: Builder) -> dict[str, object]:
    if not isinstance(entry, dict):
        raise damaged(builder, f"{what} must be an object in braces")
    if not known.issuperset(entry):
        builder.note(_UNKNOWN, min(entry.keys() - known))
        return {key: value for key, value in entry.items() if key in known}
    return entry


def _text(value: object, what: str, builder: Builder) -> str:
    if not isinstance(value, str):
        raise damaged(builder, f"{what} must be text in double quotes")
    builder.check_length(value)
    if value.isascii() or not SURROGATE.search(value):
        return value
    builder.note("{} holds half a character (a lone surrogate), which is replaced", value)
    return SURROGATE.sub(REPLACEMENT, value)


def _pair(value: object, what: str, builder: Builder) -> Point:
    match value:
        case [float(x), float(y)]:
            return x, y
    raise damaged(builder, f"{what} must be two numbers, as in [10, 20]")
