"""A direct analysis from start to finish."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.coverage import unchecked_parts
from icefem.commands.direct.findings import Findings
from icefem.commands.direct.load_cases import load_to_limits
from icefem.commands.direct.local_checks import check_locally
from icefem.commands.direct.members import PRIMARY_MEMBERS, group_name
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.shell import ShellSide
from icefem.commands.direct.survey import connection_rows, section_rows, survey, utilisation_map
from icefem.progress import Progress
from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout


def analyse(problem: Problem, progress: Progress | None = None) -> Findings:
    """A failure to converge leaves its checks unmade, and is named in `failure`."""
    model, members, report = problem.model, problem.members, progress or (lambda _: None)
    report("searching for the worst patch positions")
    found = survey(problem)
    findings = Findings(
        scan=found.scan,
        mesh_mm=model.mesh_mm if isinstance(model, ShellSide) else None,
        stress_checks=found.checks,
        maps={kind: utilisation_map(found.scan, problem.criteria, kind) for kind in problem.kinds},
        sections=[row for each in members for row in section_rows(problem, each, found)],
        connections=list(connection_rows(problem, found)),
        warnings=problem.warnings,
    )
    if not problem.nonlinear:
        findings.checks += found.checks
    findings.warnings += _end_warning(findings, problem.layout)
    if isinstance(model, ShellSide):
        (load_to_limits if problem.nonlinear else check_locally)(problem, model, found, findings, report)
        model.release()
    findings.checks += unchecked_parts(problem)
    order = sorted({*members, *PRIMARY_MEMBERS})
    findings.checks.sort(key=lambda check: [*order, check.member].index(check.member))
    return _by_kind(findings, problem)


def _by_kind(findings: Findings, problem: Problem) -> Findings:
    """Results have the kind of member as `member`, and its group's places as `name`."""

    def named(check: DirectCheck) -> DirectCheck:
        if check.member not in problem.members or check.name != check.member.replace("_", " "):
            return check
        return replace(check, member=kind_of(check.member), name=group_name(problem.layout, check.member))

    cycles = [
        each._replace(cycle=replace(each.cycle, member=kind_of(each.cycle.member)))
        for each in findings.outcomes
    ]
    checks, stress_checks = (list(map(named, each)) for each in (findings.checks, findings.stress_checks))
    return replace(findings, checks=checks, stress_checks=stress_checks, outcomes=cycles)


def _end_warning(findings: Findings, layout: Layout) -> Iterator[str]:
    """Stringers often suffer most at the model's ends, where the ship may have no bulkhead."""
    bays, xs = layout.bay_lines(0), findings.scan.xs
    checks = [check for check in findings.stress_checks if check.member == "stringers"]
    if not checks or len(bays) < 4 or not layout.repeats:
        return
    worst = max(checks, key=lambda check: check.utilisation or 0)
    assert worst.at_mm and worst.utilisation
    middle = findings.maps["stringers"][:, np.abs(xs - bays.mean()) <= (bays[1] - bays[0]) / 2]
    inside = np.nanmax(middle, initial=0)
    if not bays[1] < worst.at_mm[0] < bays[-2] and 0 < inside < 0.9 * worst.utilisation:
        yield (
            "The stringers are stressed most in an end bay, where the model's edge fixes them as a bulkhead "
            f"would: {worst.utilisation:.2f} of the limit, against about {inside:.2f} with the patch midway "
            "along the model. If the side runs on, keep the patch from the ends with direct.search_x_mm."
        )
