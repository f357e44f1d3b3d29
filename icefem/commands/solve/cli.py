"""The flags of `icefem solve`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, solve_and_show


def command(
    deck: Annotated[Path, typer.Argument(metavar="DECK", help="The input deck (.inp).")],
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run the static and buckling steps of an Abaqus or CalculiX shell deck.

    Files go to DECK-solved.

    Example:
        icefem new small-panel
        icefem export small-panel.toml side.inp
        icefem solve side.inp
    """
    # Not STEM-results, where the case that the deck was exported from has its own.
    folder = out or f"{deck.stem}-solved"
    solve_and_show(lambda progress: icefem.solve(deck, out=folder, progress=progress), as_json)
