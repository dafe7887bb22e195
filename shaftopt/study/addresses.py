"""Addresses of a study's keys: `key`, `table.key` and `NAME.key`."""

from collections.abc import Iterator
from dataclasses import field

from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import KeyPath
from shaftopt.study.model.study import Study
from shaftopt.study.parsing.draft import names_of
from shaftopt.study.parsing.references import match_name
from shaftopt.study.schema.declarations import Key, Table
from shaftopt.study.schema.keys import NAMED_TABLES, STUDY
from shaftopt.text import ValidationError, fold, quote, suggest, tidy
from shaftopt.units.table import KINDS

_TABLES = {
    name: key.table for name, key in STUDY.keys.items() if key.table and name not in NAMED_TABLES
}


@frozen
class Address:
    """A key of a study, whether the study states it yet or not."""

    text: str  # canonical: "wheel.keyway.kt"
    path: KeyPath  # in `Study.document`: ("gear", 0, "keyway", "kt")
    kind: str  # a kind of quantity, or "number", "integer", "boolean", "choice", "text", "table"
    exclusive: tuple[str, ...] = field(default=(), repr=False)  # keys that it displaces

    @property
    def numeric(self) -> bool:
        """Whether its values are numbers or quantities, so that a range of them makes sense."""
        return self.kind in KINDS or self.kind in ("number", "integer")

    def __str__(self) -> str:
        return self.text


def address(study: Study, text: str) -> Address:
    """The key that a text addresses; an `InputError` offers the nearest if there is none."""
    names = {name: place for place, name in names_of(study.document).items()}
    errors = []
    for owner, path, table, steps in _owners(tidy(text[:1000]), names):
        try:
            return _descend(owner, path, table, steps)
        except ValidationError as error:
            errors.append(str(error))
    head, dot, _ = text.partition(".")
    if not dot and (full := _full_addresses(text, names)):
        errors = [f'Did you mean "{full[0]}"?']
    elif dot and len(errors) == 1:
        advice = suggest(head, [*_TABLES, *names], "tables and names")
        errors = [f"Nothing is called {quote(head)}. {advice}"]
    raise InputError(f"{study.source}: {quote(text)} is not a key of the study. {errors[0]}")


def _owners(
    text: str, names: dict[str, tuple[str, int]]
) -> Iterator[tuple[str, KeyPath, Table, list[str]]]:
    """What may own the key, likeliest first. A name may itself hold dots."""
    steps = text.split(".")
    if len(steps) > 1 and (table := _TABLES.get(fold(steps[0]))):
        yield f"{fold(steps[0])}.", (fold(steps[0]),), table, steps[1:]
    for cut in range(len(steps) - 1, 0, -1):
        if name := match_name(".".join(steps[:cut]).strip().strip('"'), names):
            table = STUDY.keys[names[name][0]].table
            assert table is not None
            yield f"{name}.", names[name], table, steps[cut:]
    yield "", (), STUDY, [text]


def _descend(owner: str, path: KeyPath, table: Table, steps: list[str]) -> Address:
    name = fold(steps[0])
    known = {k: key for k, key in table.keys.items() if path or _is_value(k, key)}
    if name not in known:
        raise ValidationError(suggest(owner + name, [owner + each for each in known], "keys"))
    key = known[name]
    if len(steps) == 1:
        return Address(owner + name, (*path, name), key.kind, tuple(table.excluded_by(name)))
    if key.table is None:
        raise ValidationError(f'"{owner}{name}" has no keys of its own: give it a whole value.')
    return _descend(f"{owner}{name}.", (*path, name), key.table, steps[1:])


def _is_value(name: str, key: Key) -> bool:
    return name != "format" and (key.table is None or key.named)


def _full_addresses(text: str, names: dict[str, tuple[str, int]]) -> list[str]:
    """The addresses that end in a bare key, if it is not one of the top of the file."""
    owners = _TABLES | {name: STUDY.keys[table].table for name, (table, _) in names.items()}
    return [f"{o}.{fold(text)}" for o, t in owners.items() if t and fold(text) in t.keys]
