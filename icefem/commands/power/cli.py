"""The flags of `icefem power`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, StrictOption, show


def command(
    ship: Annotated[Path, typer.Argument(metavar="SHIP", help="A TOML file with a ship table.")],
    out: OutOption = None,
    strict: StrictOption = False,
    as_json: JsonOption = False,
) -> None:
    """Give the engine output that a Baltic, Lake Vänern or Arctic class requires.

    Files are written only with --out.

    Example:
        icefem new power-ia
        icefem power power-ia.toml
    """
    show(icefem.required_power(ship, out=out), as_json, strict)
