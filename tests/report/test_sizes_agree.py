"""The summary, the sketch and the drawing print a bore and a fillet alike."""

import re

import pytest

import shaftopt
from shaftopt.cli.summaries.design import _segments
from shaftopt.report.drawing.sheet import compose
from shaftopt.report.figures.sketch.views import assembly_view
from tests.report.drawing.inspection import words


@pytest.mark.parametrize(
    ("units", "stated", "bore", "fillet"),
    [
        ("si", "34.996 mm", "34.996", "0.5504"),
        ("si", "33.64375 mm", "33.6437", "0.5504"),
        ("us", "1.23456 in", "1.23456", "0.02167"),
    ],
)
@pytest.mark.parametrize("stepped", [False, True])
def test_a_bore_is_rounded_down_and_a_fillet_up(beam, units, stated, bore, fillet, stepped):
    beam["units"] = units
    beam["segment"] = [
        {"length": "0.5 m", "diameter": "65 mm", "bore": stated, "fillet": "0.55031 mm"},
        {"length": "0.5 m", "diameter": "70 mm", "bore": "20 mm" if stepped else stated},
    ]
    result = shaftopt.check(beam)
    assert {bore, fillet} <= set(" ".join(_segments(result)).split())
    assert f"bore {bore}" in [label.text for label in assembly_view(result).labels]
    assert {f"Ø{bore}", f"R{fillet}"} <= set(re.findall(r"[ØR][\d.]+", words(compose(result))))
