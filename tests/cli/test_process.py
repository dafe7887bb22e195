"""What a process shows: its streams, its limits, its imports, and outputs that fail."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import shaftopt
from shaftopt.report import files

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and limits")


def process(*arguments, environment=(), python=(), **options):
    return subprocess.run(
        [sys.executable, *python, "-m", "shaftopt", *arguments],
        env=os.environ | dict(environment),
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options,
        timeout=120,
    )


def imported(*arguments):
    lines = process(*arguments, python=["-X", "importtime"]).stderr.decode().splitlines()
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


def test_version_and_schema(command):
    assert command("--version") == (0, f"shaftopt {shaftopt.__version__}\n", "")
    assert "segment" in json.loads(command("schema").out)["properties"]


def test_heavy_libraries_wait_until_they_are_needed(bar):
    heavy = {"scipy", "pandas", "optuna", "fastapi", "dask"}
    for_help, for_check = imported("--help"), imported("check", bar(), "--json")
    assert "typer" in for_help and not for_help & {*heavy, "numpy"}
    assert "numpy" in for_check and not for_check & {*heavy, "ezdxf", "plotly"}
    assert sys.platform == "win32" or not for_check & {"pydantic", "pydantic_core"}


def test_shell_completion():
    asking = {"_SHAFTOPT_COMPLETE": "complete_bash", "COMP_WORDS": "shaftopt che"}
    assert process(environment=asking | {"COMP_CWORD": "1"}).stdout.split() == [b"check"]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_terminal_without_utf_8(bar, encoding):
    study = bar(("Torsion bar", "Arbre à cames σ 轴"))
    ran = process("check", study, environment={"PYTHONIOENCODING": encoding})
    title = f"Arbre {'a' if encoding == 'ascii' else 'à'} cames sigma ?"
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert ran.stdout.decode(encoding).startswith(title)


def test_help_on_an_ascii_terminal():
    ran = process("--help", environment={"PYTHONIOENCODING": "ascii"})
    assert ran.returncode == 0 and "optimize" in ran.stdout.decode("ascii")


def test_a_closed_pipe_keeps_the_verdict(bar):
    reader, writer = os.pipe()
    os.close(reader)
    ran = process("check", bar(), "--json", stdout=writer)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (0, b"")


@posix
def test_a_full_standard_output(bar):
    with open("/dev/full", "w") as full:
        ran = process("check", bar(), stdout=full)
    assert (ran.returncode, ran.stderr) == (2, b"standard output: No space left on device.\n")


@posix
def test_a_disk_that_fills_leaves_the_earlier_files_whole(command, bar):
    import resource

    def contents():
        return {path.name: path.read_bytes() for path in Path("reports/bar").iterdir()}

    command("check", bar())
    earlier = contents()
    ran = process(
        "check",
        bar(('diameter = "50 mm"', 'diameter = "55 mm"')),
        python=["-B"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert ran.returncode == 2 and ran.stderr.startswith(b"reports/bar: cannot be written")
    assert contents() == earlier


@posix
def test_progress_shows_on_a_terminal_and_stays_out_of_the_json(bar):
    study = bar(('diameter = "50 mm"', 'diameter = ["40 mm", "50 mm"]'))
    screen, device = os.openpty()
    with (
        open("printed.json", "w") as printed,
        subprocess.Popen(
            [sys.executable, "-m", "shaftopt", "optimize", study, "--json"],
            env=os.environ | {"TERM": "xterm"},
            stdout=printed,
            stderr=device,
        ),
    ):
        os.close(device)
        shown = b""
        with pytest.raises(OSError):  # how a terminal says that the process has gone
            while True:
                shown += os.read(screen, 4096)
    os.close(screen)
    assert b"Searching" in shown
    assert json.loads(Path("printed.json").read_text())["status"] == "feasible"


@posix
@pytest.mark.parametrize(
    ("more", "flags", "words"),
    [
        ("# filler\n" * 200_000, (), b"limit of 1 MB"),
        ('[[segment]]\nlength = "1 mm"\ndiameter = "50 mm"\n' * 5000, (), b"the limit is 300"),
        ('[[disc]]\nat = "1 mm"\n' * 5000, (), b"the limit is 200"),
        (
            '[[disc]]\nat = { min = "0 mm", max = "500 mm", step = "1e-9 mm" }\n',
            (),
            b"the limit is 10000",
        ),
        (
            "",
            ("--vary", "service_factor=1..2:100000", "--vary", "bore_ratio=0..0.5:100000"),
            b"1,000,000",
        ),
    ],
    ids=["bytes", "segments", "parts", "choices", "points"],
)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory(bar, more, flags, words):
    import resource

    study = Path(bar())
    study.write_text(study.read_text(encoding="utf-8") + more, encoding="utf-8")
    ran = process(
        "sweep" if flags else "optimize",
        study,
        *flags,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert ran.returncode == 2 and words in ran.stderr


FREE = ('diameter = "50 mm"', 'diameter = ["40 mm", "50 mm", "60 mm"]')
OUT = Path("reports/bar")


def broken(*_):
    raise ZeroDivisionError("planted")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("function", "name"),
    [
        ("shaftopt.report.drawing.dxf.drawing", "drawing.dxf"),
        ("shaftopt.report.bundle.render", "report.html"),
    ],
)
def test_a_file_that_cannot_be_made_leaves_the_rest(command, bar, monkeypatch, function, name):
    command("optimize", bar(FREE))
    earlier = set(contents(OUT))
    monkeypatch.setattr(function, broken)
    ran = command("optimize", bar(FREE, ('"50 MPa"', '"30 MPa"')))
    assert ran.status == 3 and f"{name} could not be made" in ran.err and "PASSES" in ran.out
    assert set(contents(OUT)) == earlier - {name}
    assert json.loads((OUT / "result.json").read_text())["segments"][0]["diameter_m"] == 0.06


def test_a_summary_that_cannot_be_made_leaves_the_files(command, bar, monkeypatch):
    monkeypatch.setattr("shaftopt.cli.terminal.Styled", broken)
    ran = command("check", bar())
    assert ran.status == 3 and "summary could not be made" in ran.err
    assert str(OUT / "report.html") in ran.out and (OUT / "result.json").exists()


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_a_drawing_that_is_open_in_cad(command, bar, monkeypatch, flags):
    command("optimize", bar(FREE))
    earlier, replace = contents(OUT), os.replace

    def guarded(source, target):
        if OUT / "drawing.dxf" in (source, target):
            raise PermissionError(13, "Access is denied", str(source))
        replace(source, target)

    monkeypatch.setattr(os, "replace", guarded)
    monkeypatch.setattr(files, "_PAUSES", ())
    ran = command("optimize", bar(FREE, ('"50 MPa"', '"30 MPa"')), *flags)
    [kept] = OUT.glob("new-result-*")
    assert ran.status == 2 and ran.err.startswith(str(OUT / "drawing.dxf")) and str(kept) in ran.err
    assert contents(OUT) == earlier and set(contents(kept)) == set(earlier)
    assert b'"60 mm"' in contents(kept)["design.toml"]
    assert json.loads(ran.out)["status"] == "feasible" if flags else str(kept) in ran.out
