"""The words of a verdict, for the terminal, the report, the drawing and the workbench."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from shaftopt.frozen import frozen
from shaftopt.report.kinds import AnyResult
from shaftopt.report.lengths import exact, rounded
from shaftopt.results.build import UNKNOWN
from shaftopt.results.records import Check, Price, Search
from shaftopt.results.result import Result
from shaftopt.results.sentences import counted, merged, with_unchecked
from shaftopt.units.display import System, show

if TYPE_CHECKING:
    from shaftopt.explore.sweep.result import Sweep
    from shaftopt.results.train import TrainResult

NOT_FOR_MANUFACTURE = "FAILS ITS LIMITS - NOT FOR MANUFACTURE"
_WIDEST_GAP = 0.1  # a lower bound that is further under the mass says too little to be shown
NEAR = 0.9  # the utilisation from which a check is shown as near its limit


@frozen
class Verdict:
    """What a result comes to.

    Attributes:
        passes: Whether the result is feasible.
        outcome: The verdict, without the count of unchecked items.
        unchecked: What the design needs and the model did not judge.
        remarks: How far the verdict is proved, and what else the search found.
        remedies: What the user can do about the checks that fail.
        all_warnings: Every warning, in full.
    """

    passes: bool
    outcome: str
    unchecked: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()
    all_warnings: tuple[str, ...] = ()

    @property
    def headline(self) -> str:
        """The verdict's own line."""
        return with_unchecked(self.outcome, self.unchecked)

    @property
    def short(self) -> str:
        """The verdict for a title block, in ASCII."""
        return with_unchecked("PASSES" if self.passes else "FAILS", self.unchecked)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings, with like ones merged."""
        return merged(self.all_warnings)


def verdict(result: AnyResult) -> Verdict:
    """The verdict on any kind of result."""
    match result._kind:
        case "design":
            return shaft_verdict(result)
        case "train":
            return _train_verdict(result)
        case "pareto":
            return Verdict(
                result.feasible,
                result.summary[0].upper() + result.summary[1:],
                result.unchecked,
                result.notes,
                _remedies([result.nearest_miss] if result.nearest_miss else []),
                (result.nearest_miss or result.study).warnings,
            )
        case "trade":
            return Verdict(
                result.feasible,
                in_words(result.comparison),
                result.unchecked,
                result.notes,
                _remedies([result.solid, result.hollow]),
                tuple(result.warnings) if result.feasible else result.solid.warnings,
            )
        case "sweep":
            return _sweep_verdict(result)
        case "sizing":
            noun = "side" if result.shape == "square" else "diameter"
            size = rounded(result.diameter_m, result.units, up=True)
            if result.bore_m:
                size += f", bore at most {rounded(result.bore_m, result.units, up=False)}"
            return Verdict(True, f"Least {noun}: {size}", all_warnings=result.warnings)


def shaft_verdict(result: Result) -> Verdict:
    """The verdict on one design."""
    search = result.search
    outcome = f"{show(result.mass_kg, 'kg', result.study.units)}, {result.material}"
    outcome = f"{'PASSES' if result.feasible else 'FAILS'}: {outcome}"
    if search and not result.feasible:
        found = "NO DESIGN PASSES" if search.proved else "NO PASSING DESIGN FOUND"
        outcome = f"{found}. The nearest miss {outcome}"
    if result.criticals_below:
        outcome += f"; runs ABOVE {counted(result.criticals_below, 'critical speed')}"
    remarks = tuple(_search_remarks(result, search)) if search else ()
    return Verdict(
        result.feasible, outcome, result.unchecked, remarks, _remedies([result]), result.warnings
    )


def _train_verdict(result: "TrainResult") -> Verdict:
    mass = show(result.mass_kg, "kg", result.study.units)
    failed = ", ".join(shaft.name for shaft in result.shafts if not shaft.feasible)
    outcome = f"THE TRAIN FAILS, in {failed}" if failed else "THE TRAIN PASSES"
    outcome += f": {mass} in {counted(len(result.shafts), 'shaft')}"
    return Verdict(result.feasible, outcome, result.unchecked)


def _sweep_verdict(sweep: "Sweep") -> Verdict:
    counts = sweep.counts
    verb = "have a design that passes" if sweep.optimised else "pass"
    invalid = f"; {counts['invalid']:,} invalid" * bool(counts["invalid"])
    outcome = f"{counts['feasible']:,} of {len(sweep):,} points {verb}{invalid}."
    above = sum(
        status == "feasible" and bool(passed)
        for status, passed in zip(*map(sweep.listed, ("status", "criticals_below")), strict=True)
    )
    remark = f"At {above:,} of the points that pass, the shaft runs above a critical speed."
    remedies = merged(filter(None, sweep.listed("remedy")))
    remarks = (remark,) * bool(above)
    return Verdict(sweep.feasible, outcome, sweep.unchecked, remarks, remedies, sweep.warnings)


def _remedies(designs: Iterable[Result]) -> tuple[str, ...]:
    """Each remedy once, after the worst check that it is for."""
    worst: dict[str, Check] = {}
    for check in (check for design in designs for check in design.checks):
        if check.remedy and check.utilisation > 1:
            worst.setdefault(check.remedy, check)
    return tuple(f"For {check.kind} ({check.where}): {text}" for text, check in worst.items())


def _search_remarks(result: Result, search: Search) -> Iterator[str]:
    if search.stopped:
        yield f"Stopped early ({search.stopped}): this is the best design so far."
    if not result.feasible:
        yield from _conflict(search)
        return
    units = result.study.units
    if search.proved:
        yield "Proved lightest: no lighter design in these ranges passes."
    elif (bound := search.lower_bound_kg) and bound >= (1 - _WIDEST_GAP) * result.mass_kg:
        yield (
            f"Best found. Nothing under {show(bound, 'kg', units)} can pass, so at most "
            f"{percent(1 - bound / result.mass_kg)} is left to save."
        )
    elif search.starts > 1:
        agreed = f"{search.starts_agreed} of {search.starts} independent starts agreed"
        yield f"Best found, not proved lightest: {agreed}."
    elif result.study.layout:
        yield "Lightest layout found."
    else:
        yield "Best found; not proved lightest."
    yield from _against_a_bar(result.mass_kg, search, units)
    for island in sorted(search.islands, key=lambda each: each.criticals_below):
        if (count := island.criticals_below) >= result.criticals_below:
            break
        where = "below every critical speed"
        if count:
            where = f"above only {counted(count, 'critical speed')}"
        if island.mass_kg is None:
            yield f"No design was found that runs {where}."
        else:
            yield (
                f"The lightest found that runs {where} weighs {show(island.mass_kg, 'kg', units)} "
                f"(max_criticals_below = {count} in [limits])."
            )


def _against_a_bar(mass: float, search: Search, units: System) -> Iterator[str]:
    if not (search.uniform_bar_kg and search.uniform_bar_diameter_m):
        return
    saving = 1 - mass / search.uniform_bar_kg
    versus = f"{abs(saving):.0%} {'lighter' if saving > 0 else 'heavier'} than"
    yield (
        f"{'Within 1% of' if abs(saving) < 0.01 else versus} the lightest uniform solid bar that "
        f"passes ({exact(search.uniform_bar_diameter_m, units)}, "
        f"{show(search.uniform_bar_kg, 'kg', units)})."
    )
    if saving <= -0.01:
        yield "That bar is not held to each segment's own sizes or at_least rules."


def _conflict(search: Search) -> Iterator[str]:
    names = "; ".join(limit.name for limit in search.conflict)
    if len(search.conflict) > 1:
        yield f"These limits cannot be met together in these ranges: {names}."
    elif names:
        yield f"This limit cannot be met in these ranges: {names}."
    for limit in search.conflict:
        if limit.give is None:
            yield f"Relaxing {limit.name} alone is not enough."
        else:
            yield f"For a design to pass, {limit.name} must be relaxed by {percent(limit.give)}."


def sensitivities(result: Result) -> list[Price]:
    """The limits and ranges whose relaxation saves mass, the largest saving first."""
    prices = result.search.prices if result.search else ()
    return sorted((each for each in prices if each.saving_kg > 0), key=lambda p: -p.saving_kg)


def in_words(limits: str) -> str:
    """Some kinds of limit. Only one is stored under the name of its key, and not in words.

    >>> in_words("wall and at_least")
    'wall and least diameter'
    """
    return limits.replace("at_least", "least diameter")


def percent(utilisation: float) -> str:
    """A utilisation rounded up, so that a failure never reads 100%.

    >>> percent(1.00001), percent(1.0), percent(0.57)
    ('100.1%', '100.0%', '57.0%')
    """
    if not utilisation < UNKNOWN:
        return "unknown"
    if utilisation > 99.99:
        return ">9999%"
    tenths = math.ceil(round(1000 * max(utilisation, 0.0), 6))
    return f"{max(tenths, 1001 * (utilisation > 1)) / 10:.1f}%"


def grade(check: Check) -> str:
    """Whether a check is shown as "pass", "near" its limit or "fail"."""
    if not check.utilisation <= 1:
        return "fail"
    return "near" if check.utilisation >= NEAR and not check.rule else "pass"


def side(check: Check) -> str:
    """Which side of its limit a value must keep to; nothing where they are equal or unknown."""
    if not (check.utilisation < UNKNOWN and abs(check.value - check.limit) > 1e-6 * check.limit):
        return ""
    return "≤ " if (check.value < check.limit) == (check.utilisation <= 1) else "≥ "
