"""The shop drawing as a DXF file. The numbers are the group codes of Autodesk's DXF Reference."""

import re

from shaftopt.report.drawing.dxf_file import DxfFile, Tags
from shaftopt.report.drawing.lettering import LETTER, Figures
from shaftopt.report.drawing.pens import PENS
from shaftopt.report.drawing.shapes import Bounds, Circle, DimensionLine, Path, Point, Text, moved
from shaftopt.report.drawing.sheet import Sheets
from shaftopt.report.drawing.symbols import ARROW

_STYLE = "SHAFT"
_RED, _BLACK = 1, 7
_LINE_TYPES = {0: "Continuous", 2: "HIDDEN", 4: "CENTER"}  # by the length of the pattern
_DIMASZ, _DIMEXO, _DIMEXE, _DIMTFILL, _DIMTXT, _DIMLFAC, _DIMGAP = 41, 42, 44, 69, 140, 144, 147
_DIMDEC, _DIMDSEP, _DIMTMOVE, _DIMTXSTY = 271, 278, 279, 340
_OWN_BLOCK, _TEXT_PLACED = 32, 128  # flags of a dimension
_CENTRED = 5  # the point by which a label is attached
_BLANK_BEHIND: Tags = {45: 1.2, 90: 3, 63: 0}  # the canvas's colour, 1.2 times the text's size


def drawing(sheets: Sheets) -> str:
    """The text of `drawing.dxf`, to be stored as UTF-8.

    The shaft is full size and unbroken in model space, at the study's own x, and the sheet is
    scaled round it. Plotted on its paper size, it has the scale that its title block states.
    """
    sheet, figures = sheets.unbroken, Figures(sheets.result.study.units)
    times = figures.per_metre / (1e3 * sheet.scale)  # drawing units to a millimetre of paper
    left, bottom = (-times * each for each in sheet.origin)
    width, height = times * sheet.paper.width, times * sheet.paper.height
    file = DxfFile(Bounds(left, bottom, left + width, bottom + height), figures.inch)
    _add_styles(file, figures, times)
    dimensions = 0
    for shape in moved(sheet.shapes, left, bottom, times):
        if isinstance(shape, DimensionLine):
            dimensions += 1
            _add_dimension(file, f"*D{dimensions}", shape, figures)
        else:
            _add(file, file.model, shape)
    return file.text()


def _add_styles(file: DxfFile, figures: Figures, times: float) -> None:
    for dashes in dict.fromkeys(pen.dashes for pen in PENS.values() if pen.dashes):
        file.add_line_type(_LINE_TYPES[len(dashes)], [length * times for length in dashes])
    for layer, (width, dashes, red) in PENS.items():
        file.add_layer(layer, _RED if red else _BLACK, _LINE_TYPES[len(dashes)], round(100 * width))
    sizes = {_DIMTXT: LETTER, _DIMASZ: ARROW, _DIMEXO: 0.5, _DIMEXE: 1.5, _DIMGAP: 0.8}
    scaled = {code: size * times for code, size in sizes.items()}
    text: Tags = {_DIMTXSTY: file.add_text_style(_STYLE, "arial.ttf"), _DIMTFILL: 1}
    numbers = {_DIMDEC: figures.decimals, _DIMDSEP: ord(".")}
    file.add_dimension_style(_STYLE, {**scaled, **text, **numbers})


