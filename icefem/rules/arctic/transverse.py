"""The strength of transverse Arctic framing. KR 2024 Ch 3 209 to 211.

Web areas are net: `stability.wear_area_cm2` gives the term that the rule adds to each.
"""

import math

from icefem.rules.common import OutOfRange

MAXIMUM_STRINGER_SPACING_MM = 2000.0  # in regions 1 and 2, 205.1(9)

# Tables 3.31 and 3.32, by the number of stringers.
K_M = {1: 1.0, 2: 1.33, 3: 2.0, 4: 2.4, 5: 3.0, 6: 3.43}
_C_M = {3: (0.5, 0.25), 4: (0.417, 0.167), 5: (0.333, 0.111), 6: (0.292, 0.083)}


def fixity_factor(fixed_supports: int) -> float:
    """k_f in a grillage with web frames, where CF = 4. KR 2024 Ch 3 209.1.

    `fixed_supports` is j, of two adjacent frames: 4 between side stringers, and 2 to 4 in an end span.
    """
    return 1 / (1 + 0.15 * fixed_supports)


def overlap_factor(strengthened_m: float, span_m: float) -> float:
    """E. KR 2024 Ch 3 209.1."""
    share = min(strengthened_m / span_m, 0.5)
    return 4 * share * (1 - share)


def frame_base_modulus_cm3(
    pressure_kpa: float,
    height_m: float,
    spacing_m: float,
    span_m: float,
    yield_mpa: float,
    knees: bool = False,
) -> float:
    """Z_f0 for E = 1; Z_f is k_f times this. KR 2024 Ch 3 209.1, with b no more than the span."""
    height = min(height_m, span_m)
    y, k_k = 1 - 0.5 * height / span_m, 0.9 if knees else 1.0
    return 1.15 * 250 / yield_mpa * pressure_kpa * height * spacing_m * span_m * y * k_k


def frame_web_area_cm2(
    pressure_kpa: float,
    height_m: float,
    spacing_m: float,
    span_m: float,
    yield_mpa: float,
    stringer_in_span: bool = False,
) -> float:
    """A_f. KR 2024 Ch 3 209.2, whose "pbab" is p a b; k_2 is 1 with web frames."""
    height = min(height_m, span_m)
    beta = height / span_m
    z = (spacing_m / span_m) ** 2 / (2 * beta)
    k_3 = max(1 / (1 + z + math.sqrt(2 * z) * beta**2.5), 0.7)
    k_4 = 0.9 if stringer_in_span else 1.0
    return 8.7 * pressure_kpa * spacing_m * height / yield_mpa * k_3 * k_4


def stringer_length_factor(load_length_m: float, web_spacing_m: float) -> float:
    """k_s^p. KR 2024 Ch 3 210.1."""
    ratio = load_length_m / web_spacing_m
    return max(0.82 - 0.55 / ratio, 0.6) if ratio >= 1 else max(0.82 * ratio - 0.55, 0.6 * ratio)


def stringer_share(height_m: float, frame_span_m: float, stringer_count: int) -> float:
    """Q. KR 2024 Ch 3 210.1."""
    if stringer_count < 1:
        raise OutOfRange("the web frames' span holds no stringer")
    ratio = height_m / frame_span_m
    return 0.32 + 0.132 * ratio if stringer_count == 1 else 0.358 + 0.11 * ratio


def stringer_modulus_cm3(
    pressure_kpa: float, height_m: float, web_spacing_m: float, yield_mpa: float, k_s: float, q: float
) -> float:
    """Z_s. KR 2024 Ch 3 210.1."""
    return 0.63 * 1.15 * 125 / yield_mpa * k_s * pressure_kpa * web_spacing_m**2 * height_m * q


def stringer_web_area_cm2(
    pressure_kpa: float,
    height_m: float,
    spacing_m: float,
    yield_mpa: float,
    k_s: float,
    q: float,
    frames: int,
) -> float:
    """A_s, with n `frames` between two deep frames. KR 2024 Ch 3 210.2."""
    return 8.7 * k_s * pressure_kpa * spacing_m * height_m / yield_mpa * q * frames


def deep_frame_length_factor(load_length_m: float, web_spacing_m: float) -> float:
    """k_wf^p. KR 2024 Ch 3 211.1."""
    ratio = load_length_m / web_spacing_m
    return max(0.82 * (1 - 1 / ratio), 0.6) if ratio >= 2 else max(0.41 * (ratio - 1), 0.3 * ratio)


def deep_frame_share(
    height_m: float, frame_span_m: float, stringer_count: int, modulus_ratio: float
) -> float:
    """Q_m; `modulus_ratio` is the frames' Z_a / Z_f0. KR 2024 Ch 3 211.1.

    k_f is that of the spans between side stringers, which load the deep frame most.
    """
    if stringer_count <= 2:
        return stringer_share(height_m, frame_span_m, stringer_count)
    if stringer_count not in _C_M:
        raise OutOfRange(f"the web frames' span holds {stringer_count} stringers, and the tables end at 6")
    c_1, c_2 = _C_M[stringer_count]
    psi = min(modulus_ratio, 1.4 * fixity_factor(4) ** 2)
    share = c_1 + c_2 * (0.5 * height_m / frame_span_m * (psi - 0.5) - psi)
    if share <= 0:
        raise OutOfRange("with such weak and short frames, the formula gives the stringers no load")
    return share


def deep_frame_modulus_cm3(
    pressure_kpa: float,
    height_m: float,
    spacing_m: float,
    yield_mpa: float,
    k_wf: float,
    g: float,
    stringer_count: int,
    span_m: float,
) -> float:
    """Z_wf, with G = n Q_m. KR 2024 Ch 3 211.1."""
    if height_m > span_m:
        raise OutOfRange(f"the span, {span_m:g} m, is shorter than the load height, {height_m:.2f} m")
    lever = span_m * (1 - 0.5 * height_m / span_m + K_M[stringer_count] * g)
    return 0.63 * 1.15 * 250 / yield_mpa * k_wf * pressure_kpa * spacing_m * height_m * lever


def deep_frame_web_area_cm2(
    pressure_kpa: float,
    height_m: float,
    spacing_m: float,
    yield_mpa: float,
    k_wf: float,
    g: float,
    stringer_count: int,
) -> float:
    """A_wf. KR 2024 Ch 3 211.2, whose undefined i is 1."""
    return 8.7 * pressure_kpa * spacing_m * height_m * k_wf / yield_mpa * (1 + stringer_count * g)
