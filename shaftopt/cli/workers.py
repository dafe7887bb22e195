"""Workers that start with the command."""

from contextlib import AbstractContextManager

_AHEAD = 2  # the fewest tasks of a job that uses workers


def ahead(
    workers: int | None, scheduler: str | None, module: str, if_fresh: int = _AHEAD
) -> AbstractContextManager[None]:
    """Start some now, if the command may use several, with its `module` imported.

    Where they cannot be copies of the command, they slow its start, and there are `if_fresh`.
    """
    from shaftopt.parallel import fork, pool

    count = _AHEAD if fork.is_safe() else if_fresh
    return pool.started_ahead(count * pool.uses_several_here(workers, scheduler), module)
