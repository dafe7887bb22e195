"""The one evaluator: every check, search and benchmark judges designs through it."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from types import ModuleType

import numpy as np

from shaftopt.analysis.designs import Designs, FixedChoices
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Mask
from shaftopt.caching import cached_property
from shaftopt.checks import limits
from shaftopt.checks.constraint import Constraint, Note
from shaftopt.study.model.study import Study

DECIMALS = 11  # utilisations are rounded here, so that 25 mm + 5 mm reaches 30 mm


@cache
def limit_modules() -> tuple[ModuleType, ...]:
    """Every module under `limits/` with `constraints(responses)`, `notes(responses)` or both."""
    found = (
        importlib.import_module(module.name)
        for module in pkgutil.walk_packages(limits.__path__, f"{limits.__name__}.")
    )
    return tuple(m for m in found if hasattr(m, "constraints") or hasattr(m, "notes"))


class Evaluation:
    """A batch of designs, judged."""

    def __init__(self, responses: Responses) -> None:
        self.responses = responses
        self.mass: Array = responses.designs.mass[:, 0]

    def constraints_of(self, modules: Iterable[ModuleType]) -> list[Constraint]:
        with np.errstate(all="ignore"):  # whatever comes out as NaN fails
            judges = (module.constraints for module in modules if hasattr(module, "constraints"))
            return [constraint for judge in judges for constraint in judge(self.responses)]

    @cached_property
    def constraints(self) -> list[Constraint]:
        return self.constraints_of(limit_modules())

    def cases(self, constraint: Constraint) -> Array:
        """Of a crank's many positions, only the worst counts."""
        if self.responses.study.crank:
            return np.asarray(constraint.utilisation.max(axis=0, keepdims=True))
        return constraint.utilisation

    def table(self, constraints: Iterable[Constraint]) -> Array:
        """Utilisations as (designs, columns), with infinity for NaN."""
        blocks = [case for constraint in constraints for case in self.cases(constraint)]
        table = np.empty((len(self.mass), sum(block.shape[-1] for block in blocks)))
        start = 0
        for block in blocks:
            table[:, start : start + block.shape[-1]] = block
            start += block.shape[-1]
        table[np.isnan(table)] = np.inf
        return table

    @cached_property
    def utilisation(self) -> Array:
        return self.table(self.constraints)

    @cached_property
    def worst(self) -> Array:
        return np.asarray(self.utilisation.max(axis=-1).round(DECIMALS))

    @property
    def feasible(self) -> Mask:
        return self.worst <= 1.0

    def limit_names(self) -> list[str]:
        """The limit that each column of `utilisation` belongs to."""
        return [
            constraint.limit_name(column)
            for constraint in self.constraints
            for case in self.cases(constraint)
            for column in range(case.shape[-1])
        ]

    def notes(self) -> Iterator[Note]:
        """Assumptions, warnings and what is unchecked, for the first design."""
        for module in limit_modules():
            write: Callable[[Responses], Iterable[Note]] | None = getattr(module, "notes", None)
            if write:
                yield from write(self.responses)


class Evaluator:
    """Judges designs of one study in one of its materials.

    A design is a row with a value for each of `study.variables`; the material's is ignored.
    `thorough` also solves for critical speeds and buckling loads that are far from their limits,
    which never changes a verdict. Figures that a user will read need it.
    """

    def __init__(self, study: Study, material: int = 0, *, thorough: bool = False) -> None:
        self.study, self.thorough = study, thorough
        self.arrays = StudyArrays(study, material)

    def __call__(
        self, choices: Array | None = None, fixed_choices: FixedChoices | None = None
    ) -> Evaluation:
        """Judge a batch; without one, the single design of a study with no free dimension."""
        batch = np.zeros((1, 0)) if choices is None else np.atleast_2d(choices)
        return Evaluation(
            Responses(Designs(self.arrays, batch, fixed_choices or FixedChoices()), self.thorough)
        )
