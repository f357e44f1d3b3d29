"""The six MT Uikku grillages beside the paper and beside CalculiX: `python -m validation.uikku`."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any
from unittest.mock import patch

import numpy as np

import icefem
from icefem.capacity.analysis import find_capacity
from icefem.capacity.loading import Loading
from icefem.output.result import Table
from icefem.side.model import build_model
from icefem.solver.nonlinear import path
from validation import uikku_reference as known
from validation.uikku_reference import DESIGNS, uikku

_COLUMNS = ("", *DESIGNS)
# The experiments start from this mesh, which is four times as quick as the default.
_BASE = {"model.mesh_mm": 44}
_EXPERIMENTS: dict[str, dict[str, Any]] = {
    "88 mm elements": {"model.mesh_mm": 88},
    "default elements, 29 mm": {"model.mesh_mm": None},
    "small deflections": {"model.large_deflection": False},
    "webs of clear height (flange_offset)": {"model.flange_offset": True},
    "one stringer bay, not three": {"grillage.bays": [5, 1]},
    "five stringer bays": {"grillage.bays": [5, 5]},
    "three web-frame bays, not five": {"grillage.bays": [3, 3]},
    "clamped edges": {"grillage.edges": "clamped"},
}


@cache
def _default_run(design: str) -> Any:
    return icefem.run(uikku(design))


def limit_load(design: str, changes: dict[str, Any], drilling_times: float = 1.0) -> float:
    """The load at s/12 by real unloading; NaN if the side collapses sooner."""
    side = build_model(uikku(design, changes))
    side = replace(side, shell=replace(side.shell, drilling=drilling_times * side.shell.drilling))
    return find_capacity(side).load_at_limit_set_kn or np.nan


def shifted_line(design: str) -> tuple[float, ...]:
    """The paper's method: one cycle to a fixed pressure, whose unloading line is shifted back to s/12.

    Gives the peak, then the slope and the load by the first slope of unloading, and by its chord.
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
    return peak, first, float(loads[0]), chord, float(loads[1])


def _row(name: str, values: Iterable[float], form: str = ".0f") -> tuple[str, ...]:
    return (name, *("-" if np.isnan(value) else format(value, form) for value in values))


def _change(name: str, values: Sequence[float], bases: Sequence[float]) -> tuple[str, ...]:
    return _row(name, np.divide(values, bases) - 1, "+.1%")


def beside_the_paper() -> Table:
    runs = [_default_run(design) for design in DESIGNS]
    limits = [run.load_at_limit_set_kn for run in runs]
    peaks, firsts, by_first, chords, by_chord = zip(*map(shifted_line, DESIGNS), strict=True)
    paper = known.PAPER_LIMIT_KN
    rows = [
        _row("load at s/12: paper", paper),
        _row("by real unloading", limits),
        _change("  against the paper", limits, paper),
        _row("shifted line: from a peak of", peaks),
        _row("  first slope of unloading, kN/mm", firsts, ".1f"),
        _row("  load at s/12", by_first),
        _change("  against the paper", by_first, paper),
        _row("  chord of unloading, kN/mm", chords, ".1f"),
        _row("  load at s/12", by_chord),
        _change("  against the paper", by_chord, paper),
        _row("yield: paper (it does not define it)", known.PAPER_YIELD_KN),
        _row("  first yield of any element's surface", [run.first_yield_kn for run in runs]),
        _row("three hinges: paper", known.PAPER_THREE_HINGE_KN),
        _row("  icefem", [run.three_hinge_kn for run in runs]),
        _row("design load: paper", known.PAPER_DESIGN_KN),
        _row("  icefem", [run.design_load_kn for run in runs]),
    ]
    return Table("Beside Table 3 of Kujala et al. (2018), in kN on one frame", rows, _COLUMNS)


def experiments() -> Table:
    bases = [limit_load(design, _BASE) for design in DESIGNS]
    rows = [_row("with 44 mm elements, kN", bases)]
    for name, changes in _EXPERIMENTS.items():
        rows.append(_change(name, [limit_load(design, _BASE | changes) for design in DESIGNS], bases))
    return Table("One change at a time: the load at s/12 (-: it collapses sooner)", rows, _COLUMNS)


def beside_calculix() -> Table:
    rows = []
    for reference in known.REFERENCES:
        result = reference.solved()
        ratios = reference.load_ratios(result) - 1
        at_set = (result.load_at_limit_set_kn or np.nan) / reference.load_kn[-1] - 1
        rows.append(_row(reference.name, (ratios.min(), ratios.max(), at_set), "+.1%"))
    columns = ("model", "at equal deflection, from", "to", "at equal set")
    return Table("icefem's load against that of CalculiX 2.20", rows, columns)


def convergence() -> Table:
    runs = [_default_run(design) for design in DESIGNS]
    bases = [run.load_at_limit_set_kn for run in runs]
    halved = [
        limit_load(design, {"model.mesh_mm": run.input.model.mesh_mm / 2})
        for design, run in zip(DESIGNS, runs, strict=True)
    ]
    rows = [_row("default, kN", bases), _change("half the element size", halved, bases)]
    for times in (0.1, 10):
        loads = [limit_load(design, {}, times) for design in DESIGNS]
        rows.append(_row(f"drilling stiffness x {times}", np.divide(loads, bases) - 1, "+.2%"))
    usual = path.DEFAULT_SETTINGS
    finer = path.IncrementControl(max_bend=usual.max_bend / 4, max_increment=usual.max_increment / 4)
    with patch.object(path, "DEFAULT_SETTINGS", finer):
        rows.append(
            _change("increments a quarter as long", [limit_load(design, {}) for design in DESIGNS], bases)
        )
    return Table("The load at s/12 against the model's own choices", rows, _COLUMNS)


_TABLES = {
    "paper": beside_the_paper,
    "experiments": experiments,
    "calculix": beside_calculix,
    "convergence": convergence,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=_TABLES, default=["paper", "experiments", "calculix"])
    for name in parser.parse_args().tables:
        print(_TABLES[name](), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
