"""What joins and carries the shafts: fits, flanges, couplings, clutches, gears and bearings."""

from typing import NamedTuple

from icefem.case.machinery.shafting import Clutch, ElasticCoupling, Flange, ShrinkFit, Spline
from icefem.case.machinery.table import CONNECTIONS
from icefem.checks.machinery.loads import PropellerLoads
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Entry, Lacking, Part, need
from icefem.checks.machinery.shafts import ShaftSizes
from icefem.checks.machinery.torques import DesignTorques, PartTorque
from icefem.rules.machinery import shafting
from icefem.rules.machinery.arctic import hub_shape_factor
from icefem.rules.machinery.loads import load_share

_AMPLITUDE_DOUBT = "the rule prints the torque Q_r here, and its amplitude or range is taken to be meant"


class _Joint(NamedTuple):
    """A connection, by its key below `[machinery]`, with its loads."""

    plant: Plant
    loads: PropellerLoads
    key: str
    name: str
    torque: PartTorque

    @property
    def at_propeller(self) -> bool:
        return self.key.startswith("propeller")

    def part(self, member: str, topic: str = "connections") -> Part:
        return self.plant.part(member, "propeller fitting" if self.at_propeller else topic, self.name)


def check_connections(plant: Plant, loads: PropellerLoads, torques: DesignTorques, sizes: ShaftSizes) -> None:
    for key, name, part in plant.machinery.parts("propeller_fit", "propeller_flange", *CONNECTIONS):
        joint = _Joint(plant, loads, key, name, torques.of(key, name, part))
        match part:
            case ShrinkFit():
                _check_fit(joint, part)
            case Flange():
                _check_flange(joint, part, sizes)
            case ElasticCoupling():
                _check_elastic_coupling(joint, part)
            case Clutch():
                _check_clutch(joint, part)
            case Spline():
                with joint.part("spline").check("torque_capacity", "kNm") as entry:
                    required = plant.safety.spline * entry.using(joint.torque.peak)
                    entry.at_least(required, part.capacity_knm, f"{key}.capacity_knm")
    list_undescribed(
        plant, plant.part("propeller_fitting", "propeller fitting"), plant.part("couplings", "connections")
    )
    if plant.is_geared:
        _check_gear(plant)
    _check_bearings(plant, loads)


def list_undescribed(plant: Plant, fitting: Part, couplings: Part) -> None:
    """Every line has a propeller fitting, and nearly every one a coupling."""
    machinery = plant.machinery
    if not (machinery.propeller_fit or machinery.propeller_flange):
        fitting.unchecked("strength", "give machinery.propeller_fit or propeller_flange")
    if all(getattr(machinery, key) is None for key in CONNECTIONS):
        couplings.unchecked(
            "strength", f"give machinery.{', '.join(CONNECTIONS)}; one as [] if there are none"
        )


def hub_alloy(plant: Plant, key: str, fit: ShrinkFit) -> str:
    """A propeller's hub is of its blades' alloy unless told, and a coupling's of steel."""
    usual = plant.machinery.blade.metal if key == "propeller_fit" else "steel"
    return need(fit.hub_alloy or usual, f"{key}.hub_alloy")


def _check_fit(joint: _Joint, fit: ShrinkFit) -> None:
    plant, key, part = joint.plant, joint.key, joint.part("shrink_fit")
    if fit.keyed:
        with part.check("mounting") as entry:
            if not plant.is_polar:
                raise Lacking("the rule has no formula for a key")
            entry.row.verdict(False, "keyless", "keyed", "key mounting is not permitted")
        return
    with part.check("surface_pressure", "MPa") as entry:
        safety = plant.safety.propeller_fit if joint.at_propeller else plant.safety.fit
        friction = shafting.fit_friction(hub_alloy(plant, key, fit), fit.glycerine)
        sizes = fit.diameter_mm / 1000, fit.length_mm / 1000
        required = shafting.fit_pressure_mpa(entry.using(joint.torque.peak), safety, friction, *sizes)
        entry.mark(plant.borrowed)
        entry.at_least(required, fit.pressure_mpa, f"{key}.pressure_mpa")
    if fit.gear_wheel and plant.is_polar:
        with part.check("hub_stress", "MPa", plant.clause("gear")) as entry:
            ratio = need(fit.hub_diameter_mm, f"{key}.hub_diameter_mm") / fit.diameter_mm
            stress = hub_shape_factor(ratio) * need(fit.pressure_mpa, f"{key}.pressure_mpa")
            entry.at_most(
                shafting.GEAR_WHEEL_STRESS * need(fit.hub_yield_mpa, f"{key}.hub_yield_mpa"), stress
            )


