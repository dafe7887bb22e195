"""What every kind of result can do to show itself.

Reports are a higher layer than results, so a result does not import them. It calls the `Renderer`
that the package installs, which is loaded on first use.
"""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Protocol


class Renderer(Protocol):
    """Turns any kind of result into text, HTML, a figure or files."""

    def line(self, result: Any) -> str: ...

    def html(self, result: Any) -> str: ...

    def figure(self, result: Any) -> Any: ...

    def write(self, result: Any, directory: Path) -> dict[str, Path]: ...


class Presentable:
    """The base of every kind of result. Each names its kind in `_kind`: see `report/kinds.py`."""

    _renderer: ClassVar[Callable[[], Renderer]]

    def figure(self) -> Any:
        """The main figure of the report.

        Returns:
            A `plotly.graph_objects.Figure`: the shaft and its diagrams for one design, the shafts
            of a train, the points of a front, the curves of a trade, the curves or map of a sweep,
            or the diameter that each limit of a sizing needs.
        """
        return Presentable._renderer().figure(self)

    def write(self, directory: str | PathLike[str]) -> dict[str, Path]:
        """Write the files that the command would: `report.html`, `result.json` and the rest.

        The study's own file is never replaced. If a figure or a drawing cannot be made, the rest
        is written, and a `RuntimeWarning` says what is missing.

        Args:
            directory: The folder for the files. It is created if it does not exist.

        Returns:
            The path of each file that was written, by file name.

        Raises:
            OSError: The folder cannot be written, or a file in it is open in another program.
            InputError: An output would replace the study's own file.
        """
        return Presentable._renderer().write(self, Path(directory))

    def __repr__(self) -> str:
        return Presentable._renderer().line(self)

    def _repr_html_(self) -> str:
        """The view in a Jupyter notebook."""
        return Presentable._renderer().html(self)


def install_renderer(load: Callable[[], Renderer]) -> None:
    """Set the function that gives the renderer. It is not called until a result is shown."""
    Presentable._renderer = load
