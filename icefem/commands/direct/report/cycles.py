"""The load cycles of a nonlinear analysis, and the path to its first limit, as a report shows them."""

import numpy as np

from icefem.commands.direct.nonlinear.cycle import LoadCycle
from icefem.commands.direct.result import DirectResult
from icefem.output.html.page import Block, Text, grid
from icefem.output.html.plots import curves
from icefem.output.result import Table

_COLUMNS = (
    *("cycle", "member", "patch x, y, mm", "imperfection, mm", "load carried", "stable"),
    *("permanent set, mm", "sideways set, mm", "plastic strain, %", "reserve factor", "first limit"),
)


def cycle_blocks(result: DirectResult) -> list[Block]:
    if not result.cycles:
        return []
    numbered = list(enumerate(result.cycles, 1))
    lines = [
        (f"{number}: {cycle.name}, patch at {_place(cycle)} mm", cycle.deflection_mm, cycle.force_kn)
        for number, cycle in numbered
        if cycle.imperfection_mm >= 0
    ]
    labels = "mean deflection under the patch, mm", "force of the patch, kN"
    return [
        Text("Once a reserve factor is found, the later patches are raised only as far as that."),
        grid(Table("", [(str(number), *_row(cycle)) for number, cycle in numbered], _COLUMNS), "wide"),
        curves(lines, labels, "Each patch put on and taken off, with the positive imperfection."),
        *_to_limit(result),
    ]


def _place(cycle: LoadCycle) -> str:
    return ", ".join(map(str, np.rint(cycle.patch.at_mm).astype(int)))


def _row(cycle: LoadCycle) -> tuple[str, ...]:
    strain, path = cycle.plastic_strain and 100 * cycle.plastic_strain, cycle.to_limit
    assert path
    return (
        cycle.name,
        _place(cycle),
        f"{cycle.imperfection_mm:+.2f}",
        "all" if cycle.carried >= 1 else f"FAILS at {100 * cycle.carried:.0f} %",
        "yes" if cycle.stable and path.stable else "no",
        *(
            "-" if each is None else f"{each:.2f}"
            for each in (cycle.permanent_set_mm, cycle.sideways_set_mm, strain)
        ),
        f"{'' if path.limit else '> '}{path.factor:.2f}",
        path.limit.replace("_", " ") or "-",
    )


def _to_limit(result: DirectResult) -> list[Block]:
    for number, cycle in enumerate(result.cycles, 1):
        if (path := cycle.to_limit) and path.limit and path.factor == result.reserve_factor:
            lines = [
                ("in the plane of the web", np.abs(path.in_plane_mm).tolist(), path.load_factors),
                ("out of that plane", np.abs(path.sideways_mm).tolist(), path.load_factors),
            ]
            caption = f"Cycle {number} raised to its first limit, at the web's most deflected points."
            return [curves(lines, ("deflection, mm", "multiple of the rule's load"), caption)]
    return []
