"""The fewest crossings over all upward planar embeddings. docs/best-embedding.md has the method."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.book.book import Book
from hpccm_core.book.saturation import embedding_of
from hpccm_core.checks import upward
from hpccm_core.checks.choosing import Obstacle
from hpccm_core.checks.survey import Survey
from hpccm_core.checks.verdict import Verdict, undecided
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.problem import Problem
from hpccm_core.sat.budget import WORK_PER_SECOND, Budget, Exhausted
from hpccm_core.solvers import embedded
from hpccm_core.solvers.effort import Effort
from hpccm_core.upward.guessing import guessed_book
from hpccm_core.upward.parts import Part, joined, restricted, split
from hpccm_core.upward.planarity import books_of_parts
from hpccm_core.upward.rigidity import is_rigid

AUTO_WORK = WORK_PER_SECOND
QUICK_WORK = WORK_PER_SECOND // 20  # settles most parts, before the search in one embedding is even loaded
_REPORT_SECONDS = 0.25


def is_free(problem: Problem) -> bool:
    """Whether the solver may choose the embedding."""
    return isinstance(problem.embedding, str)


def by_formula(problem: Problem, effort: Effort) -> Answer:
    """Any acyclic graph: find a book of each part, and then close the gap between its two bounds."""
    graph, survey = problem.graph, Survey(problem.graph)
    parts, drawn = split(graph), None
    if isinstance(survey.drawn, Embedding):
        drawn = _in_embedding(problem, survey.drawn, replace(effort, progress=None))
        books = restricted(drawn.book, parts)
    else:
        # Even with no time at all, a small graph gets its first answer.
        budget = Budget(effort.is_over, unwatched=QUICK_WORK)
        try:
            found = books_of_parts(graph, parts, budget)
        except Exhausted as cause:
            return Answer(problem, undecided("the graph is upward planar", cause))
        if isinstance(found, Part):
            return Answer(problem, _refusal(survey, found, Budget(effort.is_over, unwatched=AUTO_WORK)))
        books = found
    return _Search(problem, effort, parts, books, drawn).run()


def _refusal(survey: Survey, part: Part, budget: Budget) -> Verdict:
    if not survey.planar.holds:
        return Obstacle("planar", survey.planar).refusal
    return Obstacle("upward_planar", upward.obstructed(survey.graph, np.array(part.edges), budget)).refusal


def _in_embedding(problem: Problem, embedding: Embedding, effort: Effort) -> Answer:
    problem = replace(problem, embedding=embedding)
    if embedding.is_outerplanar:
        return embedded.by_programme(problem, effort)
    return embedded.by_outerplanar_core(problem, effort) or embedded.by_search(problem, effort)


@dataclass
class _Gap:
    """A part whose best book so far has crossings."""

    book: Book
    bound: int = 0  # over all its embeddings
    own_bound: int | None = None  # in the book's embedding, once that has been searched

    @property
    def crossings(self) -> int:
        return len(self.book.crossed)

    @property
    def is_open(self) -> bool:
        return self.bound < self.crossings


class _Search:
    """Formulas raise the bounds and suggest embeddings, and the search in one embedding finds their books."""

    def __init__(
        self,
        problem: Problem,
        effort: Effort,
        parts: list[Part],
        books: list[Book | None],
        drawn: Answer | None,
    ) -> None:
        self._problem, self._effort, self._parts, self._books, self._drawn = (
            problem,
            effort,
            parts,
            books,
            drawn,
        )
        self._gaps = {k: _Gap(book) for k, book in enumerate(books) if book and len(book.crossed)}
        self._reported: Answer | None = None
        self._next_report = -math.inf

    def run(self) -> Answer:
        budget = Budget(self._effort.is_over, AUTO_WORK if self._problem.embedding == "auto" else math.inf)
        gaps = sorted(self._gaps.values(), key=lambda gap: gap.book.graph.m)
        self._report()
        for gap in gaps:
            gap.book = (self._drawn and guessed_book(gap.book.graph)) or gap.book
            self._close(gap, budget.part(QUICK_WORK), searches=False)
        for gap in gaps:
            if gap.is_open:
                self._search_embedding(gap, gap.book)
                self._close(gap, budget, searches=True)
        return self._answer(is_final=True)

    def _close(self, gap: _Gap, budget: Budget, searches: bool) -> None:
        from hpccm_core.sat.cheapest import Cheapest
        from hpccm_core.upward.books import BookFormula

        if not gap.is_open:
            return
        with suppress(Exhausted):
            formula = BookFormula(gap.book.graph, self._problem.per_edge, budget)
            formula.add(int(formula.starts_right[0]))  # the mirror image is just as good
            cheapest = Cheapest(formula, formula.more_costs)
            for is_model in cheapest.steps():
                gap.bound = max(gap.bound, cheapest.bound)
                if is_model:
                    book = formula.book()
                    if len(book.crossed) < gap.crossings:
                        gap.book, gap.own_bound = book, None
                    if searches and gap.is_open:
                        self._search_embedding(gap, book)
                if not gap.is_open:
                    return
                self._report()

    def _search_embedding(self, gap: _Gap, book: Book) -> None:
        embedding = embedding_of(book)
        is_only = is_rigid(embedding)

        def take(answer: Answer) -> None:
            if answer.crossings <= gap.crossings:
                gap.book, gap.own_bound = answer.book, answer.lower_bound
            if is_only:
                gap.bound = max(gap.bound, answer.lower_bound)
            self._report()

        effort = replace(self._effort, progress=self._effort.progress and take)
        take(_in_embedding(Problem(book.graph, self._problem.per_edge), embedding, effort))

    def _report(self) -> None:
        if self._effort.progress and self._gaps and (begun := monotonic()) >= self._next_report:
            answer, last = self._answer(is_final=False), self._reported
            if last is None or (answer.crossings, answer.lower_bound) != (last.crossings, last.lower_bound):
                self._effort.progress(answer)
            self._reported = answer
            self._next_report = monotonic() + max(_REPORT_SECONDS, 4 * (monotonic() - begun))

    def _answer(self, is_final: bool) -> Answer:
        gaps, drawn = self._gaps.values(), self._drawn
        bound = sum(gap.bound for gap in gaps)
        if drawn and drawn.crossings <= sum(gap.crossings for gap in gaps):
            return Answer(
                self._problem, drawn.book, bound, replace(drawn.embedding, kind="computed"), "graph"
            )
        books = [self._gaps[k].book if k in self._gaps else book for k, book in enumerate(self._books)]
        book = joined(self._problem.graph, self._parts, books)
        answer = Answer(self._problem, book, bound, embedding_of(book), "graph")
        if is_final and self._problem.embedding == "auto" and not answer.optimal:
            own_bound = sum(max(gap.bound, gap.own_bound or 0) for gap in gaps)
            return replace(answer, lower_bound=own_bound, scope="embedding")
        return answer
