"""The propeller shaft and the intermediate shafts, against blade failure, peak torque and fatigue."""

from functools import partial
from typing import NamedTuple

from icefem.case.machinery.shafting import Shaft
from icefem.checks.machinery.loads import PropellerLoads, figure_of
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Entry, Figure, Lacking, joined, need
from icefem.checks.machinery.torques import DesignTorques, PartTorque
from icefem.rules.machinery import shafting

_BEAM_THEORY = "the rule gives a safety factor alone, so the stress is by beam theory"
_LOW_CYCLE_DOUBT = "the low-cycle limit is read as min(yield, 0.7 tensile)/sqrt(3), on mean plus amplitude"


class ShaftSizes(NamedTuple):
    """Required diameters in mm: `bending` of the propeller shaft, and `torsion` of each, by its name."""

    bending: Figure
    torsion: dict[str, Figure]


def check_shafts(plant: Plant, loads: PropellerLoads, torques: DesignTorques) -> ShaftSizes:
    bending, torsion = Figure(None), {}
    for key, name, shaft in plant.machinery.parts("shaft", "intermediate_shafts"):
        assert isinstance(shaft, Shaft)
        part = plant.part("shaft", "propeller shaft" if key == "shaft" else "intermediate shaft", name)
        torque = torques.of(key, name, shaft)
        sizes = {
            "diameter_for_torque": figure_of(partial(_torsion_diameter, plant, loads, torque, key, shaft))
        }
        torsion[name] = sizes["diameter_for_torque"]
        if key == "shaft":
            bending = figure_of(partial(_bending_diameter, plant, loads, shaft))
            sizes = {"diameter_for_blade_failure": bending} | sizes
        for quantity, required in sizes.items():
            with part.check(quantity, "mm") as entry:
                entry.at_least(entry.using(required), shaft.diameter_mm, f"{key}.diameter_mm")
        if shaft.fatigue_safety:
            with part.check("fatigue_safety") as entry:
                entry.at_least(plant.safety.fatigue, shaft.fatigue_safety)
        else:
            with part.check("fatigue_amplitude", "MPa") as entry:
                _check_fatigue(entry, plant, loads, torque, key, shaft)
    if plant.machinery.intermediate_shafts is None:
        plant.part("shaft", "intermediate shaft", "intermediate shafts").unchecked(
            "strength", "give machinery.intermediate_shafts, as [] if there are none"
        )
    return ShaftSizes(bending, torsion)


def _bending_diameter(plant: Plant, loads: PropellerLoads, shaft: Shaft) -> Figure:
    failure, strength = loads.failure.need(), need(shaft.yield_mpa, "shaft.yield_mpa")
    if plant.is_polar:
        size = shafting.bending_diameter_mm(failure, plant.diameter_m, strength, shaft.bore_mm)
        return loads.failure._replace(value=size)
    moment, engine = failure * 0.8 * plant.diameter_m / 2, plant.engine_torque
    size = shafting.combined_diameter_mm(failure, moment, engine.need(), strength, shaft.bore_mm)
    return Figure(size, joined(_BEAM_THEORY, loads.failure.note, engine.note))


def _torsion_diameter(
    plant: Plant, loads: PropellerLoads, torque: PartTorque, key: str, shaft: Shaft
) -> Figure:
    peak, strength = torque.peak.need(), need(shaft.yield_mpa, f"{key}.yield_mpa")
    factor = max(plant.safety.shaft, plant.safety.notch * shaft.notch_factor)
    if plant.is_polar:
        return torque.peak._replace(value=shafting.torsion_diameter_mm(peak, factor, strength, shaft.bore_mm))
    thrust = loads.thrust.need() if torque.gear_ratio == 1 else 0.0
    size = shafting.combined_diameter_mm(thrust, 0.0, peak, strength / factor, shaft.bore_mm)
    return torque.peak._replace(value=size, note=joined(_BEAM_THEORY, torque.peak.note))


def _check_fatigue(
    entry: Entry, plant: Plant, loads: PropellerLoads, torque: PartTorque, key: str, shaft: Shaft
) -> None:
    cycles = plant.machinery.blades * entry.using(loads.cycles)
    torques = entry.using(torque.amplitude), entry.using(torque.mean)
    diameter = need(shaft.diameter_mm, f"{key}.diameter_mm")
    amplitude, mean = (shafting.shear_stress_mpa(each, diameter, shaft.bore_mm) for each in torques)
    strength = need(shaft.yield_mpa, f"{key}.yield_mpa")
    tensile = need(shaft.tensile_mpa, f"{key}.tensile_mpa")
    if shaft.fatigue_reduction is None:
        raise Lacking(f"give machinery.{key}.fatigue_reduction or fatigue_safety")
    safety = shafting.LOW_CYCLE_SAFETY if plant.is_polar else plant.safety.fatigue
    low_cycle = shafting.low_cycle_shear_mpa(strength, tensile) / safety - mean
    high_cycle = shafting.shear_fatigue_mpa(strength) / shaft.fatigue_reduction
    entry.mark(plant.borrowed, _LOW_CYCLE_DOUBT)
    entry.at_most(shafting.allowed_amplitude_mpa(cycles, low_cycle, high_cycle), amplitude)
