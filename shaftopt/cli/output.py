"""What a study command does before and after its work."""

import json
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import typer

from shaftopt.cli import terminal

FAILS, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 1, 2, 3, 130  # exit statuses


def folder(study: Path, out: Path | None) -> Path:
    """The output folder, tried now so that no work is lost to one that cannot be written."""
    from shaftopt.report import files

    chosen = Path("reports", study.stem) if out is None else out
    files.probe(chosen)
    return chosen


def finish(
    result: Any,
    out: Path,
    *,
    as_json: bool,
    lines: Iterable[str],
    passed: bool,
    inputs: Iterable[Path] = (),
) -> None:
    """Write the files, print the JSON or the summary's `lines`, and set the exit status.

    The files in `inputs` were read for this result, and are left as they are. Whichever part
    fails, the other parts are still written or printed.
    """
    from shaftopt.report import files

    unwritten: OSError | None = None
    try:
        paths, missing = files.write(result, out, keep=inputs)
    except files.NotReplaced as error:
        unwritten, (paths, missing) = error, error.written
    except OSError as error:
        unwritten, paths, missing = error, {}, ()
    if as_json and "result.json" in paths:
        with open(paths["result.json"], encoding="utf-8") as file:
            while block := file.readlines(1 << 20):
                terminal.say("".join(block).removesuffix("\n"))
    elif as_json and unwritten:
        terminal.say(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    elif not as_json:
        summary, failed = _summary(lines)
        missing += failed
        terminal.say(*summary, *_file_lines(paths))
    if missing:
        terminal.complain(*missing, "This is a bug in shaftopt. The rest of the result is valid.")
    if unwritten:
        raise unwritten
    if missing or not passed:
        raise typer.Exit(INTERNAL_ERROR if missing else FAILS)


def _summary(lines: Iterable[str]) -> tuple[list[str], tuple[str, ...]]:
    try:
        return list(lines), ()
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        return [], (f"The summary could not be made: {type(error).__name__}: {error}",)


def _file_lines(paths: Mapping[str, Path]) -> list[str]:
    if not paths:
        return []
    first = "report.html" if "report.html" in paths else next(iter(paths))
    others = ", ".join(name for name in paths if name != first)
    label = "Report" if first == "report.html" else "Written"
    return ["", f"{label}: {paths[first]}", *[f"Beside it: {others}"] * bool(others)]
