"""`frame_loads`, the function behind `icefem frame-loads`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np
import pandas as pd
from pydantic import ValidationError

from icefem.case.fields import first_problem
from icefem.case.imported_case import OwnCase, read_side
from icefem.case.reading import CaseLike
from icefem.commands.frame_loads import COMMAND
from icefem.commands.frame_loads.calibration import Calibration
from icefem.commands.frame_loads.recovery import MAX_FITTED_FRAMES, LoadRecovery
from icefem.commands.frame_loads.result import FrameLoadsResult, write_files
from icefem.commands.frame_loads.strain_log import MICRO, StrainLog, read_strains
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.side.gauges import gap_warnings
from icefem.tables.options import TableOptions
from icefem.tables.table import TableLike

# Fewer in a row cannot tell their own loads from those beside them.
_ENOUGH_FRAMES = 5
# A longer log is a time series, most of which is without load. Its median should be below this fraction of
# the first-yield load.
_SERIES_ROWS, _MAX_OFFSET = 1000, 0.05


def frame_loads(
    case: CaseLike | OwnCase,
    log: TableLike | None = None,
    *,
    linear: bool = False,
    zero_min: float | None = None,
    negate: bool = False,
    time: str | Sequence[str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: str | float | Sequence[str | float] = (),
    out: Out = None,
) -> FrameLoadsResult:
    """Calibrate the shear gauges on a side's frames, and turn a log of their strains into frame loads.

    Args:
        case: A case with two `[[gauges]]` of `shear = true` on the web of each gauged frame. Its patch, cut
            to one frame's strip, is the calibrating load.
        log: A table, as for `fit_loads`, with a column of strains for each gauge, or of their difference for
            each frame, under its name. Without it, the result is the calibration alone.
        linear: Use the influence matrix alone, without fitting the contact's edges.
        zero_min: Take off the gauges' drift: their median in each stretch of this many minutes.
        negate: Reverse the sign of the strains.
        time: The heading of the times, or those of a date and a clock time. Detected automatically.
        sheet: The worksheet. By default the one with the gauges' headings.
        decimal: "point" or "comma", where the table leaves the decimal mark in doubt.
        dates: "dmy" or "mdy", where the table leaves the order in doubt.
        missing: Further words or numbers that mean no value.
        out: The results folder. Without it, nothing is written.

    Returns:
        The influence matrix, and as `to_frame()` the log's loads in kN.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> case = icefem.read_case(icefem.new("gauged-frames").path, {"model.mesh_mm": 88})
        >>> strains = icefem.run(case).to_frame()
        >>> loads = icefem.frame_loads(case, strains)
        >>> round(loads.max_loads_kn[2], -1)
        100.0
    """
    if zero_min is not None and not (isinstance(zero_min, Real) and 0.01 <= zero_min <= 1e6):
        raise InputError(f"`zero_min={zero_min}`: must be a number of minutes, 0.01 or more")
    try:
        options = TableOptions.model_validate(
            {"sheet": sheet, "decimal": decimal, "dates": dates, "missing": missing}
        )
    except ValidationError as error:
        raise InputError(first_problem(error)) from None
    side = read_side(case)
    folder = ResultsFolder(COMMAND, out, inputs=(log,))
    calibration = Calibration(side)
    matrix = MICRO * calibration.matrix
    result = FrameLoadsResult(
        name=side.name,
        frames=tuple(calibration.frames),
        influence_microstrain_per_kn=tuple(map(tuple, matrix.tolist())),
        calibration_kn_per_microstrain=tuple(map(tuple, np.linalg.inv(matrix).tolist())),
        warnings=(*gap_warnings(calibration.gauges), *_row_warnings(calibration, linear or log is None)),
    )
    if log is not None:
        strains = read_strains(log, calibration, [time] if isinstance(time, str) else time, options)
        differences = strains.zeroed(zero_min) if zero_min else strains.differences
        result = _with_loads(
            result, strains, LoadRecovery(calibration, linear)(differences * (-1 if negate else 1))
        )
    return folder.deliver(result, write_files)


def _with_loads(result: FrameLoadsResult, strains: StrainLog, loads: np.ndarray) -> FrameLoadsResult:
    columns = {
        f"{frame.name} [kN]": own for frame, own in zip(result.frames, loads.T.round(3) + 0.0, strict=True)
    }
    columns = strains.time_column() | columns
    others = {heading: cells for heading, cells in strains.others.items() if heading not in columns}
    known = loads[~np.isnan(loads).any(axis=1)]
    blank = [f"{len(loads) - len(known):,} rows lack a strain, and have no loads."] * (
        len(known) < len(loads)
    )
    return replace(
        result,
        rows=len(known),
        max_loads_kn=tuple(known.max(axis=0).tolist()),
        warnings=(*result.warnings, *strains.warnings, *blank, *_load_warnings(result, known)),
        log=pd.DataFrame(columns | others),
    )


def _row_warnings(calibration: Calibration, linear: bool) -> Iterator[str]:
    for row in calibration.rows:
        strips = calibration.strips(row)
        if len(row) < _ENOUGH_FRAMES or (strips[1:, 0] - strips[:-1, 1] > 1).any():
            yield (
                "Ice on a frame without gauges is read as load on its gauged neighbours. The loads are "
                f"surest with {_ENOUGH_FRAMES} or more gauged frames side by side."
            )
            return
        if len(row) > MAX_FITTED_FRAMES and not linear:
            yield f"With over {MAX_FITTED_FRAMES} gauged frames in a row, the contact's edges are not fitted."
            return


def _load_warnings(result: FrameLoadsResult, loads: np.ndarray) -> Iterator[str]:
    limits = np.array([frame.first_yield_kn or np.inf for frame in result.frames])
    pulls = -loads.min(axis=0)
    # Beside a loaded frame, a small pull is only the error of the method.
    pulling = (pulls > loads.max(axis=0)) & (pulls > np.abs(loads).max() / 2)
    if pulling.any():
        yield (
            f"The largest load on {result.frames[pulling.argmax()].name} pulls outboard. If all strains have "
            "the other sign, negate them; if one gauge's has, reverse its direction in the case."
        )
    offsets = np.abs(np.median(loads, axis=0))
    if len(loads) > _SERIES_ROWS and (offsets > _MAX_OFFSET * limits).any():
        yield f"The median load is up to {offsets.max():.0f} kN. If that is drift, give --zero-min."
    if beyond := int((loads > limits).any(axis=1).sum()):
        yield (
            f"In {beyond:,} rows a load is above that of first yield. The calibration is elastic, so those "
            "loads are uncertain, and later ones too if a gauge's zero has shifted."
        )
