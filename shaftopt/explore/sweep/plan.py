"""Which points a sweep visits: a grid, a Sobol sample, or listed cases."""

import itertools
import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from shaftopt.catalog import materials
from shaftopt.errors import InputError
from shaftopt.explore.sweep.values import Span, key_of, kind_of, read_values
from shaftopt.frozen import frozen
from shaftopt.input_limits import MAX_SWEEP_POINTS
from shaftopt.study.edit import Address, address
from shaftopt.study.io.csv_cases import CaseTable, read_cases
from shaftopt.study.model.dimensions import Variable
from shaftopt.study.model.study import Study
from shaftopt.study.parsing.values import cycles_of
from shaftopt.text import ValidationError, either, fold, quote, suggest
from shaftopt.units.quantities import quantity

Cases = str | PathLike[str] | Iterable[Mapping[str, Any]]
Point = tuple[Any, ...]  # a value for each input, as typed; None leaves the study's own

_RPM = math.pi / 30
# How each kind of quantity ends a JSON key.
_ENDINGS = {
    "length": "_m", "force": "_n", "torque": "_nm", "power": "_w", "speed": "_rpm", "stress": "_pa",
    "angle": "_rad", "mass": "_kg", "inertia": "_kg_m2", "density": "_kg_per_m3", "time": "_s",
    "stiffness": "_n_per_m", "force_per_length": "_n_per_m", "twist_rate": "_rad_per_m",
    "per_length": "_per_m", "moment_stiffness": "_nm_per_rad", "damping": "_n_s_per_m",
    "mass_per_length": "_kg_per_m", "unbalance": "_kg_m",
}  # fmt: skip


@frozen
class Input:
    """A key that the sweep varies."""

    address: Address
    unit: str = ""  # in which its first value was typed, and in which people read them all
    size: float = 1.0  # of that unit, in the unit of `key`
    stated: str | float | None = None  # the study's own value, which an empty cell leaves in place
    cycles: bool = False  # every value is a number of cycles, where a time could have stood

    @property
    def name(self) -> str:
        return self.address.text

    @property
    def key(self) -> str:
        """Its name in JSON, which ends in its unit."""
        return self.name + ("_cycles" if self.cycles else _ENDINGS.get(self.address.kind, ""))

    def numbers(self, column: Sequence[Any]) -> list[float]:
        """`number` of each value, with NaN for None."""
        spelt = dict(zip(keys := list(map(repr, column)), column, strict=True))
        known = {key: self.number(typed) for key, typed in spelt.items()}
        return [math.nan if (number := known[key]) is None else number for key in keys]

    def number(self, typed: Any) -> float | None:
        """A value in the unit of `key`; None for a word, a reference or a list."""
        typed = self.stated if typed is None else typed
        if not self.address.numeric or typed is None:
            return None
        try:
            if self.cycles:
                return quantity(cycles_of(typed), "number").value
            value = quantity(typed, kind_of(self.address)).value
        except ValidationError:
            return None
        return float(f"{value / _RPM:.14g}") if self.address.kind == "speed" else value


@frozen
class Plan:
    """How the points were chosen, the keys that vary, and their values at each point."""

    method: Literal["grid", "sobol", "cases"]
    inputs: tuple[Input, ...]
    points: list[Point]
    warnings: tuple[str, ...] = ()  # about the file of cases

    def free(self, study: Study) -> list[Variable]:
        """The free dimensions that some point leaves free."""
        fixed = {
            (*each.address.path[:-1], key)
            for i, each in enumerate(self.inputs)
            if not any(point[i] is None or isinstance(point[i], list) for point in self.points)
            for key in (each.address.path[-1], *each.address.exclusive)
        }
        return [variable for variable in study.variables if variable.path not in fixed]


def plan(
    study: Study,
    vary: Mapping[str, Any] | None,
    cases: Cases | None,
    samples: int | None,
    seed: int,
) -> Plan:
    """Every error in what was asked for is refused here, before any work."""
    if not vary and cases is None:
        raise InputError(
            'Nothing to sweep. Vary a key, as in "speed=600 rpm..1800 rpm:5", or give cases.'
        )
    if samples is not None and cases is not None:
        raise InputError("Give samples or cases, not both: samples are drawn from what is varied.")
    if not isinstance(vary or {}, Mapping):
        raise InputError('vary maps keys to values, as in {"speed": "600 rpm..1800 rpm:5"}.')
    listed = CaseTable((), [{}]) if cases is None else _cases(cases)
    rows, headings = listed.rows, listed.headings
    table = cases if isinstance(cases, str | PathLike) else None
    targets = _addresses(study, [*headings, *(vary or {})], dict.fromkeys(headings, table))
    axes = [
        _axis(study, target, given, sampled=samples is not None)
        for target, given in zip(targets[len(headings) :], (vary or {}).values(), strict=True)
    ]
    method: Literal["grid", "sobol", "cases"] = "grid" if cases is None else "cases"
    if samples is not None:
        method, points = "sobol", _sobol(axes, samples, seed)
    else:
        lists = [axis for axis in axes if isinstance(axis, list)]
        _check_count(len(rows) * math.prod(map(len, lists)))
        stated = (tuple(_plain(row.get(heading)) for heading in headings) for row in rows)
        points = [(*row, *rest) for row in stated for rest in itertools.product(*lists)]
    inputs = (
        _input(target, (p[i] for p in points), _stated(study, target, targets))
        for i, target in enumerate(targets)
    )
    return Plan(method, tuple(inputs), points, listed.warnings)


