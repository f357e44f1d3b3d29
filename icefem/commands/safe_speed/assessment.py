"""The collisions at the bow's stations, set against the shell model of its side."""

from collections.abc import Sequence
from itertools import product

from icefem.case.ice import Ice
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.commands.polaris.outcome import PolarisThickness
from icefem.commands.safe_speed.bow import Bow
from icefem.commands.safe_speed.doubts import side_doubts, speed_doubts, unconfirmed
from icefem.commands.safe_speed.figures import (
    Contact,
    SpeedFigures,
    SpeedPoint,
    StationLimit,
    StationResult,
    ThicknessLimit,
    UikkuLimit,
)
from icefem.commands.safe_speed.search import LimitPressure
from icefem.commands.safe_speed.side import BucklesFirst, Side
from icefem.commands.safe_speed.speeds import LimitForce, limit_thickness_m, safe_knots
from icefem.ice import uikku
from icefem.ice.collision import Collision
from icefem.progress import Progress

# With the case's own run and that with its edges free, 10 runs. An elastic solution costs up to half a run.
MAX_PATCH_RUNS = 8
MAX_ELASTIC_SOLUTIONS = 8


def assess_speed(
    case: Case | OwnCase,
    bow: Bow,
    speed_knots: float | None,
    polaris: PolarisThickness | None,
    warnings: Sequence[str],
    progress: Progress | None,
) -> SpeedFigures:
    assert case.ship
    ice, side = case.ice or Ice(), Side(case, progress)
    capacity = side.first_estimate(side.capacity_kn)
    capacity.refine([station.collision for station in bow.stations], side.capacity_mpa, MAX_PATCH_RUNS)
    limits, yields = _limit_forces(bow, capacity), _yield_forces(bow, side)
    floes: Sequence[float | None] = sorted(set(ice.floe_m)) or [None]
    points = tuple(
        _point(side, limits, yields, thickness, floe)
        for floe, thickness in product(floes, sorted(set(ice.thickness_m)))
    )
    at_speed = tuple(
        ThicknessLimit(floe, *limit_thickness_m(limits, speed, floe), *limit_thickness_m(yields, speed, floe))
        for speed, floe in product(filter(None, [speed_knots]), floes)
    )
    thinnest = min(filter(None, (each.limit_thickness_m for each in at_speed)), default=None)
    breaking = min(each.breaking_thickness_m for each in limits)
    measured = _uikku_limit(side, thinnest if speed_knots else breaking)
    doubts = [*bow.warnings, *speed_doubts(limits, points, measured, speed_knots)]
    return SpeedFigures(
        name=case.name,
        ice_class=case.ship.ice_class,
        crushing_mpa=ice.strengths_mpa[0],
        flexural_mpa=ice.strengths_mpa[1],
        breaking_thickness_m=breaking,
        yield_breaking_thickness_m=min((each.breaking_thickness_m for each in yields), default=None),
        speed_knots=speed_knots,
        limit_thickness_m=thinnest,
        limits=at_speed,
        points=points,
        stations=_stations(bow, side, capacity, limits, yields),
        inertia=bow.body,
        polaris=polaris,
        uikku=measured,
        runs=1 + bool(side.own.capacity_pull_in_kn) + len(side.runs),
        elastic_solutions=side.elastic_solutions,
        patch_runs=tuple(side.runs),
        unconfirmed=tuple(unconfirmed(ice, bow)),
        warnings=(*doubts, *side_doubts(case, side, capacity, limits, bool(yields)), *warnings),
        input=case,
    )


def _limit_forces(bow: Bow, limit: LimitPressure) -> list[LimitForce]:
    return [LimitForce(each.x_m, each.collision, limit.force_mn(each.collision)) for each in bow.stations]


def _yield_forces(bow: Bow, side: Side) -> list[LimitForce]:
    """None for a side that buckles before it yields."""
    limit = side.first_estimate(side.own.first_yield_kn or side.capacity_kn)
    try:
        limit.refine([station.collision for station in bow.stations], side.yield_mpa, MAX_ELASTIC_SOLUTIONS)
    except BucklesFirst:
        return []
    return _limit_forces(bow, limit)


def _contact(side: Side, collision: Collision, force_mn: float) -> Contact:
    length_m, height_m, pressure = collision.patch(force_mn)
    size = 1000 * length_m, 1000 * height_m
    return Contact(1000 * force_mn, *size, pressure, side.frame_load_kn(size, pressure))


def _point(
    side: Side,
    limits: Sequence[LimitForce],
    yields: Sequence[LimitForce],
    thickness_m: float,
    floe_m: float | None,
) -> SpeedPoint:
    speed, governing = safe_knots(limits, thickness_m, floe_m)
    yield_speed, yielding = safe_knots(yields, thickness_m, floe_m) if yields else (None, None)
    collision = governing.collision
    force = min(governing.force_mn, collision.breaking_force_mn(thickness_m))
    return SpeedPoint(
        thickness_m=thickness_m,
        floe_m=floe_m,
        speed_knots=speed,
        station_x_m=governing.x_m,
        effective_mass_t=1000 * collision.effective_mass_kt(thickness_m, floe_m),
        **vars(_contact(side, collision, force)),
        yield_speed_knots=yield_speed,
        yield_station_x_m=yielding.x_m if yielding and yield_speed else None,
    )


def _stations(
    bow: Bow, side: Side, capacity: LimitPressure, limits: Sequence[LimitForce], yields: Sequence[LimitForce]
) -> tuple[StationResult, ...]:
    def reached(limit: LimitForce) -> StationLimit:
        return StationLimit(
            **vars(_contact(side, limit.collision, limit.force_mn)),
            speed_knots=limit.crushing_knots(limit.breaking_thickness_m, None),
            breaking_thickness_m=limit.breaking_thickness_m,
        )

    return tuple(
        StationResult(
            x_m=station.x_m,
            waterline_angle_deg=station.collision.alpha_deg,
            normal_frame_angle_deg=station.collision.normal_beta_deg,
            mass_reduction=station.mass_reduction,
            effective_mass_t=1000 * station.collision.ship_mass_kt,
            governed_by=side.nearest_run(capacity.limit_size(station.collision)).governed_by,
            capacity=reached(limits[place]),
            first_yield=reached(yields[place]) if yields else None,
        )
        for place, station in enumerate(bow.stations)
    )


def _uikku_limit(side: Side, by_energy_m: float | None) -> UikkuLimit | None:
    """Its loads are on a transverse frame, and say nothing of those along a longitudinal."""
    if not side.layout.framing.transverse:
        return None
    thickness, bound = uikku.limit_thickness(side.capacity_kn, side.layout.spacing)
    is_thinner = bound != "at least" and (by_energy_m is None or thickness < by_energy_m)
    return UikkuLimit(thickness, bound, side.capacity_kn, is_thinner)
