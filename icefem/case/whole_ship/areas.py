"""One area of a ship file as the keys of a case."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from icefem.case.fields import as_typed
from icefem.case.ice_class import REGION_CHOICES, region_symbol
from icefem.case.whole_ship.boundaries import Range, boundaries, region_of, region_parts, regions_along
from icefem.case.whole_ship.model import Area, WholeShip, slug
from icefem.errors import InputError

_MERGED = ("rules", "model", "limits", "direct", "size", "ice")
_REPLACED = ("steel", "load", "imperfection")
_BOW_PLATES = ("fore_foot_plate_mm", "upper_bow_plate_mm")


class Place(NamedTuple):
    """An area's ends abaft the stem. They are `inferred` if they come from a drawn side's own x."""

    x_m: Range
    inferred: bool


def place_of(file: WholeShip, area: Area) -> Place | None:
    """A drawn side's x runs forward from the aft perpendicular. An area without a place is all its region."""
    if area.x_m:
        return Place(area.x_m, inferred=False)
    match (area.grillage or {}).get("x_mm"), file.ship.length_m:
        case [int() | float() as aft, int() | float() as fore], float(length) if -1e6 < aft < fore < 1e6:
            return Place((length - fore / 1000, length - aft / 1000), inferred=True)
    return None


def region_of_area(file: WholeShip, index: int) -> str:
    """Its symbol: as given, or else that of the icebelt where the area lies."""
    area, ship, key = file.areas[index], file.ship, f"{file.source}: areas[{index + 1}].region is missing"
    if area.region:
        return region_symbol(ship.family, area.region)
    if not (place := place_of(file, area)):
        raise InputError(f"{key}; give x_m, or for {ship.ice_class} {REGION_CHOICES[ship.family]}")
    found = boundaries(ship, file.hull)
    along = regions_along(found, place.x_m)
    # Across a boundary the greater load holds. Only here is that always the forward region's.
    if (
        along
        and all(each.x_m is not None for each in found)
        and (ship.family == "Baltic" or (ship.family, along[0]) == ("Polar", "bow"))
    ):
        along = along[:1]
    if len(along) != 1:
        ends = "; ".join(
            f"{each.key} is missing" if each.x_m is None else f"the {each.before} ends at {each.x_m:.4g} m"
            for each in found
        )
        raise InputError(
            f"{key}, and {place.x_m[0]:g} to {place.x_m[1]:g} m abaft the stem is not within one region "
            f"({ends}); give the region, or split the area"
        )
    return str(region_of(ship.family, along[0], "icebelt"))


def area_source(file: WholeShip, index: int) -> str:
    """The area for messages, as it may also be typed."""
    slugs = [slug(name) for name in file.area_names]
    is_telling = slugs.count(slugs[index]) == 1 and not slugs[index].isdecimal()
    return f"{file.source}#{(is_telling and slugs[index]) or index + 1}"


def find_area(file: WholeShip, typed: str | None) -> int:
    """By its name, its number, or the beginning of its name. The only area needs none."""
    names, wanted = file.area_names, slug(typed or "")
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for matches in (
        [typed is None] * len(names),
        [name == typed for name in names],
        [number == wanted for number in numbers],
        [slug(name) == wanted != "" for name in names],
        [bool(wanted) and slug(name).startswith(wanted) for name in names],
    ):
        if matches.count(True) == 1:
            return matches.index(True)
    if not names:
        raise InputError(f"{file.source}: [[areas]] is empty; this command needs an area with a grillage")
    listed = "; ".join(f"{number} {as_typed(name)}" for number, name in zip(numbers, names, strict=True))
    problem = f"has {len(names)} areas" if typed is None else f"{as_typed(typed)} names no single area"
    raise InputError(
        f"{file.source}: {problem}; put one's name or number after a #, as {area_source(file, 0)}. "
        f"The areas are {listed}"
    )


def area_data(file: WholeShip, index: int, region: str | None = None) -> dict[str, Any]:
    """The area's own tables over the ship's. `region` replaces its own."""
    area, region = file.areas[index], region or region_of_area(file, index)
    data = file.model_dump(exclude_unset=True, include={"format", "document", "ship", *_MERGED, *_REPLACED})
    data["name"] = ": ".join(filter(None, (file.name, file.area_names[index])))
    data["ship"]["region"] = region
    _drop_other_places(data.get("rules", {}), *region_parts(file.ship.family, region))
    own = area.model_dump(exclude_unset=True, exclude_none=True, include={"grillage", *_MERGED, *_REPLACED})
    for key, table in own.items():
        data[key] = _laid_over(data.get(key), table) if key in _MERGED else deepcopy(table)
    if file.rules.confirmed and (more := own.get("rules", {}).get("confirmed")) is not None:
        data["rules"]["confirmed"] = [
            *file.rules.confirmed,
            *(more if isinstance(more, list | tuple) else [more]),
        ]
    return data


def _drop_other_places(rules: dict[str, Any], along: str, level: str) -> None:
    """The ship's stem and belt say nothing of an area that lies elsewhere."""
    if (along, level) != ("bow", "icebelt"):
        rules.pop("stem", None)
        for key in _BOW_PLATES:
            rules.get("belt", {}).pop(key, None)
    if level != "icebelt":
        rules.pop("belt", None)


def _laid_over(base: Any, keys: Any) -> Any:
    if not (isinstance(base, Mapping) and isinstance(keys, Mapping)):
        return deepcopy(keys)
    return {**base, **{key: _laid_over(base.get(key), value) for key, value in keys.items()}}
