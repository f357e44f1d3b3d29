"""The stem of an Arctic class or an Icebreaker. KR 2024 Ch 3 205.6 and 216.1."""

from typing import NamedTuple

BRACKET_SPACING_MM = 600.0  # 205.6(4)
BRACKET_DEPTH_MM = 600.0

MODULUS = "Z = 1.16 * p * b"
PLATE = "t_req = 1.2 * (t_0 * a_b / a * sqrt(sigma_p / sigma_y) + t_s)"
BRACKET_THICKNESS = "t_req = t / 2"
UPPER_AREA = "A = 1.3 * L - 4"
UPPER_PLATE = "t_req = k * t_p"


class StemFactors(NamedTuple):
    """Table 3.35: H_1, k, k_k and h_v. A class without h_v has a centreline bulkhead."""

    above_belt_m: float
    upper_plate: float
    area: float
    web_depth_m: float | None = None


FACTORS = {
    "Arctic4": StemFactors(0.7, 1.1, 0.54, 0.6),
    "Arctic5": StemFactors(0.8, 1.1, 0.66, 1.0),
    "Arctic6": StemFactors(0.9, 1.05, 1.02, 1.3),
    "Arctic7": StemFactors(1.0, 1.0, 1.25, 1.5),
    "Arctic8": StemFactors(1.1, 1.0, 1.4),
    "Arctic9": StemFactors(1.2, 1.0, 1.55),
    "Icebreaker3": StemFactors(1.0, 1.0, 1.43),
    "Icebreaker4": StemFactors(1.5, 1.0, 1.75),
    "Icebreaker5": StemFactors(1.75, 1.0, 1.96),
    "Icebreaker6": StemFactors(2.0, 1.0, 2.17),
}
# The others have a solid stem, 205.6(1).
PLATE_STEM_CLASSES = ("Arctic4", "Arctic5")


def area(displacement_t: float) -> str:
    return f"A = k_k * {'(0.031 * Delta + 137)' if displacement_t < 5000 else 'Delta^(2/3)'}"
