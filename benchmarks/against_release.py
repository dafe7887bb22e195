"""Release 0.1.0 beside the present code, in one run, on examples and on generated studies.

    python -m benchmarks.against_release [--quick] [PART ...] [--study NAME ...] [--seeds N]

The release comes from this repository's history. Each command is a fresh process that writes its
files. CPU time is that of the command and its workers together, and memory is the peak of the
largest one process. The examples are the release's own, which both versions read.

Times are with today's full model. Hypervolume comes from one more run, with the flexibility of
steps switched off, since the release lacks it. Each objective is scaled from 0 to 1 over the
release's fronts, and the reference point is at 1.1. Other limits are stricter today too, and cannot
be switched off. Where some of the release's designs fail them, its hypervolume is also given
without those designs. The first figure then favours the release, and the second the present code.
"""

import argparse
import compileall
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import tomli_w

RELEASE = "e349c58"
ROOT = Path(__file__).parents[1]
EXAMPLES = ("countershaft", "line-shaft", "overhung-fan", "blower-rotor", "overhung-crank")
STUDIES = (*EXAMPLES, "generated-1", "generated-6", "generated-11")  # by their seeds
QUICK = ("countershaft", "generated-6")
# The crank, and those of which the release's designs all pass today.
SEVERAL_SEEDS = ("countershaft", "overhung-fan", "blower-rotor", "overhung-crank")
SWEPT = {"speed": "300 rpm..1500 rpm:10", "collar.diameter": "48 mm..70 mm:50"}
SWEPT["wheel.at"] = "75 mm..85 mm:20"

GENERATE = """
import sys, tomli_w
from benchmarks.generator import generate
print(tomli_w.dumps(generate(int(sys.argv[1]))))
"""
TIME_EVALUATOR = """
import json, sys, time, numpy as np, shaftopt
try:  # as in a command; the release does the like when it is imported
    from shaftopt.process import tune
    tune()
except ImportError:
    pass
from shaftopt.checks.evaluator import Evaluator
from shaftopt.search.space import Space
study, size = shaftopt.load(sys.argv[1]), int(sys.argv[2])
space, evaluator, times = Space(study), Evaluator(study), []
fractions = np.random.default_rng(0).uniform(0.3, 0.9, (size, len(space.low)))
x = space.between(fractions, space.low, space.high)
while len(times) < 5 or sum(cpu for _, cpu in times) < 0.4:
    begun = np.array([time.perf_counter(), time.process_time()])
    evaluator(x).worst
    times.append([time.perf_counter(), time.process_time()] - begun)
print(json.dumps(np.median(times, axis=0).tolist()))
"""
PASSING_TODAY = """
import json, sys, shaftopt
passing = []
for record in json.load(open(sys.argv[1]))["designs"]:
    document = dict(shaftopt.Result.from_dict(record).study.document)
    document["model"] = {**document.get("model", {}), "step_flexibility": False}
    passing.append(shaftopt.check(document).feasible)
print(json.dumps(passing))
"""


