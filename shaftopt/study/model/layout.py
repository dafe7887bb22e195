"""Seals, and what a study says about the layout of its shaft."""

from typing import Literal

from shaftopt.catalog.retainers import SAME_SIZE
from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension

Holder = Literal["shoulder", "ring", "nut", "spacer", "end-plate", "fit"]
Holders = tuple[Holder | None, Holder | None]  # on the left and on the right


@frozen
class Seal:
    """A radial seal, which needs a plain land and carries no load."""

    name: str
    at: Dimension
    width: float
    max_amplitude: float | None = None


@frozen
class SeatRange:
    """The diameters that a study without segments allows one seat."""

    name: str  # of the bearing, hub or seal
    low: float
    high: float
    choices: tuple[float, ...] | None = None

    def allows(self, diameter: float) -> bool:
        listed = self.choices or (min(max(diameter, self.low), self.high),)
        return any(abs(diameter - size) <= SAME_SIZE for size in listed)


@frozen
class Layout:
    """A study with this record must be buildable. If it has no segments, they are laid out."""

    max_diameter: float | None = None
    same_bearings: bool = False
    tube: str | None = None  # the standard of the stock tube that it is turned from
    undercuts: bool = False  # at the shoulders of bearings, in place of fillets
    seats: tuple[SeatRange, ...] = ()
    bore: Dimension = Dimension()  # the study's own `bore`
