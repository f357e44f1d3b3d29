"""The report of a direct analysis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from icefem.checks.design_load import deductions
from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.findings import Findings
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.report.cycles import cycle_blocks
from icefem.commands.direct.report.load import load_blocks
from icefem.commands.direct.report.members import member_section
from icefem.commands.direct.report.positions import LETTERS, position_blocks
from icefem.commands.direct.report.state import deformed, quality
from icefem.commands.direct.result import (
    DirectResult,
    analysed_checks,
    applied_patches,
    as_permissible,
    by_limit,
    finer_failures,
    places_tables,
    reserve_check,
)
from icefem.commands.direct.shell import MeshedSide, ShellSide
from icefem.output.check_tables import check_name
from icefem.output.drawings.scaled import Area
from icefem.output.html.checks import check_blocks, check_findings, mesh_findings, mesh_section
from icefem.output.html.inputs import case_tables, file_name, input_section, synthetic
from icefem.output.html.model_views import ModelViews
from icefem.output.html.page import (
    Block,
    Finding,
    Grid,
    Page,
    Points,
    Section,
    Text,
    grid,
    plural,
    tone_of,
    warning_findings,
    warning_section,
)
from icefem.output.html.side import drawings, edge_supports, parts_table
from icefem.rules.direct_analysis import with_iacs_number
from icefem.structure.grillage import build_grillage

# The keys of [model] that bear on `run` alone.
_UNREAD = ("mesh_mm", "symmetry", "large_deflection", "shortcuts")


def direct_page(result: DirectResult, problem: Problem, found: Findings, scan: Path) -> Page:
    """`scan` is the picture of the utilisation over the patch's position."""
    case = problem.case
    findings = [Finding("fail", f"Not converged: {found.failure}.")] if found.failure else []
    findings += check_findings([*analysed_checks(result), *result.omissions], "of the analysis")
    findings += check_findings(result.rule_checks, "that the analysis does not replace")
    findings += [Finding("note", f"The load applied is {text}.") for text in _loads(result)]
    findings += [*_mesh(result), *synthetic(case.name, case.source), *warning_findings(result.warnings)]
    side = found.states[-1].side if found.states else None
    if not side and isinstance(problem.model, ShellSide):
        side = problem.model.side
    views = ModelViews(side.model.mesh) if side else None
    sections = [
        Section("Checks", _checks(result, problem.polar)),
        warning_section(result.warnings),
        input_section(_inputs(result, problem), case, "Values marked as default were not in the case."),
        Section("Assumptions", [Points(list(_assumptions(problem)))]),
        Section("Structure", _drawings(result, problem)),
        Section("Mesh, thicknesses and boundary conditions", _model(result, problem, side, views)),
        Section("The rule's load", load_blocks(result, problem)),
        Section("Patch positions and reactions", position_blocks(result, problem, scan)),
        *(
            member_section(each, letter, problem)
            for letter, each in zip(LETTERS, found.states[::-1], strict=False)
        ),
        Section("Loading and unloading", cycle_blocks(result)),
        Section("Deformed structure", deformed(result, problem, views)),
        mesh_section(result.mesh_check, "All other figures in this report are from the coarser mesh."),
        Section("Numerical quality", quality(result)),
    ]
    assert case.ship
    facts = [f"Ice class {result.ice_class}", case.ship.region, f"{result.method}, on {result.model}"]
    facts.append(file_name(case.source) if case.source != "case" else None)
    return Page(
        "Direct analysis of stringers and web frames",
        result.name,
        [fact for fact in facts if fact],
        Finding(tone_of(result.verdict, findings), _headline(result)),
        *_governing(result),
        findings,
        sections,
        "This is an assessment against the rules' criteria, not class approval.",
        verdict=result.verdict,
        document=case.document,
    )


def _inputs(result: DirectResult, problem: Problem) -> dict[str, Any]:
    case, unused = problem.case, dict[str, None]()
    if not problem.nonlinear:
        unused["load_factor"] = None
    if all(check.quantity != "opening_stress" for check in result.checks):
        unused["opening_radius_mm"] = None
    tables = case_tables(case, "load", "limits", "imperfection", "size", "model", "direct")
    tables["model"] = case.model.model_copy(update=dict.fromkeys(_UNREAD))
    tables["direct"] = problem.options.model_copy(update={"mesh_mm": result.mesh_mm, **unused})
    return tables


def _loads(result: DirectResult) -> list[str]:
    if result.method == "nonlinear":
        return applied_patches(result)
    patch = result.governing and result.governing.patch
    if not patch:
        return []
    size = f"{patch.length_mm:.0f} x {patch.height_mm:.0f} mm at {patch.pressure_mpa:.3f} MPa"
    return [f"{patch.force_kn:.0f} kN in the analysis's governing check: {size}"]


def _headline(result: DirectResult) -> str:
    rows = (*result.checks, *result.omissions)
    failed, unmade = (sum(check.ok is outcome for check in rows) for outcome in (False, None))
    finer = len(finer_failures(result.mesh_check))
    parts = [] if result.converged else ["not converged"]
    if result.converged and not result.failed and result.governing:
        parts.append(f"the primary members pass {'the checks that were made' if unmade else 'every check'}")
    if failed:
        parts.append(f"the primary members fail {plural(failed, 'check')}")
    if finer:
        parts.append(
            f"the primary members fail {plural(finer, 'more check' if failed else 'check')} on the finer mesh"
        )
    if unmade:
        parts.append(f"{plural(unmade, 'check')} {'was' if unmade == 1 else 'were'} not made")
    return "; ".join(parts).capitalize()


