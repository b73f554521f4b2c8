"""The examples in the README and in docs/ work, and the links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

import hpccm_core
from hpccm_core.formats.project import project_text
from hpccm_core.formats.reading import read_pasted
from hpccm_core.formats.table import FORMATS
from hpccm_gui.cli import SUBCOMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = {path.stem: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", ["README", "api", "ladder"])
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert tried and not failed


@pytest.mark.parametrize("name", [n for n in hpccm_core.__all__ if n.islower()])
def test_every_function_has_an_example_that_runs(name):
    text, names = getattr(hpccm_core, name).__doc__, {"nx": nx, **vars(hpccm_core)}
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    )
    assert tried and not failed


def test_the_commands_of_the_readme(capsys):
    lines = (shlex.split(line)[2:] for line in "".join(blocks("README", "sh")).splitlines())
    assert [main(words) for words in lines if words[0] in SUBCOMMANDS] == [0, 0, 0]
    assert "optimal" in capsys.readouterr().out and len(hpccm_core.read_graph("figure.svg")) == 20


def test_the_sample_files():
    (project,), (edge_list,) = blocks("formats", "json"), blocks("formats", "text")
    assert project_text(read_pasted(project).document) == project
    assert list(read_pasted(edge_list).document.edges) == [("s", "a"), ("a", "the sink")]


def test_every_public_name_and_extension_is_described():
    assert [name for name in hpccm_core.__all__ if not re.search(rf"\b{name}\b", text("api"))] == []
    assert [end for entry in FORMATS for end in entry.extensions if f"`{end}`" not in text("formats")] == []


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_and_paths(page):
    for name, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", text(page)):
        target = PAGES[page].parent / name
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    for path in re.findall(r"`((?:hpccm_core|hpccm_gui|tests|scripts)/[\w./]+)`", text(page)):
        assert (ROOT / path).exists(), path
