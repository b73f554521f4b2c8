"""The built wheel is whole, and works away from the checkout."""

import importlib.metadata
import json
import os
import shutil
import site
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = {"hpccm_core": "hpccm_core", "hpccm_gui": "hpccm_gui", "resources": "hpccm_gui/resources"}


def has_build_backend():
    try:
        return int(importlib.metadata.version("setuptools").split(".")[0]) >= 77
    except importlib.metadata.PackageNotFoundError:
        return False


def test_the_wheel_holds_every_file_and_works_elsewhere(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    expected = {
        f"{package}/{path.relative_to(source / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    offline = ["--no-isolation"] if has_build_backend() else []
    subprocess.run([sys.executable, "-m", "build", "--wheel", *offline, "-o", tmp_path, source], check=True)
    (wheel,) = tmp_path.glob("hpccm_editor-*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected
        archive.extractall(installed)
    assert {"hpccm_core/py.typed", "hpccm_gui/py.typed"} <= expected
    assert any(name.endswith(".desktop") for name in expected)
    assert any(name.startswith("hpccm_gui/resources/icons/") for name in expected)
    shutil.rmtree(source)

    def command(*arguments):
        """Without `site`, nothing leads to an editable installation."""
        script = (
            "import importlib.metadata as m, sys;"
            "sys.exit(m.entry_points(group='console_scripts')['hpccm-editor'].load()())"
        )
        path = os.pathsep.join([str(installed), *site.getsitepackages()])
        return subprocess.check_output(
            [sys.executable, "-S", "-c", script, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": path},
        )

    examples = sorted((installed / "hpccm_gui" / "resources" / "examples").glob("*.hpccm"))
    examples.remove(examples[0].with_stem("not-upward-planar"))
    results = [json.loads(line) for line in command("solve", "--json", *examples).splitlines()]
    assert len(results) == len(examples) >= 6
    assert all(result["optimal"] for result in results)
    command("export", examples[0], "-o", "figure.png")
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("package", ["hpccm_core", "hpccm_gui"])
def test_every_folder_of_modules_is_a_package(package):
    assert [
        path for path in (ROOT / package).rglob("*.py") if not (path.parent / "__init__.py").exists()
    ] == []
