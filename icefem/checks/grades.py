"""A steel against the grade that a table of the rules asks for."""

from collections.abc import Callable, Collection

from icefem.case.steel import Steel
from icefem.checks.checklist import Row
from icefem.rules import cold_steel
from icefem.rules.formula import Terms
from icefem.rules.polar import materials


def check_polar_grade(
    row: Row, ice_class: str, material_class: int, thickness_mm: float, steel: Steel, key: str
) -> None:
    """`key` is the input that would give the grade."""
    terms = {"material_class": material_class, "t": thickness_mm}
    _check(
        row.by("Table 2.7", terms),
        lambda high_tensile: materials.steel_grade(ice_class, material_class, thickness_mm, high_tensile),
        steel,
        key,
    )


def cold_terms(material_class: int, thickness_mm: float, temperature_c: float) -> Terms:
    return {"material_class": material_class, "t": thickness_mm, "temperature": temperature_c}


def check_cold_grade(
    row: Row, table: str, terms: Terms, steel: Steel, key: str, limits: tuple[str, str] = ("A", "F")
) -> None:
    """By an Arctic class's or Winterization's `table`, entered with `cold_terms`.

    `limits` are the letters between which a note to the table keeps the grade.
    """

    def required(high_tensile: bool) -> str:
        place = int(terms["material_class"]), terms["t"], terms["temperature"]
        return cold_steel.as_grade(min(max(cold_steel.toughness(*place), limits[0]), limits[1]), high_tensile)

    _check(row.by(table, terms), required, steel, key)
    if terms["temperature"] > -20:
        row.checklist.note_last("the table asks nothing above -20 °C")


def leave_to_ordinary_rules(row: Row, confirmed: Collection[str], steel: Steel) -> None:
    reason = "below the icebelt, the grades of the society's ordinary rules apply"
    row.left_to_confirm("ordinary-rules", confirmed, reason, steel.grade)


def _check(row: Row, grade: Callable[[bool], str], steel: Steel, key: str) -> None:
    with row.if_defined(steel.grade):
        required = grade(steel.yield_stress > 235)
        if steel.is_structural:
            row.verdict(None, required, steel.grade, "it is no hull steel, so the society must accept it")
        elif steel.grade:
            row.verdict(materials.grade_suffices(steel.grade, required), required, steel.grade)
        else:
            row.verdict(None, required, None, f"give {key}")
