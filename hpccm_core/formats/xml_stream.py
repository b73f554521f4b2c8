"""XML as a stream of events. No entity is expanded and nothing is fetched."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cache
from xml.parsers import expat

from hpccm_core import limits
from hpccm_core.formats.builder import Builder
from hpccm_core.formats.characters import quoted

_CHUNK = 2**18
_LONGEST_TAG = 2**24  # expat reads an unfinished tag again with every chunk
_REFERENCE = re.compile(
    r"<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>|&(?!(?:amp|lt|gt|quot|apos);)([^\s#;&<\"']++);", re.DOTALL
)
_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


Attributes = dict[str, str]
# What to do at the start of an element, by its name without the prefix: namespaces may be missing or wrong.
# An element that is not listed is looked through.
Starts = Mapping[str, Callable[[Attributes], "Inside | None"]]
# What a start answers: the starts that hold inside the element, and what to call at its end.
Inside = tuple[Starts, Callable[[], object] | None]
SKIPPED: Inside = {}, None


def root_signature(tag: str) -> re.Pattern[str]:
    """Matches the start of an XML file with this root."""
    prolog = r"(?:(?><!--.*?-->|<[?!][^<>]*+>?|\]\s*+>)\s*+){0,99}"
    return re.compile(rf"\s*+{prolog}<(?:\w+:)?{tag}[\s/>]", re.DOTALL)


def read_xml(
    text: str, builder: Builder, root: Callable[[str, Attributes], Inside], pieces: list[str]
) -> None:
    """Walk an XML text, or raise FileError with the line. All character data is appended to `pieces`."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.specified_attributes = True
    start = len(text) - len(text.lstrip())  # expat allows nothing before the declaration
    skipped_lines = text.count("\n", 0, start)
    open_elements: list[Inside] = []
    tag_of = cache(lambda name: name.rpartition(":")[2])

    def on_root(name: str, attributes: Attributes) -> None:
        builder.line = parser.CurrentLineNumber + skipped_lines
        open_elements.append(root(tag_of(name), attributes))
        parser.StartElementHandler = on_start

    def on_start(name: str, attributes: Attributes) -> None:
        starts = open_elements[-1][0]
        action = starts and starts.get(tag_of(name))
        if len(open_elements) > limits.MAX_NESTING:
            builder.line = parser.CurrentLineNumber + skipped_lines
            builder.check_nesting(len(open_elements) // 3)  # a level of a graph takes several elements
        if action:
            builder.line = parser.CurrentLineNumber + skipped_lines
            open_elements.append(action(attributes) or (starts, None))
        else:
            open_elements.append((starts, None))

    def on_end(_: str) -> None:
        if end := open_elements.pop()[1]:
            end()

    def on_entity(name: str, *_: object) -> None:
        builder.line = parser.CurrentLineNumber + skipped_lines
        raise builder.error(f"the file declares the entity {quoted(name)}; entities are never expanded")

    parser.StartElementHandler, parser.EndElementHandler = on_root, on_end
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler = on_entity
    fed = 0
    try:
        for offset in range(start, len(text), _CHUNK):
            builder.report(offset)
            chunk = text[offset : offset + _CHUNK]
            parser.Parse(chunk, False)
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > _LONGEST_TAG:
                raise builder.error(f"a tag or comment is longer than {_LONGEST_TAG // 2**20} MiB")
        parser.Parse("", True)
    except expat.ExpatError as error:
        builder.line = error.lineno + skipped_lines
        cause = "the file ends too early" if error.code in _CUT_SHORT else expat.ErrorString(error.code)
        raise builder.error(f"the XML is broken: {cause}") from None
    if "<!DOCTYPE" in text:
        _refuse_references(text, builder)


def _refuse_references(text: str, builder: Builder) -> None:
    """Expat silently drops an entity that an unread DTD might define."""
    for match in _REFERENCE.finditer(text):
        if match[1]:
            builder.line = text.count("\n", 0, match.start()) + 1
            raise builder.error(f"the file uses the entity {quoted(match[0])}; entities are never expanded")
