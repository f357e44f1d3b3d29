"""Each area of a ship against the rules, also one whose scantlings are still to be chosen."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from icefem.case.ice_class import region_name
from icefem.case.model import Case
from icefem.case.reading import naming, validate
from icefem.case.whole_ship.areas import area_data, area_source, place_of
from icefem.case.whole_ship.model import Area, WholeShip
from icefem.checks.assessment import BEYOND_THE_GRILLAGE, assess_rules, make_checks
from icefem.checks.checklist import STRENGTH, Check
from icefem.checks.load_steps import load_working
from icefem.checks.whole_ship.assessment import Side
from icefem.commands.check.result import AreaResult

# What an area without scantlings is taken to have, where it gives none. The sizes only start the search.
_SPACINGS_MM = {"frames": 400.0, "stringers": 2000.0, "web_frames": 2400.0}
_SECTIONS = {"frames": "T 200x10/60x12", "stringers": "T 500x14/100x16", "web_frames": "T 700x18/140x20"}
_PLATE_MM, _YIELD_MPA = 20.0, 235.0
_REQUIRED_VALUES = ("thickness", "steel_grade", *STRENGTH)
_BY_THE_SIDE = ("thickness", "upper_thickness")


def check_area(file: WholeShip, index: int) -> Side:
    name, source, data = file.area_names[index], area_source(file, index), area_data(file, index)
    if has_scantlings(file.areas[index]):
        case = validate(Case, data, source)
        return Side(name, case, assess_rules(case), built=True)
    assumed = _fill_in(data)
    case, suggested = validate(Case, data, source), {}
    found = make_checks(case)
    if found.load:
        # Sizing brings in numpy and the standard sections, which a ship with scantlings does without.
        from icefem.commands.check import scantlings
        from icefem.commands.size.scantlings import size_name

        with naming(source):
            design, sized = scantlings.suggestion(case)
        found = make_checks(case := design.put_into(case))
        suggested = {part: size_name(design[part]) for part in sized}
    checks = tuple(_as_required(each) for each in found.checks if each.quantity in _REQUIRED_VALUES)
    warnings = [f"Taken for its loads and required values: {', '.join(assumed)}."] if assumed else []
    # The plates of the stem and the bow follow the side's framing and steel, which are not yet settled.
    rest = tuple(_as_required(each) if each.quantity in _BY_THE_SIDE else each for each in found.ship_checks)
    found = replace(found, checks=checks, ship_checks=rest, warnings=(*warnings, *found.warnings))
    return Side(name, case, found, built=False, suggested=suggested)


def has_scantlings(area: Area) -> bool:
    """Whether it gives any. One that gives only some is told which it lacks, as a case is."""
    grillage = area.grillage or {}
    tables = (each for each in grillage.values() if isinstance(each, Mapping))
    return bool({"plate_mm", "strakes"} & grillage.keys()) or any("section" in each for each in tables)


def _fill_in(data: dict[str, Any]) -> list[str]:
    """Makes a whole case of the keys of an area without scantlings, and lists what had to be assumed."""
    grillage, assumed = data.setdefault("grillage", {}), []
    grillage["plate_mm"], is_drawn = _PLATE_MM, "x_mm" in grillage
    parallel = "stringers" if str(grillage.get("framing")).strip().lower() == "longitudinal" else "web_frames"
    for name in ("frames", "intermediate_frames", "stringers", "web_frames"):
        if name in _SPACINGS_MM and (name == "frames" or not is_drawn):
            grillage.setdefault(name, {})
        if not isinstance(table := grillage.get(name), dict):
            continue
        table["section"] = _SECTIONS.get(name, _SECTIONS["frames"])
        if name in _SPACINGS_MM and not table.keys() & {"spacing_mm", "at_mm"}:
            table["spacing_mm"] = spacing = _spacing_mm(grillage, name, parallel)
            assumed.append(f"{name.replace('_', ' ')} {spacing:g} mm apart")
    if "steel" not in data:
        data["steel"] = {"yield_mpa": _YIELD_MPA}
        assumed.append(f"a yield stress of {_YIELD_MPA:g} MPa")
    return assumed


def _spacing_mm(grillage: Mapping[str, Any], name: str, parallel: str) -> float:
    """The primary members that run as the frames do stand a whole number of frame spaces apart."""
    other = grillage.get({"frames": parallel, parallel: "frames"}.get(name, ""))
    given, usual = other.get("spacing_mm") if isinstance(other, Mapping) else None, _SPACINGS_MM[name]
    if not (isinstance(given, int | float) and 100 <= given <= 20_000):
        return usual
    return given / max(round(given / usual), 2) if name == "frames" else given * max(round(usual / given), 2)


def _as_required(check: Check) -> Check:
    reason = "the area has no scantlings" if check.required else check.reason
    return replace(check, actual=None, utilisation=None, ok=None, margin=None, reason=reason)


def area_result(file: WholeShip, area: Area, side: Side, told: Collection[str]) -> AreaResult:
    """`told` are the ship's own warnings, which every side repeats."""
    found, place = side.found, place_of(file, area)
    load, (formula, terms) = found.load, load_working(side.case, found)
    return AreaResult(
        name=side.name,
        region=region_name(file.ship.family, side.region),
        region_symbol=side.region,
        x_m=place.x_m if place else None,
        z_m=side.heights_m,
        design_pressure_mpa=found.design_pressure_mpa,
        frame_pressure_mpa=load.frame_pressure_mpa if load else None,
        load_height_mm=load.height_mm if load else None,
        load_length_mm=load.length_mm if load else None,
        load_formula=formula,
        load_terms=terms,
        basis={member: each for member, each in found.basis.items() if member != "hull_girder"},
        checks=found.checks,
        suggested=dict(side.suggested or {}),
        warnings=tuple(
            each for each in found.warnings if each not in told and not each.startswith(BEYOND_THE_GRILLAGE)
        ),
    )
