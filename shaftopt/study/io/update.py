"""The text of a study, changed to say what a document says, with its comments and layout kept.

tomlkit edits each table. It takes the comments above a heading for part of the table before, so
the text is first cut into blocks, each with its own comments.
"""

import pickle
import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AbstractTable, AoT, Array, InlineTable, Item

from shaftopt.frozen import frozen
from shaftopt.study.schema.declarations import Table
from shaftopt.study.schema.keys import STUDY
from shaftopt.text import fold

Document = Mapping[str, Any]
_MARK = "\ufdd0"  # Unicode keeps it for a program's own use
_HEADING = re.compile(r"""[ \t]*\[\[?[ \t]*["']?([\w -]+?)["']?[ \t]*([.\]])""")


@frozen
class _Block:
    """A heading and its keys, or the keys above the first heading."""

    name: str  # the key of the study that it states; "" for the top
    body: str
    above: str = ""  # the comments directly above it
    below: str = ""  # blank lines, and comments that no heading directly follows


def normalised(document: Document, table: Table = STUDY) -> dict[str, Any]:
    """A document with each known key in its usual spelling, and a lone [gear] as a list of one.

    >>> normalised({"Gear": {"Pitch-Diameter": "1 m"}, "Colour": "red"})
    {'gear': [{'pitch_diameter': '1 m'}], 'Colour': 'red'}
    """
    result: dict[str, Any] = {}
    for spelling, value in document.items():
        name = fold(spelling[:80])
        if name not in table.keys or name in result or (name != spelling and name in document):
            name = spelling
        elif table.keys[name].kind == "settings" and isinstance(value, dict):
            value = _addresses(value)
        elif inner := (key := table.keys[name]).table:
            if key.max_items and not key.single and not isinstance(value, list):
                value = [value]
            items = value if isinstance(value, list) else [value]
            items = [normalised(each, inner) if isinstance(each, dict) else each for each in items]
            value = items if isinstance(value, list) else items[0]
        result[name] = value
    return result


def _addresses(settings: Document) -> dict[str, Any]:
    """Dotted addresses as single keys, whether they were in quotes or not."""
    flat: dict[str, Any] = {}
    for owner, value in settings.items():
        inner = value if isinstance(value, dict) and value else {"": value}
        flat |= {f"{owner}.{key}" if key else owner: each for key, each in inner.items()}
    return flat


def updated(text: str, document: Document) -> str | None:
    r"""A valid TOML text with the least changes that make it say `document`; None if it cannot.

    >>> updated('speed = "5 Hz"  # at most\n', {"speed": "6 Hz"})
    'speed = "6 Hz"  # at most\n'
    """
    old, new = _document(text), normalised(document)
    if old == new:
        return text
    text = text.rstrip("\n") + "\n" * bool(text)
    for blocks in (_blocks(text), [_Block("", text)]):  # the second, for a table that is scattered
        with suppress(TOMLKitError, LookupError, TypeError, ValueError):
            changed = _joined(_updated_blocks(blocks, old, new))
            if normalised(tomllib.loads(changed)) == new:
                return changed
    return None


@lru_cache(maxsize=8)  # a front writes many designs into one text
def _document(text: str) -> Document:
    return normalised(tomllib.loads(text))


@lru_cache(maxsize=8)
def _blocks(text: str) -> Sequence[_Block]:
    names, groups = [""], list[list[str]]([[]])
    for line in re.findall(r".*\n", text):
        if (heading := _HEADING.match(line)) and _is_complete("".join(groups[-1])):
            name = fold(heading[1])
            if (name, heading[2]) != (names[-1], "."):  # [gear.keyway] belongs to its [[gear]]
                names.append(name)
                groups.append([])
        groups[-1].append(line)
    blocks, above = [], ""
    for name, lines in zip(names, groups, strict=True):
        comments = _take_last(lines, r"\s*#.*\n") if lines is not groups[-1] else ""
        below = _take_last(lines, r"\s*(#.*)?\n") if name else _take_last(lines, r"\s*\n")
        blocks.append(_Block(name, "".join(lines), above, below))
        above = comments
    return tuple(blocks)


def _is_complete(text: str) -> bool:
    """False inside a list or a string of several lines, where `[` begins no heading."""
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _take_last(lines: list[str], pattern: str) -> str:
    taken = ""
    while lines and re.fullmatch(pattern, lines[-1]):
        taken = lines.pop() + taken
    return taken


def _joined(blocks: Sequence[_Block]) -> str:
    return "".join(b.above + b.body + b.below for b in blocks).strip("\n") + "\n"


def _updated_blocks(blocks: Sequence[_Block], old: Document, new: Document) -> list[_Block]:
    top, *rest = blocks
    at_top = _document(top.body)
    tables = {name for name, key in STUDY.keys.items() if key.table} | {each.name for each in rest}
    headed = {
        name: new[name] for name in new if name in tables - at_top.keys() and _tables(new[name])
    }
    keys = {name: value for name, value in new.items() if name not in headed}
    result = [replace(top, body=_edited(top.body, at_top, keys, False)), *rest]
    for name in dict.fromkeys([*(block.name for block in rest), *headed]):
        if old.get(name) == headed.get(name):
            continue
        places = [index for index, block in enumerate(result) if block.name == name]
        made = _entries(name, [result[i] for i in places], old.get(name), headed.get(name))
        for place, block in zip(places, made, strict=False):
            result[place] = replace(block, below=result[place].below)
        for place in reversed(places[len(made) :]):
            below = result.pop(place).below
            if "#" in below:
                result[place - 1] = replace(result[place - 1], below=below)
        end = places[-1] + 1 if places else len(result)
        for block in reversed(made[len(places) :]):
            result.insert(end, replace(block, below="\n"))
            result[end - 1] = replace(result[end - 1], below=result[end - 1].below or "\n")
    return result


