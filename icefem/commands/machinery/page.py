"""The report of a ship's machinery."""

from typing import Any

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
    inputs = {"ship": file.ship} | _input_tables(file.machinery)
    return Page(
        subject="Propulsion machinery in ice",
        name=result.name,
        facts=[f"Class {result.class_text}", result.rule_set, summary(result.checks)],
        headline=Finding(tone_of(result.verdict, findings), _HEADLINES[result.verdict]),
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


def _input_tables(machinery: Machinery) -> dict[str, Any]:
    """A table of its own for each part, so that none is longer than a page."""
    tables: dict[str, Any] = {"machinery": {}}
    for key, value in machinery.model_dump(exclude_unset=True).items():
        if isinstance(value, dict):
            tables[key] = _one_entry_a_row(value)
        elif value and isinstance(value, tuple) and isinstance(value[0], dict):
            tables |= {f"{key} {number}": _one_entry_a_row(each) for number, each in enumerate(value, 1)}
        else:
            tables["machinery"][key] = value
    return tables


def _one_entry_a_row(table: dict[str, Any]) -> dict[str, Any]:
    rows: dict[str, Any] = {}
    for key, value in table.items():
        if value and isinstance(value, tuple) and isinstance(value[0], dict):
            rows |= {f"{key} {number}": each for number, each in enumerate(value, 1)}
        else:
            rows[key] = value
    return rows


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
