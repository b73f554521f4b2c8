"""The key to the marks that a figure really holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hpccm_core.figures.labels import label_width
from hpccm_core.figures.metrics import TEX_STRETCH
from hpccm_core.figures.model import Figure, Layer, Marks, Paths, Shapes, Texts
from hpccm_core.figures.palette import Palette

_CAPTIONS = {
    "path": "Hamiltonian path",
    "completion": "completion edge",
    "crossing": "crossing",
    "left-page": "left page",
    "right-page": "right page",
    "polygon": "st-polygon",
    "median": "median",
    "cut": "cut, and continued",
}


def legend(layers: Iterable[Layer], palette: Palette, width: float, size: float = 12.0) -> Layer:
    """Rows of at most this width, running right and down from the origin. `size` is that of the text."""
    found = {batch.style.name: batch for batch in Figure(list(layers)).batches[::-1]}
    pages = sorted((name for name in found if name.removeprefix("page-").isdigit()), key=lambda n: int(n[5:]))
    captions = _CAPTIONS | {name: name.replace("-", " ") for name in [*pages, "other-pages"]}
    shapes: list[Shapes] = []
    x = y = 0.0
    for number, (name, caption) in enumerate(captions.items()):
        if name not in found:
            continue
        batch, key = found[name], np.array([number])
        sample = size * (0.8 if isinstance(batch, Marks) else 2.0)
        needed = sample + 0.6 * size + TEX_STRETCH * label_width(caption, size, False)
        if x and x + needed + 0.3 * size > width:
            x, y = 0.0, y - 1.5 * size
        if isinstance(batch, Marks):
            shapes.append(replace(batch, subject="other", keys=key, centres=np.array([(x + sample / 2, y)])))
        else:
            is_area = batch.style.fill is not None
            outline = [(0, -0.5), (2, -0.5), (2, 0.5), (0, 0.5)] if is_area else [(0.15, 0), (1.95, 0)]
            points = np.multiply(outline, size) + np.array([x, y])
            shapes.append(
                Paths(batch.style, "other", key, points, np.array([0, len(points)]), closed=is_area)
            )
        anchor = np.array([(x + sample + 0.6 * size, y)])
        shapes.append(Texts(palette.label, "other", key, anchor, [caption], size, "left", markup=False))
        x += needed + 0.9 * size
    return Layer("legend", shapes)
