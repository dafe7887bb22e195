"""`report.html`, and the short view for a notebook, of any kind of result."""

from typing import Any

from shaftopt.report.contents import contents_of
from shaftopt.report.contents.base import Contents
from shaftopt.report.kinds import AnyResult
from shaftopt.report.omissions import Omissions
from shaftopt.report.pages.page import fill, with_plotly
from shaftopt.report.verdict import verdict


def render(
    result: AnyResult, omissions: Omissions | None = None, contents: Contents | None = None
) -> bytes:
    """The content of `report.html`. With `omissions`, a part that fails is left out and noted.

    A caller that needs `contents_of(result)` too passes them, so that a sheet is composed once.
    """
    context = _context(result, contents or contents_of(result))
    return with_plotly(fill(f"{result._kind}.html", omissions, **context))


def render_fragment(result: AnyResult) -> str:
    """The verdict and one picture or table, with no scripts."""
    context = _context(result, contents_of(result))
    return fill("notebook.html", Omissions(), kind=result._kind, **context)


def _context(result: AnyResult, contents: Contents) -> dict[str, Any]:
    shown: dict[str, Any] = {"result": result, "verdict": verdict(result)}
    shown["figure"] = contents.figure
    if result._kind != "sizing":
        shown |= {"title": result.study.name, "units": result.study.units}
    return shown | contents.context()
