"""Webs and face plates of Arctic framing. KR 2024 Ch 3 209 to 214.

`usage` is a member's required modulus over its actual one. Web thicknesses are net of wear.
"""

import math

from icefem.case.side.section import Section
from icefem.rules.common import Overloaded
from icefem.rules.polar.framing import stiffened_web_mm

MAXIMUM_UNSUPPORTED_MM = 1300.0  # without a sufficient face plate, 209.6 and 212.6
PRIMARY_DEPTH_RATIO = 2.0  # to the frames that it carries, 210.5 and 213.5
INTERCOSTAL_DEPTH_RATIO = 0.8  # 210.8 and 214.1
STRINGER_FLANGE_FACTORS = (0.0165, 2.6, 7.5)  # 210.7
# Table 3.33, by whether the web has stiffeners. Its blank row for a web without is read as the row above.
DEEP_FRAME_FLANGE_FACTORS = {True: (0.0039, 1.4, 5.0), False: (0.0182, 2.6, 10.0)}


def web_height_cm(section: Section) -> float:
    """d_w; for a bulb flat, which is asymmetric, 0.84 of its height. KR 2024 Ch 3 209.2."""
    if section.kind == "HP":
        return 0.084 * (section.web_height + section.flange_thickness)
    return section.web_height / 10


def wear_area_cm2(section: Section, wear_mm: float) -> float:
    """The term 0.1 d delta-t of every required web area. KR 2024 Ch 3 209.2."""
    return 0.1 * web_height_cm(section) * wear_mm


def frame_web_mm(
    line_kn_per_m: float, usage: float, height_cm: float, yield_mpa: float, transverse: bool
) -> float:
    """The web of a frame under p a, or of a longitudinal under p b_1. KR 2024 Ch 3 209.4, 212.4."""
    crushing = max(1.4 * usage, 1.0) * line_kn_per_m / yield_mpa
    return max(crushing, (0.0114 if transverse else 0.013) * height_cm * math.sqrt(yield_mpa))


def frame_flange_mm(
    section: Section, usage: float, yield_mpa: float, plate_mm: float, spacing_m: float, unsupported_m: float
) -> float:
    """The face plate's minimum breadth on a frame or longitudinal. KR 2024 Ch 3 209.5, 212.5.

    beta is read as (2 - alpha) l_s / (alpha d_w), and "2.5 t" as 2.5 face plate thicknesses.
    """
    height, web = web_height_cm(section), section.web_thickness
    flange = 1.5 * web if section.kind == "HP" else section.flange_thickness
    alpha = max((web / plate_mm) ** 2 + 0.01 * height * plate_mm / (spacing_m * web), 1.0)
    beta = max((2 - alpha) * unsupported_m / (alpha * height), 0.055)
    return max(
        0.0145 * yield_mpa * usage * math.sqrt(flange * web) * (height / web - 0.98),
        2.5 * flange,
        69.6 * web * math.sqrt(height / flange * (beta**2 - 0.0029)),
    )


def flangeless_height_cm(web_mm: float, yield_mpa: float) -> float:
    """The maximum web without a sufficient face plate. KR 2024 Ch 3 209.6, 212.6.

    Printed as a minimum height, but it is a limit on slenderness.
    """
    return 23.4 * web_mm / math.sqrt(yield_mpa)


def primary_web_mm(sides_mm: tuple[float, float], area_usage: float, yield_mpa: float) -> float:
    """The web against shear buckling of a panel; `area_usage` is gamma. KR 2024 Ch 3 210.4, 211.4."""
    return stiffened_web_mm(min(sides_mm), max(sides_mm), area_usage * yield_mpa)


def deep_frame_web_mm(line_kn_per_m: float, usage: float, yield_mpa: float) -> float:
    """The web of a deep frame under p a. KR 2024 Ch 3 211.4, 213.4."""
    reserve = 1.25 / usage - 0.75
    if reserve <= 0:
        raise Overloaded("the modulus is under 0.6 of that required, so no web is enough")
    return max(1 / reserve, 1.0) * line_kn_per_m / yield_mpa


def _primary_flange_mm(
    section: Section, usage: float, yield_mpa: float, a_1: float, a_2: float, a_3: float
) -> float:
    web, flange = section.web_thickness, section.flange_thickness
    stocky = a_1 * yield_mpa * usage * math.sqrt(flange * web) * (web_height_cm(section) / web - a_2)
    return max(stocky, a_3 * flange)


def stringer_flange_mm(section: Section, usage: float, yield_mpa: float) -> float:
    """A stringer's minimum face plate breadth; "7.5 t_s" is read as of the face plate. KR 2024 Ch 3 210.7."""
    return _primary_flange_mm(section, usage, yield_mpa, *STRINGER_FLANGE_FACTORS)


def deep_frame_flange_mm(section: Section, usage: float, yield_mpa: float, stiffened: bool) -> float:
    """A deep frame's minimum face plate breadth, with or without web stiffeners normal to the shell.

    KR 2024 Ch 3 211.6, Table 3.33.
    """
    return _primary_flange_mm(section, usage, yield_mpa, *DEEP_FRAME_FLANGE_FACTORS[stiffened])
