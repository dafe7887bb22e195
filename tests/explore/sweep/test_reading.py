"""Points that are read together, against the same points read one at a time."""

import numpy as np
import pytest

import shaftopt
from benchmarks import generator
from shaftopt import InputError
from shaftopt.analysis.stacking import each_point, stack, structure
from shaftopt.explore.sweep.plan import Input
from shaftopt.explore.sweep.reading import changed, groups
from shaftopt.search.space import Space
from shaftopt.study.edit import Address, address, fix
from shaftopt.study.schema.keys import STUDY
from shaftopt.text import ValidationError
from shaftopt.units.quantities import quantity

FACTORS = (1.0, 1.01, 0.97, 1.3, 0.0, -1.0, 1e-4, 40.0, 1e5)


def numbers(node, table=STUDY, path=()):
    """The address, the number and the unit of every plain number in a document."""
    for name, typed in node.items():
        key = table.keys[name]
        if key.table and isinstance(typed, list | dict):
            items = enumerate(typed) if isinstance(typed, list) else [(None, typed)]
            for index, item in items:
                if isinstance(item, dict):
                    yield from numbers(
                        item, key.table, (*path, name, *[index] * (index is not None))
                    )
        elif (target := Address(name, (*path, name), key.kind)).numeric and name != "format":
            try:
                found = quantity(typed, "number" if key.kind == "integer" else key.kind)
            except ValidationError:
                continue
            yield target, found.value / found.factor, found.unit


def fixed(seed):
    study = generator.study(seed, varied=True, segments=3)
    space = Space(study)
    return fix(study, space.nearest(np.where(space.of_kind("diameter"), space.high, space.low)))


def flat(value, count):
    """Every number of a stacked study, as one row each."""
    if isinstance(value, np.ndarray | float):
        yield np.broadcast_to(np.ravel(value), count)
    elif isinstance(value, tuple):
        for each in value:
            yield from flat(each, count)
    elif hasattr(value, "__dataclass_fields__"):
        yield from flat(tuple(vars(value).values()), count)


def together_as_alone(study, inputs, points):
    """Gives the number of groups."""
    found = list(groups(study, inputs, points))
    assert sorted(index for group in found for index in group.points) == list(range(len(points)))
    for group in found:
        if isinstance(group.study, InputError):
            with pytest.raises(InputError) as alone:
                changed(study, inputs, points[group.points[0]])
            assert alone.value.problems == group.study.problems
            continue
        singles, count = (
            [changed(study, inputs, points[i]) for i in group.points],
            len(group.points),
        )
        for single in singles:
            assert structure(single) == group.structure or group.structure is None
            assert single.units == group.study.units
        apart = each_point(group.study, count)
        assert [(s, s.warnings, s.document) for s in apart] == [
            (s, s.warnings, s.document) for s in singles
        ]
        ours, theirs = stack([group.study], [count]), stack(singles, [1] * count)
        np.testing.assert_array_equal(list(flat(ours, count)), list(flat(theirs, count)))
    return len(found)


@pytest.mark.parametrize("seed", range(0, 12, 2))
def test_every_number_of_a_study_is_read_and_refused_as_it_is_alone(seed):
    study = fixed(seed)
    for target, number, unit in numbers(study.document):
        values = [f"{number * f!r} {unit}" if unit else number * f for f in FACTORS]
        together_as_alone(study, [Input(target)], [(value,) for value in [*values, "x", None]])


def test_a_grid_is_read_in_a_few_passes():
    study = shaftopt.optimize("studies/overhung-fan.toml").study
    inputs = [Input(target) for target, _, _ in numbers(study.document) if target.text == "speed"]
    inputs.append(Input(Address("service_factor", ("service_factor",), "number")))
    points = [(f"{900 + n} rpm", 1 + k / 10) for n in range(20) for k in range(5)]
    assert together_as_alone(study, inputs, points) <= 6


BAR = {
    "material": "C45",
    "limits": {"safety_factor": 2},
    "segment": [{"name": "bar", "length": "400 mm", "diameter": "40 mm"}],
    "bearing": [{"name": "A", "at": "0 in"}, {"name": "B", "at": "15 in"}],
    "load": [{"name": "push", "at": "200 mm", "fy": "2000 N"}],
}


def test_points_in_inches_are_read_together_in_a_study_that_is_mostly_metric():
    study = shaftopt.load(BAR)
    inputs = [Input(address(study, text)) for text in ("bar.diameter", "push.fy")]
    points = [(f"{1.5 + n / 100} in", f"{400 + n} lbf") for n in range(6)]
    assert together_as_alone(study, inputs, points) == 1


def test_a_long_sweep_of_a_rule_names_each_point_s_own_rule(monkeypatch):
    monkeypatch.setattr("shaftopt.explore.sweep.run.MOST_FULL_CHECKS", 0)
    least = ["38 mm", "39 mm", "41 mm", "42 mm"]
    frame = shaftopt.sweep(BAR, {"bar.at_least": least}, workers=1).to_frame()
    assert frame["status"].tolist() == ["feasible"] * 2 + ["infeasible"] * 2
    assert least[-1] in frame["where"].iloc[-1]


@pytest.mark.parametrize("usual", [None, "0 mm"])
def test_a_long_sweep_names_the_weld_that_only_one_point_needs(monkeypatch, usual):
    monkeypatch.setattr("shaftopt.explore.sweep.run.MOST_FULL_CHECKS", 0)
    segments = [{"name": name, "length": "140 mm", "diameter": "40 mm"} for name in "abc"]
    cases = [{"push.fy": f"{100 + n} N", "b.bore": usual} for n in range(5)]
    cases[2]["b.bore"] = "10 mm"
    found = shaftopt.sweep(BAR | {"segment": segments}, cases=cases, workers=1)
    assert found.unchecked and all("Point 3" in text and "weld" in text for text in found.unchecked)
