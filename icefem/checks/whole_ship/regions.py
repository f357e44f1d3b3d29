"""The class's regions on one ship: where each lies, which holds a place, and what no area covers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

from icefem.case.ice_class import region_name
from icefem.case.model import Case
from icefem.case.ship import Ship
from icefem.case.whole_ship.areas import Place
from icefem.case.whole_ship.boundaries import (
    LEVELS,
    Range,
    boundaries,
    by_rule,
    region_of,
    region_parts,
    regions_along,
)
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.checklist import Checklist
from icefem.checks.design_load import class_load
from icefem.checks.grillage.baltic import rule_set
from icefem.errors import InputError
from icefem.rules import fsicr
from icefem.rules.arctic import hull_form
from icefem.rules.arctic import loads as arctic_loads
from icefem.rules.common import NotRequired, OutOfRange
from icefem.rules.fsicr import extents
from icefem.rules.fsicr import loads as baltic_loads
from icefem.rules.polar import loads as polar_loads
from icefem.structure.framing import Framing

# Ends that are typed to the decimetre leave no gap.
_SLACK_M = 0.051


class Cover(NamedTuple):
    """An area on the hull. Without a `place` it stands for all its region; `z_m` is a drawn one's."""

    name: str
    region: str
    place: Place | None
    z_m: Range | None


@dataclass(frozen=True)
class Region:
    """Its ends abaft the stem and its heights above the base line are None where the file leaves them open.

    `gaps` says which parts of a `strengthened` region none of the `areas` covers.
    """

    symbol: str
    name: str
    x_m: tuple[float, float] | None
    z_m: tuple[float, float] | None
    strengthened: bool
    areas: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()


def regions_clause(file: WholeShip) -> str:
    ship = file.ship
    if ship.family == "Baltic":
        return fsicr.clause(rule_set(ship.ice_class, file.rules.rule_set), "regions")
    return "KR Ch 2 202" if ship.family == "Polar" else "KR Ch 3 203"


def waterlines_m(ship: Ship) -> Range | None:
    """The lower and the upper one."""
    draughts = sorted(line.draught_m for line in ship.waterlines)
    return (draughts[0], draughts[-1]) if len(draughts) > 1 else None


def belt_m(file: WholeShip, along: str) -> Range | None:
    """The heights of the icebelt's foot and top."""
    ship, given = file.ship, file.rules.icebelt_mm
    if ship.family == "Polar" and given:
        return given[0] / 1000, given[1] / 1000
    if ship.family == "Polar":
        reach = polar_loads.icebelt_extent_m(ship.ice_class, "B" if along == "bow" else "")
    elif ship.family == "Baltic":
        reach = extents.belt_extent_m(ship.ice_class, along)
    elif ship.breadth_m:
        reach = hull_form.belt_extent_m(ship.ice_class, ship.breadth_m)
    else:
        return None
    lines = waterlines_m(ship)
    return lines and (max(lines[0] - reach[1], 0.0), lines[1] + reach[0])


def heights_m(file: WholeShip, symbol: str) -> Range | None:
    """Without the heights of the bottom and the bilge, the lower region is taken to the base line."""
    family, hull = file.ship.family, file.hull
    along, level = region_parts(family, symbol)
    belt, bilge = belt_m(file, along), hull.bilge_top_m if family == "Arctic" else None
    if level == "bottom":
        return (0.0, hull.bottom_m) if hull.bottom_m else None
    if level == "bilge":
        return (hull.bottom_m or 0.0, bilge) if bilge else None
    if level == "lower":
        return belt and (min(bilge or hull.bottom_m or 0.0, belt[0]), belt[0])
    return belt and (0.0, belt[1]) if symbol == "B" else belt


def is_strengthened(ship: Ship, symbol: str) -> bool:
    try:
        if ship.family == "Polar":
            polar_loads.area_factor(ship.ice_class, symbol, ship.icebreaker)
        elif ship.family == "Arctic":
            arctic_loads.depth_factor(ship.ice_class, symbol)
        else:
            baltic_loads.region_factor(ship.ice_class, symbol)
    except OutOfRange as error:
        return not isinstance(error, NotRequired)
    return True


def survey_regions(file: WholeShip, covers: Sequence[Cover]) -> list[Region]:
    """From the bow aft, and from the belt down. The Lake Vänern classes have none."""
    ship, found = file.ship, boundaries(file.ship, file.hull)
    if ship.family == "Vanern":
        return []
    ends: list[float | None] = [0.0]
    for end in (*(each.x_m for each in found), ship.length_m):
        ends.append(end and max(end, ends[-1] or 0.0))
    unknown = ", ".join(each.key for each in found if each.x_m is None) or "ship.length_m"
    regions = []
    for along, (start, end) in zip([*(each.before for each in found), "stern"], pairwise(ends), strict=True):
        x_m = None if start is None or end is None else (start, end)
        for symbol in filter(None, dict.fromkeys(region_of(ship.family, along, level) for level in LEVELS)):
            z_m, needed = heights_m(file, symbol), is_strengthened(ship, symbol)
            near = [each for each in covers if _reaches(file, each, symbol, x_m, z_m)]
            gaps = tuple(_gaps(near, x_m, z_m, unknown)) if needed else ()
            names = tuple(each.name for each in near)
            regions.append(Region(symbol, region_name(ship.family, symbol), x_m, z_m, needed, names, gaps))
    return regions


