"""The hub, the blades' bolts and pins, and the pitch mechanism."""

from icefem.case.machinery.hub import StressedPart
from icefem.checks.machinery.loads import PropellerLoads
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Entry, Part, need
from icefem.rules.machinery import shafting

_SERVO_DOUBT = "the rule prints the amplitude Q_samax, and the spindle torque Q_smax, never less, is used"


def check_hub(plant: Plant, loads: PropellerLoads) -> None:
    _check_stresses(plant, plant.part("hub", "hub"), "hub", plant.machinery.hub)
    if plant.has_blade_bolts:
        _check_bolts(plant, loads)
        _check_pins(plant, loads)
    if plant.controllable:
        part = plant.part("pitch_mechanism", "pitch mechanism")
        _check_stresses(plant, part, "pitch_mechanism", plant.machinery.pitch_mechanism)
        _check_mechanism(plant, part, loads)


def _check_stresses(plant: Plant, part: Part, key: str, given: StressedPart) -> None:
    if given.yield_mpa is None and not (given.stress_mpa or given.failure_stress_mpa or given.fatigue_safety):
        part.unchecked("stress", f"give machinery.{key}.yield_mpa, stress_mpa and failure_stress_mpa")
        return
    for quantity, safety in (("stress", plant.safety.hub), ("failure_stress", 1.0)):
        with part.check(quantity, "MPa") as entry:
            allowed = need(given.yield_mpa, f"{key}.yield_mpa") / safety
            entry.at_most(allowed, getattr(given, f"{quantity}_mpa"), f"{key}.{quantity}_mpa")
    if (
        plant.is_polar
        and given.stress_mpa
        and given.yield_mpa
        and given.tensile_mpa
        and not given.fatigue_safety
    ):
        threshold = shafting.fatigue_threshold_mpa(given.yield_mpa, given.tensile_mpa)
        if given.stress_mpa < threshold:
            with part.check("fatigue_exemption", "MPa", plant.clause("hub")) as entry:
                entry.at_most(threshold, given.stress_mpa)
            return
    with part.check("fatigue_safety") as entry:
        entry.at_least(plant.safety.fatigue, given.fatigue_safety, f"{key}.fatigue_safety")


def _check_bolts(plant: Plant, loads: PropellerLoads) -> None:
    with plant.part("blade_bolts", "blade bolts").check("diameter", "mm") as entry:
        bolts = need(plant.machinery.blade_bolts, "blade_bolts")
        required = shafting.blade_bolt_mm(
            failure_kn=entry.using(loads.failure),
            diameter_m=plant.diameter_m,
            hub_m=plant.machinery.hub_diameter_m,
            tightening=bolts.tightening,
            yield_mpa=need(bolts.yield_mpa, "blade_bolts.yield_mpa"),
            count=bolts.count,
            circle_m=bolts.circle_m,
        )
        entry.mark(plant.borrowed)
        entry.at_least(required, bolts.diameter_mm, "blade_bolts.diameter_mm")


def _transmitted_knm(entry: Entry, plant: Plant, loads: PropellerLoads) -> float:
    """The spindle torque that friction leaves to the pins."""
    entry.mark(plant.borrowed)
    spindle = shafting.design_spindle_torque_knm(
        entry.using(loads.spindle), entry.using(loads.failure_spindle)
    )
    return shafting.less_friction_knm(spindle)


def _check_pins(plant: Plant, loads: PropellerLoads) -> None:
    # The rule asks for them in a pitch mechanism. Those of a bolted fixed blade are checked if given.
    if not (plant.controllable or plant.machinery.blade_pins):
        return
    with plant.part("blade_pins", "pitch mechanism").check("diameter", "mm") as entry:
        pins = need(plant.machinery.blade_pins, "blade_pins")
        required = shafting.pin_mm(
            _transmitted_knm(entry, plant, loads), pins.circle_m, pins.count, pins.yield_mpa
        )
        entry.at_least(required, pins.diameter_mm, "blade_pins.diameter_mm")


def _check_mechanism(plant: Plant, part: Part, loads: PropellerLoads) -> None:
    """The Baltic texts name neither the pin nor the servo, so there they are checked only if given."""
    mechanism = plant.machinery.pitch_mechanism
    if plant.is_polar or mechanism.pin:
        with part.check("actuating_pin_stress", "MPa") as entry:
            pin = need(mechanism.pin, "pitch_mechanism.pin")
            torque = _transmitted_knm(entry, plant, loads)
            entry.at_most(
                pin.yield_mpa,
                shafting.actuating_pin_stress_mpa(torque, pin.lever_m, pin.diameter_mm, pin.height_mm),
            )
    if plant.is_polar or mechanism.servo:
        with part.check("servo_design_pressure", "MPa", "KR Ch 2 306.4(4)") as entry:
            servo, torque = need(mechanism.servo, "pitch_mechanism.servo"), entry.using(loads.spindle)
            failure = 0.0 if servo.actuator_relief else entry.using(loads.failure_spindle)
            entry.mark(doubt=_SERVO_DOUBT if torque > failure else "")
            pressure = servo.mpa_per_knm * shafting.less_friction_knm(max(torque, failure))
            entry.at_least(max(pressure, servo.relief_mpa or 0), servo.design_mpa)
