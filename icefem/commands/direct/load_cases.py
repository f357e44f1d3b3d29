"""A nonlinear analysis: the patches that each group is loaded with, and what they leave."""

import math

from icefem.commands.direct.buckling import Buckle, distinct, is_near, lowest_buckle, worst_buckles
from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.coverage import clause
from icefem.commands.direct.deformation import deformation, reactions_kn
from icefem.commands.direct.findings import Findings, MemberState, highest_of_each
from icefem.commands.direct.members import group_name
from icefem.commands.direct.nonlinear.assessment import (
    both_signs,
    cycle_checks,
    lowest_reserve,
    reserve_check,
)
from icefem.commands.direct.nonlinear.cycle import Outcome
from icefem.commands.direct.nonlinear.model import far_field
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.search import stresses
from icefem.commands.direct.shell import MeshedSide, ShellSide
from icefem.commands.direct.survey import Survey
from icefem.progress import Progress
from icefem.side.fields import equilibrium_error
from icefem.solver.elements.assembly import von_mises
from icefem.solver.model import LAYERS


def load_to_limits(
    problem: Problem, model: ShellSide, found: Survey, findings: Findings, report: Progress
) -> None:
    """The most utilised group goes first, as the others need only be loaded up to its reserve factor."""
    options, paragraph, coarse = problem.options, clause(problem.polar, "6"), far_field(model.side)
    lowest = math.inf
    for check in highest_of_each(found.checks)[::-1]:
        member, outcomes = check.member, list[Outcome]()
        openings = found.openings[member]
        with findings.or_unmade(member, "permanent_set", paragraph):
            report(f"buckling of the {group_name(problem.layout, member)}")
            for buckle in _load_cases(problem, model.side, found, check):
                near = [opening for opening, patch in openings if is_near(patch, buckle.patch)]
                own = [each for each in problem.criteria if each.member == member]
                linear = stresses(model, own, model.respond([buckle.patch]))[:, 0] / [
                    each.limit for each in own
                ]
                pair = both_signs(coarse, buckle, near, options, linear.max(), lowest, report)
                outcomes, findings.outcomes = outcomes + pair, findings.outcomes + pair
                lowest = min([lowest, *(each.first_limit.factor for each in pair if each.first_limit)])
                if any(each.cycle.carried < 1 for each in pair):
                    break
            findings.checks += cycle_checks(member, outcomes, options, paragraph)
    if (weakest := lowest_reserve(findings.outcomes)) and not findings.failure:
        findings.checks.append(reserve_check(weakest, options, paragraph))
    if not all(
        each.cycle.stable and each.cycle.to_limit and each.cycle.to_limit.stable for each in findings.outcomes
    ):
        findings.warnings.append(
            "On some load paths the side becomes unstable in a mode that the imperfection does not start, so "
            "it may be weaker than found; see `stable` in the cycles."
        )
    _keep_loaded_states(model, findings, weakest)


def _load_cases(problem: Problem, side: MeshedSide, found: Survey, governing: DirectCheck) -> list[Buckle]:
    """A group's patches, each with its buckle on the search's mesh, and none that all but repeats another."""
    assert governing.patch
    member, severe = governing.member, found.severe[governing.member]
    patches = [governing.patch.uniform(), severe["hogging"], severe["sagging"], severe["shear"]]
    patches += [patch for _, patch in found.openings[member][:2]]
    cases = worst_buckles(side, member, found.buckling_starts(member), problem.load.patches)[:1]
    others = distinct([*(each.patch for each in cases), *patches])[len(cases) :]
    cases += [lowest_buckle(side, member, patch) for patch in others]
    return sorted(cases, key=lambda each: not is_near(each.patch, patches[0]))


def _keep_loaded_states(model: ShellSide, findings: Findings, weakest: Outcome | None) -> None:
    """The equilibrium error is the cycles' largest."""
    for check in highest_of_each(findings.checks):
        alike = [
            each
            for each in findings.outcomes
            if (each.cycle.member, each.cycle.patch) == (check.member, check.patch)
        ]
        outcome = next((each for each in alike if each is weakest), alike[0])
        side, state = outcome.buckle.side, next(iter(outcome.states.values()))
        stress = von_mises(outcome.elements.stresses(state)[:, :, LAYERS // 2].mean(axis=1))
        nominal = model.sections[check.member].nominal(model.respond([outcome.patch])[:, 0])
        findings.states.append(
            MemberState(check, side, stress, nominal, reactions_kn(side, state), outcome.buckle)
        )
    if findings.states:
        findings.fields = deformation(side, outcome.elements, outcome.states).fields
        findings.equilibrium_error = max(
            equilibrium_error(next(iter(each.states.values())), each.buckle.side.model.fixed)
            for each in findings.outcomes
        )
