"""A ship's propulsion machinery against the rules of its ice class."""

from dataclasses import dataclass, replace
from typing import Any

from icefem.case.machinery import Machinery
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import MissingKey, Ship
from icefem.checks.checklist import Check
from icefem.checks.grillage.baltic import rule_set
from icefem.checks.machinery import auxiliaries
from icefem.checks.machinery.arctic_propeller import check_propeller
from icefem.checks.machinery.arctic_shafting import check_shafting
from icefem.checks.machinery.blade import BladeStrength, check_blade
from icefem.checks.machinery.class_id import check_class_id
from icefem.checks.machinery.connections import check_connections
from icefem.checks.machinery.hub import check_hub
from icefem.checks.machinery.idle import warn_of_idle_keys
from icefem.checks.machinery.loads import LoadCase, PropellerLoads, propeller_loads
from icefem.checks.machinery.plant import Plant, propellers_of, refuse_impossible
from icefem.checks.machinery.shafts import check_shafts
from icefem.checks.machinery.thruster import ThrusterLoads, check_thruster
from icefem.checks.machinery.torques import DesignTorques
from icefem.checks.machinery.torsion.records import LineResponse
from icefem.rules import arctic, fsicr, polar, vanern
from icefem.rules.machinery import Text, loads

NO_RULES = "SJÖFS 2003:16 has no rules for the machinery; give the Baltic class that it is built to"


@dataclass(frozen=True, kw_only=True)
class MachineryFigures(BladeStrength, ThrusterLoads):
    """Forces are magnitudes. A figure is None where the class has none, or an input for it is lacking.

    `design_class` is the class that the loads are for. `peak_torque_knm` is in the propeller shaft, and
    `torque_method` says whence it comes. `resonances_rpm` are those within `resonance_band_rpm`, which forbid
    the shortcut.
    """

    rule_set: str
    design_class: str
    backward_force_kn: float | None = None
    forward_force_kn: float | None = None
    spindle_torque_knm: float | None = None
    ice_torque_knm: float | None = None
    engine_torque_knm: float | None = None
    peak_torque_knm: float | None = None
    torque_method: str = ""
    design_thrust_kn: float | None = None
    load_cycles: float | None = None
    weibull_shape: float | None = None
    failure_load_kn: float | None = None
    failure_spindle_torque_knm: float | None = None
    shaft_bending_diameter_mm: float | None = None
    shaft_torsion_diameter_mm: float | None = None
    load_cases: tuple[LoadCase, ...] = ()
    natural_frequencies_hz: tuple[float, ...] = ()
    resonance_band_rpm: tuple[float, float] | None = None
    resonances_rpm: tuple[float, ...] | None = None
    line: LineResponse | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MachineryAssessment(MachineryFigures):
    """`checks` were made. `not_checked` are the others that the class asks for, each with its reason."""

    checks: tuple[Check, ...] = ()
    not_checked: tuple[Check, ...] = ()


def assess_machinery(ship: Ship, machinery: Machinery, rules: RuleOptions) -> MachineryAssessment:
    """Raises `InputError` for a propeller that cannot exist, or that lacks what its ice loads need."""
    if ship.family == "Vanern":
        row = Check("machinery", "strength", "-", None, None, "", reason=NO_RULES)
        return MachineryAssessment(rule_set=vanern.TITLE, design_class=ship.ice_class, not_checked=(row,))
    plant, title = _plant(ship, machinery, rules)
    figures: dict[str, Any] = {}
    if ship.family == "Arctic":
        figures = _by_increases(plant)
    elif plant.design_class == "ID":
        check_class_id(plant)
    else:
        figures = _by_ice_loads(plant)
    if ship.family != "Arctic":
        auxiliaries.check_materials(plant)
        auxiliaries.check_starting_air(plant)
    auxiliaries.check_sea_inlets(plant)
    warn_of_idle_keys(plant)
    rows = plant.checklist.checks
    return MachineryAssessment(
        **figures,
        rule_set=title,
        design_class=plant.design_class,
        checks=tuple(check for check in rows if check.ok is not None),
        not_checked=tuple(check for check in rows if check.ok is None),
        warnings=tuple(dict.fromkeys(plant.checklist.warnings)),
    )


def _plant(ship: Ship, machinery: Machinery, rules: RuleOptions) -> tuple[Plant, str]:
    """The plant, and the title of its rules."""
    propellers, diameter = propellers_of(ship)
    text: Text = "polar" if ship.family == "Polar" else "kr"
    title = polar.TITLE if ship.family == "Polar" else arctic.TITLE
    if ship.family == "Baltic":
        text = "kr" if rule_set(ship.ice_class, rules.rule_set) == "kr" else "fsicr"
        title = fsicr.TITLES[text]
    plant = Plant(ship, machinery, text, ship.ice_class, diameter, propellers.pitch == "controllable")
    refuse_impossible(plant)
    return replace(plant, design_class=_design_class(plant)), title


