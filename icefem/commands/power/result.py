"""The required engine output, with its checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from icefem.checks.checklist import Check
from icefem.checks.machinery.power import RequiredPower
from icefem.commands.power import COMMAND
from icefem.output.check_tables import check_tables
from icefem.output.judged import Judged
from icefem.output.result import Table
from icefem.output.rule_tables import figure_rows


@dataclass(frozen=True, kw_only=True)
class PowerResult(RequiredPower, Judged):
    """The engine output that the class requires.

    Attributes:
        required_kw: The greater of `formula_kw` and `minimum_kw`.
        waterlines: The resistance and output at each.
        checks: Of the installed output and the forward draught.
    """

    command = COMMAND.name
    has_report = True

    name: str
    ice_class: str
    checks: tuple[Check, ...]
    folder: Path | None = field(default=None, repr=False, compare=False)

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
