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
        scale, x, y, left, top, right, bottom, density = self
        return Raster(scale, x, y, left - pixels, top - pixels, right + pixels, bottom + pixels, density)

    def pixels(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return x * self.scale + self.x, y * -self.scale + self.y

    def holds(self, x: Floats, y: Floats) -> bool:
        """Whether all these pixels are in view."""
        return bool(
            self.left <= x.min() and x.max() <= self.right and self.top <= y.min() and y.max() <= self.bottom
        )

    def meets(self, left: Floats, top: Floats, right: Floats, bottom: Floats) -> Bools:
        """Which of these boxes of pixels are in view."""
        return (right >= self.left) & (left <= self.right) & (bottom >= self.top) & (top <= self.bottom)

    def visible(self, left: Floats, bottom: Floats, right: Floats, top: Floats) -> Ints:
        """The numbers of those boxes of the figure that are in view."""
        x, y, scale = self.x, self.y, self.scale
        level = ((top >= (y - self.bottom) / scale) & (bottom <= (y - self.top) / scale)).nonzero()[0]
        if len(level) < len(left):  # large pictures are tall, so few are left
            left, right = left[level], right[level]
        return level[(right >= (self.left - x) / scale) & (left <= (self.right - x) / scale)]


def distinct(rows: Floats, cell: float) -> Ints:
    """One column of each group that agrees in every row to within a cell, and a few to spare."""
    keys = np.einsum("i,ij", _MIXERS[: len(rows)], np.floor(rows * (1 / cell)).astype(np.int64))  # a hash
    bits = len(keys).bit_length() + 1
    slots, numbers = (keys >> (64 - bits)) & (2**bits - 1), np.arange(len(keys))
    table = np.empty(2**bits, dtype=np.int64)
    table[slots] = numbers
    winners = table[slots]
    return np.flatnonzero((winners == numbers) | (keys[winners] != keys))
