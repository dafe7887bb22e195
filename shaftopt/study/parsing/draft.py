"""A study being read: its checked tables, its names, and all that is said about them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.study.model.dimensions import KeyPath
from shaftopt.study.parsing.columns import Typed
from shaftopt.study.parsing.fields import Fields, Message, read_table
from shaftopt.study.schema.keys import NAMED_TABLES, PART_KINDS, STUDY
from shaftopt.text import CONTROL, quote
from shaftopt.units.display import System, show

RUNNING = "running"  # the load case that holds the loads as stated


class Entry(NamedTuple):
    """One of a list of tables, such as the second [[bearing]]."""

    table: str
    number: int
    name: str
    fields: Fields

    @property
    def path(self) -> KeyPath:
        return (self.table, self.number)

    def key(self, *keys: str | int) -> KeyPath:
        return (self.table, self.number, *keys)


def names_of(document: Mapping[str, Any]) -> dict[tuple[str, int], str]:
    """The name of each entry of a canonical document. One without is called "gear 2" or so."""
    names: dict[tuple[str, int], str] = {}
    unnamed = []
    for table in NAMED_TABLES:
        for number, entry in enumerate(document.get(table, ())):
            name = entry.get("name") if isinstance(entry, dict) else None
            names[table, number] = name if isinstance(name, str) and _sound(name) else ""
            if not names[table, number]:
                unnamed.append((table, number))
    taken = set(names.values())
    for table, number in unnamed:
        name = f"{table.replace('_', ' ')} {number + 1}"
        while name in taken:
            name += "'"
        names[table, number] = name
    return names


def _sound(name: str) -> bool:
    return len(name) <= input_limits.MAX_TEXT and not CONTROL.search(name)


class Draft:
    def __init__(self, top: Fields, source: str) -> None:
        self.top = top
        self.source = source
        self.errors = list(top.errors)
        self.warnings = list(top.warnings)
        self.assumptions: list[str] = []
        self.system: System = top["units"] or ("us" if top.metric_score < 0 else "si")
        self.named: dict[str, Entry] = {}
        self._names = names_of(top.typed)
        self._entries: dict[str, list[Entry]] = {table: [] for table in NAMED_TABLES}
        for (table, number), name in self._names.items():
            if (fields := top[table][number]) is not None:
                self._enter(Entry(table, number, name, fields))
        self.parts = self.entries(*PART_KINDS)

    def _enter(self, entry: Entry) -> None:
        self._entries[entry.table].append(entry)
        first = self.named.setdefault(entry.name, entry)
        if first is not entry:
            other = f"{first.table} {first.number + 1}"
            self.refuse(entry.key("name"), f"is also the name of {other}. Rename one of them.")

    def entries(self, *tables: str) -> list[Entry]:
        return [entry for table in tables for entry in self._entries[table]]

    def table(self, name: str) -> Fields:
        """A table such as [limits]; its defaults if it was left out."""
        declared = STUDY.keys[name].table
        assert declared is not None
        fields: Fields = self.top[name] or read_table(declared, {})
        return fields

    def complete(self, tables: Iterable[str]) -> bool:
        """Whether no entry of these tables was lost to an error."""
        return self.top.bad.isdisjoint(tables)

    def refuse(self, path: KeyPath, text: str, quoted: bool = True) -> None:
        self.errors.append(Message(path, text, quoted))

    def warn(self, path: KeyPath, text: str, quoted: bool = True) -> None:
        self.warnings.append(Message(path, text, quoted))

    def assume(self, text: str) -> None:
        self.assumptions.append(text)

    def show(self, value: float, si_unit: str = "m") -> str:
        return show(value, si_unit, self.system, 6)

    def warning_texts(self) -> tuple[str, ...]:
        """One that quotes a key which a sweep varies is `Typed`, with its words at each point."""
        texts: list[Any] = []
        for note in self.warnings:
            value, worded = (
                self._typed(note.path) if note.quoted else None,
                partial(self._worded, note),
            )
            texts.append(Typed(value.mapped(worded)) if isinstance(value, Typed) else worded(value))
        return tuple(dict.fromkeys(texts))

    def error(self) -> InputError:
        notes = list(dict.fromkeys(self.errors))
        if (more := len(notes) - input_limits.MAX_PROBLEMS) > 0:
            notes[input_limits.MAX_PROBLEMS :] = [Message((), f"and {more} more problems.", False)]
        said = (self._worded(n, self._typed(n.path) if n.quoted else None) for n in notes)
        problems = (f"{self.source}: {text}" for text in said)
        return InputError(*problems, keys=tuple(note.path for note in notes))

    def _typed(self, path: KeyPath) -> Any:
        value: Any = self.top.typed
        for step in path:
            value = value.get(step) if isinstance(value, Mapping) else value[step]
        return value

    def _worded(self, note: Message, value: Any) -> str:
        """As in `bearing "B": at = "900 mm" lies past the shaft's end.`"""
        place, rest = self._place(note.path)
        if not note.quoted:
            return place + note.text
        key = ".".join(step for step in rest if isinstance(step, str)) or note.path[0]
        if note.path and isinstance(note.path[-1], int):
            if place and not rest:  # the place already names it
                return f"{place}{quote(value)} {note.text}"
            return f"{place}{key}: {quote(value)} {note.text}"
        return f"{place}{key} = {quote(value)} {note.text}"

    def _place(self, path: KeyPath) -> tuple[str, Sequence[str | int]]:
        """The table that a path lies in, as a prefix for a message, and the rest of the path."""
        if len(path) < 2 or STUDY.keys[str(path[0])].table is None:
            return "", path
        table, second = str(path[0]), path[1]
        if isinstance(second, str):
            return f"[{table}]: ", path[1:]
        name = self._names.get((table, second), "")
        numbered = f"{table.replace('_', ' ')} {second + 1}"
        label = numbered if name in ("", numbered) else f"{table} {quote(name)}"
        return f"{label}: ", path[2:]
