"""Quantities as people type them, into SI. What is ambiguous is refused, with both readings."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.text import ValidationError, quote
from shaftopt.units.numerals import Numeral, leading, normalise, shortest, unsigned
from shaftopt.units.table import KINDS, Unit, offer, readings

_PART = r"(\d[\d .,/-]*?) ?"
_FEET_AND_INCHES = re.compile(
    rf"""(\d+) ?(?:'|ft\.?|feet|foot)[ -]?{_PART}(?:"|in\.?|inch|inches)""", re.IGNORECASE
)
_DEGREES_AND_MINUTES = re.compile(rf"""(\d+) ?° ?{_PART}'(?: ?{_PART}")?""")
# With other than three decimals, such a quantity can be read in only one way.
_PLAIN = re.compile(r"([0-9]+)\.([0-9]{1,2}|[0-9]{4,}) ([A-Za-z]+)")
_ARC = {"'": "arcmin", '"': "arcsec", "min": "arcmin", "sec": "arcsec"}
# Units so small for their purpose that 18,000 can only be eighteen thousand.
_SMALL = {"stress": 7000.0, "density": 1.0, "time": 3600.0}
# Units in which 1.500 may well be a Continental fifteen hundred.
_OFTEN_THOUSANDS = {"force": 1.0, "torque": 1.0, "power": 1.0, "mass": 1.0, "length": 0.001}


class Quantity(NamedTuple):
    value: float  # SI
    unit: str  # as typed
    factor: float  # of that unit
    metric_score: int  # 1 metric, -1 US customary, 0 neither
    warning: str = ""  # why it may not be what was meant, worded to follow the value


def parse(text: str, kind: str) -> float:
    """The SI value of a quantity of one of `KINDS`, or of a bare "number".

    >>> parse("1 1/2 in", "length"), parse("1,5 kW", "power"), parse("20 %", "number")
    (0.0381, 1500.0, 0.2)
    """
    try:
        return quantity(text, kind).value
    except ValidationError as error:
        raise InputError(f"{quote(text)} {error}") from None


def quantity(typed: object, kind: str) -> Quantity:
    """Any value of a document, with its unit and any warning about it; raises `ValidationError`."""
    if isinstance(typed, str):
        if len(typed) > input_limits.MAX_TEXT:
            raise ValidationError(f"is longer than {input_limits.MAX_TEXT} characters.")
        return _from_text(typed, kind)
    if isinstance(typed, bool) or not isinstance(typed, int | float):
        raise ValidationError(_not_a_number(kind))
    if not abs(typed) < 1e300:
        raise ValidationError("is not a finite number.")
    if kind not in ("number", "per_length"):
        raise ValidationError(_no_unit(shortest(typed), kind))
    return _from_number(typed, kind)


@lru_cache(maxsize=4096)
def _from_number(typed: float, kind: str) -> Quantity:
    return _scaled(typed, "", kind)


@lru_cache(maxsize=16384)
def _from_text(typed: str, kind: str) -> Quantity:
    if plain := _PLAIN.fullmatch(typed):
        return _scaled(Fraction(int(plain[1] + plain[2]), 10 ** len(plain[2])), plain[3], kind)
    text = normalise(typed)
    if kind == "length":
        text = text.lstrip("Øø⌀∅Φφ ")
    sign, text = unsigned(text)
    if compound := _compound(text, kind):
        return _scaled(sign * compound[0], compound[1], kind)
    numeral = leading(text)
    if numeral is None or re.fullmatch(r"1 ?/ ?(min|s)", text):
        raise ValidationError(_not_a_number(kind))
    if not numeral.rest and kind not in ("number", "per_length"):
        raise ValidationError(_no_unit("-" * (sign < 0) + text, kind))
    found = _scaled(numeral.value if sign > 0 else -numeral.value, numeral.rest, kind)
    if kind == "length" and found.metric_score < 0 and re.match(r"\d+'\d", text):
        raise ValidationError(
            'is ambiguous. Write feet and inches as "5 ft 6 in", or a plain number.'
        )
    return _resolve_separator(found, numeral, sign, text, kind) if numeral.mark else found


