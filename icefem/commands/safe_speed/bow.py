"""From `[ship]` and `[ice]` to the collision at each bow station."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from icefem.case.ice import Ice
from icefem.case.ship import Ship, Station
from icefem.checks.class_load import station_angles
from icefem.errors import InputError
from icefem.ice.collision import (
    SEA_KT_PER_M3,
    Collision,
    HullForm,
    IceEdge,
    RigidBody,
    estimated_body,
    mass_reduction,
)
from icefem.rules.polar.loads import VERTICAL_SIDE_DEG

_STATION_KEYS = (
    "x_m, half_breadth_m, waterline_angle_deg and one of frame_angle_deg, normal_frame_angle_deg and "
    "buttock_angle_deg"
)
# Beyond this the displacement and the block coefficient are not of the same waterline.
_DISPLACEMENT_TOLERANCE = 0.1


@dataclass(frozen=True)
class BowStation:
    x_m: float
    mass_reduction: float
    collision: Collision


@dataclass(frozen=True)
class Bow:
    """`estimated` names the keys of `body` that the case left to the estimates."""

    stations: tuple[BowStation, ...]
    body: RigidBody
    estimated: tuple[str, ...]
    warnings: tuple[str, ...]


def read_bow(ship: Ship | None, ice: Ice) -> Bow:
    if ship is None or not ship.stations:
        raise InputError(
            "ship.stations is missing; a collision depends on the bow's shape. Give a [[ship.stations]] for "
            f"each section, with {_STATION_KEYS}"
        )
    form, displacement_t = _hull_form(ship)
    given = ship.inertia.model_dump(exclude_none=True) if ship.inertia else {}
    body = replace(estimated_body(form), **given)
    if body.lcg_m >= form.length_m:
        raise InputError(
            f"ship.inertia.lcg_m = {body.lcg_m:g}: must be less than length_m, {form.length_m:g}"
        )
    edge = IceEdge(*ice.strengths_mpa, ice.wedge_angle_deg, ice.specific_gravity / 1000)
    stations = []
    for number, station in enumerate(ship.stations, 1):
        half_breadth, beta = _section(station, f"ship.stations[{number}]", form)
        alpha, at = station.waterline_angle_deg, (body.lcg_m - station.x_m, half_breadth)
        reduction = mass_reduction(body, (*at, body.kg_m - form.draught_m), alpha, beta)
        collision = Collision(alpha, beta, displacement_t / 1000 / reduction, edge)
        stations.append(BowStation(station.x_m, reduction, collision))
    stations.sort(key=lambda station: station.x_m)
    estimated = tuple(key for key in vars(body) if key not in given)
    return Bow(tuple(stations), body, estimated, tuple(_doubts(ship, form, displacement_t, stations)))


def _hull_form(ship: Ship) -> tuple[HullForm, float]:
    """With the displacement in t."""
    values = {key: getattr(ship, key) for key in ("displacement_t", *HullForm._fields)}
    if ship.draught_m is None and ship.upper_waterline:
        values["draught_m"] = ship.upper_waterline.draught_m
    if missing := [f"ship.{key}" for key, value in values.items() if value is None]:
        verb, them = ("is", "it") if len(missing) == 1 else ("are", "them")
        raise InputError(f"{', '.join(missing)} {verb} missing; the ship's effective mass depends on {them}")
    displacement = values.pop("displacement_t")
    form = HullForm(**values)
    if displacement > (1 + _DISPLACEMENT_TOLERANCE) * (box := _box_t(form)):
        raise InputError(
            f"ship.displacement_t = {displacement:g}: must not exceed the {box:.0f} t that a box of "
            "length_m, breadth_m and draught_m displaces"
        )
    return form, displacement


def _box_t(form: HullForm) -> float:
    return 1000 * SEA_KT_PER_M3 * form.length_m * form.breadth_m * form.draught_m


def _section(station: Station, place: str, form: HullForm) -> tuple[float, float]:
    """The half breadth and the normal frame angle of a station that can strike ice."""
    if station.half_breadth_m is None:
        raise InputError(f"{place}.half_breadth_m is missing; the ship's effective mass there depends on it")
    if station.x_m > form.length_m / 2:
        raise InputError(
            f"{place}.x_m = {station.x_m:g}: is measured from the stem, and must lie in the ship's forward "
            f"half, up to {form.length_m / 2:g} m"
        )
    if not (beta := station_angles(station)[1]):
        slopes = ("frame_angle_deg", "normal_frame_angle_deg", "buttock_angle_deg")
        key = next(key for key in slopes if getattr(station, key) is not None)
        raise InputError(
            f"{place}.{key} = {getattr(station, key):g}: the side is vertical there, and the energy method "
            "needs flare; give a side that leans out by 1 degree or more"
        )
    return station.half_breadth_m, beta


def _doubts(ship: Ship, form: HullForm, displacement_t: float, stations: list[BowStation]) -> Iterator[str]:
    if steep := [each.x_m for each in stations if each.collision.normal_beta_deg < VERTICAL_SIDE_DEG]:
        yield (
            f"At {places(steep)} the side is within {VERTICAL_SIDE_DEG:g} degrees of vertical, where the "
            "Polar Class rules give up the model of a sloping side. The figures there are outside its range."
        )
    if not ship.is_bow:
        yield f'The stations are of the bow, and ship.region = "{ship.region}" says that the side is not.'
    expected = form.block_coefficient * _box_t(form)
    if abs(displacement_t / expected - 1) > _DISPLACEMENT_TOLERANCE:
        yield (
            f"The main dimensions and block_coefficient give {expected:.0f} t, and displacement_t is "
            f"{displacement_t:g}. The latter is used; all should be of the upper ice waterline."
        )
    if ship.bulbous_bow:
        yield "The bulb is not assessed: only the stations at the waterline strike the ice."


def places(x_m: list[float]) -> str:
    return f"x = {', '.join(f'{each:g}' for each in dict.fromkeys(x_m))} m"
