"""The syntax of GML: nested lists of keys and values."""

from __future__ import annotations

import re
from typing import Any

ID_KEY = "hpccmId"  # a vertex's own id, where it is not the whole number that GML asks for
Pairs = list[tuple[str, Any]]  # each key as it is spelled, with a list or a value that still has its quotes
Record = dict[str, Any]  # the first value of each key, in lower case

_GAP = r"\s*+(?:\#[^\n]*+\s*+){0,1000}"
_KEY = r"[^\W\d][\w.:-]*+"
_VALUE = r"""
    [^\s\[\]"\#]++
  | "[^"\\\n]*+"
  | "[^"\\\n]*+(?:\\[^\n][^"\\\n]*+){1,50000}"(?![^\s\]])
  | "[^"]*+"(?![^\s\]])                         # a backslash is itself, as the standard says
  | "[^"\\]*+(?:\\.[^"\\]*+){1,50000}"          # escapes, over several lines
"""
PAIR = re.compile(rf"\s*+({_KEY})\s*+({_VALUE})", re.VERBOSE | re.DOTALL)  # a key and its value
# All the pairs that are next, and what follows them.
STEP = re.compile(
    rf"""(?P<pairs>(?:\s*+{_KEY}\s*+(?>{_VALUE})){{0,999}})\s*+(?:
        (?P<close>\]) | (?P<key>{_KEY}){_GAP}(?:(?P<open>\[)|(?P<value>{_VALUE})|(?P<no_value>))
      | \#[^\n]*+ | (?P<stray>\S) | (?P<end>\Z)
    )""",
    re.VERBOSE | re.DOTALL,
)
# How a GML file starts.
SIGNATURE = re.compile(
    rf'{_GAP}(?:{_KEY}\s++(?>"[^"]*+"|[-\d.]++){_GAP}){{0,9}}graph{_GAP}\[{_GAP}(?:\]|{_KEY}[\s\["])',
    re.IGNORECASE,
)

# Large files consist of nodes and edges in the usual order of keys. Taking one whole is much the quicker.
_PLAIN = r'(?>[-+.0-9eE]++|"[^"\\\n]*+")'
_TAKEN = rf"\s++({_PLAIN})\s++"
_IGNORED = rf"(?:(?:type|shape|fill|outline|width|style|weight|value|completion)\s++{_PLAIN}\s++){{0,9}}"
_NODE = rf"""node\s*+\[\s*+ id{_TAKEN} (?:label{_TAKEN})? (?:{ID_KEY}{_TAKEN})? {_IGNORED}
    (?:graphics\s*+\[\s*+ x{_TAKEN} y{_TAKEN} w{_TAKEN} h{_TAKEN} {_IGNORED} \]\s*+)? \]"""
_FORWARD = r'(?:targetArrow\s++"standard"|arrow\s++"last")\s++'
_EDGE = rf"""edge\s*+\[\s*+ source{_TAKEN} target{_TAKEN} {_IGNORED}
    (?:graphics\s*+\[\s*+ {_IGNORED} {_FORWARD} {_IGNORED} \]\s*+)? \]"""
# Its groups: the item; a node's id, label, own id, x, y, w and h; the source and target of a forward edge.
PLAIN_ITEM = re.compile(rf"\s*+({_NODE}|{_EDGE})", re.VERBOSE)


def record_of(pairs: object) -> Record:
    """A list by its keys; anything else counts as an empty list."""
    return {key.lower(): value for key, value in reversed(pairs)} if isinstance(pairs, list) else {}


def values_of(pairs: object, wanted: str) -> list[Any]:
    """All the values of a key that a list may repeat."""
    return [value for key, value in pairs if key.lower() == wanted] if isinstance(pairs, list) else []


def text_of(value: object) -> str | None:
    """A value without its quotes and escapes, or None if it is missing or a list."""
    if not isinstance(value, str):
        return None
    if value[0] != '"':
        return value
    inner = value[1:-1]
    return re.sub(r'\\([\\"])', r"\1", inner) if '\\"' in inner else inner
