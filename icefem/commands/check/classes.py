"""What another ice class would ask of the same ship."""

import re
from collections.abc import Sequence
from dataclasses import replace

from icefem.case.fields import as_typed
from icefem.case.ice_class import FAMILIES, normalise_ice_class, region_name
from icefem.case.model import Case
from icefem.case.reading import validate
from icefem.case.whole_ship.areas import area_data, area_source, place_of
from icefem.case.whole_ship.boundaries import region_of, region_parts
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.assessment import make_checks
from icefem.checks.checklist import STRENGTH, Check
from icefem.checks.verdict import judge
from icefem.checks.whole_ship.assessment import Side, assess_ship
from icefem.checks.whole_ship.regions import Region, heights_m
from icefem.commands.check.result import AreaInClass, OtherClass
from icefem.errors import InputError
from icefem.output.judged import not_made

# The areas keep their places, so a boundary that another class draws elsewhere is no failure of theirs.
_OF_THE_LAYOUT = ("area", "hull")


def named_classes(typed: str | Sequence[str]) -> list[str]:
    """Each once. One text may name several, parted by commas or semicolons."""
    texts, found = [typed] if isinstance(typed, str) else typed, []
    for name in (part.strip() for text in texts for part in re.split(r"[,;]", str(text)) if part.strip()):
        try:
            found.append(normalise_ice_class(name))
        except InputError as error:
            raise InputError(f"`classes={as_typed(name)}`: {error}") from None
    return list(dict.fromkeys(found))


def compare_class(
    file: WholeShip, sides: Sequence[Side], regions: Sequence[Region], ice_class: str
) -> OtherClass:
    other, kept, areas, checks = _reclassed(file, ice_class), {}, [], list[Check]()
    for index, side in enumerate(sides):
        area, found = _in_class(other, index, side)
        areas.append(area)
        if found:
            kept[index] = found
            checks += found.found.checks
            surface = _surface_m2(file, other, index, sides, regions, found.case)
            if area.added_kg_per_m2 == 0 or (surface and area.added_kg_per_m2):
                areas[-1] = replace(area, added_steel_t=area.added_kg_per_m2 * (surface or 0) / 1000)
        elif area.region:
            checks.append(not_made("area", "scantlings", area.note))
    notes, rest = _scope_notes(file, other, areas), list[Check]()
    try:
        named = tuple(other.areas[index] for index in kept)
        rest += assess_ship(other.model_copy(update={"areas": named}), list(kept.values())).checks
    except InputError as error:
        notes.append(f"the rest of the ship is not checked: {error}")
        rest.append(not_made("ship", "scantlings", notes[-1]))
    rest = [each for each in rest if not (each.member in _OF_THE_LAYOUT and each.ok is False)]
    masses = [area.added_steel_t for area in areas if area.added_steel_t is not None]
    failing = tuple(each for each in rest if each.ok is False)
    total = sum(masses) if masses else None
    return OtherClass(ice_class, judge([*checks, *rest]), tuple(areas), failing, total, tuple(notes))


def _reclassed(file: WholeShip, ice_class: str) -> WholeShip:
    """Without what holds for the ship's own class alone: model tests, and what a person has confirmed."""
    if ice_class == file.ship.ice_class:
        return file
    own = {"channel_resistance_kn": (), "confirmed": ()} | ({"rule_set": None} if ice_class == "ID" else {})
    ends = dict.fromkeys(("bow_end_m", "intermediate_end_m", "stern_start_m"))
    update = {
        "ship": file.ship.model_copy(update={"ice_class": ice_class}),
        "rules": file.rules.model_copy(update=own),
        "hull": file.hull if FAMILIES[ice_class] == file.ship.family else file.hull.model_copy(update=ends),
    }
    return file.model_copy(update=update)


