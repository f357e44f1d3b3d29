"""The region and belt that a place on the hull lies in."""

from dataclasses import dataclass

from icefem.case.ice_class import region_name
from icefem.case.whole_ship.boundaries import boundaries, region_of, regions_along
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.whole_ship.regions import belt_m, is_strengthened, waterlines_m
from icefem.errors import InputError
from icefem.rules.fsicr import extents


@dataclass(frozen=True)
class HullPlace:
    """`x_m` is abaft the stem and `z_m` above the base line. `belt` is what the class strengthens there."""

    x_m: float
    z_m: float
    region: str
    belt: str
    remark: str = ""


def locate(file: WholeShip, x_m: float, z_m: float, bow_spacing_m: float | None) -> HullPlace:
    ship, found = file.ship, boundaries(file.ship, file.hull, z_m)
    typed = f"`at={x_m:g},{z_m:g}`"
    if ship.family == "Vanern":
        raise InputError(f"{typed}: class {ship.ice_class} has no hull regions; give the Baltic class")
    if not (0 <= x_m <= 1.15 * (ship.length_m or 500) and 0 <= z_m <= 60):
        raise InputError(f"{typed}: must be on the ship, in m abaft the stem and above the base line")
    # A place on a boundary belongs to the region ahead.
    along = regions_along(found, (x_m - 2e-6, x_m - 1e-6)) or ["bow"]
    if len(along) > 1:
        missing = "; ".join(f"{each.key} ({each.basis})" for each in found if each.x_m is None)
        raise InputError(f"{typed}: its region depends on {missing}")
    if not (belt := belt_m(file, along[0])):
        raise InputError(
            f"{typed}: the belt's heights need two [[ship.waterlines]], and for Arctic ship.breadth_m"
        )
    if ship.family == "Baltic":
        return HullPlace(x_m, z_m, along[0], *_baltic_belt(file, along[0], (x_m, z_m), belt, bow_spacing_m))
    level, remark = _level(file, z_m, belt)
    symbol = str(region_of(ship.family, along[0], level or "icebelt"))
    if any(each.source == "default" for each in found) or (
        ship.family == "Polar" and not file.rules.icebelt_mm
    ):
        remark = "; ".join(filter(None, (remark, "it rests on default boundaries")))
    if not level:
        rises = "the belt rises forward by the rule's figure" * (
            ship.family == "Arctic" and symbol[0] in "AB"
        )
        return HullPlace(x_m, z_m, along[0], "none", rises or remark)
    name = region_name(ship.family, symbol)
    return HullPlace(x_m, z_m, name, level if is_strengthened(ship, symbol) else "none", remark)


def _level(file: WholeShip, z_m: float, belt: tuple[float, float]) -> tuple[str, str]:
    hull, is_arctic = file.hull, file.ship.family == "Arctic"
    if z_m >= belt[0]:
        return "icebelt" if z_m <= belt[1] else "", ""
    if z_m < (hull.bottom_m or 0):
        return "bottom", ""
    if is_arctic and z_m < (hull.bilge_top_m or 0):
        return "bilge", ""
    keys = ("bottom_m", "bilge_top_m")[: 1 + is_arctic]
    missing = " and ".join(f"hull.{key}" for key in keys if getattr(hull, key) is None)
    return "lower", missing and f"or a region below that, by {missing}"


def _baltic_belt(
    file: WholeShip,
    region: str,
    place: tuple[float, float],
    belt: tuple[float, float],
    spacing_m: float | None,
) -> tuple[str, str]:
    ship, (x_m, z_m), lines = file.ship, place, waterlines_m(file.ship)
    assert lines
    if not is_strengthened(ship, region):
        return "none", ""
    if belt[0] <= z_m <= belt[1]:
        return "icebelt", ""
    is_fast = extents.needs_upper_bow_belt(ship.ice_class, ship.speed_knots or 0)
    if is_fast and x_m <= 0.2 * (ship.length_m or 0) and 0 < z_m - belt[1] <= extents.UPPER_BOW_BELT_M:
        return "upper bow belt", ""
    remark, foot = "", file.hull.stem_foot_m
    if ship.ice_class == "IA Super" and z_m < belt[0] and region == "bow":
        if foot is None or not spacing_m:
            remark = "or the fore foot, by hull.stem_foot_m and the bow's frame spacing"
        elif x_m <= foot + 5 * spacing_m:
            return "fore foot", ""
    above, below = extents.framing_extent_m(ship.ice_class, region)
    return "framing only" if lines[0] - (below or lines[0]) <= z_m <= lines[1] + above else "none", remark
