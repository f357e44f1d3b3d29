"""The files that a direct analysis leaves in its results folder."""

from pathlib import Path

import numpy as np

from icefem.commands.direct.findings import Findings
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.report.page import direct_page
from icefem.commands.direct.result import DirectResult
from icefem.output.result import plain
from icefem.output.sheets import write_csv


def write_direct(result: DirectResult, folder: Path, problem: Problem, findings: Findings) -> None:
    scan = result.map
    cells = [
        {"x_mm": round(float(scan.x_mm[i]), 1), "y_mm": round(float(scan.y_mm[j]), 1)}
        | {member: round(float(values[j, i]), 4) for member, values in scan.utilisation.items()}
        for j, i in np.ndindex(len(scan.y_mm), len(scan.x_mm))
    ]
    write_csv(folder / "direct.csv", plain(result.checks))
    write_csv(folder / "direct-map.csv", cells)
    write_csv(folder / "direct-sections.csv", result.sections)
    if result.connections:
        write_csv(folder / "direct-connections.csv", result.connections)
    result.map_figure().savefig(folder / "direct-map.png", dpi=110)
    direct_page(result, problem, findings, folder / "direct-map.png").write(folder)
