"""CSV files of sweep cases: one address a column, one case a row."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.study.io.csv_totals import CsvRow, Doubt, without_totals
from shaftopt.study.io.decoding import checked, read_text
from shaftopt.study.schema.declarations import Table
from shaftopt.study.schema.keys import STUDY
from shaftopt.text import ValidationError, fold, quote, tidy
from shaftopt.units.numerals import leading, normalise, unsigned
from shaftopt.units.table import readings

_DELIMITERS = ",;\t|"
_TITLE_ROWS = 50  # in which the header is sought
_DECLARED = re.compile(r'\s*"?sep=([^\w\n])"?[^\w\n]*$', re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"(.+?) ?(?:\[([^\[\]]*)\]|[(（]([^()（）]*)[)）])")
_REMARKS = re.compile(  # pandas numbers a repeated heading, as in "remarks.1"
    r"(((remark|note|comment|description|label)s?|(bemerkung|anmerkung)(en)?|kommentare?"
    r"|remarques?)([ _-][^.]*|\d*)|(load )?case|id|no\.?|nr\.?|#)(\.\d+)?",
    re.IGNORECASE,
)
_EITHER_WAY = re.compile(r"[^\w.,]*[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_DECIMAL = re.compile(r"[^\w.,]*\d*([.,])\d+(?![\d.,])")


@frozen
class CaseTable:
    """The cases of a CSV file. Iterating gives its `rows`."""

    headings: tuple[str, ...]  # the addresses that some row states, in the file's order
    rows: Sequence[Mapping[str, Any]]  # addresses and their values as text, ready for `with_values`
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    def __iter__(self) -> Iterator[Mapping[str, Any]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def read_cases(path: str | Path) -> CaseTable:
    """The cases in a CSV file, in any encoding that a study file may have."""
    return parse_cases(read_text(path, input_limits.MAX_CASES_BYTES), str(path))


def parse_cases(text: str, source: str = "cases") -> CaseTable:
    r"""The cases in the text of a CSV file.

    A unit in a heading goes to each bare number under it. An empty cell is left out, so that the
    study's own value stands. A row of totals is left out, with a warning.

    >>> parse_cases("Duties\n\nspeed [rpm];fan.power_out\n980;7,5 kW\n1450;\n").rows
    [{'speed': '980 rpm', 'fan.power_out': '7,5 kW'}, {'speed': '1450 rpm'}]
    """
    text = checked(text, source, input_limits.MAX_CASES_BYTES)
    delimiters = _DELIMITERS
    if declared := _DECLARED.match(text):
        delimiters, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    if text.count("\n") - text.count("\n\n") > input_limits.MAX_SWEEP_POINTS + _TITLE_ROWS:
        raise _too_many(source)
    delimiter, (line, header) = _header(text, delimiters, source)
    columns = _columns(header, f"{source}:{line}")
    body = (row for row in _rows(text, delimiter, source) if row[0] > line and row[1] != header)
    rows = list(islice(body, input_limits.MAX_SWEEP_POINTS + 1))
    if len(rows) > input_limits.MAX_SWEEP_POINTS:
        raise _too_many(source)
    if len(rows) > 1 and _only_units(rows[0][1], columns) and any(map(_is_bare, rows[1][1])):
        units = [*rows.pop(0)[1], *[""] * len(columns)]
        columns = [
            (key, own or _unit(each)) for (key, own), each in zip(columns, units, strict=False)
        ]
    valued = [n for n, (key, _) in enumerate(columns) if key and not _REMARKS.fullmatch(key)]
    rows, warnings, doubts = without_totals(rows, valued, source)
    if not rows:
        raise InputError(f"{source}:{line}: has a header but no cases. Add one row for each case.")
    cases = _cases(rows, columns, _decimal_mark(rows, valued, delimiter), source)
    if not (stated := set[str]().union(*cases)):
        raise InputError(f"{source}:{line}: no row gives a value to a key. Fill in some cells.")
    return CaseTable(tuple(key for key, _ in columns if key in stated), cases, warnings, doubts)


def _rows(text: str, delimiter: str, source: str) -> Iterator[CsvRow]:
    """The rows that hold something, less their empty cells at the end."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) > input_limits.MAX_COLUMNS:
                text = f"has {len(cells)} columns; the limit is {input_limits.MAX_COLUMNS}."
                raise InputError(f"{source}:{reader.line_num}: {text}")
            if cells and not (len(cells) == 1 and cells[0].startswith(("# ", "```"))):
                yield reader.line_num, cells
    except csv.Error as error:
        text = f"cannot be read as CSV ({error}). Look for a quote that is not closed."
        raise InputError(f"{source}:{reader.line_num}: {text}") from None


