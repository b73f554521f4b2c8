"""`hpccm-editor generate`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import partial

from hpccm_core.generators import FAMILIES, generate_document
from hpccm_gui.cli import files


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("family", choices=FAMILIES, metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("-n", type=int, required=True, metavar="N", help="the number of vertices")
    parser.add_argument("--seed", type=int, default=0, metavar="K", help="(default: %(default)s)")
    files.add_graph_output(parser)


def run(options: Namespace) -> int:
    return files.attempt(options.output, partial(_generate, options))


def _generate(options: Namespace) -> None:
    files.require_graph_extension(options.output)
    files.write(generate_document(options.family, options.n, options.seed), options.output)
