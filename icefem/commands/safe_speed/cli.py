"""The flags of `icefem safe-speed`."""

from functools import partial
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, solve_and_show


def command(
    case: CaseArgument,
    speed_knots: Annotated[
        float | None, typer.Option(metavar="KNOTS", help="Also give the limit ice thickness at this speed.")
    ] = None,
    ice_class: Annotated[
        str | None, typer.Option(metavar="CLASS", help="For POLARIS. Default: the case's.")
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the safe speed in ice of each thickness, from the hull form and the side's capacity.

    Files go to CASE-safe-speed.

    Example:
        icefem new safe-speed
        icefem safe-speed safe-speed.toml --speed-knots 5
    """
    folder = out or f"{case.stem}-safe-speed"
    study = partial(icefem.safe_speed, case, speed_knots=speed_knots, ice_class=ice_class, out=folder)
    solve_and_show(lambda progress: study(progress=progress), as_json)
