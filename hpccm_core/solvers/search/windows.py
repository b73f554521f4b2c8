"""Improve the order and the bound of a graph that is too large for one system, a window at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from hpccm_core.embeddings.embedding import OUTER
from hpccm_core.model.arrays import offsets, stable_order
from hpccm_core.solvers.search.branching import minimise
from hpccm_core.solvers.search.incumbent import Incumbent
from hpccm_core.solvers.search.integer import UNIT, in_units
from hpccm_core.solvers.search.model import Model
from hpccm_core.solvers.search.relaxation import Relaxation
from hpccm_core.solvers.search.states import EQUATIONS_PER_FACE, LOOP, Course, Options

RELAXATIONS_PER_WINDOW = 60
LARGEST_PRICE = 2**56  # so that an option's reduced cost cannot overflow


class Windows:
    """A course, and a price for each face's equations.

    At any prices that leave no loop a negative reduced cost, no course costs less than the sum of
    every edge's cheapest state. Where an edge's course costs more than that, there is work to do.
    """

    def __init__(self, whole: Options, course: Course, incumbent: Incumbent) -> None:
        self._whole, self._incumbent = whole, incumbent
        self._embedding = embedding = whole.embedding
        self._course = course
        self.cost = int(course.times_crossed[: embedding.graph.m].sum())
        self._faces = np.concatenate(embedding.edge_faces) - OUTER
        incumbent.check()
        self._face_starts = offsets(np.bincount(self._faces))
        self._face_edges = stable_order(self._faces) % embedding.m
        incumbent.check()
        # The outer face's numbers are negative, so its prices, which stay 0, come last.
        self._prices = np.zeros((embedding.m + 1) * EQUATIONS_PER_FACE, dtype=np.int64)
        self._cheapest = np.zeros(embedding.m, dtype=np.int64)
        self._cheapest[embedding.forced] = UNIT
        self._cheapest[embedding.graph.m :] = 0
        self._bound = int(self._cheapest.sum())
        self._is_loose = course.times_crossed * UNIT > self._cheapest
        self._is_loose[embedding.graph.m :] = False
        self._random = np.random.default_rng(0)

    @property
    def _gap(self) -> int:
        return self.cost + -self._bound // UNIT

    def reroute_once(self, size: int) -> None:
        """Go over the graph once, and improve the course alone."""
        for options in self._round(size):
            self._reroute(options)

    def run(self, smallest: int, largest: int) -> None:
        """Go over the graph with ever larger windows, until a round of the largest gains nothing."""
        size = smallest
        while self._gap:
            before = self._gap
            for options in self._round(size):
                self._reroute(options)
                self._reprice(options)
                if not self._gap:
                    return
            if size == largest and self._gap == before:
                return
            size = min(2 * size, largest)

    def _round(self, size: int) -> Iterator[Options]:
        """Windows that cover the loose edges. A random order keeps the early ones apart."""
        is_covered = np.zeros(self._embedding.m, dtype=bool)
        seeds = self._random.permutation(np.flatnonzero(self._is_loose))
        uncovered = (seed for seed in seeds.data if not is_covered[seed])
        while edges := self._grow(uncovered, size):
            window = np.array(edges, dtype=np.int64)
            is_covered[window] = True
            yield replace(self._whole, edges=window)

    def _grow(self, seeds: Iterator[int], size: int) -> list[int]:
        """At most `size` edges, taken face by face round a seed, and round more seeds if that runs dry."""
        faces, starts, face_edges = self._faces.data, self._face_starts.data, self._face_edges.data
        window: dict[int, None] = {}
        seen = {0}  # the outer face
        for seed in seeds:
            queue = [] if seed in window else [seed]
            window[seed] = None
            for edge in queue:
                self._incumbent.check()
                for face in faces[edge :: self._embedding.m]:
                    if face not in seen and len(window) + starts[face + 1] - starts[face] <= size:
                        seen.add(face)
                        fresh = [e for e in face_edges[starts[face] : starts[face + 1]] if e not in window]
                        window.update(dict.fromkeys(fresh))
                        queue += fresh
            if 2 * len(window) >= size:
                break
        return list(window)

    def _course_of(self, options: Options) -> Course:
        return Course(self._course.states[options.edges], self._course.loops[options.edges])

    def _reroute(self, options: Options) -> None:
        """Find the best course through the window that fits the course outside it."""
        check, course = self._incumbent.check, self._course_of(options)
        cost = int((options.costs * course.counts()).sum())
        model = Model(options, options.costs, options.equations >= 0, check, like=course)
        for gain in islice(minimise(model.system, cost, check), RELAXATIONS_PER_WINDOW):
            if gain.better is not None:
                states, loops = model.course(gain.better)
                self._course.states[options.edges], self._course.loops[options.edges] = states, loops
                saved = cost - model.system.cost(gain.better)
                cost, self.cost = cost - saved, self.cost - saved
                self._incumbent.offer_course(self._course)

    def _reprice(self, options: Options) -> None:
        """Find the best prices for the faces that lie wholly in the window."""
        check, edges, equations = self._incumbent.check, options.edges, options.equations
        faces, slots, counts = np.unique(options.faces - OUTER, return_inverse=True, return_counts=True)
        is_inside = (counts == self._face_starts[faces + 1] - self._face_starts[faces]) & (faces > 0)
        is_free = np.repeat(is_inside[slots].reshape(-1, 2), EQUATIONS_PER_FACE, axis=1)
        prices = np.where(is_free, 0, self._prices[equations])
        check()
        model = Model(options, options.reduced_costs(prices), is_free, check)
        optimum = Relaxation(model.system, check, UNIT).solve()
        if optimum is None:
            return
        duals = in_units(optimum.duals, LARGEST_PRICE)
        prices[is_free] = duals[np.searchsorted(model.equations, equations[is_free])]
        reduced = np.where(options.allowed, options.reduced_costs(prices), np.iinfo(np.int64).max)
        cheapest = reduced[:, :LOOP].min(axis=1)
        gain = sum((cheapest - self._cheapest[edges]).tolist())
        if gain >= 0 and (reduced[:, LOOP] >= 0).all():
            self._prices[equations], self._cheapest[edges] = prices, cheapest
            self._bound += gain
            self._incumbent.offer_bound(self.cost - self._gap)
            states, loops = self._course_of(options)
            is_dear = reduced[np.arange(len(edges)), states] > cheapest
            self._is_loose[edges] = is_dear | ((loops > 0) & (reduced[:, LOOP] > 0))
