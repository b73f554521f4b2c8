"""Tell the maths in a label from its plain text. Whatever is not understood is plain text."""

from __future__ import annotations

import re
from string import ascii_letters
from typing import NamedTuple

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi "
    "rho varrho sigma varsigma tau upsilon phi varphi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδϵεζηθϑικλμνξπϖρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
_SIGNS = {"infty": "∞", "cdot": "·", "times": "×", "le": "≤", "ge": "≥", "to": "→", "gets": "←", "dots": "…"}
SYMBOL_COMMANDS = {**_GREEK, "ell": "ℓ", **_SIGNS}
_LETTERS = frozenset(ascii_letters + "ℓ").union(_GREEK.values())
_SYMBOLS = _LETTERS.union("+-*/=<>()[],.:|", _SIGNS.values())
_MAX_SCRIPT_DEPTH = 2

_BREAKS = re.compile(r"\r\n|[\t\n\v\f\r\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TOKEN = re.compile(r"\\([A-Za-z]+)|[0-9]+|.")
# Maths without dollar signs is a whole word, and no part of a path, an address or a file name.
_START = re.compile(
    r"(?<![\\$])\$(?P<inside>[^$ ](?:[^$]*[^$ ])?)\$(?![0-9])"
    r"|(?<![\w\\/.:@'^{}$])(?:(?P<escaped>[^\W\d_]\\[_^'])|[^\W\d_](?=[_^'])|\\(?=[A-Za-z]))"
)
_WORD_GOES_ON = re.compile(r"[\w\\^{}'@$]|[./]\w")


class Atom(NamedTuple):
    """One symbol of a formula, with its primes, subscript and superscript."""

    symbol: str  # a letter, a number or a sign
    primes: int = 0
    below: Formula = ()
    above: Formula = ()

    @property
    def is_italic(self) -> bool:
        return self.symbol in _LETTERS and (self.symbol.isascii() or self.symbol.islower())


Formula = tuple[Atom, ...]


class _NotMathsError(Exception):
    pass


def parse(label: str, markup: bool = True) -> list[str | Formula]:
    """The label as runs of printable text and formulas, on one line."""
    text = label if label.isprintable() else _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", label))
    if markup and text in _LETTERS:
        return [(Atom(text),)]
    runs: list[str | Formula] = []
    plain, done, at = "", 0, 0
    while markup and (start := _START.search(text, at)):
        at = start.end()
        if start["escaped"]:
            plain, done = plain + text[done : at - 2], at - 1
            continue
        try:
            if start["inside"]:
                formula = _Reader(start["inside"], 0).formula(0, "")
            else:
                reader = _Reader(text, start.start())
                formula, at = reader.word(), reader.at
        except _NotMathsError:
            continue
        runs += [plain + text[done : start.start()], formula]
        plain, done = "", at
    runs.append(plain + text[done:])
    return [run for run in runs if run]


class _Reader:
    def __init__(self, text: str, at: int) -> None:
        self._text, self.at = text, at

    def word(self) -> Formula:
        atoms = [self._atom(0)]
        while self._next() == "\\":
            atoms.append(self._atom(0))
        if _WORD_GOES_ON.match(self._text, self.at):
            raise _NotMathsError
        return tuple(atoms)

    def formula(self, depth: int, closer: str) -> Formula:
        atoms = []
        while self._next() != closer:
            if self._next() == " ":
                self.at += 1
            else:
                atoms.append(self._atom(depth))
        if not atoms:
            raise _NotMathsError
        self.at += 1
        return tuple(atoms)

    def _next(self) -> str:
        return self._text[self.at : self.at + 1]

    def _symbol(self) -> str:
        token = _TOKEN.match(self._text, self.at)
        symbol = "" if token is None else SYMBOL_COMMANDS.get(token[1], token[0])
        if token is None or not (symbol in _SYMBOLS or (symbol.isascii() and symbol.isdigit())):
            raise _NotMathsError
        self.at = token.end()
        return symbol

    def _atom(self, depth: int) -> Atom:
        symbol, primes = self._symbol(), 0
        scripts: dict[str, Formula] = {}
        while (mark := self._next()) in ("_", "^", "'"):
            self.at += 1
            if mark == "'":
                primes += 1
            elif mark in scripts or depth == _MAX_SCRIPT_DEPTH:
                raise _NotMathsError
            elif self._next() == "{":
                self.at += 1
                scripts[mark] = self.formula(depth + 1, "}")
            elif self._next() in ",.:)]":
                raise _NotMathsError
            else:
                scripts[mark] = (Atom(self._symbol()),)
        return Atom(symbol, primes, scripts.get("_", ()), scripts.get("^", ()))
