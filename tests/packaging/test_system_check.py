"""What would make Qt abort is told in words."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from hpccm_gui import system_check
from hpccm_gui.system_check import qt_obstacle, requested_platforms, window_obstacle

ROOT = Path(__file__).parents[2]
on_linux = pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux leaves Qt's libraries to the system"
)


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)


def without(monkeypatch, *libraries):
    """As if these libraries were missing, and so the plugins that need them."""

    def load_error(name):
        return f"{libraries[0]}: cannot open" if name in libraries or Path(name).name in libraries else None

    monkeypatch.setattr(system_check, "_load_error", load_error)


def test_offscreen_needs_no_display(monkeypatch):
    assert qt_obstacle() is None
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen:configfile=screens.json")
    assert window_obstacle() is None


def test_the_check_itself_imports_no_qt():
    script = "import sys, hpccm_gui.system_check as c; c.qt_obstacle(); sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_missing_pyside(monkeypatch):
    monkeypatch.setattr(system_check.importlib.util, "find_spec", lambda name: None)
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (qt,) = (each for each in dependencies if each.startswith("PySide6"))
    assert f'pip install "{qt}"' in window_obstacle() == qt_obstacle()


@on_linux
def test_no_display():
    assert "DISPLAY is not set" in window_obstacle()


@on_linux
def test_a_display_that_does_not_answer(monkeypatch):
    monkeypatch.setenv("DISPLAY", "nonsense")  # no colon, so it names no socket
    assert "display nonsense cannot be reached" in window_obstacle()


@on_linux
def test_wayland_gives_way_to_the_next_platform(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", "absent")
    assert requested_platforms() == ["wayland", "xcb"]
    assert "wayland" in window_obstacle().lower()
    monkeypatch.setenv("QT_QPA_PLATFORM", "wayland;offscreen")
    assert window_obstacle() is None


@on_linux
def test_missing_libraries_get_the_exact_line(monkeypatch):
    without(monkeypatch, "libxcb-cursor.so.0", "libxcb-icccm.so.4", "libqxcb.so")
    assert window_obstacle().endswith("\n    sudo apt-get install libxcb-cursor0 libxcb-icccm4")
    assert qt_obstacle() is None
    without(monkeypatch, "libEGL.so.1", "libqoffscreen.so")
    assert qt_obstacle().endswith("\n    sudo apt-get install libegl1")
    without(monkeypatch, "libunheard-of.so.9", "libqoffscreen.so")
    assert "libunheard-of.so.9" in qt_obstacle()


@on_linux
def test_a_library_that_is_really_broken(tmp_path):
    (tmp_path / "libxcb-cursor.so.0").write_bytes(b"")
    script = "from hpccm_gui.system_check import window_obstacle; print(window_obstacle())"
    environment = os.environ | {"LD_LIBRARY_PATH": str(tmp_path)}
    said = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, text=True)
    assert "libxcb-cursor0" in said.splitlines()[-1]


def test_an_unknown_platform(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "teletype")
    assert "no platform 'teletype'" in window_obstacle()


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_other_systems_need_no_display_variable(monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    assert window_obstacle() is None


@on_linux
@pytest.mark.skipif(not shutil.which("xvfb-run") and not os.environ.get("CI"), reason="needs xvfb-run")
def test_qt_opens_a_window_after_the_check_on_a_real_display():
    script = """
from hpccm_gui.system_check import window_obstacle
print(window_obstacle())
from PySide6.QtWidgets import QApplication
print(QApplication([]).platformName())
"""
    said = subprocess.check_output(["xvfb-run", "-a", sys.executable, "-c", script], cwd=ROOT, text=True)
    assert said.split()[-2:] == ["None", "xcb"]
