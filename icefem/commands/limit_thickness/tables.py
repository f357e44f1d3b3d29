"""A limit ice thickness as short tables."""

from icefem.commands.limit_thickness.figures import DesignLoads, GaugeLimit, Limit, LimitThickness
from icefem.commands.loads.tables import fit_title, flagged_table, shown
from icefem.commands.polaris.tables import polaris_thickness_table
from icefem.ice import uikku
from icefem.ice.limit import thickness_text
from icefem.output.result import Table

# Of the trend's places, every so many are printed.
_TREND_STEP = 4


def model_note(result: LimitThickness) -> str:
    if result.model == "reference":
        return (
            f"The loads are those of {uikku.TITLE}, {uikku.OPERATION}. They are read backwards from Tables 3 "
            "and 4 of Kujala, Kõrgesaar and Kämäräinen (2018), whose thicknesses are rounded to 0.1 m."
        )
    if result.model == "gumbel":
        unit = "kN/m" if result.counts[0].spacing_mm else "kN on one frame"
        return f"The parameters were taken as those of {result.period_min:g}-minute maxima, in {unit}."
    if result.model == "trend":
        return "The limit is that of the trend: one fit, whose location and scale follow the ice thickness."
    if result.classes[0].mean_m is not None:
        return "The classes were chosen from the data, and each stands at its mean thickness."
    return (
        "Each class stands at its upper thickness. Where loads rise within a class, the limit comes out "
        "too thick: compare with the trend."
    )


def scope_note(result: LimitThickness) -> str:
    if result.is_measured:
        return (
            "This is an assessment of capacity in the ice and operation that the log saw, not class approval."
        )
    return "This is a study on another ship's loads, not an ice certificate or class approval."


def limit_text(limit: Limit) -> str:
    return thickness_text(limit.limit_thickness_m, limit.bound)


def interval_text(limit: Limit) -> str:
    ends = map(thickness_text, limit.interval_m or (), limit.interval_bounds or ())
    return " to ".join(dict.fromkeys(ends)) or "-"


def limit_tables(result: LimitThickness) -> list[Table]:
    return [*load_tables(result), limit_table(result), *other_tables(result)]


def _interval_heading(result: LimitThickness) -> str:
    return f"{result.confidence * 100:g} % interval"


def _with_intervals(result: LimitThickness, title: str, rows: list[list[str]], columns: list[str]) -> Table:
    """The last cell of each row is its interval, which only a log has."""
    end = None if result.is_measured else -1
    return Table(title, [row[:end] for row in rows], [*columns, _interval_heading(result)][:end])


def load_tables(result: LimitThickness) -> list[Table]:
    design = f"design loads for {result.exposure_h:g} h, kN"
    risks = [f"risk {result.risk:g}", _interval_heading(result), f"risk {result.yield_risk:g}"]
    if result.model == "reference":
        rows = [[fit.gauge, f"{fit.upper_m:g} m", shown(fit.design_load_kn, ".0f")] for fit in result.classes]
        return [Table(f"{uikku.TITLE}; {design} on one frame", rows, ["gauge", "ice", risks[0]])]
    if result.model == "gumbel":
        rows = [
            [fit.gauge, f"{fit.upper_m:g} m", *_parameters(fit.location, fit.scale), *_design_cells(fit)[::2]]
            for fit in result.classes
        ]
        columns = ["gauge", "ice", "location", "scale", *risks[::2]]
        return [Table(f"Given Gumbel distributions; {design} on one frame", rows, columns)]
    rows = [
        [
            fit.gauge,
            fit.label,
            str(fit.count),
            *_parameters(fit.location, fit.scale),
            *_design_cells(fit),
            ", ".join(fit.flags),
        ]
        for fit in result.classes
    ]
    title = f"{fit_title(result.method)} to {result.period_min:g}-minute maxima; {design}"
    columns = ["gauge", "ice", "count", "location", "scale", *risks, "flags"]
    tables = [flagged_table(title, rows, columns, result.classes)]
    if result.model == "trend":
        rows = [
            [
                each.gauge,
                f"{each.thickness_m:.2f} m",
                *_parameters(each.location, each.scale),
                *_design_cells(each),
            ]
            for gauge in result.gauges
            for each in [load for load in result.trend_loads if load.gauge == gauge.gauge][::_TREND_STEP]
        ]
        columns = ["gauge", "ice", "location", "scale", *risks]
        tables.append(Table(f"The trend, by maximum likelihood; {design}", rows, columns))
    return tables


