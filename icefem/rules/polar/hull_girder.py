"""Ramming, and what it does to the hull girder. KR 2024 Ch 2 209. `from_aft` is a share of L_UI."""

import math

from icefem.rules.common import interpolate, sin, tan
from icefem.rules.polar.loads import CLASS_FACTORS

BLUNTEST_WEDGE_DEG = 80.0


def blunt_bow_factor(breadth_m: float, bow_length_m: float, exponent: float, stem_rake_deg: float) -> float:
    """K_f of a bow whose half-breadth goes as x to the `exponent`, e_b. KR 2024 Ch 2 209.2(1)."""
    c = 1 / (2 * (bow_length_m / breadth_m) ** exponent)
    form = (2 * c * breadth_m ** (1 - exponent) / (1 + exponent)) ** 0.9
    return form * tan(stem_rake_deg) ** (-0.9 * (1 + exponent))


def wedge_bow_factor(stem_waterline_angle_deg: float, stem_rake_deg: float) -> float:
    """K_f of a wedge. KR 2024 Ch 2 209.2(2)."""
    return (tan(stem_waterline_angle_deg) / tan(stem_rake_deg) ** 2) ** 0.9


def ramming_force_mn(
    ice_class: str, displacement_kt: float, waterplane_area_m2: float, bow_factor: float, stem_rake_deg: float
) -> float:
    """F_IB. KR 2024 Ch 2 209.2."""
    factors, stiffness = CLASS_FACTORS[ice_class], 0.01 * waterplane_area_m2
    indentation = (bow_factor / stiffness) ** 0.15 * sin(stem_rake_deg) ** 0.2
    crushing = 0.534 * indentation * math.sqrt(max(displacement_kt, 10) * stiffness) * factors.longitudinal
    return min(crushing, 1.2 * factors.flexural)


def shear_forces_mn(force_mn: float, from_aft: float) -> tuple[float, float]:
    """F_I, positive and negative. KR 2024 Ch 2 209.3."""
    positive = interpolate(from_aft, (0.6, 0.9), (0.0, 1.0))
    negative = interpolate(from_aft, (0.0, 0.2, 0.6, 0.8), (0.0, -0.5, -0.5, 0.0))
    return positive * force_mn, negative * force_mn


def bending_moment_mnm(force_mn: float, length_m: float, stem_rake_deg: float, from_aft: float) -> float:
    """M_I, sagging. KR 2024 Ch 2 209.4."""
    return 0.1 * moment_factor(from_aft) * length_m * sin(stem_rake_deg) ** -0.2 * force_mn


def moment_factor(from_aft: float) -> float:
    """C_m. KR 2024 Ch 2 209.4."""
    return interpolate(from_aft, (0.0, 0.5, 0.7, 0.95, 1.0), (0.0, 1.0, 1.0, 0.3, 0.0))


def permissible_stress_mpa(yield_mpa: float, tensile_mpa: float, icebreaker: bool) -> float:
    """In tension; in shear it is this over the root of 3. KR 2024 Ch 2 209.5, Table 2.9."""
    strength = yield_mpa if yield_mpa / tensile_mpa <= 0.7 else 0.41 * (tensile_mpa + yield_mpa)
    return (0.6 if icebreaker else 0.8) * strength
