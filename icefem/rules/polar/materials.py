"""Steel grades of weather-exposed Polar Class plating. KR 2024 Ch 2 208."""

from bisect import bisect_left

from icefem.rules.cold_steel import as_grade
from icefem.rules.common import OutOfRange
from icefem.rules.polar import class_number

_TOUGHNESS = "ABDEF"
_THICKEST_MM = (10, 15, 20, 25, 30, 35, 40, 45, 50)
# Table 2.7 for mild steel: by material class, the last Polar Class of a column and its letter by thickness.
_LETTERS = {
    1: {5: "BBDDDDDEE", 7: "BBBBBBDDD"},
    2: {5: "BDDDEEEEE", 7: "BBBBDDDDD"},
    3: {3: "EEEEEEFFF", 5: "EEEEEEEEF", 7: "BDDDEEEEE"},
}


def shell_material_class(area: str) -> int:
    """The minimum class of shell plating. KR 2024 Ch 2 Table 2.6."""
    return 2 if area in ("B", "BIi") else 1


def steel_grade(ice_class: str, material_class: int, thickness_mm: float, high_tensile: bool) -> str:
    """The minimum grade, as "D" or "DH". KR 2024 Ch 2 208.4, Table 2.7.

    The table's F for mild steel is no grade that is made: UR I2 Table 8 has FH alone there.
    """
    if thickness_mm > _THICKEST_MM[-1]:
        raise OutOfRange("the table of grades ends at 50 mm")
    letters = next(row for last, row in _LETTERS[material_class].items() if class_number(ice_class) <= last)
    return as_grade(letters[bisect_left(_THICKEST_MM, thickness_mm)], high_tensile)


def grade_suffices(fitted: str, required: str) -> bool:
    """Whether a grade such as "EH36" is as tough as one such as "DH"."""
    return _TOUGHNESS.index(fitted[0]) >= _TOUGHNESS.index(required[0])
