"""The drawing is read back with ezdxf and measured."""

import io
import math

import ezdxf
import pytest
from ezdxf import path, units

import shaftopt
from shaftopt.report.bundle import bundle
from shaftopt.report.drawing.dxf import drawing
from shaftopt.report.drawing.sheet import Sheets
from tests.report.drawing import shafts


def read(study):
    document = ezdxf.read(io.StringIO(drawing(Sheets(shaftopt.check(study)))))
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def on(document, kind, layer):
    return list(document.modelspace().query(f'{kind}[layer=="{layer}"]'))


def trace(entity):
    return [(point.x, point.y) for point in path.make_path(entity).flattening(1e-4)]


def extent(entity):
    xs, ys = zip(*trace(entity), strict=True)
    return min(xs), max(xs), min(ys), max(ys)


def enclosed(entity):
    points = trace(entity)
    pairs = zip(points, points[1:] + points[:1], strict=True)
    return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairs)) / 2


def lettering(dimension):
    return " ".join(
        text.plain_text() for text in dimension.virtual_entities() if text.dxftype() == "MTEXT"
    )


def measured(document, angle):
    found = on(document, "DIMENSION", "DIMENSIONS")
    return sorted(each.get_measurement() for each in found if each.dxf.angle == angle)


def words(document):
    return " ".join(text.plain_text() for text in document.modelspace().query("TEXT"))


@pytest.mark.parametrize(("system", "code", "mm"), [("si", units.MM, 1), ("us", units.IN, 25.4)])
def test_dimensions_measure_the_shaft_in_the_study_units(featured, system, code, mm):
    document = read(featured | {"units": system})
    assert document.header["$INSUNITS"] == code
    (outline,) = on(document, "LWPOLYLINE", "OUTLINE")
    assert outline.closed
    assert [v * mm for v in extent(outline)] == pytest.approx([0, 400, -25, 25])
    assert [v * mm for v in measured(document, 90)] == pytest.approx([10, 35, 40, 48, 50])
    # The U-groove is 4 wide, and the ring's far flank lies 1.85 / 2 beyond its middle.
    steps, keyway, others = [60, 100, 140, 400], [60, 60], [40.925, 28, 40]
    expected = sorted(steps + keyway + others)
    assert [v * mm for v in measured(document, 0)] == pytest.approx(expected)


def test_dimension_text_is_the_measurement(featured):
    featured["segment"][3]["diameter"] = "1 7/16 in"
    found = on(read(featured | {"units": "us"}), "DIMENSION", "DIMENSIONS")
    stored = {lettering(each): each.dxf.text for each in found}
    assert stored["15.748"] == "<>" and stored["Ø0.3937 through"] == "%%c<>\\Pthrough"
    # k6 is +2 to +18 µm; a limit is not the measurement, and must not follow an edit.
    assert stored["Ø1.4382 Ø1.4376"] == "%%c1.4382\\P%%c1.4376"


def test_outline_area_counts_every_fillet_and_groove(featured):
    area = enclosed(*on(read(featured), "LWPOLYLINE", "OUTLINE"))
    plain = 60 * 40 + 200 * 50 + 40 * 48 + 100 * 35
    quarter_fillets = (1 - math.pi / 4) * (2**2 + 1**2)
    # R5 against a step of 1 stops after a run of 3: a 3-4-5 triangle.
    short_fillet = 3 * 5 - 3 * 4 / 2 - 5**2 * math.asin(3 / 5) / 2
    grooves = (math.pi * 2**2 / 2 + 4 * 1) + 1.25 * 1.85
    cut = grooves + 2 * 1**2 / 2  # with a chamfer at each end
    assert area == pytest.approx(plain + 2 * (quarter_fillets + short_fillet - cut), abs=0.01)


def test_bore_keyway_hole_and_centre_line(featured):
    document = read(featured)
    assert extent(*on(document, "LWPOLYLINE", "BORE")) == pytest.approx((0, 400, -5, 5))
    # DIN 6885 gives a 50 mm shaft a 14 x 9 key, 5.5 deep.
    assert extent(*on(document, "LWPOLYLINE", "KEYWAY")) == pytest.approx((120, 180, -7, 7))
    assert "DIN 6885 A 14×9×60" in words(document)
    (hole,) = on(document, "CIRCLE", "HOLE")
    assert (*hole.dxf.center, hole.dxf.radius) == pytest.approx((340, 0, 0, 3))
    left, right, low, high = extent(*on(document, "LINE", "CENTRE"))
    assert left < 0 and right > 400 and low == high == 0


