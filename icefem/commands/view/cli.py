"""The flags of `icefem view`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer


def command(
    result: Annotated[
        Path, typer.Argument(metavar="RESULT", help="The results of run, direct, dent, buckling or solve.")
    ],
    field: Annotated[
        str | None,
        typer.Option(
            "--field",
            metavar="NAME",
            help="The colour: plastic_strain (default if kept), von_mises, displacement or thickness.",
        ),
    ] = None,
    state: Annotated[
        str | None,
        typer.Option(
            "--state", metavar="STATE", help="peak (default) or unloaded; or the number of a step or a mode."
        ),
    ] = None,
    scale: Annotated[
        float | None,
        typer.Option("--scale", metavar="X", help="The factor on the displacements; 1 is true to scale."),
    ] = None,
    save: Annotated[
        Path | None, typer.Option("--save", metavar="FILE", help="Write a PNG instead of opening a window.")
    ] = None,
) -> None:
    """Show the deformed structure of a stored result, in a window or as a picture.

    Example:
        icefem new small-panel
        icefem run small-panel.toml
        icefem view small-panel-results --state unloaded --save dent.png
    """
    from icefem.commands.read_result import read_result
    from icefem.output.view.showing import show_stored

    # A missing .vtu is an error here, which follows.
    with warnings.catch_warnings(action="ignore"):
        stored = read_result(result)
    if told := show_stored(stored, result, field, state, scale, save):
        print(told)
