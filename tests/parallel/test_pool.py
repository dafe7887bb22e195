import os
import subprocess
import sys
import threading
import time
from contextlib import closing
from functools import partial

import psutil
import pytest

import shaftopt
from shaftopt.parallel.pool import WorkerDied, WorkerPool, started_ahead


@pytest.fixture
def pool(tasks):
    with closing(WorkerPool()) as opened:
        yield opened


def test_a_worker_is_used_again_until_it_dies(pool):
    first = pool.submit(os.getpid).result()
    assert pool.submit(os.getpid).result() == first != os.getpid()
    with pytest.raises(WorkerDied):
        pool.submit(partial(os._exit, 1)).result()
    assert pool.submit(os.getpid).result() != first


@pytest.mark.parametrize("closed", [False, True])
def test_cancelling_or_closing_kills_a_busy_worker(pool, tasks, closed):
    seen, reported = [], threading.Event()
    future = pool.submit(tasks.reports_and_waits, lambda now: (seen.append(now), reported.set()))
    assert reported.wait(60)
    pool.close() if closed else future.cancel()
    assert future.cancelled() and not psutil.pid_exists(int(seen[0].text))


def test_errors_arrive_whole_and_leave_the_worker_alive(pool, tasks):
    worker = pool.submit(os.getpid).result()
    with pytest.raises(shaftopt.InputError) as raised:
        pool.submit(partial(shaftopt.load, {"speed": "fast"})).result()
    assert ("speed",) in raised.value.keys
    with pytest.raises(RuntimeError, match="ValueError"):
        pool.submit(tasks.raises_what_cannot_be_pickled).result()
    assert pool.submit(os.getpid).result() == worker


def test_no_thread_reads_the_input_while_scipy_is_imported(pool, tasks):
    """On Windows such a read blocks the import."""
    functions, standard_input = pool.submit(tasks.imports_scipy).result(120)
    assert set(functions) <= {"wait", "_report", "_send", "send"}
    assert standard_input == ""


def test_workers_that_start_ahead_are_taken_by_a_pool_or_end():
    before = set(psutil.Process().children())
    with started_ahead(2, "colorsys"), closing(WorkerPool()) as own:
        early = {child.pid for child in set(psutil.Process().children()) - before}
        assert len(early) == 2 and own.submit(os.getpid).result() in early
    assert set(psutil.Process().children()) <= before


COPIES = """
import os, sys, time
from contextlib import closing
from functools import partial
from shaftopt.parallel.pool import WorkerDied, WorkerPool, started_ahead

def mark():  # only a copy of this process has this function
    print("stray")
    return os.getpid(), os.getsid(0)

with started_ahead(3, "colorsys"), closing(WorkerPool()) as pool:
    assert isinstance(pool.submit(partial(os._exit, 1)).exception(), WorkerDied)
    print(*pool.submit(mark).result(), flush=True)
    time.sleep(100)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only there are workers copies")
def test_copies_of_a_command_answer_and_end_when_it_is_killed():
    with subprocess.Popen([sys.executable, "-c", COPIES], stdout=subprocess.PIPE) as command:
        try:
            pid, session = map(int, command.stdout.readline().split())
            copies = psutil.Process(command.pid).children()
        finally:
            command.kill()
        assert command.stdout.read() == b""
    assert pid == session and len(copies) == 2 and pid in [each.pid for each in copies]
    deadline = time.monotonic() + 30
    while any(map(_runs, copies)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not any(map(_runs, copies))


def _runs(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
