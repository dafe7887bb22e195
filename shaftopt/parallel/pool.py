"""The pool of local worker processes, which sweeps, fronts, trades and the service all use.

`multiprocessing` would run a caller's unguarded script again in each worker, leave orphans after
kill -9, give up the whole pool when one worker dies, and be unable to stop one call. Here each
worker is a process at the end of two pipes: a fresh interpreter, unless a command starts it ahead.
"""

import importlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, TypeVar

from shaftopt.parallel import fork, worker
from shaftopt.process import ONE_THREAD
from shaftopt.progress import Reporter

MAX_WORKERS = 256
_Value = TypeVar("_Value")
_START = f"import sys; sys.path[:] = sys.argv[3:]; import {worker.__name__} as w; w.main()"


def cores() -> int:
    """How many cores this process may use."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, MAX_WORKERS)


def uses_several_here(workers: int | None, scheduler: str | None) -> bool:
    """Whether a run with these options may use more than one core of this machine."""
    return scheduler is None and (cores() if workers is None else workers) > 1


class WorkerDied(Exception):
    """The process ended before it answered."""


def _interpreter(background: bool, module: str = "sys") -> subprocess.Popen[bytes]:
    """A new one, which imports the `module` at once."""
    priority = worker.BACKGROUND if background else "--foreground"
    return subprocess.Popen(
        [sys.executable, "-c", _START, priority, module, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | ONE_THREAD,
        # Ctrl-C is for the parent to handle: the first is for POSIX, the second for Windows.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


class _WorkerProcess(NamedTuple):
    process: subprocess.Popen[bytes] | fork.Fork

    def call(self, pickled: bytes, progress: Reporter | None) -> tuple[worker.Kind, bytes]:
        """Send a call, and wait for its last reply."""
        assert self.process.stdin and self.process.stdout
        worker.send(self.process.stdin, "call with progress" if progress else "call", pickled)
        while (reply := worker.receive(self.process.stdout))[0] == "progress":
            if progress and (state := pickle.loads(reply[1])):
                progress(state)
        return reply

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            assert pipe
            with suppress(OSError):
                pipe.close()


_started_ahead: list[_WorkerProcess] = []


@contextmanager
def started_ahead(count: int, module: str) -> Iterator[None]:
    """Start workers for the next pool that needs them, each with a module imported.

    They are copies of this process where that is safe. Otherwise they import while it does. Those
    that no pool has taken end with the block.
    """
    if count and fork.is_safe():
        importlib.import_module(module)
    try:
        for _ in range(count):
            pipes = (p for (own,) in _started_ahead for p in (own.stdin, own.stdout))
            started = fork.Fork(pipes) if fork.is_safe() else _interpreter(False, module)
            _started_ahead.append(_WorkerProcess(started))
        yield
    finally:
        while _started_ahead:
            _started_ahead.pop().stop()


class WorkerPool:
    """Processes that start when they are needed and stay until `close`, since each imports SciPy.

    A call starts at once, so the caller decides how many run at a time. `background` workers have
    a lower priority. One thread may use a pool.
    """

    def __init__(self, *, background: bool = False) -> None:
        self._background = background
        self._idle: list[_WorkerProcess] = []
        self._running: set[Future[Any]] = set()

    def submit(
        self, call: Callable[..., _Value], progress: Reporter | None = None
    ) -> Future[_Value]:
        """Start `call()` in a worker or, with `progress`, `call(reporter)`.

        `call` is a function at the top of a module, or a `partial` of one. Cancelling the future
        kills the worker. The future raises what the call raised, or `WorkerDied`.
        """
        pickled, process = pickle.dumps(call), self._idle_or_new()
        future: Future[_Value] = Future()

        def wait_for_reply() -> None:
            try:
                kind, reply = process.call(pickled, progress)
                content = pickle.loads(reply)
            except Exception as error:
                process.stop()
                died = isinstance(error, EOFError | OSError)
                kind, content = "error", WorkerDied() if died else error
            if not future.set_running_or_notify_cancel():  # after this it cannot be cancelled
                return process.stop()
            self._idle.append(process)
            return future.set_exception(content) if kind == "error" else future.set_result(content)

        def on_done(_: Future[_Value]) -> None:
            self._running.discard(future)
            if future.cancelled():
                process.process.kill()
                thread.join()

        thread = threading.Thread(target=wait_for_reply, daemon=True)
        thread.start()
        self._running.add(future)
        future.add_done_callback(on_done)
        return future

    def _idle_or_new(self) -> _WorkerProcess:
        while spare := self._idle or _started_ahead:
            if (process := spare.pop()).process.poll() is None:
                return process
            process.stop()
        return _WorkerProcess(_interpreter(self._background))

    def close(self) -> None:
        """Cancel the calls that are running, and end every worker."""
        for future in self._running.copy():
            if not future.cancel():
                future.exception()  # its reply has come: wait until its worker is idle
        self.stop_idle()

    def stop_idle(self) -> None:
        while self._idle:
            self._idle.pop().stop()
