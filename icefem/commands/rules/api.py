"""`check_rules`, the function behind `icefem rules`."""

from pathlib import Path

from icefem.case.ice_class import region_name
from icefem.case.reading import CaseLike, read_case
from icefem.checks.assessment import assess_rules
from icefem.checks.load_steps import load_working
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.commands.rules import COMMAND
from icefem.commands.rules.result import RulesResult
from icefem.errors import InputError

__all__ = ["RulesResult", "check_rules"]


def check_rules(case: CaseLike, *, out: Out = None) -> RulesResult:
    """Check a side's scantlings against the rules of its ice class, without finite elements.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        out: The results folder. Without it, nothing is written.

    Returns:
        The design pressure in MPa and its patch in mm; each requirement with its clause, unit, required
            and actual value; and the verdict.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> result = icefem.check_rules(icefem.new("uikku-bow-ia").path)
        >>> result.load_height_mm
        300.0
    """
    side = read_case(case)
    ship = side.ship
    if ship is None:
        raise InputError(f"{side.source}: [ship] is missing; a rule check needs its ice_class and region")
    found = assess_rules(side)
    load, (formula, terms) = found.load, load_working(side, found)
    result = RulesResult(
        name=side.name,
        ice_class=ship.ice_class,
        region=region_name(ship.family, ship.hull_region) if ship.region else None,
        rule_set=found.rule_set,
        design_pressure_mpa=found.design_pressure_mpa,
        frame_pressure_mpa=load.frame_pressure_mpa if load else None,
        load_height_mm=load.height_mm if load else None,
        load_length_mm=load.length_mm if load else None,
        figures=load.figures if load else {},
        basis=found.basis,
        checks=found.checks,
        ship_checks=found.ship_checks,
        warnings=found.warnings,
        load_formula=formula,
        load_terms=terms,
    )

    def write(result: RulesResult, folder: Path) -> None:
        from icefem.commands.rules.files import write_rules

        write_rules(result, folder, side)

    return ResultsFolder(COMMAND, out).deliver(result, write)
