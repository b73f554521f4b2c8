"""The problems whose answers stand beside the one that is shown. No Qt here: the worker runs it too."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from hpccm_core.answer import Answer
from hpccm_core.problem import Problem
from hpccm_core.solvers.effort import Effort
from hpccm_core.solvers.solve import solve_problem

Variation = Literal["unconstrained", "other_rule", "best_embedding"]
Answers = dict[Problem, Answer]  # by undrawn problem


def variations(answer: Answer) -> dict[Variation, Problem]:
    """Those that might have another answer."""
    problem, wanted = answer.problem, dict[Variation, Problem]()
    if not answer.has_book:
        free = replace(problem, embedding="best")
        return {"best_embedding": free} if answer.conflicts_in_embedding else {}
    if problem.embedding == "auto" and not problem.pages:
        # Left to itself, "auto" might answer each variation in another embedding.
        problem = replace(problem, embedding="best" if answer.scope == "graph" else answer.embedding)
    if problem.constraints:
        wanted["unconstrained"] = replace(problem, constraints=())
    if problem.pages:
        return wanted
    if _rules_may_differ(answer):
        wanted["other_rule"] = replace(problem, per_edge="any" if problem.per_edge == "one" else "one")
    if answer.scope == "embedding" and answer.crossings:
        wanted["best_embedding"] = replace(problem, embedding="best")
    return wanted


@dataclass(frozen=True)
class VariationsJob:
    """Solves each in turn, with a time limit of its own."""

    problems: tuple[Problem, ...]
    time_limit: float

    def __call__(self, interim: Callable[[Answers], None], cancelled: Callable[[], bool]) -> Answers:
        answers: Answers = {}
        for problem in self.problems:
            if answers:
                interim(answers)
            answer = solve_problem(problem, Effort(self.time_limit, cancelled=cancelled))
            if answer.status != "proved" and cancelled():
                break
            answers[problem.undrawn()] = answer
        return answers


def _rules_may_differ(best: Answer) -> bool:
    if not best.optimal:
        return False
    if best.problem.per_edge == "any":
        return not best.book.keeps("one")
    return best.crossings > (len(best.embedding.forced) if best.scope == "embedding" else 0)
