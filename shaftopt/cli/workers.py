"""Workers that start with the command."""

from contextlib import AbstractContextManager

_AHEAD = 2  # the fewest tasks of a job that uses workers


def ahead(workers: int | None, scheduler: str | None, module: str) -> AbstractContextManager[None]:
    """Start some now, if the command may use several, with its `module` imported."""
    from shaftopt.parallel import pool

    return pool.started_ahead(_AHEAD * pool.uses_several_here(workers, scheduler), module)
