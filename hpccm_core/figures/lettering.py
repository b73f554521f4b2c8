"""Find a place for each text beside its vertex, clear of lines, marks and other texts."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hpccm_core.figures.boxes import Boxes, box_of_segments, box_round, covers_disc, meeting_boxes, overlaps
from hpccm_core.figures.contest import COVERING, Contest
from hpccm_core.figures.placement import MOST_MEASURED, Placement
from hpccm_core.figures.sizes import Sizes
from hpccm_core.geometry import Points, as_points, cross
from hpccm_core.model.arrays import Bools, Floats, Ints, inverse, stable_order

_DIRECTIONS = np.tile(np.exp(2j * np.pi * np.arange(16) / 16), 3)
_GAPS = np.repeat([0.06, 0.4, 1.1], 16)  # from the disc, in ems; the last ring has leaders
# What counts against a place.
_FAR = np.repeat([0.0, 2.0, 7.0], 16)
_NEAR_ANOTHER, _ON_LINE = 4.0, 12.0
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
    lines = _lines_met(placement, places, halves + (1.5 + 1.5j) * sizes.line)
    costs = _ON_LINE * np.sqrt(lines) + far + np.abs(directions - outward[:, None]) / 2
    costs += _marks_met(placement, sizes, vertices, places, halves)
    if taken is not None:
        own, other = meeting_boxes(box_round(places, halves), Boxes(taken.centres, taken.halves))
        met = overlaps(places[own] - taken.centres[other, None], (halves[own] + taken.halves[other])[:, None])
        costs += COVERING * _summed(met, own, len(at))
    is_chosen = sides != 0
    costs[is_chosen] = np.where(np.abs(directions - sides[is_chosen, None]) < 0.1, far, np.inf)
    graph = placement.graph
    rank = np.lexsort((-(graph.in_degree + graph.out_degree)[vertices], ~is_chosen))
    choice, is_free = Contest(places, halves, costs).settled(rank, bearable=_ON_LINE / 2)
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


def _offsets(directions: Points, halves: Points, sizes: Sizes, gaps: Floats) -> Points:
    """From a vertex to the centre of a box that slides round its disc."""
    square = directions / np.maximum(np.abs(directions.real), np.abs(directions.imag))
    rim = directions * (1.08 * sizes.radius + gaps * sizes.text)
    return np.asarray(rim + square.real * halves.real + 1j * square.imag * halves.imag)


def _lines_met(placement: Placement, places: Points, halves: Points) -> Floats:
    starts, ends = placement.segments[:2]
    (middles, extents), steps = box_of_segments(starts, ends), (ends - starts) / 2

    # A segment meets a box unless an axis or its own normal separates them.
    def is_astride(line: Ints, offsets: Points, half: Points) -> Bools:
        across = half.real * extents[line].imag + half.imag * extents[line].real
        return np.asarray(np.abs(cross(steps[line], offsets)) < across)

    rooms = box_round(places, halves)
    text, line = meeting_boxes(rooms, Boxes(middles, extents))
    is_near = is_astride(line, rooms.centres[text] - middles[line], rooms.halves[text])
    text, line = text[is_near], line[is_near, None]
    offsets, half = places[text] - middles[line], halves[text, None]
    met = overlaps(offsets, half + extents[line]) & is_astride(line, offsets, half)
    return _summed(met, text, len(places))


def _marks_met(placement: Placement, sizes: Sizes, vertices: Ints, places: Points, halves: Points) -> Floats:
    marks = np.concatenate([as_points(placement.xy), as_points(placement.crossings)])
    nearby = 1.08 * sizes.radius + 0.5 * sizes.text
    reach = np.full(len(marks), (1 + 1j) * max(nearby, sizes.crossing))
    text, mark = meeting_boxes(box_round(places, halves), Boxes(marks, reach))
    text, mark = text[mark != vertices[text]], mark[mark != vertices[text]]
    offsets, half = places[text] - marks[mark, None], halves[text, None]
    is_vertex = (mark < placement.graph.n)[:, None]
    costs = COVERING * (covers_disc(offsets, half, sizes.radius) & is_vertex)
    # Beside another vertex it would seem to belong to that one.
    costs += _NEAR_ANOTHER * (covers_disc(offsets, half, nearby) & is_vertex)
    costs += 3 * _ON_LINE * (overlaps(offsets, half + (1 + 1j) * sizes.crossing) & ~is_vertex)
    return _summed(costs, text, len(vertices))


def _summed(rows: NDArray[Any], owners: Ints, count: int) -> Floats:
    """The sum of each owner's rows. The owners are sorted."""
    sums = np.zeros((count, rows.shape[1]))
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    if len(firsts):
        sums[owners[firsts]] = np.add.reduceat(rows, firsts, dtype=float)
    return sums
