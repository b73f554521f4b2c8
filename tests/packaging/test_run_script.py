"""scripts/run.py, with every command that it would run written down in place of being run."""

import ast
import importlib.util
import runpy
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(tmp_path):
    for name in ("scripts/run.py", "hpccm_gui/system_check.py", "pyproject.toml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "scripts" / "run.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.commands, script.failing = [], None

    def succeeds(command, quiet=False):
        script.commands.append(" ".join(command))
        if "venv" in command:
            script.PROGRAMS.mkdir(parents=True)
            script.PYTHON.touch()
        if "--editable" in command:
            script.EDITOR.touch()
        return script.failing not in command and ("pip" not in command or script.PYTHON.exists())

    script.succeeds = succeeds
    return script


def installs(run, extra):
    run.commands.clear()
    run.install_project(extra)
    return any(command.endswith(f"install --editable .{extra}") for command in run.commands)


def test_it_installs_only_what_is_new(run):
    assert [installs(run, extra) for extra in ("", "", "[dev]", "[dev]", "")] == [
        True,
        False,
        True,
        False,
        False,
    ]
    with (run.ROOT / "pyproject.toml").open("a") as file:
        file.write("\n")
    assert installs(run, "")


def test_a_failed_installation_is_tried_again(run):
    run.failing = "--editable"
    with pytest.raises(SystemExit, match="pip could not install"):
        run.install_project("")
    run.failing = None
    assert installs(run, "")


@pytest.mark.parametrize(("user", "start"), [(0, "env "), (1000, "sudo ")])
def test_system_packages_are_installed_as_root_or_through_sudo(run, monkeypatch, user, start):
    monkeypatch.setattr(run.os, "geteuid", lambda: user, raising=False)
    run.install_system_packages([])
    assert run.commands == []
    run.install_system_packages(["libegl1", "ipe"])
    assert run.commands[-1].startswith(start)
    assert run.commands[-1].endswith("install -y --no-install-recommends libegl1 ipe")


def test_without_sudo_the_line_is_printed(run, monkeypatch, capsys):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000, raising=False)
    run.failing = "sudo"
    run.install_system_packages(["libegl1", "ipe"])
    assert capsys.readouterr().err.endswith("\n    sudo apt-get install libegl1 ipe\n")


def test_a_bare_system_needs_venv_and_for_the_tests_the_checkers(run, monkeypatch):
    monkeypatch.setattr(run.shutil, "which", lambda program: None)
    monkeypatch.setattr(run.importlib.util, "find_spec", lambda name: None)
    run.failing = "kpsewhich"
    for_editor, for_tests = (set(run.missing_system_packages(testing)) for testing in (False, True))
    assert any(package.endswith("-venv") for package in for_editor)
    assert for_tests - for_editor >= {"librsvg2-bin", "ipe", "texlive-latex-base", "texlive-pictures", "xvfb"}


def test_an_old_python_gets_as_far_as_the_message(run, monkeypatch):
    script = Path(run.__file__)
    ast.parse(script.read_text(), feature_version=(3, 6))
    assert "__future__" not in script.read_text()
    (run.ROOT / "hpccm_gui" / "system_check.py").write_text("syntax that is too new")
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"3\.11 or later.* 3\.6\.8"):
        patch.setattr(sys, "version_info", (3, 6, 8))
        patch.setattr(sys, "version", "3.6.8 (default)")
        runpy.run_path(str(script), run_name="__main__")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_while_installing_ends_it_by_the_signal(run):
    interrupted = (
        "import runpy, subprocess, sys\n"
        "def call(*_, **__): raise KeyboardInterrupt\n"
        "subprocess.call = call\n"
        "runpy.run_path(sys.argv.pop(), run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", interrupted, run.__file__], capture_output=True)
    assert done.returncode == -signal.SIGINT and b"Traceback" not in done.stderr
