"""The device pixels that are being painted, and picking from many shapes those that matter there."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from hpccm_core.model.arrays import Bools, Floats, Ints

_MIXERS = np.array([Random(seed).randrange(2**61, 2**63) | 1 for seed in range(8)])


class Raster(NamedTuple):
    """The figure's point (x, y) lies at pixel `(self.x + x * scale, self.y - y * scale)`."""

    scale: float
    x: float
    y: float
    left: float
    top: float
    right: float
    bottom: float
    density: float  # device pixels to a logical pixel

    def grown(self, pixels: float) -> Raster:
        left, top = self.left - pixels, self.top - pixels
        return self._replace(left=left, top=top, right=self.right + pixels, bottom=self.bottom + pixels)

    def pixels(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return x * self.scale + self.x, y * -self.scale + self.y

    def meets(self, left: Floats, top: Floats, right: Floats, bottom: Floats) -> Bools:
        """Which of these boxes of pixels are in view."""
        return (right >= self.left) & (left <= self.right) & (bottom >= self.top) & (top <= self.bottom)

    def visible(self, left: Floats, bottom: Floats, right: Floats, top: Floats) -> Ints:
        """The numbers of those boxes of the figure that are in view."""
        across = (right >= (self.left - self.x) / self.scale) & (left <= (self.right - self.x) / self.scale)
        down = (top >= (self.y - self.bottom) / self.scale) & (bottom <= (self.y - self.top) / self.scale)
        return np.flatnonzero(across & down)


def distinct(rows: Floats, cell: float) -> Ints:
    """One column of each group that agrees in every row to within a cell, and a few to spare."""
    keys = _MIXERS[: len(rows)] @ np.floor(rows * (1 / cell)).astype(np.int64)
    bits = len(keys).bit_length() + 1
    slots, numbers = (keys >> (64 - bits)) & (2**bits - 1), np.arange(len(keys))
    table = np.empty(2**bits, dtype=np.int64)
    table[slots] = numbers
    winners = table[slots]
    return np.flatnonzero((winners == numbers) | (keys[winners] != keys))
