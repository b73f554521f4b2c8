"""The project that an exported SVG carries."""

from __future__ import annotations

from html import escape

from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder
from hpccm_core.formats.project import NAME, project_text
from hpccm_core.formats.project_reader import read_project
from hpccm_core.formats.xml_stream import NOTHING, Attributes, Inside, Starts, XmlStream, root_signature
from hpccm_core.model.document import Document

SIGNATURE = root_signature("svg")  # how an SVG file starts
_LINES_PER_PART = 1000  # libxml2, which many SVG programs use, refuses a text of over 10 MB


def project_metadata(document: Document) -> str:
    """A complete `<metadata>` element that holds the project."""
    lines = escape(project_text(document), quote=False).removesuffix("\n").split("\n")
    parts = "".join(
        f'<{NAME} xmlns="urn:hpccm-editor" xml:space="preserve">{part}\n</{NAME}>'
        for start in range(0, len(lines), _LINES_PER_PART)
        for part in ["\n".join(lines[start : start + _LINES_PER_PART])]
    )
    return f"<metadata>{parts}</metadata>"


def read_svg(text: str, builder: Builder) -> None:
    """Give the builder the project that an exported SVG carries in its metadata."""
    parts: list[str] = []
    xml = XmlStream(text, builder)

    def start_part(_: Attributes) -> Inside:
        xml.pieces[:] = [] if parts else ["\n" * (xml.locate() - 1)]  # so that lines count as in the SVG
        return NOTHING, lambda: parts.append("".join(xml.pieces))

    if NAME in text:
        xml.read(lambda *_: Starts({NAME: start_part}).inside)
    if not parts:
        raise FileError(
            "this SVG carries no project; only one that this editor exported opens again, "
            "and only while no other program has removed its metadata"
        )
    project = "".join(parts)
    builder.continue_in(project)
    read_project(project, builder)
