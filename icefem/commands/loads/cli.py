"""The flags of `icefem loads`."""

from typing import Annotated, Any

import typer

import icefem
from icefem.commands.flags import JsonOption, OutOption, show
from icefem.commands.loads.log_options import LoadOption, TableArgument, keywords, with_log_options


@with_log_options
def command(
    table: TableArgument,
    load: LoadOption,
    thickness: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The ice thickness to class by.")
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Fit extreme values to a log of measured ice loads.

    Files are written only with --out.

    Example:
        icefem new synthetic-voyage
        icefem loads synthetic-voyage.csv --load bow_kn --thickness thickness_m --out fits
    """
    show(icefem.fit_loads(table, load, thickness=thickness, out=out, **keywords(options)), as_json)
    if not (out or as_json):
        print("For plots and tables, add --out DIR.")
