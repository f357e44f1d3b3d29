"""The files that a rule check leaves in its results folder."""

from pathlib import Path

from icefem.case.model import Case
from icefem.commands.rules.result import RulesResult
from icefem.output.html.checks import check_findings
from icefem.output.html.inputs import input_section, synthetic
from icefem.output.html.page import Page, Section, warning_findings, warning_section
from icefem.output.html.workings import (
    SCOPE,
    basis_blocks,
    governing,
    headline,
    load_blocks,
    scantling_blocks,
    worked_blocks,
)
from icefem.output.sheets import summary_records, write_csv, write_xlsx
from icefem.output.workings import SYMBOLS, Legend, check_records, step_records


def write_rules(result: RulesResult, folder: Path, case: Case) -> None:
    assert case.ship
    rows, family = check_records((*result.checks, *result.ship_checks)), case.ship.family
    write_csv(folder / "rules.csv", rows)
    facts = {
        "name": result.name,
        "class": result.ice_class,
        "region": result.region,
        "rules": result.rule_set,
    }
    sheets = {
        "summary": summary_records(facts | {"verdict": result.verdict}, case.document, result.warnings),
        "load": step_records(result.load_formula, result.load_terms, SYMBOLS[family]),
        "checks": rows,
    }
    write_xlsx(folder / "rules.xlsx", sheets)
    _page(result, case, family).write(folder)


def _page(result: RulesResult, case: Case, family: str) -> Page:
    symbols, legend, every = SYMBOLS[family], Legend(), (*result.checks, *result.ship_checks)
    findings = [
        *check_findings(result.checks, "of the grillage"),
        *check_findings(result.ship_checks, "of the rest of the ship", unmade="note"),
        *synthetic(case.name, case.source),
        *warning_findings(result.warnings),
    ]
    load = load_blocks(result, family, symbols, legend)
    checks = worked_blocks(result.checks, "Checks", symbols, legend)
    sections = [
        Section("Design load", load),
        Section("Grillage", [*scantling_blocks(case), *checks, *basis_blocks(result)]),
        Section("Rest of the ship", worked_blocks(result.ship_checks, "Checks", symbols, legend)),
        warning_section(result.warnings),
        input_section({"ship": case.ship, "rules": case.rules}, case, "As the case gives them."),
    ]
    facts = [each for each in (result.ice_class, result.region, result.rule_set) if each]
    return Page(
        "Rule check",
        result.name,
        facts,
        headline(result.verdict, every, findings),
        *governing(every),
        findings=findings,
        sections=sections,
        scope=SCOPE,
        verdict=result.verdict,
        document=case.document,
    )
