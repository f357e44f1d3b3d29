"""Formulas as a reader follows them: in symbols, then with the numbers put in."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from icefem.checks.checklist import Check
from icefem.output.check_tables import check_name
from icefem.output.result import Table, plain
from icefem.output.rule_tables import unit_text
from icefem.output.sheets import Records
from icefem.rules.arctic import formulas as arctic
from icefem.rules.formula import SYMBOL, Terms, steps
from icefem.rules.fsicr import formulas as baltic
from icefem.rules.fsicr import power_formulas
from icefem.rules.polar import formulas as polar

Symbols = Mapping[str, tuple[str, str]]

SYMBOLS: dict[str, Symbols] = {
    "Baltic": baltic.SYMBOLS,
    "Vanern": baltic.SYMBOLS,
    "Polar": polar.SYMBOLS,
    "Arctic": arctic.SYMBOLS,
}
_GREEK = dict(
    zip(
        ("alpha", "beta", "gamma", "Delta", "eta", "mu", "sigma", "tau", "phi", "psi", "sqrt"),
        "αβγΔημστφψ√",
        strict=True,
    )
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Line(NamedTuple):
    """One step, as text. `numbers` is empty where it would repeat the `value`."""

    symbol: str
    formula: str
    numbers: str
    value: str


def number(value: float) -> str:
    """To four digits, without an exponent."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{float(f'{value:.4g}'):f}".rstrip("0").rstrip(".")


def typeset(text: str) -> str:
    text = re.sub(r"[A-Za-z]+", lambda word: _GREEK.get(word[0], word[0]), text).replace(" - ", " − ")
    return re.sub(r"\^(\d+)(?![.\d])", lambda power: power[1].translate(_RAISED), text)


def lines(formula: str, terms: Terms) -> list[Line]:
    """A table of the rule is one line, with what it is entered with."""
    if formula and not (worked := steps(formula, terms)):
        entered = ", ".join(f"{name.replace('_', ' ')} = {number(value)}" for name, value in terms.items())
        return [Line("", formula, entered, "")]
    found = []
    for step in worked if formula else ():
        put_in, value = _with_numbers(step.expression, step.known), number(step.value)
        symbolic = typeset(f"{step.symbol} = {step.expression}").replace(" * ", " · ")
        found.append(Line(step.symbol, symbolic, "" if put_in == value else put_in, value))
    return found


def _with_numbers(expression: str, known: Terms) -> str:
    def value(name: re.Match[str]) -> str:
        return f"({number(known[name[0]])})" if known[name[0]] < 0 else number(known[name[0]])

    return typeset(SYMBOL.sub(value, expression)).replace(" * ", " × ")


def meaning(symbol: str, symbols: Symbols) -> tuple[str, str] | None:
    """What it stands for, and its unit. A number at its end may be that of a station, or 0 for the bulb."""
    if symbol in symbols:
        return symbols[symbol]
    stem, _, station = symbol.rpartition("_")
    if station.isdigit() and stem in polar.AT_STATIONS and symbols is polar.SYMBOLS:
        return f"{symbols[stem][0]}, {f'station {station}' if int(station) else 'bulb'}", symbols[stem][1]
    return None


def load_table(title: str, formula: str, terms: Terms, symbols: Symbols) -> Table:
    """A load, or an output, factor by factor."""
    rows = []
    for line in lines(formula, terms):
        words, unit = meaning(line.symbol, symbols) or ("", "")
        rows.append((words, line.formula, line.numbers, line.value, unit_text(unit)))
    return Table(title, rows, ("factor", "formula", "with the numbers", "value", "unit"))


def working_table(checks: Iterable[Check], brief: Container[str] = ()) -> Table:
    """A step that one member's checks share is given once. The `brief` quantities get their last step alone."""
    rows, seen = [], set[tuple[str, Line]]()
    for check in checks:
        if not check.formula:
            continue
        *before, last = lines(check.formula, check.terms)
        before = [] if check.quantity in brief else before
        label = f"{check_name(check)} ({check.clause})"
        for line in (each for each in before if (check.name, each) not in seen):
            rows.append((label, line.formula, line.numbers, line.value, ""))
            label = ""
        rows.append(
            (label, last.formula, last.numbers, last.value or str(check.required), unit_text(check.unit))
        )
        seen |= {(check.name, line) for line in before}
    return Table("Formulas", rows, ("check", "formula", "with the numbers", "value", "unit"))


def symbols_of(check: Check, symbols: Symbols) -> Symbols:
    """The engine output has symbols of its own."""
    return power_formulas.SYMBOLS if check.quantity == "engine_output" else symbols


class Legend:
    """Explains each symbol of one report where it first appears."""

    def __init__(self) -> None:
        self._explained: set[str] = set()

    def explain(self, uses: Iterable[tuple[Terms, Symbols]]) -> str:
        new = [each for each in dict.fromkeys(self._entries(uses)) if each not in self._explained]
        self._explained.update(new)
        return f"Symbols: {'; '.join(new)}." if new else ""

    @staticmethod
    def _entries(uses: Iterable[tuple[Terms, Symbols]]) -> Iterator[str]:
        for terms, symbols in uses:
            for symbol in (each for each in terms if each not in ("material_class", "temperature")):
                known = symbol if symbol in symbols else symbol.rpartition("_")[0]
                if meaning(symbol, symbols):
                    words, unit = symbols[known]
                    yield f"{typeset(known)}, {words}{f' ({unit_text(unit)})' if unit else ''}"


def check_records(checks: Iterable[Check], **first: str) -> Records:
    """Rows of a sheet. The working is text, as each check has other terms."""
    return [
        first
        | {key: value for key, value in plain(check).items() if key != "terms"}
        | {"numbers": "; ".join(_in_a_cell(line) for line in lines(check.formula, check.terms))}
        for check in checks
    ]


def step_records(formula: str, terms: Terms, symbols: Symbols, **first: str) -> Records:
    """The terms, then the steps, with their values as numbers."""
    rows = [(symbol, "", "", value) for symbol, value in terms.items()]
    for step, line in zip(steps(formula, terms), lines(formula, terms), strict=True):
        rows.append((step.symbol, step.expression, line.numbers, step.value))
    return [
        first
        | {
            "symbol": symbol,
            "meaning": words,
            "formula": expression,
            "numbers": put_in,
            "value": value,
            "unit": unit,
        }
        for symbol, expression, put_in, value in rows
        for words, unit in [meaning(symbol, symbols) or ("", "")]
    ]


def _in_a_cell(line: Line) -> str:
    return " = ".join(filter(None, (typeset(line.symbol), line.numbers, line.value)))
