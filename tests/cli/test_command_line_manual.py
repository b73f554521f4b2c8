import doctest
import re
from pathlib import Path

import pytest

from hpccm_core.figures.layers import LAYERS
from hpccm_core.generators import FAMILIES
from hpccm_gui.cli import SUBCOMMANDS, command_parser

MANUAL = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")


def test_the_examples_print_what_the_manual_shows(cli):
    examples = "".join(re.findall(r"```console\n(.*?)```", MANUAL, re.DOTALL))
    commands = set()
    for program, line, shown in re.findall(r"^\$ (\S+) (.*)\n((?:[^$].*\n)*)", examples, re.MULTILINE):
        if program == "cat":
            Path(line).write_text(shown)
            continue
        status, out, err = cli(line)
        assert status == ("cannot be solved" in shown), err
        assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out
        commands.add(line.split()[0])
    assert commands == set(SUBCOMMANDS)


@pytest.mark.parametrize("command", SUBCOMMANDS)
def test_the_manual_has_exactly_the_flags_of_each_command(command):
    section = MANUAL.split(f"\n## {command}\n")[1].split("\n## ")[0]
    flags = set(re.findall(r"--[a-z-]+", command_parser(command).format_usage()))
    assert set(re.findall(r"`(--[a-z-]+)", section)) == flags


def test_the_manual_names_every_layer_and_family():
    assert [name for name in (*LAYERS, *FAMILIES) if f"`{name}`" not in MANUAL] == []
