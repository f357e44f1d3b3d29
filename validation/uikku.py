"""The six MT Uikku grillages beside the paper and beside CalculiX, and their convergence.

python -m validation.uikku [convergence | calculix | paper | experiments]
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

import icefem
from icefem.capacity.analysis import find_capacity
from icefem.capacity.loading import Loading
from icefem.side.model import build_model
from icefem.solver.nonlinear import path
from validation import uikku_reference as known
from validation.parts import Measured, percent, percent_range, run_parts
from validation.tables import save_figure
from validation.uikku_reference import DESIGNS, uikku

_CLASSES = {"ias": "IA Super", "ia": "IA", "ib": "IB"}
_NAMES = [f"{region} {_CLASSES[ice_class]}" for region, ice_class in (each.split("-") for each in DESIGNS)]
_COLUMNS = ("", *_NAMES)
_AS_DRAWN = {"model.check_imperfection": False}
# The experiments start from the mesh of the comparison with CalculiX.
_BASE = {"model.mesh_mm": 44}
_EXPERIMENTS: dict[str, dict[str, Any]] = {
    "88 mm elements": {"model.mesh_mm": 88},
    "small deflections": {"model.large_deflection": False},
    "webs of clear height (`flange_offset`)": {"model.flange_offset": True},
    "one stringer bay, not three": {"grillage.bays": [5, 1]},
    "five stringer bays": {"grillage.bays": [5, 5]},
    "three web-frame bays, not five": {"grillage.bays": [3, 3]},
    "clamped edges": {"grillage.edges": "clamped"},
}


@cache
def _default_run(design: str) -> Any:
    return icefem.run(uikku(design, _AS_DRAWN))


def limit_load(design: str, changes: dict[str, Any], drilling_times: float = 1.0) -> float:
    """The load at s/12 by real unloading; NaN if the side collapses sooner."""
    side = build_model(uikku(design, _AS_DRAWN | changes))
    side = replace(side, shell=replace(side.shell, drilling=drilling_times * side.shell.drilling))
    return find_capacity(side).load_at_limit_set_kn or np.nan


def shifted_line(design: str) -> tuple[float, float]:
    """The paper's method: one cycle to a fixed pressure, whose unloading line is shifted back to s/12.

    Gives the load by the first slope of unloading, and by its chord.
    """
    side = build_model(uikku(design))
    loading, peak = Loading(side), known.PAPER_PEAK_MPA[design.split("-")[0]] / side.patch.pressure
    loading.first_yield_kn()
    cycle, deflection = loading.cycle(peak), loading.surveyor.deflection
    first = 1 / deflection(loading.solver.elastic_response(cycle.peak, side.unit_force))
    chord = peak / deflection(cycle.peak.displacement - cycle.unloaded.displacement)
    kn, mm = np.array([(0, 0), *loading.branches[0].curve]).T
    loads = [
        np.interp(side.layout.spacing / 12, mm - kn / slope, kn, right=np.nan) for slope in (first, chord)
    ]
    return float(loads[0]), float(loads[1])


def _row(name: str, values: Iterable[float]) -> tuple[str, ...]:
    return (name, *(f"{value:.0f}" for value in values))


def _change(name: str, values: Sequence[float], bases: Sequence[float], digits: int = 1) -> tuple[str, ...]:
    changes = np.divide(values, bases) - 1
    return (name, *("collapses" if np.isnan(each) else percent(each, digits) for each in changes))


def beside_the_paper() -> Measured:
    runs = [_default_run(design) for design in DESIGNS]
    by_first, by_chord = zip(*map(shifted_line, DESIGNS), strict=True)
    methods = {
        "icefem, by unloading": [run.load_at_limit_set_kn for run in runs],
        "icefem, shifted chord": by_chord,
        "icefem, shifted first slope": by_first,
    }
    _draw_loads({"paper": known.PAPER_LIMIT_KN, **methods})
    beside = {
        "design load": (known.PAPER_DESIGN_KN, [run.design_load_kn for run in runs]),
        "three hinges": (known.PAPER_THREE_HINGE_KN, [run.three_hinge_kn for run in runs]),
        "yield": (known.PAPER_YIELD_KN, [run.first_yield_kn for run in runs]),
    }
    rows = [_row("load at s/12: paper", known.PAPER_LIMIT_KN)]
    rows += [_change(name, loads, known.PAPER_LIMIT_KN) for name, loads in methods.items()]
    for name, (theirs, ours) in beside.items():
        pairs = (f"{one:.0f}, {other:.0f}" for one, other in zip(theirs, ours, strict=True))
        rows.append((f"{name}: paper, icefem", *pairs))
    return Measured(("kN on one frame", *_NAMES), rows)


def _draw_loads(series: dict[str, Any]) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes, places = figure.subplots(), np.arange(len(DESIGNS))
    for column, (name, loads) in enumerate(series.items()):
        colour = f"C{column - 1}" if column else "0.55"
        bars = axes.bar(places + 0.22 * (column - 1.5), loads, 0.22, label=name, color=colour)
        axes.bar_label(bars, fmt="%.0f", fontsize="x-small")
    axes.set_xticks(places, _NAMES)
    axes.set(ylabel="load on one frame at s/12, kN", ymargin=0.08)
    axes.legend()
    save_figure(figure, "uikku-paper")


def experiments() -> Measured:
    bases = [limit_load(design, _BASE) for design in DESIGNS]
    rows = [_row("with 44 mm elements, kN", bases)]
    for name, changes in _EXPERIMENTS.items():
        rows.append(_change(name, [limit_load(design, _BASE | changes) for design in DESIGNS], bases))
    return Measured(_COLUMNS, rows)


def beside_calculix() -> Measured:
    figure, rows = Figure(figsize=(9, 3.8), layout="constrained"), []
    axes = figure.subplots()
    for reference in known.REFERENCES:
        result = reference.solved()
        at_set = (result.load_at_limit_set_kn or np.nan) / reference.load_kn[-1] - 1
        rows.append((reference.name, percent_range(reference.load_ratios(result) - 1), percent(at_set)))
        (line,) = axes.plot(result.curve.deflection_mm, result.curve.load_kn, lw=1, label=reference.name)
        marks = (*reference.deflection_mm, reference.set_mm), (*reference.load_kn, 0)
        axes.plot(*marks, "o", color=line.get_color(), markersize=4)
    axes.set(xlabel="deflection, mm", ylabel="load on one frame, kN")
    figure.legend(loc="outside right upper", title="lines: icefem; dots: CalculiX", fontsize="small")
    save_figure(figure, "uikku-calculix")
    return Measured(("model", "load at equal deflection", "at equal permanent set"), rows)


def convergence() -> Measured:
    runs = [_default_run(design) for design in DESIGNS]
    bases = [run.load_at_limit_set_kn for run in runs]
    halved = [
        limit_load(design, {"model.mesh_mm": run.input.model.mesh_mm / 2})
        for design, run in zip(DESIGNS, runs, strict=True)
    ]
    rows = [_row("default, kN", bases), _change("half the element size", halved, bases)]
    for times in (0.1, 10):
        loads = [limit_load(design, {}, times) for design in DESIGNS]
        rows.append(_change(f"drilling stiffness × {times}", loads, bases, digits=2))
    usual = path.DEFAULT_SETTINGS
    sizes = ("max_bend", "max_increment", "min_increment")
    finer = replace(usual, **{name: getattr(usual, name) / 4 for name in sizes})
    with patch.object(path, "DEFAULT_SETTINGS", finer):
        loads = [limit_load(design, {}) for design in DESIGNS]
    return Measured(_COLUMNS, [*rows, _change("increments a quarter as long", loads, bases)])


if __name__ == "__main__":
    parts = {
        "convergence": convergence,
        "calculix": beside_calculix,
        "paper": beside_the_paper,
        "experiments": experiments,
    }
    run_parts("uikku", __doc__, parts)
