"""The stem of an Arctic class or an Icebreaker, under the load and with the shell of region A1."""

from icefem.case.model import Case
from icefem.case.ship import Ship
from icefem.checks.checklist import Checklist, Row
from icefem.checks.grades import check_cold_grade, cold_terms
from icefem.checks.grillage.arctic import side_terms
from icefem.checks.grillage.panel import Panel
from icefem.rules import cold_steel
from icefem.rules.arctic import stem as rule


def check_arctic_stem(case: Case, panel: Panel, ship: Ship, checklist: Checklist) -> None:
    stem, factors = case.rules.stem, rule.FACTORS[ship.ice_class]
    displacement, steel = ship.need("displacement_t", "the stem"), stem.steel or case.steel
    terms = side_terms(panel, ship) | {
        "Delta": displacement,
        "L": ship.need("length_m", "the stem"),
        "k_k": factors.area,
        "k": factors.upper_plate,
        "sigma_y": steel.yield_stress,
    }

    def row(quantity: str, clause: str, doubt: str = "", unit: str | None = None) -> Row:
        return checklist.row("stem", quantity, f"KR Ch 3 {clause}", doubt, unit)

    for quantity, clause, formula, key in (
        ("area", "216.1(2)", rule.area(displacement), "area_cm2"),
        ("section_modulus", "216.1(5)", rule.MODULUS, "section_modulus_cm3"),
        ("upper_area", "216.1(3)", rule.UPPER_AREA, "upper_area_cm2"),
        ("upper_thickness", "216.1(3)", rule.UPPER_PLATE, "upper_plate_mm"),
    ):
        row(quantity, clause).at_least_by(formula, terms, getattr(stem, key), f"rules.stem.{key}")
    row("extent_above", "216.1(1)").at_least(
        factors.above_belt_m, stem.above_belt_m, "rules.stem.above_belt_m"
    )
    if factors.web_depth_m:
        row("web_depth", "216.1(4)").at_least(
            1000 * factors.web_depth_m, stem.web_depth_mm, "rules.stem.web_depth_mm"
        )
    row("support_spacing", "205.6(4)").at_most(
        rule.BRACKET_SPACING_MM, stem.support_spacing_mm, "rules.stem.support_spacing_mm"
    )
    row("support_depth", "205.6(4)").at_least(
        rule.BRACKET_DEPTH_MM, stem.support_depth_mm, "rules.stem.support_depth_mm"
    )
    if not (stem.plate_mm or (ship.ice_class in rule.PLATE_STEM_CLASSES and not stem.solid)):
        return
    plate = row("thickness", "216.1(7)", 'the printed "tensile strength" is the yield stress')
    if stem.support_spacing_mm:
        spaced = terms | {"a_b": stem.support_spacing_mm / 1000}
        plate.at_least_by(rule.PLATE, spaced, stem.plate_mm, "rules.stem.plate_mm")
    else:
        plate.unchecked("give rules.stem.support_spacing_mm", stem.plate_mm)
    if stem.plate_mm:
        row("support_thickness", "205.6(5)").at_least_by(
            rule.BRACKET_THICKNESS,
            {"t": stem.plate_mm},
            stem.support_thickness_mm,
            "rules.stem.support_thickness_mm",
        )
        temperature = min(cold_steel.arctic_temperature_c(ship.ice_class), case.rules.temperature_c or 0)
        place = cold_terms(cold_steel.arctic_belt_class(ship.ice_class), stem.plate_mm, temperature)
        check_cold_grade(row("steel_grade", "204.2"), "Table 3.11", place, steel, "rules.stem.steel")
