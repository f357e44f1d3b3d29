"""A measured load as a patch: a table of panel pressures, or of the load on each gauged frame."""

import re
from pathlib import Path

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.load import MAX_PRESSURE_MPA, Headings
from icefem.case.model import Case
from icefem.errors import InputError
from icefem.structure.layout import Layout
from icefem.tables.headings import Column, matches
from icefem.tables.options import TableOptions
from icefem.tables.table import DataTable, Rows, TableLike, open_table
from icefem.tables.units import FORCE, LENGTH, LINE_LOAD, PRESSURE, Quantity
from load_patches import PressureMap

_MAX_PANELS = 100_000
# Well above any ice load, to catch an error of unit.
_MAX_KN = 100_000
# A panel's centre may be off its place in the grid by this fraction of the pitch, as rounding leaves it.
_OFF_GRID = 0.05
_FRAME_NUMBER = re.compile(r"(?:[^\W\d]+\.?\s*)?#?\s*(-?\d+)(?:[.,]0*|([.,]50*|\s*½|\s+1/2))?")
# The table reader's advice names the options of the commands that read logs.
_ADVICE = {
    '`decimal="point"` or `decimal="comma"`': 'load.decimal = "point" or "comma"',
    "; if it stands for a missing value, name it with `missing`": "",
    "`sheet`": "load.sheet",
}


def measured_patch(
    case: Case | OwnCase, layout: Layout, sizes: tuple[float, float | None]
) -> tuple[PressureMap, tuple[str, ...]]:
    """The pressure in MPa as measured, about the origin, and warnings about the table.

    `sizes` are the patch's length and height, for where the table leaves one open.
    """
    try:
        return table_patch(Path(case.source).parent / (case.load.file or ""), case, layout, sizes)
    except InputError as error:
        message = str(error)
        for option, key in _ADVICE.items():
            message = message.replace(option, key)
        raise InputError(f"load.file: {message}") from None


def table_patch(
    source: TableLike, case: Case | OwnCase, layout: Layout, sizes: tuple[float, float | None]
) -> tuple[PressureMap, tuple[str, ...]]:
    """The same from any file or DataFrame."""
    load, names = case.load, case.load.columns or Headings()
    options = TableOptions(sheet=load.sheet, decimal=load.decimal)
    table = open_table(source, [names.x, names.y, names.pressure, names.frame, names.load], options)
    warnings: list[str] = []
    if matches(table.columns, names.pressure):
        patch = _pressure_map(table, names, case, warnings)
    elif matches(table.columns, names.frame):
        patch = _frame_loads(table, names, case, layout, sizes[layout.along], warnings)
    else:
        found = ", ".join(f'"{column.heading[:40]}"' for column in table.columns[:12])
        raise InputError(
            f'{table.name}: needs the columns "{names.x}", "{names.y}" and "{names.pressure}", or '
            f'"{names.frame}" and "{names.load}", and has {found}; load.columns names others'
        )
    return patch, tuple(warnings)


def _pressure_map(
    table: DataTable, names: Headings, case: Case | OwnCase, warnings: list[str]
) -> PressureMap:
    x, y, pressure = (table.column(name) for name in (names.x, names.y, names.pressure))
    blocks = [
        (
            rows.row,
            _millimetres(rows, x),
            _millimetres(rows, y),
            _loads(rows, pressure, PRESSURE, MAX_PRESSURE_MPA),
        )
        for rows in _blocks(table, [x, y, pressure])
    ]
    row, xs, ys, pressures = map(np.concatenate, zip(*blocks, strict=True))
    (i, x_edges), (j, y_edges) = (
        _grid(table, column, places, row, key, getattr(case.load, key))
        for column, places, key in ((x, xs, "length_mm"), (y, ys, "height_mm"))
    )
    shape = (len(x_edges) - 1, len(y_edges) - 1)
    if shape[0] * shape[1] > _MAX_PANELS:
        raise InputError(f"{table.name}: a grid of {shape[0]} by {shape[1]} panels; at most {_MAX_PANELS:,}")
    _refuse_repeats(table, i * shape[1] + j, row, "panel")
    values = np.zeros(shape)
    values[i, j] = _pushing(table, pressures, row, warnings)
    return PressureMap(tuple(x_edges), tuple(y_edges), tuple(values))


