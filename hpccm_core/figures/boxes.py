"""Upright boxes. Points are complex, and so are the halves of a box's width and height."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hpccm_core.geometry import Points
from hpccm_core.model.arrays import Bools, Ints


class Boxes(NamedTuple):
    """Many of them."""

    centres: Points
    halves: Points


def overlaps(offsets: Points, reach: Points | complex) -> Bools:
    """Whether two boxes meet, given how their centres differ and the sum of their halves."""
    return np.asarray((np.abs(offsets.real) < reach.real) & (np.abs(offsets.imag) < reach.imag))


def covers_disc(offsets: Points, halves: Points, radius: float) -> Bools:
    """Whether a box meets a disc, given how their centres differ."""
    dx, dy = np.abs(offsets.real) - halves.real, np.abs(offsets.imag) - halves.imag
    return np.asarray(np.maximum(dx, 0) ** 2 + np.maximum(dy, 0) ** 2 < radius**2)


def box_of_segments(starts: Points, ends: Points) -> Boxes:
    """The least box round each."""
    steps = (ends - starts) / 2
    return Boxes(starts + steps, np.abs(steps.real) + 1j * np.abs(steps.imag))


def box_round(places: Points, halves: Points) -> Boxes:
    """For each row of places, the room that its box takes in all of them."""
    low = places.real.min(axis=1) + 1j * places.imag.min(axis=1)
    high = places.real.max(axis=1) + 1j * places.imag.max(axis=1)
    return Boxes((low + high) / 2, (high - low) / 2 + halves)


def meeting_boxes(own: Boxes, others: Boxes) -> tuple[Ints, Ints]:
    """The pairs that meet, by their numbers and sorted by the first."""
    low, high = (own.centres - own.halves)[:, None], (own.centres + own.halves)[:, None]
    start, stop = others.centres - others.halves, others.centres + others.halves
    # Copied, since NumPy compares much faster along an array without gaps.
    meet = (low.real < stop.real.copy()) & (low.imag < stop.imag.copy())
    meet &= (high.real > start.real.copy()) & (high.imag > start.imag.copy())
    first, second = np.divmod(np.flatnonzero(meet), max(len(start), 1))
    return first, second
