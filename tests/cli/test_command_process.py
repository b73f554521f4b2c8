"""The command as a process of its own, with no display."""

import errno
import io
import os
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from hpccm_gui.cli import main

pytestmark = pytest.mark.usefixtures("cli")
posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and signals")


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


def shell(line):
    return subprocess.run(["sh", "-c", f'"$0" -m hpccm_gui {line}', sys.executable], capture_output=True)


@posix
@pytest.mark.parametrize("line", ["solve rhombus.txt --csv", "check rhombus.txt", "--version"])
def test_a_result_for_a_closed_output_is_an_error(line):
    done = shell(f"{line} >&-")
    assert (done.returncode, done.stderr) == (2, b"the output cannot be written: Bad file descriptor\n")


@posix
def test_closed_streams_do_no_harm_where_they_are_not_needed():
    assert shell("convert rhombus.txt -o a.gml <&- >&- 2>&-").returncode == 0
    assert Path("a.gml").read_text().count("edge [") == 5
    done = shell("solve cycle.txt --json 2>&-")
    assert (done.returncode, done.stdout) == (1, b"")


@posix
def test_a_closed_pipe_for_errors_ends_it_like_one_for_results():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        assert subprocess.call([sys.executable, "-m", "hpccm_gui", "solve", "cycle.txt"], stderr=pipe) == 141


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, platform, status):
    class Pipe(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Pipe())
        patch.setattr(sys, "platform", platform)
        assert main(["--version"]) == status


@posix
def test_ctrl_c_ends_it_by_the_signal():
    command = [sys.executable, "-m", "hpccm_gui", "solve", *["rhombus.txt"] * 5000]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as running:
        running.stdout.readline()
        running.send_signal(signal.SIGINT)
        errors = running.communicate()[1]
    assert (running.returncode, errors) == (-signal.SIGINT, b"interrupted\n")


def test_a_dash_reads_standard_input():
    def solve(data):
        command = [sys.executable, "-m", "hpccm_gui", "solve", "-"]
        return subprocess.run(command, input=data, capture_output=True, check=False)

    assert solve("s a;\ns b;\ns t;\na t;\nb t;\n".encode("utf-16")).stdout.startswith(b"-: 1 crossing")
    refused = solve(b"this is not a graph at all\n")
    assert (refused.returncode, refused.stderr[:11]) == (2, b"-, line 1: ")