def own_material(study: Study, name: Any) -> Any:
    """The study's own table for a material of this name, which outranks the library's."""
    stated = study.document["material"]
    tables = stated if isinstance(stated, list) else [stated]
    if isinstance(name, list):
        return [own_material(study, each) for each in name]
    pairs = zip(study.materials, tables, strict=True)
    return next((table for each, table in pairs if fold(each.name) == fold(str(name))), name)


def _cases(cases: Cases) -> CaseTable:
    if isinstance(cases, str | PathLike):
        return read_cases(Path(cases))
    if isinstance(cases, CaseTable):
        return cases
    given = cases.to_dict("records") if hasattr(cases, "to_dict") else cases  # a pandas frame
    rows = list(itertools.islice(given, MAX_SWEEP_POINTS + 1))
    if not all(isinstance(row, Mapping) for row in rows) or not any(rows):
        raise InputError('cases is a CSV file, or a list such as [{"speed": "980 rpm"}].')
    return CaseTable(tuple(dict.fromkeys(key for row in rows for key in row)), rows)


def _plain(value: Any) -> Any:
    """A cell of a case, as JSON can hold it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)


def _addresses(study: Study, texts: Sequence[Any], files: Mapping[Any, Any]) -> list[Address]:
    """`files` names the file from which a text came, if any, for its error message."""
    targets: list[Address] = []
    problems: list[str] = []
    for text in texts:
        try:
            target = address(study, str(text))
        except InputError as error:
            place = f"{files[text]}: column " if files.get(text) else f"{study.source}: "
            problems += (each.replace(f"{study.source}: ", place, 1) for each in error.problems)
            continue
        if any(target.path == other.path for other in targets):
            problems.append(f"{quote(target.text)} is varied twice. Give its values once.")
        targets.append(target)
    if problems:
        raise InputError(*problems)
    return targets


def _axis(study: Study, target: Address, given: Any, sampled: bool) -> list[Any] | Span:
    values = read_values(target, given)
    if isinstance(values, Span):
        if sampled:
            return values
        raise InputError(
            f'{target} = {quote(given)} needs a count, as in "{given}:5", or a number of samples.'
        )
    if key_of(target).named:
        for value in values:
            for name in value if isinstance(value, list) else [value]:
                _check_material(study, name)
    return values


def _check_material(study: Study, name: str) -> None:
    own = [material.name for material in study.materials]
    if fold(name) in map(fold, own) or materials.find(name):
        return
    close = [quote(each) for each in materials.candidates(name)]
    advice = suggest(name, [*own, *materials.library()], "materials")
    raise InputError(
        f"material = {quote(name)} is neither in the study nor in the library. "
        + (f"Did you mean {either(close)}?" if close else advice)
    )


def _check_count(count: int) -> None:
    if count > MAX_SWEEP_POINTS:
        raise InputError(
            f"That makes {count:,} points, and a sweep may have {MAX_SWEEP_POINTS:,}. "
            "Take fewer values, or a sample."
        )


def _sobol(axes: Sequence[list[Any] | Span], samples: int, seed: int) -> list[Point]:
    if not isinstance(samples, int) or samples < 1:
        raise InputError(f"samples = {quote(samples)} must be a whole number above zero.")
    _check_count(samples)
    from scipy.stats import qmc

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # best at a power of two
        cube = qmc.Sobol(len(axes), rng=seed).random(samples)
    columns = [
        axis.at(share) if isinstance(axis, Span) else [axis[int(s * len(axis))] for s in share]
        for axis, share in zip(axes, cube.T, strict=True)
    ]
    return list(zip(*columns, strict=True))


def _stated(study: Study, target: Address, varied: Sequence[Address]) -> str | float | None:
    """The study's single value for a key, unless another varied key may displace it."""
    if any(o.path[:-1] == target.path[:-1] and target.path[-1] in o.exclusive for o in varied):
        return None
    value: Any = study.document
    try:
        for step in target.path:
            value = value[step]
    except (LookupError, TypeError):
        return None
    return value if isinstance(value, str | int | float) else None


def _input(target: Address, values: Iterable[Any], stated: str | float | None) -> Input:
    if key_of(target).counts:
        values = list(values)
        taken = (stated if typed is None else typed for typed in values)
        if all(typed is None or cycles_of(typed) is not None for typed in taken):
            return Input(target, "cycles", stated=stated, cycles=True)
    for typed in values if target.kind in _ENDINGS else ():
        try:
            first = quantity(typed, target.kind)
        except ValidationError:
            continue
        size = first.factor / _RPM if target.kind == "speed" else first.factor
        unit = {'"': "in", "'": "ft", "": "/in"}.get(first.unit, first.unit)
        return Input(target, unit, size, stated)
    return Input(target, stated=stated)
