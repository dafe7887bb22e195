"""Rows of a spreadsheet that sum up other rows, and so are not cases."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from shaftopt.text import quote

CsvRow = tuple[int, list[str]]  # its line, and its cells

_TOTAL = re.compile(
    r"(?<!\w)(?:(?:grand|sub|sous)[ -]?)?(?:tota(?:ls?|le|al|ux|lt)|sum(?:me|ma)?|somm[ae]|suma"
    r"|soma|(?:ins)?gesamt(?:summe|ergebnis)?|zwischensumme|razem|итого|всего|Σ|∑|[合总總小][计計])(?!\w)",
    re.IGNORECASE,
)
_MEAN = re.compile(r"\b(?:average|avg|mean|mittelwert|durchschnitt|moyenne|media)\b", re.IGNORECASE)
_NUMBER = re.compile(r"(-?\d{1,15})(?:[.,](\d{1,17}))?(?![\d.,/])")
_MAX_WARNINGS = 5


class Doubt(NamedTuple):
    """A row that may be a case, or may sum up the rows above it."""

    line: int
    kind: Literal["mean", "sum"]  # a mean is left out, and a sum is kept


def without_totals(
    rows: list[CsvRow], columns: Sequence[int], source: str
) -> tuple[list[CsvRow], tuple[str, ...], tuple[Doubt, ...]]:
    """The rows that are cases, a warning for each that is not or may not be, and those in doubt.

    A row is left out if its label is just a word such as "Total", or if it has such a word and
    its numbers in `columns` are the sums or means of the rows above. The word in a longer
    label, or a sum, proves nothing alone: "total loss of oil" is a case, and so is 1500 rpm
    under 500 and 1000.
    """
    cases: list[CsvRow] = []
    warnings: list[str] = []
    doubts: list[Doubt] = []
    overall, group = _ColumnSums(cases, columns), _ColumnSums(cases, columns)

    def sums_up(label: str, cells: list[str]) -> bool:
        if _TOTAL.fullmatch(label.strip(" :：.*=")):
            return True
        if _TOTAL.search(label):
            return bool(overall.matches(cells) or group.matches(cells))
        return bool(_MEAN.search(label) and len(cases) > 1 and overall.matches(cells, len(cases)))

    for line, cells in rows:
        texts = [next(filter(None, cells)), *(c for n, c in enumerate(cells) if n not in columns)]
        if label := next((text for text in texts if sums_up(text[:80], cells)), None):
            warnings.append(f"{source}:{line}: {quote(label)} is not a case, and is left out.")
            doubts += [] if _TOTAL.search(label[:80]) else [Doubt(line, "mean")]
            group = _ColumnSums(cases, columns)
        else:
            sums = overall.matches(cells) if line == rows[-1][0] and len(cases) > 1 else 0
            if sums > 1 or sums == sum(map(bool, cells)):  # or one sum, with nothing beside it
                doubts.append(Doubt(line, "sum"))
            if sums > 1:
                warnings.append(
                    f"{source}:{line}: is read as a case, but it is the sum of the rows above. "
                    "If it is a total, delete it."
                )
            cases.append((line, cells))
    return cases, tuple(warnings[-_MAX_WARNINGS:]), tuple(doubts)


class _ColumnSums:
    """The sums of the rows that are added to a list from now on, worked out when asked for."""

    def __init__(self, rows: list[CsvRow], columns: Sequence[int]) -> None:
        self._rows, self._counted = rows, len(rows)
        self._sums = dict.fromkeys(columns, 0.0)

    def matches(self, cells: list[str], divisor: int = 1) -> int:
        """How many numbers a row has, if each is its column's sum over `divisor`; otherwise 0."""
        added, self._counted = self._rows[self._counted :], len(self._rows)
        agree = []
        for column in self._sums:
            self._sums[column] += sum(n[0] for _, row in added if (n := _number(row, column)))
            if stated := _number(cells, column):
                agree.append(abs(self._sums[column] / divisor - stated[0]) <= stated[1])
        return len(agree) * all(agree)


def _number(cells: list[str], column: int) -> tuple[float, float] | None:
    """A cell's number, and the most by which it may have been rounded."""
    if column >= len(cells) or not (match := _NUMBER.match(cells[column])):
        return None
    decimals = match[2] or ""
    return float(f"{match[1]}.{decimals}"), max(0.501 * 10.0 ** -len(decimals), 1e-9)
