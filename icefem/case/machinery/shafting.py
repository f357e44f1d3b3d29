"""The parts that carry the shaft's torque: shafts, fits, flanges, couplings, clutches and gears."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from icefem.case.fields import Between, InputTable, refuse
from icefem.case.machinery.hub import Bolts, Pins
from icefem.case.machinery.quantities import (
    Alloy,
    Amplitude,
    Bore,
    Few,
    Force,
    GearRatio,
    Metal,
    Millimetres,
    Name,
    Safety,
    Share,
    Strength,
    Stress,
    Torque,
    words,
)

Diameter = Annotated[float, Between(20, 3000, "mm")]
Modulus = Annotated[float, Between(5e4, 3e5, "MPa")]
Expansion = Annotated[float, Between(5e-6, 3e-5, "per degree C")]


class TorquePart(InputTable):
    """Where a part sits in the line, or what the user's own analysis found there."""

    name: Name | None = None
    spring: Name | None = None
    gear_ratio: GearRatio | None = None
    inertia_ratio: Share | None = None
    response_torque_knm: Torque | None = None
    response_amplitude_knm: Amplitude | None = None


class VibrationStress(InputTable):
    speed_rpm: Annotated[float, Between(1, 2500, "rpm")]
    stress_mpa: Stress
    barred: bool = False


class Shaft(TorquePart, Metal):
    diameter_mm: Diameter | None = None
    bore_mm: Bore = 0.0
    notch_factor: Annotated[float, Between(1, 6)] = 1.0
    fatigue_reduction: Annotated[float, Between(1, 10)] | None = None
    fatigue_safety: Safety | None = None
    open_water_mm: Diameter | None = None
    form_factor: Annotated[float, Between(0.2, 1)] | None = None
    alloy_steel: bool = False
    vibration: Annotated[tuple[VibrationStress, ...], Few] = ()

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.diameter_mm and self.bore_mm >= self.diameter_mm:
            raise refuse("bore_mm", f"must be less than diameter_mm, {self.diameter_mm:g}")
        return self


class ShrinkFit(TorquePart):
    diameter_mm: Diameter
    length_mm: Annotated[float, Between(20, 5000, "mm")]
    pressure_mpa: Annotated[float, Between(1, 1000, "MPa")] | None = None
    hub_alloy: Alloy | None = None
    glycerine: bool = False
    keyed: bool = False
    gear_wheel: bool = False
    hub_diameter_mm: Millimetres | None = None
    hub_yield_mpa: Strength | None = None
    hub_young_mpa: Modulus | None = None
    hub_expansion: Expansion | None = None
    bore_mm: Bore = 0.0
    sleeve_diameter_mm: Diameter | None = None
    taper: Annotated[float, Between(0.005, 0.2, "(1 in 20 is 0.05)")] | None = None
    pull_up_mm: Annotated[float, Between(0.1, 200, "mm")] | None = None
    interference_mm: Annotated[float, Between(0.005, 10, "mm")] | None = None
    fitting_temperature_c: Annotated[float, Between(-20, 50, "degrees C")] | None = None

    @model_validator(mode="after")
    def _nests(self) -> Self:
        if self.bore_mm >= self.diameter_mm:
            raise refuse("bore_mm", f"must be less than diameter_mm, {self.diameter_mm:g}")
        if self.sleeve_diameter_mm and self.sleeve_diameter_mm <= self.diameter_mm:
            raise refuse("sleeve_diameter_mm", f"must be more than diameter_mm, {self.diameter_mm:g}")
        inner = self.sleeve_diameter_mm or self.diameter_mm
        if self.hub_diameter_mm and self.hub_diameter_mm <= inner:
            raise refuse("hub_diameter_mm", f"must be more than the hub's bore, {inner:g}")
        if self.interference_mm and (self.taper or self.pull_up_mm):
            raise refuse("interference_mm", "is for a cylindrical fit; a cone has taper and pull_up_mm")
        return self


class Flange(TorquePart):
    thickness_mm: Millimetres | None = None
    fillet_mm: Millimetres | None = None
    shaft: Name | None = None
    pins: Pins | None = None
    bolts: Bolts | None = None
    fitted_bolts: bool = False


class ElasticCoupling(TorquePart):
    single_torque_knm: Torque | None = None
    maximum_torque_knm: Torque | None = None
    torque_range_knm: Torque | None = None
    vibratory_torque_knm: Torque | None = None
    rated_torque_knm: Torque | None = None


class Clutch(TorquePart):
    static_torque_knm: Torque | None = None
    dynamic_torque_knm: Torque | None = None


class Spline(TorquePart):
    capacity_knm: Torque | None = None


class Gearing(InputTable):
    root_safety: Safety | None = None
    pitting_safety: Safety | None = None
    scuffing_safety: Safety | None = None
    input_coupling: Annotated[Literal["hydraulic", "elastic", "other"], words(flexible="elastic")] = "other"
    application_factor: Annotated[float, Between(1, 10)] | None = None
    alternating_ratio: Annotated[float, Between(0, 10)] | None = None


class Bearings(InputTable):
    thrust_capacity_kn: Force | None = None
    failure_safety: Safety | None = None
    life_h: Annotated[float, Between(100, 1e9, "h")] | None = None
