"""What the reports of rule checks share: a load factor by factor, and checks with their formulas."""

from collections.abc import Sequence
from typing import Protocol

from icefem.case.model import Case
from icefem.checks.checklist import Check
from icefem.checks.machinery.power import WaterlinePower
from icefem.checks.verdict import Verdict
from icefem.output.check_tables import check_name, summary, utilisation_text
from icefem.output.html.checks import check_blocks
from icefem.output.html.inputs import input_section
from icefem.output.html.page import Block, Finding, Grid, Text, grid, tone_of
from icefem.output.rule_tables import basis_tables
from icefem.output.workings import Legend, Symbols, load_table, symbols_of, working_table
from icefem.rules.fsicr import power_formulas

SCOPE = (
    "These are checks against the rule text, not class approval. The society's ordinary rules may ask more."
)
LOAD_CLAUSES = {"Baltic": "FSICR 4.2; KR Ch 1 301", "Polar": "KR Ch 2 203", "Arctic": "KR Ch 3 206"}


class Loaded(Protocol):
    """A side with its design load."""

    @property
    def load_formula(self) -> str: ...
    @property
    def load_terms(self) -> dict[str, float]: ...
    @property
    def load_height_mm(self) -> float | None: ...
    @property
    def load_length_mm(self) -> float | None: ...
    @property
    def frame_pressure_mpa(self) -> float | None: ...
    @property
    def basis(self) -> dict[str, dict[str, float]]: ...


def load_blocks(side: Loaded, family: str, symbols: Symbols, legend: Legend) -> list[Block]:
    if not side.load_formula:
        return [Text("The class puts no ice load here.")]
    table = load_table(f"Design load ({LOAD_CLAUSES[family]})", side.load_formula, side.load_terms, symbols)
    length = f" and {side.load_length_mm:.0f} mm long" if side.load_length_mm else ""
    patch = f"a patch {side.load_height_mm:.0f} mm high{length}"
    taken = f"The frames take {side.frame_pressure_mpa:.3f} MPa, on {patch}."
    return [grid(table, "wide"), Text(f"{taken} {legend.explain([(side.load_terms, symbols)])}")]


def worked_blocks(
    checks: Sequence[Check], title: str, symbols: Symbols, legend: Legend, waterlines_shown: bool = False
) -> list[Block]:
    """The checks, then their formulas. One without a formula has a limit that its clause states."""
    blocks = check_blocks(checks, title, "wide")
    if (table := working_table(checks, ["engine_output"] * waterlines_shown)).rows:
        blocks.append(grid(table, "wide"))
        if words := legend.explain((check.terms, symbols_of(check, symbols)) for check in checks):
            blocks.append(Text(words))
    return blocks


def waterline_blocks(waterlines: Sequence[WaterlinePower], legend: Legend) -> list[Block]:
    """The resistance and output at each."""
    symbols = power_formulas.SYMBOLS
    blocks: list[Block] = [
        grid(
            load_table(f"Output at a draught of {line.draught_m:g} m", line.formula, line.terms, symbols),
            "wide",
        )
        for line in waterlines
    ]
    return [*blocks, Text(legend.explain((line.terms, symbols) for line in waterlines))] if blocks else []


def basis_blocks(side: Loaded) -> list[Block]:
    return [grid(table, "pairs") for table in basis_tables(side.basis)]


def scantling_blocks(case: Case, title: str = "Scantlings, as built") -> Sequence[Block]:
    """What the case gives of its structure. The defaults of the shell model play no part in the rules."""
    tables = {"grillage": case.grillage, "steel": case.steel}
    grids = (block for block in input_section(tables, case, "").blocks if isinstance(block, Grid))
    rows = [row for each in grids for row in each.rows if row[1].style != "default"]
    return [Grid(title, (), rows, "pairs")]


def headline(verdict: Verdict, checks: Sequence[Check], findings: Sequence[Finding]) -> Finding:
    return Finding(tone_of(verdict, findings), f"Checks: {summary(checks) or 'none'}.")


def governing(checks: Sequence[Check]) -> tuple[str, str]:
    """The highest utilisation, and what it is of."""
    top = max(checks, key=lambda check: check.utilisation or 0, default=None)
    if not (top and top.utilisation):
        return "-", "No check has a utilisation."
    return (
        utilisation_text(top.utilisation, not top.ok),
        f"The highest utilisation: {check_name(top)}{f' ({top.clause})' * (top.clause != '-')}.",
    )
