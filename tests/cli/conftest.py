from pathlib import Path
from typing import NamedTuple

import pytest

from hpccm_gui.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path, qapp):
    """Run a command line in a folder that holds a solvable and an unsolvable graph."""
    monkeypatch.chdir(tmp_path)
    Path("rhombus.txt").write_text("s a\ns b\ns t\na t\nb t\n")
    Path("cycle.txt").write_text("a b\nb c\nc a\n")
    return lambda line, *more: Run(main([*line.split(), *more]), *capsys.readouterr())