def _resolve_separator(
    found: Quantity, numeral: Numeral, sign: int, text: str, kind: str
) -> Quantity:
    """Decide whether the mark in 1,750 or 1.750 is a decimal mark, or refuse to."""
    less, more = (
        f"{shortest(float(sign * numeral.value * scale))} {numeral.rest}".strip()
        for scale in (1, 1000)
    )
    ambiguous = ValidationError(f"is ambiguous. Write {quote(more)} or {quote(less)}.")
    small = found.factor <= _SMALL.get(kind, 0.0)
    plain = re.match(r"\d+[.,]\d{3}(?![eE][+-]?\d| ?[*xX] ?10)", text)  # with no power of ten
    if numeral.mark == ",":
        if not (small and plain):
            raise ambiguous
        return _scaled(sign * numeral.value * 1000, numeral.rest, kind)
    if not plain:
        return found
    padded = bool(re.match(r"\d+\.\d\d0", text))  # a decimal seldom ends in a zero
    slow = kind == "speed" and found.factor < 0.2 and numeral.value < 100
    if padded and (small or slow):
        raise ambiguous
    if small or slow or (padded and found.factor == _OFTEN_THOUSANDS.get(kind)):
        return found._replace(warning=f"is read as {less}. If {more} is meant, write that.")
    return found


def _compound(text: str, kind: str) -> tuple[Fraction, str] | None:
    """Feet and inches, or degrees, minutes and seconds, as a count of one unit."""
    if kind == "length" and (match := _FEET_AND_INCHES.fullmatch(text)):
        return 12 * int(match[1]) + _subdivision(match[2], 12), "in"
    if kind == "angle" and (match := _DEGREES_AND_MINUTES.fullmatch(text)):
        minutes = _subdivision(match[2], 60) + _subdivision(match[3] or "0", 60) / 60
        return int(match[1]) + minutes / 60, "deg"
    return None


def _subdivision(text: str, whole: int) -> Fraction:
    numeral = leading(text)
    if numeral is None or numeral.rest or numeral.mark == "," or numeral.value >= whole:
        raise ValidationError(
            f"has a part, {text}, that is not a number below {whole}. Use one unit."
        )
    return numeral.value


def _scaled(number: Fraction | float, symbol: str, kind: str) -> Quantity:
    unit = _unit(symbol, kind)
    (top, bottom), (times, over) = number.as_integer_ratio(), unit.factor.as_integer_ratio()
    above, below = top * times, bottom * over  # exact, and rounded only once
    least, greatest = input_limits.MAGNITUDES.get(kind, input_limits.DEFAULT_MAGNITUDES)
    rounded = above / below if abs(above) < below << 996 else 1e300
    if above and not least <= abs(rounded) <= greatest:
        size = "large" if abs(rounded) > greatest else "small"
        raise ValidationError(f"is far too {size}. Check the number and its unit.")
    warning = ""
    if symbol == "mW" or symbol.startswith("mN"):
        warning = f"is in thousandths. If millions are meant, write M{symbol[1:]}."
    return Quantity(rounded, symbol, times / over, unit.metric_score, warning)


@lru_cache(maxsize=1024)
def _unit(symbol: str, kind: str) -> Unit:
    if kind == "number":
        if symbol not in ("", "%"):
            raise ValidationError("must be a bare number, with no unit.")
        return Unit(Fraction(1, 100 if symbol else 1), (0, 0, 0, 0))
    if kind == "angle":
        symbol = _ARC.get(symbol, symbol)
    try:
        options = readings(symbol or "/in")  # a bare diametral pitch counts teeth per inch
    except ValidationError as error:
        raise ValidationError(f"{error} {offer(kind)}") from None
    for unit in options:
        if unit.powers == KINDS[kind].powers:
            return unit
    unit = options[0]
    if kind == "angle" and re.fullmatch(r"(mm|um|μm|m|in|thou) ?/ ?(mm|m|in|ft)", symbol):
        return unit  # a slope, as rise over run
    raise ValidationError(_mismatch(unit, symbol, kind))


def _mismatch(unit: Unit, symbol: str, kind: str) -> str:
    gap = tuple(due - got for due, got in zip(KINDS[kind].powers, unit.powers, strict=True))
    if kind == "speed" and gap == (0, 0, 0, 1):
        return 'is ambiguous. Write "Hz" or "rpm" for revolutions, or "rad/s" for radians.'
    if gap == (0, 1, -2, 0) and unit.powers[0] == 1:
        return f'has a mass in "{symbol}" where a force is due (kgf, lbf). {offer(kind)}'
    if gap == (0, -1, 2, 0) and unit.powers[0] == 1:
        return f'has a force in "{symbol}" where a mass is due (kg, lb). {offer(kind)}'
    other = next((each.noun for each in KINDS.values() if each.powers == unit.powers), None)
    return f"is {f'{other}, ' if other else ''}not {KINDS[kind].noun}. {offer(kind)}"


def _no_unit(number: str, kind: str) -> str:
    first, second, *_ = KINDS[kind].units
    other = "in" if kind == "length" else second
    return f'has no unit. Write it as "{number} {first}" or "{number} {other}", in quotes.'


def _not_a_number(kind: str) -> str:
    return "is not a number." if kind == "number" else f"is not a number and a unit. {offer(kind)}"
