"""Load spectra in CSV files. The rows become [[case]] tables, so a stored study needs no file."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.study.schema.case_keys import CASE
from shaftopt.text import fold

if TYPE_CHECKING:
    from shaftopt.study.io.csv_cases import CaseTable

_OWN_COLUMNS = CASE.keys.keys() - {"set", "spectrum"}
_TO_KEEP = {"mean": "rename it", "sum": "move it above another row"}


def with_spectra(document: Mapping[str, Any], folder: Path) -> Mapping[str, Any]:
    """The document with one [[case]] for each row in place of each `spectrum = "FILE"`.

    File names are relative to `folder`. An entry that is not just such a name is left for the
    reader to refuse.
    """
    expanded = dict(document)
    for key, entries in document.items():
        if fold(key) == "case" and isinstance(entries, list | dict):
            listed = entries if isinstance(entries, list) else [entries]
            if any(map(_file_name, listed)):
                expanded[key] = [case for entry in listed for case in _expanded(entry, folder)]
    return expanded


def _file_name(entry: object) -> str | None:
    if isinstance(entry, dict) and len(entry) == 1:
        ((key, value),) = entry.items()
        if fold(key) == "spectrum" and isinstance(value, str) and value.strip():
            return value
    return None


def _expanded(entry: Any, folder: Path) -> list[Any]:
    if (name := _file_name(entry)) is None:
        return [entry]
    from shaftopt.study.io.csv_cases import read_cases

    return spectrum_cases(read_cases(folder / name), str(folder / name))


def spectrum_cases(rows: "CaseTable", source: str) -> list[dict[str, Any]]:
    """One [[case]] for each row of a CSV file. `source` is its name, which names the cases too."""
    if len(rows) > input_limits.MAX_LOAD_CASES:
        raise InputError(
            f"{source}: has {len(rows)} rows, and a study may have {input_limits.MAX_LOAD_CASES} "
            "load cases. Join neighbouring levels, and give each the higher load."
        )
    if rows.doubts:  # a stored study could not keep a warning, and either guess may lose damage
        line, kind = rows.doubts[0]
        raise InputError(
            f"{source}:{line}: may be a load level, or the {kind} of the rows above. "
            f"If it is a level, {_TO_KEEP[kind]}. Otherwise delete it."
        )
    cases = [_case(row, f"{Path(source).stem} {number}") for number, row in enumerate(rows, 1)]
    if missing := [str(number) for number, case in enumerate(cases, 1) if "share" not in case]:
        raise InputError(
            f"{source}: there is no share in row {', '.join(missing[:10])} of the spectrum. Give "
            'each row its part of the running time, in a column headed "share" or "share [%]".'
        )
    return cases


def _case(row: Mapping[str, str], name: str) -> dict[str, Any]:
    """A column is a key of [[case]], or else the address of a load."""
    own = {fold(heading): cell for heading, cell in row.items() if fold(heading) in _OWN_COLUMNS}
    loads = {heading: cell for heading, cell in row.items() if fold(heading) not in _OWN_COLUMNS}
    return {"name": name, **own} | ({"set": loads} if loads else {})
