"""The head of a run's report: its verdict, its governing figure and what qualifies them."""

from dataclasses import replace
from typing import NamedTuple

from icefem.case.model import Case
from icefem.commands.run.result import RunResult
from icefem.output.check_tables import failures_text
from icefem.output.cycle_tables import largest_set_mm
from icefem.output.html.checks import SETTLED, check_findings, mesh_findings
from icefem.output.html.page import Finding, plural, worst

# Near the limit, the set grows with about the third power of the load.
_SETTLED_SET = 3 * SETTLED


class Head(NamedTuple):
    headline: str
    figure: str
    meaning: str
    findings: list[Finding]


def head_of(result: RunResult) -> Head:
    if not result.converged:
        main = _unconverged(result)
    elif capacity := result.capacity_kn:
        main = _capacity(result, capacity)
    else:
        main = _set(result)
    checks, finer = (*result.checks, *result.ship_checks), _mesh(result)
    findings = [*main.findings, *_on_the_way(result), *finer]
    findings += check_findings(result.checks, "of the grillage")
    findings += check_findings(result.ship_checks, "of the rest of the ship", unmade="note")
    if not result.checks:
        findings.append(
            Finding(
                "note" if result.verdict == "pass" else "caution",
                f"No rule check was made, as {why_unchecked(result)}.",
            )
        )
    rules = ""
    if failed := sum(check.ok is False for check in checks):
        rules = f"; {plural(failed, 'rule check')} {'fails' if failed == 1 else 'fail'}"
    elif unmade := sum(check.ok is None for check in result.checks):
        rules = f"; {plural(unmade, 'rule check')} of the grillage could not be made"
    elif result.checks and result.verdict == "pass":
        rules = "; the grillage meets its rule checks"
    turned = ", but the finer mesh changes the verdict" if worst(finer) == "fail" else ""
    return main._replace(headline=main.headline + turned + rules, findings=findings)


def why_unchecked(result: RunResult) -> str:
    if result.input.ship is None:
        return "the case names no ice class"
    return (
        "its class has no checks for this region"
        if isinstance(result.input, Case)
        else "the mesh is imported"
    )


def limit_text(result: RunResult) -> str:
    limit = result.input.limits.permanent_set
    return limit if limit.endswith("mm") else f"{limit} = {result.limit_set_mm:.1f} mm"


def _unconverged(result: RunResult) -> Head:
    findings = [Finding("fail", result.warnings[0])]
    if result.cycles:
        ended, largest = plural(len(result.cycles), "cycle"), largest_set_mm(result.cycles)
        text = f"{ended} ended before that, with a set of up to {largest:.2f} mm."
        findings.append(Finding("note", text))
    if result.collapse_kn:
        meaning = f"on one frame is the most that the side bore. It collapses by {result.collapse_mode}."
        return Head("Not converged: the side collapses", f"{result.collapse_kn:.1f} kN", meaning, findings)
    meaning = (
        "The analysis stopped short. The figures below end at its last converged state, and are no capacity."
    )
    return Head("Not converged", "No result", meaning, findings)


