"""The result of `frame-loads`: the calibration, and a log's loads."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from icefem.commands.frame_loads import COMMAND
from icefem.commands.frame_loads.calibration import GaugedFrame
from icefem.errors import InputError
from icefem.output.result import Result, Table
from icefem.output.sheets import write_csv
from icefem.output.storing import IN_MEMORY

Matrix = tuple[tuple[float, ...], ...]

_LOADS = "frame-loads.csv"
# More frames than this do not fit across a terminal; the files have them all.
_WIDEST = 10
# A cell that a spreadsheet would take for a formula. A number with a sign is none.
_FORMULA = r"^(?=\s*[=@]|\s*[+-](?![\d.,\s]*$))"


@dataclass(frozen=True, kw_only=True)
class FrameLoadsResult(Result):
    """The calibration of a side's shear gauges, and the loads in a log of their strains.

    Attributes:
        frames: For each gauged frame: its `name`; its two `gauges`, the lower or after one first; the
            `at_mm`, `length_mm` and `height_mm` of the patch that calibrates it; and `first_yield_kn`, the
            load on that patch alone at which the steel first yields.
        influence_microstrain_per_kn: Row i, column j: frame i's difference of shear strain, first gauge less
            second, under 1 kN on frame j.
        calibration_kn_per_microstrain: Its inverse, which takes the differences to the loads.
        rows, max_loads_kn: Of a log: how many rows gave loads, and each frame's highest.
    """

    command = COMMAND.name

    name: str
    frames: tuple[GaugedFrame, ...]
    influence_microstrain_per_kn: Matrix
    calibration_kn_per_microstrain: Matrix
    rows: int = 0
    max_loads_kn: tuple[float, ...] = ()
    warnings: tuple[str, ...] = ()
    log: Any = field(default=None, repr=False, compare=False, metadata=IN_MEMORY)
    folder: Path | None = field(default=None, repr=False)

    def to_frame(self) -> pd.DataFrame:
        """The log's loads as a pandas table, which `fit_loads` and `limit_thickness` take.

        Returns:
            The time, a column `NAME [kN]` for each frame, and the log's columns that are no strains.

        Raises:
            InputError: No log was given, or a stored result has lost its `frame-loads.csv`.
        """
        if self.log is not None:
            return self.log.copy()
        if not (self.rows and self.folder):
            raise InputError("this result has no loads, as it was made without a log of strains")
        try:
            table = pd.read_csv(
                self.folder / _LOADS, encoding="utf-8-sig", keep_default_na=False, na_values=[""]
            )
            return table.astype({"time": "M8[us]"}) if table.columns[0] == "time" else table
        except (OSError, ValueError):
            raise InputError(f"{self.folder / _LOADS}: is missing or damaged") from None

    def tables(self) -> list[Table]:
        rows = [
            (
                str(number),
                frame.name,
                " - ".join(frame.gauges),
                f"{frame.length_mm:.0f} x {frame.height_mm:.0f}",
                f"{frame.first_yield_kn:.0f}" if frame.first_yield_kn else "-",
                *(f"{load:.1f}" for load in self.max_loads_kn[number - 1 : number]),
            )
            for number, frame in enumerate(self.frames, 1)
        ]
        columns = ("", "frame", "difference", "patch mm", "first yield kN", "highest load kN")
        tables = [Table(self.name or "Gauged frames", rows, columns[: len(rows[0])])]
        if len(self.frames) <= _WIDEST:
            cells = [
                (str(number), *(f"{round(each, 3) + 0:.3f}" for each in row))
                for number, row in enumerate(self.influence_microstrain_per_kn, 1)
            ]
            heads = ("frame", *(f"load on {row[0]}" for row in cells))
            tables.append(
                Table("Influence matrix: difference of shear strain, microstrain per kN", cells, heads)
            )
        return tables

    def notes(self) -> list[str]:
        return [*super().notes(), "A frame's load is that on its strip, between its two gauges."]


def write_files(result: FrameLoadsResult, folder: Path) -> None:
    names = [frame.name for frame in result.frames]
    records = [
        {"microstrain per kN on": name, **dict(zip(names, row, strict=True))}
        for name, row in zip(names, result.influence_microstrain_per_kn, strict=True)
    ]
    write_csv(folder / "influence.csv", records)
    if result.log is not None:
        table = result.log.set_axis(result.log.columns.str.replace(_FORMULA, "'", regex=True), axis=1)
        for name in table.select_dtypes(exclude=["number", "datetime"]):
            table[name] = table[name].astype(object).str.replace(_FORMULA, "'", regex=True)
        table.to_csv(folder / _LOADS, index=False, encoding="utf-8-sig")
