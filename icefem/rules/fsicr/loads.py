"""The Baltic ice load: its pressure and height."""

import math

from icefem.rules.common import NotRequired, clamp

NOMINAL_PRESSURE_MPA = 5.6
MINIMUM_LINE_LOAD_MN_PER_M = 0.15

# h_0 and h: FSICR 2021 Table 4-1; KR 2024 Ch 1 Tables 1.1 and 1.5.
ICE_THICKNESS_M = {"IA Super": 1.0, "IA": 0.8, "IB": 0.6, "IC": 0.4, "ID": 0.4}
LOAD_HEIGHT_M = {"IA Super": 0.35, "IA": 0.30, "IB": 0.25, "IC": 0.22, "ID": 0.22}

_REGION_FACTORS = {
    "IA Super": {"bow": 1.0, "midbody": 1.0, "stern": 0.75},
    "IA": {"bow": 1.0, "midbody": 0.85, "stern": 0.65},
    "IB": {"bow": 1.0, "midbody": 0.70, "stern": 0.45},
    "IC": {"bow": 1.0, "midbody": 0.50, "stern": 0.25},
    "ID": {"bow": 1.0},
}


def size_factor(region: str, displacement_t: float, output_kw: float) -> float:
    """c_d. FSICR 2021 4.2.2, Table 4-2; KR 2024 Ch 1 301.1, Table 1.2.

    KR prints a = 12 for midbody and stern above k = 12. It is 2, which makes the branches meet.
    """
    k = math.sqrt(displacement_t * output_kw) / 1000
    a, b = size_terms(region, k)
    return min((a * k + b) / 1000, 1.0)


def size_terms(region: str, k: float) -> tuple[float, float]:
    """a and b of `size_factor`."""
    small, large = ((30, 230), (6, 518)) if region == "bow" else ((8, 214), (2, 286))
    return small if k <= 12 else large


def region_factor(ice_class: str, region: str) -> float:
    """c_p. FSICR 2021 4.2.2, Table 4-3; KR 2024 Ch 1 Table 1.3 (C_1)."""
    if region not in _REGION_FACTORS[ice_class]:
        raise NotRequired(f"class {ice_class} strengthens the bow alone (KR Ch 1 202.1)")
    return _REGION_FACTORS[ice_class][region]


def length_factor(load_length_m: float) -> float:
    """c_a. FSICR 2021 4.2.2; KR 2024 Ch 1 301.1."""
    return clamp(math.sqrt(0.6 / load_length_m), 0.35, 1.0)


def load_length_m(member: str, transverse: bool, spacing_m: float, span_m: float) -> float:
    """l_a, from the member's own spacing and span (for the plate, the frames').

    FSICR 2021 Table 4-4; KR 2024 Ch 1 Table 1.4.
    """
    return {
        "plate": spacing_m if transverse else 1.7 * spacing_m,
        "frames": spacing_m if transverse else span_m,
        "stringers": span_m,
        "web_frames": 2 * spacing_m,
    }[member]


def ice_pressure_mpa(
    ice_class: str, region: str, displacement_t: float, output_kw: float, load_length_m: float
) -> float:
    """p = c_d c_p c_a p_0. FSICR 2021 4.2.2; KR 2024 Ch 1 301.1."""
    return (
        size_factor(region, displacement_t, output_kw)
        * region_factor(ice_class, region)
        * length_factor(load_length_m)
        * NOMINAL_PRESSURE_MPA
    )


def primary_line_load_mn_per_m(
    pressure_mpa: float, height_m: float, minimum: float = MINIMUM_LINE_LOAD_MN_PER_M
) -> float:
    """p h on stringers and web frames, with its floor. FSICR 2021 4.5, 4.6.1; KR 2024 Ch 1 307, 308.1."""
    return max(pressure_mpa * height_m, minimum)
