"""The solid and hollow forms of a study, and what a reader should know of how they were made."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.results.result import Result
from shaftopt.study.edit import reread, with_values
from shaftopt.study.model.dimensions import Dimension
from shaftopt.study.model.shaft import Segment
from shaftopt.study.model.study import Study
from shaftopt.text import either, quote
from shaftopt.units.display import show

MIN_RATIO, MAX_RATIO = 0.1, 0.98  # of a bore that the study does not state
RATIOS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_THIN_RATIOS = (0.95,)  # beyond the default wall of 5% of the diameter


def each_material(study: Study) -> list[Study]:
    """The study in each of its materials. Raises `InputError` if it cannot be hollow."""
    if study.shape != "round":
        raise InputError(f"{study.source}: a square bar cannot be hollow, so there is no trade.")
    if study.crank:
        raise InputError(f"{study.source}: a crank's pin and webs are solid, so there is no trade.")
    listed = study.document["material"]
    if not isinstance(listed, list):
        return [study]
    return [with_values(study, {"material": material}) for material in listed]


@frozen
class Variants:
    """The solid and hollow forms of a drawn study in one material."""

    study: Study

    @cached_property
    def stated(self) -> bool:
        return any(map(_bored, self.study.segments))

    @cached_property
    def bored(self) -> list[Segment]:
        """The segments that are hollow in the hollow shaft."""
        return [each for each in self.study.segments if _bored(each) or not self.stated]

    @property
    def _diameters(self) -> list[Dimension]:
        """Of the hollow segments, with both ends of each taper."""
        return [size for each in self.bored for size in (each.diameter, each.end_diameter) if size]

    @cached_property
    def through(self) -> bool:
        """Whether one bore runs through several diameters. Otherwise a ratio describes it."""
        stepped = len(set(self._diameters)) > 1
        one_bore = len({(each.bore, each.bore_ratio) for each in self.bored}) == 1
        return stepped and one_bore and self.bored[0].bore_ratio == Dimension()

    @property
    def ratios(self) -> tuple[float, ...]:
        return RATIOS if self.study.limits.min_wall is None else RATIOS + _THIN_RATIOS

    def solid(self) -> Study:
        return self._with_bore({}) if self.stated else self.study

    def hollow(self) -> Study:
        if self.stated:
            return self.study
        if self.through:
            return self._with_free_bore()
        return self._with_bore({"bore_ratio": {"min": MIN_RATIO, "max": MAX_RATIO}})

    def at_ratios(self, ratios: Sequence[float]) -> Study:
        """A study that allows these ratios. A search must still hold its bore to one of them."""
        if self.through:
            return self._with_free_bore()
        return self._with_bore({"bore_ratio": list(ratios)})

    def _with_free_bore(self) -> Study:
        spans = [self._span(each) for each in self._diameters]
        low, high = (min(ends) for ends in zip(*spans, strict=True))
        scale, unit = (0.0254, "in") if self.study.units == "us" else (0.001, "mm")
        ends = {"min": MIN_RATIO * max(low, 0.01 * high), "max": MAX_RATIO * high}
        return self._with_bore({"bore": {k: f"{v / scale:.4g} {unit}" for k, v in ends.items()}})

    def _span(self, dimension: Dimension) -> tuple[float, float]:
        variables = self.study.variables
        ends = [sorted((w * variables[i].low, w * variables[i].high)) for i, w in dimension.terms]
        return (
            dimension.constant + sum(low for low, _ in ends),
            dimension.constant + sum(high for _, high in ends),
        )

    def _with_bore(self, bore: dict[str, Any]) -> Study:
        """The study with every bore of its own taken out, and this one put in."""
        document = without_bores(self.study.document) | bore | {"units": self.study.units}
        document["segment"] = [
            without_bores(table) | ({"bore_ratio": 0} if bore and each not in self.bored else {})
            for table, each in zip(document["segment"], self.study.segments, strict=True)
        ]
        return reread(self.study, document)

    def notes(self) -> Iterator[str]:
        if not self.stated and self.through:
            yield (
                "The study names no bore. The hollow shaft has one bore right through, of free "
                "size, since that can be drilled."
            )
        elif not self.stated:
            yield "The study names no bore. The hollow shaft is a tube with a free bore ratio."
        elif any(v.kind in ("bore", "bore_ratio", "wall") for v in self.study.variables):
            yield "The hollow shaft's bore is free in the study's range; the solid one has none."
        else:
            yield "The hollow shaft keeps the bore that the study fixes; the solid one has none."
        if not any(each.kind == "diameter" for each in self.study.variables):
            yield (
                "The study's diameters are fixed, so both shafts have the same outside. Give the "
                "diameters ranges to let the hollow shaft grow and the solid one shrink."
            )

    def caps(self, hollow: Result) -> Iterator[str]:
        """Where the study's ranges, and not its limits, stop the hollow shaft."""
        units, capped = self.study.units, []
        bores = set()
        for segment, made in zip(self.study.segments, hollow.segments, strict=True):
            if segment.diameter.terms and _reaches(made.diameter_m, self._span(segment.diameter)):
                capped.append(f"{quote(segment.name)} ({show(made.diameter_m, 'm', units)})")
            walled = segment.bore_ratio == Dimension(1.0)  # its `bore` is then less twice its wall
            if (
                segment.bore.terms
                and not walled
                and _reaches(made.bore_m, self._span(segment.bore))
            ):
                bores.add(show(made.bore_m, "m", units))
            ratio = made.bore_m / made.diameter_m
            if segment.bore_ratio.terms and _reaches(ratio, self._span(segment.bore_ratio)):
                bores.add(f"a ratio of {ratio:.3g}")
        if capped:
            yield (
                f"The hollow shaft is at the top of the diameter range of {either(capped, 'and')}. "
                "A wider range may make it lighter."
            )
        if bores:
            yield (
                f"The bore is at the top of its range ({either(sorted(bores), 'and')}). "
                "A wider range may make the shaft lighter."
            )


def _reaches(value: float, span: tuple[float, float]) -> bool:
    return span[0] < span[1] and value >= span[1] * (1 - 1e-3)


def _bored(segment: Segment) -> bool:
    return segment.bore != Dimension() or segment.bore_ratio != Dimension()


def without_bores(table: Any) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in ("bore", "bore_ratio", "wall")}