def test_a_keyway_is_located_and_measured_from_its_own_ends(featured):
    spans = {
        tuple(round(v, 6) for point in (each.dxf.defpoint2, each.dxf.defpoint3) for v in point.vec2)
        for each in on(read(featured), "DIMENSION", "DIMENSIONS")
    }
    assert {(60, -25, 120, 0), (120, 0, 180, 0)} <= spans


def test_a_keyway_section_shows_the_metal_that_is_left(featured):
    document = read(featured)
    (section,) = on(document, "LWPOLYLINE", "SECTION")  # at twice the scale of the shaft
    lip = math.sqrt(25**2 - 7**2)
    cut = 25**2 * math.asin(7 / 25) - 7 * lip + 14 * (lip - 19.5) - 2 * (1 - math.pi / 4) * 0.4**2
    # ezdxf traces an arc by Bézier curves, which stray from it by up to 0.03%.
    assert enclosed(section) / 4 == pytest.approx(math.pi * 25**2 - cut, rel=6e-4)
    (bore,) = on(document, "CIRCLE", "SECTION")
    assert bore.dxf.radius == pytest.approx(10)
    sizes = on(document, "DIMENSION", "SECTION-DIMENSIONS")
    assert [each.get_measurement() / 2 for each in sizes] == pytest.approx([14, 5.5])
    assert "C-C (1:1)" in words(document) and "Corners R0.4" in words(document)
    for stroke in on(document, "LINE", "SECTION-HATCH"):
        x, y, _ = (stroke.dxf.start.lerp(stroke.dxf.end) - bore.dxf.center) / 2
        assert 5 < math.hypot(x, y) < 25 and (abs(y) > 7 or x < 19.5)


def test_an_enlarged_section_reads_its_true_size(featured):
    featured["segment"][3]["length"] = "3 m"
    featured["coupling"][0]["keyway"] = True
    document = read(featured)
    sizes = on(document, "DIMENSION", "SECTION-DIMENSIONS")
    # DIN 6885 gives the 35 mm end a 10 x 8 key, 5 deep.
    assert [lettering(each).split()[0] for each in sizes] == ["14", "5.5", "10", "5"]
    assert all(each.get_measurement() > 2 * each.dxf.actual_measurement for each in sizes)
    scaled = [each.get_measurement() * each.override().get("dimlfac") for each in sizes]
    assert scaled == pytest.approx([14, 5.5, 10, 5])
    # LibreCAD measures again for "<>", and ignores the factor.
    assert [each.dxf.text.split()[0] for each in sizes] == ["14", "5.5", "10", "5"]


@pytest.mark.parametrize(("system", "decimals"), [("si", 3), ("us", 4)])
def test_the_header_repeats_the_dimension_style(featured, system, decimals):
    """LibreCAD draws dimensions from the header, and without it rounds to two decimals."""
    document = read(featured | {"units": system})
    header, style = document.header, document.dimstyles.get("SHAFT").dxf
    assert (header["$DIMSTYLE"], header["$DIMDEC"]) == ("SHAFT", decimals)
    assert (header["$DIMTXT"], header["$DIMASZ"]) == (style.dimtxt, style.dimasz)


def test_keyways_that_are_alike_share_a_section(featured):
    featured["load"][0] |= {"keyway": True, "width": "20 mm"}
    document = read(featured)
    assert len(on(document, "LWPOLYLINE", "SECTION")) == 1
    assert "C-C" in words(document) and "D-D" not in words(document)


def test_a_keyway_too_shallow_to_have_walls_is_a_flat(featured):
    featured["disc"][0]["keyway"] = {"depth": "0.5 mm"}
    document = read(featured)
    left, right, _, _ = extent(*on(document, "LWPOLYLINE", "SECTION"))
    assert (right - left) / 2 == pytest.approx(49.5)
    assert list(map(lettering, on(document, "DIMENSION", "SECTION-DIMENSIONS"))) == ["0.5 +0.2/0"]


