"""The propeller's hub, what holds the blades to it, and the thruster that may carry it."""

from typing import Annotated, Literal

from icefem.case.fields import Between, InputTable
from icefem.case.machinery.quantities import (
    Count,
    Frequencies,
    Metal,
    Metres,
    Millimetres,
    Safety,
    Strength,
    Stress,
    words,
)

Tightening = Annotated[Literal["torque", "elongation", "angle", "other"], words()]
Pressure = Annotated[float, Between(0.1, 100, "MPa")]
Area = Annotated[float, Between(0.05, 200, "m2")]
Radius = Annotated[float, Between(0.02, 5, "m")]
IceSpeed = Annotated[float, Between(0.1, 15, "m/s")]


class Pins(InputTable):
    count: Count
    circle_m: Metres
    diameter_mm: Millimetres | None = None
    yield_mpa: Strength


class Bolts(Metal):
    count: Count
    circle_m: Metres
    diameter_mm: Millimetres | None = None
    tightening: Tightening = "torque"
    face_count: Count | None = None


class StressedPart(Metal):
    """A part for which the rules have safety factors and no formula, with the user's own results."""

    stress_mpa: Stress | None = None
    failure_stress_mpa: Stress | None = None
    fatigue_safety: Safety | None = None


class ActuatingPin(InputTable):
    diameter_mm: Millimetres
    height_mm: Millimetres
    lever_m: Metres
    yield_mpa: Strength


class Servo(InputTable):
    design_mpa: Pressure
    mpa_per_knm: Annotated[float, Between(1e-4, 100)]
    relief_mpa: Pressure | None = None
    actuator_relief: bool = False


class PitchMechanism(StressedPart):
    pin: ActuatingPin | None = None
    servo: Servo | None = None
    reversal_s: Annotated[float, Between(1, 600, "s")] | None = None


class Thruster(InputTable):
    impact_radius_m: Radius | None = None
    reverse_radius_m: Radius | None = None
    side_radius_m: Radius | None = None
    nozzle_thickness_m: Radius | None = None
    nozzle_length_m: Metres | None = None
    area_m2: Area | None = None
    side_area_m2: Area | None = None
    height_m: Annotated[float, Between(0.3, 20, "m")] | None = None
    impact_speed_m_per_s: IceSpeed | None = None
    ridge_speed_m_per_s: IceSpeed | None = None
    dynamic_factor: Annotated[float, Between(1, 3)] | None = None
    yield_mpa: Strength | None = None
    stress_mpa: Stress | None = None
    local_stress_mpa: Stress | None = None
    failure_stress_mpa: Stress | None = None
    slewing_safety: Safety | None = None
    natural_frequencies_hz: Frequencies | None = None
    vibration_safety: Safety | None = None
