"""The structure of an R2010 DXF file: its sections, tables, blocks and handles.

The numbers are the group codes of Autodesk's DXF Reference. The file holds what CAD needs to open
and edit it. CAD adds its own defaults for the rest, such as materials and leader styles.
"""

from collections.abc import Mapping
from itertools import count

from shaftopt.report.drawing.shapes import Bounds

Tags = Mapping[int, str | float | tuple[float, ...]]  # by group code; a tuple is a point

# Each table, in the order of the file, with the class of its records.
_TABLES = {
    "VPORT": "Viewport",
    "LTYPE": "Linetype",
    "LAYER": "Layer",
    "STYLE": "TextStyle",
    "VIEW": "View",
    "UCS": "UCS",
    "APPID": "RegApp",
    "DIMSTYLE": "DimStyle",
    "BLOCK_RECORD": "Block",
}
# The objects that are not built into CAD, with their classes.
_CLASSES = {
    "ACDBDICTIONARYWDFLT": "AcDbDictionaryWithDefault",
    "ACDBPLACEHOLDER": "AcDbPlaceHolder",
    "LAYOUT": "AcDbLayout",
}
# A metric dimension style. CAD takes a variable that is not stated from its inch defaults.
_DIMENSION_STYLE: Tags = {
    40: 1.0, 41: 2.5, 42: 0.625, 43: 3.75, 44: 1.25, 49: 2.5, 140: 2.5, 141: 2.5,
    143: 0.03937007874, 144: 1.0, 146: 1.0, 147: 0.625, 69: 0, 73: 0, 74: 0, 77: 1, 78: 8, 79: 3,
    171: 3, 172: 1, 179: 2, 271: 2, 272: 2, 273: 2, 274: 3, 277: 2, 278: ord(","), 283: 0, 284: 8,
    289: 3, 371: -2, 372: -2,
}  # fmt: skip
# What the header repeats of the current style. LibreCAD draws dimensions from these alone.
_HEADER_VARIABLES = {
    40: "$DIMSCALE", 41: "$DIMASZ", 42: "$DIMEXO", 44: "$DIMEXE", 140: "$DIMTXT", 144: "$DIMLFAC",
    147: "$DIMGAP", 73: "$DIMTIH", 74: "$DIMTOH", 77: "$DIMTAD", 78: "$DIMZIN", 271: "$DIMDEC",
    277: "$DIMLUNIT", 278: "$DIMDSEP",
}  # fmt: skip
# To plot on A3, within margins.
_PLOT_SETTINGS: Tags = {
    100: "AcDbPlotSettings", 1: "", 4: "A3", 6: "", 40: 7.5, 41: 20.0, 42: 7.5, 43: 20.0, 44: 420.0,
    45: 297.0, 46: 0.0, 47: 0.0, 48: 0.0, 49: 0.0, 140: 0.0, 141: 0.0, 142: 1.0, 143: 1.0, 70: 0,
    72: 1, 73: 0, 74: 5, 7: "", 75: 16, 76: 0, 77: 2, 78: 300, 147: 1.0, 148: 0.0, 149: 0.0,
}  # fmt: skip
_ORIGIN = (0.0, 0.0, 0.0)
# A view from above that fills the window, with no snap, grid or clipping.
_VIEWPORT: Tags = {
    10: (0.0, 0.0), 11: (1.0, 1.0), 12: (0.0, 0.0), 13: (0.0, 0.0), 14: (0.5, 0.5), 15: (0.5, 0.5),
    16: (0.0, 0.0, 1.0), 17: _ORIGIN, 40: 1.0, 41: 1.34, 42: 50.0, 43: 0.0, 44: 0.0, 50: 0.0,
    51: 0.0, 71: 0, 72: 1000, 73: 1, 74: 3, 75: 0, 76: 0, 77: 0, 78: 0, 281: 0, 65: 1, 110: _ORIGIN,
    111: (1.0, 0.0, 0.0), 112: (0.0, 1.0, 0.0), 79: 0, 146: 0.0,
}  # fmt: skip


