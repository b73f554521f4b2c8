"""Labels and numbers that keep their sides during a drag. Placed at every frame, they would lag and jump."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hpccm_core.figures.model import Figure, Layer, Paths, Shapes, Texts
from hpccm_core.figures.placement import Placement
from hpccm_core.figures.sizes import Sizes

CAPTION_LAYERS = frozenset({"labels", "numbers"})


class HeldCaptions:
    def __init__(self, figure: Figure, placement: Placement, sizes: Sizes) -> None:
        self._layers = [layer for layer in figure.layers if layer.name in CAPTION_LAYERS]
        self._placement, self._sizes = placement, sizes

    def suit(self, placement: Placement, sizes: Sizes) -> bool:
        """Whether the placement has the same vertices and chosen sides, at the same sizes."""
        old, new = self._placement.graph, placement.graph
        return sizes == self._sizes and (old.names, old.vertex_looks) == (new.names, new.vertex_looks)

    def layers(self, placement: Placement) -> Sequence[Layer]:
        """Moved along with their vertices, and with the numbers of the new order if there is one."""
        shifts = placement.xy - self._placement.xy

        def moved(batch: Shapes) -> Shapes:
            if isinstance(batch, Paths):
                return replace(batch, points=batch.points + shifts[batch.keys.repeat(np.diff(batch.starts))])
            assert isinstance(batch, Texts)
            if batch.subject == "number":
                batch = replace(batch, texts=[placement.position_numbers[0][v] for v in batch.keys.tolist()])
            return replace(batch, anchors=batch.anchors + shifts[batch.keys])

        kept = (layer for layer in self._layers if layer.name == "labels" or placement.book is not None)
        return [Layer(layer.name, list(map(moved, layer.shapes))) for layer in kept]
