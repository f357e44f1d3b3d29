"""The flags of `icefem limit-thickness`."""

import re
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, show
from icefem.commands.loads.log_options import Panels, keywords, with_log_options
from icefem.commands.pairs import TypeThicknessOption, number, pairs
from icefem.commands.progress_bar import progress_bar
from icefem.errors import InputError

_EACH = "Give one, or one for each gauge."
_PLAN = "0.8=12, for 12 hours in 0.8 m"
_GUMBEL = "1.2=190,80: the ice thickness in m, and the location and scale in kN"
_CRITERIA: Panels = {
    "Capacity and risk": [
        ("capacity_kn", list[float], "KN", f"The capacity of one frame. {_EACH}"),
        ("yield_kn", list[float], "KN", "The load at first yield."),
        ("risk", float, "X", "Expected loads above the capacity per exposure. Default: 0.1."),
        ("yield_risk", float, "X", "The same for yield. Default: 1."),
        ("exposure_h", float, "HOURS", "The time in each class of ice. Default: 24."),
        ("ice_class", str, "CLASS", "For POLARIS. Default: the case's."),
        ("name", str, "TEXT", "The ship's name, for the report. Default: what the cases share."),
    ]
}


@partial(with_log_options, own_panels=_CRITERIA)
def command(
    table: Annotated[
        Path | None, typer.Argument(metavar="TABLE", help="The log: CSV, TSV, xlsx, TOA5, LabVIEW or catman.")
    ] = None,
    load: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="The loads. Repeat for several gauges.")
    ] = None,
    thickness: Annotated[str | None, typer.Option(metavar="COLUMN", help="The ice thickness.")] = None,
    model: Annotated[
        str,
        typer.Option(metavar="classes|trend", help="A fit for each class of ice, or one that follows it."),
    ] = "classes",
    reference: Annotated[
        str | None, typer.Option(metavar="uikku", help="In place of a log: MT Uikku's measured loads.")
    ] = None,
    gumbel: Annotated[
        list[str] | None,
        typer.Option(
            metavar="METRES=LOCATION,SCALE",
            help=(
                "In place of a log: in kN on one frame, or with --spacing-mm in kN/m. Repeat for each "
                "thickness."
            ),
        ),
    ] = None,
    case: Annotated[
        list[Path] | None,
        typer.Option("--case", metavar="CASE", help=f"A case to run, or a run's results folder. {_EACH}"),
    ] = None,
    plan: Annotated[
        list[str] | None,
        typer.Option(metavar="METRES=HOURS", help="A leg of a planned voyage. May be repeated."),
    ] = None,
    type_thickness_m: TypeThicknessOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Find the thickest ice that a hull may meet, from its capacity and measured or borrowed loads.

    Files go to TABLE-results, or without a log to limit-thickness-results.

    Example:
        icefem new synthetic-voyage
        icefem limit-thickness synthetic-voyage.csv --load bow_kn --thickness thickness_m --capacity-kn 804
        icefem new small-panel
        icefem limit-thickness --reference uikku --case small-panel.toml
    """
    legs = [
        (number("--plan", metres, metres, _PLAN), hours) for metres, hours in pairs("--plan", plan, _PLAN)
    ]
    types = dict(pairs("--type-thickness-m", type_thickness_m, "thick-fy=2.0"))
    given: dict[str, Any] = keywords(options) | {"case": case, "plan": legs, "type_thickness_m": types}
    given |= {"model": model, "reference": reference, "gumbel": list(map(_parameters, gumbel or ()))}
    folder = out or f"{table.stem if table else 'limit-thickness'}-results"
    with progress_bar() if case else nullcontext() as progress:
        result = icefem.limit_thickness(
            table, load or None, thickness, out=folder, progress=progress, **given
        )
    show(result, as_json)


def _parameters(typed: str) -> tuple[float, list[float]]:
    """A semicolon or a space between the two leaves the comma free to be a decimal mark."""
    thickness, _, rest = typed.partition("=")
    parts = re.split(r"\s*;\s*|\s*,?\s+" if re.search(r"[;\s]", rest.strip()) else ",", rest.strip())
    if len(parts) != 2:
        raise InputError(f"--gumbel {typed}: must be written as {_GUMBEL}")
    first, *others = (number("--gumbel", typed, part, _GUMBEL) for part in (thickness, *parts))
    return first, others
