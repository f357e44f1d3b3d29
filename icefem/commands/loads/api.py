"""`fit_loads`, the function behind `icefem loads`."""

from collections.abc import Sequence
from dataclasses import dataclass

from icefem.commands.loads import COMMAND
from icefem.commands.loads.files import PlottedResult, write_fits
from icefem.commands.loads.fits import LoadFits, fit_log
from icefem.commands.loads.tables import fit_table, left_out_notes
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.ice.log import read_log
from icefem.ice.options import UNSTATED_START, log_options
from icefem.output.result import Table
from icefem.tables.table import TableLike


@dataclass(frozen=True)
class LoadsResult(LoadFits, PlottedResult):
    """Gumbel fits to a log.

    Attributes:
        classes: For each gauge and class: `gauge`, `lower_m`, `upper_m`, `mean_m`, `count`, `location`,
            `scale`, their standard errors, `log_likelihood`, `anderson_darling` with its `p_value`, `gev` and
            `flags`. Unfitted figures are None.
        counts: For each gauge: `periods`, `spacing_mm`, and `left_out` by reason.
    """

    command = COMMAND.name

    def tables(self) -> list[Table]:
        return [fit_table(self)]

    def notes(self) -> list[str]:
        return [*left_out_notes(self.counts, self.period_min), *super().notes()]


def fit_loads(
    table: TableLike,
    load: str | Sequence[str],
    thickness: str | None = None,
    *,
    bins: Sequence[float] | None = None,
    method: str = "moments",
    confidence: float = 0.9,
    seed: int = 0,
    by: str | None = None,
    spacing_mm: float | Sequence[float] | None = None,
    negate: bool = False,
    time: str | Sequence[str] | None = None,
    period_min: float = 20,
    stamp: str = UNSTATED_START,
    min_coverage: float = 0.5,
    observations: TableLike | None = None,
    observations_sheet: str | None = None,
    observations_time: str | Sequence[str] | None = None,
    hold_min: float | None = None,
    speed: str | None = None,
    min_speed_knots: float | None = None,
    max_speed_knots: float | None = None,
    concentration: str | None = None,
    min_concentration: float | None = None,
    max_concentration: float | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: str | float | Sequence[str | float] = (),
    out: Out = None,
) -> LoadsResult:
    """Fit Gumbel distributions to the period maxima of a log, by gauge and class of ice thickness.

    Args:
        table: The log: a CSV, TSV, xlsx, TOA5, LabVIEW or catman file, or a DataFrame.
        load: The heading of the loads, or one for each gauge. The unit is read from the heading, and may
            be added to it.
        thickness: The heading of the ice thickness. Without it, there is one class.
        bins: The upper thickness of each class, in m. By default they come from the data.
        method: "moments", or "mle" for maximum likelihood.
        confidence: Of the intervals, as a fraction.
        seed: Of the bootstrap.
        by: The heading of each row's gauge or hull region.
        spacing_mm: The frame spacing in mm, for loads in kN/m: one, or one for each gauge.
        negate: Reverse the sign of the loads, where compression is negative.
        time: The heading of the times, or those of a date and a clock time; "none" if each row is a
            maximum. Detected automatically.
        period_min: The length of a period, in minutes.
        stamp: Whether a maximum is stamped at the "start" or the "end" of its period. Unless it is given,
            a TOA5 file is read as stamped at the end.
        min_coverage: The minimum fraction of a period that a series must cover.
        observations: A second table with the ice conditions, joined by time.
        observations_sheet: Their worksheet; alone, one of the log's own workbook.
        observations_time: The heading of their times. Detected automatically.
        hold_min: How long an observation holds, in minutes. By default twice their usual interval.
        speed: The heading of the ship's speed.
        min_speed_knots: Periods below this speed are left out.
        max_speed_knots: Periods above this speed are left out.
        concentration: The heading of the ice concentration.
        min_concentration: The minimum ice concentration, in tenths.
        max_concentration: The maximum ice concentration, in tenths.
        sheet: The worksheet. By default the one with the headings asked for.
        decimal: "point" or "comma", where the table leaves the decimal mark in doubt.
        dates: "dmy" or "mdy", where the table leaves the order in doubt.
        missing: Further words or numbers that mean no value.
        out: The results folder. Without it, nothing is written.

    Returns:
        Each class's location and scale, in kN for forces, with their intervals and the tests of the fit.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> log = icefem.new("synthetic-voyage").path
        >>> fits = icefem.fit_loads(log, "bow_kn", "thickness_m", bins=[0.7, 1.2, 2.0])
        >>> [fit.upper_m for fit in fits.classes]
        [0.7, 1.2, 2.0]
    """
    settings = log_options(locals())
    folder = ResultsFolder(COMMAND, out, inputs=(table, observations))
    result = LoadsResult(**vars(fit_log(read_log(table, settings, observations), settings)))
    return folder.deliver(result, write_fits)
