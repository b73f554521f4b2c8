#!/usr/bin/env python3
"""Install what is missing into .venv, then run the editor or the tests.

python3 scripts/run.py [ARGS]              hpccm-editor ARGS
python3 scripts/run.py test [PYTEST ARGS]  the tests, on all cores
"""

import hashlib
import importlib.util
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

# Python 3.6 must get this far: no newer syntax in this file, and nothing of the project loaded before.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"hpccm-editor needs Python 3.11 or later, and this is {sys.version.split()[0]}.")

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
SUFFIX = ".exe" if os.name == "nt" else ""
PYTHON, EDITOR = PROGRAMS / f"python{SUFFIX}", PROGRAMS / f"hpccm-editor{SUFFIX}"
STAMP = VENV / "installed-from"
SYSTEM_CHECK = runpy.run_path(str(ROOT / "hpccm_gui" / "system_check.py"))

# The independent programs that the tests judge our output with, and their Debian packages.
CHECKERS = {
    "rsvg-convert": "librsvg2-bin",
    "iperender": "ipe",
    "pdflatex": "texlive-latex-base",
    "pdftoppm": "poppler-utils",
    "dot": "graphviz",
    "nauty-geng": "nauty",
    "Xvfb": "xvfb",
    "xauth": "xauth",
}


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    if is_debian():
        install_system_packages(missing_system_packages(testing))
    install_project("[dev]" if testing else "")
    if testing:
        return subprocess.call([str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    command = [str(EDITOR), *arguments]
    if os.name == "posix":
        os.execv(EDITOR, command)  # so that signals reach the editor
    return subprocess.call(command)


def is_debian() -> bool:
    return sys.platform == "linux" and shutil.which("apt-get") is not None


def missing_system_packages(testing: bool) -> list[str]:
    packages: list[str] = SYSTEM_CHECK["missing_packages"](["xcb", *SYSTEM_CHECK["requested_platforms"]()])
    if not STAMP.exists() and importlib.util.find_spec("ensurepip") is None:
        packages.append(f"python{sys.version_info.major}.{sys.version_info.minor}-venv")
    if testing:
        packages += [package for program, package in CHECKERS.items() if shutil.which(program) is None]
        if not succeeds(["kpsewhich", "tikz.sty"], quiet=True):
            packages.append("texlive-pictures")
    return packages


def install_system_packages(packages: list[str]) -> None:
    """Where that is not allowed, print the line and go on: much works without them."""
    if not packages:
        return
    # With nobody at a terminal, sudo must not wait for a password.
    sudo = [] if os.geteuid() == 0 else ["sudo"] if sys.stdin and sys.stdin.isatty() else ["sudo", "-n"]
    say(f"Installing system packages: {' '.join(packages)}")
    if succeeds([*sudo, "true"]):
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"]
        succeeds([*apt, "update"])  # one broken source fails this, and need not stop the installation
        if succeeds([*apt, "install", "-y", "--no-install-recommends", *packages]):
            return
    say(f"They could not be installed. To install them, run:\n    {SYSTEM_CHECK['apt_line'](packages)}")


def install_project(extra: str) -> None:
    """Install unless the same pyproject.toml has been installed from here, with at least this extra."""
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if (
        PYTHON.exists()
        and EDITOR.exists()
        and STAMP.exists()
        and STAMP.read_text().startswith(digest + extra)
    ):
        return
    say(f"Installing hpccm-editor{extra} into {VENV}")
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not succeeds([*pip, "--version"], quiet=True):
        # Without an interpreter it is left from a Python that is gone, and nothing in it works.
        clear = [] if PYTHON.exists() else ["--clear"]
        if not succeeds([sys.executable, "-m", "venv", *clear, str(VENV)]):
            sys.exit(f"The virtual environment {VENV} could not be made; the cause is above.")
    if not succeeds([*pip, "install", "--editable", f".{extra}"]):
        sys.exit("pip could not install hpccm-editor; the cause is above.")
    STAMP.write_text(digest + extra)


def succeeds(command: list[str], quiet: bool = False) -> bool:
    """Its output goes to standard error, which leaves standard output to the editor's results."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.excepthook = lambda *_: None
        raise  # Python then ends by the signal, which stops a shell's loop too
