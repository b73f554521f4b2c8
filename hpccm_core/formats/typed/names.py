"""What a piece of typed text is like: a number, the name of a vertex, words, or code."""

from __future__ import annotations

import re

# A decimal number, with a point or a comma.
NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:[.,][0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
# A pattern for brackets on one line, with at most one level inside. No separator parts them.
BRACKETED = r"\((?:[^()\n]|\([^()\n]*+\)){0,200}\)|\{(?:[^{}\n]|\{[^{}\n]*+\}){0,2000}\}|\[[^][\n]{0,200}+\]"
_BRACKETED = re.compile(BRACKETED)
_TERSE = re.compile(
    r"(?:[^\W\d_]|\\[a-zA-Z]++)(?:[_^](?:\w|\{[\w,+-]*+\}))*+['′]*+"  # a, x', \alpha, v_{1,2}
    r"|(?!_)[^\W\d]*+-?\d[\w.]*+(?<!\.)['′]*+"  # 7, v1, node_12
    r"|[({\[](?:\w(?!\w)|\d++|[-\s,'])*+[)}\]]"  # (0, 1), {a, b}
    r"|[-+*/]|[^\W\d_]\(\w\)"  # +, f(x)
)
_CODE = re.compile(
    r"[][(){}`]|(?<!\S)[-+*/:!<>|&]?==?(?!\S)|/\*|\*/|&&|\|\||:$|\w\w\*$"
    r"|^(?:\.\.\.|…|\\)$|^(?:<\w(?!\w*+>$)|</|[*>|] |>>|=[a-z]|\$\w++$)"
)
_CALL = re.compile(r'\w\([^()]{0,200}?(?:[^,] |["*&=])|\\\w\w++\{[^{}]*+\}\{')
_MARKS_OF_TEXT = re.compile(
    r"[^\W\d][)}]?[.!?…,;]['\"”]?$|\s[-–—]\s|\w:\s|(?:\S++ ){4}\S"  # of a sentence
    r"|\w\(|=|^[!-/:-@]++$|^(?:--[a-z]|<\w)|\s(?:--?[a-z]|\$\w|::)"  # of a command
)
_PHRASE = re.compile(r"(?<!\S)[^\W\d]++ [a-zß-ÿа-я]{2}|(?<!\S)[a-zß-ÿа-я]{2,}+ [^\W\d]|\S++ \S++ \S++ \S")
_ADDRESS = re.compile(r"[a-z]++://\S++")


class Quoted(str):
    """A name that stood in quotation marks, and so is a name whatever it is like."""

    __slots__ = ()


def is_terse(name: str) -> bool:
    """Whether it is a letter, a number or their like, as no word of a sentence is."""
    return len(name) <= 40 and _TERSE.fullmatch(name) is not None


def is_code(name: str) -> bool:
    """Whether a name without quotes has an open bracket, an assignment or other marks of a program."""
    if name.isalnum() or isinstance(name, Quoted):
        return False
    return bool(_CODE.search(_BRACKETED.sub("x", name)) or _CALL.search(name[:500]))


def is_wordy(name: str, is_set_apart: bool = False) -> bool:
    """Whether a name without quotes could as well be part of a sentence or a command.

    A short phrase could not if it `is_set_apart` by what prose does not have, such as an arrow or a tab.
    """
    if name.isalnum() or isinstance(name, Quoted) or is_terse(name) or _ADDRESS.fullmatch(name):
        return False
    return bool(_MARKS_OF_TEXT.search(name[:200]) or (not is_set_apart and _PHRASE.search(name[:200])))
