"""What the rules ask of a direct analysis: its load, and the permitted nominal stresses in MPa."""

import math

# FSICR 2021 4.1; KR 2024 Ch 1 308.3(2).
BALTIC_PRESSURE_FACTOR = 1.8
# The longest load that keeps c_a = 1. FSICR 2021 4.2.2; KR 2024 Ch 1 301.1.
FULL_PRESSURE_LENGTH_MM = 600.0

# The numbers in IACS UR I2 of those clauses of KR Ch 2 whose counterpart is known. The first match holds.
_IACS_NUMBERS = {
    "203.2(1)": "I2.3.2.1",
    "203.2(2)": "I2.3.2.2",
    "203.3": "I2.3.3",
    "203.4": "I2.3.4",
    "203.5": "I2.3.5",
    "205.5(1)": "I2.9.1",
    "213.5": "I2.17.5",
    "213.6": "I2.17.6",
    "213": "I2.17",
}


def with_iacs_number(clause: str) -> str:
    """As "KR Ch 2 205.5(1); I2.9.1"."""
    known = (number for own, number in _IACS_NUMBERS.items() if clause.startswith(f"KR Ch 2 {own}"))
    return "; ".join([clause, *known][:2])


def baltic_clause(rule_set: str) -> str:
    return "KR Ch 1 308.3(5)" if rule_set == "kr" else "FSICR 4.1"


def lowest_load_centre_mm(lower_waterline_mm: float, ice_thickness_m: float) -> float:
    """Half of h_0 below the lower ice waterline. FSICR 2021 4.1; KR 2024 Ch 1 308.3(4)."""
    return lower_waterline_mm - 500 * ice_thickness_m


def baltic_shear_limit(yield_mpa: float, rule_set: str, beam_theory: bool) -> float:
    """KR 2024 Ch 1 308.3(5). FSICR 2021 4.1 allows beam theory 0.9 of it."""
    return (0.9 if beam_theory and rule_set == "fsicr" else 1.0) * yield_mpa / math.sqrt(3)


def polar_shear_limit(yield_mpa: float) -> float:
    """In a web. KR 2024 Ch 2 213.5(2)."""
    return yield_mpa / math.sqrt(3)


def polar_flange_limit(yield_mpa: float) -> float:
    """KR 2024 Ch 2 213.5(3)."""
    return 1.15 * yield_mpa
