"""What building tolerances do to the load at s/12 of the six Uikku designs."""

import numpy as np
from matplotlib.figure import Figure

from validation.findings.common import Run, cell, main, solve
from validation.parts import Measured, percent

EXAMPLES = [f"{region}-{ice_class}" for region in ("bow", "stern") for ice_class in ("ias", "ia", "ib")]
SPANS_MM = {"bow": 2000, "stern": 1220}
FLAWS = ("as drawn", "default tolerances", "the same, frames bowed inboard", "tilt and ripple alone")


def compute() -> list[Run]:
    runs = []
    for example in EXAMPLES:
        inboard = {"bow_mm": 0.0015 * SPANS_MM[example.partition("-")[0]]}
        tables = (None, {"shape": "tolerances"}, inboard, {"plate_mm": 0, "bow_mm": 0})
        for name, flaw in zip(FLAWS, tables, strict=True):
            runs.append(solve(example, {"imperfection": flaw}, flaw=name))
    return runs


def tabulate(runs: list[Run]) -> Measured:
    drawn, built = runs[:: len(FLAWS)], runs[1 :: len(FLAWS)]
    pairs = zip(built, drawn, strict=True)
    yields = (percent(one["first_yield_kn"] / other["first_yield_kn"] - 1, 0) for one, other in pairs)
    rows = [
        ["as drawn, kN", *map(cell, drawn)],
        [FLAWS[1], *map(cell, built)],
        ["their first yield", *yields],
    ]
    return Measured(("", *EXAMPLES), rows)


def draw(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    axes = figure.subplots()
    loads = np.array([run["capacity_kn"] for run in runs], float).reshape(len(EXAMPLES), len(FLAWS))
    for column, name in list(enumerate(FLAWS))[1:]:
        change = 100 * (loads[:, column] / loads[:, 0] - 1)
        bars = axes.bar(np.arange(len(EXAMPLES)) + 0.28 * (column - 2), change, 0.28, label=name)
        axes.bar_label(bars, fmt="%+.1f")
    names = [
        f"{run['name'].removeprefix('Uikku ')}\n{run['capacity_kn']:.0f} kN" for run in runs[:: len(FLAWS)]
    ]
    axes.set_xticks(range(len(EXAMPLES)), names)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(title="Uikku with building tolerances", ylabel="change of the load at s/12, %", ymargin=0.12)
    axes.legend()
    return figure


if __name__ == "__main__":
    main("tolerances", compute, tabulate, draw)
