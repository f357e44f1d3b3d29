"""The Arctic and Icebreaker ice load: pressure, height and length. KR 2024 Ch 3 206."""

import math

from icefem.rules.arctic import arctic_number, is_icebreaker
from icefem.rules.common import NotRequired, OutOfRange, interpolate, sin

# Tables 3.17 and 3.20, by the number of the Arctic class.
_A_1 = {4: 0.79, 5: 1.15, 6: 1.89, 7: 2.95, 8: 5.3, 9: 7.9}
_A_2 = {4: 0.80, 5: 1.17, 6: 1.92, 7: 3.06, 8: 5.75, 9: 8.95}
_A_3 = {4: 0.50, 5: 0.78, 6: 1.2, 7: 1.84, 8: 3.7, 9: 5.6}
_A_4 = {4: 0.75, 5: 0.87, 6: 1.0}
_C_1 = {4: 0.49, 5: 0.60, 6: 0.62, 7: 0.64, 8: 0.64, 9: 0.64}
_C_2 = {4: 0.55, 5: 0.70, 6: 0.73, 7: 0.75, 8: 0.75, 9: 0.75}
_C_3 = {4: 0.34, 5: 0.40, 6: 0.47, 7: 0.50, 8: 0.50, 9: 0.50}

# Table 3.18: regions 2, 3 and 4, as far down as the table gives a factor. B has those of A.
_DEPTH_FACTORS: dict[int, dict[str, tuple[float, ...]]] = {
    4: {"A": (0.5, 0.4, 0.35), "C": (0.4,), "D": ()},
    5: {"A": (0.65, 0.65, 0.45), "C": (0.5, 0.4), "D": (0.5,)},
    6: {"A": (0.65, 0.65, 0.5), "C": (0.5, 0.45), "D": (0.5, 0.35, 0.15)},
    7: {"A": (0.65, 0.65, 0.5), "C": (0.5, 0.45), "D": (0.5, 0.4, 0.2)},
    8: {"A": (0.7, 0.65, 0.5), "C": (0.55, 0.45, 0.25), "D": (0.55, 0.4, 0.3)},
    9: {"A": (0.7, 0.65, 0.5), "C": (0.55, 0.45, 0.3), "D": (0.55, 0.4, 0.35)},
}
# Table 3.26
_ICEBREAKER_DEPTH_FACTORS: dict[str, tuple[float, ...]] = {
    "A": (0.7, 0.65, 0.5),
    "B": (0.6, 0.55, 0.45),
    "C": (0.55, 0.45, 0.35),
    "D": (0.55, 0.40, 0.30),
}
# Tables 3.24 and 3.25: N_0 in kW, and a_k.
ICEBREAKERS = {
    "Icebreaker3": (10_000, {"A": 1.0, "B": 0.65, "C": 0.60, "D": 0.75}),
    "Icebreaker4": (20_000, {"A": 1.0, "B": 0.75, "C": 0.65, "D": 0.75}),
    "Icebreaker5": (40_000, {"A": 1.0, "B": 0.85, "C": 0.70, "D": 0.75}),
    "Icebreaker6": (60_000, {"A": 1.0, "B": 0.85, "C": 0.75, "D": 0.75}),
}
# The regions that Table 3.9 leaves unmarked.
_UNMARKED = {
    "Arctic4": ("D2", "C3", "B4", "C4", "D4"),
    "Arctic5": ("C3", "B4", "C4", "D4"),
    "Arctic6": ("C4",),
    "Arctic7": ("C4",),
    "Icebreaker3": ("C4",),
}
# Table 3.21
SIDE_ANGLES_DEG = (6, 8, 10, 12, 14, 16, 18)
_C_4 = (1.00, 0.81, 0.68, 0.54, 0.52, 0.47, 0.44)


def is_strengthened(ice_class: str, region: str) -> bool:
    """KR 2024 Ch 3 Table 3.9, which does not always agree with `depth_factor`."""
    return region not in _UNMARKED.get(ice_class, ())


def class_factors(ice_class: str) -> dict[str, float]:
    """a_1 to a_4 and C_1 to C_3 of Tables 3.17 and 3.20, by the letter of the region that each is for."""
    tables = {"a_A": _A_1, "a_B": _A_2, "a_C": _A_3, "a_D": _A_4, "C_A": _C_1, "C_B": _C_2, "C_C": _C_3}
    number = arctic_number(ice_class)
    return {symbol: table[number] for symbol, table in tables.items() if number in table}


def depth_factor(ice_class: str, region: str) -> float:
    """a_kl or a_mn: the pressure over that in the icebelt above. KR 2024 Ch 3 Tables 3.18 and 3.26."""
    letter, depth = region[0], int(region[1])
    if is_icebreaker(ice_class):
        factors = _ICEBREAKER_DEPTH_FACTORS[letter] if is_strengthened(ice_class, region) else ()
    else:
        factors = _DEPTH_FACTORS[arctic_number(ice_class)][letter.replace("B", "A")]
    if depth - 1 <= len(factors):
        return (1.0, *factors)[depth - 1]
    if is_strengthened(ice_class, region):
        raise OutOfRange(
            f"KR Ch 3 Table 3.9 has region {region} of class {ice_class} strengthened, "
            "but Table 3.18 gives it no load; ask the society"
        )
    raise NotRequired(f"region {region} of class {ice_class} needs no strengthening (KR Ch 3 Table 3.9)")


