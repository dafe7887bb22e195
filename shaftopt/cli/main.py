"""The `shaftopt` command: its subcommands, and how a failure reaches the user."""

import atexit
import gc
import sys
from collections.abc import Callable
from typing import Annotated, NoReturn

import typer

from shaftopt import process
from shaftopt.cli import shortcut, terminal
from shaftopt.cli.commands import (
    bearings,
    check,
    export,
    init,
    materials,
    optimize,
    pareto,
    schema,
    serve,
    size,
    sweep,
    trade,
)
from shaftopt.cli.output import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED
from shaftopt.errors import InputError
from shaftopt.version import __version__

STUDY_COMMANDS: dict[str, Callable[..., None]] = {
    "check": check.check,
    "optimize": optimize.optimize,
    "optimise": optimize.optimize,
    "pareto": pareto.pareto,
    "trade": trade.trade,
    "sweep": sweep.sweep,
}

app = typer.Typer(
    name="shaftopt",
    help="Find the lightest power-transmission shaft that passes its limits.",
    epilog="Exit status: 0 passes; 1 fails, or nothing feasible was found; 2 bad input; 3 a bug.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # boxed help takes three times as long to appear
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(init.init)
for _name, _function in STUDY_COMMANDS.items():
    app.command(_name, hidden=_name == "optimise")(_function)
app.command()(export.export)
app.command()(size.size)
app.command()(serve.serve)
app.command()(materials.materials)
app.command()(bearings.bearings)
app.command()(schema.schema)


def _version(asked: bool) -> None:
    if asked:
        terminal.say(f"shaftopt {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Options that stand before the subcommand."""


def run() -> None:
    """The entry point of the process."""
    process.tune()
    atexit.register(gc.freeze)  # at exit there is no need to sweep what the imports made
    terminal.prepare()
    try:
        _dispatch(sys.argv[1:])
    except typer.Exit as ended:
        sys.exit(ended.exit_code)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _fail(f"{place}{error.strerror or error}.", BAD_INPUT)
    except MemoryError:
        _fail("Out of memory. Try a smaller study, or fewer workers.", BAD_INPUT)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        # Python's own status for this, 1, would read as a verdict on the shaft.
        _fail(
            f"shaftopt {__version__} failed: {type(error).__name__}: {error}\n"
            "This is a bug in shaftopt. Set PYTHONDEVMODE=1 to see where it arose.",
            INTERNAL_ERROR,
        )


def _dispatch(words: list[str]) -> None:
    function = STUDY_COMMANDS.get(words[0]) if words else None
    if function and (arguments := shortcut.arguments(function, words[1:])):
        function(**arguments)
        sys.exit(0)
    app(prog_name="shaftopt")


def _fail(message: str, status: int) -> NoReturn:
    terminal.complain(message)
    sys.exit(status)
