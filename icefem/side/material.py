"""From a case's steel to the solver's materials."""

from collections.abc import Mapping

from icefem.case.steel import Steel
from icefem.rules.steel_curves import dnv_curve
from icefem.solver.model import MAX_VALID_STRAIN, Material
from icefem.structure.plates import Structure

# Hardening is tabulated up to this plastic strain, far beyond where the results hold.
_LAST_STRAIN = 2.0


def material(steel: Steel, thickness_mm: float, large_deflection: bool = True) -> Material:
    """The thickness, as built, picks among the curves of one name."""
    kinematic = steel.hardening == "kinematic" and bool(steel.curve or steel.tangent_mpa)
    if grade := steel.curve_grade:
        curve = dnv_curve(grade, thickness_mm, _LAST_STRAIN)
    else:
        curve = (
            steel.curve
            if isinstance(steel.curve, tuple)
            else _bilinear(steel, large_deflection and not kinematic)
        )
    return Material(steel.young_mpa, steel.poisson, curve, kinematic)


def _bilinear(steel: Steel, limits_neck: bool) -> tuple[tuple[float, float], ...]:
    """With `limits_neck`, the slope is at least the yield stress past the strain at which steel may tear.

    With less, a stretched plate necks into one row of elements without end. Hull steel is still far stronger
    there, and results short of that strain are the same.
    """
    first, slope = steel.yield_stress, steel.tangent_mpa / (1 - steel.tangent_mpa / steel.young_mpa)
    if not (slope or limits_neck):
        return ((0.0, first),)
    if not limits_neck or slope >= first:
        return (0.0, first), (_LAST_STRAIN, first + slope * _LAST_STRAIN)
    knee = first + slope * MAX_VALID_STRAIN
    return (
        (0.0, first),
        (MAX_VALID_STRAIN, knee),
        (_LAST_STRAIN, knee + first * (_LAST_STRAIN - MAX_VALID_STRAIN)),
    )


def part_material(
    structure: Structure, part: str, deductions: Mapping[str, float], large_deflection: bool = True
) -> Material:
    """That of the part's thickest plate, with the corrosion put back. Fittings have their member's."""
    sizes = [plate.thickness for plate in structure.plates if plate.part == part]
    sizes += [rim.thickness for plate in structure.plates for rim in plate.rims if rim.part == part]
    owner = max((name for name in deductions if part.startswith(name)), key=len, default="")
    return material(
        structure.steels[part], max(sizes, default=0.0) + deductions.get(owner, 0.0), large_deflection
    )
