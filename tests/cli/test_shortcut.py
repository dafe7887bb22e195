"""The shortcut gives a command the arguments that typer would, or leaves the line to typer."""

import functools
import inspect
import shlex
import sys

import pytest
import typer
from typer.testing import CliRunner

from shaftopt.cli.main import STUDY_COMMANDS
from shaftopt.cli.shortcut import arguments

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="typer reads every line there")


def by_typer(function, words):
    given, app = {}, typer.Typer()
    app.command()(functools.wraps(function)(lambda **values: given.update(values)))
    assert CliRunner().invoke(app, words).exit_code == 0
    return given


@pytest.mark.parametrize(
    "line",
    [
        "check a.toml",
        "check --json 'my shaft.toml' --out ./é/",
        "optimize a.toml --seed 007 --time-limit '2 min' --prove -1",
        "optimize --out --json a.toml",
        "pareto a.toml --objective mass --objective twist --points 0 --storage sqlite:///a.db",
        "trade a.toml --workers 1 --scheduler ' name ' --seed 0",
        "sweep a.toml --vary 'speed=1 rpm..2 rpm:3' --vary a=1,2 --samples 8 --cases rows.csv",
    ],
)
def test_a_plain_line_is_read_as_typer_reads_it(line):
    name, *words = shlex.split(line)
    function = STUDY_COMMANDS[name]
    bound = inspect.signature(function).bind(**arguments(function, words))
    bound.apply_defaults()
    assert bound.arguments == by_typer(function, words)


@pytest.mark.parametrize(
    "words",
    [
        "",
        "--json",
        "a.toml b.toml",
        "a.toml -h",
        "a.toml --help",
        "a.toml --out",
        "a.toml --out=here",
        "a.toml --ou here",
        "-- a.toml",
        "a.toml --workers 0",
        "a.toml --seed -1",
        "a.toml --seed 1.0",
        "a.toml --seed 1 --seed 2",
    ],
)
def test_any_other_line_is_left_to_typer(words):
    assert arguments(STUDY_COMMANDS["trade"], words.split()) is None


@pytest.mark.parametrize("name", STUDY_COMMANDS)
def test_no_command_declares_what_the_shortcut_would_pass_over(name):
    known = {"default", "param_decls", "help", "metavar", "show_default", "readable", "min", "max"}
    for parameter in inspect.signature(STUDY_COMMANDS[name]).parameters.values():
        (declared,) = parameter.annotation.__metadata__
        plain = typer.Argument() if parameter.name == "study" else typer.Option()
        assert {key for key, value in vars(declared).items() if value != vars(plain)[key]} <= known
