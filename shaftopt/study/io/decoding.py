"""Text from files, in the encodings that editors and spreadsheets save them in."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.study.io.code_pages import is_japanese, not_western_at
from shaftopt.text import quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str | Path, limit: int = input_limits.MAX_FILE_BYTES) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{path}: is a folder. Name a file in it.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {reason}.") from None
    return decode(data, str(path), limit)


def decode(data: bytes, source: str, limit: int = input_limits.MAX_FILE_BYTES) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32, Shift-JIS or Windows-1252."""
    if len(data) > limit:
        raise _too_large(source, limit)
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (line := not_western_at(data)):
            advice = "is in another code page than Windows-1252, or mixes two. Save it as UTF-8."
            raise InputError(f"{source}:{line}: {advice}")
        if "\0" not in text and not text.startswith(("PK\3\4", "%PDF")):
            return _plain(text)
    raise InputError(f"{source}: is not a text file in a known encoding. Save it as UTF-8 text.")


def checked(text: object, source: str, limit: int = input_limits.MAX_FILE_BYTES) -> str:
    """A text that came from no file, held to the same limit and given the same line ends."""
    if not isinstance(text, str):
        raise InputError(f"{source}: must be text, not {quote(text)}.")
    if len(text) > limit:
        raise _too_large(source, limit)
    return _plain(text)


def _encodings(data: bytes) -> Iterator[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            yield encoding
            return
    if data.count(0) > len(data) / 8:  # UTF-16 without its mark: half of an ASCII letter is zero
        yield "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        yield "utf-8"
        yield "cp932" if is_japanese(data) else "cp1252"


def _plain(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _too_large(source: str, limit: int) -> InputError:
    return InputError(f"{source}: is larger than the limit of {limit / 1e6:g} MB. Check the file.")
