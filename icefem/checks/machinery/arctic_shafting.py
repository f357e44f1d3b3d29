"""The shafts, fits, gears and torsional vibration of an Arctic class or an Icebreaker."""

from collections.abc import Sequence
from functools import partial

from icefem.case.machinery.shafting import (
    Clutch,
    ElasticCoupling,
    Shaft,
    ShrinkFit,
    TorquePart,
    VibrationStress,
)
from icefem.checks.machinery.arctic_propeller import arctic_part
from icefem.checks.machinery.connections import hub_alloy, list_undescribed
from icefem.checks.machinery.loads import section_at
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Lacking, need
from icefem.rules.machinery import arctic as rules

_WARM_C, _COLD_C = 35.0, 0.0
_STEEL_EXPANSION = 1.2e-5
_POISSON = {"steel": 0.3, "bronze": 0.34}


def check_shafting(plant: Plant, frequencies_hz: Sequence[float]) -> float | None:
    """Returns the propeller shaft's required diameter at its aft bearing, in mm."""
    machinery, aft = plant.machinery, None
    with arctic_part(plant, "shaft", "402.2", "propeller shaft").check(
        "diameter_at_aft_bearing", "mm"
    ) as entry:
        aft = _aft_bearing_mm(plant)
        entry.at_least(aft, machinery.shaft.diameter_mm, "shaft.diameter_mm")
    for key, name, part in machinery.parts():
        if isinstance(part, Shaft):
            _check_shaft(plant, key, name, part)
        elif isinstance(part, ShrinkFit) and not part.keyed:
            _check_fit(plant, key, name, part)
        elif isinstance(part, ElasticCoupling | Clutch):
            _check_coupling(plant, key, name, part)
    if machinery.intermediate_shafts is None:
        arctic_part(plant, "shaft", "402.2", "intermediate shafts").unchecked(
            "diameter", "give machinery.intermediate_shafts, as [] if there are none"
        )
    if plant.is_diesel and machinery.crankshaft is None:
        arctic_part(plant, "shaft", "406.2", "crankshaft").unchecked(
            "vibration_stress", "give machinery.crankshaft"
        )
    list_undescribed(
        plant, arctic_part(plant, "propeller_fitting", "402.3"), arctic_part(plant, "couplings", "402.3")
    )
    if plant.is_geared:
        _check_gear(plant)
    if rules.is_highest(plant.ship.ice_class) and not plant.controllable:
        _check_resonance(plant, frequencies_hz)
    return aft


def _aft_bearing_mm(plant: Plant) -> float:
    machinery = plant.machinery
    _, section = section_at(plant, 0.35 if plant.controllable else 0.25)
    return rules.aft_bearing_diameter_mm(
        hub_ratio=machinery.hub_diameter_m / plant.diameter_m,
        chord_m=section.chord_m,
        thickness_mm=section.thickness_mm,
        blade_tensile_mpa=need(machinery.blade.tensile_mpa, "blade.tensile_mpa"),
        shaft_yield_mpa=need(machinery.shaft.yield_mpa, "shaft.yield_mpa"),
    )


def _increase(plant: Plant, at_propeller: bool) -> float:
    increases = rules.increases(plant.ship.ice_class, plant.is_wing)
    return increases.propeller if at_propeller else increases.intermediate


def _check_shaft(plant: Plant, key: str, name: str, shaft: Shaft) -> None:
    if key != "crankshaft":
        with arctic_part(plant, "shaft", "402.2", name).check("diameter", "mm") as entry:
            required = _increase(plant, key == "shaft") * need(shaft.open_water_mm, f"{key}.open_water_mm")
            entry.at_least(required, shaft.diameter_mm, f"{key}.diameter_mm")
    clause = "406.2" if key == "crankshaft" else "406.3"
    if not shaft.vibration:
        arctic_part(plant, "shaft", clause, name).unchecked(
            "vibration_stress", f"give machinery.{key}.vibration"
        )
    for point in shaft.vibration:
        part = arctic_part(plant, "shaft", clause, f"{name} at {point.speed_rpm:g} rpm")
        with part.check("vibration_stress", "MPa") as entry:
            entry.at_most(_vibration_mpa(plant, key, shaft, point), point.stress_mpa)
        if point.barred:
            with part.check("barred_speed", "rpm", "KR Ch 3 406.8(2)") as entry:
                limit = rules.UNBARRED_FROM * plant.machinery.speed_rpm
                entry.row.verdict(point.speed_rpm < limit * (1 - 1e-9), f"under {limit:g}", point.speed_rpm)


def _vibration_mpa(plant: Plant, key: str, shaft: Shaft, point: VibrationStress) -> float:
    ratio = round(point.speed_rpm / plant.machinery.speed_rpm, 9)
    if ratio > 1.05:
        raise Lacking("the rule's limits end at 1.05 times the nominal speed; speed_rpm is the propeller's")
    tensile = need(shaft.tensile_mpa, f"{key}.tensile_mpa")
    diameter = need(shaft.diameter_mm, f"{key}.diameter_mm")
    if key == "crankshaft":
        return rules.crankshaft_vibration_mpa(tensile, diameter, ratio, point.barred)
    form, is_alloy = need(shaft.form_factor, f"{key}.form_factor"), shaft.alloy_steel and key != "shaft"
    return rules.shaft_vibration_mpa(tensile, is_alloy, diameter, form, ratio, point.barred)


def _gear_ratio(plant: Plant, name: str, part: TorquePart) -> float:
    line = plant.machinery.line
    links = line.links() if line else []
    ratios = (link.ratio for link in links if getattr(link.part, "label", None) == (part.spring or name))
    return next(ratios, part.gear_ratio or 1.0)