def _header(text: str, delimiters: str, source: str) -> tuple[str, CsvRow]:
    """The first row with the most addresses in it, and the delimiter that gives it."""
    options = [
        (delimiter, row)
        for delimiter in delimiters
        for row in islice(_rows(text[:100_000], delimiter, source), _TITLE_ROWS)
    ]
    if not options:
        raise InputError(f'{source}: is empty. It needs a header, such as "speed [rpm]", and rows.')
    scores = [sum(map(_is_address, cells)) for _, (_, cells) in options]
    if not any(scores):
        line, cells = options[0][1]
        raise InputError(
            f"{source}:{line}: {quote(','.join(cells))} is not a header, and none follows. "
            'Head each column with a key of the study, such as "speed [rpm]" or "fan.power_out".'
        )
    delimiter, (line, cells) = options[scores.index(max(scores))]
    if len(delimiters) > 1 and delimiter not in text.split("\n", line)[line - 1]:
        # One column: a comma is part of its number.
        return "\t", (line, cells)
    return delimiter, (line, cells)


def _is_address(cell: str) -> bool:
    return fold(_heading(cell)[0].rpartition(".")[2]) in _key_names(STUDY)


@cache
def _key_names(table: Table) -> frozenset[str]:
    inner = (_key_names(key.table) for key in table.keys.values() if key.table)
    return frozenset(table.keys).union(*inner)


def _heading(cell: str) -> tuple[str, str]:
    """An address, and its unit if it has one."""
    cell = tidy(cell[: 2 * input_limits.MAX_TEXT])
    if not (match := _HEADING.fullmatch(cell)):
        return cell, ""
    return match[1], _unit(match[2] or match[3] or "")


def _unit(text: str) -> str:
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text.strip()
    return "" if text in ("-", "–") else text


def _only_units(cells: list[str], columns: list[tuple[str, str]]) -> bool:
    """Whether a row under the header gives the units of its columns, and no case."""
    pairs = zip(map(_unit, cells), columns, strict=False)
    stated = [(unit, own) for unit, (_, own) in pairs if unit]
    try:
        return all(
            own in ("", unit)
            and (unit == "%" or readings(normalise(unit[: input_limits.MAX_TEXT])))
            for unit, own in stated
        )
    except ValidationError:
        return False


def _columns(header: list[str], place: str) -> list[tuple[str, str]]:
    columns = [_heading(cell) for cell in header]
    seen = set()
    for address, _ in columns:
        owner, _, key = address.rpartition(".")
        if address and (owner, fold(key)) in seen and not _REMARKS.fullmatch(address):
            raise InputError(f"{place}: two columns are headed {quote(address)}. Keep one.")
        seen.add((owner, fold(key)))
    return columns


def _decimal_mark(rows: list[CsvRow], valued: list[int], delimiter: str) -> str:
    """The mark that the file's plain decimals use; "?" if both do, or semicolons alone hint."""
    marks = {
        match[1]
        for cell in {cells[n] for _, cells in rows for n in valued if n < len(cells)}
        if (match := _DECIMAL.match(cell)) and not _EITHER_WAY.match(cell)
    }
    if "," in marks:
        return "?" if "." in marks else ","
    return "?" if delimiter == ";" and not marks else "."


def _cases(
    rows: list[CsvRow], columns: list[tuple[str, str]], mark: str, source: str
) -> list[dict[str, str]]:
    numbered = not columns[0][0] and all(cells[0].isdigit() for _, cells in rows)  # by row
    cases, problems = [], []
    for line, cells in rows:
        case = {}
        for number, cell in enumerate(cells):
            if not cell or (numbered and not number):
                continue
            address, unit = columns[number] if number < len(columns) else ("", "")
            if _REMARKS.fullmatch(address):
                continue
            try:
                if not address:
                    raise ValidationError(
                        "has no heading. Add one; or, if a decimal comma has split a number, "
                        "write it with a point."
                    )
                case[address] = _value(cell, unit, mark)
            except ValidationError as error:
                place = f"{source}:{line}: {address or f'column {number + 1}'}"
                problems.append(f"{place}: {quote(cell)} {error}")
        if len(problems) >= input_limits.MAX_PROBLEMS:
            break
        cases.append(case)
    if problems:
        raise InputError(*problems[: input_limits.MAX_PROBLEMS])
    return cases


@lru_cache(maxsize=4096)
def _value(cell: str, unit: str, mark: str) -> str:
    if "\n" in cell or len(cell) > input_limits.MAX_TEXT:
        raise ValidationError(
            "is too long for one value, or spans lines. Look for a quote that is not closed."
        )
    if match := _EITHER_WAY.match(cell):
        if match[1] == "." and mark != ".":
            more, less = cell.replace(".", "", 1), f"{match[0]}0{cell[match.end() :]}"
            raise ValidationError(
                f"is ambiguous in a file that may use decimal commas. Write {more} or {less}."
            )
        if match[1] == mark == ",":  # a fourth decimal removes the ambiguity
            cell = f"{match[0]}0{cell[match.end() :]}"
    return f"{cell} {unit}" if unit and _is_bare(cell) else cell


def _is_bare(cell: str) -> bool:
    """Whether a cell is a number without a unit."""
    try:
        numeral = leading(unsigned(normalise(cell[: input_limits.MAX_TEXT]).lstrip("Øø⌀ "))[1])
    except ValidationError:  # an unreadable one, which the reader will explain
        return True
    return numeral is not None and not numeral.rest


def _too_many(source: str) -> InputError:
    return InputError(
        f"{source}: has more than {input_limits.MAX_SWEEP_POINTS} cases. Split the file."
    )
