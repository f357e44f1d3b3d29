"""The flags of `icefem buckling`."""

from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, solve_and_show


def command(
    case: CaseArgument,
    modes: Annotated[int, typer.Option("--modes", metavar="N", help="How many of the lowest modes.")] = 4,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the elastic buckling loads and modes of a side under its ice patch.

    Files are written only with --out.

    Example:
        icefem new small-panel
        icefem buckling small-panel.toml --modes 2 --out modes
    """
    solve_and_show(lambda progress: icefem.buckling(case, modes=modes, out=out, progress=progress), as_json)
