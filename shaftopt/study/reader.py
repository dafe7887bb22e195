"""A document (parsed TOML or JSON) into a validated, frozen study of one shaft or of a train."""

from collections.abc import Mapping
from typing import Any

from shaftopt.study.model.study import Study
from shaftopt.study.model.train import Train
from shaftopt.study.schema.keys import STUDY
from shaftopt.study.shaft_reader import read_shaft
from shaftopt.text import fold


def read(document: Mapping[str, Any], source: str = "study", shared: bool = False) -> Study | Train:
    """A `Train` if the document has [[shaft]] tables, and otherwise what `read_shaft` gives."""
    if isinstance(document, Mapping) and is_train(document):
        from shaftopt.study.train.reader import read_train

        return read_train(document, source)
    return read_shaft(document, source, shared)


def is_train(document: Mapping[Any, Any]) -> bool:
    return any(
        isinstance(key, str) and fold(key[:80]) == "shaft" and isinstance(value, list | tuple)
        for key, value in document.items()
        if key not in STUDY.keys
    )
