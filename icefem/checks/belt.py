"""The heights at which a class strengthens a side, from the ship's ice waterlines. In the model's y, mm."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.ship import Ship
from icefem.rules.arctic import hull_form
from icefem.rules.fsicr import extents
from icefem.rules.polar.loads import icebelt_extent_m
from icefem.structure.members import Range


class Zone(NamedTuple):
    """From `low` to `high`, the requirements are those of a hull `region`."""

    low: float
    high: float
    region: str


@dataclass(frozen=True)
class IceBelt:
    """`heights` are the belt's, and `waterlines` the lower and the upper one. What is not known is infinite.

    `remark` says what had to be assumed.
    """

    plating: tuple[Zone, ...]
    framing: tuple[Zone, ...]
    heights: Range = (-inf, inf)
    waterlines: Range = (-inf, inf)
    remark: str = ""

    @classmethod
    def everywhere(cls, region: str, waterlines: Range = (-inf, inf), remark: str = "") -> "IceBelt":
        zones = (Zone(-inf, inf, region),)
        return cls(zones, zones, waterlines=waterlines, remark=remark)


def waterlines_mm(case: Case | OwnCase) -> Range:
    """As `[direct]` gives them; on a drawn side, else the ship's highest and lowest draught."""
    draughts = sorted(1000 * line.draught_m for line in case.ship.waterlines) if case.ship else []
    known = draughts[-1] - draughts[0] if len(draughts) > 1 else inf
    if case.direct and (upper := case.direct.upper_waterline_mm) is not None:
        lower = case.direct.lower_waterline_mm
        return upper - known if lower is None else lower, upper
    is_drawn = isinstance(case, Case) and case.grillage.is_drawn
    return (draughts[-1] - known, draughts[-1]) if draughts and is_drawn else (-inf, inf)


def ice_belt(case: Case | OwnCase) -> IceBelt:
    ship, (lower, upper) = case.ship, waterlines_mm(case)
    if not (ship and ship.region and ship.family != "Vanern"):
        return IceBelt.everywhere("", (lower, upper))
    region, given = ship.hull_region, case.rules.icebelt_mm if ship.family == "Polar" else None
    if upper == inf and not given:
        remark = "Without [[ship.waterlines]], all of the side is taken to lie in the strengthened zone."
        return IceBelt.everywhere(region, remark=remark)
    remark = "With one waterline alone, the ice belt is taken to reach the model's lower edge." * (
        lower == -inf
    )
    if ship.family == "Baltic":
        return _baltic(ship, (lower, upper), remark)
    if region[-1] in "b34":
        return IceBelt.everywhere(region, (lower, upper))
    if ship.family == "Polar":
        above, below = icebelt_extent_m(ship.ice_class, region)
        belt, under = (region, region) if region == "B" else (region[:-1] + "i", region[:-1] + "l")
        default = (
            f"The icebelt is taken from {below:g} m below the lower ice waterline to {above:g} m above "
            "the upper one. Confirm that by the rule's figure of the hull areas; rules.icebelt_mm sets it."
        )
        remark = "" if given else f"{default} {remark}".strip()
    elif ship.breadth_m:
        above, below = hull_form.belt_extent_m(ship.ice_class, ship.breadth_m)
        # Forward, the belt rises by a height that icefem does not know.
        above, belt, under = inf if region[0] in "AB" else above, region[0] + "1", region[0] + "2"
    else:
        remark = "Without ship.breadth_m, all of the side is taken to lie in the ship's region."
        return IceBelt.everywhere(region, (lower, upper), remark)
    foot, top = given or (lower - 1000 * below, upper + 1000 * above)
    zones = Zone(foot, top, belt), Zone(-inf, foot, under)
    return IceBelt(zones, zones, (foot, top), (lower, upper), remark)


def upper_bow_belt_top_m(ship: Ship) -> float:
    """Its height above the upper ice waterline; 0 where the ship needs none, or its speed is unknown."""
    if ship.hull_region != "bow" or not extents.needs_upper_bow_belt(ship.ice_class, ship.speed_knots or 0):
        return 0.0
    return extents.belt_extent_m(ship.ice_class, "bow")[0] + extents.UPPER_BOW_BELT_M


def _baltic(ship: Ship, waterlines: Range, remark: str) -> IceBelt:
    (lower, upper), place, region = waterlines, (ship.ice_class, ship.hull_region), ship.hull_region
    above, below = extents.belt_extent_m(*place)
    heights = lower - 1000 * below, upper + 1000 * above
    plating, bow_top = [Zone(*heights, region)], upper_bow_belt_top_m(ship)
    if bow_top:
        plating.append(Zone(heights[1], upper + 1000 * bow_top, "midbody"))
    above, depth = extents.framing_extent_m(*place)
    framing = Zone(lower - 1000 * (depth or inf), upper + 1000 * max(above, bow_top), region)
    return IceBelt(tuple(plating), (framing,), heights, waterlines, remark)
