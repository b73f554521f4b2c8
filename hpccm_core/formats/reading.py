"""From a file or the clipboard to a document."""

from __future__ import annotations

import hashlib
import os
import re
import stat
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hpccm_core import limits
from hpccm_core.errors import FileError
from hpccm_core.formats.atomic import system_reason
from hpccm_core.formats.builder import Builder, OnProgress
from hpccm_core.formats.decoding import decode, normalise
from hpccm_core.formats.headcount import refuse_early
from hpccm_core.formats.table import EDGE_LIST, FORMATS, PROJECT, Format, format_of
from hpccm_core.model.document import Document
from hpccm_core.model.garbage import collection_paused

_HEAD = 2**16
# Formats that would pass for an edge list, and give a wrong graph.
_FOREIGN = {
    "GEXF": r"(?:<\?xml[^>]*+>\s*+)?<gexf",
    "XML or HTML of another kind": r"<(?:\?xml|!DOCTYPE|!--|html)",
    "Pajek": r"(?:%.*+\s*+){0,99}\*(?:vertices|network)\s",
    "DIMACS": r"(?:c(?: .*+)?\n\s*+){0,999}p [a-z]++ \d++ \d",
    "LEDA": r"(?:#.*+\s*+){0,99}LEDA\.GRAPH",
    "Trivial Graph Format": r"(?:1(?: .*+)?\n2(?: .*+)?\n)(?:\d++(?: .*+)?\n){0,9999}#\n\d++ \d",
    "Tulip": r"\(tlp\s",
    "TeX": r"(?:%.*+\s*+){0,99}\\(?:documentclass|begin\{|tikzset)",
    "Rich Text": r"\{\\rtf",
}


class Loaded(NamedTuple):
    """A document as it was read, and what the user should know about the reading."""

    document: Document
    notices: tuple[str, ...]  # most start with their line; none names the file
    is_project: bool  # whether Save may write a project over the file
    fingerprint: bytes | None = None  # the SHA-256 of the bytes that were read


def read_document(path: str | os.PathLike[str], progress: OnProgress | None = None) -> Loaded:
    """Read a file of any format, or raise FileError. What `progress` raises passes through."""
    try:
        with suppress(MemoryError):  # so that what was read is freed before the error is made
            data = file_bytes(Path(path))
            fingerprint, (text, notices) = hashlib.sha256(data).digest(), decode(data)
            del data
            loaded = _read(text, format_of(path), progress)
            return loaded._replace(notices=notices + loaded.notices, fingerprint=fingerprint)
    except FileError as error:
        raise FileError(error.reason, os.fspath(path), error.line) from None
    raise FileError("there is not enough memory to read the file", os.fspath(path))


def read_pasted(text: str) -> Loaded:
    """Read text from the clipboard, in whichever format it is."""
    _check_size(len(text))
    return _read(normalise(text), None, None)


def file_bytes(path: Path) -> bytes:
    """The content of an ordinary file within the size limit, or `FileError` without the name."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise FileError("this is a folder, not a file")
        if not stat.S_ISREG(status.st_mode):
            raise FileError("this is a device or a pipe, not a file")
        _check_size(status.st_size)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise FileError(f"cannot be opened: {system_reason(error)}") from None


def _check_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise FileError(f"the file is larger than the limit of {limits.MAX_FILE_BYTES / 2**20:g} MiB")


@collection_paused()
def _read(text: str, named: Format | None, progress: OnProgress | None) -> Loaded:
    if not text or text.isspace():
        raise FileError("there is nothing to read: it is empty")
    chosen = _choose(text, named)
    builder = Builder(text, progress)
    refuse_early(text, chosen.listings, builder)
    chosen.read(text, builder)
    document, notices = builder.finish()
    if named not in (None, chosen):
        notices = (f"the content is not what the extension says; it is read as {chosen.title}", *notices)
    builder.report(len(text))
    return Loaded(document, notices, chosen is named is PROJECT)


def _choose(text: str, named: Format | None) -> Format:
    head = text[:_HEAD]
    for entry in FORMATS:
        if entry.signature and entry.signature.match(head):
            return entry
    if named and named.signature:
        return EDGE_LIST if named.writable and named is not PROJECT and _is_bare_pairs(head) else named
    for title, start in _FOREIGN.items():
        if re.match(start, head.lstrip(), re.IGNORECASE):
            raise FileError(f"this is {title}, which is not read; use GraphML, GML, DOT or an edge list")
    return named or EDGE_LIST


def _is_bare_pairs(head: str) -> bool:
    """Whether this is plainly an edge list, and not the damaged file that its extension suggests."""
    lines = [line for line in head.split("\n")[:50] if line.strip() and not line.startswith("#")]
    is_pair = re.compile(r"(?!Creator|Version)\w++(?:\s*+(?:[,;]|->)\s*+|\s++)\w++\s*+").fullmatch
    return len(lines) > 1 and all(map(is_pair, lines))
