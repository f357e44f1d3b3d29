"""A test's curve of load against deflection, from a table, to draw over a run's."""

import re
from dataclasses import replace

import numpy as np

from icefem.commands.run.readings import RunCurve
from icefem.errors import InputError
from icefem.output.curve_chart import Curve
from icefem.tables.headings import Column, matches
from icefem.tables.table import DataTable, TableLike, open_table
from icefem.tables.units import FORCE, LENGTH

_DEFLECTIONS = ("deflection", "displacement")
_ON_FRAME, _TOTALS = "load", ("total force", "force")
_MAX_POINTS = 1_000_000
# More are thinned, as the curve is stored with the result and drawn in its report.
_KEPT_POINTS = 2000
_MAX_MM, _MAX_KN = 10_000, 1_000_000


class MeasuredCurve:
    """Read before the run, so that a bad table costs no solve."""

    def __init__(self, source: TableLike) -> None:
        try:
            self._points, self._is_total = _read(source)
        except InputError as error:
            # The table reader's advice names the options of the commands that read logs.
            raise InputError(
                re.sub(r"; (if it stands for|give `decimal|choose one with).*", "", str(error))
            ) from None

    def beside(self, curve: RunCurve) -> Curve:
        """With its load on one frame, in the share of the total force that `curve` has at its peak."""
        loads, deflections = self._points.T
        if self._is_total:
            if not any(curve.total_force_kn):
                raise InputError('this result has no total force; head the measured load on one frame "load"')
            peak = int(np.argmax(curve.total_force_kn))
            loads = loads * curve.load_kn[peak] / curve.total_force_kn[peak]
        return Curve(tuple(loads.tolist()), tuple(deflections.tolist()))


def _read(source: TableLike) -> tuple[np.ndarray, bool]:
    """Rows of load and deflection, and whether the load is the total force."""
    table = open_table(source, [*_DEFLECTIONS, _ON_FRAME, *_TOTALS])
    deflection, load = _column(table, _DEFLECTIONS), _column(table, (_ON_FRAME, *_TOTALS))
    blocks: list[np.ndarray] = [np.zeros((0, 2))]
    for rows in table.blocks(numbers=[deflection, load]):
        # A cell may carry its own unit; where the heading has none, a plain number is in mm.
        in_mm = replace(deflection, unit=deflection.unit or "mm")
        blocks.append(np.column_stack([rows.numbers(load, FORCE), 1000 * rows.numbers(in_mm, LENGTH)]))
        for column, values, most in zip((load, deflection), blocks[-1].T, (_MAX_KN, _MAX_MM), strict=True):
            if (huge := np.abs(values) > most).any():
                problem = f"must be {most:,} {'kN' if column is load else 'mm'} at most; name its unit"
                raise rows.refuse(int(huge.argmax()), column, f"{problem} in the heading")
        if sum(map(len, blocks)) > _MAX_POINTS:
            raise InputError(f"{table.name}: has over {_MAX_POINTS:,} rows; thin the curve")
    points = np.vstack(blocks)
    points = points[~np.isnan(points).any(axis=1)]
    if len(points) < 2:
        raise InputError(f"{table.name}: needs two or more rows with both a deflection and a load")
    # Many test machines count compression as negative.
    points *= np.where(points.max(axis=0) < -points.min(axis=0), -1, 1)
    return _thinned(points) + 0.0, not matches(table.columns, _ON_FRAME)


def _column(table: DataTable, names: tuple[str, ...]) -> Column:
    if found := next((name for name in names if matches(table.columns, name)), None):
        return table.column(found)
    headings = ", ".join(f'"{column.heading[:40]}"' for column in table.columns[:12])
    raise InputError(
        f'{table.name}: a measured curve needs the columns "deflection", and "load" on one frame or the '
        f'total "force"; it has {headings}'
    )


def _thinned(points: np.ndarray) -> np.ndarray:
    """Keeps the ends, and the highest and lowest load of each stretch."""
    if len(points) <= _KEPT_POINTS:
        return points
    stretches = np.array_split(np.arange(len(points)), _KEPT_POINTS // 2 - 1)
    extremes = [each[pick(points[each, 0])] for each in stretches for pick in (np.argmin, np.argmax)]
    return points[np.unique([0, *extremes, len(points) - 1])]
