"""`direct`, the function behind `icefem direct`."""

from dataclasses import replace
from functools import partial

from icefem.case.reading import CaseLike, read_case
from icefem.checks.assessment import RuleChecks
from icefem.commands.direct import COMMAND
from icefem.commands.direct.analysis import analyse
from icefem.commands.direct.coverage import carried_rule_checks, failures_beyond, omissions
from icefem.commands.direct.findings import Findings
from icefem.commands.direct.members import group_name
from icefem.commands.direct.problem import Problem, pose
from icefem.commands.direct.report.files import write_direct
from icefem.commands.direct.result import DirectResult, Reactions, SearchedPatch
from icefem.commands.direct.search import UtilisationMap
from icefem.commands.direct.shell import ShellSide
from icefem.commands.mesh_check import halved, labelled
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.output.mesh_check import MeshCheck, changes
from icefem.progress import Progress

_NEGLIGIBLE = 0.005


def direct(
    case: CaseLike,
    *,
    beams: bool = False,
    check_mesh: bool = False,
    out: Out = None,
    progress: Progress | None = None,
) -> DirectResult:
    """Check the stringers and web frames of a Baltic or Polar Class side, each under its worst ice patch.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        beams: Use a beam grillage in place of shells.
        check_mesh: Solve again at half the element size, and give the change.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        Each check with its stress in MPa and its patch position in mm, what was not checked, and the
            verdict.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The analysis stopped short. Its `result` has what had converged.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> icefem.direct(case, beams=True).model
        'beams'
    """
    case = read_case(case)
    problem = pose(case, beams)
    rules = problem.rules
    finer = _finer(problem) if check_mesh else None
    folder = ResultsFolder(COMMAND, out)
    findings = analyse(problem, progress)
    result = _result(problem, rules, findings)
    if finer and result.converged:
        check = _mesh_check(findings, finer, progress)
        result = replace(result, mesh_check=check, warnings=(*result.warnings, *check.warnings))
    write = partial(write_direct, problem=problem, findings=findings)
    return folder.deliver(result, write, failure=findings.failure, source=case.source)


def _finer(problem: Problem) -> Problem:
    if not isinstance(problem.model, ShellSide):
        raise InputError(f"{problem.case.source}: `check_mesh` needs the shell model; run it without `beams`")
    return halved(problem.case, "direct.mesh_mm", problem.model.mesh_mm, pose)


def _mesh_check(coarse: Findings, finer: Problem, progress: Progress | None) -> MeshCheck:
    assert coarse.mesh_mm
    try:
        fine = analyse(finer, labelled(progress))
    except InputError:
        # Its locally refined mesh is over the size limit. That must not lose the first run.
        return MeshCheck(coarse.mesh_mm / 2, finer.model.nodes, False, ())
    before, after = (
        {
            f"{check.name if finer.layout.is_drawn else check.member}.{check.quantity}": _sizeable(
                check.utilisation
            )
            for check in each.checks
        }
        for each in (coarse, fine)
    )
    return MeshCheck(coarse.mesh_mm / 2, finer.model.nodes, not fine.failure, changes(before, after))


def _sizeable(utilisation: float | None) -> float | None:
    """A set that small is the solver's tolerance, and its change means nothing."""
    return utilisation and utilisation * (utilisation >= _NEGLIGIBLE)


def _reserve_factor(findings: Findings) -> float | None:
    found = (check.actual for check in findings.checks if check.quantity == "reserve_factor")
    return next((each for each in found if isinstance(each, float)), None)


def _result(problem: Problem, rules: RuleChecks, findings: Findings) -> DirectResult:
    case, cycles = problem.case, tuple(outcome.cycle for outcome in findings.outcomes)
    carried = carried_rule_checks(problem, rules)
    if problem.nonlinear and not problem.polar:
        carried += findings.stress_checks
    assert case.ship
    load, scan, layout, made = problem.load, findings.scan, problem.layout, findings.ranked
    highest = {check.member: check.utilisation or 0.0 for check in made}
    return DirectResult(
        name=case.name,
        ice_class=case.ship.ice_class,
        rule_set=load.rule_set,
        method=case.direct.method if case.direct else "linear",
        model="beams" if problem.beams else "shells",
        converged=not findings.failure,
        nodes=problem.model.nodes,
        mesh_mm=findings.mesh_mm,
        patches=tuple(
            SearchedPatch(each.patch.length, each.patch.height, each.patch.pressure, *each.ranges)
            for each in load.patches
        ),
        positions=scan.positions,
        utilisation=dict(sorted(highest.items())),
        governing=made[-1] if made else None,
        # So that a reader of `checks` alone never sees a pass that the rules deny.
        checks=(*findings.checks, *(check for check in carried if not check.ok)),
        rule_checks=tuple(carried),
        omissions=tuple(omissions(problem, cycles)),
        stress_checks=tuple(findings.stress_checks),
        cycles=cycles,
        warnings=(*findings.warnings, *failures_beyond(problem, rules)),
        map=UtilisationMap(
            scan.xs, scan.ys, findings.maps, layout.bay_lines(0), layout.bay_lines(1), load.waterlines
        ),
        sections=findings.sections,
        equilibrium_error=findings.equilibrium_error,
        fields=findings.fields,
        reserve_factor=_reserve_factor(findings),
        connections=findings.connections,
        reactions=tuple(
            Reactions(group_name(layout, each.check.member), each.check.patch, each.reactions)
            for each in findings.states[::-1]
            if each.check.patch
        ),
    )
