"""What `solve` and `pages` share: an answer for each file, as text, as JSON or as a row of a table."""

from __future__ import annotations

import csv
import json
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from hpccm_core.answer import Answer
from hpccm_core.checks.survey import Survey
from hpccm_core.formats.csv_cells import text_cell
from hpccm_core.model.document import Document
from hpccm_core.problem import Problem
from hpccm_core.solvers.effort import Effort
from hpccm_core.solvers.solve import solve_problem
from hpccm_gui.cli.console import DONE, FAILED, UNSOLVABLE, Progress, printable, write_utf8
from hpccm_gui.cli.files import attempt, expanded, read, tell_notices, with_progress
from hpccm_gui.cli.solving import mismatch_notice

_STATUSES = {DONE: "solved", UNSOLVABLE: "unsolvable", FAILED: "error"}
Cells = dict[str, object]


class Question(NamedTuple):
    """What a subcommand asks of each graph, and how it tells the answer."""

    problem: Callable[[Document, Namespace], Problem]
    lines: Callable[[Answer], list[str]]  # under the headline
    to_dict: Callable[[Answer], dict[str, Any]]
    columns: tuple[str, ...]
    problem_cells: Callable[[Problem], Cells]  # also for a graph that has no answer
    answer_cells: Callable[[Answer], Cells]


def add_batch_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="projects or graph files")
    style = parser.add_mutually_exclusive_group()
    style.add_argument("--json", action="store_true", help="print one line of JSON for each solution")
    style.add_argument("--csv", action="store_true", help="print a table with a row for each file")


def run_batch(question: Question, options: Namespace) -> int:
    paths = with_progress(expanded(options.files))
    if options.csv:
        return _tabulate(question, paths, options)
    return max(attempt(path, partial(_print_answer, question, path, options)).status for path in paths)


def _print_answer(question: Question, path: str, options: Namespace) -> None:
    problem = question.problem(read(path), options)
    survey = Survey(problem.graph)
    answer = solve_problem(problem, Effort(options.time_limit), survey).required()
    if options.json:
        text = json.dumps(question.to_dict(answer))
    else:
        if answer.kept and survey.has_drawn_embedding and not survey.shows(answer.kept):
            tell_notices(path, [mismatch_notice(survey)])
        text = "\n  ".join(
            [f"{printable(path)}: {answer.summary()} ({answer.terms()})", *question.lines(answer)]
        )
    Progress.erase()
    print(text, flush=True)


def _tabulate(question: Question, paths: Iterable[str], options: Namespace) -> int:
    write_utf8()
    table = csv.DictWriter(sys.stdout, question.columns, lineterminator="\n")
    table.writeheader()
    worst = DONE
    for path in paths:
        row: Cells = {"file": _cell(path)}
        status, reason = attempt(path, partial(_fill_row, question, row, path, options))
        Progress.erase()
        table.writerow(row | {"status": _STATUSES[status], "message": _cell(reason)})
        sys.stdout.flush()
        worst = max(worst, status)
    return worst


def _fill_row(question: Question, row: Cells, path: str, options: Namespace) -> None:
    problem = question.problem(read(path), options)
    row.update(question.problem_cells(problem), vertices=problem.graph.n, edges=problem.graph.m)
    started = time.perf_counter()
    answer = solve_problem(problem, Effort(options.time_limit)).required()
    row.update(
        question.answer_cells(answer),
        seconds=f"{time.perf_counter() - started:.3f}",
        lower_bound=answer.lower_bound,
        optimal=json.dumps(bool(answer.optimal)),
    )


def _cell(text: str) -> str:
    return text_cell(printable(text))
