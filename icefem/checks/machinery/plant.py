"""A ship's machinery with its defaults filled in, and the refusal of a propeller that cannot exist."""

import math
from dataclasses import dataclass, field

from icefem.case.machinery import Machinery
from icefem.case.ship import MissingKey, Propellers, Ship
from icefem.checks.checklist import Checklist
from icefem.checks.machinery.record import Figure, Part
from icefem.errors import InputError
from icefem.rules import machinery as rules
from icefem.rules.machinery import Text, shafting, torque

_HUB_RATIOS = (0.08, 0.65)
_PITCH_RATIOS = (0.1, 3.0)
_TORQUE_RATIOS = (0.5, 10)
# A propeller with its entrained water has about 5 D^5 kgm2.
_USUAL_INERTIA = (0.3, 100)
# Propellers run at 25 to 50 m/s at the tip. Far more is the engine's speed, typed for the propeller's.
_USUAL_TIP_SPEED, _MAX_TIP_SPEED = 65, 130


@dataclass(frozen=True)
class Plant:
    """`design_class` is the class that the loads are for. Speeds are in rev/s."""

    ship: Ship
    machinery: Machinery
    text: Text
    design_class: str
    diameter_m: float
    controllable: bool
    checklist: Checklist = field(default_factory=Checklist)

    def clause(self, topic: str) -> str:
        return rules.clause(self.text, topic)

    def part(self, member: str, topic: str, name: str = "") -> Part:
        return Part(self.checklist, member, self.clause(topic), name)

    def warn(self, warning: str) -> None:
        self.checklist.warnings.append(warning)

    @property
    def is_polar(self) -> bool:
        return self.text == "polar"

    @property
    def safety(self) -> shafting.SafetyFactors:
        return shafting.POLAR_SAFETY if self.is_polar else shafting.BALTIC_SAFETY

    @property
    def borrowed(self) -> str:
        """The note on a Baltic check that is made with a Polar formula."""
        return "" if self.is_polar else "the rule gives a safety factor alone, so the method is KR Ch 2 306's"

    @property
    def is_diesel(self) -> bool:
        return self.machinery.prime_mover in ("diesel", "direct-two-stroke")

    @property
    def is_azimuthing(self) -> bool:
        given = self.machinery.azimuthing
        return self.machinery.thruster is not None if given is None else given

    @property
    def is_wing(self) -> bool:
        """Of several propellers, one that is not said to be the centre one is taken to be on the wing."""
        assert self.ship.propellers
        position = self.machinery.position
        return position == "wing" or (position != "centre" and self.ship.propellers.count > 1)

    @property
    def is_geared(self) -> bool:
        machinery = self.machinery
        if machinery.geared is not None or machinery.gear:
            return machinery.geared is not False
        return (
            bool(machinery.line.gears) if machinery.line else machinery.prime_mover in ("diesel", "turbine")
        )

    @property
    def has_blade_bolts(self) -> bool:
        return self.controllable or self.machinery.blade.detachable or self.machinery.blade_bolts is not None

    @property
    def speed(self) -> float:
        return self.machinery.speed_rpm / 60

    @property
    def bollard_speed(self) -> float:
        given = self.machinery.bollard_speed_rpm
        return given / 60 if given else torque.bollard_speed(self.speed, self.controllable, self.is_diesel)

    @property
    def nominal_torque_knm(self) -> float | None:
        power = self.machinery.power_kw
        return torque.nominal_torque_knm(power, self.speed) if power else None

    @property
    def engine_torque(self) -> Figure:
        """Q_emax, in kNm."""
        machinery, nominal = self.machinery, self.nominal_torque_knm
        if machinery.peak_torque_knm:
            return Figure(machinery.peak_torque_knm)
        if nominal is None:
            return Figure(None, "give machinery.power_kw or peak_torque_knm")
        note = "without machinery.peak_torque_knm, the motor's peak torque is taken as its nominal torque"
        value = torque.engine_torque_knm(nominal, self.controllable, self.is_diesel)
        return Figure(value, note if machinery.prime_mover == "electric" else "")


def propellers_of(ship: Ship) -> tuple[Propellers, float]:
    """The ship's propellers, and their diameter."""
    propellers = ship.need("propellers", "the machinery")
    if propellers.diameter_m is None:
        raise MissingKey("ship.propellers.diameter_m", "the machinery")
    return propellers, propellers.diameter_m


def refuse_impossible(plant: Plant) -> None:
    """Raises `InputError` for sizes that do not fit the propeller's diameter, or each other."""
    machinery, diameter = plant.machinery, plant.diameter_m
    _between("hub_diameter_m", machinery.hub_diameter_m, _HUB_RATIOS, diameter)
    _between("pitch_m", machinery.pitch_m, _PITCH_RATIOS, diameter)
    _between("bollard_pitch_m", machinery.bollard_pitch_m, _PITCH_RATIOS, diameter)
    _refuse_speed(plant)
    _refuse_blade(plant)
    hub_mm = 1000 * machinery.hub_diameter_m
    for key in ("diameter_mm", "bore_mm"):
        if (size := getattr(machinery.shaft, key) or 0) >= hub_mm:
            raise InputError(
                f"machinery.shaft.{key} = {size:g}: must be less than the hub's diameter, {hub_mm:g} mm"
            )
    for key, ring in (("blade_bolts", machinery.blade_bolts), ("blade_pins", machinery.blade_pins)):
        if ring and ring.circle_m > machinery.hub_diameter_m:
            raise InputError(
                f"machinery.{key}.circle_m = {ring.circle_m:g}: must not exceed hub_diameter_m, "
                f"{machinery.hub_diameter_m:g}"
            )
    _refuse_drive(plant)
    _refuse_torques(plant)