def test_title_block_gives_material_mass_and_verdict(featured):
    volume = math.pi / 4 * (60 * 40**2 + 200 * 50**2 + 40 * 48**2 + 100 * 35**2 - 400 * 10**2)
    text = words(read(featured))
    assert "Material: C45 +QT" in text and f"Mass: {7850e-9 * volume:.3f} kg" in text
    assert "FAILS" not in text
    featured["load"][0]["fz"] = "60 kN"
    assert "NOT FOR MANUFACTURE" in words(read(featured))


def test_a_deviation_below_zero_has_a_sign_that_every_font_holds(featured):
    """N9 is 0 to −43 µm on a width of 14 mm (ISO 286)."""
    width, _ = on(read(featured), "DIMENSION", "SECTION-DIMENSIONS")
    assert "0/-0.043" in width.dxf.text and "0/-0.043" in lettering(width)


def test_a_name_cannot_break_the_file(featured):
    name = "Wälze ^J 100%%c \\P {x}"
    assert name in words(read(featured | {"name": name}))


def test_every_handle_is_new_and_every_reference_has_its_object(featured):
    """ezdxf supplies what a file lacks as it reads, so this reads the text itself."""
    lines = drawing(Sheets(shaftopt.check(featured))).splitlines()
    tags = list(zip(map(int, lines[::2]), lines[1::2], strict=True))
    seed, *handles = (value for code, value in tags if code in (5, 105))
    assert len(set(handles)) == len(handles)
    assert max(int(each, 16) for each in handles) < int(seed, 16)
    assert {value for code, value in tags if 330 <= code < 370 or code == 390} <= {"0", *handles}
    names = {value for code, value in tags if code == 2}
    assert {value for code, value in tags if code in (6, 7, 8) and value} <= names
    assert {"ByBlock", "ByLayer", "Standard", "ACAD", "*Model_Space", "*Paper_Space"} <= names


def test_every_object_but_a_dictionary_has_its_class_declared(featured):
    lines = drawing(Sheets(shaftopt.check(featured))).splitlines()
    tags = list(zip(map(int, lines[::2]), lines[1::2], strict=True))
    declared = {tags[i + 1][1] for i, tag in enumerate(tags) if tag == (0, "CLASS")}
    objects = {value for code, value in tags[tags.index((2, "OBJECTS")) :] if code == 0}
    assert objects - {"DICTIONARY", "ENDSEC", "EOF"} == declared


def test_a_dimension_s_text_runs_along_its_line(featured):
    for each in on(read(featured), "DIMENSION", "DIMENSIONS"):
        angle = math.radians(each.dxf.angle)
        for text in each.get_geometry_block().query("MTEXT"):
            assert text.dxf.text_direction.isclose((math.cos(angle), math.sin(angle), 0))


def test_layers_have_their_pens(featured):
    document = read(featured)
    assert document.dxfversion == "AC1024"
    pens = {each.dxf.name: (each.dxf.linetype, each.dxf.lineweight) for each in document.layers}
    assert pens["OUTLINE"] == ("Continuous", 50)
    assert pens["CENTRE"] == ("CENTER", 18) and pens["BORE"] == ("HIDDEN", 25)
    assert document.dimstyles.get("SHAFT").dxf.dimtxsty == "SHAFT"


def test_a_design_is_handed_over_with_its_drawing(featured):
    text = bundle(shaftopt.check(featured))["drawing.dxf"]
    assert len(on(ezdxf.read(io.StringIO(text)), "LWPOLYLINE", "OUTLINE")) == 1


def test_the_mass_in_the_title_block_includes_a_gear_blank():
    segments = [(40, 28), (30, 32), (35, 35), (12, 43), (60, 44), (50, 42), (24, 35)]
    blank = 30 * ((3 * (17 + 2)) ** 2 - 42**2)
    volume = math.pi / 4 * (sum(length * d**2 for length, d in segments) + blank)
    assert f"Mass with blanks: {7850e-9 * volume:.4g} kg" in words(read(shafts.mounted()))


def test_the_notes_place_a_press_fit_and_name_the_seal_of_each_land():
    text = words(read(shafts.mounted()))
    assert "fan at 142" in text and "land Ø32 for seal lip" in text


@pytest.mark.parametrize(("bore", "noted"), [(15, False), (20, True)])
def test_a_thin_wall_under_a_bearing_is_noted(bore, noted):
    segments = (
        shafts.segment(length, d, bore=bore) for length, d in ((30, 30), (160, 40), (30, 30))
    )
    assert ("is that for a solid shaft" in words(read(shafts.shaft(*segments)))) == noted
