"""The integer system whose solutions are the courses of the spine past a set of edges."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hpccm_core.model.arrays import Bools, Ints, offsets, stable_order
from hpccm_core.solvers.search.integer import IntegerSystem
from hpccm_core.solvers.search.states import IS_STATE, LOOP, Course, Options


class Model:
    """One column for each option but an edge's cheapest state, which it has if it takes no other.

    The rows are the `equations`, then for each edge with a choice that it takes at most one state.
    """

    def __init__(
        self,
        options: Options,
        costs: Ints,
        enforced: Bools,
        check: Callable[[], None],
        like: Course | None = None,
    ) -> None:
        """Keep the `enforced` entries of `options.equations` at 0, or at their sum in the course `like`."""
        each = np.arange(len(options.edges))
        is_column = options.allowed.copy()
        self._default = np.where(is_column, costs, np.iinfo(np.int64).max)[:, :LOOP].argmin(axis=1)
        is_column[each, self._default] = False
        self._edge, self._option = edge, option = np.nonzero(is_column)
        is_state, default_costs = IS_STATE[option], costs[each, self._default]
        check()

        self.equations, numbers = np.unique(options.equations[enforced], return_inverse=True)
        has_choice = is_column[:, :LOOP].any(axis=1)
        rows = np.zeros(enforced.shape, dtype=np.int64)
        rows[enforced] = numbers
        rows = np.column_stack([rows, len(self.equations) + np.cumsum(has_choice) - 1])
        check()

        default_terms = options.terms[each, self._default] * enforced
        terms = options.terms[edge, option] * enforced[edge] - default_terms[edge] * is_state[:, None]
        terms = np.column_stack([terms, is_state])
        check()
        columns, places = np.nonzero(terms)
        entry_rows = rows[edge[columns], places]
        by_row = stable_order(entry_rows)
        check()

        is_equation = np.arange(len(self.equations) + has_choice.sum()) < len(self.equations)
        limits = (~is_equation).astype(np.int64)
        wanted = 0 if like is None else np.einsum("eoq,eo->eq", options.terms, like.counts())
        np.add.at(limits, numbers, (wanted - default_terms)[enforced])
        self.system = IntegerSystem(
            base=sum(default_costs.tolist()),
            costs=costs[edge, option] - default_costs[edge] * is_state,
            # The spine crosses an edge at most once between two vertices.
            caps=np.where(is_state, 1, options.embedding.n // 2),
            starts=offsets(np.bincount(entry_rows, minlength=len(limits))),
            columns=columns[by_row],
            values=terms[columns, places][by_row].astype(np.int64),
            limits=limits,
            is_equation=is_equation,
        )

    def course(self, x: Ints) -> Course:
        states, loops = self._default.copy(), np.zeros_like(self._default)
        is_loop = self._option == LOOP
        taken = (x > 0) & ~is_loop
        states[self._edge[taken]] = self._option[taken]
        loops[self._edge[is_loop]] = x[is_loop]
        return Course(states, loops)
