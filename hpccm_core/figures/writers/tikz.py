"""TikZ that can be read and restyled: every colour and style is named once, at the top."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle

from hpccm_core.figures.bounds import POINTS_PER_UNIT, page_bounds
from hpccm_core.figures.metrics import BASELINE
from hpccm_core.figures.model import Figure, Marks, Paths, Shapes, Texts
from hpccm_core.figures.path_shapes import ARROW_HALF_WIDTH
from hpccm_core.figures.writers.common import Frame, Names, numeral, triples
from hpccm_core.figures.writers.tex import FONT, label_squeeze, label_tex, page_scale, text_scale

_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}
_LIBRARY = r"\usetikzlibrary{arrows.meta}"
_POINTS_A_LINE = 6
# This crops the page as the standalone class would, which a basic TeX installation lacks.
_OPENING = rf"""\documentclass{{article}}
\usepackage{{tikz}}
{_LIBRARY}
\newsavebox\figurebox
\begin{{document}}
\begin{{lrbox}}{{\figurebox}}%
"""
_CLOSING = r"""\end{lrbox}
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\figurebox+6pt\relax
\pdfpageheight=\dimexpr\ht\figurebox+\dp\figurebox+6pt\relax
\hoffset=\dimexpr3pt-1in\relax
\voffset=\hoffset
\shipout\box\figurebox
\end{document}
"""


def tikz_text(figure: Figure, standalone: bool = False) -> str:
    """A `tikzpicture` to `\\input`, or a whole document of one cropped page."""
    bounds = page_bounds(figure)
    scale = page_scale(bounds)
    # Coordinates are figure units, unless those would overflow TeX's numbers.
    frame = Frame(bounds[:2], (scale / POINTS_PER_UNIT,) * 2, "({},{})")
    colours, styles, body = Names(), Names(), []
    for layer in figure.layers:
        body.append(f"  % {layer.name}")
        for shapes in layer.shapes:
            kind = "-arrow" if isinstance(shapes, Paths) and shapes.arrow else ""
            style = styles.name(f"hp-{shapes.style.name}{kind}", ", ".join(_options(shapes, scale, colours)))
            body.extend(f"  {line}" for line in _commands(shapes, style, frame))
    lines = [
        r"\begin{tikzpicture}[",
        f"  x={POINTS_PER_UNIT}bp, y={POINTS_PER_UNIT}bp, line join=round,",
        *(f"  {name}/.style={{{options}}}," for name, options in styles.values.items()),
        "]",
        *(
            f"  \\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}"
            for name, code in colours.values.items()
        ),
        *body,
        "\\end{tikzpicture}%\n",
    ]
    picture = "\n".join(lines)
    if standalone:
        return _OPENING + picture + _CLOSING
    return f"% In the preamble: \\usepackage{{tikz}} {_LIBRARY}\n{picture}"


def _options(shapes: Shapes, scale: float, colours: Names) -> Iterator[str]:
    def length(units: float) -> str:
        return f"{numeral(max(units * scale, 0.01))}bp"

    style = shapes.style
    if isinstance(shapes, Texts):
        yield f"text={colours.name(f'hp-{style.name}', style.fill or '#000000')}"
        yield f"anchor={_ANCHORS[shapes.align]}, inner sep=0pt, outer sep=0pt, font={FONT}"
        yield f"yshift=-{length(BASELINE * shapes.size)}, scale={numeral(text_scale(shapes.size * scale))}"
    else:
        if style.stroke:
            yield f"draw={colours.name(f'hp-{style.name}', style.stroke)}, line width={length(style.width)}"
            dashes = [f"{word} {length(units)}" for word, units in zip(cycle(("on", "off")), style.dash)]
            yield f"dash pattern={' '.join(dashes)}" if dashes else "line cap=round"
        if style.fill:
            yield f"fill={colours.name(f'hp-{style.name}-fill', style.fill)}"
    if isinstance(shapes, Marks):
        yield "circle" if shapes.shape == "circle" else "rectangle"
        yield f"minimum size={length(2 * shapes.radius)}, inner sep=0pt"
    if isinstance(shapes, Paths) and shapes.arrow * scale >= 0.5:
        size = f"length={length(shapes.arrow)}, width={length(2 * ARROW_HALF_WIDTH * shapes.arrow)}"
        yield f"-{{Triangle[{size}, line width=0pt]}}"
    if style.opacity < 1:
        yield f"opacity={numeral(style.opacity)}"


def _commands(shapes: Shapes, style: str, frame: Frame) -> Iterator[str]:
    if isinstance(shapes, Marks):
        yield from (f"\\node[{style}] at {centre} {{}};" for centre in frame.spell(shapes.centres))
    elif isinstance(shapes, Texts):
        for anchor, text in zip(frame.spell(shapes.anchors), shapes.texts, strict=True):
            squeeze = label_squeeze(text, shapes.markup)
            options = style if squeeze == 1 else f"{style}, scale={numeral(squeeze)}"
            yield f"\\node[{options}] at {anchor} {{{label_tex(text, shapes.markup)}}};"
    else:
        for points in frame.spell_paths(shapes):
            if shapes.curved:
                steps = [f".. controls {a} and {b} .. {end}" for a, b, end in triples(points)]
            else:
                steps = [f"-- {point}" for point in points[1:]]
            steps = [points[0], *steps, *(["-- cycle"] if shapes.closed else [])]
            rows = (" ".join(steps[at : at + _POINTS_A_LINE]) for at in range(0, len(steps), _POINTS_A_LINE))
            yield f"\\path[{style}] " + "\n    ".join(rows) + ";"
