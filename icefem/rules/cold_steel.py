"""Steel for low temperatures: KR 2024 Ch 3 204, and Ch 4 Sections 2 and 3 (Winterization H and M)."""

from bisect import bisect_left

from icefem.rules.common import OutOfRange, Overloaded

# By material class, the greatest thickness in mm of each row.
_THICKEST_MM = {
    1: (10, 15, 20, 25, 30, 35, 45, 50),
    2: (10, 20, 30, 40, 45, 50),
    3: (10, 20, 25, 30, 35, 40, 50),
}
# Tables 3.11 and 4.3, which are the same. Each column has its coldest temperature, and a letter for each row.
_GRADE_COLUMNS_C = (-25, -35, -45, -55)
_GRADES = {
    1: ("ABBDDDDE", "BDDDDDEE", "DDDDEEEF", "DDEEEEFF"),
    2: ("BDDEEE", "DDEEFF", "DEEFFF", "EEFF--"),
    3: ("DDEEEEF", "DEEEFFF", "EEFFFF-", "EFFF---"),
}
# Table 4.7, likewise: the temperature of the Charpy test.
_PIPE_COLUMNS_C = (-34, -39, -45, -55, -65, -75)
_PIPE_TESTS_C: dict[int, tuple[tuple[int | None, ...], ...]] = {
    1: (
        (20, 20, 0, 0, 0, -20, -20, -20),
        (20, 20, 0, 0, -20, -20, -20, -20),
        (20, 0, -20, -20, -20, -20, -20, -40),
        (0, -20, -20, -20, -20, -20, -40, -40),
        (-20, -20, -20, -20, -40, -40, -40, -60),
        (-20, -20, -20, -40, -40, -40, -60, -60),
    ),
    2: (
        (20, 0, 0, -20, -20, -40),
        (20, 0, -20, -20, -20, -40),
        (0, -20, -20, -40, -40, -40),
        (-20, -20, -40, -40, -60, -60),
        (-20, -40, -40, -60, -60, -60),
        (-40, -40, -60, -60, None, None),
    ),
    3: (
        (0, 0, -20, -20, -40, -40, -40),
        (0, -20, -20, -40, -40, -40, -40),
        (-20, -20, -40, -40, -40, -40, -60),
        (-20, -40, -40, -40, -60, -60, -60),
        (-40, -40, -60, -60, -60, -60, None),
        (-40, -60, -60, -60, None, None, None),
    ),
}

STRAKE_BREADTH = "b = min(5 * L + 800, 1800)"  # Ch 3 204.2(3); Ch 4 Table 4.2, note 4
PIPE_ENERGY = "E = min(0.1 * sigma_y, 50)"  # Ch 4 305.3
FORGING_ENERGY = "E = E_0 + 3 * max(T_test - T_req, 0)"  # Ch 4 306.2


def arctic_temperature_c(ice_class: str) -> float:
    """KR 2024 Ch 3 204.1."""
    return -30.0 if ice_class in ("Arctic4", "Icebreaker3") else -40.0


def arctic_belt_class(ice_class: str) -> int:
    """The material class of the shell, frames and stem in region 1. KR 2024 Ch 3 Table 3.10.

    The table names no class for Arctic4 to 6, whose side plating is of class I as a secondary member.
    """
    return 1 if ice_class in ("Arctic4", "Arctic5", "Arctic6", "Arctic7") else 2


def _row(material_class: int, thickness_mm: float) -> int:
    if thickness_mm > 50:
        raise OutOfRange("the table ends at a thickness of 50 mm")
    return bisect_left(_THICKEST_MM[material_class], thickness_mm)


def _column(coldest_c: tuple[int, ...], temperature_c: float) -> int:
    if temperature_c < coldest_c[-1]:
        raise OutOfRange(f"the table ends at {coldest_c[-1]} °C")
    return next(number for number, coldest in enumerate(coldest_c) if temperature_c >= coldest)


def toughness(material_class: int, thickness_mm: float, temperature_c: float) -> str:
    """The letter of the minimum grade. The tables ask nothing above -20 °C."""
    if temperature_c > -20:
        return "A"
    column = _GRADES[material_class][_column(_GRADE_COLUMNS_C, temperature_c)]
    letter = column[_row(material_class, thickness_mm)]
    if letter == "-":
        raise Overloaded(f"no grade is tough enough for {thickness_mm:g} mm at {temperature_c:g} °C")
    return letter


def as_grade(letter: str, high_tensile: bool) -> str:
    """As "D" or "DH". There is no mild steel of grade F, and no high-tensile steel of grade B."""
    return letter.replace("B", "A") + "H" if high_tensile or letter == "F" else letter


def pipe_test_c(material_class: int, thickness_mm: float, temperature_c: float) -> float:
    """The Charpy test's temperature for pipes, valves and fittings. KR 2024 Ch 4 Table 4.7."""
    column = _PIPE_TESTS_C[material_class][_column(_PIPE_COLUMNS_C, temperature_c)]
    if (test := column[_row(material_class, thickness_mm)]) is None:
        raise Overloaded(f"the table allows no steel of {thickness_mm:g} mm at {temperature_c:g} °C")
    return float(test)


def forging_test_c(material_class: int, temperature_c: float, welded: bool) -> float:
    """The same for forgings and castings. KR 2024 Ch 4 Table 4.8."""
    test = (0.0 if _column((-34, -45), temperature_c) == 0 else -20.0) - 20 * (material_class == 3)
    return test if welded else min(test + 20, 0.0)


def forging_energy_j(yield_mpa: float) -> float:
    """E_0. KR 2024 Ch 4 306.2."""
    return 27.0 if yield_mpa < 300 else 34.0
