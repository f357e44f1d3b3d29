"""Engine output for a channel of brash ice. Lake Vänern and Arctic4 use these formulas too."""

import math
from typing import NamedTuple

from icefem.rules.common import clamp, cos, sin
from icefem.rules.hull_angles import flare_angle

# H_M: FSICR 2021 3.2.2; KR 2024 Ch 1 502.2.
BRASH_ICE_M = {"IA Super": 1.0, "IA": 1.0, "IB": 0.8, "IC": 0.6, "ID": 0.5}
MINIMUM_EXISTING_KW = 740.0  # IB and IC, KR 2024 Ch 1 502.3
MAXIMUM_EXISTING_T = 80_000.0  # a greater displacement counts as this

# KR 2024 Annex 1 Table 1.4
VALID_RANGES = {
    "alpha": (15, 55),
    "phi_1": (25, 90),
    "phi_2": (10, 90),
    "L": (65, 250),
    "B": (11, 40),
    "T": (4, 15),
    "L_BOW/L": (0.15, 0.40),
    "L_PAR/L": (0.25, 0.75),
    "D_P/T": (0.45, 0.75),
    "A_wf/(L B)": (0.09, 0.27),
}


class Hull(NamedTuple):
    """L and B at the upper ice waterline, and the draught T that is being considered."""

    length_m: float
    breadth_m: float
    draught_m: float


def minimum_output_kw(ice_class: str) -> float:
    """FSICR 2021 3.2; KR 2024 Ch 1 502."""
    return 2800.0 if ice_class == "IA Super" else 1000.0


def propeller_factor(count: int, controllable: bool) -> float:
    """K_e; electric and hydraulic drives count as `controllable`.

    FSICR 2021 Table 3-1; KR 2024 Ch 1 Table 1.10; SJÖFS 2003:16 Ch 3 section 5.
    """
    return ((2.03, 1.44, 1.18) if controllable else (2.26, 1.60, 1.31))[count - 1]


def output_kw(resistance_n: float, k_e: float, diameter_m: float) -> float:
    """P. FSICR 2021 eq. 3.1; KR 2024 Ch 1 502.2; SJÖFS 2003:16 Ch 3 section 5."""
    return k_e * (resistance_n / 1000) ** 1.5 / diameter_m


def displaced_ice_m(brash_ice_m: float, breadth_m: float) -> float:
    """H_F. FSICR 2021 3.2.2; KR 2024 Ch 1 502.2."""
    return 0.26 + math.sqrt(brash_ice_m * breadth_m)


def slenderness(hull: Hull) -> float:
    """(L T / B^2)^3, whose limits bound the cube. FSICR 2021 3.2.2; KR 2024 Ch 1 502.2."""
    return clamp((hull.length_m * hull.draught_m / hull.breadth_m**2) ** 3, 5, 20)


def flare_factors(alpha_deg: float, bow_rake_deg: float) -> tuple[float, float]:
    """C_mu and C_psi. FSICR 2021 3.2.2; KR 2024 Ch 1 502.2."""
    psi = flare_angle(alpha_deg, bow_rake_deg)
    return max(0.15 * cos(bow_rake_deg) + sin(psi) * sin(alpha_deg), 0.45), max(0.047 * psi - 2.115, 0.0)


def brash_resistance_n(
    hull: Hull,
    brash_ice_m: float,
    parallel_length_m: float,
    bow_area_m2: float,
    alpha_deg: float,
    bow_rake_deg: float,
) -> float:
    """R_CH without C_1 and C_2. FSICR 2021 eq. 3.2; KR 2024 Ch 1 502.2; SJÖFS 2003:16 Ch 3 section 5."""
    h_f = displaced_ice_m(brash_ice_m, hull.breadth_m)
    c_mu, c_psi = flare_factors(alpha_deg, bow_rake_deg)
    bow = 845 * c_mu * (h_f + brash_ice_m) ** 2 * (hull.breadth_m + c_psi * h_f)
    return bow + 42 * parallel_length_m * h_f**2 + 825 * slenderness(hull) * bow_area_m2 / hull.length_m


def _breaking_n(hull: Hull, stem_factor: float) -> float:
    """C_2. KR's Table 1.13 prints g_2 = 172 for existing ships; its own sample ships need 170."""
    length, breadth, draught = hull
    return (
        stem_factor * (1530 + 170 * breadth) + 400 * (1 + 1.2 * draught / breadth) * breadth**2 / length**0.5
    )


def consolidated_resistance_n(
    hull: Hull, parallel_length_m: float, bow_length_m: float, stem_rake_deg: float
) -> float:
    """C_1 + C_2, for the frozen top of an IA Super channel. FSICR 2021 3.2.2; KR 2024 Ch 1 502.2."""
    _, breadth, draught = hull
    side = 23 * breadth * parallel_length_m / (2 * draught / breadth + 1)
    bow = (1 + 0.021 * stem_rake_deg) * (45.8 * breadth + 14.7 * bow_length_m + 29 * breadth * bow_length_m)
    return side + bow + _breaking_n(hull, 1 + 0.063 * stem_rake_deg)


def existing_brash_resistance_n(hull: Hull) -> float:
    """R_CH of an existing IA or IA Super, without C_1 and C_2. FSICR 2021 eq. 3.3; KR 2024 Ch 1 502.4."""
    length, breadth, _ = hull
    h_m = BRASH_ICE_M["IA"]
    h_f = displaced_ice_m(h_m, breadth)
    bow = 460 * (h_f + h_m) ** 2 * (breadth + 0.658 * h_f)
    return bow + 18.7 * length * h_f**2 + 825 * slenderness(hull) * breadth / 4


def existing_consolidated_resistance_n(hull: Hull, bulb: bool) -> float:
    """C_1 + C_2 of an existing IA Super. FSICR 2021 3.2.4; KR 2024 Ch 1 502.4."""
    length, breadth, draught = hull
    side = 10.3 * breadth * length / (2 * draught / breadth + 1)
    bow = (2.89 if bulb else 1.84) * (45.8 * breadth + 2.94 * length + 5.8 * breadth * length)
    return side + bow + _breaking_n(hull, 6.67 if bulb else 3.52)


def form_factor(controllable: bool, stem_rake_deg: float, breadth_m: float, displacement_t: float) -> float:
    """f_1 f_2 f_3; a bulb has a rake of 90 degrees. KR 2024 Ch 1 502.3, Ch 3 401.1(3)."""
    f_1, f_2 = 0.9 if controllable else 1.0, min(stem_rake_deg / 200 + 0.675, 1.1)
    return max(f_1 * f_2, 0.85) * max(1.2 * breadth_m / displacement_t ** (1 / 3), 1.0)


def existing_terms(ice_class: str, displacement_t: float) -> tuple[float, float]:
    """f_4 and P_0. KR 2024 Ch 1 Table 1.12."""
    small, large = {"IB": ((0.22, 370), (0.13, 3070)), "IC": ((0.18, 0), (0.11, 2100))}[ice_class]
    return small if displacement_t < 30_000 else large


def existing_output_kw(
    ice_class: str, displacement_t: float, breadth_m: float, stem_rake_deg: float, controllable: bool
) -> float:
    """P of an existing IB or IC. KR 2024 Ch 1 502.3, Table 1.12, to which FSICR 2021 3.2.3 corresponds."""
    displacement = min(displacement_t, MAXIMUM_EXISTING_T)
    f_4, p_0 = existing_terms(ice_class, displacement)
    return form_factor(controllable, stem_rake_deg, breadth_m, displacement) * (f_4 * displacement + p_0)
