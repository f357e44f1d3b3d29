"""The design ice loads of a propeller."""

from collections.abc import Callable
from dataclasses import dataclass

from icefem.case.machinery.blade import BladeSection
from icefem.case.ship import MissingKey
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Figure, Lacking, need
from icefem.rules.machinery import blade, loads, torque


@dataclass(frozen=True)
class LoadCase:
    """A force for the user's own model of a blade or a thruster. Without `force_kn`, `note` says why."""

    name: str
    force_kn: float | None
    area: str
    note: str = ""


@dataclass(frozen=True)
class PropellerLoads:
    """In kN and kNm."""

    backward: float
    forward: float
    ice_torque: float
    spindle: Figure
    thrust: Figure
    cycles: Figure
    failure: Figure
    failure_spindle: Figure
    cases: tuple[LoadCase, ...]

    @property
    def greater(self) -> float:
        return max(self.backward, self.forward)


def figure_of(formula: Callable[[], Figure]) -> Figure:
    """The formula's figure, or one that says what it lacks."""
    try:
        return formula()
    except Lacking as reason:
        return Figure(None, str(reason))


def propeller_loads(plant: Plant) -> PropellerLoads:
    machinery, ice_class = plant.machinery, plant.design_class
    if machinery.area_ratio is None:
        raise MissingKey("machinery.area_ratio", "the blade's ice load")
    propeller = loads.Propeller(
        plant.diameter_m,
        machinery.hub_diameter_m,
        machinery.blades,
        machinery.area_ratio,
        machinery.ducted,
        plant.controllable,
    )
    backward = loads.backward_force_kn(ice_class, propeller, plant.speed, plant.ship.icebreaker)
    forward = loads.forward_force_kn(ice_class, propeller)
    failure = figure_of(lambda: _failure_load(plant))
    return PropellerLoads(
        backward=backward,
        forward=forward,
        ice_torque=torque.ice_torque_knm(ice_class, propeller, _bollard_pitch_m(plant), plant.bollard_speed),
        spindle=figure_of(lambda: _spindle_torque(plant, max(backward, forward))),
        thrust=figure_of(lambda: _thrust(plant, propeller, forward, backward)),
        cycles=figure_of(lambda: _cycles(plant)),
        failure=failure,
        failure_spindle=figure_of(lambda: _failure_spindle_torque(plant, propeller, failure)),
        cases=_cases(plant, backward, forward),
    )


def root_sections(plant: Plant, to_half_radius: bool = False) -> list[BladeSection]:
    """The sections inside 0.5 R, from the hub outward. The failure load counts the one at 0.5 R too."""
    limit = blade.ROOT_AREA * plant.diameter_m / 2 + (1e-9 if to_half_radius else -1e-9)
    inner = [section for section in plant.machinery.blade.sections if section.radius_m < limit]
    if not inner:
        raise Lacking(f"give machinery.blade.sections, inside 0.5 R = {limit:.3g} m")
    return sorted(inner, key=lambda section: section.radius_m)


def blade_strengths(plant: Plant) -> tuple[float, float]:
    """Yield and tensile, in MPa."""
    given = plant.machinery.blade
    return need(given.yield_mpa, "blade.yield_mpa"), need(given.tensile_mpa, "blade.tensile_mpa")


def _bollard_pitch_m(plant: Plant) -> float:
    machinery = plant.machinery
    if machinery.bollard_pitch_m:
        return machinery.bollard_pitch_m
    if machinery.pitch_m is None:
        raise MissingKey("machinery.pitch_m", "the ice torque")
    return torque.bollard_pitch_m(machinery.pitch_m, plant.controllable)


def _cases(plant: Plant, backward: float, forward: float) -> tuple[LoadCase, ...]:
    reversing = plant.machinery.reversing
    if reversing is None or not (plant.is_polar or plant.controllable):
        reversing = not plant.controllable
    forces = {"backward": backward, "forward": forward, "greater": max(backward, forward)}
    return tuple(
        LoadCase(str(case.number), case.share * forces[case.force], case.area)
        for case in loads.blade_load_cases(plant.machinery.ducted, reversing)
    )


def _spindle_torque(plant: Plant, force_kn: float) -> Figure:
    given = plant.machinery.blade
    floor = loads.spindle_torque_knm(force_kn, need(given.chord_07_m, "blade.chord_07_m"))
    if given.spindle_torque_knm:
        return Figure(max(floor, given.spindle_torque_knm))
    return Figure(floor, "the ice spindle torque is the rule's minimum; the load cases may give more")


def _thrust(plant: Plant, propeller: loads.Propeller, forward: float, backward: float) -> Figure:
    machinery = plant.machinery
    bollard = machinery.bollard_thrust_kn or loads.bollard_thrust_kn(
        need(machinery.thrust_kn, "thrust_kn"), propeller, plant.is_diesel
    )
    return Figure(loads.design_thrust_kn(bollard, forward, backward))


def _cycles(plant: Plant) -> Figure:
    machinery, depth, note, doubt = plant.machinery, plant.machinery.shaft_depth_m, "", ""
    if depth is None and plant.is_polar:
        depth, note = plant.diameter_m / 2, "without machinery.shaft_depth_m, the shaft is D/2 deep"
    position = "pulling" if machinery.position == "pulling" else "wing" if plant.is_wing else "centre"
    if not plant.is_polar and (machinery.at_bow or machinery.stern_first):
        position = "pulling"
    if plant.is_polar and plant.is_azimuthing:
        doubt = (
            "the load cycles have no factor for an azimuthing unit, as printed; "
            f"the Baltic rule has {loads.AZIMUTHING_FACTOR:g}"
        )
    submersion = loads.submersion_factor(plant.design_class, plant.diameter_m, need(depth, "shaft_depth_m"))
    cycles = loads.load_cycles(
        plant.design_class, plant.speed, position, submersion, plant.is_azimuthing, plant.ship.icebreaker
    )
    return Figure(cycles, note, doubt)


def _failure_load(plant: Plant) -> Figure:
    if given := plant.machinery.blade.failure_load_kn:
        return Figure(given, "the blade failure load is machinery.blade.failure_load_kn")
    sections = root_sections(plant, to_half_radius=True)
    strength = blade.failure_strength_mpa(*blade_strengths(plant))
    return Figure(
        min(
            blade.failure_load_kn(
                plant.diameter_m, each.radius_m, each.chord_m, each.thickness_mm / 1000, strength
            )
            for each in sections
        )
    )


def _failure_spindle_torque(plant: Plant, propeller: loads.Propeller, failure: Figure) -> Figure:
    given = plant.machinery.blade
    if own := given.failure_spindle_torque_knm:
        return Figure(
            own, "the spindle torque at blade failure is machinery.blade.failure_spindle_torque_knm"
        )
    edges = need(given.leading_08_m, "blade.leading_08_m"), need(given.trailing_08_m, "blade.trailing_08_m")
    value = blade.failure_spindle_torque_knm(failure.need(), *edges, propeller.area_ratio, propeller.blades)
    return failure._replace(value=value)


def section_at(plant: Plant, relative_radius: float) -> tuple[str, BladeSection]:
    """The key and the table of the section that a formula names by its r/R, to within 0.01 R."""
    radius = plant.diameter_m / 2
    for number, section in enumerate(plant.machinery.blade.sections, 1):
        if abs(section.radius_m / radius - relative_radius) <= 0.01 + 1e-9:
            return f"blade.sections[{number}]", section
    raise Lacking(
        f"give machinery.blade.sections, with one at {relative_radius:g} R = {relative_radius * radius:.3g} m"
    )
