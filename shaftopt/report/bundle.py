"""The files that a result is handed over as."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from shaftopt.report.contents import contents_of
from shaftopt.report.contents.base import Content, Makers
from shaftopt.report.kinds import AnyResult
from shaftopt.report.omissions import Omissions
from shaftopt.report.pages.report import render

Pieces = Mapping[str, Content]


class FileSet(NamedTuple):
    """The files of a result.

    Attributes:
        files: The content of each file, by name. `result.json` is always there.
        missing: A sentence for each file, or figure in the report, that could not be made.
    """

    files: Pieces
    missing: tuple[str, ...] = ()


def file_set(result: AnyResult) -> FileSet:
    """Make every file of a result. One that fails is left out, and the rest are still made."""
    omissions, contents = Omissions(), contents_of(result)
    record = contents.record()  # not an attempt: without it there is no result
    makers: Makers = {
        "report.html": partial(render, result, omissions, contents),
        "result.json": lambda: record,
        **contents.files,
    }
    made = {name: omissions.attempt(name, make) for name, make in makers.items()}
    files = {name: content for name, content in made.items() if content is not None}
    return FileSet(files, tuple(omissions.sentences))


def bundle(result: AnyResult) -> dict[str, str]:
    """The text of every file. Raises `RuntimeError` if anything could not be made."""
    files, missing = file_set(result)
    if missing:
        raise RuntimeError("\n".join(missing))
    return {
        name: content.decode() if isinstance(content, bytes) else "".join(content)
        for name, content in files.items()
    }
