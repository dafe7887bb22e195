"""The lightest outline of one problem: propose it from the forecasts, judge it, and learn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.designs import FixedChoices
from shaftopt.arrays import Array, Index
from shaftopt.checks.constraint import Constraint
from shaftopt.checks.evaluator import DECIMALS, Evaluation, Evaluator, limit_modules
from shaftopt.checks.limits import bearing_life
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.layout import sites
from shaftopt.layout.family import Family
from shaftopt.layout.graph import NoRoom
from shaftopt.layout.outline import Drafter, Outline
from shaftopt.layout.probe import Key, Probe, section_utilisation, shaft_limits
from shaftopt.layout.sites import Forecast, Memory, Sites
from shaftopt.layout.stages import Centre, SizeRange, StagePlanner
from shaftopt.search.batching import Budget
from shaftopt.search.goal import Figure
from shaftopt.study.model.study import Study
from shaftopt.study.shaft_reader import read_shaft

STEP_COST = 0.002  # of the mass: what a step must save to be worth turning
_PENALTY = 30.0  # times the mass, for a utilisation of 2


@frozen
class Aim:
    """What is minimised, and what is held beside the study's limits."""

    bearing_weight: float = 0.0  # by which the mass of the bearings counts
    bore_ratio: float = 1.0  # the most that any section may have
    extra: Mapping[str, Figure] = field(default_factory=dict)  # utilisations: at most 1 passes


class Design(NamedTuple):
    """An outline that has been judged."""

    outline: Outline
    study: Study  # drawn
    mass: float  # as the aim counts it
    worst: float
    excess: float  # the sum of log(utilisation) over the limits that fail
    criticals_near: int  # the critical speeds under the band, in it, or just above it
    names: tuple[str, ...]  # of the items
    places: tuple[float, ...]
    whole_shaft: Mapping[Key, float]

    @property
    def score(self) -> float:
        return self.mass * (1 + STEP_COST * self.outline.operations)

    @property
    def rank(self) -> tuple[float, float]:
        """The lightest that passes comes first; failing that, the nearest miss."""
        return (max(round(self.excess, 2), 1e-3) if self.worst > 1 else 0.0), self.score


@dataclass
class Experience:
    """What one search has learnt of one material, whatever the positions."""

    memory: Memory
    ratios: dict[Key, float] = field(default_factory=dict)
    prices: dict[Key, float] = field(default_factory=dict)  # over the mass


