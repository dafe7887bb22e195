"""No figure or drawing takes the result with it."""

import json
import re

import pytest

import shaftopt
from shaftopt.report.bundle import bundle, file_set


def broken(*_, **__):
    raise ValueError("math domain error")


def plots(page):
    return [json.loads(text) for text in re.findall(r'application/json">(.*?)</script>', page)]


@pytest.mark.parametrize("low", ["0 rpm", "1e-6 rpm"])
def test_a_speed_range_from_rest_is_plotted(beam, low):
    beam["speed_range"] = [low, "1500 rpm"]
    page = bundle(shaftopt.check(beam))["report.html"]
    band = next(p for p in plots(page) if p["layout"]["xaxis"].get("type") == "log")
    left, right = (10**end for end in band["layout"]["xaxis"]["range"])
    running = next(trace["x"] for trace in band["data"] if trace["name"] == "running")
    assert 0 < min(running) <= left < 1500 < right and max(running) == pytest.approx(1500)


@pytest.mark.parametrize(
    ("function", "name"),
    [
        ("figures.speeds.band_figure", "speed range"),
        ("figures.speeds.campbell_figure", "Campbell"),
        ("figures.diagrams.diagrams", "diagrams"),
        ("pages.design.assembly_view", "sketch"),
        ("drawing.svg.svg", "drawing"),
    ],
)
def test_a_figure_that_fails_is_named_and_the_rest_is_there(beam, monkeypatch, function, name):
    result = shaftopt.check(beam)
    whole = file_set(result).files
    monkeypatch.setattr(f"shaftopt.report.{function}", broken)
    files, [sentence] = file_set(result)
    assert list(files) == list(whole) and files["result.json"] == whole["result.json"]
    assert name in sentence and "math domain error" in sentence
    page = files["report.html"].decode()
    assert page.count('class="missing"') == 1
    assert "PASSES" in page and "Mode shapes" in page and "Calculation sheet" in page


@pytest.mark.parametrize(
    ("function", "name"), [("drawing.dxf.drawing", "drawing.dxf"), ("bundle.render", "report.html")]
)
def test_a_file_that_fails_is_left_out(beam, monkeypatch, function, name):
    beam["segment"][0]["diameter"] = ["40 mm", "50 mm"]
    monkeypatch.setattr(f"shaftopt.report.{function}", broken)
    files, [sentence] = file_set(shaftopt.optimize(beam))
    assert set(files) == {"report.html", "result.json", "drawing.dxf", "design.toml"} - {name}
    assert sentence.startswith(f"{name} could not be made")


@pytest.mark.parametrize(
    "explore",
    [
        lambda study: shaftopt.pareto(study, points=3, workers=1),
        lambda study: shaftopt.trade(study, workers=1),
        lambda study: shaftopt.sweep(study, {"P.fy": "1 kN,2 kN"}, workers=1),
    ],
)
def test_the_other_reports_open_without_their_main_figure(
    beam, monkeypatch, explore, page, tmp_path
):
    beam["segment"][0]["diameter"] = ["40 mm", "50 mm"]
    for figure in ("pareto.front_figure", "trade.ratio_figure", "sweep.sweep_figure"):
        monkeypatch.setattr(f"shaftopt.report.contents.{figure}", broken)
    with pytest.warns(RuntimeWarning, match="math domain error"):
        written = explore(beam).write(tmp_path)
    page.goto(written["report.html"].as_uri())
    page.wait_for_selector("body[data-drawn]")
    assert page.locator(".missing").count() == 1 and page.locator("table").count() > 0
