"""Everything that a class asks of a ship beyond its areas' grillages."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from icefem.case.model import Case
from icefem.case.whole_ship.areas import place_of
from icefem.case.whole_ship.boundaries import Boundary, boundaries
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.assessment import RuleChecks
from icefem.checks.checklist import Check, Checklist
from icefem.checks.confirmation import ChecklistItem, checklist_items, refuse_unknown_items
from icefem.checks.hull.ship import check_hull_and_engine
from icefem.checks.machinery.power import EXTRAPOLATED, WaterlinePower
from icefem.checks.subjects import severity
from icefem.checks.whole_ship import fittings, materials, regions
from icefem.checks.whole_ship.limits import DesignValue, ShipClauses
from icefem.rules.formula import evaluate
from icefem.rules.ship_limits import INPUTS

if TYPE_CHECKING:
    from icefem.checks.machinery.assessment import MachineryAssessment

SYMBOLS = {
    **{symbol: (words, unit) for symbol, (words, unit, _) in INPUTS.items() if symbol != "s"},
    **fittings.SYMBOLS,
    **materials.SYMBOLS,
    "k": ("class factor", ""),
    "t_req": ("required plate", "mm"),
}

_RENEWAL = "t = t_req - t_s + 0.5"
# The members of a side's `ship_checks` that are the same for every side.
_OF_THE_SHIP = ("ship", "hull_girder")
_TABLES_READ_BY = {
    **dict.fromkeys(("hull.summer_draught_m", "hull.warning_triangle_m"), ("Baltic",)),
    **dict.fromkeys(("rudder.plate_mm", "rudder.frames", "rudder.steel"), ("Baltic",)),
    **dict.fromkeys(("hull.bow_end_m", "hull.stern_start_m"), ("Baltic", "Polar", "Arctic")),
    **dict.fromkeys(("hull.intermediate_end_m", "hull.bottom_m"), ("Polar", "Arctic")),
    **dict.fromkeys(("hull.stem_foot_m", "hull.ten_degrees_m"), ("Polar",)),
    **dict.fromkeys(("hull.bilge_top_m", "stability.solas", "stability.freeboard_length_m"), ("Arctic",)),
}


class Side(NamedTuple):
    """One area, checked. One that is not `built` has `suggested` scantlings."""

    name: str
    case: Case
    found: RuleChecks
    built: bool
    suggested: Mapping[str, str] | None = None

    @property
    def region(self) -> str:
        assert self.case.ship
        return self.case.ship.hull_region

    @property
    def heights_m(self) -> tuple[float, float] | None:
        """Of a drawn side."""
        drawn = self.case.grillage.y_mm
        return drawn and (drawn[0] / 1000, drawn[1] / 1000)


@dataclass(frozen=True)
class ShipAssessment:
    checks: tuple[Check, ...]
    machinery: "MachineryAssessment | None"
    waterlines: tuple[WaterlinePower, ...]
    design_values: tuple[DesignValue, ...]
    boundaries: tuple[Boundary, ...]
    regions: tuple[regions.Region, ...]
    checklist: tuple[ChecklistItem, ...]
    warnings: tuple[str, ...]


def assess_ship(file: WholeShip, sides: Sequence[Side]) -> ShipAssessment:
    """`sides` are in the order of the file's areas."""
    ship, checklist = file.ship, Checklist()
    refuse_unknown_items(file.rules.confirmed)
    clauses = ShipClauses(file, {"s": bow_spacing_m(sides)})
    waterlines = _check_engine(file, checklist)
    _check_ends(file, sides, checklist)
    clauses.check_limits(checklist)
    if ship.family == "Baltic":
        fittings.check_draught_marks(file, checklist)
        if ship.ice_class != "ID":
            fittings.check_rudder_blade(file, checklist)
    elif ship.family != "Vanern":
        fittings.check_tanks(file, checklist)
    materials.check_materials(file, checklist)
    materials.check_winterization(file, {each.name: each.case for each in sides if each.built}, checklist)
    values = (*clauses.design_values(checklist), *_renewal(file, sides, checklist))
    machinery = _check_machinery(file, checklist)
    surveyed = _check_regions(file, sides, checklist)
    items = checklist_items(clauses.words, file.rules.confirmed)
    _check_confirmed(items, checklist)
    if idle := ", ".join(_idle_keys(file, clauses)):
        checklist.warnings.append(f"Without effect on this class: {idle}.")
    ends = () if ship.family == "Vanern" else tuple(boundaries(ship, file.hull))
    return ShipAssessment(
        checks=tuple(checklist.checks),
        machinery=machinery,
        waterlines=waterlines,
        design_values=values,
        boundaries=ends,
        regions=tuple(surveyed),
        checklist=tuple(items),
        warnings=tuple(checklist.warnings),
    )


def bow_spacing_m(sides: Sequence[Side]) -> float | None:
    """The widest spacing of main frames among the areas in the bow."""
    bows = (each.case for each in sides if each.built and _is_bow(each))
    return max((case.grillage.frames.spacing_mm or 0 for case in bows), default=0) / 1000 or None


def _is_bow(side: Side) -> bool:
    return side.region in ("bow", "B", "A1")


