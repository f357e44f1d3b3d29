"""`required_power`, the function behind `icefem power`."""

from pathlib import Path

from icefem.case.reading import CaseLike, naming
from icefem.case.ship_file import read_ship
from icefem.checks.checklist import Checklist
from icefem.checks.hull.ship import check_engine_output, check_forward_draught
from icefem.checks.machinery.power import assess_power
from icefem.commands.power import COMMAND
from icefem.commands.power.result import PowerResult
from icefem.commands.results_folder import Out, ResultsFolder

__all__ = ["PowerResult", "required_power"]


def required_power(ship: CaseLike, *, out: Out = None) -> PowerResult:
    """Find the engine output that a Baltic, Lake Vänern or Arctic class requires.

    Args:
        ship: A TOML file's path, a dictionary of the same shape, or a case. Only its `[ship]` table is
            needed.
        out: The results folder. Without it, nothing is written.

    Returns:
        The required output in kW, and checks of the installed output and the forward draught.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> icefem.required_power({"ship": {"ice_class": "Icebreaker4"}}).required_kw == 11000
        True
    """
    file, checklist = read_ship(ship), Checklist()
    with naming(file.source):
        power = assess_power(file.ship, file.rules)
        check_engine_output(file.ship, power, checklist)
        check_forward_draught(file.ship, file.rules.rule_set, checklist)
    result = PowerResult(
        **vars(power), name=file.name, ice_class=file.ship.ice_class, checks=tuple(checklist.checks)
    )

    def write(result: PowerResult, folder: Path) -> None:
        from icefem.commands.power.files import write_power

        write_power(result, folder, file)

    return ResultsFolder(COMMAND, out).deliver(result, write)
