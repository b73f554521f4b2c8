"""A census of small DAGs by the command: its speed on one core and on two, and its memory. For Linux."""

from __future__ import annotations

import csv
import os
import random
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from hpccm_core.formats.typed.nauty import digraph6
from scripts.benchmarks.measuring import heading, row


class Run(NamedTuple):
    seconds: float
    in_solver: float
    main_mib: float
    largest_mib: float


def solve(quick: bool) -> None:
    _speed("solve --embedding best", 1000 if quick else 10_000)


def pages(quick: bool) -> None:
    _speed("pages", 1000 if quick else 8000)


def _speed(command: str, count: int) -> None:
    """The time includes starting the processes. On one core, they all share it."""
    heading("Command", "Graphs", "Graphs/s, 1 core", "Graphs/s, 2 cores", "Ratio", "Outside the solver")
    one, two = (_run(command, count, 7, cores) for cores in (1, 2))
    rates = (f"{count / run.seconds:,.0f}" for run in (one, two))
    outside = f"{1 - one.in_solver / one.seconds:.1%}"
    row(f"`{command}`", f"{count:,}", *rates, f"{one.seconds / two.seconds:.2f}", outside)


def memory(quick: bool) -> None:
    heading("Graphs of 5 vertices", "Main process, MiB", "Largest process, MiB")
    for count in (1000, 10_000) if quick else (10_000, 100_000):
        run = _run("solve --embedding best", count, 5, 2)
        row(f"{count:,}", f"{run.main_mib:.0f}", f"{run.largest_mib:.0f}")


# The command on so many cores. It then prints the peak memory of itself and of its largest worker.
_PROGRAM = """
import os, resource, sys
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[-1])])
from hpccm_gui.cli import main
main(sys.argv[1:])
print(*(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)))
"""


def _run(command: str, count: int, size: int, cores: int) -> Run:
    """Seeded DAGs in which each pair of vertices has an edge with probability 1/2, as in nauty's census."""
    chance, pairs = random.Random(1), list(combinations(range(size), 2))
    with tempfile.TemporaryDirectory() as folder:
        graphs, rows = Path(folder, "graphs.d6"), Path(folder, "rows.csv")
        with graphs.open("w") as file:
            for _ in range(count):
                print(digraph6(size, [pair for pair in pairs if chance.random() < 0.5]), file=file)
        line = [*command.split(), str(graphs), "--output", str(rows), "--jobs", str(cores)]
        environment, start = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}, perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", _PROGRAM, *line], capture_output=True, check=True, env=environment
        )
        seconds = perf_counter() - start
        with rows.open(encoding="utf-8") as file:
            times = [float(each["seconds"]) for each in csv.DictReader(file)]
    assert len(times) == count
    main, workers = (int(kib) / 1024 for kib in done.stdout.split())
    return Run(seconds, sum(times), main, max(main, workers))
