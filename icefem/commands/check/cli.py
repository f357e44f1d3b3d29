"""The flags of `icefem check`."""

import re
from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, StrictOption, show
from icefem.commands.pairs import number
from icefem.commands.progress_bar import print_line
from icefem.errors import InputError


def command(
    ship: Annotated[Path, typer.Argument(metavar="SHIP", help="The ship file (TOML).")],
    fe: Annotated[bool, typer.Option("--fe", help="Add each area's capacity and direct analysis.")] = False,
    classes: Annotated[
        list[str] | None,
        typer.Option("--class", metavar="CLASS,...", help="Other ice classes to compare."),
    ] = None,
    at: Annotated[
        list[str] | None,
        typer.Option(
            "--at", metavar="X,Z", help="Name the region X m abaft the stem, Z m above the base line."
        ),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option("--workers", metavar="N", help="Processes for --fe; by default one for each core."),
    ] = None,
    out: OutOption = None,
    strict: StrictOption = False,
    as_json: JsonOption = False,
) -> None:
    """Check a whole ship against its ice class, and write one report.

    Files go to SHIP-check.

    Example:
        icefem new ship-ia
        icefem check ship-ia.toml --class IB,PC6
    """
    result = icefem.check_ship(
        ship,
        fe=fe,
        classes=classes or (),
        at=[_place(each) for each in at or ()],
        workers=workers,
        out=out or f"{ship.stem}-check",
        progress=print_line,
    )
    show(result, as_json, strict)


def _place(typed: str) -> tuple[float, float]:
    """With decimal commas, a semicolon or a space parts the two."""
    parts = re.split(r"\s*;\s*|,?\s+", typed.strip())
    parts = parts if len(parts) > 1 else typed.split(",")
    if len(parts) != 2:
        raise InputError(f"--at {typed}: must be written as 30,5.5")
    return number("--at", typed, parts[0], "30,5.5"), number("--at", typed, parts[1], "30,5.5")