def _governing(result: DirectResult) -> tuple[str, str]:
    if reserve := reserve_check(result):
        meaning = f"is the reserve factor on the rule's load, of the {reserve.name}: {reserve.reason}."
        return f"{math.floor(100 * (result.reserve_factor or 0)) / 100:.2f}", meaning
    rated = (each for each in result.checks if each.utilisation is not None)
    if not (check := max(rated, key=lambda each: each.utilisation or 0, default=None)):
        return "No result", "No check could be made."
    figure = max(check.utilisation or 0, 0 if check.ok else 1.001)
    among = "the highest utilisation" + (" in the analysis" if check.ok else "")
    limit = "a permissible" if check.limit == "max" else "a required"
    amounts = (" ".join(filter(None, (f"{each:.4g}", check.unit))) for each in (check.actual, check.required))
    return f"{figure:.3f}", f"is {among}: {check_name(check)}, {f' against {limit} '.join(amounts)}."


def _mesh(result: DirectResult) -> list[Finding]:
    if not (check := result.mesh_check):
        return []
    findings = mesh_findings(check, max(check.changes, key=lambda change: change.coarse or 0, default=None))
    if names := finer_failures(check):
        findings.append(Finding("fail", f"Failed on the finer mesh alone, which counts: {'; '.join(names)}."))
    return findings


def _checks(result: DirectResult, polar: bool) -> list[Block]:
    iacs = " A number such as I2.17 is that of the same clause in IACS UR I2." if polar else ""
    blocks: list[Block] = [Text(f"By {result.rule_set}, each under the patch that is worst for it.{iacs}")]
    for limit, title, checks in by_limit([*analysed_checks(result), *result.omissions]):
        blocks += _check_table(checks, title, limit)
    blocks += _check_table(result.rule_checks, "Rule checks that still apply", "")
    blocks += (grid(table, "wide") for table in places_tables(result))
    if result.method == "nonlinear" and result.stress_checks[0] not in result.rule_checks:
        blocks += _check_table(
            result.stress_checks, "Linear stresses, which are not part of the verdict", "max"
        )
    return blocks


def _check_table(checks: Sequence[DirectCheck], title: str, limit: str) -> list[Block]:
    blocks = check_blocks([replace(check, clause=with_iacs_number(check.clause)) for check in checks], title)
    if blocks and isinstance(table := blocks[0], Grid):
        worded = as_permissible if limit == "max" else str
        head, *rows = (
            [cell._replace(text=worded(cell.text)) for cell in row] for row in (table.head, *table.rows)
        )
        blocks[0] = table._replace(head=head, rows=rows, style="checks wide")
    return blocks


def _assumptions(problem: Problem) -> Iterator[str]:
    if problem.beams:
        yield "The frames and primary members are Timoshenko beams, each on its effective breadth of plate."
    else:
        yield (
            "Plate, frames and primary members are shells. Shear, bending and flange stresses are nominal: "
            "they come from the forces in each cut through a member, so no corner of the mesh decides them. "
            "A connection's shear is the force that one frame passes to the member's web and collar. "
            "A web without cut-outs is welded to both sides of each frame."
        )
    yield f"{edge_supports(problem.layout)} A web frame spans from deck to deck, or the model's whole height."
    yield (
        "The class's patch is moved over the side in a linear elastic analysis, and lies wholly on it. "
        "No sea pressure or hull-girder load is added."
    )
    if problem.buckling and not problem.beams:
        yield (
            "A buckling factor is on the rule's load. It is the lowest eigenvalue of the webs and flanges, "
            "corrected for plasticity by the Johnson-Ostenfeld parabola on the stress in the buckle."
        )
    if problem.nonlinear:
        yield (
            "Under its most severe patches, each group of members is loaded and unloaded with plasticity, "
            "large deflections, and an imperfection of either sign in the shape of its lowest buckling mode. "
            "The load is then raised until the first limit is reached."
        )
    yield "The plate and the frames are not checked here; the rules' formulas govern them."


def _drawings(result: DirectResult, problem: Problem) -> list[Block]:
    case = problem.case
    structure = build_grillage(case, problem.layout, deductions(case))
    if not (patch := result.governing and result.governing.patch):
        return drawings(case, problem.layout, structure, [], "")
    area = Area(*patch.ranges(), f"{patch.length_mm:.0f} × {patch.height_mm:.0f}")
    return drawings(case, problem.layout, structure, [area], "The patch is that of the governing check.")


def _model(
    result: DirectResult, problem: Problem, side: MeshedSide | None, views: ModelViews | None
) -> list[Block]:
    if not (side and views):
        taken = ", ".join(
            f"{name.replace('_', ' ')} {size:g} mm" for name, size in deductions(problem.case).items() if size
        )
        steel = f"Taken off for corrosion: {taken}." if taken else "Thicknesses are as built."
        return [Text(f"The beam grillage has {result.nodes:,} nodes. {steel}")]
    shell, text = (
        side.model,
        f"The search ran on {result.nodes:,} nodes, with shell elements of {result.mesh_mm:.3g} mm.",
    )
    if problem.nonlinear:
        text += (
            " Each patch then has a mesh of its own, fine under it and round the member, and coarse "
            f"elsewhere. The governing one has {len(side.flat.nodes):,} nodes."
        )
    elif len(side.flat.nodes) > result.nodes:
        text += (
            f" Refined round the buckles and openings that may govern, the mesh has {len(side.flat.nodes):,}."
        )
    caption = "The model from inboard, by thickness. Black dots are constrained nodes."
    return [
        Text(text),
        views.model(shell.fixed, (), caption),
        parts_table(shell),
    ]
