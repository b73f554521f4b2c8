"""The fewest crossings over all upward planar embeddings. docs/best-embedding.md has the method."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from time import monotonic

import numpy as np

from hpccm_core.answer import Answer
from hpccm_core.book.book import Book, sweep
from hpccm_core.book.saturation import embedding_of
from hpccm_core.checks.choosing import MOST_COMPARED_EDGES, Obstacle
from hpccm_core.checks.survey import Survey
from hpccm_core.checks.upward import obstructed
from hpccm_core.checks.verdict import Verdict, undecided
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.model.garbage import collection_paused
from hpccm_core.problem import Problem
from hpccm_core.sat.budget import WORK_PER_SECOND, Budget, Exhausted
from hpccm_core.solvers.effort import Effort
from hpccm_core.solvers.gaps import Gap, Solve
from hpccm_core.upward.guessing import guessed_book
from hpccm_core.upward.joining import joined, restricted
from hpccm_core.upward.parts import Part, split
from hpccm_core.upward.planarity import books_of_parts

AUTO_WORK = WORK_PER_SECOND
QUICK_WORK = WORK_PER_SECOND // 20  # what a small graph needs, and gets even with no time at all
_REPORT_SECONDS = 0.25
_FEW_EDGES = 200  # with no more, a guess is likely to tell sooner than a planarity test


def is_free(problem: Problem) -> bool:
    """Whether the solver may choose the embedding."""
    return isinstance(problem.embedding, str)


def by_parts(problem: Problem, effort: Effort, solve: Solve) -> Answer:
    """Any acyclic graph: find some book of each part, and then close the gaps between books and bounds."""
    graph, survey = problem.graph, Survey(problem.graph)
    if graph.m > _FEW_EDGES and not survey.planar.holds:
        return Answer(problem, Obstacle("planar", survey.planar).refusal)
    with collection_paused():
        parts = split(graph)
    given = survey.drawn
    if not isinstance(given, Embedding) and graph.m > MOST_COMPARED_EDGES:
        given = survey.computed if isinstance(survey.computed, Embedding) else None
    if isinstance(given, Embedding):
        return _Comparison(problem, effort, solve, parts).starting_in(given)
    try:
        found = books_of_parts(graph, parts, Budget(effort.is_over, unwatched=QUICK_WORK))
    except Exhausted as cause:
        return Answer(problem, undecided("the graph is upward planar", cause))
    if isinstance(found, Part):
        return Answer(problem, _refusal(survey, found, effort))
    return _Comparison(problem, effort, solve, parts).starting_with(found)


def _refusal(survey: Survey, part: Part, effort: Effort) -> Verdict:
    if not survey.planar.holds:
        return Obstacle("planar", survey.planar).refusal
    verdict = obstructed(survey.graph, np.array(part.edges), Budget(effort.is_over, unwatched=4 * QUICK_WORK))
    return Obstacle("upward_planar", verdict).refusal


class _Comparison:
    """The parts with their books, the gaps of those that have crossings, and the answer that they make."""

    def __init__(self, problem: Problem, effort: Effort, solve: Solve, parts: list[Part]) -> None:
        self._problem, self._effort, self._solve, self._parts = problem, effort, solve, parts
        self._books: list[Book | None] = []
        self._gaps: dict[int, Gap] = {}
        self._start: Answer | None = None
        self._reported, self._next_report = (-1, -1), -math.inf

    def starting_in(self, embedding: Embedding) -> Answer:
        """This embedding, which may be the user's drawing, is kept unless another needs fewer crossings."""

        def take(answer: Answer) -> None:
            self._start = answer
            self._report()

        effort = replace(self._effort, progress=self._effort.progress and take)
        take(start := self._solve(replace(self._problem, embedding=embedding), effort))
        if not start.crossings or self._effort.is_over():
            return self._finished()
        return self.starting_with(restricted(start.book, self._parts))

    def starting_with(self, books: list[Book | None]) -> Answer:
        """First what is quick for every part, so that one hard part does not hold up the others."""
        self._books, is_auto = books, self._problem.embedding == "auto"
        for number, book in enumerate(books):
            if book and len(book.crossed):
                self._gaps[number] = Gap(
                    book, self._problem.per_edge, self._effort, self._solve, self._report
                )
        self._report()
        budget = Budget(self._effort.is_over, AUTO_WORK if is_auto else math.inf)
        steps: list[Callable[[Gap], None]] = [
            lambda gap: gap.take(guessed_book(gap.book.graph) if self._start else None),
            lambda gap: gap.by_formula(budget.part(QUICK_WORK), searches=False),
            Gap.by_structure,
        ]
        if not is_auto:
            steps += [lambda gap: gap.search(embedding_of(gap.book)), lambda gap: gap.by_patches(budget)]
        steps.append(lambda gap: gap.by_formula(budget, searches=True))
        gaps = sorted(self._gaps.values(), key=lambda gap: gap.book.graph.m)
        for step, gap in product(steps, gaps):
            if gap.is_open and not self._effort.is_over():
                step(gap)
        return self._finished()

    def _finished(self) -> Answer:
        """Where "auto" has no proof over all embeddings, it seeks one in the best that it has found."""
        answer = self._answer()
        if answer.optimal or self._problem.embedding != "auto":
            return answer

        def merged(own: Answer) -> Answer:
            better = own if own.crossings < answer.crossings else answer
            if better.crossings == answer.lower_bound:
                return replace(better, problem=self._problem, lower_bound=answer.lower_bound, scope="graph")
            bound = max(own.lower_bound, answer.lower_bound)
            return replace(better, problem=self._problem, lower_bound=bound, scope="embedding")

        progress = self._effort.progress
        effort = replace(self._effort, progress=progress and (lambda own: progress(merged(own))))
        return merged(self._solve(replace(self._problem, embedding=answer.embedding), effort))

    def _report(self) -> None:
        if self._effort.progress and (begun := monotonic()) >= self._next_report:
            answer = self._answer()
            if (answer.crossings, answer.lower_bound) != self._reported:
                self._reported = answer.crossings, answer.lower_bound
                self._effort.progress(answer)
            self._next_report = monotonic() + max(_REPORT_SECONDS, 4 * (monotonic() - begun))

    def _answer(self) -> Answer:
        gaps, start = self._gaps.values(), self._start
        bound = sum(gap.bound for gap in gaps)
        if start and (not self._books or start.crossings <= sum(gap.crossings for gap in gaps)):
            return Answer(
                self._problem, start.book, bound, replace(start.embedding, kind="computed"), "graph"
            )
        books = [self._gaps[k].book if k in self._gaps else book for k, book in enumerate(self._books)]
        book = joined(self._problem.graph, self._parts, books)
        embedding = embedding_of(book)
        # What a part has left of the first book may hold crossings that only other parts called for.
        return Answer(
            self._problem, sweep(embedding, book.order) if start else book, bound, embedding, "graph"
        )
