"""Copy a figure to the clipboard."""

from __future__ import annotations

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from hpccm_core.figures.fitting import Maker, for_article
from hpccm_core.figures.options import FigureOptions
from hpccm_core.figures.writers.svg import svg_text
from hpccm_core.figures.writers.tikz import tikz_text
from hpccm_core.model.document import Document
from hpccm_gui.painting.export import DEFAULT_DPI
from hpccm_gui.painting.images import render_image


def copy_figure(
    make: Maker, options: FigureOptions, kind: str, project: Document, dpi: float = DEFAULT_DPI
) -> tuple[str, ...]:
    """Put a figure on the clipboard as an "image", "SVG" or "TikZ", and return its notices."""
    clipboard = QGuiApplication.clipboard()
    figure = for_article(make, options) if kind == "TikZ" else make(options)
    if kind == "image":
        clipboard.setImage(render_image(figure, dpi))
    elif kind == "TikZ":
        clipboard.setText(tikz_text(figure))
    else:
        svg, data = svg_text(figure, project), QMimeData()
        data.setText(svg)
        data.setData("image/svg+xml", svg.encode())
        clipboard.setMimeData(data)
    return figure.notices
