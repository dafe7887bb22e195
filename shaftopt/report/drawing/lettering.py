"""The width of text on paper, and sizes and limits as a drawing writes them."""

import math
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from shaftopt.report.lengths import bore_size, number_only, rounded
from shaftopt.units.display import System, convert

# Heights of capitals in millimetres (ISO 3098).
SMALL, LETTER, HEADING, LARGE = 1.8, 2.5, 3.5, 5.0
FONT_OVER_CAPITAL = 1.372

# Advances of DejaVu Sans over its capital height, rounded up. Arial's are no wider.
_ADVANCES = {
    letter: advance
    for advance, letters in (
        (0.44, "'ijl ,.IJ"),
        (0.56, "/:;\\|-f!()[]t"),
        (0.64, 'r"'),
        (0.76, "*_`s°?cz"),
        (0.84, "FLkPTYovxy"),
        (0.88, "–$0123456789ESabdeghnpqu{}µ"),
        (0.96, "KABCRVXZ"),
        (1.08, "HNU&DGOQØ"),
        (1.2, "#+<=>^w~±×−M"),
    )
    for letter in letters
}
_WIDEST = 1.4


@lru_cache(maxsize=4096)
def text_width(text: str, height: float = LETTER) -> float:
    """The room that a line of text needs, in the unit of `height`."""
    plain = (unicodedata.normalize("NFD", letter)[0] for letter in text)
    return height * sum(_ADVANCES.get(letter, _WIDEST) for letter in plain)


def wrapped(text: str, width: float, height: float = LETTER) -> list[str]:
    """Lines no wider than `width`. Control characters become spaces, and a long word is cut.

    >>> wrapped("one two three", 15.0)
    ['one two', 'three']
    """
    rows = [""]
    for word in "".join(c if c.isprintable() else " " for c in text).split():
        if rows[-1] and text_width(f"{rows[-1]} {word}", height) <= width:
            rows[-1] += f" {word}"
            continue
        rows += [""] * bool(rows[-1])
        for letter in word:
            if rows[-1] and text_width(rows[-1] + letter, height) > width:
                rows.append("")
            rows[-1] += letter
    return rows


class Tolerance(NamedTuple):
    """Deviations from a nominal size in m, and their ISO 286 class if they have one."""

    lower: float
    upper: float
    fit: str = ""


class Figures:
    """Writes lengths, given in m, in millimetres or in inches."""

    def __init__(self, system: System) -> None:
        self.per_metre, self.unit = convert(1.0, "m", system)
        self.system, self.inch = system, system == "us"
        self.decimals = 4 if self.inch else 3

    def size(self, metres: float) -> str:
        """
        >>> Figures("si").size(0.0305), Figures("us").size(0.0365125)
        ('30.5', '1.4375')
        """
        return _trimmed(metres * self.per_metre * (1 + 1e-9), self.decimals)

    def bore(self, metres: float) -> str:
        """Rounded down, to the figures of the summary.

        >>> Figures("si").bore(0.03364375)
        '33.6437'
        """
        return number_only(bore_size(metres, self.system), self.system)

    def fillet(self, metres: float) -> str:
        """A least radius: rounded up, to the figures of the summary.

        >>> Figures("us").fillet(0.00055)
        '0.02166'
        """
        return number_only(rounded(metres, self.system, up=True), self.system)

    def zone(self, metres: float) -> str:
        """The width of a geometrical tolerance zone, rounded down to two figures."""
        width = metres * self.per_metre
        decimals = 1 - math.floor(math.log10(width) + 1e-9)
        return _trimmed(math.floor(width * 10**decimals + 1e-6) / 10**decimals, max(decimals, 1))

    def limits(self, nominal: float, tolerance: Tolerance) -> tuple[str, str]:
        """The largest and the smallest size. Rounding moves each towards the other.

        >>> Figures("us").limits(0.03, Tolerance(2e-6, 11e-6))
        ('1.1815', '1.1812')
        """
        high, low = ((nominal + each) * self.per_metre for each in tolerance[1::-1])
        decimals = self.decimals + (high - low < 2.5 * 10**-self.decimals)
        decimals -= self.inch and not tolerance.fit and high - low > 0.01
        if not self.inch and round(tolerance.upper * 1e7) % 10:  # js with an odd tolerance
            decimals = 4
        steps = 10**decimals
        high, low = math.floor(high * steps + 1e-6), math.ceil(low * steps - 1e-6)
        return f"{high / steps:.{decimals}f}", f"{low / steps:.{decimals}f}"

    def deviation(self, metres: float) -> str:
        text = _trimmed(abs(metres) * self.per_metre, 4)
        return text if text == "0" else "+−"[metres < 0] + text

    def toleranced(self, nominal: float, tolerance: Tolerance | None, prefix: str = "") -> str:
        """A size with its deviations in millimetres, or its two limits in inches.

        >>> Figures("si").toleranced(0.012, Tolerance(-43e-6, 0.0, "N9"))
        '12 N9 (0/−0.043)'
        >>> Figures("us").toleranced(0.00635, Tolerance(0.0, 0.0000508))
        '0.2500–0.2520'
        """
        if tolerance is None:
            return prefix + self.size(nominal)
        if self.inch:
            return prefix + "–".join(self.limits(nominal, tolerance)[::-1])
        deviations = f"{self.deviation(tolerance.upper)}/{self.deviation(tolerance.lower)}"
        after = f"{tolerance.fit} ({deviations})" if tolerance.fit else deviations
        return f"{prefix}{self.size(nominal)} {after}"

    def stacked(self, nominal: float, tolerance: Tolerance | None, prefix: str = "") -> list[str]:
        """As `toleranced`, in two lines: one above the dimension line, and one under it."""
        if tolerance is None:
            return [prefix + self.size(nominal)]
        if self.inch:
            return [prefix + limit for limit in self.limits(nominal, tolerance)]
        return self.toleranced(nominal, tolerance, prefix).rsplit(" ", 1)


def _trimmed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
