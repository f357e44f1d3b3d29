"""The flags of `icefem frame-loads`."""

from pathlib import Path
from typing import Annotated

import typer

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, show


def command(
    case: CaseArgument,
    log: Annotated[
        Path | None,
        typer.Argument(metavar="[LOG]", help="The strains: CSV, TSV, xlsx, TOA5, LabVIEW or catman."),
    ] = None,
    linear: Annotated[
        bool, typer.Option("--linear", help="Use the matrix alone, without fitting the contact's edges.")
    ] = False,
    zero_min: Annotated[
        float | None, typer.Option(metavar="MIN", help="Take off the drift: the median of each such stretch.")
    ] = None,
    negate: Annotated[bool, typer.Option("--negate", help="Reverse the sign of the strains.")] = False,
    time: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Detected automatically. Repeat for date and clock time."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The log's worksheet.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The log's decimal mark, if in doubt.")
    ] = None,
    dates: Annotated[
        str | None, typer.Option(metavar="dmy|mdy", help="Whether its days or months are first, if in doubt.")
    ] = None,
    missing: Annotated[
        list[str] | None, typer.Option(metavar="VALUE", help="A further word or number for no strain.")
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Calibrate shear gauges on frames, and turn a log of their strains into frame loads.

    Files go to CASE-frame-loads.

    Example:
        icefem new gauged-frames
        icefem frame-loads gauged-frames.toml
    """
    result = icefem.frame_loads(
        case,
        log,
        linear=linear,
        zero_min=zero_min,
        negate=negate,
        time=time or None,
        sheet=sheet,
        decimal=decimal,
        dates=dates,
        missing=missing or (),
        out=out or f"{case.stem}-frame-loads",
    )
    show(result, as_json)
