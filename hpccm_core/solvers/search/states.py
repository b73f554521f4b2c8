"""The spine as a state on every edge, such that the two boundaries of every face agree."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hpccm_core.embeddings.embedding import LEFT, OUTER, RIGHT, Embedding
from hpccm_core.model.arrays import Bools, Ints, inverse
from hpccm_core.model.cached import cached_property
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.search.integer import UNIT

# A state spells the sides of the edge on which the spine runs, from the tail up. ON is an edge of the path.
# LOOP is no state: each one adds a crossing there and back to the edge's state.
ON, R, L, LR, RL, RLR, LRL, LOOP = range(8)
_NAMES = ("", "R", "L", "LR", "RL", "RLR", "LRL")
STARTS_LEFT = np.array([name.startswith("L") for name in _NAMES] + [0], dtype=np.int8)
STARTS_RIGHT = np.array([name.startswith("R") for name in _NAMES] + [0], dtype=np.int8)
ENDS_LEFT = np.array([name.endswith("L") for name in _NAMES] + [0], dtype=np.int8)
ENDS_RIGHT = np.array([name.endswith("R") for name in _NAMES] + [0], dtype=np.int8)
RIGHTWARD = np.array([name.count("LR") for name in _NAMES] + [1], dtype=np.int8)
CROSSINGS = np.array([len(name[1:]) for name in _NAMES] + [2], dtype=np.int64)
IS_STATE = np.array([1] * LOOP + [0], dtype=np.int8)

# The two boundaries of a face agree on the spine's side at its source, on its side at its sink, and on
# how often the spine passes through to the right.
EQUATIONS_PER_FACE = 3


class Course(NamedTuple):
    """The spine's course past some edges: the state of each, and its number of loops."""

    states: Ints
    loops: Ints

    def counts(self) -> Ints:
        """How often each edge takes each option."""
        counts = np.eye(LOOP + 1, dtype=np.int64)[self.states]
        counts[:, LOOP] = self.loops
        return counts

    @property
    def times_crossed(self) -> Ints:
        return CROSSINGS[self.states] + int(CROSSINGS[LOOP]) * self.loops


@dataclass(frozen=True, eq=False)
class Options:
    """What each of these edges may do, what that costs, and what it adds to its faces' equations."""

    embedding: Embedding
    per_edge: PerEdge
    edges: Ints

    @cached_property
    def _is_outermost(self) -> list[Bools]:
        """Whether an edge is leftmost at its tail, rightmost at its tail, and the same at its head."""
        fans = (self.embedding.outgoing, self.embedding.incoming)
        return [flags[self.edges, None] for fan in fans for flags in fan.is_outermost]

    @cached_property
    def faces(self) -> Ints:
        """The face to the left, and to the right, of each edge."""
        return np.stack([faces[self.edges] for faces in self.embedding.edge_faces], axis=1)

    @cached_property
    def costs(self) -> Ints:
        return CROSSINGS * (self.edges < self.embedding.graph.m)[:, None]

    @cached_property
    def allowed(self) -> Bools:
        out_left, out_right, in_left, in_right = self._is_outermost
        # An edge that is a whole boundary of a face spans the vertices of the other boundary.
        spans_left, spans_right = ~(out_left | in_left), ~(out_right | in_right)
        visits_left, visits_right = (STARTS_LEFT | RIGHTWARD | ENDS_LEFT) > 0, (STARTS_RIGHT | RIGHTWARD) > 0
        allowed = (visits_left | ~spans_left) & (visits_right | ~spans_right)
        # Elsewhere a loop on R or L serves for these two.
        allowed[:, [RLR]] &= spans_left
        allowed[:, [LRL]] &= spans_right
        allowed &= ~(visits_left & (self.faces[:, [LEFT]] == OUTER))
        allowed &= ~(visits_right & (self.faces[:, [RIGHT]] == OUTER))
        return allowed & (self.costs <= 1) if self.per_edge == "one" else allowed

    @cached_property
    def equations(self) -> Ints:
        """The numbers of the equations of each edge's left face, then its right; negative if outer."""
        numbers = self.faces[:, :, None] * EQUATIONS_PER_FACE + np.arange(EQUATIONS_PER_FACE)
        return numbers.reshape(len(self.edges), -1)

    @cached_property
    def terms(self) -> NDArray[np.int8]:
        """By edge, option and entry of `equations`: left boundaries add, and right boundaries subtract."""
        out_left, out_right, in_left, in_right = self._is_outermost
        terms = [
            ~out_left * -STARTS_LEFT,
            ~in_left * -ENDS_LEFT,
            -RIGHTWARD - in_left * ENDS_LEFT,
            ~out_right * (IS_STATE - STARTS_RIGHT),
            ~in_right * (IS_STATE - ENDS_RIGHT),
            RIGHTWARD + out_right * STARTS_RIGHT,
        ]
        return np.where((self.equations >= 0)[:, None, :], np.stack(terms, axis=2), np.int8(0))

    def reduced_costs(self, prices: Ints) -> Ints:
        """Each option's cost less the price of its terms, in units. `prices` go with `equations`."""
        reduced: Ints = self.costs * UNIT - np.einsum("eoq,eq->eo", self.terms, prices)
        return reduced


def leftmost_course(embedding: Embedding, order: Ints) -> Course:
    """The course of the leftmost order, whose jumps all go to the right and cross no edge twice."""
    position = inverse(order)
    is_on = position[embedding.heads] == position[embedding.tails] + 1
    sides = []
    for fans, ends, jump_slot in (
        (embedding.outgoing, embedding.tails, embedding.m),
        (embedding.incoming, embedding.heads, -1),
    ):
        spine_slot = np.full(embedding.n, jump_slot)
        spine_slot[ends[is_on]] = fans.slot[is_on]
        sides.append(spine_slot[ends] < fans.slot)
    starts_left, ends_left = sides
    states = np.where(is_on, ON, np.where(ends_left, L, np.where(starts_left, LR, R)))
    return Course(states, np.zeros(embedding.m, dtype=np.int64))
