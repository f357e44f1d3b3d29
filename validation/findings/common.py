"""What the studies share: variants of the Uikku examples, and where their results go."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

import icefem
from icefem.examples import example_path
from validation.parts import Measured
from validation.tables import save_figure, write_table

Run = dict[str, Any]

# An eighth of the frame spacing: the mesh of the comparisons with CalculiX.
MESH_MM = 44
# Each study says itself which imperfection a side has.
OPTIONS = {"model.mesh_mm": MESH_MM, "model.check_imperfection": False, "model.check_pull_in": False}


def solve(example: str, changes: dict[str, Any], **labels: Any) -> Run:
    """The JSON fields of `run`, with `labels`, and `capacity_kn`: the load at s/12, or at collapse."""
    case = icefem.read_case(example_path(f"uikku-{example}"), OPTIONS | changes)
    try:
        result = icefem.run(case)
    except icefem.ConvergenceError as error:
        result = error.result
    capacity = (result.load_at_limit_set_kn or result.collapse_kn) if result.converged else None
    print(example, labels, capacity, file=sys.stderr, flush=True)
    return {**result.to_dict(), "example": example, "capacity_kn": capacity, **labels}


_MARKS = {
    "*": "has lost stability in a mode that the model does not follow",
    "†": "has a plastic strain above 0.2",
    "‡": "passes a limit point, or collapses",
}


def cell(run: Run) -> str:
    """A run's load, with the marks of what must be read beside it."""
    if not run["converged"]:
        return "not converged"
    said = " ".join(run["warnings"])
    found = ("lost stability" in said, "may tear" in said, run["limit_point_kn"] or run["collapse_kn"])
    marks = (mark for mark, holds in zip(_MARKS, found, strict=True) if holds)
    return f"{run['capacity_kn']:.0f}{''.join(marks)}".replace("*", r"\*")


def main(
    name: str,
    compute: Callable[[], list[Run]],
    tabulate: Callable[[list[Run]], Measured],
    draw: Callable[[list[Run]], Figure],
) -> None:
    """Write the study's table and plot into the manual."""
    command = f"python -m validation.findings.{name}"
    parser = argparse.ArgumentParser(command)
    parser.add_argument("--out", type=Path, default=Path("results"), help="for the runs, as JSON")
    parser.add_argument("--redraw", action="store_true", help="from the runs that are stored there")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    stored = options.out / f"{name}.json"
    if not options.redraw:
        stored.write_text(json.dumps(compute()), encoding="utf-8")
    runs = json.loads(stored.read_text(encoding="utf-8"))
    save_figure(draw(runs), name)
    table = tabulate(runs)
    key = [f"{mark} {words}." for mark, words in _MARKS.items() if mark in str(table.rows)]
    write_table(
        name, command, table.header, table.rows, " ".join([*key, table.note]).replace("*", r"\*").strip()
    )
