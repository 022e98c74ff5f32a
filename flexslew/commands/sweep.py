"""`flexslew sweep`."""

from pathlib import Path
from typing import Annotated

import typer


def sweep(
    step: Annotated[str, typer.Option(metavar="AXIS", help="The steps.")],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="The table to write, or to resume.")],
    mode: Annotated[
        list[str] | None,
        typer.Option(
            metavar="AXIS[:AXIS]", help="Frequencies and damping ratios; repeat for more.  [default: 1]"
        ),
    ] = None,
    sample: Annotated[
        int | None, typer.Option(metavar="N", help="Draw N cases in place of the grid.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the sample.")] = 0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Processes to use.  [default: one for each core]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
) -> None:
    """Map time, penalty and switch count over a grid or a sample.

    An AXIS is a number, a list (1,2,5), or a range: 1..9@5 has five evenly spaced points, and 1e-3..1e3@61log
    has 61 in equal ratios. With --sample the count may be left out: 1..9 or 1e-3..1e3@log.

    The same command resumes a run that was cut short.
    """
    from flexslew import sweeps

    print(
        sweeps.sweep(
            step, mode or [1], out=out, sample=sample, seed=seed, workers=workers, scheduler=scheduler
        )
    )
