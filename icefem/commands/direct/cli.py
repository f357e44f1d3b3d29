"""The flags of `icefem direct`."""

from functools import partial
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import (
    CaseArgument,
    CheckMeshOption,
    JsonOption,
    OutOption,
    StrictOption,
    solve_and_show,
)


def command(
    case: CaseArgument,
    beams: Annotated[bool, typer.Option("--beams", help="Use a beam grillage in place of shells.")] = False,
    check_mesh: CheckMeshOption = False,
    out: OutOption = None,
    strict: StrictOption = False,
    as_json: JsonOption = False,
) -> None:
    """Check the stringers and web frames by direct analysis, each under its worst ice patch.

    Files go to CASE-direct, or CASE-beams.

    Example:
        icefem new uikku-stern-ia
        icefem direct uikku-stern-ia.toml
    """
    folder = out or f"{case.stem}-{'beams' if beams else 'direct'}"
    analysis = partial(icefem.direct, case, beams=beams, check_mesh=check_mesh, out=folder)
    solve_and_show(lambda progress: analysis(progress=progress), as_json, strict)
