"""The steel grades of exposed members, by the ice class and by the winterization notation."""

from collections.abc import Iterable, Mapping

from icefem.case.model import Case
from icefem.case.whole_ship.boundaries import region_parts
from icefem.case.whole_ship.model import WholeShip
from icefem.case.whole_ship.tables import Material
from icefem.case.whole_ship.winterization import Component, Winterization
from icefem.checks.checklist import Checklist, Row
from icefem.checks.grades import check_cold_grade, check_polar_grade, cold_terms
from icefem.checks.subjects import scope_of
from icefem.rules import cold_steel

SYMBOLS = {
    "t": ("thickness as built", "mm"),
    "material_class": ("material class", ""),
    "temperature": ("design temperature", "°C"),
    "sigma_y": ("yield stress", "MPa"),
    "E_0": ("Charpy energy at the required temperature", "J"),
    "T_test": ("temperature of the test", "°C"),
    "T_req": ("required temperature of the test", "°C"),
}

# The material class within 0.4 L amidships and outside it. KR 2024 Ch 3 Table 3.10; Ch 4 Tables 4.2 and 4.4.
# Ch 2 Table 2.6 has the same, with the ordinary rules' classes amidships.
_CLASSES = {
    **dict.fromkeys(("secondary", "attached", "minor"), (1, 1)),
    "primary": (2, 1),
    **dict.fromkeys(("special", "sheer-strake", "hatch-coaming"), (3, 2)),
    **dict.fromkeys(("appendage", "immersed-appendage"), (2, 2)),
}
# Table 4.4 puts these in class II. By an ice class they are secondary members.
_WINTER_CLASS_II = ("hatch-cover", "forecastle-deck", "superstructure")
_WARMER_C = {
    "hatch-cover": 5,
    "forecastle-deck": 10,
    "attached": 10,
    "superstructure": 20,
    "immersed-appendage": 20,
}
_COLDEST_MINOR_C = -33
_LONG_SHIP_M = 250


def check_materials(file: WholeShip, checklist: Checklist) -> None:
    ship, winter = file.ship, file.winterization
    for number, each in enumerate(file.materials, 1):
        first, key = len(checklist.checks), f"materials[{number}].steel"
        material_class = max(_CLASSES.get(each.member, (1, 1))[not each.amidships], each.material_class or 1)
        if ship.family in ("Polar", "Arctic"):
            _check_by_class(file, each, material_class, key, checklist)
        if winter and "H" in winter.parts:
            temperature = winter.temperature_of("H") + _WARMER_C.get(each.member, 0)
            temperature = max(temperature, _COLDEST_MINOR_C) if each.member == "minor" else temperature
            own_class = max(material_class, 2 if each.member in _WINTER_CLASS_II else 1)
            row = checklist.row("material", "winter_steel_grade", "KR Ch 4 201", unit="")
            _check_cold(file, row, "Table 4.3", each, (own_class, temperature), key)
        checklist.name_from(first, each.name or f"{each.member.replace('-', ' ')} {number}")


def _check_by_class(
    file: WholeShip, each: Material, material_class: int, key: str, checklist: Checklist
) -> None:
    ice_class, is_polar = file.ship.ice_class, file.ship.family == "Polar"
    row = checklist.row("material", "steel_grade", "KR Ch 2 208" if is_polar else "KR Ch 3 204")
    if each.member == "immersed-appendage":
        reason = "below the lower ice waterline, the grades of the society's ordinary rules apply"
        row.left_to_confirm("ordinary-rules", file.rules.confirmed, reason, each.steel.grade)
    elif is_polar:
        check_polar_grade(row, ice_class, material_class, each.thickness_mm, each.steel, key)
    else:
        temperature = min(cold_steel.arctic_temperature_c(ice_class), file.rules.temperature_c or 0)
        _check_cold(file, row, "Table 3.11", each, (material_class, temperature), key)


def _check_cold(
    file: WholeShip, row: Row, table: str, each: Material, place: tuple[int, float], key: str
) -> None:
    """With the notes to the tables of classes, and the breadth of a single strake."""
    (material_class, temperature), length, checklist = place, file.ship.length_m, row.checklist
    is_long = each.amidships and (length or 0) > _LONG_SHIP_M
    at_least = (
        "D" if each.member == "hatch-coaming" else "E" if each.member == "sheer-strake" and is_long else "A"
    )
    limits = at_least, "D" if each.member == "attached" and table == "Table 4.3" else "F"
    check_cold_grade(
        row, table, cold_terms(material_class, each.thickness_mm, temperature), each.steel, key, limits
    )
    is_tough = material_class == 3 or str(checklist.checks[-1].required)[0] in "EF"
    if each.strake_breadth_mm and is_tough and (each.amidships or table == "Table 3.11"):
        breadth = checklist.row("material", row.quantity.replace("steel_grade", "strake_breadth"), row.clause)
        if length:
            breadth.at_least_by(cold_steel.STRAKE_BREADTH, {"L": length}, each.strake_breadth_mm)
        else:
            breadth.unchecked("give ship.length_m", each.strake_breadth_mm)


