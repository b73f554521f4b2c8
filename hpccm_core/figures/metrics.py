"""The typeface of figures and its widths, so that text can be set without a font at hand."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

# These share the metrics of Times, and nearly every system has one of them.
FONT_FAMILIES = ("Times New Roman", "Liberation Serif", "Nimbus Roman", "Tinos", "Times")
# In ems. The baseline lies below the anchor by a distance that centres digits and lower case alike.
BASELINE, ASCENT, DESCENT = 0.29, 0.9, 0.25
TEX_STRETCH = 1.08  # how much wider a text usually is in Computer Modern


def _table(characters_by_width: dict[int, str]) -> dict[str, float]:
    return {each: width / 1000 for width, characters in characters_by_width.items() for each in characters}


# fmt: off
_UPRIGHT = _table({
    180: "'", 200: "|", 219: "′", 250: " ,.·", 278: "/:;\\ijltłι", 333: "!()-I[]`fr‘’ˉˆ˜", 389: "Js",
    408: '"ςτζε', 444: "?acezγχξν“”", 480: "^{}δθℓλ", 500: "#$*0123456789_bdghknopquvxy–ßøυϑροκπβ",
    530: "~ηαϕμσ", 556: "FPS", 564: "+<=>−×≤≥", 580: "φΓΣ", 611: "ELTZŁ", 640: "ψΔΞ", 667: "BCRæωϖ",
    722: "ADGHKNOQUVXYwΘΠΥØœΛ", 740: "ΦΨΩ∞", 778: "&m", 833: "%", 889: "MÆ", 921: "@", 944: "W",
})
_ITALIC = _table({
    278: "fijltι", 333: "I", 358: "τ", 389: "rszγε", 410: "ζςℓ", 444: "cekvxyJνξλχϵ", 465: "υδ",
    500: "abdghnopquSκρϱθϑσηβπμ", 525: "αϕ", 556: "LTYZφ", 611: "ABEFPRVX", 621: "ψ", 667: "wCKN",
    722: "mDGHOQUωϖ", 833: "MW",
})
# fmt: on


def text_width(text: str, italic: bool = False) -> float:
    """The advance of plain text in ems; an estimate on the wide side outside Latin and Greek."""
    table = _ITALIC if italic else _UPRIGHT
    return sum([table.get(character) or _estimate(character) for character in text])


@lru_cache(maxsize=4096)
def _estimate(character: str) -> float:
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0.0
    if (base := unicodedata.normalize("NFD", character)[0]) in _UPRIGHT:
        return _UPRIGHT[base]
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return {"Ll": 0.55, "Lu": 0.75, "Lo": 0.65}.get(category, 1.0)
