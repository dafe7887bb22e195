"""Many independent tasks: here, in local processes or on Dask, stored as they finish."""

import json
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing
from functools import partial
from os import PathLike
from typing import Any

from shaftopt.errors import InputError
from shaftopt.parallel.checkpoints import Checkpoints, fingerprint
from shaftopt.parallel.pool import MAX_WORKERS, WorkerDied, WorkerPool, cores
from shaftopt.progress import Progress, Reporter

_TRIES = 3  # of a task whose worker dies
_WORTH_PROCESSES = 0.75  # seconds of work, under which starting them costs more than it saves


def run(
    function: Callable[[Any], Any],
    tasks: Sequence[Any],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
    seconds: float = 1.0,
    decode: Callable[[str], Any] = json.loads,
    pool: WorkerPool | None = None,
) -> list[Any]:
    """`[function(task) for task in tasks]`, each result as `decode` reads it back from JSON.

    `function` is a function at the top of a module, or a `partial` of one. It and the task must
    between them hold all that the result depends on, such as the study and the seed: their hash
    is the key in the `store` directory. `workers` defaults to every core, unless the job is tiny
    by the rough `seconds` a task. `progress` counts tasks; its first report counts those resumed.
    A caller with several rounds of tasks passes a `pool`, and closes it, also after an error.
    """
    check_workers(workers, scheduler)
    results: dict[int, Any] = {}
    with ExitStack() as stack:
        kept = None if store is None else stack.enter_context(closing(Checkpoints(store)))
        keys = []
        if kept:
            job = fingerprint(function)
            keys = [fingerprint(job, task) for task in tasks]
            results = {i: decode(text) for i, k in enumerate(keys) if (text := kept.get(k))}
        if progress:
            progress(Progress(len(results), len(tasks), "resumed" if results else ""))
        left = {index: task for index, task in enumerate(tasks) if index not in results}
        if workers is None:
            workers = cores() if len(left) * seconds > _WORTH_PROCESSES else 1
        pool = pool or stack.enter_context(closing(WorkerPool()))
        finished = _finish(partial(_as_json, function), left, workers, scheduler, pool)
        for index, text in stack.enter_context(closing(finished)):
            if kept:
                kept.put(keys[index], text)
            results[index] = decode(text)
            if progress:
                progress(Progress(len(results), len(tasks)))
    return [results[index] for index in range(len(tasks))]


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is None:
        return
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers = {workers!r} is not a whole number from 1 to {MAX_WORKERS}.")
    if scheduler is not None:
        raise InputError("Give workers or a scheduler, not both: a scheduler has its own workers.")


def _finish(
    call: Callable[[Any], str],
    tasks: Mapping[int, Any],
    workers: int,
    scheduler: str | None,
    pool: WorkerPool,
) -> Generator[tuple[int, str], None, None]:
    if tasks and scheduler is not None:
        from shaftopt.parallel import cluster

        yield from cluster.finish(call, tasks, scheduler)
    elif min(workers, len(tasks)) > 1:
        yield from _in_pool(call, tasks, workers, pool)
    else:
        yield from ((index, call(task)) for index, task in tasks.items())


def _in_pool(
    call: Callable[[Any], str], tasks: Mapping[int, Any], workers: int, pool: WorkerPool
) -> Iterator[tuple[int, str]]:
    """Each task's number and result, in the order in which the workers finish them."""
    waiting, deaths = deque(tasks), Counter[int]()
    running: dict[Future[str], int] = {}
    finished: list[tuple[int, str]] = []
    while waiting or running or finished:
        while waiting and len(running) < workers:
            index = waiting.popleft()
            running[pool.submit(partial(call, tasks[index]))] = index
        yield from finished  # only now, so that the workers are busy while these are stored
        finished = []
        # On Windows, Ctrl-C cannot interrupt a wait that has no time limit.
        for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
            index = running.pop(future)
            try:
                finished.append((index, future.result()))
            except WorkerDied:
                deaths[index] += 1
                if deaths[index] == _TRIES:
                    text = f"{_TRIES} worker processes in turn died on one task."
                    raise RuntimeError(text) from None
                waiting.appendleft(index)


def _as_json(function: Callable[[Any], Any], task: Any) -> str:
    return json.dumps(function(task), separators=(",", ":"))
