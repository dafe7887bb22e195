"""The program of a worker process. It makes one call at a time, and ends when its parent does.

Calls arrive on standard input. The replies to each go to standard output: any number of
`"progress"`, and then one `"value"` or `"error"`.

No thread reads standard input during a call. On Windows a pending read blocks the first import of
NumPy or SciPy for ever. So an idle worker learns of its parent's end from the input, which
closes, and a busy worker from its next progress message, which cannot be written.
"""

import importlib
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable
from typing import IO, Any, Literal, NoReturn

from shaftopt import process
from shaftopt.progress import Progress

Kind = Literal["call", "call with progress", "progress", "value", "error"]
BACKGROUND = "--background"
_REPORT_SECONDS = 0.1


def send(pipe: IO[bytes], kind: Kind, pickled: bytes) -> None:
    """Write one message. Its content is pickled apart, so a bad one leaves the pipe usable."""
    pickle.dump((kind, pickled), pipe)
    pipe.flush()


def receive(pipe: IO[bytes]) -> tuple[Kind, bytes]:
    """Read one message. Raises `EOFError` if the other process has ended."""
    try:
        kind, pickled = pickle.load(pipe)
    except pickle.UnpicklingError:  # it ended in the middle of a message
        raise EOFError from None
    return kind, pickled


class _RunningCall:
    """One call, and a thread that sends its latest progress until it ends."""

    def __init__(self, replies: IO[bytes]) -> None:
        self._replies = replies
        self._progress: Progress | None = None
        self._ended = threading.Event()

    def answer(self, pickled: bytes, with_progress: bool) -> None:
        reporter = threading.Thread(target=self._report, daemon=True)
        reporter.start()
        kind: Kind
        try:
            call: Callable[..., Any] = pickle.loads(pickled)
            kind, reply = "value", pickle.dumps(call(self._note) if with_progress else call())
        except Exception as error:
            kind, reply = "error", _pickled_error(error)
        self._ended.set()
        reporter.join()
        self._send(kind, reply)

    def _note(self, progress: Progress) -> None:
        self._progress = progress

    def _report(self) -> None:
        while not self._ended.wait(_REPORT_SECONDS):
            self._send("progress", pickle.dumps(self._progress))

    def _send(self, kind: Kind, pickled: bytes) -> None:
        try:
            send(self._replies, kind, pickled)
        except OSError:
            os._exit(0)


def _pickled_error(error: Exception) -> bytes:
    """The error with its traceback as a note; a `RuntimeError` if it cannot be rebuilt."""
    note = f"In a worker process:\n{traceback.format_exc()}"
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(f"{type(error).__name__}: {error}")
    error.add_note(note)
    return pickle.dumps(error)


def main() -> None:
    process.tune()
    if BACKGROUND in sys.argv and sys.platform != "win32":
        os.nice(3)  # enough to let requests go first, without starving on a busy machine
    serve(os.dup(0), os.dup(1), sys.argv[2])


def serve(call_pipe: int, reply_pipe: int, module: str = "sys") -> NoReturn:
    """Import a module, then answer calls. A stray `print` or `input` cannot reach the pipes."""
    calls, replies = os.fdopen(call_pipe, "rb"), os.fdopen(reply_pipe, "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(2 if sys.stderr else nothing, 1)
    importlib.import_module(module)
    while True:
        try:
            kind, pickled = receive(calls)
        except (EOFError, OSError):
            os._exit(0)
        _RunningCall(replies).answer(pickled, with_progress=kind == "call with progress")
