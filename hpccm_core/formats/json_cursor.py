"""JSON read one member at a time, for line numbers, progress and little memory."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hpccm_core import limits
from hpccm_core.errors import FileError
from hpccm_core.formats.builder import Builder
from hpccm_core.formats.characters import quoted

_SPACE = re.compile(r"\s*+")
_DECODER = json.JSONDecoder(parse_int=float)
_LONGEST_RUN = 4096  # items between two chances to cancel


class PlainItems(NamedTuple):
    """Takes a run of plain items in one step, which is several times as fast as decoding each."""

    item: re.Pattern[str]  # with its comma, and the space after that
    take: Callable[[list[tuple[str, ...]]], bool]  # gets the groups of each, and may decline them all


def damaged(builder: Builder, cause: str, what: str = "project") -> FileError:
    """The error for a project or other JSON that cannot be read, at the builder's line."""
    return builder.error(f"the {what} is damaged: {cause}")


class JsonCursor:
    """A place in a JSON text. Unless another decoder is given, every number is read as a float."""

    def __init__(
        self, text: str, builder: Builder, what: str = "project", decoder: json.JSONDecoder = _DECODER
    ) -> None:
        self._text, self._builder, self._what, self._decoder = text, builder, what, decoder
        self._offset = 0
        self._go(0)

    def keys(self) -> Iterator[str]:
        """The keys of the object that is the whole text. The caller takes or skips each value."""
        for _ in self._members("{", "}"):
            if not self._text.startswith('"', self._offset):
                raise self._unexpected("a name in double quotes")
            key = str(self.value())
            self._expect(":")
            yield key
        self.finish()

    def finish(self) -> None:
        """Raise unless the text ends here."""
        if self._offset < len(self._text):
            raise self._unexpected("the end of the file")

    def items(self, plain: PlainItems | None = None) -> Iterator[object]:
        """The values of the array that is next, but for those that are taken as plain."""
        offered_until = 0
        for _ in self._members("[", "]"):
            if plain and self._offset >= offered_until:
                offered_until = self._offer_run(plain)
            yield self.value(depth=1)

    def value(self, depth: int = 0) -> object:
        """The value that is next. `depth` is the number of arrays around it."""
        self._builder.move_to(self._offset)
        try:
            value, end = self._decoder.raw_decode(self._text, self._offset)
        except json.JSONDecodeError as error:
            self._go(error.pos)
            if error.msg.startswith("Unterminated"):
                self._go(len(self._text))
            raise self._unexpected("valid JSON") from None
        except RecursionError:
            self._builder.check_nesting(limits.MAX_NESTING + 1)
        if end - self._offset > limits.MAX_NESTING:
            self._check_nesting([value], depth)
        self._go(end)
        return value

    def skip(self) -> None:
        if self._text.startswith("[", self._offset):
            for _ in self.items():
                pass
        else:
            self.value()

    def _offer_run(self, plain: PlainItems) -> int:
        """Move past the plain items that come next if they are taken. Returns where they end."""
        rows: list[tuple[str, ...]] = []
        end = self._offset
        while len(rows) < _LONGEST_RUN and (match := plain.item.match(self._text, end)):
            rows.append(match.groups())
            end = match.end()
        if rows and plain.take(rows):
            self._offset = end
        return end

    def _check_nesting(self, values: list[object], depth: int) -> None:
        while nests := [value for value in values if isinstance(value, (list, dict))]:
            depth += 1
            self._builder.check_nesting(depth)
            values = [
                value for nest in nests for value in (nest.values() if isinstance(nest, dict) else nest)
            ]

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        if not self._take(closing):
            yield
            while self._take(","):
                yield
            if not self._take(closing):
                raise self._unexpected(f"a comma or {quoted(closing)}")

    def _go(self, offset: int) -> None:
        space = _SPACE.match(self._text, offset)
        self._offset = space.end() if space else offset

    def _take(self, mark: str) -> bool:
        found = self._text.startswith(mark, self._offset)
        if found:
            self._go(self._offset + 1)
        return found

    def _expect(self, mark: str) -> None:
        if not self._take(mark):
            raise self._unexpected(quoted(mark))

    def _unexpected(self, wanted: str) -> FileError:
        self._builder.move_to(self._offset)
        found = self._text[self._offset : self._offset + 50].partition("\n")[0]
        cause = f"expected {wanted}, found {quoted(found)}" if found else "the file ends too early"
        return damaged(self._builder, cause, self._what)
