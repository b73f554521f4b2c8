"""The command as a process of its own, with no display."""

import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("cli")


def process(line, *python, stdout=subprocess.PIPE, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    command = [sys.executable, *python, "-m", "hpccm_gui", *line.split()]
    return subprocess.run(command, env=environment, stdout=stdout, stderr=subprocess.PIPE, timeout=120)


def test_version():
    assert process("--version").stdout.split() == [b"hpccm-editor", version("hpccm-editor").encode()]


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("--help", b"numpy"),
        *((f"export rhombus.txt -o a.{kind}", b"PySide6") for kind in ("svg", "tex", "ipe")),
    ],
)
def test_it_imports_only_what_it_needs(line, unwanted):
    done = process(line, "-X", "importtime")
    assert done.returncode == 0 and b"argparse" in done.stderr
    assert unwanted not in done.stderr and b"PySide6" not in done.stderr


@pytest.mark.parametrize(("name", "start"), [("a.pdf", b"%PDF"), ("a.png", b"\x89PNG")])
def test_qt_formats_need_no_display(name, start):
    done = process(f"export rhombus.txt -o {name}", QT_QPA_PLATFORM="xcb")
    assert (done.returncode, done.stderr) == (0, b"")
    assert Path(name).read_bytes().startswith(start)


def test_an_ascii_console_gets_readable_text_and_a_file_gets_utf8():
    assert b"s -> a -> b -> t" in process("solve rhombus.txt", PYTHONIOENCODING="ascii").stdout
    assert "a → b".encode() in process("solve cycle.txt --csv", PYTHONIOENCODING="ascii").stdout


@pytest.mark.skipif(sys.platform != "linux", reason="needs POSIX pipes and /dev/full")
def test_a_closed_pipe_and_a_full_disk_end_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = process("solve rhombus.txt", stdout=pipe)
    assert (done.returncode, done.stderr) == (141, b"")
    with Path("/dev/full").open("wb") as full:
        done = process("solve rhombus.txt --csv", stdout=full)
    assert (done.returncode, done.stderr) == (2, b"the output cannot be written: No space left on device\n")
