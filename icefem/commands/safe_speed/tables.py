"""A safe speed as short tables."""

from icefem.commands.polaris.tables import polaris_thickness_table
from icefem.commands.safe_speed.figures import SpeedFigures, SpeedPoint, StationLimit, StationResult
from icefem.ice.limit import thickness_text
from icefem.output.result import Table

SCOPE = "This is a study of one glancing collision, not an ice certificate or class approval."
BREAKS = "ice breaks"


def speed_tables(result: SpeedFigures) -> list[Table]:
    return [speed_table(result), *limit_tables(result), *station_tables(result), *beside_tables(result)]


def floe_text(floe_m: float | None) -> str:
    return "sheet" if floe_m is None else f"{floe_m:g} m"


def speed_table(result: SpeedFigures) -> Table:
    def row(point: SpeedPoint) -> list[str]:
        at_yield = BREAKS if result.yield_breaking_thickness_m else "-"
        return [
            *(f"{point.thickness_m:.2f}", floe_text(point.floe_m)),
            f"{point.speed_knots:.1f}" if point.speed_knots else BREAKS,
            *(
                f"{point.station_x_m:g}",
                f"{point.force_kn:.0f}",
                f"{point.length_mm:.0f} x {point.height_mm:.0f}",
            ),
            f"{point.yield_speed_knots:.1f}" if point.yield_speed_knots else at_yield,
            _place(point.yield_station_x_m),
        ]

    columns = ["ice m", "floe", "safe knots", "at x m", "force kN", "patch mm", "yield knots", "at x m"]
    ice = f"crushing at {result.crushing_mpa:g} MPa, bending at {result.flexural_mpa:g} MPa"
    return Table(f"{result.name or 'Safe speed'}: ice {ice}", list(map(row, result.points)), columns)


def limit_text(thickness_m: float | None) -> str:
    return f"{thickness_m:.2f} m" if thickness_m else "no limit"


def limit_tables(result: SpeedFigures) -> list[Table]:
    rows = [
        [
            *(floe_text(each.floe_m), limit_text(each.limit_thickness_m), _place(each.station_x_m)),
            limit_text(each.yield_limit_thickness_m) if result.yield_breaking_thickness_m else "-",
            _place(each.yield_station_x_m),
        ]
        for each in result.limits
    ]
    if not rows:
        return []
    title = f"Limit ice thickness at {result.speed_knots:g} knots: {limit_text(result.limit_thickness_m)}"
    return [Table(title, rows, ["floe", "capacity", "at x m", "first yield", "at x m"])]


def station_tables(result: SpeedFigures) -> list[Table]:
    def row(station: StationResult, limit: StationLimit) -> list[str]:
        return [
            *(f"{station.x_m:g}", f"{station.effective_mass_t:.0f}", f"{limit.force_kn:.0f}"),
            *(f"{limit.length_mm:.0f} x {limit.height_mm:.0f}", f"{limit.frame_load_kn:.0f}"),
            *(f"{limit.speed_knots:.1f}", f"{limit.breaking_thickness_m:.2f}"),
        ]

    columns = ["x m", "mass t", "force kN", "patch mm", "one frame kN", "knots", "in ice over m"]
    at_capacity = [[*row(each, each.capacity), each.governed_by] for each in result.stations]
    at_yield = [row(each, each.first_yield) for each in result.stations if each.first_yield]
    return [
        Table("Each station at its capacity, in an unbroken sheet", at_capacity, [*columns, "limit"]),
        *([Table("Each station at first yield", at_yield, columns)] if at_yield else []),
    ]


def beside_tables(result: SpeedFigures) -> list[Table]:
    tables = [polaris_thickness_table(result.polaris)] if result.polaris else []
    if (measured := result.uikku) and measured.is_thinner:
        rows = [
            ["capacity under the case's own patch", f"{measured.capacity_kn:.0f} kN on one frame"],
            ["limit ice thickness", thickness_text(measured.limit_thickness_m, measured.bound)],
        ]
        tables.append(Table("By MT Uikku's measured loads", rows))
    return tables


def cost_note(result: SpeedFigures) -> str:
    return f"Found from {result.runs} runs to the capacity and {result.elastic_solutions} elastic solutions."


def _place(x_m: float | None) -> str:
    return "" if x_m is None else f"{x_m:g}"
