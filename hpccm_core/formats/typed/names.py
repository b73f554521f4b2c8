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
    r"|[^\W\d]*+-?\d[\w.]*+(?<!\.)['′]*+"  # 7, v1, node_12
    r"|[({\[](?:\w(?!\w)|\d++|[-\s,'])*+[)}\]]"  # (0, 1), {a, b}
)
_CODE = re.compile(
    r"[][(){}`]|(?<!\S)[-+*/:!<>|&]?==?(?!\S)|/\*|\*/|&&|\|\||:$|\w\w\*$"
    r"|^(?:\.\.\.|…|\\)$|^(?:</?\w|[*>|] |>>|=[a-z]|\$\w++$)"
)
_CALL = re.compile(r'\w\([^()]{0,200}?(?:[^,] |["*&=])|\\\w\w++\{[^{}]*+\}\{')
_WORDY = re.compile(
    r"[^\W\d][.!?…,;]['\"”]?$|\w\(|=|^[!-/:-@]++$|^--[a-z]|\s[-–—]\s|\w:\s"  # marks of a sentence
    r"|(?<!\S)[^\W\d]++ [a-zß-ÿа-я]{2}|(?<!\S)[a-zß-ÿа-я]{2,}+ [^\W\d]|\S++ \S++ \S++ \S"  # a phrase
)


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


def is_wordy(name: str) -> bool:
    """Whether a name without quotes could as well be part of a sentence or a command."""
    return not (name.isalnum() or isinstance(name, Quoted)) and _WORDY.search(name[:200]) is not None
