"""A batch of stacked studies must say what `check` says of each."""

import math
from pathlib import Path

import pytest

import shaftopt
from shaftopt.checks.batches import batches
from shaftopt.explore.sweep.rows import PointTable, put_stacked, row_of
from shaftopt.results.build import results_of
from shaftopt.search.space import Space
from shaftopt.study.edit import fix, with_values

STUDY = shaftopt.load(Path(__file__).with_name("everything.toml"))


def stated_numbers(table, owner=""):
    """Each number and quantity in a document, as its address, its figure and its unit."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from stated_numbers(value, f"{owner}{key}.")
        elif isinstance(value, list):
            for entry in value:
                if isinstance(entry, dict):
                    yield from stated_numbers(entry, f"{entry['name']}.")
        elif not isinstance(value, bool) and str(value).lstrip("-")[0].isdigit():
            figure, _, unit = str(value).partition(" ")
            yield owner + key, float(figure), unit


def scaled():
    for key, figure, unit in stated_numbers(STUDY.document):
        values = (figure * scale for scale in (1.025, 0.975, 0.3, -1.0, 0.0))
        yield key, [f"{value:.10g} {unit}".strip() for value in values]


UNSTATED = {
    "material": ["C45 +QT", "6061-T6", "C45 +QT"],
    "material.poisson_ratio": [0.25, 0.33],
    "speed": ["9000 rpm", "30000 rpm", "150000 rpm"],
    "speed_range": [["500 rpm", "1000 rpm"], ["800 rpm", "7000 rpm"]],
    "units": ["si", "us", "si"],
    "rotation": ["+x", "-x"],
    "model.beam": ["timoshenko", "euler-bernoulli"],
    "model.gravity": [True, False, "-x"],
    "limits.theory": ["max-shear", "von-mises", "max-normal"],
    "limits.max_criticals_below": [0, 1],
    "limits.torsional_orders": [[1, 2], [3, 9], [20, 40], [6]],
    "body.at_least": [["left + 4 mm"], ["left + 12 mm"], ["left + 14 mm"], ["70 mm"]],
    "body.diameter": ["40 mm", "45 mm", "60 mm"],
    "body.fillet": ["1 mm", "2 mm"],
    "fatigue.criterion": ["gerber", "soderberg"],
    "fatigue.endurance_limit": ["40 MPa", "200 MPa"],
    "fatigue.notch_sensitivity": [0.5, 0.9],
    "fatigue.torsion_notch_sensitivity": [0.5, 0.9],
    "relief.kt": [1.5, 9],
    "oilway.kts": [1.5, 9],
    "wheel.keyway": [True, False],
    "wheel.at": ["A + 100 mm", "B - 100 mm", "100 mm"],
}


def nearly(value):
    """To compare with: every number within a record may differ by rounding."""
    if isinstance(value, dict):
        return {name: nearly(each) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(nearly, value))
    return pytest.approx(value, rel=1e-7, abs=1e-9) if isinstance(value, float) else value


def assert_agree(studies):
    """In a compact row and in the whole result. Gives the number of batches."""
    found, table = list(batches(studies)), PointTable(len(studies))
    for rows, evaluation in found:
        put_stacked(table, rows, evaluation)
        results = results_of(evaluation, [studies[index] for index in rows])
        for index, result in zip(rows, results, strict=True):
            alone = shaftopt.check(studies[index])
            assert result.to_dict() == nearly(alone.to_dict())
            row = {name: values[index] for name, values in table.columns.items()}
            finite = {
                k: v for k, v in row.items() if v == v and v not in (None, math.inf, -math.inf)
            }
            assert finite == nearly({k: v for k, v in row_of(alone).items() if v is not None})
    return len(found)


@pytest.mark.parametrize(
    ("key", "values"), [*scaled(), *UNSTATED.items()], ids=lambda v: v if isinstance(v, str) else ""
)
def test_stacked_and_single_agree(key, values):
    studies = []
    for value in values:
        try:
            studies.append(with_values(STUDY, {key: value}))
        except shaftopt.InputError:
            continue
    assert len(studies) > 1
    assert_agree(studies)


def test_studies_that_differ_in_numbers_share_one_batch():
    changes = [{"speed": f"{600 + i} rpm", "body.diameter": f"{52 + i} mm"} for i in range(4)]
    assert assert_agree([with_values(STUDY, each) for each in changes]) == 1


def test_an_axle_and_a_torsion_bar_stack_too():
    common = {"material": "C45 +QT", "segment": [{"name": "bar", "to": "1 m", "diameter": "40 mm"}]}
    axle = common | {
        "rotating": False,
        "shape": "square",
        "fatigue": {"bending_fluctuation": 0.3},
        "bearing": [{"name": "A", "at": "0 m"}, {"name": "B", "at": "1 m"}],
        "load": [{"name": "wheel", "at": "0.5 m", "fy": "-2 kN"}],
    }
    bar = common | {
        "coupling": [
            {"name": "in", "at": "0 m", "torque_in": "300 N*m"},
            {"name": "out", "at": "1 m", "torque_out": "rest"},
        ]
    }
    for document, key, values in (
        (axle, "fatigue.bending_fluctuation", (0.2, 0.9)),
        (axle, "bar.diameter", ("20 mm", "50 mm")),
        (bar, "in.torque_in", ("100 N*m", "9000 N*m")),
    ):
        study = shaftopt.load(document)
        assert assert_agree([with_values(study, {key: value}) for value in values]) == 1


@pytest.mark.parametrize("name", ["overhung-crank", "centre-crank"])
def test_cranks_share_a_batch(name):
    study = shaftopt.load(f"studies/{name}.toml")
    space = Space(study)
    study = fix(study, space.nearest((space.low + space.high) / 2))
    changes = [{"service_factor": 1 + i, "crank.bore": f"{100 + 10 * i} mm"} for i in range(3)]
    assert assert_agree([with_values(study, each) for each in changes]) == 1


def test_parts_that_change_places_in_a_layout_are_judged_in_their_own_order():
    study = shaftopt.load(
        {
            "material": "C45 +QT",
            "speed": "100 rpm",
            "layout": {},
            "segment": [{"name": "bar", "to": "600 mm", "diameter": "40 mm"}],
            "bearing": [{"name": "A", "at": "50 mm"}, {"name": "B", "at": "550 mm"}],
            "disc": [
                {"name": name, "at": at, "mass": "2 kg", "width": "30 mm"}
                for name, at in (("one", "200 mm"), ("other", "300 mm"))
            ],
        }
    )
    places = ["200 mm", "400 mm", "210 mm", "16 in", "8 in"]
    studies = [with_values(study, {"one.at": at}) for at in places]
    assert [rows for rows, _ in batches(studies)] == [[0, 2, 4], [1, 3]]
    points = shaftopt.sweep(study, {"one.at": places}).to_dict()["points"]
    assert [each["result"] for each in points] == nearly(
        [shaftopt.check(each).to_dict() for each in studies]
    )
