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

EQUATIONS_PER_FACE = 3  # at_source, at_sink and passes, in `Options.terms`


class _Boundary(NamedTuple):
    is_first: Bools
    is_last: Bools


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
    def _boundaries(self) -> tuple[_Boundary, _Boundary]:
        """Each edge's place on the left boundary of one face, and on the right boundary of another."""
        out, into = self.embedding.outgoing.is_outermost, self.embedding.incoming.is_outermost
        # A face begins between two outgoing edges, and ends between two incoming ones.
        left, right = (
            _Boundary(~out[s][self.edges, None], ~into[s][self.edges, None]) for s in (RIGHT, LEFT)
        )
        return left, right

    @cached_property
    def faces(self) -> Ints:
        """The face to the left, and to the right, of each edge."""
        return np.stack([faces[self.edges] for faces in self.embedding.edge_faces], axis=1)

    @cached_property
    def costs(self) -> Ints:
        return CROSSINGS * (self.edges < self.embedding.graph.m)[:, None]

    @cached_property
    def allowed(self) -> Bools:
        left, right = self._boundaries
        # An edge that is a whole boundary of a face spans the vertices of the other boundary.
        spans_left, spans_right = right.is_first & right.is_last, left.is_first & left.is_last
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
        left, right = self._boundaries
        # The spine leaves the source left of the face: not right of the left boundary, left of the right one.
        at_source = left.is_first * (IS_STATE - STARTS_RIGHT), right.is_first * STARTS_LEFT
        # It reaches the sink left of the face, likewise.
        at_sink = left.is_last * (IS_STATE - ENDS_RIGHT), right.is_last * ENDS_LEFT
        # A pass to the right begins across an edge or at its tail, and ends across an edge or at its head.
        passes = RIGHTWARD + ~left.is_first * STARTS_RIGHT, RIGHTWARD + ~right.is_last * ENDS_LEFT

        of_left_boundary, of_right_boundary = zip(at_source, at_sink, passes, strict=True)
        terms = np.stack([*(-term for term in of_right_boundary), *of_left_boundary], axis=2)
        return np.where((self.equations >= 0)[:, None, :], terms, np.int8(0))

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
