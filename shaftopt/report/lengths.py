"""Sizes as they are printed: never so that a shaft cut to them has less metal."""

import math

from shaftopt.units.display import System, convert


def rounded(metres: float, units: System, up: bool, digits: int = 4) -> str:
    """A length rounded in the direction that adds metal."""
    number, label = convert(metres, "m", units)
    places = max(0, digits - 1 - math.floor(math.log10(number)))
    scaled = round(number * 10**places, 8)  # binary noise must not cost a digit
    text = f"{(math.ceil(scaled) if up else math.floor(scaled)) / 10**places:.{places}f}"
    return f"{text.rstrip('0').rstrip('.') if places else text} {label}"


def stock_size(metres: float, units: System) -> str:
    """A stock size as it is sold, whatever the units of the rest: 9/32 in, or 40 mm."""
    sixty_fourths, tenths = metres / 0.0254 * 64, metres * 1e4
    inch, metric = (math.isclose(n, round(n), rel_tol=1e-11) for n in (sixty_fourths, tenths))
    if inch and (units == "us" or not metric):
        whole, part = divmod(round(sixty_fourths), 64)
        common = math.gcd(part, 64)
        words = [str(whole)] * bool(whole) + [f"{part // common}/{64 // common}"] * bool(part)
        return f"{' '.join(words)} in"
    whole_mm = metric and round(tenths) % 10 == 0
    return rounded(metres, "si" if whole_mm else units, up=True, digits=6)


def exact(metres: float, units: System) -> str:
    """A design's diameter in the study's units, with inches as fractions where they are such."""
    return stock_size(metres, units) if units == "us" else rounded(metres, units, up=True, digits=6)


def bore_size(metres: float, units: System) -> str:
    """A design's bore, as every summary, sketch and drawing prints it."""
    return rounded(metres, units, up=False, digits=6)


def number_only(length: str, units: System) -> str:
    """A printed length without its unit, unless that is not the study's.

    >>> number_only("1 1/2 in", "us"), number_only("30 mm", "us")
    ('1 1/2', '30 mm')
    """
    return length.removesuffix(f" {convert(1.0, 'm', units)[1]}")
