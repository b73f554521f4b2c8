import ast
import subprocess
import sys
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