class Run(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    status: int
    printed: str


class Version(NamedTuple):
    folder: Path

    def python(self, *words):
        """Run Python on this version. This process stays small, as a child inherits its peak."""
        settings = {"PYTHONPATH": str(self.folder), "OPENBLAS_NUM_THREADS": "1"}
        begun, command = time.perf_counter(), [sys.executable, *map(str, words)]
        with subprocess.Popen(
            command, cwd=self.folder, env=os.environ | settings, stdout=subprocess.PIPE, text=True
        ) as child:
            printed = child.stdout.read()
            _, status, used = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        wall, cpu = time.perf_counter() - begun, used.ru_utime + used.ru_stime
        return Run(wall, cpu, megabytes, child.returncode, printed)

    def command(self, name, study, *flags):
        """Run a command in an empty output folder. Gives the run and the folder."""
        out = self.folder / "out"
        shutil.rmtree(out, ignore_errors=True)
        run = self.python("-m", "shaftopt", name, study, "--out", out, *flags)
        if run.status not in (0, 1):
            sys.exit(f"{self.folder.name}: {name} {study.stem} ended with status {run.status}.")
        return run, out


def hypervolume(points):
    """The area that some scaled points of two objectives dominate, up to (1.1, 1.1)."""
    points = points[(points < 1.1).all(axis=1)]
    first, second = points[points[:, 0].argsort()].T
    return float(np.diff([*first, 1.1]) @ (1.1 - np.minimum.accumulate(second)))


def compared(fronts):
    """Mean hypervolumes. Each seed has the release's front, what passes of it today, and ours."""
    released, passing, _ = map(np.concatenate, zip(*fronts, strict=True))
    if len(released) < 2 * len(fronts):
        return "the release finds no front"
    low, span = released.min(axis=0), np.ptp(released, axis=0)
    old, kept, new = np.array([[hypervolume((f - low) / span) for f in own] for own in fronts]).T
    said = f"hypervolume {old.mean():.4f} / {new.mean():.4f}, worst seed {min(new - old):+.4f}"
    if failing := len(released) - len(passing):
        said += f"; {kept.mean():.4f} without the {failing} of {len(released)} that fail today"
    return said


def record(out):
    return json.loads((out / "result.json").read_text(encoding="utf-8"))


def front_values(out):
    return np.reshape([list(row.values()) for row in record(out)["values"]], (-1, 2))


class Comparison:
    """The two versions, and a method for each part of the benchmark."""

    def __init__(self, folder, seeds):
        self.folder, self.seeds = folder, seeds
        self.old, self.new = Version(folder / "release"), Version(folder / "present")
        self.old.folder.mkdir()
        archive = ["git", "-C", ROOT, "archive", RELEASE, "shaftopt", "studies"]
        packed = subprocess.run(archive, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run(["tar", "-x", "-C", self.old.folder], input=packed, check=True)
        for name in ("shaftopt", "benchmarks"):
            shutil.copytree(ROOT / name, self.new.folder / name)
        compileall.compile_dir(folder, quiet=1)

    def study(self, name):
        path = self.old.folder / "studies" / f"{name}.toml"
        if name.startswith("generated-") and not path.exists():
            path.write_text(self.new.python("-c", GENERATE, name.partition("-")[2]).printed)
        return path

    def design(self, study):
        """The release's answer to a study, as a fixed study."""
        path = study.with_name(f"{study.stem}-design.toml")
        if not path.exists():
            self._keep_design(self.old.command("optimize", study)[1], path)
        return path

    def _keep_design(self, out, path):
        shutil.copy(next(out.glob("design.toml"), out / "nearest-miss.toml"), path)

    def both(self, name, study, *flags):
        return [version.command(name, study, *flags) for version in (self.old, self.new)]

    def evaluator(self, study):
        for size in (1, 256):
            runs = [each.python("-c", TIME_EVALUATOR, study, size) for each in (self.old, self.new)]
            timed = [Run(*(1e3 * t for t in json.loads(r.printed)), *r[2:]) for r in runs]
            show(f"evaluator, {size} (ms)", study, [timed])

    def optimize(self, study):
        (old, old_out), (new, new_out) = self.both("optimize", study)
        self._keep_design(old_out, study.with_name(f"{study.stem}-design.toml"))
        runs = [(old, new), *([run for run, _ in self.both("optimize", study)] for _ in range(2))]
        masses = (f"{record(out)['mass_kg']:.4g}" for out in (old_out, new_out))
        show("optimize", study, runs, f"{' / '.join(masses)} kg")

    def check(self, study):
        design = self.design(study)
        show("check", study, [[run for run, _ in self.both("check", design)] for _ in range(3)])

    def pareto(self, study):
        document = tomllib.loads(study.read_text(encoding="utf-8"))
        document["model"] = document.get("model", {}) | {"step_flexibility": False}
        like_release = self.folder / study.name
        like_release.write_text(tomli_w.dumps(document), encoding="utf-8")
        pairs, fronts = [], []
        for seed in range(self.seeds or (5 if study.stem in SEVERAL_SEEDS else 1)):
            old, old_out = self.old.command("pareto", study, "--seed", seed)
            if not seed:
                pairs.append((old, self.new.command("pareto", study)[0]))
            _, new_out = self.new.command("pareto", like_release, "--seed", seed)
            judged = self.new.python("-c", PASSING_TODAY, old_out / "result.json")
            released, passes = front_values(old_out), np.array(json.loads(judged.printed), bool)
            fronts.append((released, released[passes], front_values(new_out)))
        show("pareto", study, pairs, compared(fronts))

    def trade(self, study):
        if "crank" in tomllib.loads(study.read_text(encoding="utf-8")):
            return  # its pin and webs are solid
        runs = self.both("trade", study)
        ratios = (record(out)["mass_ratio"] for _, out in runs)
        said = " / ".join("none" if each is None else f"{each:.3f}" for each in ratios)
        show("trade", study, [[run for run, _ in runs]], f"mass ratio {said}")

    def sweep(self, study):
        varied = SWEPT if study.stem == "countershaft" else {"service_factor": "0.5..2:10000"}
        if "crank" in tomllib.loads(study.read_text(encoding="utf-8")):
            varied = {"service_factor": "0.5..2:200"}  # each has a case for every crank angle
        self._sweep(study, varied)
        if study.stem == "line-shaft":  # a short sweep keeps each whole result
            self._sweep(study, {"service_factor": "0.5..2:1000"})

    def _sweep(self, study, varied):
        flags = [word for pair in varied.items() for word in ("--vary", "=".join(pair))]
        runs = self.both("sweep", self.design(study), *flags)
        with open(runs[1][1] / "sweep.csv", encoding="utf-8") as table:
            said = f"{sum(1 for _ in table) - 1:,} checks"
        show("sweep", study, [[run for run, _ in runs]], said)


def show(part, study, pairs, remark=""):
    """One row of the table: medians over pairs of runs, as release / present."""
    cells = [part, study.stem]
    for field in ("wall", "cpu"):
        old, new = (statistics.median(getattr(p[i], field) for p in pairs) for i in (0, 1))
        cells += [f"{old:.3g} / {new:.3g}", f"{old / new:.2f}"]
    cells.append(" / ".join(f"{max(pair[i].megabytes for pair in pairs):.0f}" for i in (0, 1)))
    print(f"| {' | '.join(cells)} | {remark} |", flush=True)


def main():
    parts = ("evaluator", "optimize", "check", "pareto", "trade", "sweep")
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--quick", action="store_true", help="two studies and one seed")
    parser.add_argument("--study", action="append", help="an example, or generated-SEED")
    parser.add_argument(
        "--seeds", type=int, help="of each front; by default 5 of some and 1 of the rest"
    )
    asked = parser.parse_args()
    if unknown := set(asked.parts) - set(parts):
        parser.error(f"unknown parts: {', '.join(sorted(unknown))}")
    machine = f"{platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}"
    print(f"{machine}, Python {platform.python_version()}. Each pair is 0.1.0 / present.\n")
    print("| Part | Study | Wall (s) | Gain | CPU (s) | Gain | Memory (MB) | |")
    print("|---|---|---:|---:|---:|---:|---:|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        comparison = Comparison(Path(folder), asked.seeds or int(asked.quick))
        for name in asked.study or (QUICK if asked.quick else STUDIES):
            for part in asked.parts or parts:
                getattr(comparison, part)(comparison.study(name))


if __name__ == "__main__":
    main()