class Sizer:
    """Searches the families of one problem, with the count of critical speeds held or not."""

    def __init__(
        self,
        drafter: Drafter,
        span: tuple[float, float],
        island: int | None,
        aim: Aim,
        experience: Experience,
        budget: Budget,
    ) -> None:
        self._drafter, self.problem, self.island = drafter, drafter.problem, island
        self._aim, self._experience, self._budget = aim, experience, budget
        self.probe = Probe(drafter, span, island, aim.extra, budget)
        self._banned: set[tuple[str, str]] = set()
        self.judged: dict[Outline, Design] = {}

    def uniform(self) -> Centre:
        """A plain bar that is about strong and stiff enough, and takes bearings that last."""
        probe, items = self.probe, self.problem.items
        sizes = np.geomspace(probe.diameters[0], probe.diameters[-1], 120)
        used = probe.plain(*self.problem.reach, sizes)
        strong = sizes[np.argmax(used < 0.8) if (used < 0.8).any() else used.argmin()]

        def bar(diameter: float) -> Centre:
            seats = {item.name: diameter for item in items}
            return Centre(np.array(self.problem.reach), np.array([diameter]), seats, {})

        first = bar(max(strong, 0.9 * probe.stiff_enough))
        least = StagePlanner(probe, first, SizeRange(1.0, 1.0, 1, 1), self._banned).least_seat()
        return bar(min(max(first.diameters[0], 1.1 * least), self.problem.largest))

    def improve(self, centre: Centre, window: SizeRange, incumbent: Design | None) -> Design | None:
        """The best design judged about a centre. The search ends where it cannot beat `incumbent`.

        Raises `NoRoom` if no outline can be put together there.
        """
        best, failures = None, []
        plans = list(StagePlanner(self.probe, centre, window, self._banned).plans())
        for stages in plans:
            try:
                family = Family(stages, self.probe)
            except NoRoom as failure:
                failures.append(failure)
            else:
                best = _best(
                    best, self._search(family, centre, _best(best, incumbent), window.tries)
                )
        if len(failures) == len(plans):
            raise failures[0]
        return best

    def _search(
        self, family: Family, centre: Centre, incumbent: Design | None, tries: int
    ) -> Design | None:
        self._budget.charge(0, 15 + len(family.mass) / 600)
        experience, forecast = self._experience, Forecast(family.sites, self._experience.memory)
        scale = float(np.diff(centre.ends) @ self.problem.mass_per_length(centre.diameters))
        mass = family.mass + family.bearing_mass * max(self._aim.bearing_weight, 1e-4)
        base, penalty = mass + STEP_COST * scale * family.operations, _PENALTY * scale
        options = np.array(
            [max(o.seating.utilisation, *(f.utilisation for f in o.faces)) for o in family.options]
        )
        cuts = self.probe.cuts(centre.ends, centre.diameters, None, experience.ratios)
        best: Design | None = None
        tried: set[tuple[int, ...]] = set()
        misses = 0
        for _ in range(tries):
            excess = family.on_edges(_excess(forecast.utilisation)) + family.of_options(
                _excess(options)
            )
            cost, sums = base + penalty * excess, family.sums(cuts)
            self._budget.charge(0, (1 + len(cuts.keys)) * (1.5 + len(cost) / 8000))
            target = np.inf
            if leader := _best(best, incumbent):
                steps = STEP_COST * scale * leader.outline.operations
                target = (leader.mass + steps) * (1 - 2e-4) if leader.worst <= 1 else np.inf
            limits = cuts.limits - 1e-3 * misses**2  # aim further inside after each near miss
            start = np.array([experience.prices.get(key, 0.05) for key in cuts.keys])
            prices, bound = family.paths.prices(cost, sums, limits, start * scale)
            experience.prices |= zip(
                cuts.keys, (prices / scale).clip(0.01, 3).tolist(), strict=True
            )
            path = (
                None
                if bound >= target
                else family.paths.best(cost, sums, limits, prices, penalty, tried)
            )
            if path is None or path.cost >= target:
                break
            tried.add(path.edges)
            design = self._judge(family, path.edges, forecast, options)
            if design is None:
                continue
            best = _best(best, design)
            self._budget.watch()
            if (
                design.worst > 1
                and len(tried) > 2
                and path.cost > base[list(path.edges)].sum() + 0.03 * penalty
            ):
                break  # even the forecast has no passing outline here
            misses += 1 < max(design.whole_shaft.values(), default=0.0) < 1.03
            outline = design.outline
            cuts = self.probe.cuts(
                outline.ends, outline.diameters, design.whole_shaft, experience.ratios
            )
        return best

    def _judge(
        self, family: Family, path: tuple[int, ...], forecast: Forecast, options: Array
    ) -> Design | None:
        """Judge an outline as `check` would, and mark the sites and the options that fail."""
        outline = family.outline(path)
        try:
            study = read_shaft(
                self._drafter.document(outline), self.problem.study.source, shared=True
            )
        except InputError:  # such as a stated hole that is wider than the shaft
            return None
        study = self.problem.as_searched(study)
        held = None if self.island is None else np.full((1, 1), self.island)
        evaluation = Evaluator(study)(None, FixedChoices(held))
        self._budget.charge(1, 4.0 + 0.6 * len(study.segments))
        found = {module: evaluation.constraints_of([module]) for module in shaft_limits()}
        constraints = [constraint for each in found.values() for constraint in each]
        whole = {
            k: float(v[0]) for m, each in found.items() for k, v in self.probe.columns(m, each)
        }
        whole |= {k: float(v[0]) for k, v in self.probe.whole_shaft(evaluation, ()).items()}
        index = family.sites_on(path)
        used = self._at_sites(family.sites.some(index), evaluation, constraints)
        forecast.learn(index[used >= 0], used[used >= 0])

        rated = evaluation.constraints_of([bearing_life])
        chosen = [int(each) for each in family.edges.option[list(path)] if each >= 0]
        for number in chosen:
            name, designation = family.owners[number], family.options[number].seating.designation
            if designation and (over := _named(rated, name)) > 1 >= options[number]:
                self._banned.add((name, designation))
                for i, (owner, option) in enumerate(
                    zip(family.owners, family.options, strict=True)
                ):
                    if (owner, option.seating.designation) == (name, designation):
                        options[i] = over
        every = [*_largest(constraints + rated), *(v for key, v in whole.items() if not key[0])]
        if max(every) <= 1:
            others = [m for m in limit_modules() if m not in found and m is not bearing_life]
            every += _largest(evaluation.constraints_of(others))
        worst, excess = max(every), float(np.log(np.clip(every, 1.0, 1e6)).sum())

        near = _criticals_near(evaluation)
        mass = float(evaluation.mass[0])
        mass += self._aim.bearing_weight * sum(each.seating.mass for each in outline.options)
        names, places = zip(*((item.name, item.at) for item in self.problem.items), strict=True)
        self.judged[outline] = Design(
            outline, study, mass, worst, excess, near, names, places, whole
        )
        return self.judged[outline]

    def _at_sites(
        self, judged: Sites, evaluation: Evaluation, constraints: list[Constraint]
    ) -> Array:
        """The true utilisation of each site of an outline; -1 where it has no station."""
        stations = evaluation.responses.stations
        used = section_utilisation(constraints, stations.outer.shape)[0]
        x = stations.x[0, 0]
        within = (x >= judged.start[:, None] - 1e-5) & (x <= judged.end[:, None] + 1e-5)
        within &= np.abs(stations.outer[0] - judged.diameter[:, None]) < 1e-7
        notch = judged.kind >= sites.STEP
        within[~notch] &= ~within[notch].any(axis=0)
        found: Array = np.where(within, used, -1.0).max(axis=-1)
        own = [each for each in constraints if each.kind in self.probe.seat_kinds]
        seats: Index = np.flatnonzero(judged.kind == sites.SEAT)
        for site, item in zip(seats, self.problem.items, strict=True):
            if item.kind == "hub":
                found[site] = max(found[site], _named(own, item.name))
        return found


