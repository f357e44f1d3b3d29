"""A ship's propulsion machinery against the rules of its ice class."""

from dataclasses import dataclass

from icefem.case.machinery import Machinery
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.checks.checklist import Check
from icefem.checks.machinery.blade import check_blade
from icefem.checks.machinery.loads import propeller_loads
from icefem.checks.machinery.plant import Plant, propellers_of, refuse_impossible


@dataclass(frozen=True, kw_only=True)
class MachineryAssessment:
    checks: tuple[Check, ...] = ()
    not_checked: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()


def assess_machinery(ship: Ship, machinery: Machinery, rules: RuleOptions) -> MachineryAssessment:
    propellers, diameter = propellers_of(ship)
    text = "polar" if ship.family == "Polar" else rules.rule_set or "fsicr"
    plant = Plant(ship, machinery, text, ship.ice_class, diameter, propellers.pitch == "controllable")
    refuse_impossible(plant)
    if ship.family in ("Baltic", "Polar") and ship.ice_class != "ID":
        check_blade(plant, propeller_loads(plant))
    plant.part("shaft", "propeller shaft").unchecked("diameter", "shafts are not covered")
    rows = plant.checklist.checks
    return MachineryAssessment(
        checks=tuple(check for check in rows if check.ok is not None),
        not_checked=tuple(check for check in rows if check.ok is None),
        warnings=tuple(plant.checklist.warnings),
    )