def _parameters(location: float | None, scale: float | None) -> list[str]:
    return [shown(location, ".1f"), shown(scale, ".1f")]


def _design_cells(loads: DesignLoads) -> list[str]:
    interval = " to ".join(f"{end:.0f}" for end in loads.design_interval_kn or ()) or "-"
    return [shown(loads.design_load_kn, ".0f"), interval, shown(loads.yield_design_load_kn, ".0f")]


def limit_table(result: LimitThickness) -> Table:
    def row(gauge: GaugeLimit, against: str, load_kn: float, risk: float, limit: Limit) -> list[str]:
        return [gauge.gauge, against, f"{load_kn:.0f}", f"{risk:g}", limit_text(limit), interval_text(limit)]

    rows = []
    for gauge in result.gauges:
        rows.append(row(gauge, gauge.capacity_name, gauge.capacity_kn, result.risk, gauge))
        if gauge.yield_limit and gauge.yield_kn:
            rows.append(row(gauge, "yield", gauge.yield_kn, result.yield_risk, gauge.yield_limit))
    governs = f", governed by {result.gauge}" if len(result.gauges) > 1 else ""
    title = f"Limit ice thickness: {limit_text(result)}{governs}"
    return _with_intervals(result, title, rows, ["gauge", "against", "kN", "risk", "thickness"])


def other_tables(result: LimitThickness) -> list[Table]:
    tables = []
    if rows := [row for gauge in result.gauges for row in _model_rows(gauge)]:
        columns = ["gauge", "model", "thickness", _interval_heading(result)]
        tables.append(Table("The limit against the capacity, by each model", rows, columns))
    if rows := [[each.gauge, each.particular, each.reference, each.own] for each in result.differences]:
        tables.append(Table("How this ship differs from Uikku", rows, ["gauge", "", "Uikku", "this ship"]))
    if result.polaris:
        tables.append(polaris_thickness_table(result.polaris))
    if result.voyage:
        title = f"Planned voyage of {result.voyage.hours:g} h"
        rows = [row for gauge in result.gauges for row in _voyage_rows(gauge)]
        tables.append(_with_intervals(result, title, rows, ["gauge", "passing", "probability"]))
    return tables


def _model_rows(gauge: GaugeLimit) -> list[list[str]]:
    if not gauge.class_limit:
        return []
    rows = [[gauge.gauge, "classes", limit_text(gauge.class_limit), interval_text(gauge.class_limit)]]
    if not (trend := gauge.trend):
        return [*rows, [gauge.gauge, "trend", "no fit", "-"]]
    blocks = f", resampled in blocks of {trend.block_periods}" if trend.block_periods > 1 else ""
    rows.append([gauge.gauge, f"trend{blocks}", limit_text(trend), interval_text(trend)])
    if trend.gev_limit:
        rows.append(
            [gauge.gauge, f"trend, GEV of shape {trend.gev_shape:.2f}", limit_text(trend.gev_limit), "-"]
        )
    return rows


def _voyage_rows(gauge: GaugeLimit) -> list[list[str]]:
    assert gauge.voyage
    risks = [
        (gauge.capacity_name, gauge.voyage.capacity_probability, gauge.voyage.capacity_interval),
        ("yield", gauge.voyage.yield_probability, gauge.voyage.yield_interval),
    ]
    return [
        [gauge.gauge, name, _percent(probability), " to ".join(dict.fromkeys(map(_percent, interval or ())))]
        for name, probability, interval in risks
        if probability is not None
    ]


def _percent(probability: float) -> str:
    if probability > 0.999:
        return "over 99.9 %"
    return (
        "under 0.001 %" if probability < 1e-5 else f"{100 * probability:.{3 if probability > 0.1 else 2}g} %"
    )
