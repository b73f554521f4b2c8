"""How far the ink of a figure reaches."""

from __future__ import annotations

import numpy as np

from hpccm_core.figures.geometry import extreme_points, with_arrowheads
from hpccm_core.figures.labels import ALIGNMENT, set_label
from hpccm_core.figures.model import Figure, Marks, Shapes, Texts
from hpccm_core.model.arrays import Floats

Bounds = tuple[float, float, float, float]  # left, bottom, right, top

POINTS_PER_UNIT = 0.75  # a unit is a pixel at 96 dpi
PAGE_MARGIN = 4.0


def figure_bounds(figure: Figure, text_stretch: float = 1.0) -> Bounds:
    """The box round all strokes, arrowheads and text; all zeros for an empty figure."""
    batches = [shapes for layer in figure.layers for shapes in layer.shapes if len(shapes.keys)]
    if not batches:
        return 0.0, 0.0, 0.0, 0.0
    corners = np.vstack([_corners(shapes, text_stretch) for shapes in batches])
    return (*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())


def page_bounds(figure: Figure, text_stretch: float = 1.0) -> Bounds:
    """The cropped page of an export. `text_stretch` makes room for a reader's wider font."""
    left, bottom, right, top = figure_bounds(figure, text_stretch)
    return left - PAGE_MARGIN, bottom - PAGE_MARGIN, right + PAGE_MARGIN, top + PAGE_MARGIN


def _corners(shapes: Shapes, text_stretch: float) -> Floats:
    if isinstance(shapes, Texts):
        extents = np.array([set_label(text, shapes.markup)[1:] for text in shapes.texts]) * shapes.size
        width, share = extents[:, 0] * text_stretch, ALIGNMENT[shapes.align]
        low = shapes.anchors + np.column_stack([-share * width, extents[:, 1]])
        high = shapes.anchors + np.column_stack([(1 - share) * width, extents[:, 2]])
        return np.array([low.min(axis=0), high.max(axis=0)])
    reach = shapes.style.width / 2 if shapes.style.stroke else 0.0
    if isinstance(shapes, Marks):
        points, reach = shapes.centres, reach + shapes.radius
    else:
        points = extreme_points(shapes)
        if shapes.arrow:
            points = np.vstack([points, with_arrowheads(shapes)[1].reshape(-1, 2)])
    return np.array([points.min(axis=0) - reach, points.max(axis=0) + reach])