def _add(file: DxfFile, owner: str, shape: Path | Circle | Text) -> None:
    def add(kind: str, *groups: Tags) -> None:
        file.add_entity(owner, kind, shape.layer, *groups)

    match shape:
        case Path(vertices=vertices, fill="ink"):
            corners = (*vertices, vertices[-1])[:4]  # a triangle repeats its last
            points = {10 + i: _flat(corner[:2]) for i, corner in enumerate(corners)}
            add("SOLID", {100: "AcDbTrace"}, points)
        case Path(vertices=(first, second), closed=False) if not first.bulge:
            add("LINE", {100: "AcDbLine", 10: _flat(first[:2]), 11: _flat(second[:2])})
        case Path(vertices=vertices, closed=closed):
            start: Tags = {100: "AcDbPolyline", 90: len(vertices), 70: int(closed)}
            turns: list[Tags] = [{10: (x, y), 42: bulge} for x, y, bulge in vertices]
            add("LWPOLYLINE", start, *turns)
        case Circle(_, centre, radius):
            add("CIRCLE", {100: "AcDbCircle", 10: _flat(centre), 40: radius})
        case Text(_, text, at, height, align, upright):
            words = _one_line(text).replace("^", "^ ")  # "%%" and "^" begin control codes
            words = words.replace("%", "%%%") if "%%" in words else words
            add(
                "TEXT",
                {100: "AcDbText", 10: _flat(at), 40: height, 1: words, 50: 90.0 * upright},
                {7: _STYLE, 72: round(2 * align), 11: _flat(at)},  # left, centre or right
                {100: "AcDbText", 73: 2},  # half-way up
            )


def _add_dimension(file: DxfFile, name: str, shown: DimensionLine, figures: Figures) -> None:
    """A DIMENSION that CAD can edit. Its picture is the sheet's, which keeps clear of the rest."""
    block = file.add_block(name)
    for path in shown.lines:
        _add(file, block, path)
    for text in shown.texts:
        label: Tags = {100: "AcDbMText", 10: _flat(text.at), 40: text.height, 71: _CENTRED}
        # A direction, since an MTEXT's angle is in radians in the Reference and in degrees in CAD.
        along = (0.0, 1.0) if text.upright else (1.0, 0.0)
        words: Tags = {1: _one_line(text.text), 7: _STYLE, 11: _flat(along)}
        file.add_entity(block, "MTEXT", shown.layer, label, words, _BLANK_BEHIND)
    size, figure = shown.size_m * figures.per_metre, figures.size(shown.size_m)
    drawn = abs(shown.second[shown.upright] - shown.first[shown.upright])
    own_style: list[Tags] = [{1070: _DIMTMOVE}, {1070: 2}]  # its text moves without a leader
    if enlarged := abs(drawn - size) >= 1e-6 * size:
        own_style += [{1070: _DIMLFAC}, {1040: size / drawn}]
    wording = "\\P".join(_one_line(text.text) for text in shown.texts).replace("Ø", "%%c")
    # A figure follows an edit, but for two limits, and for an enlarged view: a reader that ignores
    # DIMLFAC would show its size as drawn.
    limits = re.search(r"(–|\nØ?)\d", "\n".join(text.text for text in shown.texts))
    if not (enlarged or limits):
        sign = next((each for each in ("%%c", "□") if wording.startswith(each)), "")
        if re.match(re.escape(sign + figure) + r"(?![.\d])", wording):
            wording = f"{sign}<>{wording.removeprefix(sign + figure)}"
    on_line = (shown.line, 0.0) if shown.upright else (shown.first[0], shown.line)
    file.add_entity(
        file.model,
        "DIMENSION",
        shown.layer,
        {100: "AcDbDimension", 280: 0, 2: name, 3: _STYLE},
        {10: _flat(on_line), 11: _flat(shown.texts[0].at)},
        {70: _OWN_BLOCK | _TEXT_PLACED, 71: _CENTRED, 42: size, 1: wording},
        {100: "AcDbAlignedDimension", 13: _flat(shown.first), 14: _flat(shown.second)},
        {50: 90.0 * shown.upright, 100: "AcDbRotatedDimension"},
        {1001: "ACAD", 1000: "DSTYLE", 1002: "{"},
        *own_style,
        {1002: "}"},
    )


def _flat(point: Point) -> tuple[float, float, float]:
    return *point, 0.0


def _one_line(text: str) -> str:
    """A value of the file ends with its line. Some CAD fonts have no minus sign or dash."""
    return text.replace("\n", "").replace("\r", "").replace("−", "-").replace("–", "-")
