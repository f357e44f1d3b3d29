"""The flags of `icefem draw`."""

from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, show


def command(
    case: CaseArgument,
    image_format: Annotated[
        str, typer.Option("--format", metavar="svg|png", help="The files' format.")
    ] = "svg",
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Draw the side with its dimensions, waterlines and ice patch, without meshing it.

    Files go to CASE-drawings.

    Example:
        icefem new pc6-side
        icefem draw pc6-side.toml
    """
    show(icefem.draw(case, format=image_format, out=out or f"{case.stem}-drawings"), as_json)
