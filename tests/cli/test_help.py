"""Every command's help has an example that can be pasted, and shows a switch without a value."""

import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import icefem
from icefem.cli.app import app

COMMANDS = get_command(app).commands


def help_of(*words):
    return CliRunner().invoke(app, [*words, "--help"], catch_exceptions=False).output


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_ends_with_an_example_of_the_command(name):
    shown = help_of(name)
    assert "<bool>" not in shown
    lines = [shlex.split(line) for line in shown.split("Example:\n")[1].splitlines()]
    assert lines[-1][:2] == ["icefem", name]
    for _, command, *arguments in lines:
        given = COMMANDS[command].make_context(command, arguments).params
        assert given.get("example") in {None, *icefem.new().examples}


def test_the_list_of_commands_has_neither_types_nor_examples():
    assert "<bool>" not in help_of() and "Example:" not in help_of()
