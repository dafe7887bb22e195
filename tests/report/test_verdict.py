"""One verdict, in the same words everywhere, with all that it does not cover."""

import html
from dataclasses import replace

import pytest

import shaftopt
from shaftopt.cli.summaries import summary
from shaftopt.explore.sweep import run as sweeping
from shaftopt.report.bundle import bundle
from shaftopt.report.verdict import verdict
from shaftopt.results.records import Price, Search

NO_BEARINGS = "There are no bearings, so bending and whirl were not checked."
TORSION_BAR = {
    "speed": "100 rpm",
    "material": "C45 +QT",
    "segment": [{"name": "bar", "length": "1 m", "diameter": "50 mm"}],
    "coupling": [
        {"name": "in", "at": "0 m", "torque_in": "500 N*m"},
        {"name": "out", "at": "1 m", "torque_out": "rest"},
    ],
}
FREE = TORSION_BAR | {"segment": [TORSION_BAR["segment"][0] | {"diameter": ["45 mm", "50 mm"]}]}
# The hub in the middle cannot slide on over either end.
TRAPPED = {
    "speed": "100 rpm",
    "material": "C45 +QT",
    "segment": [
        {"name": name, "length": "100 mm", "diameter": size}
        for name, size in (("left", "50 mm"), ("seat", ["30 mm", "35 mm"]), ("right", "50 mm"))
    ],
    "bearing": [{"at": "20 mm"}, {"at": "280 mm"}],
    "disc": [{"name": "wheel", "at": "150 mm", "width": "40 mm", "mass": "5 kg"}],
}
SPEEDS = {"speed": "100 rpm,200 rpm"}


def everywhere(result):
    """The terminal's text, the report's and the notebook's."""
    report = bundle(result)["report.html"].partition("</main>")[0]
    return "\n".join(summary(result)), html.unescape(report), html.unescape(result._repr_html_())


def compact_sweep(study):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweeping, "MOST_FULL_CHECKS", 0)
        return shaftopt.sweep(study, SPEEDS, workers=1)


COMMANDS = {
    "optimize": shaftopt.optimize,
    "pareto": lambda study: shaftopt.pareto(study, ["mass", "diameter"], points=3, workers=1),
    "trade": lambda study: shaftopt.trade(study, workers=1),
    "sweep": lambda study: shaftopt.sweep(study, SPEEDS, workers=1),
    "compact sweep": lambda study: compact_sweep(shaftopt.optimize(study).study),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_what_is_unchecked_is_counted_in_the_verdict_and_listed(command):
    result = COMMANDS[command](FREE)
    assert list(result.unchecked) == result.to_dict()["unchecked"] == [NO_BEARINGS]
    headline = verdict(result).headline
    assert "1 item unchecked" in headline and headline in repr(result)
    for text in everywhere(result):
        assert headline in text and NO_BEARINGS in text


@pytest.mark.parametrize("command", COMMANDS)
def test_the_remedy_of_a_failure_is_shown(command):
    [remedy] = {check.remedy for check in shaftopt.optimize(TRAPPED).governing}
    assert "assembly" in remedy
    for text in everywhere(COMMANDS[command](TRAPPED)):
        assert remedy in text


def test_like_warnings_are_merged_and_leave_the_shaft_on_the_first_screen(beam, page, tmp_path):
    many = tuple(f'The seat "s{n}" is {n} mm too short for its hub.' for n in range(60))
    unlike = tuple(f"{letter * 300}." for letter in "abcdefgh")
    result = replace(shaftopt.check(beam), warnings=many + unlike, unchecked=unlike)
    assert sum("too short" in line for line in summary(result)) == 1
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(result.write(tmp_path)["report.html"].as_uri())
    box = page.locator(".sketch").bounding_box()
    assert box["y"] + box["height"] < 720
    assert page.inner_text(".warning").count("too short") == 1
    assert all(text in page.text_content(".warning") for text in many)


def test_a_sensitivity_of_zero_is_left_out(beam):
    prices = Price("slope", "limit", 0.0, "nothing saved"), Price("twist", "limit", 1, "1 kg saved")
    result = replace(shaftopt.check(beam), search=Search(None, 1, 1.0, 0, prices=prices))
    for text in everywhere(result)[:2]:
        assert "Sensitivities" in text and "1 kg saved" in text and "nothing saved" not in text


def test_a_trade_shows_the_diameters_of_its_headline(beam):
    beam["segment"] = [
        {"length": "0.2 m", "diameter": {"min": "20 mm", "max": "60 mm", "step": "1 mm"}},
        {"length": "0.6 m", "diameter": {"min": "20 mm", "max": "90 mm", "step": "1 mm"}},
        {"length": "0.2 m", "diameter": {"min": "20 mm", "max": "60 mm", "step": "1 mm"}},
    ]
    beam["limits"] = {"deflection": "0.5 mm"}
    trade = shaftopt.trade(beam, workers=1)
    hollow, solid = (
        round(1e3 * max(s.diameter_m for s in each.segments))
        for each in (trade.hollow, trade.solid)
    )
    assert f"{hollow} mm against {solid} mm" in trade.verdict
    sections = bundle(trade)["report.html"].partition('id="sections"')[2].partition("</svg>")[0]
    assert f">Ø{solid} mm<" in sections and f">Ø{hollow} mm, bore" in sections


def test_a_trade_names_the_limits_that_fail_in_words(beam):
    diameter = {"min": "40 mm", "max": "50 mm", "step": "5 mm"}
    beam["segment"][0] |= {"diameter": diameter, "at_least": ["60 mm"]}
    trade = shaftopt.trade(beam, workers=1)
    assert trade.solid.governing[0].kind == "at_least"
    for text in ("\n".join(summary(trade)), bundle(trade)["report.html"]):
        assert "fails on least diameter" in text and "fails on at_least" not in text


def test_a_bearing_with_almost_no_load_shows_no_figure_for_its_life(beam):
    beam["load"][0]["fy"] = "1 N"
    beam["limits"] = {"bearing_life": "20000 h"}
    for bearing in beam["bearing"]:
        bearing["type"] = "deep-groove-ball"
    result = shaftopt.check(beam)
    assert result.bearings[0].life_h > 1e10
    assert all("over 10 million" in text for text in everywhere(result)[:2])
