"""Carries out a run, in a worker process, through the same calls as the command line."""

import base64
import json
import zlib
from functools import partial
from pathlib import Path
from typing import Any

from shaftopt import api
from shaftopt.parallel import runner
from shaftopt.progress import Progress, Reporter
from shaftopt.report.bundle import file_set
from shaftopt.report.contents.base import Content
from shaftopt.report.files import encoded
from shaftopt.report.omissions import Omissions
from shaftopt.service import views
from shaftopt.service.bodies import read_study
from shaftopt.service.jobs.run_requests import arguments
from shaftopt.service.jobs.store import DIGEST, RunRequest

Outcome = tuple[dict[str, Any], dict[str, bytes]]  # a summary, and each file compressed


def execute(
    request: RunRequest, workers: int, scheduler: str | None, checkpoints: Path, progress: Reporter
) -> Outcome:
    """Finished points go to the folder `checkpoints`, from which a second try resumes."""
    if request.command == "optimize" and scheduler:
        progress(Progress(0, 1, "on the cluster"))
        [(summary, files)] = runner.run(_optimize_as_json, [request], scheduler=scheduler)
        return summary, {name: base64.b64decode(text) for name, text in files.items()}
    if request.command == "optimize":
        return _outcome(request, progress=progress)
    place = {"scheduler": scheduler} if scheduler else {"workers": workers}
    return _outcome(request, **place, store=checkpoints, progress=progress)


def _optimize_as_json(request: RunRequest) -> tuple[dict[str, Any], dict[str, str]]:
    summary, files = _outcome(request)
    return summary, {name: base64.b64encode(data).decode() for name, data in files.items()}


def _outcome(request: RunRequest, **more: Any) -> Outcome:
    study = read_study(request.study)
    result = getattr(api, request.command)(study, **arguments(request), **more)
    contents, missing = file_set(result)
    omissions = Omissions()
    packed = {
        name: omissions.attempt(name, partial(_packed, content))
        for name, content in contents.items()
    }
    digest = omissions.attempt("The comparison view", lambda: views.digest(result))
    missing += tuple(omissions.sentences)
    digest = (digest or {"designs": [], "trial": {}}) | {"missing": missing}
    packed[DIGEST] = _packed(json.dumps(digest, allow_nan=False))
    return views.summary(result, missing), {name: data for name, data in packed.items() if data}


def _packed(content: Content) -> bytes:
    packer = zlib.compressobj(1)
    return b"".join(map(packer.compress, encoded(content))) + packer.flush()
