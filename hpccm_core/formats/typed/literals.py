"""Values in brackets, as Python, NumPy, Sage, MATLAB and mathematicians write them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from hpccm_core.formats.characters import quoted
from hpccm_core.formats.typed.names import Quoted
from hpccm_core.formats.typed.trial import BULLET, Trial

_CLOSING = dict(zip("([{<⟨", ")]}>⟩", strict=True))
_WORD = r"""[^][(){}<>⟨⟩\s,;:'"=#$\\]"""
_BARE = rf"(?:{_WORD}|\\(?![{{}}]))(?:(?<=[_^])\{{[^{{}}\n]{{0,99}}+\}}|{_WORD}|'|\\(?![{{}}]))*+"
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+\'"""
_TOKEN = re.compile(
    r"(?:[\s$]++|(?:#|%|//|```)[^\n]*+)*+(?:"
    r"(?:np|numpy)\.\w++\('?(?P<scalar>[^()'\n]++)'?\)"
    rf"|(?P<string>{_STRING})|(?P<bare>{_BARE})|\\?(?P<mark>.)|\Z)"
)
_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})|\\(['\"\\/])")


@dataclass(slots=True)
class Group:
    """What stands in one pair of brackets. In a dictionary `items` are the keys, and `values` as many."""

    start: int
    opening: str
    items: list[Group | str] = field(default_factory=list)
    values: list[Group | str] | None = None


@dataclass(slots=True)
class _Open:
    group: Group
    has_commas: bool = False
    awaits_value: bool = False
    joins: list[int] = field(default_factory=list)  # items that follow the last one without a comma
    row_ends: list[int] = field(default_factory=list)
    is_parted: bool = True

    def add(self, value: Group | str) -> None:
        group = self.group
        if self.awaits_value and group.values is not None:
            group.values.append(value)
        else:
            if not self.is_parted:
                self.joins.append(len(group.items))
            group.items.append(value)
        self.awaits_value = self.is_parted = False


def parse_values(trial: Trial, start: int) -> tuple[Group, int]:
    """The values from there on as one group, and the offset of the first thing that is no value."""
    text, builder = trial.text, trial.builder
    stack, offset, opened = [_Open(Group(start, ""))], start, 0
    while (token := _TOKEN.match(text, offset)) and (kind := token.lastgroup):
        builder.tick()
        value, at, offset, inner = token[kind], token.start(kind), token.end(), stack[-1]
        if len(stack) == 1:
            if (bullet := BULLET.match(text, at)) and (at == 0 or text[at - 1].isspace()):
                offset = bullet.end()
                continue
            if not (inner.awaits_value or (kind == "mark" and value in "([{<⟨,;:")):
                return _closed(trial, inner), at
        if kind == "string":
            inner.add(Quoted(_unescaped(value[1:-1])))
        elif kind in ("bare", "scalar"):
            inner.add(value)
        elif value in _CLOSING:
            builder.move_to(at)
            builder.check_nesting(len(stack))
            opened += 1
            builder.check_edges(opened // 4 - 1)  # an edge has brackets, and so may its ends and its data
            stack.append(_Open(Group(at, value)))
        elif len(stack) > 1 and value == _CLOSING[inner.group.opening] and not inner.awaits_value:
            stack.pop()
            stack[-1].add(_closed(trial, inner))
        elif value in (",", ";") and not inner.awaits_value:
            inner.is_parted = True
            inner.has_commas |= value == ","
            if value == ";":
                inner.row_ends.append(len(inner.group.items))
        elif value == ":" and len(inner.group.items) == len(inner.group.values or ()) + 1:
            inner.group.values, inner.awaits_value = inner.group.values or [], True
        else:
            raise trial.misfit(at, f"expected a pair such as (a, b), found {quoted(text[at : at + 50])}")
    if len(stack) > 2:
        found = text[stack[2].group.start :][:50]
        raise trial.misfit(stack[2].group.start, f"expected a pair such as (a, b), found {quoted(found)}")
    if len(stack) > 1:
        raise trial.misfit(len(text.rstrip()), "a bracket is not closed; the text ends too early")
    return _closed(trial, stack[0]), len(text)


def name_of(value: Group | str) -> str:
    """The id of a vertex that is written as this value. A tuple is spelled as Python prints it."""
    if isinstance(value, str):
        return str(value)
    parts = (repr(str(item)) if isinstance(item, Quoted) else name_of(item) for item in value.items)
    return f"{value.opening}{', '.join(parts)}{_CLOSING[value.opening]}"  # as deep as the limit on nesting


def _closed(trial: Trial, inner: _Open) -> Group:
    group = inner.group
    items = group.items
    if group.values is not None and len(group.values) != len(items):
        raise trial.misfit(
            group.start, "some entries in these brackets have a colon and a value, and some not"
        )
    if group.values is not None or not all(isinstance(item, str) for item in items):
        return group
    if inner.row_ends:  # MATLAB's [1 2; 2 3]
        bounds = zip([0, *inner.row_ends], [*inner.row_ends, len(items)], strict=True)
        group.items = [Group(group.start, "[", items[low:high]) for low, high in bounds if low < high]
    elif inner.has_commas and inner.joins:  # (New York, Boston)
        joins, words = set(inner.joins), list(map(str, items))
        starts = [number for number in range(len(items)) if number not in joins]
        group.items = [
            " ".join(words[low:high]) for low, high in zip(starts, [*starts[1:], None], strict=True)
        ]
    return group


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    text = _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