def _best(*designs: Design | None) -> Design | None:
    return min(filter(None, designs), key=lambda each: each.rank, default=None)


def _criticals_near(evaluation: Evaluation) -> int:
    study = evaluation.responses.study
    margin, most = study.limits.critical_speed_margin, study.limits.max_criticals_below
    if study.speed_range is None or not (margin or most is not None):
        return 0
    reach = 1.25 * study.speed_range[1] / (1 - margin)
    return int((evaluation.responses.critical_speeds[0] < reach).sum())


def _excess(used: Array) -> Array:
    """Zero where a utilisation passes, and otherwise at least a small fixed amount."""
    return np.where(used > 1 + 1e-9, np.log(np.maximum(used, 1.0)) + 0.03, 0.0)


def _largest(constraints: list[Constraint]) -> list[float]:
    """The worst utilisation of each limit, and of each of its columns that has a name."""
    found = []
    for each in constraints:
        used = np.nan_to_num(each.utilisation, nan=np.inf).max(axis=(0, 1), initial=0.0)
        found += (used if each.names else used.max(keepdims=True, initial=0.0)).tolist()
    return [round(min(value, 1e9), DECIMALS) for value in found]


def _named(constraints: list[Constraint], name: str) -> float:
    """The worst utilisation of the columns that have a name. A rule counts only if it fails."""
    found = 0.0
    for each in constraints:
        if each.names and name in each.names:
            used = float(each.utilisation[..., list(each.names).index(name)].max())
            found = max(found, used if used > 1 + 1e-9 or not each.rule else 0.0)
    return found
