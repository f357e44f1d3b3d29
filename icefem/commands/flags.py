"""Options and output that the commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from icefem.commands.progress_bar import progress_bar
from icefem.errors import ConvergenceError
from icefem.output.result import Result
from icefem.progress import Progress


class CasePath(type(Path())):  # type: ignore[misc]
    """Each area of a ship file has a `stem` of its own, and so its own results folder."""

    @property
    def stem(self) -> str:
        from icefem.case.reading import file_stem

        return file_stem(self)


CaseArgument = Annotated[
    Path,
    typer.Argument(
        metavar="CASE",
        parser=CasePath,
        help="The case file (TOML), or an area of a ship file, as ship.toml#Bow.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
OutOption = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="The results folder.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Exit with status 1 if a check fails.")]
CheckMeshOption = Annotated[
    bool, typer.Option("--check-mesh", help="Repeat at half the element size, and show the change.")
]


def show(result: Result, as_json: bool, strict: bool = False) -> None:
    """Print `result`. With `strict`, end with status 1 if it has failed."""
    print(result.to_json() if as_json else result)
    if strict and getattr(result, "failed", False):
        raise typer.Exit(1)


def solve_and_show(analysis: Callable[[Progress], Result], as_json: bool, strict: bool = False) -> None:
    """Run `analysis` under a progress bar and print its result, also one that did not converge."""
    try:
        with progress_bar() as progress:
            result = analysis(progress)
    except ConvergenceError as error:
        if error.result:
            show(error.result, as_json)
        raise
    show(result, as_json, strict)
