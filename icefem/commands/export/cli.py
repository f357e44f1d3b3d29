"""The flags of `icefem export`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, solve_and_show


def command(
    case: CaseArgument,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ends in .inp, .bdf, .vtu or .msh.")],
    as_json: JsonOption = False,
) -> None:
    """Write the model as a CalculiX, Abaqus or Nastran deck, or as a mesh.

    Example:
        icefem new small-panel
        icefem export small-panel.toml side.inp
    """
    solve_and_show(lambda progress: icefem.export(case, file, progress=progress), as_json)
