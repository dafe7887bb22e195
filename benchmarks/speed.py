"""Speed on one core: the evaluator, the commands, the race against stock optimisers, and scale.

python -m benchmarks.speed [evaluator] [commands] [race] [scale] [--cap SECONDS]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import shaftopt
from benchmarks import generator, peers
from benchmarks.search_quality import BEST_KNOWN
from shaftopt.checks.evaluator import Evaluator
from shaftopt.process import tune
from shaftopt.search.solver import solve
from shaftopt.search.space import Space

ROSS = Path(".venv-peers/bin/python")


def seconds_a_batch(study, size, seconds=2.0):
    space, evaluator = Space(study), Evaluator(study)
    fractions = np.random.default_rng(0).uniform(0.3, 0.9, (size, len(space.low)))
    x, times = space.between(fractions, space.low, space.high), []
    end = time.perf_counter() + seconds
    while time.perf_counter() < end or len(times) < 3:
        start = time.perf_counter()
        evaluation = evaluator(x)
        _ = evaluation.worst, evaluation.responses.critical_speeds
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def evaluator(_):
    rate = 256 / seconds_a_batch(shaftopt.load("studies/countershaft.toml"), 256)
    print(f"evaluator: {rate:,.0f} countershaft designs a second, in batches of 256")
    if not ROSS.exists():
        print("  ROSS was not run: `make peers` installs it")
        return
    ran = subprocess.run(
        [ROSS, "-m", "tests.validation.peers.ross_rate"], capture_output=True, text=True, check=True
    )
    each = json.loads(ran.stdout.splitlines()[-1])["seconds_per_design"]
    print(f"  ROSS, whose model does more: {each:.3f} s a design; ratio {rate * each:,.0f}")


def process(*words):
    """The median time of three runs."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "shaftopt", *words], capture_output=True, check=True)
        runs.append(time.perf_counter() - start)
    return f"{statistics.median(runs):.2f} s"


def commands(_):
    print("--help:", process("--help"))
    with tempfile.TemporaryDirectory() as out:
        for study in sorted(Path("studies").glob("*.toml")):
            print(
                f"optimize {study.stem}:",
                process("optimize", study, "--out", f"{out}/{study.stem}"),
            )
        design = f"{out}/countershaft/design.toml"
        print("check --json:", process("check", design, "--json", "--out", f"{out}/checked"))


def race(cap):
    print(f"seconds to come within 0.1% of the best known mass; median of 5 seeds, cap {cap} s")
    for name, best in BEST_KNOWN.items():
        study, medians = shaftopt.load(f"studies/{name}.toml"), {}
        for runner in peers.RUNNERS:
            times = []
            while len(times) < 5 and times.count(np.inf) < 3:  # three misses settle the median
                times.append(peers.time_to(runner, study, 1.001 * best, len(times), cap))
            medians[runner.__name__] = statistics.median(times) if len(times) == 5 else np.inf
        ours, *others = medians.values()
        lead = f"{min(others) / ours:.1f}" if np.isfinite(min(others)) else f"over {cap / ours:.0f}"
        shown = ", ".join(
            f"{k} {v:.3f}" if np.isfinite(v) else f"{k} >cap" for k, v in medians.items()
        )
        print(f"  {name}: {shown}; lead {lead}×" + (" A PEER WINS" if min(others) < ours else ""))


def scale(_):
    ratios = []
    for seed in range(7):
        usual = generator.study(seed, segments=7, parts=3, bearings=2)
        large = generator.study(seed, segments=70, parts=30, bearings=20)
        small, big = (seconds_a_batch(study, 64, 0.5) for study in (usual, large))
        ratios.append(round(big / small, 1))
    print(f"a design in a batch of 64 costs {statistics.median(ratios)}× at the median of {ratios}")
    large = generator.study(3, segments=70, parts=30, bearings=20)
    for effort in (1, 10):
        start = time.process_time()
        found = solve(large, effort=effort, bound=0)
        said = f"{found.score:.1f} kg" if found.feasible else "nothing passes"
        print(f"search with {effort}× the budget: {time.process_time() - start:.0f} s, {said}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (evaluator, commands, race, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--cap", type=float, default=5.0, help="seconds for each run of the race")
    asked = parser.parse_args()
    tune()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for part in asked.parts or parts:
        parts[part](asked.cap)
