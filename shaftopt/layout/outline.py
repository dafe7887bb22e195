"""One laid-out shaft, and the drawn study that describes it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from shaftopt.arrays import Array
from shaftopt.catalog.retainers import undercut_for
from shaftopt.frozen import frozen
from shaftopt.layout.options import LEFT, RIGHT, Option
from shaftopt.layout.problem import Item, LayoutProblem
from shaftopt.mechanics import retention
from shaftopt.study.edit import spelt_length
from shaftopt.study.parsing.draft import names_of

FREE_FILLET = 0.1  # of the diameter: the largest fillet of a free section
KEY_SAFETY = 1.5  # where the study states none
_SIDES = ("left", "right")
_Table = dict[str, Any]


class Piece(NamedTuple):
    start: float
    end: float
    diameter: float


@frozen
class Outline:
    """Cylinders from left to right, none flush with the next, and the option of each item."""

    pieces: tuple[Piece, ...]
    options: tuple[Option, ...]

    @classmethod
    def of(cls, pieces: list[Piece], options: list[Option]) -> "Outline":
        merged: list[Piece] = []
        for piece in pieces:
            if piece.diameter and piece.end - piece.start > 1e-9:
                flush = merged and abs(merged[-1].diameter - piece.diameter) < 1e-9
                merged.append(piece._replace(start=merged.pop().start) if flush else piece)
        return cls(tuple(merged), tuple(options))

    @cached_property
    def operations(self) -> int:
        """How much turning it takes: one for each step, and two for each groove or thread."""
        return len(self.pieces) - 1 + 2 * sum(option.cuts for option in self.options)

    @cached_property
    def ends(self) -> Array:
        return np.array([self.pieces[0].start, *(piece.end for piece in self.pieces)])

    @cached_property
    def diameters(self) -> Array:
        return np.array([piece.diameter for piece in self.pieces])


def pieces_of(option: Option) -> list[Piece]:
    """The left collar, the seat and the right collar; a collar may be empty."""
    x = (
        option.outer_end(LEFT),
        option.seat_end(LEFT),
        option.seat_end(RIGHT),
        option.outer_end(RIGHT),
    )
    sizes = (option.faces[LEFT].collar, option.seating.diameter, option.faces[RIGHT].collar)
    return [Piece(x[i], x[i + 1], size) for i, size in enumerate(sizes)]


class Drafter:
    """Writes a problem's outlines as documents. Each position follows the nearest item."""

    def __init__(self, problem: LayoutProblem) -> None:
        self.problem, study = problem, problem.study
        self._paths = {name: path for path, name in names_of(study.document).items()}
        self._spelt: dict[float, str] = {}
        document: _Table = {
            key: [dict(each) for each in value] if key in self._tables() else value
            for key, value in study.document.items()
        }
        for item in problem.items:
            self._settle(item, self._entry(document, item))
        if any(part.keyway for part in study.parts) and study.keys.safety_factor is None:
            document["keys"] = {**document.get("keys", {}), "safety_factor": KEY_SAFETY}
        if not problem.metric:
            document["units"] = "us"
        document["layout"] = {
            k: v for k, v in document.get("layout", {}).items() if k != "undercuts"
        }
        self._base = document

    def _tables(self) -> set[str]:
        return {self._paths[item.name][0] for item in self.problem.items}

    def _entry(self, document: Mapping[str, Any], item: Item) -> _Table:
        table, number = self._paths[item.name]
        entry: _Table = document[table][number]
        return entry

    def _settle(self, item: Item, entry: _Table) -> None:
        """State what the reader assumed, which it does not assume of a drawn shaft."""
        entry.pop("seat", None)
        entry.pop("held_by", None)
        if item.bearing:
            entry.setdefault("type", item.bearing.type)
            if item.bearing.locating:
                entry["locating"] = True
        if item.part and item.part.keyway:
            keyway = entry.get("keyway")
            length = self.problem.key_length(item.part)
            stated = {"key_length": self._length(length)} if length else {}
            entry["keyway"] = stated | (dict(keyway) if isinstance(keyway, Mapping) else {}) or True

    def bar(self, start: float, end: float, diameter: float) -> _Table:
        """The parts on one plain bar."""
        document = {key: value for key, value in self._base.items() if key != "layout"}
        segment = {"to": self._length(end), "diameter": self._length(diameter)}
        return document | {"start": self._length(start), "segment": [segment]}

    def document(self, outline: Outline) -> _Table:
        document, grooves = dict(self._base), list(self._base.get("groove", ()))
        for table in self._tables():
            document[table] = [dict(each) for each in document[table]]
        taken = set(self._paths)
        for item, option in zip(self.problem.items, outline.options, strict=True):
            entry, seating = self._entry(document, item), option.seating
            if seating.designation:
                entry.pop("series", None)
                entry["designation"] = seating.designation
            if item.part and item.part.keyway and not item.part.keyway.key_length:
                length = self.problem.key_length(item.part, seating.diameter)
                entry |= (
                    {"keyway": entry["keyway"] | {"key_length": self._length(length)}}
                    if length
                    else {}
                )
            if seating.direction:
                entry["takes_thrust"] = "+x" if seating.direction > 0 else "-x"
            held = {
                side: f.holder for side, f in zip(_SIDES, option.faces, strict=True) if f.holder
            }
            if held:
                entry["held_by"] = held
            grooves += self._grooves(item, option, taken)
        segments = [self._segment(outline, i, taken) for i in range(len(outline.pieces))]
        document |= {"start": self._position(outline.pieces[0].start, outline), "segment": segments}
        return document | ({"groove": grooves} if grooves else {})

    def _grooves(self, item: Item, option: Option, taken: set[str]) -> Iterator[_Table]:
        for side, face in enumerate(option.faces):
            x, sizes = option.seating.faces[side], {}
            if cut := face.cut:
                kind, noun = cut.type, "thread" if cut.type == "thread" else "ring groove"
                x, sizes = x + (side - 0.5) * cut.width, {"depth": cut.depth, "width": cut.width}
                sizes |= {"radius": cut.radius} if cut.radius else {}
            elif face.holder == "shoulder" and item.bearing and self.problem.layout.undercuts:
                kind = noun = "undercut"
                sizes = undercut_for(option.seating.diameter)._asdict()
            if sizes:
                name = _unused(f"{item.name} {noun}", taken, _SIDES[side])
                stated = {key: self._length(size) for key, size in sizes.items()}
                yield {"name": name, "type": kind, "at": self._following(item, x), **stated}

    def _segment(self, outline: Outline, index: int, taken: set[str]) -> _Table:
        piece = outline.pieces[index]
        table = {
            "name": _unused(self._name(outline, index), taken, "2"),
            "to": self._position(piece.end, outline),
            "diameter": self._length(piece.diameter),
        }
        radii = [
            self._fillet(outline, piece, side, outline.pieces[other])
            for side, other in enumerate((index - 1, index + 1))
            if 0 <= other < len(outline.pieces) and outline.pieces[other].diameter > piece.diameter
        ]
        if radii:
            table["fillet"] = self._length(self.problem.radius(min(radii)))
        return table

    def _fillet(self, outline: Outline, piece: Piece, side: int, larger: Piece) -> float:
        """The largest that fits the step, and that whatever is beside it clears."""
        x, way = piece[side], 2 * side - 1
        most = min((larger.diameter - piece.diameter) / 2, FREE_FILLET * piece.diameter)
        most = min(most, (piece.end - piece.start) / 2)
        for option in outline.options:
            face, seating = option.faces[side], option.seating
            if piece.start < sum(seating.faces) / 2 < piece.end:
                gap = way * (x - seating.faces[side])
                most = min(most, gap - face.cut.width if face.cut else gap + seating.corner)
                if face.holder == "spacer":
                    most = min(most, float(retention.hub_chamfer(piece.diameter)))
        return most

    def _name(self, outline: Outline, index: int) -> str:
        piece, pairs = (
            outline.pieces[index],
            list(zip(self.problem.items, outline.options, strict=True)),
        )
        for item, option in pairs:
            if piece.start < sum(option.seating.faces) / 2 < piece.end:
                return f"{item.name} {'land' if item.kind == 'seal' else 'seat'}"
        for item, option in pairs:
            for side, face in enumerate(option.faces):
                if (
                    face.holder == "shoulder"
                    and abs(option.seating.faces[side] - piece[1 - side]) < 1e-9
                ):
                    return f"{item.name} shoulder"
        return f"section {index + 1}"

    def _position(self, x: float, outline: Outline) -> str:
        distances = [min(abs(x - face) for face in each.seating.faces) for each in outline.options]
        nearest = int(np.argmin(distances))
        if distances[nearest] > outline.options[nearest].seating.diameter / 2:
            return self._length(x)
        return self._following(self.problem.items[nearest], x)

    def _following(self, item: Item, x: float) -> str:
        plain = all(letter.isalnum() or letter in " _'" for letter in item.name)
        if not (plain and item.name[0].isalpha()) or abs(x - item.at) < 1e-9:
            return self._length(x)
        return f"{item.name} {'+' if x > item.at else '-'} {self._length(abs(x - item.at))}"

    def _length(self, value: float) -> str:
        if (value := round(value, 11)) not in self._spelt:
            self._spelt[value] = spelt_length(value, self.problem.study.units)
        return self._spelt[value]


def _unused(name: str, taken: set[str], suffix: str) -> str:
    name = name[-150:]
    while name.casefold() in {each.casefold() for each in taken}:
        name = f"{name}, {suffix}"
    taken.add(name)
    return name