class DxfFile:
    """A drawing in inches or millimetres, which opens with its `extents` in view.

    Attributes:
        model: The handle of model space, as the owner of entities.
    """

    def __init__(self, extents: Bounds, inch: bool) -> None:
        self._extents, self._inch = extents, inch
        self._handles = (f"{number:X}" for number in count(1))
        self._tables = {name: (next(self._handles), list[str]()) for name in _TABLES}
        self._blocks: dict[str, tuple[str, list[str]]] = {}  # the name and entities, by handle
        self._layouts = {"Model": next(self._handles), "Layout1": next(self._handles)}
        self._plot_style = next(self._handles)
        self.model = self.add_block("*Model_Space", self._layouts["Model"])
        self._paper = self.add_block("*Paper_Space", self._layouts["Layout1"])
        for name in ("ByBlock", "ByLayer", "Continuous"):
            self.add_line_type(name, [])
        self.add_layer("0")
        self.add_layer("Defpoints", plotted=False)
        self.add_text_style("Standard", "txt")
        self.add_dimension_style("Standard", {})
        self._add_record("APPID", "ACAD")
        centre = extents.left + extents.width / 2, extents.bottom + extents.height / 2
        self._add_record("VPORT", "*Active", {**_VIEWPORT, 12: centre, 40: 1.05 * extents.height})

    def add_line_type(self, name: str, dashes: list[float]) -> None:
        """`dashes` are drawn and blank in turn."""
        pattern = ({49: length * (-1) ** i, 74: 0} for i, length in enumerate(dashes))
        self._add_record("LTYPE", name, {3: "", 72: 65, 73: len(dashes), 40: sum(dashes)}, *pattern)

    def add_layer(
        self,
        name: str,
        colour: int = 7,
        line_type: str = "Continuous",
        weight: int = -3,
        plotted: bool = True,
    ) -> None:
        """The `weight` is in hundredths of a millimetre; -3 is CAD's default."""
        pen: Tags = {62: colour, 6: line_type, 290: int(plotted), 370: weight}
        self._add_record("LAYER", name, pen, {390: self._plot_style})

    def add_text_style(self, name: str, font: str) -> str:
        """Gives its handle."""
        shape: Tags = {40: 0.0, 41: 1.0, 50: 0.0, 71: 0, 42: 2.5}
        return self._add_record("STYLE", name, shape, {3: font, 4: ""})

    def add_dimension_style(self, name: str, variables: Tags) -> None:
        """The last one added is the current style."""
        style = {**_DIMENSION_STYLE, **variables}
        self._add_record("DIMSTYLE", name, style)
        self._current_style: list[Tags] = [{9: "$DIMSTYLE", 2: name}]
        for code, variable in _HEADER_VARIABLES.items():
            real = isinstance(_DIMENSION_STYLE[code], float)
            self._current_style.append({9: variable, 40 if real else 70: style[code]})

    def add_block(self, name: str, layout: str = "0") -> str:
        """Gives its handle, as the owner of entities."""
        handle = self._add_record("BLOCK_RECORD", name, {280: 1, 281: 0}, head={340: layout, 70: 0})
        self._blocks[handle] = name, []
        return handle

    def add_entity(self, owner: str, kind: str, layer: str, *groups: Tags) -> None:
        self._blocks[owner][1].append(self._entity(owner, kind, layer, *groups))

    def text(self) -> str:
        """The whole file."""
        sections = {
            "CLASSES": "".join(map(_class, _CLASSES)),
            "TABLES": "".join(map(self._table, _TABLES)),
            "BLOCKS": "".join(map(self._block, self._blocks)),
            "ENTITIES": "".join(self._blocks[self.model][1]),
            "OBJECTS": self._objects(),
        }
        sections = {"HEADER": self._header(), **sections}  # made last: it states the next handle
        whole = (
            _text({0: "SECTION", 2: name}) + body + _text({0: "ENDSEC"})
            for name, body in sections.items()
        )
        return "".join(whole) + _text({0: "EOF"})

    def _add_record(self, table: str, name: str, *groups: Tags, head: Tags | None = None) -> str:
        (owner, records), handle = self._tables[table], next(self._handles)
        start: Tags = {0: table, 105 if table == "DIMSTYLE" else 5: handle, 330: owner}
        classes = {100: "AcDbSymbolTableRecord"}, {100: f"AcDb{_TABLES[table]}TableRecord"}
        records.append(_text(start, *classes, {2: name}, head or {70: 0}, *groups))
        return handle

    def _entity(self, owner: str, kind: str, layer: str, *groups: Tags) -> str:
        start = {0: kind, 5: next(self._handles), 330: owner, 100: "AcDbEntity", 8: layer}
        return _text(start, *groups)

    def _header(self) -> str:
        left, bottom, right, top = self._extents
        return _text(
            {9: "$ACADVER", 1: "AC1024"},
            {9: "$DWGCODEPAGE", 3: "ANSI_1252"},
            {9: "$INSBASE", 10: _ORIGIN},
            {9: "$EXTMIN", 10: (left, bottom, 0.0)},
            {9: "$EXTMAX", 10: (right, top, 0.0)},
            *self._current_style,
            {9: "$HANDSEED", 5: next(self._handles)},
            {9: "$MEASUREMENT", 70: int(not self._inch)},
            {9: "$INSUNITS", 70: 1 if self._inch else 4},
            {9: "$PSTYLEMODE", 290: 1},
        )

    def _table(self, name: str) -> str:
        handle, records = self._tables[name]
        start: Tags = {0: "TABLE", 2: name, 5: handle, 330: "0", 100: "AcDbSymbolTable"}
        own = {100: "AcDbDimStyleTable"} if name == "DIMSTYLE" else {}
        return _text(start, {70: len(records)}, own) + "".join(records) + _text({0: "ENDTAB"})

    def _block(self, handle: str) -> str:
        name, entities = self._blocks[handle]
        anonymous = handle not in (self.model, self._paper)
        start: Tags = {100: "AcDbBlockBegin", 2: name, 70: int(anonymous), 10: _ORIGIN}
        return (
            self._entity(handle, "BLOCK", "0", start, {3: name, 1: ""})
            + "".join(entities if anonymous else ())
            + self._entity(handle, "ENDBLK", "0", {100: "AcDbBlockEnd"})
        )

    def _objects(self) -> str:
        """The dictionaries of groups, layouts and plot styles."""
        root, groups, layouts, styles = (next(self._handles) for _ in range(4))
        named = {"ACAD_GROUP": groups, "ACAD_LAYOUT": layouts, "ACAD_PLOTSTYLENAME": styles}
        normal = self._plot_style
        return (
            _dictionary("DICTIONARY", root, "0", named)
            + _dictionary("DICTIONARY", groups, root, {})
            + _dictionary("DICTIONARY", layouts, root, self._layouts)
            + _dictionary("ACDBDICTIONARYWDFLT", styles, root, {"Normal": normal})
            + _text({100: "AcDbDictionaryWithDefault", 340: normal})
            + _text({0: "ACDBPLACEHOLDER", 5: normal, 330: styles})
            + self._layout("Model", layouts, self.model, self._extents)
            + self._layout("Layout1", layouts, self._paper, Bounds(1e20, 1e20, -1e20, -1e20))
        )

    def _layout(self, name: str, owner: str, block: str, extents: Bounds) -> str:
        model = block == self.model
        return _text(
            {0: "LAYOUT", 5: self._layouts[name], 330: owner},
            {**_PLOT_SETTINGS, 70: 1024 * model},
            {100: "AcDbLayout", 1: name, 70: 1, 71: int(not model)},
            {10: (0.0, 0.0), 11: (420.0, 297.0), 12: _ORIGIN},
            {14: (*extents[:2], 0.0), 15: (*extents[2:], 0.0), 146: 0.0},
            {13: _ORIGIN, 16: (1.0, 0.0, 0.0), 17: (0.0, 1.0, 0.0), 76: 1, 330: block},
        )


def _class(kind: str) -> str:
    names = {0: "CLASS", 1: kind, 2: _CLASSES[kind], 3: "ObjectDBX Classes"}
    return _text(names, {90: 0, 91: 0, 280: 0, 281: 0})


def _dictionary(kind: str, handle: str, owner: str, entries: Mapping[str, str]) -> str:
    start: Tags = {0: kind, 5: handle, 330: owner, 100: "AcDbDictionary", 281: 1}
    return _text(start, *({3: name, 350: entry} for name, entry in entries.items()))


def _text(*groups: Tags) -> str:
    """A line for each code, and one for its value. A point's codes are 10 apart.

    >>> _text({0: "CIRCLE", 10: (1.0, 2.5)}).split()
    ['0', 'CIRCLE', '10', '1.0', '20', '2.5']
    """
    lines = []
    for group in groups:
        for code, value in group.items():
            if isinstance(value, tuple):
                lines += [f"{code + 10 * axis:3}\n{each}\n" for axis, each in enumerate(value)]
            else:
                lines.append(f"{code:3}\n{value}\n")
    return "".join(lines)
