"""`required_power`, the function behind `icefem power`."""

from collections.abc import Sequence
from dataclasses import dataclass

from icefem.case.reading import CaseLike, naming
from icefem.case.ship_file import read_ship
from icefem.checks.checklist import Check, Checklist
from icefem.checks.hull.ship import check_engine_output, check_forward_draught
from icefem.checks.machinery.power import RequiredPower, assess_power
from icefem.commands.power import COMMAND
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.output.check_tables import check_tables
from icefem.output.judged import Judged
from icefem.output.result import Table, plain
from icefem.output.rule_tables import figure_rows
from icefem.output.sheets import write_csv


@dataclass(frozen=True, kw_only=True)
class PowerResult(RequiredPower, Judged):
    command = COMMAND.name

    name: str
    ice_class: str
    checks: tuple[Check, ...]

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return self.checks, ()

    def tables(self) -> list[Table]:
        outputs = {
            "required_output_kw": self.required_kw,
            "by_the_formula_kw": self.formula_kw,
            "class_minimum_kw": self.minimum_kw,
        }
        rows = [("rules", self.rule_set), ("class", self.ice_class), *figure_rows(outputs)]
        tables = [Table(self.name or "Engine output", rows)]
        if self.waterlines:
            lines = [
                (f"{line.draught_m:.2f}", f"{line.resistance_kn:.1f}", f"{line.power_kw:.0f}")
                for line in self.waterlines
            ]
            tables.append(Table("Waterlines", lines, ("draught, m", "resistance, kN", "output, kW")))
        return [*tables, *check_tables(self.checks)]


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
    rows = plain(result.checks)
    return ResultsFolder(COMMAND, out).deliver(result, lambda _, path: write_csv(path / "power.csv", rows))
