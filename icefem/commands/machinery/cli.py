"""The flags of `icefem machinery`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, StrictOption, show


def command(
    ship: Annotated[
        Path, typer.Argument(metavar="SHIP", help="A TOML file with a ship and a machinery table.")
    ],
    out: OutOption = None,
    strict: StrictOption = False,
    as_json: JsonOption = False,
) -> None:
    """Give the ice loads on a propeller, shaft line and thruster, and check their strength.

    Files go to SHIP-machinery.

    Example:
        icefem new machinery-ia
        icefem machinery machinery-ia.toml
    """
    show(icefem.machinery(ship, out=out or f"{ship.stem}-machinery"), as_json, strict)