def check_winterization(file: WholeShip, sides: Mapping[str, Case], checklist: Checklist) -> None:
    """`sides` are the areas that have scantlings, by name."""
    if not (winter := file.winterization):
        return
    if (design := winter.design_temperature_c) is not None:
        for letters in (each for each, given in winter.parts.items() if given and each != "S"):
            checklist.row("winterization", "temperature", "KR Ch 4 104.2", unit="°C").at_most_degrees(
                design, winter.temperature_of(letters)
            )
            checklist.name_last(f"Winterization {letters}")
    checklist.warnings += _level_warnings(winter)
    if "H" in winter.parts:
        for name, case in sides.items():
            _check_side_plating(name, case, winter.temperature_of("H"), checklist)
    if "M" in winter.parts:
        for number, each in enumerate(winter.components, 1):
            first = len(checklist.checks)
            _check_component(
                each, winter.temperature_of("M"), f"winterization.components[{number}]", checklist
            )
            checklist.name_from(first, each.name or f"{each.kind} {number}")
    elif winter.components:
        checklist.warnings.append("Without effect, as the notation has no M: winterization.components.")


def _level_warnings(winter: Winterization) -> Iterable[str]:
    """Table 4.1 guides the choice, and sets no limit."""
    for level in (each for each in winter.parts if each.startswith("E")):
        temperature = winter.temperature_of(level)
        if level > (usual := "E3" if temperature >= -30 else "E2" if temperature >= -45 else "E1"):
            yield f"KR Ch 4 Table 4.1 suggests Winterization {usual} for {temperature:g} °C, not {level}."


def _check_side_plating(name: str, case: Case, temperature: float, checklist: Checklist) -> None:
    """Side plating above the cold waterline is of class I (Table 4.2). The icebelt reaches above that."""
    assert case.ship
    for subject in (each for each in scope_of(case).subjects if each.member == "plate"):
        panel = subject.panels[0]
        region = case.ship.model_copy(update={"region": panel.region}).hull_region
        if region_parts(case.ship.family, region)[1] == "icebelt":
            terms = cold_terms(case.rules.material_class or 1, panel.plate_mm, temperature)
            row = checklist.row("plate", "winter_steel_grade", "KR Ch 4 201", unit="")
            check_cold_grade(row, "Table 4.3", terms, panel.steel, "steel.grade")
            checklist.name_last(f"{name}: {subject.name}")


def _check_component(each: Component, temperature: float, table: str, checklist: Checklist) -> None:
    thickness, stress = each.thickness_mm or 0.0, each.steel.yield_stress
    if each.kind == "plate":
        doubt = "the print enters Table 4.3 with class I; the component's own class asks more"
        row = checklist.row("component", "steel_grade", "KR Ch 4 304", doubt * (each.material_class > 1))
        terms = cold_terms(each.material_class, thickness, temperature)
        check_cold_grade(row, "Table 4.3", terms, each.steel, f"{table}.steel")
    elif each.kind == "pipe":
        row = checklist.row("component", "test_temperature", "KR Ch 4 305.1", unit="°C")
        with row.by("Table 4.7", cold_terms(each.material_class, thickness, temperature)).if_defined(
            each.test_temperature_c
        ):
            test = cold_steel.pipe_test_c(each.material_class, thickness, temperature)
            row.at_most_degrees(test, each.test_temperature_c, f"{table}.test_temperature_c")
        energy = checklist.row("component", "charpy_energy", "KR Ch 4 305.3", unit="J")
        energy.at_least_by(cold_steel.PIPE_ENERGY, {"sigma_y": stress}, each.energy_j, f"{table}.energy_j")
    else:
        row = checklist.row("component", "charpy_energy", "KR Ch 4 306", unit="J")
        with row.if_defined(each.energy_j):
            test = cold_steel.forging_test_c(each.material_class, temperature, each.welded)
            if each.test_temperature_c is None:
                row.unchecked(f"give {table}.test_temperature_c", each.energy_j)
            else:
                terms = {
                    "E_0": cold_steel.forging_energy_j(stress),
                    "T_test": each.test_temperature_c,
                    "T_req": test,
                }
                row.at_least_by(cold_steel.FORGING_ENERGY, terms, each.energy_j, f"{table}.energy_j")
