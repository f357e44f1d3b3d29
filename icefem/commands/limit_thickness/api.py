"""`limit_thickness`, the function behind `icefem limit-thickness`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from icefem.commands.limit_thickness import COMMAND
from icefem.commands.limit_thickness.assessment import LoadSource, gathered
from icefem.commands.limit_thickness.borrowed import Borrowing, GumbelLike, Published, Uikku, regions
from icefem.commands.limit_thickness.criteria import Criteria
from icefem.commands.limit_thickness.doubts import Doubt, Weight
from icefem.commands.limit_thickness.figures import Capacity, LimitThickness
from icefem.commands.limit_thickness.hull_capacity import Hull, HullLike, hull_capacities, ship_name
from icefem.commands.limit_thickness.measured import Measured
from icefem.commands.limit_thickness.page import LimitInputs, limit_page
from icefem.commands.limit_thickness.plots import limit_figure
from icefem.commands.limit_thickness.tables import limit_tables, model_note, scope_note
from icefem.commands.loads.files import PlottedResult, write_fits
from icefem.commands.loads.tables import left_out_notes
from icefem.commands.polaris.outcome import polaris_beside
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.ice.log import read_log
from icefem.ice.options import UNSTATED_START, LogOptions, checked, log_options, per_gauge, several
from icefem.output.result import Table
from icefem.progress import Progress
from icefem.tables.table import TableLike

if TYPE_CHECKING:
    from icefem.output.picture import Picture


@dataclass(frozen=True)
class LimitThicknessResult(LimitThickness, PlottedResult):
    """The thickest ice that a hull may meet. The single figures are of the gauge that governs.

    Attributes:
        limit_thickness_m, bound: The thickness, and whether it is "exact", "at least" or "below".
        interval_m, interval_bounds: The interval's ends, each with its own bound. None without a log.
        gauge, capacity_kn, governed_by, yield_kn: The gauge, its capacity, the limit that sets it, and first
            yield.
        yield_limit: The thickness, bound and interval against first yield.
        model: "classes", "trend", "reference" or "gumbel".
        class_limit, trend: For a log, the thickness, bound and interval by each model. `trend` adds `degree`,
            `correlation`, `block_periods`, the Anderson-Darling `p_value`, `gev_shape` and `gev_limit`, and
            is None where there is no fit.
        voyage: Of a plan: `capacity_probability` and `yield_probability`, with their intervals.
        gauges: All of the above for every gauge.
        classes, counts: As in `LoadsResult`. A class adds `design_load_kn` and `yield_design_load_kn`, with
            intervals.
        trend_loads: The same for the trend, with its `location` and `scale`, at 25 thicknesses for each
            gauge.
        differences: With a reference ship: each `particular`, the `reference` ship's and the `own`.
        polaris: The thickest ice with a risk index outcome of 0 or more at ten tenths: `alone_m` and
            `escorted_m`, where 1.0 and 2.5 mean just under that. A Baltic class also has
            `preliminary_assisted_m`, the figure of 2014 that Kujala et al. (2018) compare with.
    """

    command = COMMAND.name
    has_report = True

    def tables(self) -> list[Table]:
        return limit_tables(self)

    def notes(self) -> list[str]:
        left_out = left_out_notes(self.counts, self.period_min)
        return [*left_out, *super().notes(), model_note(self), scope_note(self)]

    def limit_figure(self) -> "Picture":
        """The design loads against the ice thickness, with the capacities drawn across them."""
        return limit_figure(self)

    def _figures(self) -> dict[str, "Picture"]:
        return {"limit-thickness": self.limit_figure(), **(super()._figures() if self.is_measured else {})}


def limit_thickness(
    table: TableLike | None = None,
    load: str | Sequence[str] | None = None,
    thickness: str | None = None,
    *,
    model: str = "classes",
    reference: str | None = None,
    gumbel: GumbelLike = (),
    name: str | None = None,
    case: HullLike | Sequence[HullLike] | None = None,
    capacity_kn: float | Sequence[float] | None = None,
    yield_kn: float | Sequence[float] | None = None,
    risk: float = 0.1,
    yield_risk: float = 1.0,
    exposure_h: float = 24,
    plan: Mapping[float, float] | Iterable[tuple[float, float]] = (),
    ice_class: str | None = None,
    type_thickness_m: Mapping[str, float] | None = None,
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
    progress: Progress | None = None,
) -> LimitThicknessResult:
    """Find the ice thickness at which the design load first meets a hull's capacity.

    The loads come from one of `table`, `reference` and `gumbel`. The keywords from `bins` to `missing` are
    those of `fit_loads`.

    Args:
        table: The log: a CSV, TSV, xlsx, TOA5, LabVIEW or catman file, or a DataFrame.
        load: The heading of the loads, or one for each gauge. The unit is read from the heading, and may
            be added to it.
        thickness: The heading of the ice thickness.
        model: For a log: "classes" of ice thickness, or one "trend" whose parameters follow the thickness.
        reference: "uikku", for the loads that were measured on MT Uikku's bow shoulder.
        gumbel: The location and scale of the period maxima, by ice thickness in m. They are in kN on one
            frame, or with `spacing_mm` in kN/m.
        name: The ship's, for the report. By default what the cases' projects or names share.
        case: A case to run for the capacity, or a run's result or results folder: one, or one for each
            gauge.
        capacity_kn: In place of `case`, the capacity in kN on one frame: one, or one for each gauge.
        yield_kn: With `capacity_kn`, the load at first yield, in kN.
        risk: The expected number of loads above the capacity in `exposure_h`.
        yield_risk: The same for first yield.
        exposure_h: The time in each class of ice, in hours.
        plan: A voyage's hours, by ice thickness in m.
        ice_class: For the comparison with POLARIS. By default the case's.
        type_thickness_m: As for `polaris`.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        The limit ice thickness in m with its interval, and each class's design load in kN.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The run of a `case` stopped short.

    Example:
        >>> log = icefem.new("synthetic-voyage").path
        >>> icefem.limit_thickness(log, "bow_kn", "thickness_m", capacity_kn=804).bound
        'exact'
    """
    settings = log_options(locals() | {"load": "none" if load is None else load})
    borrowing = checked(Borrowing, {"reference": reference, "gumbel": gumbel})
    hulls = [Hull.of(each) for each in several(case)]
    criteria = checked(
        Criteria,
        {
            "name": name,
            "model": model,
            "capacity_kn": several(capacity_kn),
            "yield_kn": several(yield_kn),
            "risk": risk,
            "yield_risk": yield_risk,
            "exposure_h": exposure_h,
            "period_min": settings.period_min,
            "confidence": settings.confidence,
            "plan": tuple(plan.items() if isinstance(plan, Mapping) else plan),
        },
    )
    _check_one_way(table is not None, borrowing, hulls, criteria)
    ships = [hull.case.ship for hull in hulls if hull.case.ship]
    polaris, warnings = polaris_beside(ice_class, ships, type_thickness_m or {})
    folder = ResultsFolder(COMMAND, out, inputs=(table, observations))

    source: LoadSource
    if table is None:
        _refuse_idle({"load": load, "observations": observations}, settings, borrowing, criteria)
        sides = regions(hulls, len(criteria.capacity_kn), settings.spacing_mm or ())
        source = Published(borrowing, sides, criteria) if borrowing.gumbel else Uikku(sides, criteria)
    elif load is None or thickness is None:
        raise InputError("name the log's columns with `load` and `thickness`")
    else:
        log = read_log(table, settings, observations, [hull.loaded_length_mm for hull in hulls])
        if log.stamp != settings.stamp:  # for the report
            settings = settings.model_copy(update={"stamp": log.stamp})
        source = Measured(log, settings, criteria, has_yield=bool(hulls or criteria.yield_kn))
    doubts = [Doubt(Weight.REMARK, warning) for warning in warnings]
    if hulls:
        capacities = per_gauge("case", hull_capacities(hulls, progress, doubts), source.gauges)
    else:
        capacities = _given_capacities(criteria, source.gauges)
    found = source.assess(dict(zip(source.gauges, capacities, strict=True)))
    record = gathered(found, criteria.name or ship_name(hulls), criteria, polaris, doubts)

    def write(result: LimitThicknessResult, folder: Path) -> None:
        write_fits(result, folder)
        files = [each for each in (table, observations) if isinstance(each, str | PathLike)]
        inputs = LimitInputs(files, settings, criteria.plan, [hull.case for hull in hulls])
        limit_page(result, inputs, folder).write(folder)

    return folder.deliver(LimitThicknessResult(**vars(record)), write)


def _check_one_way(has_log: bool, borrowing: Borrowing, hulls: Sequence[Hull], criteria: Criteria) -> None:
    if has_log + bool(borrowing.reference) + bool(borrowing.gumbel) != 1:
        raise InputError(
            "give the loads in one way: a log with `load` and `thickness`; or, without one, "
            '`reference="uikku"` or `gumbel`. icefem safe-speed computes them from the hull form'
        )
    if bool(hulls) == bool(criteria.capacity_kn) or (hulls and criteria.yield_kn):
        raise InputError(
            "give the capacity in one way: either `case`, or `capacity_kn` and optionally `yield_kn`"
        )


def _refuse_idle(
    given: Mapping[str, object], settings: LogOptions, borrowing: Borrowing, criteria: Criteria
) -> None:
    """The options of a log, where there is none."""
    used = {"load", "spacing_mm", *(["period_min"] if borrowing.gumbel else [])}
    idle = [key for key, value in given.items() if value is not None]
    idle += sorted(settings.model_fields_set - used) + ["model"] * (criteria.model != "classes")
    if idle:
        raise InputError(f"`{idle[0]}` is for a log, and has no effect on borrowed loads; leave it out")


def _given_capacities(criteria: Criteria, gauges: Sequence[str]) -> list[Capacity]:
    limits = per_gauge("capacity_kn", criteria.capacity_kn, gauges)
    yields: Sequence[float | None] = criteria.yield_kn or [None]
    capacities = list(map(Capacity, limits, per_gauge("yield_kn", yields, gauges)))
    for capacity in capacities:
        if (capacity.yield_kn or 0) > capacity.capacity_kn:
            raise InputError(
                f"`yield_kn={capacity.yield_kn:g}`: must not be above the capacity, {capacity.capacity_kn:g}"
            )
    return capacities
