"""How far the ink of a figure reaches."""

from __future__ import annotations

import numpy as np

from hpccm_core.figures.labels import ALIGNMENT, label_extents
from hpccm_core.figures.model import Bounds, Figure, Marks, Shapes, Texts
from hpccm_core.figures.path_shapes import extreme_points, with_arrowheads
from hpccm_core.model.arrays import Floats

POINTS_PER_UNIT = 0.75  # a unit is a pixel at 96 dpi
PAGE_MARGIN = 4.0


def figure_bounds(figure: Figure, text_stretch: float = 1.0) -> Bounds:
    """The box round all strokes, arrowheads and text; all zeros for an empty figure."""
    if not figure.batches:
        return 0.0, 0.0, 0.0, 0.0
    corners = np.vstack([_corners(shapes, text_stretch) for shapes in figure.batches])
    return (*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())


def page_bounds(figure: Figure, text_stretch: float = 1.0) -> Bounds:
    """The cropped page of an export. `text_stretch` makes room for a reader's wider font."""
    if figure.page is not None:
        return figure.page
    left, bottom, right, top = figure_bounds(figure, text_stretch)
    return left - PAGE_MARGIN, bottom - PAGE_MARGIN, right + PAGE_MARGIN, top + PAGE_MARGIN


def _corners(shapes: Shapes, text_stretch: float) -> Floats:
    if isinstance(shapes, Texts):
        width, below, above = label_extents(shapes.texts, shapes.markup).T * shapes.size
        (x, y), share = shapes.anchors.T, ALIGNMENT[shapes.align]
        left = x - share * width * text_stretch
        return np.array(
            [(left.min(), (y + below).min()), ((left + width * text_stretch).max(), (y + above).max())]
        )
    reach = shapes.style.width / 2 if shapes.style.stroke else 0.0
    if isinstance(shapes, Marks):
        points, reach = shapes.centres, reach + shapes.radius
    else:
        points = extreme_points(shapes)
        if shapes.arrow:
            points = np.vstack([points, with_arrowheads(shapes)[1].reshape(-1, 2)])
    x, y = points.T  # NumPy reduces a column far faster than rows of two
    return np.array([(x.min() - reach, y.min() - reach), (x.max() + reach, y.max() + reach)])
