"""The flags of `icefem dent`."""

from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, solve_and_show


def command(
    case: CaseArgument,
    set_mm: Annotated[
        float, typer.Option("--set-mm", metavar="X", help="The surveyed permanent set, in mm.")
    ],
    plate: Annotated[
        bool, typer.Option("--plate", help="It is the plate's dent between two frames, not a frame's.")
    ] = False,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the load that left a surveyed permanent set of a frame, or a plate dent.

    Files are written only with --out.

    Example:
        icefem new small-panel
        icefem dent small-panel.toml --set-mm 18
    """
    solve_and_show(
        lambda progress: icefem.dent(case, set_mm, plate=plate, out=out, progress=progress), as_json
    )
