"""The library's entry points. The command line and the service are thin callers of these."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, overload

from shaftopt.errors import InputError
from shaftopt.progress import Reporter
from shaftopt.results import build
from shaftopt.results.result import Result
from shaftopt.study import reader
from shaftopt.study.io import files
from shaftopt.study.model.study import Study
from shaftopt.study.model.train import Train

if TYPE_CHECKING:
    from shaftopt.explore.pareto.result import Front
    from shaftopt.explore.sweep.result import Sweep
    from shaftopt.explore.trade.result import Trade
    from shaftopt.results.train import TrainResult

Source = str | PathLike[str] | Mapping[str, Any]
StudyLike = Study | Train | Source


class _Options(TypedDict, total=False):
    """The keyword arguments of `optimize`, for its overloads."""

    seed: int
    time_limit: float | None
    engine: Literal["scipy", "optuna"] | None
    limits: Mapping[str, Callable[[Result], float]] | None
    objective: Callable[[Result], float] | None
    progress: Reporter | None
    prove: float | None


@overload
def load(study: Study) -> Study: ...
@overload
def load(study: Train) -> Train: ...
@overload
def load(study: Source) -> Study | Train: ...
def load(study: StudyLike) -> Study | Train:
    """Read and validate a study.

    Args:
        study: The path of a TOML file, or a mapping with the same keys. What `load` has already
            returned comes back as it is.

    Returns:
        A `Train` if it has [[shaft]] tables, and otherwise a `Study`. Both are frozen, in SI.

    Raises:
        InputError: It cannot be read or is not valid. The message lists every problem.
    """
    if isinstance(study, Mapping):
        return reader.read(study)
    if isinstance(study, str | PathLike):
        return files.load(Path(study))
    if isinstance(study, Study | Train):
        return study
    raise InputError(
        f"A study is a path, a mapping or what `load` returned, not {type(study).__name__}."
    )


@overload
def check(study: Study) -> Result: ...
@overload
def check(study: Train) -> "TrainResult": ...
@overload
def check(study: Source) -> "Result | TrainResult": ...
def check(study: StudyLike) -> "Result | TrainResult":
    """Judge a drawn design that has no free dimension.

    Args:
        study: Anything that `load` takes.

    Returns:
        The verdict with every check: a `Result`, or a `TrainResult` for a train.

    Raises:
        InputError: The study is not valid, has a free dimension, or has no segments.
    """
    if isinstance(loaded := load(study), Train):
        from shaftopt.results.train import check_train

        return check_train(loaded)
    return build.check(loaded)


@overload
def optimize(study: Study, **options: Unpack[_Options]) -> Result: ...
@overload
def optimize(study: Train, **options: Unpack[_Options]) -> "TrainResult": ...
@overload
def optimize(study: Source, **options: Unpack[_Options]) -> "Result | TrainResult": ...
def optimize(
    study: StudyLike,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    engine: Literal["scipy", "optuna"] | None = None,
    limits: Mapping[str, Callable[[Result], float]] | None = None,
    objective: Callable[[Result], float] | None = None,
    progress: Reporter | None = None,
    prove: float | None = None,
) -> "Result | TrainResult":
    """Find the lightest design that passes. A study without segments is laid out from its parts.

    Args:
        study: Anything that `load` takes.
        seed: The same seed gives the same design.
        time_limit: In seconds. After it, or after Ctrl-C, the best design so far comes back with
            `search.stopped` set.
        engine: "scipy" is the branch and bound, and the default. "optuna" adds trials to it.
        limits: Your own utilisations by name, each a function of a design's result. At most 1
            passes. They bring in the Optuna engine, and need a study with segments.
        objective: A function of a design's result, to minimise in place of the mass; likewise.
        progress: Called now and then with a `Progress`.
        prove: Seconds more to spend on the lower bound of the mass. It ends sooner if the design
            is proved.

    Returns:
        The lightest design that was found to pass, or else the nearest miss: a `Result`, or a
        `TrainResult` for a train.

    Raises:
        InputError: The study or an argument is not valid, or the parts cannot be put together.
    """
    from shaftopt.layout.alternatives import optimize as optimize_shaft

    options: dict[str, Any] = {"seed": seed, "time_limit": time_limit, "progress": progress}
    options |= {"engine": engine, "limits": limits, "objective": objective}
    options |= {} if prove is None else {"prove": prove}
    if isinstance(loaded := load(study), Train):
        from shaftopt.search.train import optimize_train

        return optimize_train(loaded, optimize_shaft=optimize_shaft, **options)
    return optimize_shaft(loaded, **options)


def pareto(
    study: StudyLike,
    objectives: Sequence[str] = ("mass", "deflection"),
    *,
    points: int = 100,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    storage: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> "Front":
    """Find passing designs, none of which another beats in all of two or three objectives.

    Args:
        study: One shaft, as `load` takes it, with a free dimension or without segments.
        objectives: Their names, such as "mass", "deflection" or "bearing-life".
        points: The most designs to return.
        seed: The same seed gives the same result, whatever the workers.
        workers: How many processes to use; by default every core.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        store: A folder in which finished work is kept, and from which the same call resumes.
        storage: Where Optuna keeps the trials: a database URL or an SQLite file; by default a
            file in `store`.
        progress: Called now and then with a `Progress`.

    Returns:
        The front, lightest design first.

    Raises:
        InputError: The study or an argument is not valid, or the study is a train.
    """
    from shaftopt.explore.pareto.search import pareto as explore

    return explore(
        one_shaft(study, "pareto"),
        objectives,
        points=points,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        store=store,
        storage=storage,
        progress=progress,
    )


def trade(
    study: StudyLike,
    *,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> "Trade":
    """Find the lightest solid and the lightest hollow shaft under the same limits.

    Args:
        study: One shaft, as `load` takes it. Each of its materials is searched.
        seed: The same seed gives the same result, whatever the workers.
        workers: How many processes to use; by default every core.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        store: A folder in which finished work is kept, and from which the same call resumes.
        progress: Called now and then with a `Progress`.

    Returns:
        Both shafts, and the lightest shaft at each of several bore ratios.

    Raises:
        InputError: The study or an argument is not valid, or the study is a train.
    """
    from shaftopt.explore.trade.run import trade as explore

    return explore(
        one_shaft(study, "trade"),
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        store=store,
        progress=progress,
    )


def sweep(
    study: StudyLike,
    vary: Mapping[str, str | Iterable[Any]] | None = None,
    *,
    cases: str | PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    samples: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> "Sweep":
    """Check a fixed study, or optimise any other, at many values of its inputs.

    Args:
        study: One shaft, as `load` takes it.
        vary: For each key, a range such as "600 rpm..1800 rpm:5", or a list. The points are their
            grid.
        cases: A CSV file with a row for each point, or a mapping for each.
        samples: So many points of a Sobol sample of the ranges, in place of their grid.
        seed: The same seed gives the same result, whatever the workers.
        workers: How many processes to use; by default every core.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        store: A folder in which finished work is kept, and from which the same call resumes.
        progress: Called now and then with a `Progress`.

    Returns:
        The verdict and the main figures at every point.

    Raises:
        InputError: The study or an argument is not valid, or the study is a train.
    """
    from shaftopt.explore.sweep.run import sweep as run

    return run(
        one_shaft(study, "sweep"),
        vary,
        cases=cases,
        samples=samples,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        store=store,
        progress=progress,
    )


def one_shaft(study: StudyLike, command: str) -> Study:
    if isinstance(loaded := load(study), Train):
        raise InputError(
            f"{loaded.source}: {command} takes one shaft, and this is a train. Run it on a study "
            "of one of its shafts; check and optimize take the whole train."
        )
    return loaded
