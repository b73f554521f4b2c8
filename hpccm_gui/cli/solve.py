"""`hpccm-editor solve`."""

from __future__ import annotations

import csv
import json
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable, Iterable
from functools import partial

from hpccm_core.answer import Answer
from hpccm_core.checks.survey import Survey
from hpccm_core.figures.labels import plain_label
from hpccm_core.formats.csv_cells import text_cell
from hpccm_core.solution import Solution
from hpccm_gui.cli.console import DONE, FAILED, UNSOLVABLE, Progress, printable, write_utf8
from hpccm_gui.cli.files import attempt, expanded, tell_notices, with_progress
from hpccm_gui.cli.solving import add_solver_options, best_result, mismatch_notice, read_problem

COLUMNS = (
    "file",
    "status",
    "vertices",
    "edges",
    "crossings",
    "lower_bound",
    "optimal",
    "completion_edges",
    "per_edge",
    "embedding",
    "seconds",
    "message",
)
_STATUSES = {DONE: "solved", UNSOLVABLE: "unsolvable", FAILED: "error"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="projects or graph files")
    style = parser.add_mutually_exclusive_group()
    style.add_argument("--json", action="store_true", help="print one line of JSON for each solution")
    style.add_argument("--csv", action="store_true", help="print a table with a row for each file")
    add_solver_options(parser)


def run(options: Namespace) -> int:
    paths = with_progress(expanded(options.files))
    if options.csv:
        return _tabulate(paths, options)
    return max(attempt(path, partial(_print_solution, path, options)).status for path in paths)


def _print_solution(path: str, options: Namespace) -> None:
    document = read_problem(path, options)
    survey = Survey(document.digraph())
    result = best_result(document, survey, options.time_limit)
    if not options.json and survey.has_drawn_embedding and not survey.shows(result.embedding):
        tell_notices(path, [mismatch_notice(survey)])
    text = json.dumps(Solution(result).to_dict()) if options.json else _text(path, result)
    Progress.erase()
    print(text, flush=True)


def _text(path: str, result: Answer) -> str:
    graph, solution = result.graph, Solution(result)
    labels = {name: plain_label(graph.label(vertex)) for vertex, name in enumerate(graph.names)}

    def chain(names: Iterable[Hashable]) -> str:
        return " → ".join(labels[name] for name in names)

    lines = [
        f"{printable(path)}: {result.summary()} ({result.terms()})",
        f"  path: {chain(solution.path)}",
    ]
    for edge, crossed in solution.crossed_edges.items():
        lines.append(f"  add {chain(edge)}, which crosses {', '.join(map(chain, crossed)) or 'nothing'}")
    return "\n".join(lines)


def _tabulate(paths: Iterable[str], options: Namespace) -> int:
    write_utf8()
    table = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n")
    table.writeheader()
    worst = DONE
    for path in paths:
        row: dict[str, object] = {"file": _cell(path)}
        status, reason = attempt(path, partial(_fill_row, row, path, options))
        Progress.erase()
        table.writerow(row | {"status": _STATUSES[status], "message": _cell(reason)})
        sys.stdout.flush()
        worst = max(worst, status)
    return worst


def _fill_row(row: dict[str, object], path: str, options: Namespace) -> None:
    document = read_problem(path, options)
    row.update(
        vertices=len(document.vertices), edges=len(document.edges), per_edge=document.settings.per_edge
    )
    started = time.perf_counter()
    result = best_result(document, Survey(document.digraph()), options.time_limit)
    row.update(
        seconds=f"{time.perf_counter() - started:.3f}",
        crossings=result.crossings,
        lower_bound=result.lower_bound,
        optimal=json.dumps(bool(result.optimal)),
        completion_edges=int(result.book.is_jump.sum()),
        embedding=result.embedding.kind,
    )


def _cell(text: str) -> str:
    return text_cell(printable(text))
