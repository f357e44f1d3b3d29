"""Class ID's increases on the open-water scantlings. KR 2024 Ch 1 608."""

import math


def shaft_diameter_mm(open_water_mm: float) -> float:
    """KR 2024 Ch 1 608.2."""
    return 1.05 * open_water_mm


def blade_thickness_mm(open_water_mm: float) -> float:
    """KR 2024 Ch 1 608.3(1)."""
    return 1.08 * open_water_mm


def outer_thickness_mm(root_mm: float, tensile_mpa: float) -> float:
    """At 0.95 R, from the open-water thickness at the root. KR 2024 Ch 1 608.3(2)."""
    return 0.14 * (root_mm + 57) * math.cbrt(430 / tensile_mpa)
