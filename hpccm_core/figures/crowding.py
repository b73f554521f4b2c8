"""How legible a finished figure is, judged from its shapes alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.figures.labels import ALIGNMENT, set_label
from hpccm_core.figures.lettering import overlaps
from hpccm_core.figures.model import Figure, Marks, Texts
from hpccm_core.figures.placement import MOST_MEASURED
from hpccm_core.geometry import Points, as_points

_MOST_NEIGHBOURS = 150
_LARGEST_DOT = 5.0


class Crowding(NamedTuple):
    """Counts of faults, the worst first."""

    covered: int  # texts and vertices that overlap another
    struck: int  # texts that a line runs through
    cramped: int  # discs with hardly room for an edge between them
    outside: int  # labels that are not in their discs
    texts: int

    @property
    def is_legible(self) -> bool:
        return not self.covered and self.struck <= 2 + self.texts / 8


def crowding(figure: Figure) -> Crowding:
    """Count what overlaps in a figure."""
    discs = [batch for batch in figure.batches if isinstance(batch, Marks) and batch.subject == "vertex"]
    centres = [as_points(batch.centres) for batch in discs]
    halves = [np.full(len(batch.keys), (0.7 + 0.7j) * batch.radius) for batch in discs]
    in_discs, cramped, outside, texts = np.concatenate([[], *centres]), 0, 0, 0
    for batch in figure.batches:
        if isinstance(batch, Texts) and batch.subject != "other":
            beside = batch.subset(np.flatnonzero(~np.isin(as_points(batch.anchors), in_discs)))
            boxes = text_boxes(beside)
            centres.append(boxes[0])
            halves.append(boxes[1])
            outside += len(beside.keys) * (batch.subject == "vertex")
            texts += len(batch.keys)
    struck = sum(len(batch.keys) for batch in figure.batches if batch.style.name == "label-backing")
    if any(len(batch.keys) > MOST_MEASURED for batch in discs):
        struck = 0  # every label has a backing there
    covered = _overlapping(np.concatenate(centres), np.concatenate(halves)) if centres else 0
    large = [k for k, batch in enumerate(discs) if batch.radius > _LARGEST_DOT]
    if large:
        cramped = _overlapping(
            np.hstack([centres[k] for k in large]), 1.75 * np.hstack([halves[k] for k in large])
        )
    return Crowding(covered, struck, cramped, outside, texts)


def text_boxes(texts: Texts) -> tuple[Points, Points]:
    """The centre of each text, and half of its width and of the height of its digits."""
    widths = np.array([set_label(text, texts.markup).width for text in texts.texts]) * texts.size
    return as_points(texts.anchors) + (0.5 - ALIGNMENT[texts.align]) * widths, widths / 2 + 0.4j * texts.size


def _overlapping(centres: Points, halves: Points) -> int:
    # Along a slant, so that neither a row nor a column falls in one place.
    keys = centres.imag + 0.3 * centres.real
    order = np.argsort(keys)
    keys, centres, halves = keys[order], centres[order], halves[order]
    reach = 2 * (halves.imag + 0.3 * halves.real).max()
    is_met = np.zeros(len(keys), dtype=bool)
    for step in range(1, min(len(keys), _MOST_NEIGHBOURS)):
        if (keys[step:] - keys[:-step]).min() > reach:
            break
        met = overlaps(centres[step:] - centres[:-step], halves[step:] + halves[:-step])
        is_met[step:] |= met
        is_met[:-step] |= met
    return int(is_met.sum())
