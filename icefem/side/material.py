"""From a case's steel to the solver's materials."""

from collections.abc import Mapping

from icefem.case.steel import Steel
from icefem.rules.steel_curves import dnv_curve
from icefem.solver.model import Material
from icefem.structure.plates import Structure

# Hardening is tabulated up to this plastic strain, far beyond where the results hold.
_LAST_STRAIN = 2.0


def material(steel: Steel, thickness_mm: float) -> Material:
    """The thickness, as built, picks among the curves of one name."""
    if grade := steel.curve_grade:
        curve = dnv_curve(grade, thickness_mm, _LAST_STRAIN)
    elif isinstance(steel.curve, tuple):
        curve = steel.curve
    else:
        curve = ((0.0, steel.yield_stress),)
    if steel.tangent_mpa:
        slope = steel.tangent_mpa / (1 - steel.tangent_mpa / steel.young_mpa)
        curve += ((_LAST_STRAIN, steel.yield_stress + slope * _LAST_STRAIN),)
    return Material(steel.young_mpa, steel.poisson, curve, steel.hardening == "kinematic")


def part_material(structure: Structure, part: str, deductions: Mapping[str, float]) -> Material:
    """That of the part's thickest plate, with the corrosion put back. Fittings have their member's."""
    pieces = (piece for plate in structure.plates for piece in (plate, *plate.rims))
    thickest = max((piece.thickness for piece in pieces if piece.part == part), default=0.0)
    owner = max((name for name in deductions if part.startswith(name)), key=len, default="")
    return material(structure.steels[part], thickest + deductions.get(owner, 0.0))
