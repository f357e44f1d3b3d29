"""Rule checks and the mesh check, as findings and as tables."""

import re
from collections.abc import Sequence

from icefem.checks.checklist import Check
from icefem.output.check_tables import by_remark, check_name, check_tables, failures_text, grounds
from icefem.output.html.page import Block, Finding, Section, Text, Tone, grid, plural
from icefem.output.mesh_check import MeshChange, MeshCheck
from icefem.output.rule_tables import unit_text

# The default mesh is meant to give the load within this.
SETTLED = 0.02


def check_findings(checks: Sequence[Check], subject: str, unmade: Tone = "caution") -> list[Finding]:
    """`subject` follows "checks", as "of the grillage"."""
    made, findings = [check for check in checks if check.ok is not None], []
    if failed := sum(check.ok is False for check in made):
        verb = "fails" if failed == 1 else "fail"
        text = f"{failed} of {plural(len(made), 'check')} {subject} {verb}: {failures_text(made)}."
        findings.append(Finding("fail", text))
    elif made:
        top = max(made, key=lambda check: check.utilisation or 0)
        highest = f" The highest is {check_name(top)} ({grounds(top)})." if top.utilisation else ""
        findings.append(Finding("ok", f"Checks {subject}: {len(made)} made, and none fails.{highest}"))
    findings += [Finding(unmade, text) for text in _not_made(checks, subject)]
    assumed = by_remark((check, check.reason) for check in made if check.reason and check.utilisation)
    findings += [Finding("note", f"For {text}.") for text in assumed]
    doubted = by_remark((check, check.doubt) for check in made if check.doubt)
    return findings + [Finding("caution", f"A doubtful reading of the rule, for {text}.") for text in doubted]


def _not_made(checks: Sequence[Check], subject: str) -> list[str]:
    """One line for all that lack only an input, and one for each other reason."""
    unmade = [check for check in checks if check.ok is None]
    lacking = [check for check in unmade if re.fullmatch(r"give \S+", check.reason)]
    lines = [
        f"Not checked: {text}."
        for text in by_remark((each, each.reason) for each in unmade if each not in lacking)
    ]
    if lacking:
        keys = ", ".join(dict.fromkeys(check.reason.removeprefix("give ") for check in lacking))
        lines.append(f"{plural(len(lacking), 'check')} {subject} could not be made without {keys}.")
    return lines


def check_blocks(checks: Sequence[Check], title: str, style: str = "checks") -> list[Block]:
    tables = check_tables(checks, title)
    if not tables:
        return []
    main = grid(tables[0])
    rows = [[cell._replace(text=unit_text(cell.text)) for cell in row] for row in main.rows]
    return [
        main._replace(rows=rows, style=style),
        *(grid(notes, "notes")._replace(title="") for notes in tables[1:]),
    ]


def mesh_findings(
    check: MeshCheck | None, governing: MeshChange | None, allowed: float = SETTLED
) -> list[Finding]:
    if check is None:
        return []
    finer = f"on elements of half the size, {check.mesh_mm:.3g} mm"
    if not (check.converged and governing):
        return [Finding("caution", f"The mesh check did not reach its end {finer}, so it confirms nothing.")]
    name, coarse, fine, change = governing.cells()
    if governing.fine is None:
        return [Finding("caution", f"The mesh check ends in another way {finer}; see its table.")]
    tone: Tone = "ok" if abs(governing.change or 0) <= allowed else "caution"
    by = f" ({change})" if governing.change is not None else ""
    name, _, unit = name.rpartition(", ")
    what, fine = (f"utilisation ({name})", fine) if unit == "utilisation" else (name, f"{fine} {unit}")
    return [Finding(tone, f"Mesh check: {finer}, the {what} goes from {coarse} to {fine}{by}.")]


def mesh_section(check: MeshCheck | None, remark: str) -> Section:
    return Section("Mesh check", [grid(check.table()), Text(remark)] if check else [])
