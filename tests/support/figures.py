"""Figures to test with, and the programs that render their files."""

import os
import shutil
import subprocess

import numpy as np
import pytest

from hpccm_core.checks.choosing import require_embedding
from hpccm_core.checks.survey import Survey
from hpccm_core.figures.compose import compose
from hpccm_core.figures.layers import LAYERS
from hpccm_core.figures.model import Figure, Layer, Paths, Style, Texts
from hpccm_core.figures.options import FigureOptions
from hpccm_core.generators import generate_document
from hpccm_core.layouts.tidy import presentable
from hpccm_core.model.document import Change, Vertex
from tests.support.planar import solved_in

HOSTILE = r'a&b <c> 50% #1 \input{x} "q"'
INK = Style("ink", "#000000", width=2)


def solved_figure(family="stacked", n=9, labels=(), view="both", layers=frozenset(LAYERS)):
    document = generate_document(family, n, 1)
    document.apply(Change("", dict(zip(document.vertices, map(Vertex, labels), strict=False))))
    document.apply(presentable(document))
    graph = document.digraph()
    return compose(graph, solved_in(require_embedding(Survey(graph))), FigureOptions(view, layers), True)


def figure_of(*batches):
    return Figure([Layer("only", batches)], "Test")


def paths(*lines, style=INK, **options):
    starts = np.cumsum([0, *map(len, lines)])
    return Paths(style, "edge", np.arange(len(lines)), np.vstack(lines).astype(float), starts, **options)


def texts(*labels, size=14, **options):
    """The labels, one under another."""
    keys = np.arange(len(labels))
    anchors = np.column_stack([np.zeros(len(labels)), -2.0 * size * keys])
    return Texts(Style("label", fill="#000000"), "vertex", keys, anchors, labels, size, **options)


def run_tool(folder, *command):
    """The program's output. A missing program skips the test, except in CI."""
    if shutil.which(command[0]) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{command[0]} is not installed")
    environment = {**os.environ, "IPELATEXDIR": str(folder)}
    done = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=120
    )
    output = done.stdout.decode(errors="replace")
    assert done.returncode == 0, output[-2000:] + done.stderr.decode(errors="replace")
    return output


def rgb(image):
    """A QImage on white, indexed by row, column and channel."""
    image = image.convertToFormat(image.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).astype(int)
    return 255 - (255 - pixels[..., :3]) * pixels[..., 3:] // 255


def inked(pixels):
    return pixels.min(axis=2) < 200


def ink_box(pixels):
    """Left, top, right and bottom, the last two just past the ink."""
    rows, columns = np.nonzero(inked(pixels))
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
