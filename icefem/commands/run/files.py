"""The files that a run leaves in its results folder, besides the stored result."""

from pathlib import Path

from icefem.checks.assessment import RuleChecks
from icefem.commands.run.page import run_page
from icefem.commands.run.readings import history_columns
from icefem.commands.run.result import RunResult
from icefem.commands.run.weakest_map import save_map
from icefem.side.model import SideModel


def write_run(
    result: RunResult, folder: Path, side: SideModel, rules: RuleChecks, equilibrium_error: float | None
) -> None:
    result.chart().save_png(folder / "curve.png")
    points = zip(result.curve.load_kn, result.curve.deflection_mm, strict=True)
    rows = "".join(f"{load:.8g},{deflection:.8g}\n" for load, deflection in points)
    (folder / "curve.csv").write_text(f"load_kn,deflection_mm\n{rows}", encoding="utf-8")
    if result.gauges or result.curve.indenter_mm:
        _write_gauges(result, folder / "gauges.csv")
    if result.snapshots:
        from icefem.commands.run.steps import write_series

        write_series(result.snapshots, folder)
    if result.scanned_places:
        save_map(result, side, folder / "weakest.png")
    run_page(result, side, rules, equilibrium_error).write(folder)


def _write_gauges(result: RunResult, path: Path) -> None:
    from icefem.output.sheets import write_csv

    columns = {"step": range(len(result.curve.load_kn))} | history_columns(result.curve, result.gauges)
    write_csv(path, [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])
