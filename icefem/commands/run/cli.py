"""The flags of `icefem run`."""

import re
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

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
from icefem.errors import InputError


def command(
    case: CaseArgument,
    steps: Annotated[
        str | None,
        typer.Option(
            "--steps", metavar="STEPS", help="Write these steps' fields for ParaView: all, or as 5,10,-1."
        ),
    ] = None,
    measured: Annotated[
        Path | None,
        typer.Option(
            "--measured", metavar="TABLE", help="A test's deflection and load, to draw over the curve."
        ),
    ] = None,
    check_mesh: CheckMeshOption = False,
    out: OutOption = None,
    as_json: JsonOption = False,
    strict: StrictOption = False,
) -> None:
    """Load a side and unload it: find its capacity, or the permanent set of given cycles.

    Files go to CASE-results.

    Example:
        icefem new small-panel
        icefem run small-panel.toml
    """
    analysis = partial(icefem.run, case, steps=_steps(steps), measured=measured, check_mesh=check_mesh)
    folder = out or f"{case.stem}-results"
    solve_and_show(lambda progress: analysis(out=folder, progress=progress), as_json, strict)


def _steps(typed: str | None) -> Literal["all"] | list[int] | None:
    if typed is None:
        return None
    if typed.strip().lower() == "all":
        return "all"
    words = typed.replace(",", " ").split()
    if not words or not all(re.fullmatch(r"-?[0-9]{1,5}", word) for word in words):
        raise InputError(f"`steps={typed[:80]}`: must be all, or numbers of the curve's points, as 5,10,-1")
    return list(map(int, words))