def _grid(
    table: DataTable, column: Column, places: np.ndarray, row: np.ndarray, key: str, size: float | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each panel's index along one axis, and the edges of the even grid that they lie on."""
    distinct, extent = np.unique(places.round(3)), float(np.ptp(places))
    if len(distinct) == 1:
        if size is None:
            raise InputError(f'{table.name}: all panels have one "{column.heading}"; give load.{key} as well')
        return np.zeros(len(places), int), distinct[0] + size * np.array([-0.5, 0.5])
    if size is not None:
        raise InputError(f"{table.name}: its panels give the patch's size; remove load.{key} = {size:g}")
    gaps = np.diff(distinct)
    count = int(np.round(gaps / gaps.min()).sum())
    if extent < 2 or count > _MAX_PANELS:
        raise InputError(
            f'{table.name}: the panels are {gaps.min():g} mm apart in "{column.heading}"; they must lie '
            f'on an even grid, and a unit other than mm goes in the heading, as in "{column.name} [m]"'
        )
    steps = (places - places.min()) * count / extent
    if (off := np.abs(steps - steps.round())).max() > _OFF_GRID:
        raise InputError(
            f"{table.name}: row {row[off.argmax()]}: {column.name} = {places[off.argmax()]:g} mm: the "
            f"panels' centres must lie on an even grid, and the nearest two are {gaps.min():g} mm apart"
        )
    return steps.round().astype(int), places.min() + (np.arange(count + 2) - 0.5) * extent / count


def _frame_loads(
    table: DataTable,
    names: Headings,
    case: Case | OwnCase,
    layout: Layout,
    width: float | None,
    warnings: list[str],
) -> PressureMap:
    """The most loaded frame is the one nearest to the patch centre."""
    idle, needed = ("length_mm", "height_mm")[layout.across], ("length_mm", "height_mm")[layout.along]
    if size := getattr(case.load, idle):
        raise InputError(f"{table.name}: its frames give the patch's size; remove load.{idle} = {size:g}")
    if not width:
        raise InputError(f"{table.name}: give load.{needed} as well, the extent of the load along a frame")
    frame, load = table.column(names.frame), table.column(names.load)
    per_length = bool(load.unit and LINE_LOAD.factor(load.unit))
    blocks = [
        (
            rows.row,
            _frame_numbers(rows, frame),
            _loads(rows, load, LINE_LOAD if per_length else FORCE, _MAX_KN),
        )
        for rows in _blocks(table, [load], frame)
    ]
    row, numbers, loads = map(np.concatenate, zip(*blocks, strict=True))
    _refuse_repeats(table, numbers, row, "frame")
    order = np.argsort(numbers)
    step = 0.5 if len(set(numbers % 1)) > 1 else 1.0
    if len(gaps := np.flatnonzero(np.diff(numbers[order]) > step)):
        raise InputError(
            f"{table.name}: frame {numbers[order][gaps[0]] + step:g} has no row; give every frame from the "
            "first to the last, with 0 or an estimate where there was no gauge"
        )
    newtons = _pushing(table, loads, row, warnings)[order] * (layout.spacing if per_length else 1000)
    centre = case.load.tracks[0][0]
    start = layout.loaded_member(centre).position - layout.spacing * int(newtons.argmax())
    first, lines = start - centre[layout.across], np.array(layout.lines(layout.across, centre[layout.along]))
    places = start + layout.spacing * np.arange(len(newtons))
    places = places[(places >= lines[0]) & (places <= lines[-1])]
    if layout.is_drawn and np.abs(places[:, None] - lines).min(axis=1).max() > layout.spacing / 10:
        raise InputError(
            f"{table.name}: loads by frame need an even spacing, and under this patch it is not "
            f"{layout.spacing:g} mm throughout; give the table as pressures at x and y"
        )
    return PressureMap.from_frame_loads(newtons, layout.spacing, width, first=first, axis="xy"[layout.across])


def _blocks(table: DataTable, numbers: list[Column], text: Column | None = None) -> list[Rows]:
    blocks, count = [], 0
    for rows in table.blocks(numbers=numbers, text=[text] if text else []):
        blocks.append(rows)
        if (count := count + len(rows.row)) > _MAX_PANELS:
            raise InputError(
                f"{table.name}: has over {_MAX_PANELS:,} rows; give one load, a row for each panel"
            )
    if not count:
        raise InputError(f"{table.name}: has no rows below its headings")
    return blocks


def _filled(rows: Rows, column: Column, quantity: Quantity, problem: str) -> np.ndarray:
    values = rows.numbers(column, quantity)
    if (blank := np.isnan(values)).any():
        raise rows.refuse(int(blank.argmax()), column, problem)
    return values


def _millimetres(rows: Rows, column: Column) -> np.ndarray:
    places = _filled(rows, column, LENGTH, "must be a number, the place of the panel's centre")
    return places * (1000 if column.unit else 1)


def _loads(rows: Rows, column: Column, quantity: Quantity, most: float) -> np.ndarray:
    loads = _filled(rows, column, quantity, "must be a number; write 0 where there was no load")
    if loads.max() > most:
        problem = f"must be {most:,} {quantity.unit} at most; a heading can name {quantity.listed}"
        raise rows.refuse(int(loads.argmax()), column, problem)
    return loads


def _frame_numbers(rows: Rows, column: Column) -> np.ndarray:
    numbers = []
    for position, cell in enumerate(rows.text(column)):
        if not (match := _FRAME_NUMBER.fullmatch(cell.replace("−", "-"))):
            raise rows.refuse(position, column, "must be a frame's number, as 134, #134 or 134.5")
        numbers.append(float(f"{match[1]}.5" if match[2] else match[1]))
    return np.array(numbers)


def _refuse_repeats(table: DataTable, keys: np.ndarray, row: np.ndarray, what: str) -> None:
    order = np.argsort(keys, kind="stable")
    if len(same := np.flatnonzero(np.diff(keys[order]) == 0)):
        first, second = row[order[same[0] : same[0] + 2]]
        raise InputError(
            f"{table.name}: rows {first} and {second} are of the same {what}; give one instant, with a row "
            f"for each {what}"
        )


def _pushing(table: DataTable, values: np.ndarray, row: np.ndarray, warnings: list[str]) -> np.ndarray:
    """Ice does not pull, so a reading below zero is a gauge's drift."""
    if values.max() <= -values.min():
        raise InputError(
            f"{table.name}: row {row[values.argmin()]}: the largest reading is not above zero; "
            "a load that pushes inboard must be positive"
        )
    if count := int((values < 0).sum()):
        warnings.append(
            f"Readings below zero in {Path(table.name).name} are taken as zero: {count} of {len(values)}, "
            f"the lowest in row {row[values.argmin()]}."
        )
    return np.maximum(values, 0)
