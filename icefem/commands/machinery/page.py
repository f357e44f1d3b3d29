"""The report of a ship's machinery."""

from icefem.case.machinery import Machinery
from icefem.case.ship_file import ShipFile
from icefem.commands.machinery import plots
from icefem.commands.machinery.result import MachineryResult
from icefem.output.check_tables import check_name, summary
from icefem.output.html.checks import check_blocks, check_findings
from icefem.output.html.inputs import input_section, synthetic
from icefem.output.html.page import (
    Block,
    Finding,
    Page,
    Section,
    grid,
    tone_of,
    warning_findings,
    warning_section,
)

_HEADLINES = {
    "pass": "The machinery passes every check",
    "incomplete": "No check of the machinery fails, but some were not made",
    "fail": "The machinery fails a check",
}
_MAX_HISTORIES = 6


def machinery_page(result: MachineryResult, file: ShipFile) -> Page:
    assert file.machinery
    findings = [
        *synthetic(result.name, file.source),
        *check_findings(result.checks, "of the machinery"),
        *warning_findings(result.warnings),
    ]
    top = max(result.checks, key=lambda check: check.utilisation or 0)
    tables = (result.load_table(), result.strength_table())
    inputs = {"ship": file.ship, "machinery": file.machinery}
    return Page(
        subject="Propulsion machinery in ice",
        name=result.name,
        facts=[f"Class {result.class_text}", result.rule_set, summary(result.checks)],
        headline=Finding(tone_of(result.verdict, ()), _HEADLINES[result.verdict]),
        figure=f"{top.utilisation:.2f}" if top.utilisation else "",
        meaning=f"is the highest utilisation: {check_name(top)}" if top.utilisation else "",
        findings=findings,
        sections=[
            Section(
                "Loads and strength", [grid(table, "pairs") for table in tables if table.rows], "columns"
            ),
            Section("Load cases and spectrum", _load_blocks(result)),
            Section("Torsional response", _line_blocks(result, file.machinery)),
            Section("Checks", check_blocks(result.checks, "Rule checks")),
            warning_section(result.warnings),
            input_section(
                inputs, None, "As given. The notes on the checks say what was assumed for the rest."
            ),
        ],
        scope="This is an assessment against the ice class's rules, not class approval.",
        verdict=result.verdict,
        document=file.document,
    )


def _load_blocks(result: MachineryResult) -> list[Block]:
    blocks: list[Block] = [grid(table) for table in result.load_case_tables()]
    if result.load_cycles and result.weibull_shape and result.forward_force_kn and result.backward_force_kn:
        forces = result.forward_force_kn, result.backward_force_kn
        blocks.append(plots.spectrum(result.load_cycles, result.weibull_shape, *forces))
    return blocks


def _line_blocks(result: MachineryResult, machinery: Machinery) -> list[Block]:
    blocks: list[Block] = [grid(table) for table in result.line_tables()]
    if result.natural_frequencies_hz:
        blocks.append(plots.campbell(result, machinery.blades, machinery.speed_rpm))
    if (line := result.line) and line.histories:
        blocks.append(plots.sweep(line.propeller_spring))
        for spring in line.springs[:_MAX_HISTORIES]:
            runs = [run for run in line.histories if run.spring == spring.name]
            blocks.append(plots.histories(runs, spring.vibratory_torque_knm))
    return blocks
