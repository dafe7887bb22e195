"""A result's files on disk. A folder gets the whole new set, or keeps the whole old one.

`tempfile` is not used here. On Windows it retries for hours in a folder that cannot be written,
and what is made in its folders can be read only by its owner.
"""

import contextlib
import hashlib
import json
import os
import shutil
import time
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from shaftopt.errors import InputError
from shaftopt.report.bundle import Pieces, file_set
from shaftopt.report.contents.base import Content
from shaftopt.report.kinds import AnyDesign, AnyResult
from shaftopt.results.serialisation import plain

# Lists what was written, with digests, so that only our own unedited files are ever removed.
_MANIFEST = ".shaftopt-files"
_SHOWN = ".designs"  # its entry that gives, for a file that shows one design, a digest of that
# Only a new verdict on one design removes these; a front, trade or sweep leaves them.
_DESIGN_FILES = (
    *("design.toml", "nearest-miss.toml"),
    *("drawing.dxf", "drawing.pdf", "shaft.step", "rotor.toml"),
)
# Seconds before each new try at a move. A virus scanner holds a new file open for a moment.
_PAUSES = (0.05, 0.15, 0.4)


class Written(NamedTuple):
    paths: dict[str, Path]  # of each file, by name
    missing: tuple[str, ...] = ()  # a sentence for each file or figure that could not be made


class NotReplaced(OSError):
    """A file of the earlier set cannot be replaced, so the new set was `written` beside it."""

    written: Written


def probe(out_dir: Path) -> None:
    """Raise `OSError` if nothing could be written to the folder. It is not created."""
    with _named(out_dir):
        existing = next(path for path in (out_dir, *out_dir.parents) if os.path.lexists(path))
        trial = existing / f".probe-{os.urandom(4).hex()}"
        try:
            trial.write_bytes(b"\n")
        finally:
            with contextlib.suppress(OSError):
                trial.unlink()


def protect(out_dir: Path, names: Iterable[str], keep: Iterable[Path]) -> None:
    """Raise `InputError` if one of these names, in the folder, is a file to keep."""
    inputs = list(keep)
    for name in names:
        if _among(out_dir / name, inputs):
            raise InputError(
                f"{out_dir / name}: is an input, and the output of that name would replace it. "
                "Rename it, or choose another folder with --out."
            )


def write(result: AnyResult, out_dir: Path, *, keep: Iterable[Path] = ()) -> Written:
    """Write a result's files as `write_contents` does."""
    design = result if result._kind == "design" or result._kind == "train" else None
    if design is None:
        keep = [*keep, *(out_dir / name for name in _DESIGN_FILES)]
    contents, missing = file_set(result)
    return write_contents(contents, out_dir, keep=keep, missing=missing, design=design)


def of_other_designs(out_dir: Path, design: AnyDesign) -> list[str]:
    """The files in the folder that were written for another design, and not edited since."""
    shown, own = _manifest(out_dir).get(_SHOWN, {}), _design_digest(design)
    return [name for name in _left_over(out_dir, ()) if shown.get(name, own) != own]


def write_contents(
    contents: Pieces,
    out_dir: Path,
    *,
    keep: Iterable[Path] = (),
    missing: Iterable[str] = (),
    add: bool = False,
    design: "AnyDesign | None" = None,
) -> Written:
    """Write a set of files, and remove those of the earlier set that this one lacks.

    The files in `keep` are neither replaced nor removed. With `add` the new files join the earlier
    set, and nothing is removed. `missing` is passed on, with any file whose pieces fail.
    `design` is the one that the files show, if there is one.

    If one file cannot be replaced, none is. `NotReplaced` then names that file, and a folder
    inside `out_dir` that holds the whole new set.
    """
    inputs = list(keep)
    stage = out_dir / f".writing-{os.urandom(4).hex()}"
    try:
        with _named(out_dir):
            protect(out_dir, contents, inputs)
            digests, failed = _stage(contents, stage / "new")
        written = Written({name: out_dir / name for name in digests}, (*missing, *failed))
        try:
            left = _left_over(out_dir, digests)
            kept = {name: left[name] for name in left if add or _among(out_dir / name, inputs)}
            shown = {n: d for n, d in _manifest(out_dir).get(_SHOWN, {}).items() if n in kept}
            shown |= dict.fromkeys(digests, _design_digest(design)) if design else {}
            listed = {**digests, **kept, _SHOWN: shown}
            (stage / "new" / _MANIFEST).write_text(json.dumps(listed, indent=2))
            _swap(stage, out_dir, [*digests, _MANIFEST], [n for n in left if n not in kept])
        except OSError as error:
            raise _set_aside(stage / "new", out_dir, written, error) from None
    finally:
        shutil.rmtree(stage, ignore_errors=True)
    return written


