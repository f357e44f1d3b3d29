"""The flags of `icefem study`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CasePath, JsonOption, OutOption, show
from icefem.commands.progress_bar import print_line


def command(
    file: Annotated[
        Path, typer.Argument(metavar="STUDY", parser=CasePath, help="A case file with a table named vary.")
    ],
    out: OutOption = None,
    scheduler: Annotated[
        str | None,
        typer.Option(
            "--scheduler", metavar="ADDRESS", help="Your dask scheduler's address, or its .json file."
        ),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option("--workers", metavar="N", help="Local processes; by default one for each core."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with status 1 if a case or a check fails.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Run many variants of a case side by side. Started again, it resumes where it stopped.

    Files go to STUDY-results.

    Example:
        icefem new study-grid
        icefem study study-grid.toml --workers 2
    """
    folder = out or f"{file.stem}-results"
    result = icefem.study(file, out=folder, scheduler=scheduler, workers=workers, progress=print_line)
    show(result, as_json, strict)
