"""A worker that is a copy of this process, and so has nothing to import."""

import os
import signal
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import IO

from shaftopt.parallel import worker


def is_safe() -> bool:
    """Only on Linux, and with one thread: a linear-algebra library may have started its own.

    A pipe must also not take the number of a standard stream that is closed.
    """
    if sys.platform != "linux" or not (sys.stdin and sys.stdout and sys.stderr):
        return False
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


class Fork:
    """The copy, with as much of `subprocess.Popen` as a pool uses."""

    def __init__(self, unwanted: Iterable[IO[bytes] | None]) -> None:
        """The copy closes the `unwanted` pipes, so that their workers see this process end."""
        (calls, to_worker), (from_worker, replies) = os.pipe(), os.pipe()
        self.stdin, self.stdout = os.fdopen(to_worker, "wb"), os.fdopen(from_worker, "rb")
        self._status: int | None = None
        self._reaping = threading.Lock()
        self.pid = os.fork()
        if not self.pid:
            try:
                os.setsid()  # Ctrl-C is for the parent to handle
                for pipe in filter(None, (self.stdin, self.stdout, *unwanted)):
                    pipe.close()
                worker.serve(calls, replies)
            finally:
                os._exit(1)
        os.close(calls)
        os.close(replies)

    def kill(self) -> None:
        with self._reaping:
            if self._status is None:
                with suppress(ProcessLookupError):
                    os.kill(self.pid, signal.SIGKILL)

    def poll(self) -> int | None:
        return self._reaped(os.WNOHANG)

    def wait(self) -> int | None:
        return self._reaped(0)

    def _reaped(self, options: int) -> int | None:
        with self._reaping:
            try:
                if self._status is None and (ended := os.waitpid(self.pid, options))[0]:
                    self._status = os.waitstatus_to_exitcode(ended[1])
            except ChildProcessError:  # where SIGCHLD is ignored, the system reaps it
                self._status = 0
            return self._status
