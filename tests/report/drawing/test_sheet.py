"""What the sheet says, and that all of it can be read."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import shaftopt
from benchmarks.generator.parts import study_of_parts
from shaftopt.report.drawing.shapes import extent
from shaftopt.report.drawing.sheet import compose
from tests.report.drawing import shafts
from tests.report.drawing.inspection import collisions, dimensions, figures, texts, words
from tests.report.drawing.shafts import mm, segment, shaft


def sheet_of(study, **options):
    return compose(shaftopt.check(study), **options)


def said(sheet):
    return [text.text for text in texts(sheet)]


@pytest.fixture(scope="module")
def mounted():
    return sheet_of(shafts.mounted())


@pytest.mark.parametrize("make", shafts.ALL)
@pytest.mark.parametrize("breaks", [True, False])
def test_no_text_collides_and_the_scale_is_standard(make, breaks):
    sheet = sheet_of(make(), breaks=breaks)
    assert collisions(sheet) == []
    assert sheet.paper[:3] == ("A3", 420, 297)
    assert f"{max(sheet.scale, 1 / sheet.scale):g}".strip("0") in "125"


def test_no_text_collides_on_a_shaft_laid_out_from_parts():
    assert collisions(compose(shaftopt.optimize(study_of_parts(3)))) == []


def test_each_diameter_stands_on_its_own_dimension_line(mounted):
    found = sorted(dimensions(mounted, upright=True), key=lambda each: each.line)
    sizes = [each.second[1] - each.first[1] for each in found]
    assert sizes == approx([28, 32, 35, 43, 44, 57, 42, 35])
    for each, size in zip(found, sizes, strict=True):
        (text,) = each.texts
        (bottom, top) = sorted(vertex.y for vertex in each.lines[-1].vertices)
        assert text.text.split()[0] == f"Ø{size:g}" and 0 < each.line - text.at[0] < 2.5
        assert bottom - 1e-6 <= text.bounds.bottom and text.bounds.top <= top + 1e-6


def test_every_length_follows_from_the_dimensions_and_none_is_given_twice(mounted):
    spans = [
        tuple(round(point[0] - mounted.origin[0], 3) for point in (each.first, each.second))
        for each in dimensions(mounted, upright=False)
    ]
    known = {0}
    for _ in spans:
        known |= {x for span in spans if known & set(span) for x in span}
    steps, spline, thread, blank, ring = (
        {0, 40, 70, 105, 117, 177, 227, 251},
        36,
        88,
        {187, 217},
        245.6,
    )
    assert known == {*steps, spline, thread, *blank, ring}
    assert len(spans) == len(known) - 1


def test_limits_of_seats_grooves_and_keyways(mounted):
    text = words(mounted)
    assert "Ø32 h11 0 −0.16 32.000 31.840 seal lip" in text
    assert "Ø44 r6 +0.05 +0.034 44.050 44.034 fan (bore H7)" in text
    assert "1.6 H13 (+0.14/0)" in text and "Ø33 h12 (0/−0.25)" in text and "18.6 +0.1/0" in text
    keyed = sheet_of(shafts.keyed())
    assert figures(keyed, True, "SECTION-DIMENSIONS") == ["12 N9 (0/−0.043)"]
    assert figures(keyed, False, "SECTION-DIMENSIONS") == ["5 +0.2/0"]
    assert "50 +0.3/0" in figures(keyed, False) and "Corners R0.4" in said(keyed)


def test_two_rings_are_dimensioned_across_the_hub_that_they_hold():
    rings = [mm(type="retaining-ring", at=at, width=2, depth=1.25) for at in (84, 136)]
    sheet = sheet_of(shafts.keyed() | {"groove": rings})
    assert [text for text in figures(sheet, False) if "+0.1" in text] == ["54 +0.1/0"]


def test_details_and_the_parts_list(mounted):
    text = words(mounted)
    for designation in ("DIN 5480 W 28x1.25x21", "M35×1.5-6g", "DIN 509 E0.8x0.3"):
        assert designation in text
    for row in (
        "2 Deep groove ball bearing 6207 A, B",
        "KM7 A",
        "ring DIN 471 35x1.5 B",
        "Radial seal",
    ):
        assert row in text


def test_run_out_refers_to_the_bearing_seats(mounted):
    """IT5 is 11 µm at Ø35: half of it for a seat, and all of it for a shoulder."""
    text = words(mounted)
    assert text.count("0.0055 A-B Ra 0.8") == 2 and text.count("0.011 A-B") == 2
    boxes = {t.text: t.at[0] for t in texts(mounted) if t.layer == "NOTES" and t.align == 0.5}
    seats = [
        each.line for each in dimensions(mounted, True) if each.texts[0].text.startswith("Ø35")
    ]
    assert [boxes["A"], boxes["B"]] == approx(seats)


def test_a_us_study_gets_inch_limits_inside_the_metric_ones():
    """30 k5 is 30.002 to 30.011 mm, or 1.18118 to 1.18154 in."""
    sheet = sheet_of(shafts.in_inches())
    assert figures(sheet, True) == ["Ø1.1815 Ø1.1812"] * 2 + ["Ø1.5007 Ø1.5001"]
    assert figures(sheet, True, "SECTION-DIMENSIONS") == ["0.3770 0.3750"]
    assert {"inches", "Ra 32", "Ra 125", "0.04×45°"} <= set(said(sheet))


@pytest.mark.parametrize(
    ("fatigue", "general", "seat"),
    [
        ({}, "Ra 3.2", "Ra 0.8"),
        ({"surface": "ground"}, "Rz 6.3", "Ra 0.8"),
        ({"method": "din-743", "roughness": "4 um"}, "Rz 4", "Rz 4"),
    ],
)
def test_no_surface_is_rougher_than_fatigue_assumed(fatigue, general, seat):
    text = words(sheet_of(shafts.stepped(fatigue=fatigue)))
    assert f"{general} on all other surfaces" in text and text.count(f"A-B {seat}") == 2


def test_a_heat_treatment_that_the_strength_assumes_is_asked_for():
    fatigue = {"method": "din-743", "hardening_factor": 1.3}
    text = words(sheet_of(shafts.stepped(material="16MnCr5", fatigue=fatigue)))
    assert "Case harden" in text and "KV = 1.3" in text


def test_a_slender_shaft_is_shortened_and_keeps_its_true_lengths():
    short, whole = (sheet_of(shafts.slender(), breaks=breaks) for breaks in (True, False))
    assert (short.scale, whole.scale) == (0.5, 0.1)
    keyways = [extent([shape]).width for shape in short.shapes if shape.layer == "KEYWAY"]
    assert keyways == approx([40, 40])
    assert figures(short, False) == figures(whole, False) and "3000" in figures(short, False)


def test_a_cavity_is_drawn_in_section_as_joined_pieces():
    sheet = sheet_of(shafts.cavity())
    assert {"Joint 1", "Joint 2"} <= set(said(sheet)) and "3 pieces" in words(sheet)
    assert figures(sheet, True, "SECTION-DIMENSIONS") == ["Ø48"]
    assert figures(sheet, True).count("Ø60") == 1


def test_a_taper_has_the_diameter_of_each_free_end():
    sheet = sheet_of(shafts.tapered())
    assert figures(sheet, True) == ["Ø30 k5", "Ø34", "Ø40", "Ø50"]
    assert {"(Taper 1:5)", "(Taper 1:10)", "R5"} <= set(said(sheet))


def test_the_verdict_counts_and_lists_what_is_unchecked():
    result = replace(shafts.judged(shafts.stepped), unchecked=("The weld.", "The pin."))
    text = words(compose(result))
    assert "PASSES; 2 items unchecked" in text and "Unchecked: The weld." in text


def test_long_names_stay_inside_the_frame():
    study = shafts.keyed() | {"name": "W" * 80}
    study["disc"][0]["name"] = "M" * 60
    assert collisions(sheet_of(study)) == []


def test_a_bearing_that_shares_a_press_fit_segment_keeps_its_own_limits():
    hub = mm(name="fan", at=70, width=40, mount="press-fit", torque_out="50 N*m")
    study = shaft(segment(140, 40), disc=[hub], coupling=[mm(at=140, torque_in="rest")])
    assert "Under bearing A, finish to Ø40 k5 (+0.013/+0.002)." in words(sheet_of(study))


def test_a_shaft_with_very_many_sizes_lists_them_in_tables():
    sheet = sheet_of(shafts.many(40, 24))
    assert "segment 40 780 800 Ø64 k5" in words(sheet)
    assert "groove 23 469 471 U-groove, root Ø62, R1" in words(sheet)
    assert collisions(sheet) == []


def test_a_result_of_the_first_release_is_drawn_with_its_keyways():
    stored = Path(__file__).parents[2] / "fixtures" / "format1" / "result.json"
    result = shaftopt.Result.from_dict(json.loads(stored.read_text(encoding="utf-8")))
    drawn = [shape for shape in compose(result).shapes if shape.layer == "KEYWAY"]
    assert len(drawn) == len(result.keys) > 0


@pytest.mark.parametrize(("left", "way"), [("+x", "back to back"), ("-x", "face to face")])
def test_a_note_says_which_way_round_a_tapered_pair_goes(beam, left, way):
    """Back to back, the left bearing stops the shaft from moving to the right."""
    for bearing in beam["bearing"]:
        bearing["type"] = "tapered-roller"
    beam["bearing"][0]["takes_thrust"] = left
    assert f"Mount bearings A and B {way}" in words(sheet_of(beam))
