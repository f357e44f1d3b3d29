"""The collapse load of one frame by beam theory, as a check beside the shell model."""

import math

from icefem.case.side.section import Section


def three_hinge_kn(
    section: Section, plate_mm: float, span_mm: float, patch_mm: float, yield_mpa: float
) -> float:
    """The load that forms hinges at both ends and mid-span, with shear in the web (Daley 2002).

        F = [(2 - k) + k sqrt(1 - 48 z (1 - k))] / (12 z k^2 + 1) * 4 Zp sy / (L Y)

    with Y = 1 - b / 2L for a patch b long, k = 1 / (1 + 2 Af / Aw) and z = (Zp / (Aw L Y))^2. Zp is
    taken about the plate's mid-plane. A frame too short for this fails in shear, at 2 Aw sy / sqrt(3).
    """
    web, flange = section.web_area, section.flange_area
    modulus = web * (plate_mm + section.web_height) / 2 + flange * (
        (plate_mm + section.flange_thickness) / 2 + section.web_height
    )
    lever = span_mm - min(patch_mm, span_mm) / 2
    k, z = 1 / (1 + 2 * flange / web), (modulus / (web * lever)) ** 2
    if 12 * z * (2 - k) ** 2 >= 1:
        return 2 * web * yield_mpa / math.sqrt(3) / 1000
    hinges = (2 - k + k * math.sqrt(1 - 48 * z * (1 - k))) / (12 * z * k * k + 1)
    return hinges * 4 * modulus * yield_mpa / lever / 1000
