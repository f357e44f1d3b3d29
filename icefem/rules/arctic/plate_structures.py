"""Decks, platforms and bulkheads where they meet an Arctic side. KR 2024 Ch 3 205.4 and 215.

`formulas.SYMBOLS` has the symbols. Each thickness ends with the addition for wear.
"""

import math

from icefem.rules.arctic import arctic_number, is_icebreaker

REACH_MM = 1200.0  # Table 3.13, in regions 1 and 2
OPENING_DISTANCE_MM = 500.0  # 205.4(8)

FACTORS = "p_1 = k_1 * p; k_2 = max(0.17 * Delta^(1/6), 1) * sqrt(k_p); p_2 = p_1 / k_2"
_GROSS = "t_req = t_net + t_c"

# 215.2
STIFFENED_DECK = (
    f"{FACTORS}; t_net = b * (0.8 * p_1 / sigma_y "
    f"- 0.0045 * k_2 * (1 + 4 * (c_sp / (k_2 * b))^2) * (t_0 / (10 * c_sp))^3.5); {_GROSS}"
)
UNSTIFFENED_DECK = f"{FACTORS}; t_net = 0.95 * p_1 * b / sigma_y; {_GROSS}"
# 215.7
STIFFENER_INERTIA = "i = 0.01 * sigma_y * min(l_st, 6 * c_sp)^2 * (10 * t * c_sp + f_st)"
# 215.8, whose undefined i is 1
PLATFORM_AREA = "l_m = (l_1 + l_2) / 2; A = 6 * p * b * min(l_p, 2 * a_1) / sigma_y * (1 - b / (4 * l_m))"


def pressure_factor(ice_class: str) -> float:
    """k_1 of Table 3.34."""
    return {4: 1.3, 5: 1.3, 6: 1.2, 7: 1.1}.get(arctic_number(ice_class), 1.0)


def deck_at_frames(stiffened: bool) -> str:
    """215.3, for a deck that transverse frames pass through."""
    return (
        f"{FACTORS}; l_m = (l_1 + l_2) / 2; t_net = 0.866 / (1 - a_2 / a) * "
        "(1.1 * p_1 / sigma_y * b * (1 - b / (4 * l_m)) "
        "- 0.5 * Z_f * l_m / 1000 / (1.15 * a * l_1 * l_2) * (d_f / (10 * l_m))^1.5"
        f"{' - 0.1 * f_st / c_sp' if stiffened else ''}); {_GROSS}"
    )


def bulkhead(transverse: bool, stiffened: bool) -> str:
    """215.5 with transverse frames, and 215.4 with longitudinals."""
    limit = "a" if not transverse else "c_sp" if stiffened else ""
    k_g = f"min(0.4 * k_2 * b, {limit})" if limit else "0.4 * k_2 * b"
    return (
        f"{FACTORS}; k_g = {k_g}; "
        f"t_net = a * (1.8 * p_2 / sigma_y - 0.009 * (1 + (a / k_g)^2) * (t_0 / (10 * a))^3.5); {_GROSS}"
    )


def edge_load(deck_at_longitudinals: bool) -> str:
    """q of 215.6."""
    load = "0.6 * p_1 * b * (1 - 0.1 * b * k_2 / a)" if deck_at_longitudinals else "0.89 * p_2 * a"
    return f"{FACTORS}; q = max({load}, 0)"


def panel_factor(stiffened: bool, shorter_side_on_shell: bool) -> str:
    """n of 215.6. Without stiffeners, the panel has no end along the shell."""
    n_1 = "4" if shorter_side_on_shell else "(1 + (c_1 / c_2)^2)^2" if stiffened else "1"
    return f"n = 0.294 * {n_1} / c_1^2"


def against_buckling(q: float, n: float, yield_mpa: float) -> str:
    """The branch of 215.6 that holds for this edge load."""
    scale = math.sqrt(yield_mpa**3 / n)
    if q <= 0.353 * scale:
        net = "(q / n)^(1/3)"
    elif q < 1.73 * scale:
        net = "0.455 * (q / sigma_y + sqrt((q / sigma_y)^2 + 1.32 * sigma_y / n))"
    else:
        net = "1.73 * sqrt(sigma_y / n)"
    return f"t_net = {net}; {_GROSS}"


def stiffener_spacing(ice_class: str, region: str, crossed: bool) -> str:
    """The maximum in mm, by Table 3.14, or "" where none are asked for. `crossed` is by the frames."""
    number, in_belt = arctic_number(ice_class), region[1] == "1"
    if is_icebreaker(ice_class) or number >= 6 or (number == 5 and in_belt):
        return f"c_max = {'1000 * min(a, 0.5)' if crossed else '600'}"
    if number == 5 or in_belt:
        return f"c_max = {'1000 * min(2 * a, 1)' if crossed else '800'}"
    return ""
