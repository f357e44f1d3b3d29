"""The flags of `icefem new`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, show


def command(
    example: Annotated[str | None, typer.Argument(metavar="EXAMPLE", help="Leave out to list them.")] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write into.")] = Path(),
    as_json: JsonOption = False,
) -> None:
    """Write an example to edit.

    Example:
        icefem new
        icefem new small-panel
    """
    show(icefem.new(example, out=out), as_json)