def _stage(contents: Pieces, folder: Path) -> tuple[dict[str, str], list[str]]:
    """Write every file in full. Gives the digest of each, and a sentence for each that failed."""
    digests, failed = {}, []
    folder.mkdir(parents=True)
    for name, content in contents.items():
        digest = hashlib.sha256()
        try:
            with open(folder / name, "wb") as file:
                for piece in encoded(content):
                    file.write(piece)
                    digest.update(piece)
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            raise
        except Exception as error:
            (folder / name).unlink()
            failed.append(f"{name} could not be made: {type(error).__name__}: {error}")
        else:
            digests[name] = digest.hexdigest()
    return digests, failed


def encoded(content: Content) -> Iterator[bytes]:
    """A file's content as UTF-8, a piece at a time."""
    for piece in [content] if isinstance(content, str | bytes) else content:
        yield piece.encode(errors="replace") if isinstance(piece, str) else piece


def _swap(stage: Path, out_dir: Path, names: list[str], obsolete: list[str]) -> None:
    """Move the staged files in and the obsolete ones out. Any error, or Ctrl-C, undoes it all."""
    new, old = stage / "new", stage / "old"

    def take_back(name: str) -> None:
        _move(out_dir / name, new / name)
        if os.path.lexists(old / name):
            _move(old / name, out_dir / name)

    old.mkdir()
    for name in (name for name in names if os.path.lexists(out_dir / name)):
        with _about(out_dir / name):
            shutil.copy2(out_dir / name, old / name, follow_symlinks=False)
    with contextlib.ExitStack() as undo:
        for name in obsolete:
            with _about(out_dir / name):
                _move(out_dir / name, old / name)
            undo.callback(_move, old / name, out_dir / name)
        for name in names:
            with _about(out_dir / name):
                _move(new / name, out_dir / name)
            undo.callback(take_back, name)
        undo.pop_all()


def _move(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    os.replace(source, target)


def _set_aside(staged: Path, out_dir: Path, written: Written, error: OSError) -> NotReplaced:
    """Keep the staged set in a folder that the user can see, and give the error that says so."""
    folder = out_dir / f"new-result-{time.strftime('%Y-%m-%d-%H%M%S')}"
    if folder.exists():
        folder = folder.with_name(f"{folder.name}-{os.urandom(2).hex()}")
    with _named(out_dir):
        _move(staged, folder)
    cause = (error.strerror or str(error)).rstrip(".")
    if error.filename and os.path.isdir(error.filename):
        cause = "it is a folder"
    elif isinstance(error, PermissionError):
        cause = "it is open in another program, or is read-only"
    reason = f"cannot be replaced: {cause}. The old files are kept. The new result is in {folder}"
    failure = NotReplaced(error.errno, reason, error.filename)
    failure.written = written._replace(paths={name: folder / name for name in written.paths})
    return failure


def _left_over(out_dir: Path, replaced: Container[str]) -> dict[str, str]:
    """The files of an earlier result that this one lacks and nobody has edited."""
    try:
        return {
            name: digest
            for name, digest in _manifest(out_dir).items()
            if name not in replaced
            and name == (path := out_dir / name).name
            and path.is_file()
            and _digest(path) == digest
        }
    except (FileNotFoundError, TypeError, ValueError):
        return {}


def _manifest(out_dir: Path) -> dict[str, Any]:
    """Empty if there is none, or it is damaged."""
    try:
        listed = dict(json.loads((out_dir / _MANIFEST).read_bytes()))
        return listed | {_SHOWN: dict(listed.get(_SHOWN, {}))}
    except (FileNotFoundError, TypeError, ValueError):
        return {}


def _design_digest(design: AnyDesign) -> str:
    """The same for a result and for its `design.toml`, which always states a format and a name."""
    text = json.dumps(plain({**design.study.document, "format": 0, "name": ""}), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _digest(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _among(path: Path, others: Iterable[Path]) -> bool:
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


@contextlib.contextmanager
def _about(path: Path) -> Iterator[None]:
    """Name this file in an error, not its temporary copy."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


@contextlib.contextmanager
def _named(out_dir: Path) -> Iterator[None]:
    """Name the folder in an error, not a temporary file in it."""
    try:
        yield
    except OSError as error:
        reason = f"cannot be written: {error.strerror or error}. Choose another folder with --out"
        raise OSError(error.errno, reason, str(out_dir)) from None
