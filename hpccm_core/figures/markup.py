"""Tell the maths in a label from its plain text. Whatever is not understood is plain text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice
from string import ascii_letters, ascii_uppercase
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
_CAPITALS = frozenset(ascii_uppercase)
_SYMBOLS = _LETTERS.union("+-*/=<>()[],.:|", _SIGNS.values())
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "tilde": "\u0303", "vec": "\u20d7"}  # the combining marks
_ALPHABETS = {"mathrm": "", "mathcal": "SCRIPT", "mathbb": "DOUBLE-STRUCK"}  # by their names in Unicode
_SYNONYMS = {"overline": "bar", "widehat": "hat", "widetilde": "tilde", "text": "mathrm", "rightarrow": "to"}
_MAX_SCRIPT_DEPTH, _MAX_NESTING = 2, 4

_BREAKS = re.compile(r"\r\n|[\t\n\v\f\r\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TOKEN = re.compile(r"\\([A-Za-z]+)|[0-9]+|.")
# Maths without dollar signs is a whole word, and no part of a path, an address or a file name.
_START = re.compile(
    r"(?<![\\$])\$(?P<inside>[^$ ](?:[^$]*[^$ ])?)\$(?![0-9])"
    r"|(?<![\w\\/.:@'^{}$])(?:(?P<escaped>[^\W\d_]\\[_^'])|[^\W\d_](?=[_^'])|\\(?=[A-Za-z]))"
)
_WORD_GOES_ON = re.compile(r"[\w\\^{}'@$]|[./]\w")
_COMMAND = re.compile(r"(?<![\\/.:])(?<![^\W_])\\([A-Za-z]+)")
_COMMAND_IN_MATHS = re.compile(r"\\([A-Za-z]+)")


class Atom(NamedTuple):
    """One symbol of a formula, with its primes, subscript and superscript."""

    symbol: str  # a letter, a number or a sign; with an argument, the name of a command
    primes: int = 0
    below: Formula = ()
    above: Formula = ()
    argument: Formula = ()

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


def in_alphabet(command: str, symbol: str) -> str:
    """The character that shows a symbol in the argument of a command such as `mathbb`."""
    if not (alphabet := _ALPHABETS.get(command)):
        return symbol
    try:
        return unicodedata.lookup(f"MATHEMATICAL {alphabet} CAPITAL {symbol}")
    except KeyError:  # some are older than the rest
        return unicodedata.lookup(f"{alphabet} CAPITAL {symbol}")


def maths_hint(label: str) -> str:
    """Why a command in the label shows as it was typed, or "" if none does."""
    if "\\" not in label:
        return ""
    known = [*ACCENTS, *_ALPHABETS, *SYMBOL_COMMANDS]
    texts = [run for run in parse(label) if isinstance(run, str)]
    pattern = _COMMAND_IN_MATHS if "$" in label or "{" in label else _COMMAND
    names = [name for text in texts for name in pattern.findall(text)]
    if unknown := next((name for name in names if name not in known), None):
        close = (
            [_SYNONYMS[unknown]] if unknown in _SYNONYMS else get_close_matches(unknown[:30], known, 1, 0.7)
        )
        usual = ", ".join(f"\\{name}" for name in (*ACCENTS, *_ALPHABETS))
        advice = (
            f"The nearest is \\{close[0]}" if close else f"Labels know Greek letters, {usual} and a few signs"
        )
        return f"\\{unknown[:30]} is not a command that labels know, so it shows as typed. {advice}"
    if not names:
        return ""
    if limited := next((name for name in names if _ALPHABETS.get(name)), None):
        return f"\\{limited} takes capital letters only, as in \\{limited}{{R}}; anything else shows as typed"
    return f"\\{names[0]} shows as typed, as its formula is unclear: check the braces, or put it in $…$"


def maths_hints(labels: Iterable[str]) -> tuple[str, ...]:
    """The first few different hints."""
    return tuple(dict.fromkeys(islice(filter(None, map(maths_hint, labels)), 50)))[:3]


class _Reader:
    def __init__(self, text: str, at: int) -> None:
        self._text, self.at, self._nesting = text, at, 0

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

    def _nucleus(self, depth: int) -> Atom:
        """A symbol, or a command with its argument."""
        token = _TOKEN.match(self._text, self.at)
        if token is None or not (token[1] in ACCENTS or token[1] in _ALPHABETS):
            return Atom(self._symbol())
        self.at, self._nesting = token.end(), self._nesting + 1
        while self._next() == " ":
            self.at += 1
        if self._nesting > _MAX_NESTING:
            raise _NotMathsError
        argument = self._argument(depth)
        self._nesting -= 1
        is_capitals = all(atom == Atom(atom.symbol) and atom.symbol in _CAPITALS for atom in argument)
        if _ALPHABETS.get(token[1]) and not is_capitals:  # TeX's fonts have no others
            raise _NotMathsError
        return Atom(token[1], argument=argument)

    def _argument(self, depth: int) -> Formula:
        if self._next() == "{":
            self.at += 1
            return self.formula(depth, "}")
        if self._next() in ",.:)]":
            raise _NotMathsError
        return (self._nucleus(depth),)

    def _atom(self, depth: int) -> Atom:
        nucleus, primes = self._nucleus(depth), 0
        scripts: dict[str, Formula] = {}
        while (mark := self._next()) in ("_", "^", "'"):
            self.at += 1
            if mark == "'":
                primes += 1
            elif mark in scripts or depth == _MAX_SCRIPT_DEPTH:
                raise _NotMathsError
            else:
                scripts[mark] = self._argument(depth + 1)
        return nucleus._replace(primes=primes, below=scripts.get("_", ()), above=scripts.get("^", ()))
