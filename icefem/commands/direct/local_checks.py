"""The linear checks that need a finer mesh than the search: buckling, and the stress at openings."""

import numpy as np

from icefem.commands.direct.buckling import Buckle, buckling_checks, distinct, lowest_buckles, worst_buckles
from icefem.commands.direct.coverage import clause
from icefem.commands.direct.deformation import deformation, reactions_kn
from icefem.commands.direct.findings import Findings, MemberState, highest_of_each
from icefem.commands.direct.members import group_name
from icefem.commands.direct.meshing import FineZone
from icefem.commands.direct.openings import EdgeStress, worst_stress
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.shell import MeshedSide, ShellSide
from icefem.commands.direct.survey import Survey
from icefem.errors import ConvergenceError
from icefem.progress import Progress
from icefem.solver.elements.assembly import von_mises
from icefem.solver.elements.membrane import Membranes


def check_locally(
    problem: Problem, model: ShellSide, found: Survey, findings: Findings, report: Progress
) -> None:
    """Buckling and the openings, on one mesh that is fine round all that may govern."""
    side, moving, paragraph = model.side, problem.load.patches, clause(problem.polar, "5(1)")
    buckles: dict[str, list[Buckle]] = {}
    for member in problem.members if problem.buckling else ():
        report(f"buckling of the {group_name(side.layout, member)}")
        with findings.or_unmade(member, "buckling_factor", paragraph):
            buckles[member] = worst_buckles(side, member, found.buckling_starts(member), moving)
    zones: list[FineZone] = [zone for each in buckles.values() for buckle in each for zone in buckle.zones()]
    zones += [opening.zone() for each in found.openings.values() for opening, _ in each]
    if zones:
        report("solving the locally refined mesh")
        side = side.refined(zones)
    lowest, edges = dict[str, Buckle](), dict[str, EdgeStress]()
    for member in problem.members:
        if rivals := [worst_stress(side, *each, moving) for each in found.openings[member]]:
            edges[member] = max(rivals, key=lambda each: each.stress / each.limit)
            findings.checks.append(edges[member].check(problem.local_clause))
        if member in buckles:
            with findings.or_unmade(member, "buckling_factor", paragraph):
                patches = distinct(each.patch for each in buckles[member])
                fine = [each for patch in patches for each in lowest_buckles(side, member, patch)]
                least = problem.options.least_buckling_factor
                findings.checks += buckling_checks(member, fine, least, problem.polar, paragraph)
                if fine:
                    lowest[member] = min(fine, key=Buckle.factor)
    try:
        _keep_states(model, side, findings, lowest, edges)
    except ConvergenceError:
        findings.failure = findings.failure or "no linear equilibrium was found under a governing patch"
    side.release()


def _keep_states(
    model: ShellSide,
    side: MeshedSide,
    findings: Findings,
    buckles: dict[str, Buckle],
    edges: dict[str, EdgeStress],
) -> None:
    elastic = side.elastic
    for check in highest_of_each(findings.checks):
        assert check.patch
        member, patch = check.member, check.patch.uniform()
        state, opening = elastic.equilibrium(side.force(patch)), None
        stress = _membrane_stress(side, member, state.displacement)
        if edge := edges.get(member):
            displacement = elastic.tangent.solve(side.force(edge.patch))
            opening = edge, _membrane_stress(side, member, displacement)
        nominal, reactions = (
            model.sections[member].nominal(model.respond([patch])[:, 0]),
            reactions_kn(side, state),
        )
        findings.states.append(
            MemberState(check, side, stress, nominal, reactions, buckles.get(member), opening)
        )
    findings.fields, findings.equilibrium_error = deformation(side, elastic.elements, {"peak": state})


def _membrane_stress(side: MeshedSide, member: str, displacement: np.ndarray) -> np.ndarray:
    """(elements,): the von Mises stress of one group, and zero elsewhere."""
    membranes, stress = (
        Membranes(side.elastic.elements, side.elements_of(member)),
        np.zeros(len(side.flat.elements)),
    )
    stress[membranes.chosen] = von_mises(membranes.stress(displacement).mean(axis=1))
    return stress
