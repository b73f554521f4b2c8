"""The options that choose the problem, and solving a document by them."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from typing import get_args

from hpccm_core.answer import Answer
from hpccm_core.checks.choosing import require_embedding
from hpccm_core.checks.refusals import LEADS
from hpccm_core.checks.survey import Survey
from hpccm_core.errors import FileError, InputError, UnsolvableError
from hpccm_core.figures.labels import plain_label
from hpccm_core.formats.constraints import read_constraints
from hpccm_core.layouts.tidy import presentable, redraw_in
from hpccm_core.model.constraints import Constraint
from hpccm_core.model.document import Document, EmbeddingChoice, PerEdge
from hpccm_core.problem import Problem
from hpccm_core.solvers.effort import DEFAULT_TIME_LIMIT, Effort
from hpccm_core.solvers.other_orders import in_order
from hpccm_core.solvers.solve import solve_problem
from hpccm_gui.cli.console import printable
from hpccm_gui.cli.files import read, tell_notices


def add_embedding_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--embedding",
        choices=get_args(EmbeddingChoice),
        help="'drawn' keeps the drawing's, 'best' compares all (default: the project's choice, else auto)",
    )


def add_solver_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--per-edge",
        choices=get_args(PerEdge),
        help="how often an edge may be crossed (default: the project's rule, else one)",
    )
    add_embedding_option(parser)
    add_constraints_option(parser)
    add_time_limit_option(parser)


def add_time_limit_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit",
        type=_seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds of search for each graph, or inf (default: %(default)g)",
    )


def add_order_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--best-order", action="store_true", help="use the solver's order, not one saved in the project"
    )


def add_constraints_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--constraints",
        type=_constraints,
        metavar="FILE",
        help='a JSON list such as [{"before": ["a", "b"]}], in place of the project\'s own',
    )


def read_problem(path: str, options: Namespace) -> Document:
    """The document, with the flags in place of its own settings."""
    document = read(path)
    set_options(document, options)
    # The document may be written as a project, which opens only if its constraints spell its own names.
    problem = Problem.of(document)
    named = tuple(each.renamed(problem.graph.names.__getitem__) for each in problem.constraints)
    document.settings = replace(document.settings, constraints=named)
    return document


def set_options(document: Document, options: Namespace) -> None:
    """Put the flags in place of the settings."""
    flags, saved = vars(options), document.settings
    given = {
        name: flags[name]
        for name in ("per_edge", "embedding", "constraints", "pages")
        if flags.get(name) is not None
    }
    order = None if flags.get("best_order", True) else saved.order
    document.settings = replace(saved, **given, order=order)


def best_result(document: Document, survey: Survey, time_limit: float) -> Answer:
    return required(solve_problem(Problem.of(document), Effort(time_limit), survey))


def required(answer: Answer) -> Answer:
    """As `Answer.required`, but the error has a note if another command or flag may give a book."""
    try:
        return answer.required()
    except UnsolvableError as error:
        if answer.conflicts_in_embedding:
            error.add_note("--embedding best tries the other embeddings")
        elif error.reason.startswith((LEADS["planar"], LEADS["upward_planar"])):
            error.add_note("For a book with more pages, use 'pages' or 'export --pages stack'")
        elif answer.problem.pages and answer.problem.upward and not answer.graph.is_acyclic:
            error.add_note("'pages --undirected' takes any graph")
        raise


def drawn_result(path: str, document: Document, time_limit: float) -> tuple[Answer, Survey]:
    """Lay out if need be; return the editor's result, and what is known of the drawing."""
    given = document.digraph()
    document.apply(presentable(document))
    if given.xy is None and document.settings.embedding == "drawn" and not document.settings.pages:
        require_embedding(Survey(given), "drawn")  # says why a layout of ours is no drawing to keep
    survey = Survey(document.digraph())
    result = best = best_result(document, survey, time_limit)
    if document.settings.embedding == "best" and best.kept and not survey.shows(best.kept):
        document.apply(redraw_in(document, best.kept))
        survey = Survey(document.digraph())
        result = best = best.redrawn(survey.graph)
        if given.xy is not None:
            tell_notices(path, ["the graph is redrawn in the embedding that was solved"])
    if document.settings.order is not None:
        try:
            result = in_order(best, document.settings.order, Effort(time_limit))
            notice = f"this is the order saved in the project; --best-order gives {best.summary()}"
            if broken := best.problem.broken_constraints(result.book):
                texts = "; ".join(plain_label(each.text(best.graph.label)) for each in broken)
                notice += f", and meets what this order breaks: {texts}"
        except InputError as error:
            notice = f"the saved order is not used: {error}"
        tell_notices(path, [notice])
    elif not result.optimal:
        tell_notices(path, [f"not proved optimal: {result.summary()}"])
    return result, survey


def mismatch_notice(survey: Survey) -> str:
    remedy = (
        "--embedding drawn solves the drawing's own"
        if survey.has_drawn_embedding
        else "Tidy in the editor mends that"
    )
    return f"the drawing does not show the embedding that was solved; {remedy}"


def _constraints(path: str) -> tuple[Constraint, ...]:
    try:
        return read_constraints(path)
    except FileError as error:
        raise ArgumentTypeError(printable(str(error))) from None


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")
    return seconds
