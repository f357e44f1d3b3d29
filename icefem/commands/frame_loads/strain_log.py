"""A log of shear strains, as each gauged frame's difference, with its times and other columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from icefem.case.size_limits import SizeLimit
from icefem.commands.frame_loads.calibration import Calibration
from icefem.errors import InputError
from icefem.ice.columns import Clock
from icefem.tables.headings import Column, matches
from icefem.tables.numbers import parse_cell
from icefem.tables.options import TableOptions
from icefem.tables.stamps import NO_TIME, SECOND
from icefem.tables.table import DataTable, TableLike, open_table
from icefem.tables.units import Quantity

ROWS = SizeLimit("ICEFEM_MAX_STRAIN_ROWS", 20_000_000, "rows")
MICRO = 1e6

_MICROSTRAIN = "με μstrain μs μe μm/m microstrain microstrains ustrain ue um/m ppm"
_STRAIN = Quantity(
    "strain",
    "µε",
    "µε, µm/m, microstrain, mm/m or m/m",
    dict.fromkeys(_MICROSTRAIN.split(), 1)
    | {"mm/m": 1e3, "%": 1e4}
    | dict.fromkeys(("m/m", "mm/mm", "ε", "strain"), MICRO),
)
# No gauge lives to read more, and in microstrain no log of ice loads stays below it.
_MAX_STRAIN = 0.2
# Later times than this many seconds are dates.
_FIRST_DATE_S = 3e8


@dataclass(frozen=True, eq=False)
class StrainLog:
    """`differences` (rows, frames) are NaN where a gauge is blank. `times` are in microseconds."""

    source: str
    differences: np.ndarray
    times: np.ndarray | None
    others: dict[str, pd.Series]
    warnings: list[str]

    def time_column(self) -> dict[str, np.ndarray]:
        if self.times is None:
            return {}
        is_blank = self.times == NO_TIME
        if self.times.max() > _FIRST_DATE_S * SECOND:
            return {"time": np.where(is_blank, np.datetime64("NaT", "us"), self.times.astype("M8[us]"))}
        return {"time [s]": np.where(is_blank, np.nan, self.times / SECOND)}

    def zeroed(self, minutes: float) -> np.ndarray:
        """The differences less their drift: the median of each stretch, as ice loads are brief."""
        if self.times is None or not (timed := self.times != NO_TIME).any():
            raise InputError(
                f"{self.source}: no column of times, which `zero_min` needs; name it with `time`"
            )
        stretch = (self.times[timed] - self.times[timed].min()) // (minutes * 60 * SECOND)
        table = pd.DataFrame(np.column_stack([self.times[timed], self.differences[timed]]))
        middles, *medians = table.groupby(stretch).median().dropna().to_numpy().T
        drift = np.column_stack([np.interp(self.times, middles, each) for each in medians])
        return np.where(timed[:, None], self.differences - drift, np.nan)


def read_strains(
    source: TableLike, calibration: Calibration, time: Sequence[str] | None, options: TableOptions
) -> StrainLog:
    """It has a column for each shear gauge, or else one for each frame's difference."""
    names = [gauge.given.name for gauge in calibration.gauges]
    table = open_table(source, [*names, *(frame.name for frame in calibration.frames)], options)
    columns, weights = _strain_columns(table, calibration)
    has_units = _have_units(table, columns)
    clock = Clock.find(table, time, columns)
    others = _other_columns(table, [*columns, *(clock.columns if clock else ())], names)
    differences, times, texts, count, highest = [], [], [], 0, 0.0
    numbers, stamps = (clock.numbers, clock.stamps) if clock else ([], [])
    for rows in table.blocks([*columns, *numbers], stamps, others):
        ROWS.check(count := count + len(rows.row), f"{table.name}: the log has at least", "split it")
        strains = np.column_stack([rows.numbers(column, _STRAIN) for column in columns])
        if (huge := np.abs(strains) > _MAX_STRAIN * MICRO).any():
            row, column = np.argwhere(huge)[0]
            raise rows.refuse(row, columns[column], "is no strain; if it means none, name it with `missing`")
        highest = np.fmax.reduce(np.abs(strains), axis=None, initial=highest)
        differences.append(strains @ weights)
        times += [clock.read(rows)] if clock else []
        texts.append([pd.Series(rows.text(column), dtype="category") for column in others])
    if all(np.isnan(block).all() for block in differences):
        raise InputError(
            f"{table.name}: no row has a strain from every gauge; leave dead ones out of the case"
        )
    is_micro = has_units or highest > _MAX_STRAIN
    warnings = ["The strains' headings give no unit; they were taken as microstrain."]
    return StrainLog(
        source=table.name,
        differences=np.vstack(differences) / (MICRO if is_micro else 1),
        times=np.concatenate(times) if clock else None,
        others={
            _heading(column): _joined(table, column, blocks)
            for column, *blocks in zip(others, *texts, strict=True)
        },
        warnings=warnings if is_micro and not has_units else [],
    )