def pressure_shape_factor(x_over_length: float, alpha_deg: float, beta_deg: float) -> float:
    """v of one section. KR 2024 Ch 3 206.3; the printed power of 4 is read as the root's index."""
    place = 0.278 + 0.18 * x_over_length if x_over_length <= 0.25 else 0.343 - 0.08 * x_over_length
    return place * (alpha_deg**2 / beta_deg) ** 0.25


def height_shape_factor(x_over_length: float, alpha_deg: float, beta_deg: float) -> float:
    """u of one section. KR 2024 Ch 3 206.4; abaft 0.25 L the sign is minus, which makes the branches meet."""
    place = 0.635 + 0.61 * x_over_length if x_over_length <= 0.25 else 0.862 - 0.30 * x_over_length
    k_b = 1.0 if beta_deg >= 7 else 1.15 - 0.15 * beta_deg / 7
    return k_b * place * math.sqrt(alpha_deg / beta_deg)


def bow_pressure_kpa(ice_class: str, displacement_t: float, v_m: float) -> float:
    """p_A1. KR 2024 Ch 3 Table 3.16; the printed power of 6 is read as the root's index."""
    return 2500 * _A_1[arctic_number(ice_class)] * v_m * (displacement_t / 1000) ** (1 / 6)


def intermediate_pressure_kpa(ice_class: str, displacement_t: float, v_m: float) -> float:
    """p_B1, read likewise. KR 2024 Ch 3 Table 3.16."""
    return 2500 * _A_2[arctic_number(ice_class)] * v_m * (displacement_t / 1000) ** (1 / 6)


def midship_pressure_kpa(ice_class: str, displacement_t: float) -> float:
    """p_C1. KR 2024 Ch 3 Table 3.16; the printed square root is read as a sixth root."""
    return 1200 * _A_3[arctic_number(ice_class)] * (displacement_t / 1000) ** (1 / 6)


def stern_follows_bow(ice_class: str) -> bool:
    """Whether region D is derived from A rather than from C. KR 2024 Ch 3 Tables 3.16 and 3.19."""
    return arctic_number(ice_class) >= 7


def stern_load(ice_class: str, pressure_kpa: float, height_m: float) -> tuple[float, float]:
    """p_D1 and b_D from those of the region that it follows. KR 2024 Ch 3 Tables 3.16 and 3.19."""
    if stern_follows_bow(ice_class):
        return 0.75 * pressure_kpa, height_m
    return _A_4[arctic_number(ice_class)] * pressure_kpa, 0.8 * height_m


def icebreaker_pressure_kpa(ice_class: str, letter: str, bow_kpa: float, output_kw: float) -> float:
    """p in the icebelt of region A to D, from the peer class's p_A1. KR 2024 Ch 3 206.6."""
    return ICEBREAKERS[ice_class][1][letter] * power_factor(ice_class, output_kw) * bow_kpa


def power_factor(ice_class: str, output_kw: float) -> float:
    """k_p of an Icebreaker. KR 2024 Ch 3 206.6."""
    return max(output_kw / ICEBREAKERS[ice_class][0], 1.0) ** 0.4


def size_factor(displacement_t: float) -> float:
    """k_delta. KR 2024 Ch 3 206.4."""
    return min((displacement_t / 1000) ** (1 / 3), 3.5)


def bow_height_m(ice_class: str, displacement_t: float, u_m: float) -> float:
    """b_A. KR 2024 Ch 3 Table 3.19."""
    return _C_1[arctic_number(ice_class)] * size_factor(displacement_t) * u_m


def intermediate_height_m(
    ice_class: str,
    displacement_t: float,
    u_m: float,
    pressure_kpa: float,
    bow_kn_per_m: float,
    midship_kn_per_m: float,
) -> float:
    """b_B, bounded by the line loads p b of regions A and C. KR 2024 Ch 3 Table 3.19.

    Where the bounds cross, the lower one holds.
    """
    height = _C_2[arctic_number(ice_class)] * size_factor(displacement_t) * u_m
    return max(min(height, 1.25 * bow_kn_per_m / pressure_kpa), midship_kn_per_m / pressure_kpa)


def midship_height_m(ice_class: str, displacement_t: float, side_angle_deg: float) -> float:
    """b_C. KR 2024 Ch 3 Tables 3.19 and 3.21."""
    return _C_3[arctic_number(ice_class)] * side_factor(side_angle_deg) * size_factor(displacement_t)


def side_factor(side_angle_deg: float) -> float:
    """C_4. KR 2024 Ch 3 Table 3.21."""
    return interpolate(side_angle_deg, SIDE_ANGLES_DEG, _C_4)


def forward_length_m(letter: str, displacement_t: float, height_m: float, beta_deg: float) -> float:
    """l_p of region A or B; beta is that of the section with the maximum u. KR 2024 Ch 3 Table 3.22."""
    minimum = (3.5 if letter == "A" else 3.0) * math.sqrt(size_factor(displacement_t))
    return max(11.3 * math.sqrt(height_m * sin(beta_deg)), minimum)


def after_length_m(displacement_t: float, height_m: float) -> float:
    """l_p of region C or D. KR 2024 Ch 3 Table 3.22."""
    return max(6 * height_m, 3 * math.sqrt(size_factor(displacement_t)))
