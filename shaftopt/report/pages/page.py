"""Filling the templates: values in display units, figures, and plotly.js for use offline."""

import json
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from jinja2.bccache import Bucket
from markupsafe import Markup

from shaftopt.report.descriptions import holders
from shaftopt.report.omissions import Omissions
from shaftopt.report.pages.inputs import input_rows
from shaftopt.report.pages.workings import formula_steps
from shaftopt.report.style import styled
from shaftopt.report.verdict import grade, in_words, percent, side
from shaftopt.units.display import System, convert, life, show
from shaftopt.version import __version__

NO_VALUE = "–"

_PLOTLY_PLACE = b"<script>/* plotly.js */</script>"  # in base.html
_ROUND_OFF = {"N": 1e-7, "N*m": 1e-9, "Pa": 1e-3, "m": 1e-13, "rad": 1e-13, "deg": 1e-13}


def fill(template_name: str, omissions: Omissions | None, **context: Any) -> str:
    """Fill a template.

    What it holds in `{% call guard(name) %}` is left out if it fails, and noted in `omissions`.
    Without `omissions`, the failure is raised.
    """

    def guard(name: str, caller: Callable[[], str]) -> str:
        if omissions is None:
            return caller()
        made = omissions.attempt(f"In report.html, {name}", caller)
        missing = Markup('<p class="missing">{}</p>')
        return missing.format(omissions.sentences[-1]) if made is None else made

    with np.errstate(all="ignore"):
        return environment().get_template(template_name).render(guard=guard, **context)


def plot(figure: Mapping[str, Any]) -> Markup:
    """A figure as HTML. Arrays become lists, and numbers that are not finite become gaps."""
    figure = styled(figure)
    text = _json(figure).replace("<", "\\u003c")
    height = int(figure["layout"].get("height", 380))
    return Markup(
        f'<div class="plot" style="height:{height}px"></div>'
        f'<script type="application/json">{text}</script>'
    )


def quantity(value: float | None, si_unit: str, system: System, digits: int = 4) -> str:
    """A value with its display unit, or a dash where there is none."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if abs(value) < _ROUND_OFF.get(si_unit, 0.0):
        value = 0.0
    return show(value, si_unit, system, digits).replace("inf", "∞")


def number(value: float | None, si_unit: str, system: System, digits: int = 4) -> str:
    """The same without the unit, for a column that is headed by it."""
    return quantity(value, si_unit, system, digits).partition(" ")[0]


def unit(si_unit: str, system: System) -> str:
    return convert(1.0, si_unit, system)[1]


def with_plotly(page: str) -> bytes:
    """A filled page as UTF-8, with plotly.js in its place. As text its 5 MB are slow to copy."""
    before, _, after = page.encode(errors="replace").rpartition(_PLOTLY_PLACE)
    return b"".join([before, b"<script>", _plotly_js(), b"</script>", after])


@cache
def _plotly_js() -> bytes:
    """The script that the plotly package ships, found without importing that package."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("Reports need the plotly package.", name="plotly")
    return (Path(spec.origin).with_name("package_data") / "plotly.min.js").read_bytes()


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Jinja's cache in the user's temporary folder. A report does not depend on it."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled_templates() -> jinja2.BytecodeCache | None:
    try:
        return _CompiledTemplates(pattern=f"shaftopt-{__version__}-%s.cache")
    except (OSError, RuntimeError):  # there is no folder that is the user's alone
        return None


@cache
def environment() -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent.with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # folding constants costs more than it saves in one use
        bytecode_cache=_compiled_templates(),
    )
    made.globals.update(plot=plot, unit=unit, version=__version__, turn=math.tau)
    made.filters.update(quantity=quantity, number=number, input_rows=input_rows)
    made.filters.update(life=life, in_words=in_words)
    made.filters.update(
        percent=percent, grade=grade, side=side, holders=holders, formula_steps=formula_steps
    )
    return made


def _json(value: Any) -> str:
    """To as many digits as a figure can show. The numbers of an array are written in one step."""
    if isinstance(value, float):
        return f"{value:.9g}" if math.isfinite(value) else "null"
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind == "f":
        numbers = "%.7g," * len(value) % tuple(np.where(np.isinf(value), np.nan, value).tolist())
        return f"[{numbers[:-1].replace('nan', 'null')}]"
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_json, value))}]"
    if isinstance(value, dict):
        members = (f"{json.dumps(key)}:{_json(item)}" for key, item in value.items())
        return f"{{{','.join(members)}}}"
    return _json(value.tolist()) if hasattr(value, "tolist") else json.dumps(value)