def _check_engine(file: WholeShip, checklist: Checklist) -> tuple[WaterlinePower, ...]:
    power = check_hull_and_engine(file.ship, file.rules, checklist)
    if power and any(warning.startswith(EXTRAPOLATED) for warning in power.warnings):
        checklist.row("ship", "resistance", power.clause, unit="").unchecked(
            "the hull is outside the formula's range; give rules.channel_resistance_kn from model tests"
        )
    if power and len(power.waterlines) == 1:
        checklist.row("ship", "lower_waterline", power.clause, unit="").unchecked(
            "the output is also asked at the lower ice waterline; give it in [[ship.waterlines]]"
        )
    return power.waterlines if power else ()


def _check_ends(file: WholeShip, sides: Sequence[Side], checklist: Checklist) -> None:
    """The stem has one set of rows, the worst that the areas in the bow give. Each area has its own belt."""
    stem: dict[str, Check] = {}
    for side in sides:
        for check in side.found.ship_checks:
            if check.member == "stem":
                stem[check.quantity] = max(stem.get(check.quantity, check), check, key=severity)
            elif check.member not in _OF_THE_SHIP or _is_another_section(file, side, check):
                checklist.checks.append(replace(check, name=f"{side.name}: {check.name}"))
    checklist.checks += stem.values()
    if file.ship.family in ("Baltic", "Arctic") and not stem:
        checklist.row("stem", "scantlings", "-", unit="").unchecked("it needs an area in the bow's icebelt")
    if file.rules.hull_girder is None and any(each.case.rules.hull_girder for each in sides):
        checklist.checks[:] = [each for each in checklist.checks if each.name != "hull girder"]


def _is_another_section(file: WholeShip, side: Side, check: Check) -> bool:
    """An area may give a section of the hull girder of its own."""
    return check.member == "hull_girder" and side.case.rules.hull_girder != file.rules.hull_girder


def _renewal(file: WholeShip, sides: Sequence[Side], checklist: Checklist) -> Iterator[DesignValue]:
    """The gauged thickness under which a plate is renewed. An area's gauging is set against the greatest."""
    clause = {"Polar": "KR Ch 2 207.4", "Arctic": "KR Ch 3 217.4"}.get(file.ship.family)
    for area, side in zip(file.areas, sides, strict=True):
        values = []
        for check in side.found.checks if clause else ():
            if (check.member, check.quantity) == ("plate", "thickness") and isinstance(check.required, float):
                terms = {"t_req": check.required, "t_s": check.terms["t_s"]}
                name = f"{side.name}: {check.name}, renewal thickness"
                values.append(
                    DesignValue(name, clause or "", evaluate(_RENEWAL, terms), "mm", _RENEWAL, terms)
                )
        if area.gauged_plate_mm and values:
            greatest = max(values, key=lambda each: each.value)
            row = checklist.row("plate", "gauged_thickness", greatest.clause)
            row.at_least_by(_RENEWAL, greatest.terms, area.gauged_plate_mm)
            checklist.name_last(f"{side.name}: plate")
        elif area.gauged_plate_mm:
            checklist.warnings.append(
                f"{side.name}: gauged_plate_mm is without effect, as the class sets no limit."
            )
        yield from values


def _check_machinery(file: WholeShip, checklist: Checklist) -> "MachineryAssessment | None":
    if file.machinery:
        from icefem.checks.machinery.assessment import assess_machinery

        found = assess_machinery(file.ship, file.machinery, file.rules)
        checklist.checks += (*found.checks, *found.not_checked)
        checklist.warnings += (f"Machinery: {warning}" for warning in found.warnings)
        return found
    if file.ship.family != "Vanern":
        checklist.row("machinery", "propulsion", "-", unit="").unchecked("give [machinery]")
    return None


def _check_regions(file: WholeShip, sides: Sequence[Side], checklist: Checklist) -> list[regions.Region]:
    covers = []
    for area, side in zip(file.areas, sides, strict=True):
        assert side.found.framing
        covers.append(regions.Cover(side.name, side.region, place_of(file, area), side.heights_m))
        regions.check_area_region(file, covers[-1], side.case, side.found.framing, checklist)
    regions.check_boundaries(file, checklist)
    surveyed = regions.survey_regions(file, covers)
    regions.check_coverage(file, surveyed, checklist)
    return surveyed


def _check_confirmed(items: Sequence[ChecklistItem], checklist: Checklist) -> None:
    row, done = (
        checklist.row("checklist", "confirmed_items", "-", unit="no."),
        sum(each.confirmed for each in items),
    )
    if done == len(items):
        row.verdict(True, len(items), done)
    else:
        row.verdict(None, len(items), done, "a person must confirm each item, and list it in rules.confirmed")


def _idle_keys(file: WholeShip, clauses: ShipClauses) -> Iterator[str]:
    family = file.ship.family
    for table in ("hull", "rudder", "stern", "arrangement", "stability"):
        for key in (f"{table}.{name}" for name in sorted(getattr(file, table).model_fields_set)):
            if key not in clauses.read and family not in _TABLES_READ_BY.get(key, ()):
                yield key
    if family not in ("Polar", "Arctic"):
        yield from ["tanks"] * bool(file.tanks)
        yield from ["materials"] * bool(file.materials and "H" not in clauses.words)
