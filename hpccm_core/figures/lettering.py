"""Find a place for each text beside its vertex, clear of lines, marks and other texts.

Points are complex, and so are the halves of a box's width and height.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hpccm_core.figures.placement import MOST_MEASURED, Placement
from hpccm_core.figures.sizes import Sizes
from hpccm_core.geometry import Points, as_points, cross, distance
from hpccm_core.model.arrays import Bools, Floats, Ints, inverse, stable_order

_DIRECTIONS = np.tile(np.exp(2j * np.pi * np.arange(16) / 16), 3)
_GAPS = np.repeat([0.06, 0.4, 1.1], 16)  # from the disc, in ems; the last ring has leaders
# What counts against a place.
_FAR = np.repeat([0.0, 2.0, 7.0], 16)
_NEAR_ANOTHER, _ON_LINE, _COVERING = 4.0, 12.0, 1e4
_MOST_REPAIRED = 60
_MOST_CAREFUL = 120  # texts on a screen; more try only the first ring, so that a drag stays smooth


class Spots(NamedTuple):
    """Where the texts of some vertices go."""

    vertices: Ints
    centres: Points
    halves: Points
    is_far: Bools  # it needs a leader from its vertex
    is_on_line: Bools

    def subset(self, chosen: Bools) -> Spots:
        return self if chosen.all() else Spots._make(column[chosen] for column in self)


def overlaps(offsets: Points, reach: Points | complex) -> Bools:
    """Whether two boxes meet, given how their centres differ and the sum of their halves."""
    return np.asarray((np.abs(offsets.real) < reach.real) & (np.abs(offsets.imag) < reach.imag))


def covers_disc(offsets: Points, halves: Points, radius: float) -> Bools:
    """Whether a box meets a disc, given how their centres differ."""
    dx, dy = np.abs(offsets.real) - halves.real, np.abs(offsets.imag) - halves.imag
    return np.asarray(np.maximum(dx, 0) ** 2 + np.maximum(dy, 0) ** 2 < radius**2)


def spots_beside(
    placement: Placement, sizes: Sizes, vertices: Ints, halves: Points, sides: Points, taken: Spots | None
) -> Spots:
    """Round the discs of a drawing. `sides` holds the direction that the user chose for each, or 0."""
    at, outward = as_points(placement.xy)[vertices], as_points(placement.outward)[vertices]
    is_large, is_hasty = placement.graph.n > MOST_MEASURED, sizes.culls and len(vertices) > _MOST_CAREFUL
    if is_hasty and placement.room < (0.7 if is_large else 0.3) * sizes.text:  # hardly any would be shown
        vertices, halves, sides, at, outward = vertices[:0], halves[:0], sides[:0], at[:0], outward[:0]
    if is_large or not len(vertices):
        free = outward if taken is None else np.where(np.isin(vertices, taken.vertices), -outward, outward)
        centres = at + _offsets(np.where(sides == 0, free, sides), halves, sizes, _GAPS[0])
        return Spots(
            vertices, centres, halves, np.zeros(len(at), dtype=bool), np.full(len(at), taken is None)
        )
    tried = slice(16 if is_hasty else None)
    directions, gaps, far = _DIRECTIONS[tried], _GAPS[tried], _FAR[tried]
    places = at[:, None] + _offsets(directions, halves[:, None], sizes, gaps)
    reach = np.abs(2 * halves) + 1.1 * sizes.radius + (gaps[-1] + 0.2) * sizes.text
    lines = _lines_met(placement, at, reach, places, halves + (1.5 + 1.5j) * sizes.line)
    costs = _ON_LINE * np.sqrt(lines) + far + np.abs(directions - outward[:, None]) / 2
    costs += _marks_met(placement, sizes, vertices, reach, places, halves)
    if taken is not None:
        own, other = np.nonzero(np.abs(at[:, None] - taken.centres) < reach[:, None] + np.abs(taken.halves))
        met = overlaps(places[own] - taken.centres[other, None], (halves[own] + taken.halves[other])[:, None])
        costs += _COVERING * _summed(met, own, len(at))
    is_chosen = sides != 0
    costs[is_chosen] = np.where(np.abs(directions - sides[is_chosen, None]) < 0.1, far, np.inf)
    graph = placement.graph
    rank = np.lexsort((-(graph.in_degree + graph.out_degree)[vertices], ~is_chosen))
    choice, is_free = _Contest(places, halves, costs, at, reach).settled(rank)
    each = np.arange(len(at))
    spots = Spots(vertices, places[each, choice], halves, _GAPS[choice] == _GAPS[-1], lines[each, choice] > 0)
    return _nearly_all_or_none(spots, is_free, placement) if sizes.culls else spots


def spots_in_columns(placement: Placement, sizes: Sizes, vertices: Ints, halves: Points) -> Spots:
    """Beyond the narrower page of a book, or beyond both pages in turn if one column is too tight."""
    assert placement.book is not None
    is_level = placement.is_level
    along, across = (0, 1) if is_level else (1, 0)
    low = min(placement.extent[across], -sizes.radius) - 0.3 * sizes.text
    high = max(placement.extent[across + 2], sizes.radius) + 0.3 * sizes.text
    lengths, depths = (halves.real, halves.imag) if is_level else (0.9 * halves.imag, halves.real)
    heights = placement.xy[vertices, along]
    upward = stable_order(inverse(placement.book.order)[vertices])
    starts, stops = (heights - lengths)[upward], (heights + lengths)[upward]
    columns, is_free = np.zeros(len(vertices), dtype=bool), np.ones(len(vertices), dtype=bool)
    if (starts[1:] < stops[:-1]).any():
        columns[upward[1::2]] = True
        for first in (0, 1):
            ends = np.maximum.accumulate(stops[first:-2:2])
            is_free[upward[first + 2 :: 2]] = starts[first + 2 :: 2] >= ends
    beside = np.where(columns == (high > -1.5 * low), high + depths, low - depths)
    centres = heights + 1j * beside if is_level else beside + 1j * heights
    everyone = np.ones(len(vertices), dtype=bool)
    spots = Spots(vertices, centres, halves, everyone, ~everyone)
    return _nearly_all_or_none(spots, is_free, placement) if sizes.culls else spots


def _nearly_all_or_none(spots: Spots, is_free: Bools, placement: Placement) -> Spots:
    """A scatter of texts that happened to find room would look arbitrary."""
    return spots.subset(is_free & (np.count_nonzero(~is_free) <= placement.graph.n / 3))


class _Contest:
    """Gives each text its cheapest place that no other has taken."""

    def __init__(self, places: Points, halves: Points, costs: Floats, at: Points, reach: Floats) -> None:
        self._places, self._halves, self._costs = places, halves, costs
        self._is_rival = np.abs(at[:, None] - at) < reach[:, None] + reach
        np.fill_diagonal(self._is_rival, False)
        self._choice = costs.argmin(axis=1)
        self._centres = places[np.arange(len(at)), self._choice]
        first, second = np.nonzero(self._is_rival)
        clash = overlaps(self._centres[first] - self._centres[second], halves[first] + halves[second])
        self._is_placed = costs.min(axis=1) < _COVERING
        self._is_placed[first[clash]] = False

    def settled(self, rank: Ints) -> tuple[Ints, Bools]:
        """The place of each, and whether it is free. The first in `rank` choose first."""
        waiting = rank[~self._is_placed[rank]].tolist()
        for text in waiting:
            self._place(text)
        unhappy = [t for t in waiting if self._regret(t) > _ON_LINE / 2]
        if len(unhappy) <= _MOST_REPAIRED:
            for text in unhappy:
                self._displace_another(text)
        return self._choice, self._is_placed

    def _regret(self, text: int) -> float:
        costs = self._costs[text]
        return float(costs[self._choice[text]] - costs.min()) if self._is_placed[text] else _COVERING

    def _blockers(self, text: int) -> tuple[Ints, Bools]:
        rivals = np.flatnonzero(self._is_rival[text] & self._is_placed)
        offsets = self._places[text, :, None] - self._centres[rivals]
        return rivals, overlaps(offsets, self._halves[text] + self._halves[rivals])

    def _place(self, text: int) -> None:
        costs = self._costs[text] + _COVERING * self._blockers(text)[1].sum(axis=1)
        self._put(text, int(costs.argmin()), costs.min() < _COVERING)

    def _put(self, text: int, place: int, is_free: bool) -> None:
        self._choice[text], self._is_placed[text] = place, is_free
        self._centres[text] = self._places[text, place]

    def _displace_another(self, text: int) -> None:
        """Take a place that one rival holds, if that one loses less by moving than this one gains."""
        rivals, blocks = self._blockers(text)
        options = np.flatnonzero((blocks.sum(axis=1) == 1) & (self._costs[text] < _COVERING))
        for place in options[np.argsort(self._costs[text, options])][:6].tolist():
            rival = int(rivals[blocks[place].argmax()])
            before = [(each, int(self._choice[each]), bool(self._is_placed[each])) for each in (text, rival)]
            regret = self._regret(text) + self._regret(rival)
            self._put(text, place, True)
            self._place(rival)
            if self._regret(text) + self._regret(rival) < regret and self._is_placed[rival]:
                return
            for state in before:
                self._put(*state)


def _offsets(directions: Points, halves: Points, sizes: Sizes, gaps: Floats) -> Points:
    """From a vertex to the centre of a box that slides round its disc."""
    square = directions / np.maximum(np.abs(directions.real), np.abs(directions.imag))
    rim = directions * (1.08 * sizes.radius + gaps * sizes.text)
    return np.asarray(rim + square.real * halves.real + 1j * square.imag * halves.imag)


def _lines_met(placement: Placement, at: Points, reach: Floats, places: Points, halves: Points) -> Floats:
    starts, ends = placement.segments[:2]
    middles, steps = (starts + ends) / 2, (ends - starts) / 2
    extents = np.abs(steps.real) + 1j * np.abs(steps.imag)
    text, line = np.nonzero(
        np.abs(at.imag[:, None] - middles.imag) < reach[:, None] + extents.imag  # drawings are tall
    )
    is_near = distance(at[text], starts[line], ends[line]) < reach[text]
    text, line = text[is_near], line[is_near]
    # A segment meets a box unless an axis or its own normal separates them.
    offsets, half, extent = places[text] - middles[line, None], halves[text, None], extents[line, None]
    across = half.real * extent.imag + half.imag * extent.real
    met = overlaps(offsets, half + extent) & (np.abs(cross(steps[line, None], offsets)) < across)
    return _summed(met, text, len(at))


def _marks_met(
    placement: Placement, sizes: Sizes, vertices: Ints, reach: Floats, places: Points, halves: Points
) -> Floats:
    marks = np.concatenate([as_points(placement.xy), as_points(placement.crossings)])
    is_near = np.abs(marks[vertices, None] - marks) < reach[:, None] + sizes.radius
    is_near[np.arange(len(vertices)), vertices] = False
    text, mark = np.nonzero(is_near)
    offsets, half = places[text] - marks[mark, None], halves[text, None]
    is_vertex = (mark < placement.graph.n)[:, None]
    costs = _COVERING * (covers_disc(offsets, half, sizes.radius) & is_vertex)
    # Beside another vertex it would seem to belong to that one.
    costs += _NEAR_ANOTHER * (covers_disc(offsets, half, 1.08 * sizes.radius + 0.5 * sizes.text) & is_vertex)
    costs += 3 * _ON_LINE * (overlaps(offsets, half + (1 + 1j) * sizes.crossing) & ~is_vertex)
    return _summed(costs, text, len(vertices))


def _summed(rows: NDArray[Any], owners: Ints, count: int) -> Floats:
    """The sum of each owner's rows. The owners are sorted."""
    sums = np.zeros((count, rows.shape[1]))
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    if len(firsts):
        sums[owners[firsts]] = np.add.reduceat(rows, firsts, dtype=float)
    return sums
