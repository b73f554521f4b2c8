"""Writing edge lists: plain text, CSV and TSV."""

from __future__ import annotations

import re
from collections.abc import Collection

from hpccm_core.errors import FileError
from hpccm_core.formats.csv_cells import text_cell
from hpccm_core.formats.edge_layout import HEADER_COMMENT, Layout, detect_layout
from hpccm_core.formats.edge_reader import LABEL_COMMENT
from hpccm_core.formats.portable import Portable, Written, portable
from hpccm_core.model.document import Document, Edge

# Names that need no quotes, whichever separator a reader tries.
_PLAIN = re.compile(r"(?!.*--|sep=)(?:-?[\w\\$.])(?:[\w\\$.:^+*@&!?~-]|\{\w*\})*")


def write_text(document: Document, completion: Collection[Edge]) -> Written:
    """The document as lines of `tail head`, with its labels in comments."""
    fit = portable(document, completion)
    names = {name: _cell(name) for name in fit.document.vertices}
    lines = [
        f"{names[tail]} {names[head]}{' # completion' * ((tail, head) in fit.completion)}\n"
        for tail, head in fit.document.edges
    ]
    lines += [f"{names[name]}\n" for name in _isolated(fit.document)]
    labels = [
        f"{LABEL_COMMENT}{_enclosed(name)} {_enclosed(vertex.label)}\n"
        for name, vertex in fit.document.vertices.items()
        if vertex.label != name
    ]
    text = "".join(lines + labels)
    if not fit.document.edges or not _is_plainly_edges(text):
        text = f"{HEADER_COMMENT}\n{text}"
    notices = ("labels are written as comments, which other programs skip",) if labels else ()
    return Written(text, _notices(fit) + notices)


def write_table(document: Document, completion: Collection[Edge], delimiter: str) -> Written:
    """The document as CSV or TSV under a header, with its labels in columns."""
    fit = portable(document, completion)
    vertices = fit.document.vertices
    # A name that is spelled as in the header is quoted, or its row might pass for a second header.
    names = {name: _enclosed(name) if name == "source" else _cell(text_cell(name)) for name in vertices}
    has_labels = any(vertex.label != name for name, vertex in vertices.items())
    labels = {name: _cell(text_cell(vertex.label)) for name, vertex in vertices.items() if has_labels}
    header = ["source", "target"] + ["source_label", "target_label"] * has_labels
    rows = [header + ["completion"] * bool(fit.completion)]
    for tail, head in [*fit.document.edges, *((name, "") for name in _isolated(fit.document))]:
        row = [names[tail], names.get(head, "")]
        if has_labels:
            row += [labels[tail], labels.get(head, "")]
        if fit.completion:
            row.append(str((tail, head) in fit.completion).lower() if head else "")
        rows.append(row)
    return Written("".join(f"{delimiter.join(row)}\n" for row in rows), _notices(fit))


def _is_plainly_edges(text: str) -> bool:
    """Whether no line would be taken for a title or a header."""
    try:
        return detect_layout(text) == Layout()
    except FileError:
        return False


def _cell(name: str) -> str:
    return name if _PLAIN.fullmatch(name) else _enclosed(name)


def _enclosed(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _isolated(document: Document) -> list[str]:
    ends = {end for edge in document.edges for end in edge}
    return [name for name in document.vertices if name not in ends]


def _notices(fit: Portable) -> tuple[str, ...]:
    is_drawn = any(vertex.pos is not None for vertex in fit.document.vertices.values())
    return fit.notices + ("an edge list holds no positions or bends; they are left out",) * is_drawn
