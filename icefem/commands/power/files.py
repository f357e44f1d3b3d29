"""The files that the engine output leaves in its results folder."""

from pathlib import Path

from icefem.case.ship_file import ShipFile
from icefem.commands.power.result import PowerResult
from icefem.output.html.checks import check_findings
from icefem.output.html.inputs import input_section, synthetic
from icefem.output.html.page import Page, Section, warning_findings, warning_section
from icefem.output.html.workings import SCOPE, headline, waterline_blocks, worked_blocks
from icefem.output.sheets import summary_records, write_csv, write_xlsx
from icefem.output.workings import Legend, check_records, step_records
from icefem.rules.fsicr.power_formulas import SYMBOLS


def write_power(result: PowerResult, folder: Path, file: ShipFile) -> None:
    rows = check_records(result.checks)
    write_csv(folder / "power.csv", rows)
    facts = {
        "name": result.name,
        "class": result.ice_class,
        "rules": result.rule_set,
        "verdict": result.verdict,
    }
    steps = [
        record
        for line in result.waterlines
        for record in step_records(line.formula, line.terms, SYMBOLS, waterline=f"{line.draught_m:g} m")
    ]
    sheets = {
        "summary": summary_records(
            facts | {"required_kw": result.required_kw}, file.document, result.warnings
        ),
        "output": steps or step_records(result.formula, result.terms, SYMBOLS),
        "checks": rows,
    }
    write_xlsx(folder / "power.xlsx", sheets)
    _page(result, file).write(folder)


def _page(result: PowerResult, file: ShipFile) -> Page:
    legend = Legend()
    sections = [
        Section("Waterlines", waterline_blocks(result.waterlines, legend)),
        Section("Checks", worked_blocks(result.checks, "Checks", SYMBOLS, legend, bool(result.waterlines))),
        warning_section(result.warnings),
        input_section({"ship": file.ship, "rules": file.rules}, file, "As the file gives them."),
    ]
    findings = [*check_findings(result.checks, "of the ship"), *synthetic(file.name, file.source)]
    findings += warning_findings(result.warnings)
    return Page(
        subject="Engine output",
        name=result.name,
        facts=[result.ice_class, result.rule_set],
        headline=headline(result.verdict, result.checks, findings),
        figure=f"{result.required_kw:,.0f} kW",
        meaning=f"The output that the class requires ({result.clause}).",
        findings=findings,
        sections=sections,
        scope=SCOPE,
        verdict=result.verdict,
        document=file.document,
    )