class _Fit:
    """A keyless fit in the rule's units: cm, kN and MPa."""

    def __init__(self, plant: Plant, key: str, name: str, fit: ShrinkFit) -> None:
        self.plant, self.key, self.fit, self.gear_ratio = plant, key, fit, _gear_ratio(plant, name, fit)
        alloy = hub_alloy(plant, key, fit)
        self.shaft_cm, self.bore_cm = fit.diameter_mm / 10, (fit.sleeve_diameter_mm or fit.diameter_mm) / 10
        self.y = need(fit.hub_diameter_mm, f"{key}.hub_diameter_mm") / 10 / self.bore_cm
        young, expansion = fit.hub_young_mpa, fit.hub_expansion
        if alloy == "steel":
            young, expansion = young or rules.STEEL_YOUNG_MPA, expansion or _STEEL_EXPANSION
        bore_ratio = fit.bore_mm / fit.diameter_mm
        self.compliance = rules.fit_compliance(
            self.y, bore_ratio, need(young, f"{key}.hub_young_mpa"), _POISSON[alloy]
        )
        self.expansion = need(expansion, f"{key}.hub_expansion") - _STEEL_EXPANSION
        self.fitted_c = (
            need(fit.fitting_temperature_c, f"{key}.fitting_temperature_c") if self.expansion else 0.0
        )

    def interference_cm(self, factor: float) -> float:
        machinery = self.plant.machinery
        thrust = need(machinery.thrust_kn, "thrust_kn") if self.gear_ratio == 1 else 0.0
        power, speed = need(machinery.power_kw, "power_kw"), self.gear_ratio * machinery.speed_rpm
        load = rules.fit_load_kn(power, speed, self.shaft_cm, thrust, factor)
        return rules.interference_cm(self.compliance, self.fit.length_mm / 10, load)

    def pull_up_cm(self, factor: float, service_c: float) -> float:
        strain = self.expansion * (service_c - self.fitted_c)
        taper = need(self.fit.taper, f"{self.key}.taper")
        has_sleeve = self.fit.sleeve_diameter_mm is not None
        return rules.pull_up_cm(self.interference_cm(factor), self.shaft_cm, strain, taper, has_sleeve)

    def hub_stress_mpa(self) -> float:
        fit, key = self.fit, self.key
        grip_mm = fit.interference_mm or need(fit.pull_up_mm, f"{key}.pull_up_mm") * need(
            fit.taper, f"{key}.taper"
        )
        return rules.hub_stress_mpa(
            self.y, self.compliance, grip_mm / 10 / self.bore_cm, self.expansion * self.fitted_c
        )


def _check_fit(plant: Plant, key: str, name: str, fit: ShrinkFit) -> None:
    part, model = arctic_part(plant, "shrink_fit", "402.3", name), partial(_Fit, plant, key, name, fit)
    with part.check("interference" if fit.interference_mm else "pull_up", "mm") as entry:
        factor, joint = _increase(plant, key == "propeller_fit"), model()
        if fit.interference_mm:
            entry.at_least(10 * joint.interference_cm(factor), fit.interference_mm)
        else:
            required = max(joint.pull_up_cm(1.0, _WARM_C), joint.pull_up_cm(factor, _COLD_C))
            entry.at_least(10 * required, fit.pull_up_mm, f"{key}.pull_up_mm")
    with part.check("hub_stress", "MPa") as entry:
        entry.at_most(
            rules.HUB_STRESS * need(fit.hub_yield_mpa, f"{key}.hub_yield_mpa"), model().hub_stress_mpa()
        )


def _check_coupling(plant: Plant, key: str, name: str, part: ElasticCoupling | Clutch) -> None:
    member, rating = (
        ("clutch", "static_torque") if isinstance(part, Clutch) else ("elastic_coupling", "rated_torque")
    )
    with arctic_part(plant, member, "404.3", name).check(rating, "kNm") as entry:
        torque = need(plant.nominal_torque_knm, "power_kw") / _gear_ratio(plant, name, part)
        required = rules.ice_application_factor(plant.ship.ice_class) * torque
        entry.at_least(required, getattr(part, f"{rating}_knm"), f"{key}.{rating}_knm")


def _check_gear(plant: Plant) -> None:
    gear = plant.machinery.gear
    with arctic_part(plant, "gear", "404.1").check("application_factor") as entry:
        given = need(gear, "gear, or geared = false")
        required = rules.application_factor(plant.ship.ice_class, plant.is_diesel, given.input_coupling)
        entry.at_least(required, given.application_factor, "gear.application_factor")
    if gear:
        with arctic_part(plant, "gear", "406.4").check("alternating_ratio") as entry:
            entry.at_most(rules.GEAR_ALTERNATING, gear.alternating_ratio, "gear.alternating_ratio")


def _check_resonance(plant: Plant, frequencies_hz: Sequence[float]) -> None:
    with arctic_part(plant, "shaft_line", "406.8(2)").check("blade_order_resonance") as entry:
        if not frequencies_hz:
            raise Lacking("give machinery.line or machinery.natural_frequencies_hz")
        low, high = (share * plant.machinery.speed_rpm for share in rules.RESONANCE_FREE)
        speeds = (60 * frequency / plant.machinery.blades for frequency in frequencies_hz)
        found = ", ".join(f"{speed:.0f} rpm" for speed in speeds if low <= speed <= high)
        entry.row.verdict(not found, "none", found or "none", f"from {low:.0f} to {high:.0f} rpm")
