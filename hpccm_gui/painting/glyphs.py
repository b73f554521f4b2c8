"""Paint many labels at once: each is shaped once, and all glyphs of one font go to Qt in one run."""

from __future__ import annotations

from functools import lru_cache
from itertools import repeat

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGlyphRun, QPainter

from hpccm_core.figures.labels import ALIGNMENT, set_label
from hpccm_core.figures.model import Texts
from hpccm_core.model.cached import cached_property
from hpccm_gui.painting.exact import colour
from hpccm_gui.painting.fonts import EM, FONTS_IN_USE, drawable, fit, shaped
from hpccm_gui.painting.raster import Raster

# The most labels that are painted from each size, in logical pixels, upward. More would overlap.
_LEGIBLE = ((7.0, 1200), (4.5, 250))
_COLUMNS = 5  # of a glyph's row: font, size, index, x, y; lengths are in ems of the label, y down


class TextPainter:
    def __init__(self, texts: Texts) -> None:
        self._texts = texts

    @cached_property
    def _reach(self) -> float:
        """No label extends further from its anchor: a character is at most an em wide."""
        return self._texts.size * (max(map(len, self._texts.texts)) + 1)

    def paint(self, painter: QPainter, view: Raster) -> None:
        texts = self._texts
        size = texts.size * view.scale
        most = next((count for least, count in _LEGIBLE if size >= least * view.density), 0)
        if not most:
            return
        x, y = texts.anchors.T
        reach = self._reach * view.scale
        near = view.grown(1.5 * size)
        chosen = near._replace(left=near.left - reach, right=near.right + reach).visible(x, y, x, y)
        if len(chosen) > most:
            chosen = near.visible(x, y, x, y)
        if not 0 < len(chosen) <= most:
            return
        labels = map(texts.texts.__getitem__, chosen.tolist())
        shaped = list(map(_label_glyphs, labels, repeat(texts.markup), repeat(texts.align)))
        rows = np.frombuffer(b"".join(shaped)).reshape(-1, _COLUMNS)
        owners = np.repeat(chosen, np.array(list(map(len, shaped))) // (_COLUMNS * rows.itemsize))
        x, y = view.pixels(x[owners], y[owners])
        x, y = x + rows[:, 3] * size, y + rows[:, 4] * size
        faces = np.where(near.meets(x, y, x, y), 2 * rows[:, 0] + rows[:, 1], -1)
        painter.setPen(colour(texts.style.fill, texts.style.opacity))
        for face in set(faces.tolist()) - {-1}:
            members = np.flatnonzero(faces == face)
            font, share = rows[members[0], :2]
            scale = size * share / EM
            run = QGlyphRun()
            run.setRawFont(FONTS_IN_USE[int(font)])
            run.setGlyphIndexes(rows[members, 2].astype(int).tolist())
            run.setPositions(list(map(QPointF, (x[members] / scale).tolist(), (y[members] / scale).tolist())))
            painter.save()
            painter.scale(scale, scale)
            painter.drawGlyphRun(QPointF(), run)
            painter.restore()


@lru_cache(maxsize=2**15)
def _label_glyphs(text: str, markup: bool, align: str) -> bytes:
    label = set_label(text, markup)
    rows = []
    for piece in label.pieces:
        size, left = fit(piece)
        left -= ALIGNMENT[align] * label.width
        for font, index, x, y in shaped(drawable(piece.text), piece.italic):
            rows.append((font, size, index, left + x * size, y * size - piece.y))
    return np.array(rows, dtype=np.float64).tobytes()
