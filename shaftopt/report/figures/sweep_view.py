"""A sweep's columns as people read them: named, and in the study's units."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from shaftopt.arrays import Array, Index, Mask, distinct
from shaftopt.explore.sweep.result import Sweep
from shaftopt.explore.sweep.rows import CHOICE, CRITICAL, INPUT, PICK, USED, lightest
from shaftopt.frozen import frozen
from shaftopt.report.tables import Cells, csv_pieces, heading
from shaftopt.units.display import convert, show

AS_STATED = "as in the study"
_OUTPUTS = {
    "utilisation": ("utilisation", ""),
    "mass_kg": ("mass", "kg"),
    "deflection_m": ("largest deflection", "m"),
    "twist_rad": ("twist", "deg"),
    "shear_stress_pa": ("largest shear stress", "Pa"),
    "normal_stress_pa": ("largest normal stress", "Pa"),
    "torque_nm": ("largest torque", "N*m"),
    "bending_moment_nm": ("largest bending moment", "N*m"),
    f"{CRITICAL}1": ("first critical speed", "rpm"),
    "criticals_below": ("critical speeds passed", ""),
}


@frozen
class Series:
    """A number for each point, or NaN. With `words`, each number is an index into them."""

    name: str
    unit: str
    values: Array
    words: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return heading(self.name, self.unit)

    @cached_property
    def levels(self) -> Array:
        return distinct(self.values[np.isfinite(self.values)])

    def text(self, value: float, digits: int = 6) -> str:
        if np.isnan(value):
            return "–"
        return self.words[int(value)] if self.words else show(value, "", "si", digits)

    def say(self, value: float, digits: int = 6) -> str:
        return f"{self.text(value, digits)} {self.unit}".rstrip()


def spelt(typed: Any) -> str:
    if isinstance(typed, list):
        return f"[{', '.join(map(spelt, typed))}]"
    return str(typed).lower() if isinstance(typed, bool) else str(typed)


def _word(typed: Any) -> str | None:
    return None if typed is None else spelt(typed)


def worded(name: str, words: Iterable[str | None]) -> Series:
    known: dict[str, int] = {}
    codes = [np.nan if word is None else known.setdefault(word, len(known)) for word in words]
    return Series(name, "", np.array(codes, dtype=float), tuple(known))


class SweepView:
    """The series of a sweep, and the masks of the points that pass, were judged and are plotted."""

    def __init__(self, sweep: Sweep) -> None:
        self.sweep = sweep
        self.passes: Mask = sweep.columns["status"] == "feasible"
        self.judged: Mask = sweep.columns["status"] != "invalid"
        # The nearest miss of a failed search is no design, so its figures are not plotted.
        self.sound: Mask = self.passes if sweep.optimised else self.judged

    def column(self, name: str, title: str, si_unit: str) -> Series:
        values = self.sweep.columns.get(name, np.full(len(self.sweep), np.nan))
        shown, unit = convert(values, si_unit, self.sweep.study.units)
        return Series(title, unit, shown)

    @cached_property
    def inputs(self) -> list[Series]:
        return [self._input(index) for index in range(len(self.sweep.plan.inputs))]

    def _input(self, index: int) -> Series:
        each, points = self.sweep.plan.inputs[index], self.sweep.plan.points
        numbers = self.column(INPUT + each.name, "", "").values / each.size
        gaps = np.flatnonzero(np.isnan(numbers))
        # A value that could not be read is a gap; a reference, or none at all, is a word.
        if len(gaps) < len(numbers) and not self.judged[gaps].any():
            return Series(each.name, each.unit, numbers)
        typed = (point[index] for point in points)
        return worded(each.name, (_word(t) or AS_STATED for t in typed))

    @cached_property
    def varied(self) -> list[Series]:
        """The inputs that take more than one value; or else the first."""
        return [each for each in self.inputs if len(each.levels) > 1] or self.inputs[:1]

    @cached_property
    def outputs(self) -> dict[str, Series]:
        return {name: self.column(name, *shown) for name, shown in _OUTPUTS.items()}

    @property
    def primary(self) -> Series:
        return self.outputs["mass_kg" if self.sweep.optimised else "utilisation"]

    @cached_property
    def choices(self) -> list[Series]:
        return [
            self.column(CHOICE + name, f"best {name}", "" if name.endswith("bore_ratio") else "m")
            for name in self.sweep.named(CHOICE)
        ]

    @cached_property
    def picks(self) -> list[Series]:
        """The mounts and the bearings that the searches chose."""
        return [worded(name, self.sweep.listed(PICK + name)) for name in self.sweep.named(PICK)]

    @cached_property
    def utilisations(self) -> list[Series]:
        return [self.column(USED + kind, kind, "") for kind in self.sweep.named(USED)]

    @cached_property
    def governing(self) -> Series:
        """The limit that governs, and where."""
        pairs = list(zip(self.sweep.listed("kind"), self.sweep.listed("where"), strict=True))
        names = {(kind, where): f"{kind}: {where}" for kind, where in set(pairs) if kind}
        return worded("governed by", map(names.get, pairs))

    @cached_property
    def lightest(self) -> int | None:
        """The lightest point that passes."""
        passing = np.flatnonzero(self.passes)
        return lightest(self.sweep.columns, passing) if passing.size else None

    def where(self, point: int) -> str:
        return ", ".join(f"{each.name} = {each.say(each.values[point])}" for each in self.inputs)

    def best(self) -> str | None:
        """One sentence on the best point."""
        if (point := self.lightest) is None:
            return None
        mass, used = (self.outputs[name] for name in ("mass_kg", "utilisation"))
        lead = "Lightest that passes" if np.ptp(mass.levels) > 1e-9 else "Most to spare"
        return (
            f"{lead}: {mass.say(mass.values[point], 4)}, with utilisation "
            f"{used.text(used.values[point], 4)}, at {self.where(point)}."
        )

    def limit_counts(self) -> list[tuple[str, int, int]]:
        """Each limit, and how many passing and failing points it governs; the commonest first."""
        codes, names = self.governing.values, self.governing.words
        passing, failing = (
            np.bincount(codes[mask].astype(int), minlength=len(names)).tolist()
            for mask in (self.passes, self.judged & ~self.passes)
        )
        return sorted(zip(names, passing, failing, strict=True), key=lambda row: -row[1] - row[2])

    def invalid_reasons(self, most: int = 5) -> list[tuple[str, int]]:
        """The commonest reasons why points are invalid."""
        return Counter(filter(None, self.sweep.listed("reason"))).most_common(most)

    def csv(self) -> Iterator[str]:
        """Every point, with its inputs in the units in which they were typed."""
        sweep = self.sweep
        numbers = [*self.outputs.values(), *self.choices]
        words = {"status": "status", "governed by": "kind", "where": "where"}
        if all(each.name != "material" for each in self.inputs):
            words["material"] = "material"
        words |= {f"best {name}": PICK + name for name in sweep.named(PICK)}
        headings = [each.title for each in self.inputs] + [*words]
        headings += [*(each.title for each in numbers), "reason"]

        def columns(block: slice) -> Iterator[Cells]:
            yield from (self._cells(i, block) for i in range(len(self.inputs)))
            yield from (sweep.listed(name, block) for name in words.values())
            yield from (each.values[block] for each in numbers)
            yield sweep.reasons(block)

        blocks = (slice(start, start + 4096) for start in range(0, len(sweep), 4096))
        return csv_pieces(headings, map(columns, blocks))

    def _cells(self, index: int, block: slice) -> Cells:
        series, points = self.inputs[index], self.sweep.plan.points[block]
        numbers = series.values[block]
        if not series.words and not np.isnan(numbers).any():
            return numbers
        return [
            number if number == number and not series.words else _word(p[index])
            for number, p in zip(numbers.tolist(), points, strict=True)
        ]


def thinned(count: int, most: int) -> Index:
    """Up to `most` indices, evenly from first to last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def binned(series: Series, most: int) -> tuple[Index, list[Any]]:
    """Each point's bin (-1 for none) and each bin's middle or word: a bin a value, if they fit."""
    levels, values = series.levels, series.values
    known = np.isfinite(values)
    if len(levels) <= most:
        middles = list(series.words) or levels.tolist()
        return np.where(known, np.searchsorted(levels, values), -1), middles
    ranks = np.searchsorted(levels, values) * most // len(levels)
    firsts = levels[-(-np.arange(most) * len(levels) // most)]
    lasts = levels[-(-np.arange(1, most + 1) * len(levels) // most) - 1]
    if series.words:
        middles = [f"{series.words[int(first)]} …" for first in firsts]
        return np.where(known, ranks, -1), middles
    return np.where(known, ranks, -1), ((firsts + lasts) / 2).tolist()


def influence(inputs: list[Series], output: Array, counted: Mask) -> list[tuple[str, float]]:
    """The share of the output's variance that each input explains alone, largest first.

    This is the correlation ratio, which estimates the first-order Sobol index: the variance of
    the output's means over bins of the input, over its whole variance.
    """
    counted = counted & np.isfinite(output)
    values = output[counted]
    if len(values) < 3 or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return []
    values = values - values.mean()
    shares = []
    for each in inputs:
        repeated = 2 * len(each.levels) <= len(output)
        most = len(each.levels) if repeated else max(2, min(64, round(len(values) ** 0.5 / 2)))
        bins = binned(each, most)[0][counted] + 1
        between = (np.bincount(bins, values) ** 2 / np.maximum(np.bincount(bins), 1)).sum()
        shares.append((each.name, float(between / (values @ values))))
    return sorted(shares, key=lambda share: -share[1])
