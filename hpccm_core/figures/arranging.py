"""Move and scale finished layers, and put them next to one another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hpccm_core.figures.bounds import figure_bounds
from hpccm_core.figures.metrics import TEX_STRETCH
from hpccm_core.figures.model import Figure, Layer, Marks, Paths, Shapes
from hpccm_core.model.arrays import Floats


def corners(layers: Sequence[Layer]) -> Floats:
    """The lower left and the upper right corner, with room for the text as TeX sets it."""
    return np.reshape(figure_bounds(Figure(layers), TEX_STRETCH), (2, 2))


def extent(layers: Sequence[Layer]) -> Floats:
    """The width and the height."""
    return np.diff(corners(layers), axis=0).ravel()


def adjoined(fixed: Sequence[Layer], moving: Sequence[Layer], below: bool, gap: float) -> list[Layer]:
    """The fixed layers, and the moving ones centred under them or on their right."""
    if not fixed or not moving:
        return [*fixed, *moving]
    box, own = corners(fixed), corners(moving)
    shift = box.mean(axis=0) - own.mean(axis=0)
    if below:
        shift[1] = box[0, 1] - gap - own[1, 1]
    else:
        shift[0] = box[1, 0] + gap - own[0, 0]
    return [*fixed, *transformed(moving, 1.0, shift)]


def transformed(layers: Sequence[Layer], scale: float, shift: Floats | float = 0.0) -> list[Layer]:
    """With every length multiplied, and then moved."""
    return [Layer(layer.name, [moved(batch, shift, scale) for batch in layer.shapes]) for layer in layers]


def moved(batch: Shapes, shift: Floats | float, scale: float = 1.0) -> Shapes:
    """The same for one batch."""
    style = batch.style
    style = replace(style, width=style.width * scale, dash=tuple(each * scale for each in style.dash))
    if isinstance(batch, Paths):
        centres = None if batch.centres is None else batch.centres * scale + shift
        points = batch.points * scale + shift
        return replace(batch, style=style, points=points, arrow=batch.arrow * scale, centres=centres)
    if isinstance(batch, Marks):
        return replace(batch, style=style, centres=batch.centres * scale + shift, radius=batch.radius * scale)
    return replace(batch, anchors=batch.anchors * scale + shift, size=batch.size * scale)
