"""`[machinery.blade]`: the material, the sections and the stresses of a propeller blade."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from icefem.case.fields import Between, InputTable, refuse
from icefem.case.machinery.quantities import (
    Alloy,
    Few,
    Force,
    Metal,
    Metres,
    Millimetres,
    Name,
    Stress,
    Torque,
    refuse_twins,
)

Grade = Literal["CU1", "CU2", "CU3", "CU4", "12Cr1Ni", "13Cr4Ni", "13Cr6Ni", "16Cr5Ni", "19Cr10Ni"]
Reduction = Annotated[float, Between(0.1, 1)]
Principal = Annotated[float, Between(-5000, 5000, "MPa")]


def _grade(typed: Any) -> Any:
    if not isinstance(typed, str):
        return typed
    return re.sub(r"[\s/-]", "", typed).upper().replace("CR", "Cr").replace("NI", "Ni")


class BladeSection(InputTable):
    radius_m: Metres
    chord_m: Metres
    thickness_mm: Annotated[float, Between(3, 1500, "mm")]
    open_water_mm: Millimetres | None = None
    factor_a: Annotated[float, Between(1, 5000)] | None = None

    @model_validator(mode="after")
    def _is_a_foil(self) -> Self:
        if self.thickness_mm >= 1000 * self.chord_m:
            raise refuse("thickness_mm", f"must be less than the chord, {1000 * self.chord_m:g} mm")
        return self


class BladeStress(InputTable):
    """One place on the blade in the user's finite-element model."""

    name: Name
    radius_m: Metres | None = None
    von_mises_mpa: Stress | None = None
    forward_mpa: Principal | None = None
    backward_mpa: Principal | None = None
    mean_mpa: Annotated[float, Between(0, 1000, "MPa")] | None = None
    thickness_mm: Millimetres | None = None

    @model_validator(mode="after")
    def _has_a_stress(self) -> Self:
        if (self.forward_mpa is None) != (self.backward_mpa is None):
            lacking = "forward_mpa" if self.forward_mpa is None else "backward_mpa"
            raise refuse(lacking, "is missing; fatigue needs the principal stress under both loads")
        if self.forward_mpa == self.backward_mpa == 0:
            raise refuse("forward_mpa", "this and backward_mpa are both 0; leave out a place without stress")
        if self.von_mises_mpa is None and self.forward_mpa is None:
            raise refuse(
                "von_mises_mpa", "is missing; give it, or forward_mpa and backward_mpa, or all three"
            )
        return self


class FatigueFactors(InputTable):
    scatter_and_size: Reduction | None = None
    variable_amplitude: Reduction | None = None
    mean_stress: Reduction | None = None


class Blade(Metal):
    alloy: Alloy | None = None
    grade: Annotated[Grade, BeforeValidator(_grade)] | None = None
    fatigue_mpa: Annotated[float, Between(10, 1000, "MPa")] | None = None
    sn_slope: Annotated[float, Between(3, 20)] | None = None
    fatigue_factors: FatigueFactors | None = None
    stress_ratio: Annotated[float, Between(1, 5)] | None = None
    chord_07_m: Metres | None = None
    leading_08_m: Annotated[float, Between(0, 15, "m")] | None = None
    trailing_08_m: Annotated[float, Between(0, 15, "m")] | None = None
    sections: Annotated[tuple[BladeSection, ...], Few] = ()
    stresses: Annotated[tuple[BladeStress, ...], Few] = ()
    spindle_torque_knm: Torque | None = None
    failure_load_kn: Force | None = None
    failure_spindle_torque_knm: Torque | None = None
    detachable: bool = False
    rake_mm: Annotated[float, Between(0, 3000, "mm", min_magnitude=2)] | None = None
    thickness_095_mm: Millimetres | None = None
    tip_mm: Millimetres | None = None
    edge_mm: Millimetres | None = None
    suction_fillet_mm: Millimetres | None = None
    pressure_fillet_mm: Millimetres | None = None

    @model_validator(mode="after")
    def _one_blade(self) -> Self:
        if self.grade and self.alloy and self.alloy != self.metal:
            raise refuse("grade", f'is a {self.metal}, but alloy is "{self.alloy}"')
        if self.fatigue_mpa and self.tensile_mpa and self.fatigue_mpa >= self.tensile_mpa:
            raise refuse("fatigue_mpa", f"must be less than tensile_mpa, {self.tensile_mpa:g}")
        if self.leading_08_m == self.trailing_08_m == 0:
            raise refuse("leading_08_m", "this and trailing_08_m are both 0, but their sum is the chord")
        radii = [section.radius_m for section in self.sections]
        if twice := next((radius for radius in radii if radii.count(radius) > 1), None):
            raise refuse("sections.radius_m", f"two sections stand at {twice:g} m")
        for number, place in enumerate(self.stresses, 1):
            if self.tensile_mpa and 1.4 * (place.mean_mpa or 0) >= self.tensile_mpa:
                raise refuse(
                    f"stresses[{number}].mean_mpa",
                    f"{place.mean_mpa:g} leaves no fatigue strength; it must be under tensile_mpa / 1.4",
                )
        refuse_twins("stresses", (place.name for place in self.stresses))
        return self

    @property
    def metal(self) -> str | None:
        """ "bronze" or "steel", from the grade or else the alloy."""
        return ("bronze" if self.grade.startswith("CU") else "steel") if self.grade else self.alloy