def _between(key: str, value: float | None, ratios: tuple[float, float], diameter: float) -> None:
    low, high = (ratio * diameter for ratio in ratios)
    if value is not None and not low <= value <= high:
        raise InputError(
            f"machinery.{key} = {value:g}: must be {low:.3g} to {high:.3g} m on a propeller of "
            f"{diameter:g} m diameter"
        )


def _refuse_speed(plant: Plant) -> None:
    tip = math.pi * plant.diameter_m * plant.speed
    told = f"the blade tips would run at {tip:.0f} m/s, and a propeller's seldom pass 50"
    advice = "give the propeller's speed, not the engine's"
    if tip > _MAX_TIP_SPEED:
        raise InputError(f"machinery.speed_rpm = {plant.machinery.speed_rpm:g}: {told}; {advice}")
    if tip > _USUAL_TIP_SPEED:
        plant.warn(f"With machinery.speed_rpm = {plant.machinery.speed_rpm:g} {told}; {advice}.")


def _refuse_blade(plant: Plant) -> None:
    blade, diameter, hub = plant.machinery.blade, plant.diameter_m, plant.machinery.hub_diameter_m
    for key in ("chord_07_m", "leading_08_m", "trailing_08_m"):
        _between(f"blade.{key}", getattr(blade, key), (0, 1), diameter)
    # The Arctic and ID formulas name sections by r/R, which a large hub may cover.
    is_notional = plant.ship.family == "Arctic" or plant.design_class == "ID"
    innermost = 0.0 if is_notional else hub / diameter / 2 - 1e-9
    for number, section in enumerate(blade.sections, 1):
        key = f"blade.sections[{number}]"
        if not innermost * diameter <= section.radius_m < diameter / 2:
            raise InputError(
                f"machinery.{key}.radius_m = {section.radius_m:g}: must lie on the blade, between the hub at "
                f"{hub / 2:g} m and the tip at {diameter / 2:g} m"
            )
        _between(f"{key}.chord_m", section.chord_m, (0, 1), diameter)
    for number, place in enumerate(blade.stresses, 1):
        _between(f"blade.stresses[{number}].radius_m", place.radius_m, (innermost, 0.5), diameter)


def _refuse_drive(plant: Plant) -> None:
    machinery, (propellers, _) = plant.machinery, propellers_of(plant.ship)
    if propellers.drive == "electric" and machinery.prime_mover != "electric":
        raise InputError(
            f'machinery.prime_mover = "{machinery.prime_mover}": ship.propellers.drive is "electric", so it '
            'must be "electric": it is what turns the shaft'
        )
    if not plant.controllable and machinery.pitch_mechanism.model_fields_set:
        raise InputError('machinery.pitch_mechanism: ship.propellers.pitch is "fixed", so there is none')
    pitches = machinery.pitch_m, machinery.bollard_pitch_m
    if not plant.controllable and all(pitches) and pitches[0] != pitches[1]:
        raise InputError(
            f"machinery.bollard_pitch_m = {pitches[1]:g}: must be pitch_m, {pitches[0]:g}, as it is fixed"
        )
    total = plant.ship.engine_output_kw
    if total and (machinery.power_kw or 0) > 0.9 * total and propellers.count > 1:
        plant.warn(
            f"machinery.power_kw = {machinery.power_kw:g} is that of one shaft, but the ship's "
            f"{propellers.count} shafts share {total:g} kW."
        )


def _refuse_torques(plant: Plant) -> None:
    """The likely slip is a torque at the engine's speed, ahead of a gear."""
    line, nominal = plant.machinery.line, plant.nominal_torque_knm
    curve = max(knm for _, knm in line.torque_curve) if line and line.torque_curve else None
    for key, peak in (("peak_torque_knm", plant.machinery.peak_torque_knm), ("line.torque_curve", curve)):
        if nominal and peak and not _TORQUE_RATIOS[0] <= peak / nominal <= _TORQUE_RATIOS[1]:
            raise InputError(
                f"machinery.{key} = {peak:g}: must be {_TORQUE_RATIOS[0]:g} to {_TORQUE_RATIOS[1]:g} times "
                f"the nominal torque, {nominal:.4g} kNm; give it at the propeller's speed"
            )
    for mass in line.masses if line else ():
        is_usual = _USUAL_INERTIA[0] <= mass.inertia_kgm2 / plant.diameter_m**5 <= _USUAL_INERTIA[1]
        if line and mass.name == line.propeller and not is_usual:
            plant.warn(
                f"The propeller's inertia_kgm2 = {mass.inertia_kgm2:g} is unlikely for its diameter, "
                f"where about {5 * plant.diameter_m**5:.0f} is usual; check the unit of the line's inertias."
            )
