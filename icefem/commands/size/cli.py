"""The flags of `icefem size`."""

import re
from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, StrictOption, show
from icefem.commands.pairs import number
from icefem.commands.progress_bar import print_line


def command(
    case: CaseArgument,
    target_kn: Annotated[
        float | None,
        typer.Option("--target-kn", metavar="KN", help="The capacity wanted, on one frame."),
    ] = None,
    spacings_mm: Annotated[
        list[str] | None,
        typer.Option("--spacings-mm", metavar="MM,MM,...", help="The frame spacings to try."),
    ] = None,
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="The folder for the sized case.")
    ] = Path(),
    strict: StrictOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the lightest plate and sections that pass the rules, and write them as a new case file.

    It writes CASE-sized.toml and CASE-sized.json, and never over a case file that differs.

    Example:
        icefem new small-panel
        icefem size small-panel.toml --spacings-mm 280,350
    """
    typed = ",".join(spacings_mm or ())
    spacings = [number("--spacings-mm", typed, part, "350,400") for part in re.findall(r"[^,;\s]+", typed)]
    result = icefem.size(
        case, target_kn=target_kn, spacings_mm=spacings or None, out=out, progress=print_line
    )
    show(result, as_json, strict)
