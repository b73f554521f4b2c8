"""Solve a graph as one integer programme."""

from __future__ import annotations

import numpy as np

from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.document import PerEdge
from hpccm_core.solvers.search.branching import minimise
from hpccm_core.solvers.search.model import Model
from hpccm_core.solvers.search.progress import Progress
from hpccm_core.solvers.search.states import Options


def solve_whole(embedding: Embedding, per_edge: PerEdge, known_cost: int, progress: Progress) -> None:
    """Find the optimum and prove it, given that a course of `known_cost` has been offered."""
    options = Options(embedding, per_edge, np.arange(embedding.m))
    model = Model(options, options.costs, options.equations >= 0, progress.check)
    for step in minimise(model.programme, known_cost, progress.check):
        if step.better is not None:
            progress.offer_course(model.course(step.better))
        progress.offer_bound(step.lower_bound)