def _tables(value: Any) -> list[Document]:
    """A table or a list of tables, as a list; anything else gives an empty one."""
    items = value if isinstance(value, list) else [value]
    return items if all(isinstance(each, dict) for each in items) else []


def _entries(name: str, blocks: Sequence[_Block], old: Any, new: Any) -> list[_Block]:
    """A block for each new entry, made from that of the old entry which it was."""
    before, after = _tables(old), _tables(new)
    origins = _origins(before, after)
    heading = f"[[{name}]]\n" if isinstance(new, list) else f"[{name}]\n"
    made = []
    for origin, entry in zip(origins, after, strict=True):
        block, was = (
            (_Block(name, heading), {}) if origin is None else (blocks[origin], before[origin])
        )
        body = block.body
        if isinstance(new, list) != body.lstrip().startswith("[[") and STUDY.keys[name].single:
            body = re.sub(r"\[+[^\]]*\]+", heading.strip(), body, count=1)
        if entry != was:
            body = _edited(body, was, entry, True).rstrip("\n") + "\n"
        made.append(replace(block, body=body))
    if blocks and made and 0 not in origins:  # the comment above the first is about them all
        made[0] = replace(made[0], above=blocks[0].above + made[0].above)
    return made


def _edited(body: str, old: Document, new: Document, headed: bool) -> str:
    """The text of one block, changed from one table to another.

    tomlkit is slow, and the designs of a front differ in a few sizes. So each changed size goes in
    as a mark, and they all share one edit.
    """
    texts = (name for name in new if isinstance(new[name], str) and new[name] != old.get(name))
    marks = {name: f"{_MARK}{number}" for number, name in enumerate(texts)}
    edited = _by_tomlkit(body, pickle.dumps((old, {**new, **marks})), headed)
    for name, mark in marks.items():
        edited = edited.replace(_on_one_line(mark), _on_one_line(new[name]))
    return edited


@lru_cache(maxsize=512)
def _by_tomlkit(body: str, change: bytes, headed: bool) -> str:
    """A `change` is the old and the new table, pickled to be a key."""
    table: Any = (page := tomlkit.parse(body))
    if headed:
        [table] = page.values()
    _update(table[0] if isinstance(table, list) else table, *pickle.loads(change))
    return page.as_string()


def _origins(old: Sequence[Any], new: Sequence[Any]) -> list[int | None]:
    """For each new item, the index of the old one that it most probably was."""

    def likeness(was: Any, now: Any) -> float:
        if was == now or not (isinstance(was, dict) and isinstance(now, dict)):
            return float(3.0 * (was == now))
        same = [key for key in was if key in now and was[key] == now[key]]
        return float(len(same) / len(was | now) + ("name" in same))

    pairs = [(likeness(a, b), i, j) for i, a in enumerate(old) for j, b in enumerate(new)]
    origins: list[int | None] = [None] * len(new)
    taken = set()
    for score, i, j in sorted(pairs, key=lambda pair: (-pair[0], abs(pair[1] - pair[2]))):
        if origins[j] is None and i not in taken and (score >= 0.5 or len(old) == len(new)):
            origins[j] = i
            taken.add(i)
    return origins


def _update(table: Any, old: Document, new: Document) -> None:
    """Change a table of tomlkit's in place, touching only the keys whose values differ."""
    spelling = dict(zip(old, list(table), strict=True))
    for name in old.keys() - new.keys():
        del table[spelling[name]]
    for name, value in new.items():
        if name not in old:
            table[name] = _item(value)
        elif value != old[name] and not _update_inside(table[spelling[name]], old[name], value):
            table[spelling[name]] = _item(value)


def _update_inside(item: Any, old: Any, new: Any) -> bool:
    """Change a table or a list that may hold comments; False if it must be replaced whole."""
    if isinstance(item, AbstractTable) and not isinstance(item, InlineTable):
        if inside := isinstance(new, dict) and [*map(fold, item)] == [*map(fold, old)]:
            _update(item, old, new)
        return inside
    if isinstance(item, AoT) and len(_tables(new)) == len(item):
        for table, was, now in zip(item, _tables(old), _tables(new), strict=True):
            _update(table, was, now)
        return True
    if not (isinstance(item, Array) and isinstance(new, list) and "\n" in item.as_string()):
        return False
    origins = _origins(old, new)
    kept = [index for index in range(len(old)) if index in origins]
    for index in reversed(range(len(old))):
        if index not in kept:
            del item[index]
    for index, value in enumerate(new):
        if origins[index] is None:
            item.insert(index, _item(value))
        elif value != old[kept.pop(0)]:
            item[index] = _item(value)
    return True


def _item(value: Any) -> Item:
    if isinstance(value, list) and len(_tables(value)) > 1:
        return tomlkit.value("[\n" + "".join(f"  {_on_one_line(each)},\n" for each in value) + "]")
    return tomlkit.value(_on_one_line(value))


def _on_one_line(value: Any) -> str:
    if isinstance(value, dict):
        pairs = [f"{tomlkit.key(key).as_string()} = {_on_one_line(value[key])}" for key in value]
        return f"{{ {', '.join(pairs)} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_on_one_line, value))}]"
    return str(tomlkit.item(value).as_string())
