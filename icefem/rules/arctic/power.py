"""The shaft power of Arctic classes and Icebreakers. KR 2024 Ch 3 401."""

from icefem.rules.common import NotRequired
from icefem.rules.fsicr.power import form_factor

ARCTIC4_BRASH_ICE_M = 1.0  # 401.1(4)

# 401.1(3), and Table 3.1 for Icebreakers.
_MINIMUM_KW = {
    "Arctic4": 1000.0,
    "Arctic5": 2600.0,
    "Arctic6": 3500.0,
    "Arctic7": 5000.0,
    "Arctic8": 7200.0,
    "Arctic9": 10_000.0,
    "Icebreaker4": 11_000.0,
    "Icebreaker5": 22_000.0,
    "Icebreaker6": 48_000.0,
}
# Table 3.38: f_4 and P_0 under 30,000 t, and from there on.
_TERMS = {
    "Arctic4": ((0.26, 740), (0.15, 4040)),
    "Arctic5": ((0.30, 2200), (0.20, 5200)),
    "Arctic6": ((0.36, 3100), (0.22, 7300)),
    "Arctic7": ((0.42, 4000), (0.24, 9400)),
    "Arctic8": ((0.47, 5300), (0.25, 11_600)),
    "Arctic9": ((0.50, 7500), (0.26, 14_700)),
}


def minimum_output_kw(ice_class: str) -> float:
    """KR 2024 Ch 3 401.1(1) and (3), Table 3.1."""
    if ice_class not in _MINIMUM_KW:
        raise NotRequired(f"KR Ch 3 Table 3.1 sets class {ice_class} no power, only that it break 1 m of ice")
    return _MINIMUM_KW[ice_class]


def output_terms(ice_class: str, displacement_t: float) -> tuple[float, float]:
    """f_4 and P_0. KR 2024 Ch 3 Table 3.38."""
    return _TERMS[ice_class][displacement_t >= 30_000]


def output_kw(
    ice_class: str, displacement_t: float, breadth_m: float, stem_rake_deg: float, controllable: bool
) -> float:
    """P_min; an electric drive counts as `controllable`. KR 2024 Ch 3 401.1(3).

    f_2 is printed as "not more than 1.", and read as the 1.1 of Ch 1 502.3.
    """
    f_4, p_0 = output_terms(ice_class, displacement_t)
    return form_factor(controllable, stem_rake_deg, breadth_m, displacement_t) * (f_4 * displacement_t + p_0)
