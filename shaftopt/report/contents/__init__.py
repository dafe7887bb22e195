"""What the report and the other files hold, in one module for each kind of result."""

from importlib import import_module

from shaftopt.report.contents.base import Contents
from shaftopt.report.kinds import AnyResult


def contents_of(result: AnyResult) -> Contents:
    found: Contents = import_module(f"{__name__}.{result._kind}").contents(result)
    return found