def _in_class(other: WholeShip, index: int, side: Side) -> tuple[AreaInClass, Side | None]:
    """The area under the other class, and as a side of that ship if it could be checked."""
    assert side.case.ship
    family, source = other.ship.family, area_source(other, index)
    symbol = region_of(family, *region_parts(side.case.ship.family, side.case.ship.hull_region))
    if symbol is None:
        note = "it needs no strengthening"
        return AreaInClass(side.name, added_kg_per_m2=0.0, added_steel_t=0.0, note=note), None
    area = AreaInClass(side.name, region_name(family, symbol))
    if not side.built:
        return replace(area, note="it has no scantlings to compare"), None
    try:
        case = validate(Case, area_data(other, index, symbol), source)
        found = make_checks(case)
    except InputError as error:
        return replace(area, note=f"it is not checked: {str(error).removeprefix(f'{source}: ')}"), None
    failing = tuple(each for each in found.checks if each.ok is False)
    area = replace(area, design_pressure_mpa=found.design_pressure_mpa, failing=failing)
    if not found.load and found.checks:
        return replace(area, note=f"it is not checked: {found.checks[0].reason}"), None
    unmade = dict.fromkeys(
        each.member for each in found.checks if each.ok is None and each.quantity in STRENGTH
    )
    if unmade:
        members = " and ".join(unmade).replace("_", " ")
        area = replace(area, note=f"the strength of the {members} is not checked, and may add more steel")
    return _with_added_steel(area, case), Side(side.name, case, found, built=True)


def _with_added_steel(area: AreaInClass, case: Case) -> AreaInClass:
    grades = {
        f"{each.name} grade": str(each.required) for each in area.failing if each.quantity == "steel_grade"
    }
    if len(grades) == len(area.failing):
        return replace(area, scantlings=grades, added_kg_per_m2=0.0)
    from icefem.commands.check.scantlings import reinforced
    from icefem.commands.size.scantlings import Scantlings, size_name
    from icefem.structure.mass import mass_kg_per_m2

    try:
        design = reinforced(case)
    except InputError as error:
        return replace(area, note=f"no standard size passes at these spacings: {error}")
    given, heavier = Scantlings.of(case), design.put_into(case)
    changed = {part: size_name(size) for part, size in design.by_part().items() if size != given[part]}
    left = [each for each in make_checks(heavier).checks if each.ok is False]
    changed |= {f"{each.name} grade": str(each.required) for each in left if each.quantity == "steel_grade"}
    if others := "; ".join(dict.fromkeys(each.name for each in left if each.quantity != "steel_grade")):
        area = replace(
            area, note="; ".join(filter(None, (area.note, f"the added steel leaves out {others}")))
        )
    return replace(area, scantlings=changed, added_kg_per_m2=mass_kg_per_m2(heavier) - mass_kg_per_m2(case))


def _surface_m2(
    file: WholeShip,
    other: WholeShip,
    index: int,
    sides: Sequence[Side],
    regions: Sequence[Region],
    case: Case,
) -> float | None:
    """Of both sides, as seen in profile. Areas that stand for one region share its length."""
    assert case.ship
    own, heights = sides[index].region, sides[index].heights_m or heights_m(other, case.ship.hull_region)
    if place := place_of(file, file.areas[index]):
        ends, sharing = place.x_m, 1
    elif region := next((each for each in regions if each.symbol == own and each.x_m), None):
        assert region.x_m
        unplaced = (side for area, side in zip(file.areas, sides, strict=True) if not place_of(file, area))
        ends, sharing = region.x_m, sum(side.region == own for side in unplaced)
    else:
        return None
    return heights and 2 * (ends[1] - ends[0]) * (heights[1] - heights[0]) / sharing


def _scope_notes(file: WholeShip, other: WholeShip, areas: Sequence[AreaInClass]) -> list[str]:
    notes = []
    if other.ship.family != file.ship.family:
        notes.append("each area keeps its region by name, and the class's other regions are not counted")
    if any(area.added_kg_per_m2 and area.added_steel_t is None for area in areas):
        notes.append("tonnes need each area's length and height: give x_m, and both ice waterlines")
    if any(area.added_steel_t is None for area in areas) and any(area.added_steel_t for area in areas):
        notes.append("the added steel is that of the areas with a figure alone")
    return notes
