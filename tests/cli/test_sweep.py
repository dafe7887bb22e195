import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest

STUDY = Path(__file__).parents[1] / "explore/sweep/everything.toml"


def command(out, *words):
    return [sys.executable, "-m", "shaftopt", "sweep", str(STUDY), "--out", str(out), *words]


def run(out, *words):
    return subprocess.run(command(out, *words), capture_output=True, text=True, check=False)


def test_json_alone_goes_to_standard_output(tmp_path):
    done = run(tmp_path, "--vary", "speed=100 rpm,900 rpm", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (tmp_path / "result.json").read_text()
    points = json.loads(done.stdout)["points"]
    assert [point["values"] for point in points] == [{"speed_rpm": 100}, {"speed_rpm": 900}]
    assert [point["result"]["status"] for point in points] == ["infeasible", "feasible"]
    assert (tmp_path / "sweep.csv").read_text("utf-8-sig").startswith("speed [rpm],status,")


def test_status_1_if_no_point_passes(tmp_path):
    done = run(tmp_path, "--vary", "speed=100 rpm,-1 rpm")
    assert done.returncode == 1
    assert "0 of 2 points pass; 1 invalid." in done.stdout


@pytest.mark.parametrize(("vary", "said"), [("sped=1 rpm", '"speed"'), ("speed", "needs a key")])
def test_a_bad_vary_is_refused_before_any_work(tmp_path, vary, said):
    done = run(tmp_path / "out", "--vary", vary)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr
    assert not (tmp_path / "out").exists()


def stored(out):
    path = out / ".resume/points.sqlite"
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as db,
    ):
        return db.execute("SELECT count(*) FROM finished").fetchone()[0]
    return 0


def test_the_same_command_resumes_after_kill_9(tmp_path):
    words = ("--vary", "speed=800 rpm..1000 rpm:300", "--workers", "1")
    with subprocess.Popen(command(tmp_path, *words)) as first:
        while not stored(tmp_path) and first.poll() is None:
            time.sleep(0.01)
        first.kill()
    kept = 100 * stored(tmp_path)
    assert kept
    assert f"{kept} points were kept from an earlier run." in run(tmp_path, *words).stdout
    points = json.loads((tmp_path / "result.json").read_text())["points"]
    speeds = [point["values"]["speed_rpm"] for point in points]
    assert speeds == pytest.approx([800 + 200 * i / 299 for i in range(300)])


def test_an_unknown_column_is_blamed_on_the_file_of_cases(tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text("speed,service_facter\n900 rpm,1.5\n")
    done = run(tmp_path / "out", "--cases", str(cases))
    assert done.returncode == 2
    assert done.stderr.startswith(f"{cases}: column") and "service_factor" in done.stderr


def test_an_empty_cell_keeps_its_column_and_unit_and_a_total_is_no_case(command, bar):
    study = bar(('torque_out = "1000 N*m"', 'torque_out = "rest"'))
    Path("cases.csv").write_text(
        "label,speed [rpm],motor.torque_in [kN*m],material\n"
        "light,720,,C45\nheavy,980,1.25,42CrMo4\nTotal,1700,1.25,\n"
    )
    ran = command("sweep", study, "--cases", "cases.csv")
    assert 'cases.csv:4: "Total" is not a case' in ran.out
    lines = Path("reports/bar/sweep.csv").read_text("utf-8-sig").splitlines()
    assert [line.split(",")[:3] for line in lines] == [
        ["speed [rpm]", "motor.torque_in [kN*m]", "material"],
        ["720", "1", "C45"],
        ["980", "1.25", "42CrMo4"],
    ]
