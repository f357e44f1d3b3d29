"""The rule's load, derived factor by factor, as a report shows it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from icefem.checks.design_load import class_load
from icefem.checks.load_steps import Working, load_working
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.result import DirectResult, applied_patches
from icefem.commands.direct.rule_load import judged_ship
from icefem.output.html.page import Block, Text, grid
from icefem.output.result import Table
from icefem.output.workings import SYMBOLS, Legend, Symbols, load_table
from icefem.rules import direct_analysis
from icefem.rules.formula import Terms, used
from icefem.rules.formula import steps as worked
from icefem.rules.fsicr import formulas as baltic_formulas

# The clause of each step, by its symbol.
_FSICR = {
    "k": "4.2.2",
    "c_d": "4.2.2, Table 4-2",
    "c_p": "4.2.2, Table 4-3",
    "c_a": "4.2.2",
    "p": "4.2.2",
    "p_d": "4.1",
}
_KR = dict.fromkeys(_FSICR, "301.1") | {
    "c_d": "301.1, Table 1.2",
    "c_p": "301.1, Table 1.3",
    "p_d": "308.3(2)",
}
_POLAR = {"w": "203.3", "b": "203.3", "P_avg": "203.4(1)", "AF": "203.5", "PPF": "205.4(2)", "p": "213.3"}


def load_blocks(result: DirectResult, problem: Problem) -> list[Block]:
    rows = [
        (
            f"{each.length_mm:.0f}",
            f"{each.height_mm:.0f}",
            f"{each.pressure_mpa:.3f}",
            f"{each.length_mm * each.height_mm * each.pressure_mpa / 1000:.0f}",
            *(" to ".join(dict.fromkeys(str(round(end)) for end in ends)) for ends in (each.x_mm, each.y_mm)),
        )
        for each in result.patches
    ]
    columns = ("length, mm", "height, mm", "pressure, MPa", "force, kN", "centre's x, mm", "centre's y, mm")
    title = f"The patches, tried in a linear analysis at {result.positions:,} positions"
    legend, symbols = Legend(), SYMBOLS["Polar" if problem.polar else "Baltic"]
    derived = list(_polar(problem) if problem.polar else _baltic(problem))
    return [
        *(grid(table, "wide") for table, _ in derived),
        Text(legend.explain((terms, symbols) for _, terms in derived)),
        grid(Table(title, rows, columns)),
        *(Text(f"The load applied in the cycles is {text}.") for text in applied_patches(result)),
    ]


def _working(problem: Problem, region: str | None) -> Working:
    case, framing = problem.case, problem.layout.framing
    ship = judged_ship(case).model_copy(update={"region": region})
    found = replace(problem.rules, framing=framing, load=class_load(ship, case.rules, framing))
    return load_working(case.model_copy(update={"ship": ship}), found)


def _baltic(problem: Problem) -> Iterator[tuple[Table, Terms]]:
    """The factors that all load lengths share, and then each length's own."""
    formula, terms = _working(problem, problem.load.patches[0].region)
    is_kr = problem.local_clause.startswith("KR")
    clauses = {
        symbol: f"{'KR Ch 1' if is_kr else 'FSICR'} {each}"
        for symbol, each in (_KR if is_kr else _FSICR).items()
    }
    symbols = {**SYMBOLS["Baltic"], "p_d": ("pressure of a direct analysis", "MPa")}
    shared = f"{formula.removesuffix(baltic_formulas.PRESSURE)}c_p = c_p"
    steps = [(shared, terms)]
    factors = {step.symbol: step.value for step in worked(shared, terms)}
    for each in problem.load.patches:
        own = f"l_a = l_a; {baltic_formulas.PRESSURE}; p_d = {direct_analysis.BALTIC_PRESSURE_FACTOR} * p"
        steps.append((own, factors | {"l_a": each.patch.length / 1000}))
    yield _table("The ice pressure", steps, symbols, clauses), used(shared, terms)


def _polar(problem: Problem) -> Iterator[tuple[Table, Terms]]:
    """Each hull area's. Only the first gives the glancing impact, unless another's differs."""
    shown = ""
    for each in problem.load.patches:
        formula, terms = _working(problem, each.region)
        impact = formula[: formula.index(";", formula.index("P_avg = "))]
        average = worked(impact, terms)[-1].value
        terms |= {"P_avg": average, "PPF": each.patch.pressure / average / terms["AF"]}
        formula = f"{impact + '; ' if impact != shown else ''}AF = AF; PPF = PPF; p = AF * PPF * P_avg"
        of_impact = "203.2(2)" if "DF = " in impact else "203.2(1)"
        clauses = {
            step.symbol: direct_analysis.with_iacs_number(f"KR Ch 2 {_POLAR.get(step.symbol, of_impact)}")
            for step in worked(formula, terms)
        }
        yield (
            _table(f"Hull area {each.region}", [(formula, terms)], SYMBOLS["Polar"], clauses),
            used(impact, terms),
        )
        shown = impact


def _table(
    title: str, formulas: Sequence[tuple[str, Terms]], symbols: Symbols, clauses: Mapping[str, str]
) -> Table:
    """With the clause of each step. A step that equals itself is a value from a table, or a given one."""
    rows = []
    for formula, terms in formulas:
        table = load_table(title, formula, terms, symbols)
        for (words, symbolic, *figures), step in zip(table.rows, worked(formula, terms), strict=True):
            symbolic = symbolic.partition(" = ")[0] if step.expression == step.symbol else symbolic
            rows.append(
                (words.removesuffix(" on the frames"), symbolic, *figures, clauses.get(step.symbol, ""))
            )
    return Table(title, rows, (*table.columns, "clause"))