def _design_class(plant: Plant) -> str:
    machinery, ice_class = plant.machinery, plant.ship.ice_class
    if ice_class not in ("IB", "IC", "ID"):
        return ice_class
    depth = machinery.shaft_depth_m if machinery.ballast_depth_m is None else machinery.ballast_depth_m
    if depth is None:
        raise MissingKey("machinery.shaft_depth_m", f"whether class {ice_class} is designed as IA")
    tip = depth - plant.diameter_m / 2
    if loads.design_class(plant.text, ice_class, tip) != ice_class:
        where = f"only {tip:.2f} m deep" if tip >= 0 else f"{-tip:.2f} m out of the water"
        clause = plant.clause("submersion")
        plant.warn(f"The propeller's top is {where} in ballast, so it is designed as IA ({clause}).")
        return "IA"
    has_open_water = machinery.shaft.open_water_mm or any(
        each.open_water_mm for each in machinery.blade.sections
    )
    if ice_class == "ID" and not has_open_water:
        plant.warn(
            "Class ID is designed as IC, which KR Ch 1 608.1 allows. For its own lighter rule, give "
            "open_water_mm of the shaft and the blade's sections."
        )
        return "IC"
    return ice_class


def _by_ice_loads(plant: Plant) -> dict[str, Any]:
    """The checks of a Baltic or Polar class, and their figures."""
    machinery, found = plant.machinery, propeller_loads(plant)
    if plant.is_polar:
        _check_polar_scope(plant)
    strength, torques = check_blade(plant, found), DesignTorques(plant, found.ice_torque)
    check_hub(plant, found)
    sizes = check_shafts(plant, found, torques)
    check_connections(plant, found, torques, sizes)
    in_shaft = torques.of(*next(machinery.parts("shaft")))
    torques.close()
    _warn_of_assumptions(plant, found)
    if line := torques.line:
        springs = (replace(each, shortcut_knm=torques.shortcut_in(each).value) for each in line.springs)
        line = replace(line, springs=tuple(springs))
    return {
        **vars(strength),
        **vars(check_thruster(plant)),
        "backward_force_kn": found.backward,
        "forward_force_kn": found.forward,
        "spindle_torque_knm": found.spindle.value,
        "ice_torque_knm": found.ice_torque,
        "engine_torque_knm": plant.engine_torque.value,
        "peak_torque_knm": in_shaft.peak.value,
        "torque_method": in_shaft.method,
        "design_thrust_kn": found.thrust.value,
        "load_cycles": found.cycles.value,
        "weibull_shape": loads.weibull_shape(machinery.ducted),
        "failure_load_kn": found.failure.value,
        "failure_spindle_torque_knm": found.failure_spindle.value,
        "shaft_bending_diameter_mm": sizes.bending.value,
        "shaft_torsion_diameter_mm": next(iter(sizes.torsion.values())).value,
        "load_cases": found.cases,
        "natural_frequencies_hz": torques.frequencies_hz,
        "resonance_band_rpm": torques.band_rpm,
        "resonances_rpm": torques.resonances_rpm,
        "line": line,
    }


def _warn_of_assumptions(plant: Plant, found: PropellerLoads) -> None:
    """They are marked on the checks, but shift the figures also where no check is made."""
    if found.cycles.doubt:
        plant.warn(f"Doubtful reading: {found.cycles.doubt}.")
    if plant.machinery.prime_mover == "electric" and plant.engine_torque.value and plant.engine_torque.note:
        plant.warn("Give machinery.peak_torque_knm: the motor's peak torque is taken as its nominal torque.")


def _check_polar_scope(plant: Plant) -> None:
    auxiliaries.check_submersion(plant)
    part, machinery = plant.part("propeller", "blade loads"), plant.machinery
    if machinery.at_bow:
        part.unchecked(
            "ice_loads", "the rule's loads are for the stern, and it leaves a bow propeller to the Society"
        )
    if machinery.position == "pulling":
        part.unchecked("hub_impact", "the rule leaves ice on a pulling propeller's hub to the Society")
    elif machinery.stern_first:
        plant.warn(
            "The Polar rule counts no more load cycles for going stern first; the Baltic rule has k1 = 3."
        )


def _by_increases(plant: Plant) -> dict[str, Any]:
    """The checks of an Arctic class, and their figures."""
    frequencies = tuple(sorted(plant.machinery.natural_frequencies_hz or ()))
    if plant.machinery.line:
        from icefem.checks.machinery.torsion.modes import modal_line

        frequencies = tuple(modal_line(plant.machinery.line).frequencies_hz.tolist())
    check_propeller(plant)
    return {
        "shaft_bending_diameter_mm": check_shafting(plant, frequencies),
        "natural_frequencies_hz": frequencies,
    }
