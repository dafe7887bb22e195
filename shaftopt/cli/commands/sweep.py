"""`shaftopt sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from shaftopt.cli import output
from shaftopt.cli.options import AsJson, Out, Scheduler, Seed, StudyFile, Workers
from shaftopt.cli.progress import progress_bar
from shaftopt.cli.workers import ahead


def sweep(
    study: StudyFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES",
            help='A range, "speed=600 rpm..1800 rpm:5", or a list, "limits.twist=0.2 deg,0.3 deg". '
            "Repeat it for a grid.",
        ),
    ] = None,
    samples: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Take a Sobol sample of N points, not the grid."),
    ] = None,
    cases: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="Cases: a column for each key, a row for each case."),
    ] = None,
    out: Out = None,
    as_json: AsJson = False,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Check or optimise a study at many values of its inputs."""
    # A short sweep needs no worker, and one alone does not slow the start.
    with ahead(workers, scheduler, "shaftopt.explore.sweep.run", if_fresh=1):
        from shaftopt import api
        from shaftopt.cli.summaries import summary
        from shaftopt.explore.sweep.values import read_vary
        from shaftopt.report.files import protect

        loaded, varied = api.load(study), read_vary(vary or [])
        folder = output.folder(study, out)
        inputs = [study, *([cases] if cases else [])]
        protect(folder, ("sweep.csv", "result.json", "report.html"), inputs)
        with progress_bar("Sweeping") as progress:
            result = api.sweep(
                loaded,
                varied,
                cases=cases,
                samples=samples,
                seed=seed,
                workers=workers,
                scheduler=scheduler,
                store=folder / ".resume",
                progress=progress,
            )
    output.finish(
        result,
        folder,
        as_json=as_json,
        lines=summary(result),
        passed=result.feasible,
        inputs=inputs,
    )