def _reaches(file: WholeShip, cover: Cover, symbol: str, x_m: Range | None, z_m: Range | None) -> bool:
    """A drawn side is checked in the icebelt and in the region below it, whichever it names."""
    family = file.ship.family
    (along, level), (own_along, own_level) = (region_parts(family, each) for each in (symbol, cover.region))
    if cover.z_m and z_m and {level, own_level} <= {"icebelt", "lower"}:
        is_level = _overlap(cover.z_m, z_m) > _SLACK_M
    else:
        is_level = level == own_level or (family, cover.region) == ("Polar", "B")
    if cover.place and x_m:
        return is_level and _overlap(cover.place.x_m, x_m) > _SLACK_M
    return is_level and along == own_along


def _overlap(one: Range, other: Range) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])


def _gaps(near: Sequence[Cover], x_m: Range | None, z_m: Range | None, unknown: str) -> Iterator[str]:
    if any(ends and ends[1] - ends[0] <= _SLACK_M for ends in (x_m, z_m)):
        return
    if not near:
        yield "all of it"
        return
    if not x_m and all(each.place for each in near):
        yield f"any part beyond the areas' own ends; give {unknown}"
        return
    if not z_m and all(each.z_m for each in near):
        yield "any part above or below the drawn sides, as the file leaves the region's heights open"
        return
    whole, tall = x_m or (0.0, inf), z_m or (0.0, inf)
    boxes = [(each.place.x_m if each.place else whole, (z_m and each.z_m) or tall) for each in near]
    cuts = sorted({*whole, *(x for ends, _ in boxes for x in ends if whole[0] < x < whole[1])})
    found: list[tuple[float, float, list[Range]]] = []
    for start, end in pairwise(cuts):
        bare = _uncovered(tall, [heights for ends, heights in boxes if ends[0] <= start and end <= ends[1]])
        if found and found[-1][2] == bare:
            start = found.pop()[0]
        found.append((start, end, bare))
    for start, end, bare in (each for each in found if each[1] - each[0] > _SLACK_M):
        along = [f"{start:.1f} to {end:.1f} m abaft the stem"] if x_m else []
        for low, high in bare:
            up = [] if (low, high) == tall else [f"{low:.2f} to {high:.2f} m above the base line"]
            yield ", ".join([*along, *up])


def _uncovered(whole: Range, parts: Sequence[Range]) -> list[Range]:
    bare, start = [], whole[0]
    for low, high in [*sorted(parts), (whole[1], whole[1])]:
        if min(low, whole[1]) > start + 1e-6:
            bare.append((start, min(low, whole[1])))
        start = max(start, high)
    return bare


def check_coverage(file: WholeShip, regions: Sequence[Region], checklist: Checklist) -> None:
    for region in (each for each in regions if each.gaps):
        row = checklist.row("hull", "coverage", regions_clause(file), unit="")
        row.unchecked(f"left uncovered by the areas: {'; '.join(region.gaps)}")
        checklist.name_last(region.name)


def check_boundaries(file: WholeShip, checklist: Checklist) -> None:
    """A boundary that the file gives must not take from a region what the rule's text gives it."""
    ship, hull, clause = file.ship, file.hull, regions_clause(file)
    found = {each.key.removeprefix("hull."): each.x_m for each in by_rule(ship, hull)}
    minima = (
        found
        if ship.family == "Baltic"
        else {"bow_end_m": hull.stem_foot_m}
        if ship.family == "Polar"
        else {}
    )
    for key, minimum in minima.items():
        if minimum and (given := getattr(hull, key)) is not None:
            checklist.row("hull", key.removesuffix("_m"), clause, unit="m").at_least(minimum, given)
    if ship.family == "Polar" and found["stern_start_m"] and hull.stern_start_m:
        checklist.row("hull", "stern_start", f"{clause}.7", unit="m").at_most(
            found["stern_start_m"], hull.stern_start_m
        )


def check_area_region(
    file: WholeShip, cover: Cover, case: Case, framing: Framing, checklist: Checklist
) -> None:
    """An area across a boundary takes the greater load (KR Ch 2 203.5(2))."""
    ship, found = file.ship, boundaries(file.ship, file.hull)
    if not cover.place or ship.family == "Vanern":
        return
    level, (start, end) = region_parts(ship.family, cover.region)[1], cover.place.x_m
    touched = [str(region_of(ship.family, along, level)) for along in regions_along(found, cover.place.x_m)]
    if len(touched) > 1 and any(each.x_m is None for each in found) and cover.region in touched:
        return  # The rows of coverage ask for the boundaries.
    own = _demand(case, cover.region, framing)
    harder = [
        each
        for each in touched
        if any(a > b * (1 + 1e-9) for a, b in zip(_demand(case, each, framing), own, strict=True))
    ]
    names = [
        region_name(ship.family, each) for each in (*(harder or touched or [cover.region])[:1], cover.region)
    ]
    row, where = (
        checklist.row("area", "region", regions_clause(file)),
        f"{start:.1f} to {end:.1f} m abaft the stem",
    )
    required, actual = names
    if touched and not harder:
        row.verdict(True, required, actual)
    elif cover.place.inferred:
        reason = (
            f"with grillage.x_mm from the aft perpendicular it lies {where}, beyond its region; x_m places it"
        )
        row.verdict(None, required, actual, reason)
    else:
        row.verdict(False, required, actual, f"part of {where} lies in a region with a greater load")
    checklist.name_last(cover.name)


def _demand(case: Case, symbol: str, framing: Framing) -> Range:
    """A region's pressure and line load. One that cannot be found is taken to be the greater."""
    assert case.ship
    try:
        load = class_load(case.ship.model_copy(update={"region": symbol}), case.rules, framing)
    except NotRequired:
        return 0.0, 0.0
    except InputError:
        return inf, inf
    return load.frame_pressure_mpa, load.frame_pressure_mpa * load.height_mm