def _check_flange(joint: _Joint, flange: Flange, sizes: ShaftSizes) -> None:
    plant, key, part = joint.plant, joint.key, joint.part("flange")
    for place, size in enumerate(("thickness", "fillet") if plant.is_polar else ()):
        with part.check(size, "mm") as entry:
            required = shafting.flange_sizes_mm(_shaft_mm(entry, joint, flange, sizes), joint.at_propeller)[
                place
            ]
            entry.at_least(required, getattr(flange, f"{size}_mm"), f"{key}.{size}_mm")
    kind = "bolts" if flange.fitted_bolts else "pins"
    with part.check(f"{kind[:-1]}_diameter_for_torque", "mm") as entry:
        ring = need(flange.bolts if flange.fitted_bolts else flange.pins, f"{key}.{kind}")
        pins = plant.safety.propeller_pins if joint.at_propeller else plant.safety.pins
        torque = (plant.safety.fitted_bolts if flange.fitted_bolts else pins) * entry.using(joint.torque.peak)
        strength = need(ring.yield_mpa, f"{key}.{kind}.yield_mpa")
        entry.mark(plant.borrowed)
        required = shafting.pin_mm(torque, ring.circle_m, ring.count, strength)
        entry.at_least(required, ring.diameter_mm, f"{key}.{kind}.diameter_mm")
    # No thrust passes a gear.
    if joint.torque.gear_ratio == 1:
        with part.check("bolt_diameter_for_blade_failure", "mm") as entry:
            bolts, arm = need(flange.bolts, f"{key}.bolts"), plant.diameter_m if joint.at_propeller else 0.0
            failure = entry.using(joint.loads.failure)
            strength = need(bolts.yield_mpa, f"{key}.bolts.yield_mpa")
            entry.mark(plant.borrowed)
            entry.mark("" if joint.at_propeller else "under the axial force, as forward of the third bearing")
            required = shafting.flange_bolt_mm(
                failure, arm, bolts.tightening, strength, bolts.count, bolts.circle_m
            )
            entry.at_least(required, bolts.diameter_mm, f"{key}.bolts.diameter_mm")


def _shaft_mm(entry: Entry, joint: _Joint, flange: Flange, sizes: ShaftSizes) -> float:
    """The required diameter of the flange's shaft: unless it is named, the highest for torque."""
    if joint.at_propeller:
        return max(entry.using(sizes.bending), entry.using(next(iter(sizes.torsion.values()))))
    return max(entry.using(size) for name, size in sizes.torsion.items() if flange.shaft in (None, name))


def _check_elastic_coupling(joint: _Joint, coupling: ElasticCoupling) -> None:
    plant, torque, part = joint.plant, joint.torque, joint.part("elastic_coupling", "elastic coupling")
    with part.check("single_torque", "kNm") as entry:
        required = plant.safety.coupling * entry.using(torque.peak)
        entry.at_least(required, coupling.single_torque_knm, f"{joint.key}.single_torque_knm")
    few, many = shafting.COUPLING_CYCLES
    for quantity, load, factor, exceeded in (
        ("maximum_torque", torque.peak, 1, few),
        ("torque_range", torque.amplitude, 2, few),
        ("vibratory_torque", torque.amplitude, 1, many),
    ):
        with part.check(quantity, "kNm") as entry:
            share = load_share(exceeded, plant.machinery.blades * entry.using(joint.loads.cycles), 1.0)
            required = plant.safety.fatigue * factor * share * entry.using(load)
            entry.mark(plant.borrowed, "" if quantity == "maximum_torque" else _AMPLITUDE_DOUBT)
            entry.at_least(required, getattr(coupling, f"{quantity}_knm"), f"{joint.key}.{quantity}_knm")


def _check_clutch(joint: _Joint, clutch: Clutch) -> None:
    shares = {"static_torque": 1.0} | ({"dynamic_torque": 2 / 3} if joint.plant.is_polar else {})
    for quantity, share in shares.items():
        with joint.part("clutch", "clutch").check(quantity, "kNm") as entry:
            required = share * joint.plant.safety.clutch * entry.using(joint.torque.peak)
            entry.at_least(required, getattr(clutch, f"{quantity}_knm"), f"{joint.key}.{quantity}_knm")


def _check_gear(plant: Plant) -> None:
    part, gear = plant.part("gear", "gear"), plant.machinery.gear
    if gear is None:
        part.unchecked("strength", "give machinery.gear, or geared = false")
        return
    for quantity in shafting.GEAR_SAFETY if plant.is_polar else ["root_safety"]:
        with part.check(quantity) as entry:
            entry.at_least(shafting.GEAR_SAFETY[quantity], getattr(gear, quantity), f"gear.{quantity}")


def _check_bearings(plant: Plant, loads: PropellerLoads) -> None:
    part, bearings = plant.part("bearings", "bearings"), plant.machinery.bearings
    with part.check("thrust_capacity", "kN") as entry:
        required = max(plant.safety.thrust_bearing * entry.using(loads.thrust), entry.using(loads.failure))
        entry.at_least(required, bearings.thrust_capacity_kn, "bearings.thrust_capacity_kn")
    with part.check("blade_failure_safety") as entry:
        entry.at_least(1.0, bearings.failure_safety, "bearings.failure_safety")
    if bearings.life_h and plant.is_polar:
        with part.check("rolling_life", "h") as entry:
            entry.at_least(shafting.BEARING_LIFE_H, bearings.life_h)
