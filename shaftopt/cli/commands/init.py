"""`shaftopt init`."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from shaftopt.cli.terminal import say
from shaftopt.errors import InputError


def init(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]", help="An example's name, or your own. Leave it out to list them."
        ),
    ] = None,
) -> None:
    """Write NAME.toml, a commented study to start from."""
    from shaftopt.study import examples
    from shaftopt.text import quote

    listed = ", ".join(examples.names())
    if name is None:
        say(f"Examples: {listed}.", "Give one of these names, or any other for a simple starter.")
        return
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    if not path.name[:-5].strip(". "):
        raise InputError(f"{quote(name)} names no file. Try: shaftopt init my-shaft")
    example = path.stem in examples.names()
    _create(path, examples.text(path.stem) if example else _starter(path.stem))
    say(
        f"Wrote {path}, " + ("an example." if example else f"a starter. Examples: {listed}."),
        f"Edit it, then run: shaftopt optimize {shlex.quote(str(path))}",
    )


def _starter(title: str) -> str:
    import tomli_w

    template = Path(__file__).parent.with_name("starter.toml").read_text(encoding="utf-8")
    printable = "".join(c for c in title if c.isprintable())[:80].strip() or "My shaft"
    return template.replace('name = "My shaft"\n', tomli_w.dumps({"name": printable}), 1)


def _create(path: Path, text: str) -> None:
    if os.path.lexists(path):
        raise InputError(f"{path}: already exists. Choose another name, or remove it first.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(exist_ok=False)
    try:
        path.write_text(text, encoding="utf-8")
    except OSError:
        path.unlink()
        raise