def _capacity(result: RunResult, load: float) -> Head:
    findings, design = [], result.design_load_kn
    collapses = result.governed_by == "collapse"
    if result.governed_by == "imperfection" and (check := result.imperfection_check):
        headline = "Capacity found"
        reaches = {
            "frame": f"leaves the allowable permanent set, {limit_text(result)},",
            "plate": f"dents the plate to the limit, {limit_text(result)},",
        }.get(check.governed_by or "", "is the collapse load")
        meaning = f"on one frame {reaches} with an imperfection. Without, it is {check.perfect_kn:.1f} kN."
        if check.collapse_mode:
            findings.append(
                Finding("caution", "With the imperfection it collapses, and has no reserve beyond.")
            )
    elif result.governed_by == "plate":
        headline = "Capacity found"
        meaning = f"on one frame dents the plate between the frames to the limit, {limit_text(result)}."
        later = (
            f"the frame reaches the limit at {result.load_at_limit_set_kn:.1f} kN"
            if result.load_at_limit_set_kn
            else f"the side collapses at {result.collapse_kn:.1f} kN, by {result.collapse_mode}"
        )
        findings.append(Finding("note", f"The plate governs; {later}."))
    elif not collapses:
        headline = "Capacity found"
        meaning = f"on one frame leaves the allowable permanent set, {limit_text(result)}."
    else:
        headline = "The side collapses before the allowable permanent set"
        meaning = (
            f"on one frame is the collapse load, and so the capacity. It collapses by {result.collapse_mode}."
        )
        findings.append(
            Finding(
                "caution",
                f"It collapses before it has a set of {limit_text(result)}, and has no reserve beyond.",
            )
        )
    for name, other in (("design", design), ("measured", result.measured_kn)):
        if other:
            text = f"The capacity is {_ratio(load, other)} times the {name} load, {other:.1f} kN."
            findings.append(Finding("ok" if load >= other else "fail", text))
    if design:
        times = f"{'only ' if load < design else ''}{_ratio(load, design)} times the design load"
        headline = f"{headline}, at {times}" if collapses else f"Capacity is {times}"
    elif not collapses:
        headline += ", with no design load to set it against"
    if load < (result.measured_kn or 0):
        headline += "; it is below the measured load"
    return Head(headline, f"{load:.1f} kN", meaning, findings)


def _ratio(load: float, other: float) -> str:
    """Never rounded up to 1."""
    return f"{load / other if load >= other else min(load / other, 0.99):.2f}"


def _set(result: RunResult) -> Head:
    largest, peak = largest_set_mm(result.cycles), max(cycle.peak_kn for cycle in result.cycles)
    load, count = result.input.load, len(result.cycles)
    history = plural(count, "hit" if load.hits or load.history else "slide" if load.moves else "cycle")
    history += f" of {'up to ' if count > 1 else ''}{peak:.1f} kN"
    meaning = f"is the frame's largest permanent set, from {history} on one frame."
    within = largest <= result.limit_set_mm
    percent = 100 * largest / result.limit_set_mm
    text = (
        f"The set is {percent if within else max(percent, 100.1):.1f} % of the limit, {limit_text(result)}."
    )
    findings = [Finding("ok" if within else "fail", text)]
    if design := result.design_load_kn:
        text = f"The highest load put on is {_ratio(peak, design)} times the design load, {design:.1f} kN."
        findings.append(Finding("note" if peak >= design else "caution", text))
    headline = f"The permanent set {'is within' if within else 'exceeds'} {result.input.limits.permanent_set}"
    if within and max(cycle.plate_dent_mm for cycle in result.cycles) > result.limit_set_mm:
        headline += " in the frame, but not in the plate"
    if peak < (design or 0):
        headline += ", at less than the design load"
    return Head(headline, f"{largest:.2f} mm", meaning, findings)


def _on_the_way(result: RunResult) -> list[Finding]:
    findings = []
    dent = max((cycle.plate_dent_mm for cycle in result.cycles), default=0)
    if dent > result.limit_set_mm and not result.capacity_kn:
        findings.append(
            Finding("fail", f"The plate between the frames is dented by {dent:.1f} mm, more than the limit.")
        )
    if result.first_yield_kn and (factor := result.safety_factors.first_yield) and factor < 1:
        text = (
            f"The steel first yields, at one point, at {result.first_yield_kn:.1f} kN: below the design load."
        )
        findings.append(Finding("note", text))
    return findings


def _mesh(result: RunResult) -> list[Finding]:
    if not (check := result.mesh_check):
        return []
    governing = check.leading
    is_set = bool(governing and governing.quantity == "permanent_set_mm")
    findings = mesh_findings(check, governing, _SETTLED_SET if is_set else SETTLED)
    coarse = replace(result, mesh_check=None).analysis_checks
    passed = {each.quantity for each in coarse if each.ok}
    if turned := [each for each in result.analysis_checks if each.ok is False and each.quantity in passed]:
        findings.append(Finding("fail", f"Failed on the finer mesh alone: {failures_text(turned)}."))
    return findings
