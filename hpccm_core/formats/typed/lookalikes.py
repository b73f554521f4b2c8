"""What a text looks like that is not read, for the message that refuses it."""

from __future__ import annotations

import re

_HEAD = 2**16
# Formats that say what they are. Some would pass for an edge list, and give a wrong graph.
_FOREIGN = {
    "GEXF": r"(?:<\?xml[^>]*+>\s*+)?<gexf",
    "a drawing of Ipe": r"(?:<[?!][^>]*+>\s*+){0,9}<ipe",
    "XML or HTML of another kind": r"<(?:\?xml|!DOCTYPE|!--|html)",
    "Pajek": r"(?:%.*+\s*+){0,99}\*(?:vertices|network)\s",
    "DIMACS": r"(?:c(?: .*+)?\n\s*+){0,999}p [a-z]++ \d++ \d",
    "LEDA": r"(?:#.*+\s*+){0,99}LEDA\.GRAPH",
    "Tulip": r"\(tlp\s",
    "TSPLIB": r"NAME ?:.*+\n(?:COMMENT.*+\n){0,9}TYPE ?:",
    "the Rome format": r"(?:\d++ 0 *+\n)++#\s++\d++ 0 \d++ \d",
    "the text format of the early Graph Drawing contests": (
        r"(?:#.*+\s*+)*+\d++(?: *+#.*+)?\n(?:#.*+\s|[-\d.]++ [-\d.]++(?: *+#.*+)?\n|\n)++\d++ \d++ \["
        r"|(?:#.*+\s*+){0,9}?#.*(?:Number of Nodes|NumNodes).*+\s++(?:#.*+\s*+)*+\d++\s*?\n"
    ),
    "sparse6 (nauty's copyg -g makes graph6 of it)": r"(?:>>sparse6<<)?:[?-~]{2,}+\s*?(?:\n|\Z)",
    "nauty's planar code": r">>planar_code",
    "a Mermaid diagram that is no flowchart": r"(?:```.*+\s*+)?(?:sequence|class|state|er)Diagram\b",
    "TeX": (
        r"(?:%.*+\s*+){0,99}"
        r"\\(?:documentclass|usepackage|newcommand|begin\{|tikzset|(?:node|draw|path) ?[\[(])"
    ),
    "Rich Text": r"\{\\rtf",
    "source code": r"#!/|<\?php",
    "a table of edges that lacks the column of one end": (
        r'"?(?:source|target|from|to)"?[,;\t]"?(?:weight|label|type)"?\n'
    ),
    "a table of vertices (open the table of edges, with the columns Source and Target)": (
        r'"?id"?[,;\t]"?label"?(?![^\n]*(?:source|from))[,;\t\n]'
    ),
}
# Marks of other kinds of text, in the order in which they are looked for.
_KINDS = {
    "XML or HTML": r"\A\s*+<\w[^<>\n]*+>|</\w++>",
    "TeX": r"\\(?:begin|end|section|item|draw|node|cite|ref|emph|text\w\w|frac|newcommand)\b",
    "JSON of another kind": r'\A(?://.*+|```.*+|[\s\[])*+\{\s*+"[^"\n]*+"\s*+:',
    "source code": (
        r"^[ \t]*+(?:def|class|import|use|function|return|#include|#define) \S"
        r"|^[ \t]*+(?:var|let|const|fn|func|int|void|SELECT) \S"
        r"|^[ \t]*+(?:if|for|while|from) .*(?:[:{]$| import )|\w\(.*\)[;:]?$"
        r"|^[ \t]*+[\w.]++ [-+:]?= |\{$"
    ),
    "prose": r"(?:(?<!\S)[^\W\d_]{2,}+[,;:]? ){3}[^\W\d_]{2}|[^\W\d_]{2} [^\W\d_]{2,}+[.!?]$",
}


def foreign_format(text: str) -> str | None:
    """The name of the format that the text starts like, if that is one which is not read."""
    head = text[:_HEAD].lstrip()
    return next((name for name, start in _FOREIGN.items() if re.match(start, head, re.IGNORECASE)), None)


def likeness(text: str) -> str | None:
    """What kind of text this seems to be, once no notation has explained it."""
    head = "\n".join(line[:300] for line in text[:_HEAD].split("\n") if not line.startswith("# "))
    return next((name for name, marks in _KINDS.items() if re.search(marks, head, re.MULTILINE)), None)
