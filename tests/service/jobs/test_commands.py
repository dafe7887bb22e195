"""What a worker makes of a run."""

import json
import zlib

from shaftopt.service.jobs.commands import execute
from shaftopt.service.jobs.store import DIGEST, RunRequest


def test_a_drawing_that_fails_does_not_fail_the_run(bar, tmp_path, monkeypatch, least_diameter):
    monkeypatch.setattr("shaftopt.report.drawing.dxf.drawing", lambda result: 1 / 0)
    summary, files = execute(RunRequest("optimize", bar(), {}), 1, None, tmp_path, lambda _: None)
    result, digest = (json.loads(zlib.decompress(files[name])) for name in ("result.json", DIGEST))
    assert result["segments"][0]["diameter_m"] == least_diameter()
    assert "drawing.dxf" not in files and {"report.html", "design.toml"} <= set(files)
    [missing] = digest["missing"]
    assert summary["passes"] and missing.startswith("drawing.dxf") and missing in summary["text"]
