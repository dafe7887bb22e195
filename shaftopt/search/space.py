"""The free dimensions of a study, and the coordinates in which a search moves them."""

import numpy as np

from shaftopt.arrays import Array, Mask
from shaftopt.study.model.dimensions import Variable
from shaftopt.study.model.study import Study

# The steps in which continuous dimensions are given, where the mass hardly pays for it.
_GRID = {
    "si": {"position": 1e-3, "length": 1e-3, "bore_ratio": 1e-3, "size": 1e-5},
    "us": {"position": 0.0254 / 20, "length": 0.0254 / 20, "bore_ratio": 1e-3, "size": 0.0254e-3},
}


class Space:
    """Sizes move by their logarithm, in which most limits are nearly straight."""

    def __init__(self, study: Study, variables: tuple[Variable, ...] | None = None) -> None:
        self.variables = variables = study.variables if variables is None else variables
        self.low = np.array([v.low if v.choices is None else v.choices[0] for v in variables])
        self.high = np.array([v.high if v.choices is None else v.choices[-1] for v in variables])
        self.kinds = np.array([v.kind for v in variables], dtype=str)
        self.choices = {i: np.array(v.choices) for i, v in enumerate(variables) if v.choices}
        self.discrete: Mask = np.array([v.choices is not None for v in variables], dtype=bool)
        self.logarithmic: Mask = self.of_kind("diameter", "fillet", "wall") & (self.low > 0)
        self.scale = np.where(self.high > self.low, self.high - self.low, 1.0)
        grid = _GRID[study.units]
        self.grid = np.array([grid.get(v.kind, grid["size"]) for v in variables])

    def of_kind(self, *kinds: str) -> Mask:
        return np.array([v.kind in kinds for v in self.variables], dtype=bool)

    def material(self, x: Array) -> int:
        return int(x[self.kinds == "material"].sum())

    def in_material(self, x: Array, material: int) -> Array:
        return np.where(self.kinds == "material", material, x)

    def encode(self, x: Array) -> Array:
        return np.where(
            self.logarithmic, np.log(np.where(self.logarithmic, x, 1.0)), x / self.scale
        )

    def decode(self, z: Array) -> Array:
        return np.where(
            self.logarithmic, np.exp(np.where(self.logarithmic, z, 0.0)), z * self.scale
        )

    def between(self, fractions: Array, low: Array, high: Array) -> Array:
        start = self.encode(low)
        return np.clip(self.decode(start + fractions * (self.encode(high) - start)), low, high)

    def places(self, x: Array, grid: Array) -> Array:
        """Each value as a running count of its choices, or of grid steps: whole where allowed."""
        counted = x / grid
        for i, choices in self.choices.items():
            counted[..., i] = np.interp(x[..., i], choices, np.arange(len(choices)))
        return counted

    def at_places(self, counted: Array, grid: Array) -> Array:
        """The inverse of `places`, for whole counts; kept within the study's ranges."""
        x = np.clip((counted * grid).round(14), self.low, self.high)
        for i, choices in self.choices.items():
            x[..., i] = choices[np.clip(counted[..., i], 0, len(choices) - 1).astype(int)]
        return x

    def nearest(self, x: Array) -> Array:
        return self.at_places(np.rint(self.places(x, self.grid)), self.grid)