def _strain_columns(table: DataTable, calibration: Calibration) -> tuple[list[Column], np.ndarray]:
    """And the weights (columns, frames) that take their strains to the differences."""
    used = np.flatnonzero(calibration.differences.any(axis=0))
    gauges = [calibration.gauges[index].given.name for index in used]
    frames = [frame.name for frame in calibration.frames]
    if all(matches(table.columns, name) for name in frames) and not {*gauges} & {*frames}:
        return [_column(table, name) for name in frames], np.eye(len(frames))
    return [_column(table, name) for name in gauges], calibration.differences[:, used].T


def _column(table: DataTable, name: str) -> Column:
    """Names that differ by a sign alone are told apart, and a run's own `gauges.csv` is read too."""
    exact = [each for each in table.columns if {each.name, each.heading} & {name, f"{name}.strain"}]
    column = exact[0] if len(exact) == 1 and not exact[0].other_unit else table.column(name)
    # What looks like a unit in "48 (upper)" is part of the gauge's name.
    is_in_name = column.unit and not _STRAIN.factor(column.unit) and column.unit in name
    return replace(column, unit=None) if is_in_name else column


def _have_units(table: DataTable, columns: Sequence[Column]) -> bool:
    bare = [column for column in columns if not column.unit]
    if 0 < len(bare) < len(columns):
        raise InputError(
            f'{table.name}: column "{bare[0].heading}" gives no unit, and other strains do; add it, as '
            f'"{bare[0].heading} [{_STRAIN.unit}]"'
        )
    return not bare


def _other_columns(table: DataTable, taken: Sequence[Column], gauges: Sequence[str]) -> list[Column]:
    """Those that a later fit may want, as the ice thickness: all but strains."""
    indices, prefixes = {column.index for column in taken}, tuple(f"{name}." for name in gauges)
    return [
        column
        for column in table.columns
        if column.heading
        and column.index not in indices
        and not (column.name in gauges or column.heading.startswith(prefixes))
        and (column.unit == "%" or not _STRAIN.factor(column.unit or ""))
    ]


def _heading(column: Column) -> str:
    """With a unit that stood in a row of its own."""
    is_apart = column.unit and column.unit not in column.heading.removeprefix(column.name)
    return f"{column.name} [{column.unit}]" if is_apart else column.heading


def _joined(table: DataTable, column: Column, blocks: Sequence[pd.Series]) -> pd.Series:
    """As numbers, where all its cells are plain ones. Text gets decimal points, as the loads have."""
    cells = pd.concat(blocks, ignore_index=True).astype(object)
    distinct = [cell for cell in cells.unique() if not table.is_blank(cell)]
    mark = table.decimal_mark(column, distinct)
    try:
        return cells.map({cell: parse_cell(cell, mark, None, 1.0, False)[0] for cell in distinct})
    except ValueError:
        return cells.map(
            {cell: re.sub(r"(?<=\d),(?=\d)", ".", cell) if mark == "," else cell for cell in distinct}
        )
