"""The report of a safe speed."""

from pathlib import Path

from icefem.commands.safe_speed.figures import SpeedFigures
from icefem.commands.safe_speed.tables import (
    SCOPE,
    beside_tables,
    cost_note,
    limit_tables,
    limit_text,
    speed_table,
    station_tables,
)
from icefem.output.html.inputs import case_tables, input_section, synthetic
from icefem.output.html.page import (
    Finding,
    Page,
    Points,
    Section,
    Text,
    grid,
    warning_findings,
    warning_section,
    worst,
)
from icefem.output.html.plots import picture

_CAPTION = (
    "The speed at which one collision takes the side to its capacity, and to first yield. Left of a curve "
    "the ice breaks first. The shaded areas are what POLARIS allows a ship alone, at ten tenths."
)


def speed_page(result: SpeedFigures, plot: Path) -> Page:
    case = result.input
    invented = synthetic(case.name, case.source)
    findings = [*invented, *warning_findings(result.warnings), *_findings(result)]
    headline, figure, meaning = _verdict(result)
    speeds = grid(speed_table(result))._replace(title="")
    sections = [
        Section(
            "Safe speed", [picture(plot.read_bytes(), _CAPTION, 80), speeds, *map(grid, limit_tables(result))]
        ),
        Section("Stations", [*map(grid, station_tables(result)), Text(cost_note(result))]),
        Section("For comparison", list(map(grid, beside_tables(result)))),
        warning_section(result.warnings),
        Section("Unconfirmed estimates", [Points(result.unconfirmed)]),
        Section("Assumptions", [Points(_assumptions(result))]),
        input_section(
            case_tables(case, "direct", "size") | {"rigid body": _estimates(result)},
            case,
            "Values marked as default were not given.",
        ),
    ]
    return Page(
        "Safe speed in ice",
        result.name,
        [
            f"Ice class {result.ice_class}" if case.ship and case.ship.has_class else "No ice class",
            f"crushing strength {result.crushing_mpa:g} MPa",
            f"flexural strength {result.flexural_mpa:g} MPa",
        ],
        Finding(worst(findings), ("Synthetic input. " if invented else "") + headline),
        figure,
        meaning,
        findings,
        sections,
        SCOPE,
        document=case.document,
    )


def _estimates(result: SpeedFigures) -> dict[str, float]:
    """Those that the case gives stand under its ship."""
    ship = result.input.ship
    given = ship.inertia.model_dump(exclude_none=True) if ship and ship.inertia else {}
    return {key: float(f"{value:.3g}") for key, value in vars(result.inertia).items() if key not in given}


def _verdict(result: SpeedFigures) -> tuple[str, str, str]:
    """The headline, the governing figure, and what that is."""
    if speed := result.speed_knots:
        if limit := result.limit_thickness_m:
            headline = f"At {speed:g} knots the side reaches its capacity in {limit:.2f} m of ice"
            return (
                headline,
                limit_text(limit),
                f"is the limit ice thickness at {speed:g} knots, by the energy method.",
            )
        headline = f"At {speed:g} knots a collision stays below the side's capacity in ice of any thickness"
        return headline, f"{speed:g} knots", "is below the safe speed at every station, by the energy method."
    breaking = (
        f"Level ice under {result.breaking_thickness_m:.2f} m breaks before the side reaches its capacity"
    )
    if limited := [each for each in result.points if each.speed_knots]:
        slowest = min(limited, key=lambda each: (each.speed_knots, each.thickness_m))
        floe = f" in floes of {slowest.floe_m:g} m" if slowest.floe_m else ""
        meaning = (
            f"is the lowest safe speed, in {slowest.thickness_m:g} m of ice{floe}. The station "
            f"{slowest.station_x_m:g} m abaft the stem governs."
        )
        return breaking, f"{slowest.speed_knots:.1f} knots", meaning
    return breaking, f"{result.breaking_thickness_m:.2f} m", "is thicker than any ice that the case names."


def _findings(result: SpeedFigures) -> list[Finding]:
    findings = [Finding("note", "The result rests on unconfirmed estimates, which are listed below.")]
    if thickness := result.yield_breaking_thickness_m:
        findings.append(Finding("note", f"The side can yield in level ice over {thickness:.2f} m."))
    return findings


def _assumptions(result: SpeedFigures) -> list[str]:
    return [
        "The force is that of the energy method of Popov (1967) and Daley (2000), on which the Polar Class "
        "loads rest: a rigid ship on a straight course crushes an ice edge, without friction.",
        "The pressure is uniform over the patch, without the rules' peak pressure factors.",
        f"The capacity is the lowest load that leaves a permanent set of {result.input.limits.permanent_set} "
        "in a frame or the plate, or that collapses the side. A collision at the safe speed does that "
        "damage: there is no safety factor.",
        "The one side stands for every station, and is struck once, undamaged, at the place that the case "
        "gives.",
    ]
