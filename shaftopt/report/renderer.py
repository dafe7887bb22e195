"""Shows any kind of result: the `Renderer` behind `results.presentation.Presentable`.

Pages and files are imported where they are used, so that a repr loads no template engine.
"""

import warnings
from pathlib import Path
from typing import Any

from shaftopt.report.kinds import AnyResult
from shaftopt.report.verdict import verdict


def line(result: AnyResult) -> str:
    """The kind of result, the study's name and the verdict."""
    name = "" if result._kind == "sizing" else f" of {result.study.name[:60]!r}"
    return f"<{type(result).__name__}{name}: {verdict(result).headline}>"


def html(result: AnyResult) -> str:
    """A short view with no scripts, for a notebook."""
    from shaftopt.report.pages.report import render_fragment

    return render_fragment(result)


def figure(result: AnyResult) -> Any:
    """The main figure, as plotly's own object."""
    import plotly.graph_objects as go

    from shaftopt.report.contents import contents_of
    from shaftopt.report.style import styled

    return go.Figure(styled(contents_of(result).figure()))


def write(result: AnyResult, directory: Path) -> dict[str, Path]:
    """Write the result's files, leaving the study's own file as it is."""
    from shaftopt.report import files

    inputs = [] if result._kind == "sizing" else [Path(result.study.source)]
    written = files.write(result, directory, keep=inputs)
    for sentence in written.missing:
        warnings.warn(sentence, RuntimeWarning, stacklevel=3)
    return dict(written.paths)
