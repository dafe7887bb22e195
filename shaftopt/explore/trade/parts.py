"""The solid and hollow forms of a study of parts, each of which is laid out afresh."""

from collections.abc import Iterator

import numpy as np

from shaftopt.explore.trade.variants import RATIOS, without_bores
from shaftopt.frozen import frozen
from shaftopt.layout.alternatives import optimize
from shaftopt.results.result import Result
from shaftopt.study.edit import reread, spelt_length
from shaftopt.study.model.study import Study


@frozen
class PartsVariants:
    """The solid and hollow forms of a study of parts in one material."""

    study: Study
    through = True
    ratios = RATIOS

    @property
    def stated(self) -> bool:
        assert self.study.layout is not None
        bore = self.study.layout.bore
        return bool(bore.constant or bore.terms or self.study.layout.tube)

    def solid(self) -> Study:
        return self._with_bores([])

    def hollow(self) -> Study:
        if self.stated:
            return self.study
        least, mean = _sizes(optimize(self.solid()))
        return self._with_bores(np.linspace(0.2 * least, mean, 17).tolist())

    def at_ratio(self, ratio: float, solid: Result) -> Study:
        """Bores that give this ratio to a tube as stiff as the solid's thin or its usual part."""
        bores = np.geomspace(*_sizes(solid), 3) * ratio / (1 - ratio**4) ** 0.25
        return self._with_bores(bores.tolist())

    def _with_bores(self, bores: list[float]) -> Study:
        """The study with a choice of these bores, rounded down to the sizes of drills."""
        document, units = without_bores(self.study.document), self.study.units
        document["layout"] = {k: v for k, v in document.get("layout", {}).items() if k != "tube"}
        step = 5e-4 if units == "si" else 0.0254 / 32
        if drilled := sorted({round(max(bore // step, 1) * step, 9) for bore in bores}):
            document["bore"] = [spelt_length(bore, units) for bore in drilled]
        return reread(self.study, document)

    def notes(self) -> Iterator[str]:
        yield (
            "Each shaft is laid out afresh, so a hollow one may have other seats and bearings. It "
            "has one bore right through. Each bore ratio is the most that any of its sections has."
        )

    def caps(self, hollow: Result) -> Iterator[str]:
        """A layout has no range of diameters to stop it."""
        return iter(())


def _sizes(solid: Result) -> tuple[float, float]:
    """The least diameter of a shaft, and its mean over the length."""
    sizes = [each.diameter_m for each in solid.segments]
    lengths = [each.end_m - each.start_m for each in solid.segments]
    return min(sizes), float(np.average(sizes, weights=lengths))
