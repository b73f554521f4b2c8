"""The key to the marks that a figure really holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hpccm_core.figures.labels import label_width
from hpccm_core.figures.model import Layer, Marks, Paths, Shapes, Texts
from hpccm_core.figures.palette import Palette

_CAPTIONS = {
    "path": "Hamiltonian path",
    "completion": "completion edge",
    "crossing": "crossing",
    "left-page": "left page",
    "right-page": "right page",
    "polygon": "st-polygon",
    "median": "median",
}
_SIZE = 12.0
_SAMPLE = 24.0


def legend(layers: Iterable[Layer], palette: Palette, width: float) -> Layer:
    """Rows of at most this width, running right and down from the origin."""
    found = {batch.style.name: batch for layer in layers for batch in layer.shapes}
    shapes: list[Shapes] = []
    x = y = 0.0
    for number, (name, caption) in enumerate(_CAPTIONS.items()):
        if name not in found:
            continue
        batch, key = found[name], np.array([number])
        sample = _SAMPLE / 2 if isinstance(batch, Marks) else _SAMPLE
        needed = sample + 8 + label_width(caption, _SIZE, False)
        if x and x + needed > width:
            x, y = 0.0, y - 1.6 * _SIZE
        if isinstance(batch, Marks):
            shapes.append(replace(batch, subject="other", keys=key, centres=np.array([(x + sample / 2, y)])))
        else:
            is_area = batch.style.fill is not None
            outline = [(0, -6), (sample, -6), (sample, 6), (0, 6)] if is_area else [(2, 0), (sample - 1, 0)]
            points = np.add(outline, (x, y))
            shapes.append(
                Paths(batch.style, "other", key, points, np.array([0, len(points)]), closed=is_area)
            )
        anchor = np.array([(x + sample + 8, y)])
        shapes.append(Texts(palette.label, "other", key, anchor, [caption], _SIZE, "left", markup=False))
        x += needed + 16
    return Layer("legend", shapes)
