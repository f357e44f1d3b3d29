"""The flags of `icefem polaris`."""

from typing import Annotated

import typer

import icefem
from icefem.commands.flags import JsonOption, show
from icefem.commands.pairs import TypeThicknessOption, pairs

_ICE = (
    "An ice type or a thickness (0.8m), and its concentration. May be repeated; the rest is open water. "
    "Types: ice-free, new, grey, grey-white, thin-fy-1, thin-fy-2, medium-fy-under-1m, medium-fy, thick-fy, "
    "second-year, light-multi-year, heavy-multi-year."
)


def command(
    ice_class: Annotated[
        str, typer.Option(metavar="CLASS", help="PC1 to PC7, IA Super, IA, IB, IC or none.")
    ],
    ice: Annotated[list[str], typer.Option(metavar="TYPE=TENTHS", help=_ICE)],
    escort: Annotated[
        bool, typer.Option("--escort", help="Add 10 for an icebreaker's escort; in voyage planning only.")
    ] = False,
    decayed: Annotated[
        bool, typer.Option("--decayed", help="Qualified people on board confirm that the ice is decayed.")
    ] = False,
    type_thickness_m: TypeThicknessOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give the POLARIS risk index outcome and level of operation for an ice regime.

    Example:
        icefem polaris --ice-class PC6 --ice thick-fy=6 --ice 0.6m=3
    """
    upper = dict(pairs("--type-thickness-m", type_thickness_m, "thick-fy=2.0"))
    regime = pairs("--ice", ice, "thin-fy-2=6, for six tenths")
    show(icefem.polaris(ice_class, regime, escort=escort, decayed=decayed, type_thickness_m=upper), as_json)
