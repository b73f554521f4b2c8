"""The fewest crossings under constraints, in one embedding or in all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from hpccm_core.answer import Answer
from hpccm_core.book.book import Book
from hpccm_core.book.saturation import embedding_of
from hpccm_core.checks.verdict import Verdict, undecided
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.arrays import Ints
from hpccm_core.model.constraints import conflict_text, constraint_witness
from hpccm_core.problem import Problem
from hpccm_core.sat.budget import Budget, Exhausted
from hpccm_core.solvers.best import AUTO_WORK, QUICK_WORK
from hpccm_core.solvers.effort import Effort
from hpccm_core.upward.books import BookFormula
from hpccm_core.upward.keeping import keep_embedding, ranks_from_left, switch_for


class ConstrainedBooks:
    """The books that a problem allows. The `sample` is one that it allows but for its constraints."""

    def __init__(self, problem: Problem, sample: Book, budget: Budget, order: Ints | None = None) -> None:
        self._problem, self._sample = problem, sample
        graph, given = problem.graph, problem.embedding
        ranks = ranks_from_left(given) if isinstance(given, Embedding) and graph.is_st else None
        self.formula = BookFormula(graph, problem.per_edge, budget, ranks, order)
        if isinstance(given, Embedding) and ranks is None:
            keep_embedding(self.formula, given, sample)
        self._switches = {switch_for(self.formula, each): each for each in problem.constraints}

    def steps(self) -> Iterator[tuple[Book | None, int]]:
        return self.formula.toward_fewest(list(self._switches))

    def conflict(self) -> Verdict:
        """After steps without a book: a minimal set of constraints that cannot all hold."""
        formula, problem = self.formula, self._problem
        switches, terms = list(self._switches), [f"under rule {problem.per_edge}"]
        # Near the sample, a model breaks few of the clauses that are left out until then.
        formula.prefer([*formula.order.literals_of(self._sample.order), *(-formula.is_crossed).tolist()])
        if isinstance(problem.embedding, Embedding):
            terms.append(f"in the {problem.embedding.kind} embedding")
        try:
            switches = formula.shrunk(switches)
        except Exhausted:
            terms.append("and the search for fewer of them was cut short")
        named = [self._switches[switch] for switch in switches]
        reason = f"{conflict_text(named, problem.graph)} ({', '.join(terms)})"
        return Verdict(False, reason, constraint_witness(named, problem.graph))


def with_book(answer: Answer, book: Book) -> Answer:
    """The answer with another book that its problem allows."""
    given = answer.problem.embedding
    if not isinstance(given, Embedding):
        return replace(answer, outcome=book, kept=embedding_of(book))
    return replace(answer, outcome=book, kept=given if book.graph.is_st else embedding_of(book, given.kind))


def under_constraints(problem: Problem, free: Answer, effort: Effort) -> Answer:
    """Given the answer without the constraints, which bounds this one and often is it."""
    if not isinstance(free.outcome, Book):
        return replace(free, problem=problem)
    answer = None if problem.broken_constraints(free.book) else replace(free, problem=problem)
    if answer and answer.optimal:
        return answer
    is_fixed = isinstance(problem.embedding, Embedding)
    bound = free.lower_bound if is_fixed or free.scope == "graph" else 0
    unsolved = Answer(problem, free.book, scope="embedding" if is_fixed else "graph")
    # Without a first book there is no answer at all, so that gets some work even when time is up.
    budget = Budget(effort.is_over, unwatched=0 if answer else QUICK_WORK)
    try:
        books = ConstrainedBooks(problem, free.book, budget)
        for book, proved in books.steps():
            last, bound = answer, max(bound, proved)
            if book and (answer is None or len(book.crossed) < answer.crossings):
                answer = with_book(unsolved, book)
            if answer is None:
                continue
            answer = replace(answer, lower_bound=bound, scope=unsolved.scope)
            if answer.optimal:
                break
            if effort.progress and (last is None or last.bounds != answer.bounds):
                effort.progress(answer)
            if problem.embedding == "auto" and books.formula.budget is budget:
                books.formula.budget = budget.part(AUTO_WORK)
    except Exhausted as cause:
        if answer is None:
            return Answer(problem, undecided("the constraints can all hold", cause))
        if problem.embedding == "auto" and not effort.is_over():
            pinned = replace(problem, embedding=answer.embedding)
            return replace(under_constraints(pinned, answer, replace(effort, progress=None)), problem=problem)
    return answer or Answer(problem, books.conflict())
