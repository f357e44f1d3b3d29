"""A thruster's body under an ice block and in a ridge."""

from collections.abc import Iterator
from dataclasses import dataclass

from icefem.case.machinery.hub import Thruster
from icefem.checks.machinery.loads import LoadCase
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Lacking, Part, joined, need
from icefem.rules.machinery import thruster as rules

_NOZZLE_DOUBT = "doubtful reading: the radius is taken as the nozzle's length, without the rule's sketch"


@dataclass(frozen=True, kw_only=True)
class ThrusterLoads:
    """The two forces are along the thruster, in its main direction. The load cases have the others."""

    thruster_impact_kn: float | None = None
    thruster_ridge_kn: float | None = None
    thruster_load_cases: tuple[LoadCase, ...] = ()


def check_thruster(plant: Plant) -> ThrusterLoads:
    if not (plant.is_azimuthing or plant.machinery.thruster):
        return ThrusterLoads()
    thruster, part = plant.machinery.thruster or Thruster(), plant.part("thruster", "thruster")
    with part.check("blade_failure_stress", "MPa") as entry:
        allowed = need(thruster.yield_mpa, "thruster.yield_mpa")
        entry.at_most(allowed, thruster.failure_stress_mpa, "thruster.failure_stress_mpa")
    if plant.is_polar:
        part.unchecked(
            "ice_impact", "the Polar rule has no formula, and leaves the body's ice loads to each case"
        )
        return ThrusterLoads()
    cases = {case.name: case for case in (*_impacts(plant, thruster), *_ridges(plant, thruster))}
    _check_body(part, thruster)
    _check_vibration(plant, part, thruster)
    if lacking := joined(*(case.note for case in cases.values() if case.force_kn is None)):
        part.unchecked("load_cases", lacking)
    return ThrusterLoads(
        thruster_impact_kn=cases["T2a" if plant.machinery.position == "pulling" else "T1a"].force_kn,
        thruster_ridge_kn=cases["T4a"].force_kn,
        thruster_load_cases=tuple(cases.values()),
    )


def _with_half(case: LoadCase) -> tuple[LoadCase, LoadCase]:
    """A symmetric load case, and its twin on half of the area."""
    force = None if case.force_kn is None else case.force_kn / 2
    return case, LoadCase(case.name.replace("a", "b"), force, f"half of {case.area}", case.note)


def _impacts(plant: Plant, thruster: Thruster) -> Iterator[LoadCase]:
    machinery, ice_class = plant.machinery, plant.design_class
    sheltered = not (plant.is_wing or machinery.at_bow or machinery.stern_first)
    ahead, reverse, sideways = rules.impact_speeds(ice_class, sheltered)
    ahead = thruster.impact_speed_m_per_s or ahead

    def impact(
        name: str, area: str, radius: float | None, key: str, speed: float, note: str = ""
    ) -> LoadCase:
        if radius is None:
            return LoadCase(name, None, area, f"give machinery.thruster.{key}")
        used = rules.contact_radius_m(plant.text, ice_class, radius, hub_or_cap=name in ("T1a", "T2a"))
        force = rules.impact_force_kn(ice_class, used, speed, thruster.dynamic_factor)
        capped = f"the radius is held to half the block's thickness, {used:g} m" if used < radius else ""
        return LoadCase(name, force, area, joined(f"at {speed:g} m/s", capped, note))

    hub, is_pulling = machinery.hub_diameter_m / 2, machinery.position == "pulling"
    leading = thruster.impact_radius_m or (hub if is_pulling else None), "impact_radius_m", ahead
    trailing = thruster.reverse_radius_m or (None if is_pulling else hub), "reverse_radius_m", reverse
    yield from _with_half(impact("T1a", "the end cap", *(trailing if is_pulling else leading)))
    if machinery.ducted:
        thickness = thruster.nozzle_thickness_m
        radius = rules.nozzle_radius_m(plant.text, ice_class, thickness) if thickness else None
        yield impact("T1c", "the nozzle's edge", radius, "nozzle_thickness_m", ahead)
    yield from _with_half(impact("T2a", "the hub", *(leading if is_pulling else trailing)))
    yield impact("T3a", "the body's side", thruster.side_radius_m, "side_radius_m", sideways)
    if machinery.ducted:
        yield impact(
            "T3b", "the nozzle's side", thruster.nozzle_length_m, "nozzle_length_m", sideways, _NOZZLE_DOUBT
        )
    else:
        yield impact(
            "T3b", "the body's side, off its centre", thruster.side_radius_m, "side_radius_m", sideways
        )


def _ridges(plant: Plant, thruster: Thruster) -> Iterator[LoadCase]:
    machinery, ice_class = plant.machinery, plant.design_class
    along, across = rules.ridge_speeds(ice_class, machinery.at_bow or machinery.stern_first)
    share = min(1.0, rules.RIDGE_M[ice_class] / (thruster.height_m or rules.RIDGE_M[ice_class]))

    def ridge(name: str, area: str, key: str, speed: float) -> LoadCase:
        if (size := getattr(thruster, key)) is None:
            return LoadCase(name, None, area, f"give machinery.thruster.{key}")
        cut = f"on {share * size:.3g} m2, as far as the ridge reaches" if share < 1 else ""
        return LoadCase(
            name, rules.ridge_force_kn(ice_class, share * size, speed), area, joined(f"at {speed:g} m/s", cut)
        )

    yield from _with_half(ridge("T4a", "the front", "area_m2", thruster.ridge_speed_m_per_s or along))
    whole, half = _with_half(ridge("T5a", "the side", "side_area_m2", across))
    yield from (whole, half) if machinery.ducted or machinery.position != "pulling" else (half,)


def _check_body(part: Part, thruster: Thruster) -> None:
    for quantity, safety in (("stress", rules.SAFETY), ("local_stress", 1.0)):
        with part.check(quantity, "MPa") as entry:
            allowed = need(thruster.yield_mpa, "thruster.yield_mpa") / safety
            entry.at_most(allowed, getattr(thruster, f"{quantity}_mpa"), f"thruster.{quantity}_mpa")
    with part.check("slewing_bearing_safety") as entry:
        entry.at_least(rules.SAFETY, thruster.slewing_safety, "thruster.slewing_safety")


def _check_vibration(plant: Plant, part: Part, thruster: Thruster) -> None:
    if thruster.vibration_safety:
        with part.check("vibration_safety") as entry:
            entry.at_least(plant.safety.fatigue, thruster.vibration_safety)
        return
    with part.check("blade_order_resonance") as entry:
        low, high = 60 * rules.high_power_speed(plant.bollard_speed), 60 * plant.speed
        frequencies = need(thruster.natural_frequencies_hz, "thruster.natural_frequencies_hz")
        speeds = (60 * frequency / plant.machinery.blades for frequency in frequencies)
        if resonance := next((speed for speed in speeds if low <= speed <= high), None):
            raise Lacking(
                f"the body resonates at {resonance:.0f} rpm, above half power; "
                "give machinery.thruster.vibration_safety"
            )
        entry.row.verdict(True, "none", "none", f"from {low:.0f} to {high:.0f} rpm")
