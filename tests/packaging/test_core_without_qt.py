import ast
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
FORBIDDEN = ("PySide", "PyQt", "shiboken", "hpccm_gui")


def test_no_module_of_the_core_names_qt_even_inside_a_function():
    for path in (ROOT / "hpccm_core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
                assert not any(name.startswith(FORBIDDEN) for name in names), f"{path}:{node.lineno}"


def test_importing_the_whole_core_loads_no_qt():
    script = """
import importlib, pkgutil, sys, hpccm_core
for module in pkgutil.walk_packages(hpccm_core.__path__, "hpccm_core."):
    importlib.import_module(module.name)
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "hpccm_core.edits.repairs" in loaded
    assert [name for name in loaded if name.startswith(FORBIDDEN)] == []


def test_the_manual_installs_every_dependency_but_qt():
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (line,) = (
        line
        for line in (ROOT / "README.md").read_text("utf-8").splitlines()
        if "install" in line and "numpy" in line
    )
    assert shlex.split(line, comments=True)[2:] == [
        each for each in dependencies if not each.startswith("PySide6")
    ]


def test_the_subcommands_work_without_qt(tmp_path):
    script = "import sys; sys.modules['PySide6'] = None; from hpccm_gui.cli import main; sys.exit(main())"

    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-c", script, *arguments], cwd=ROOT, capture_output=True, text=True
        )

    graph = ROOT / "resources" / "examples" / "planar.hpccm"
    assert "optimal" in run("solve", graph).stdout
    assert run("export", graph, "-o", tmp_path / "g.svg").returncode == 0
    for needs_qt in (run("export", graph, "-o", tmp_path / "g.pdf"), run()):
        assert needs_qt.returncode == 2 and "PySide6 is not installed" in needs_qt.stderr
