"""What a direct analysis does not settle: the rule checks that still apply, and what it left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from icefem.case.model import Case
from icefem.case.side.grillage import PLATED
from icefem.checks.assessment import RuleChecks
from icefem.checks.checklist import STRENGTH
from icefem.checks.design_load import deductions
from icefem.checks.grillage.polar import additions_mm
from icefem.commands.direct.checks import AT_OPENINGS, DirectCheck
from icefem.commands.direct.members import PRIMARY_MEMBERS, member_groups
from icefem.commands.direct.nonlinear.cycle import LoadCycle
from icefem.commands.direct.problem import Problem
from icefem.structure.labels import kind_of


def carried_rule_checks(problem: Problem, rules: RuleChecks) -> list[DirectCheck]:
    """The primary members' rule checks that the analysis may not replace.

    It replaces the strength formulas of the Polar rules (KR Ch 2 205.4 and 213.2) but not their stability
    (205.5), and those of Baltic web frames (FSICR 4.6) but not of stringers (FSICR 4.1 excludes 4.3 to 4.5).
    """
    replaced = ("stringers", "web_frames") if problem.polar else ("web_frames",)
    return [
        DirectCheck(**vars(check))
        for check in rules.checks
        if check.member in problem.kinds and not (check.member in replaced and check.quantity in STRENGTH)
    ]


def failures_beyond(problem: Problem, rules: RuleChecks) -> Iterator[str]:
    """A warning, since the verdict is of the primary members alone."""
    failed = [
        f"{check.name} {check.quantity}".replace("_", " ")
        for check in rules.checks
        if check.ok is False and check.member not in problem.kinds
    ]
    if failed:
        yield f"Beyond the primary members that were analysed, these rule checks fail: {', '.join(failed)}."


def unchecked_parts(problem: Problem) -> Iterator[DirectCheck]:
    """Rows for the buckling that the class asks for, the openings, the extras and absent members."""
    reason = "beams cannot buckle; the shell model checks it" if problem.buckling and problem.beams else ""
    if problem.polar and not (problem.buckling or problem.nonlinear):
        reason = "direct.buckling = false skips it"
    for member in problem.members if reason else ():
        yield unmade(member, "buckling_factor", clause(problem.polar, "5(1)"), reason)
    yield from _at_openings(problem)
    yield from _of_extras(problem.case) if isinstance(problem.case, Case) else _of_import(problem)
    layout = problem.layout
    for each in () if layout.repeats else layout.of(*PRIMARY_MEMBERS):
        if each.position in layout.edges[each.axis]:
            reason = f"it lies on the model's edge; {layout.enlarging}"
            yield replace(unmade(each.part, "stress", "-", reason), name=layout.name_of([each]))
    for kind in PRIMARY_MEMBERS:
        if kind not in problem.kinds and layout.repeats:
            yield unmade(kind, "stress", "-", "the model has none inside it; add bays")


def _of_extras(case: Case) -> Iterator[DirectCheck]:
    for kind, extras in (("member", case.grillage.extra_members), ("sheet", case.grillage.extra_sheets)):
        reason = f"an extra {kind} stiffens the model, but neither its stress nor its buckling is checked"
        for name in dict.fromkeys(extra.name for extra in extras):
            yield unmade(name, "stress", "-", reason)


def _of_import(problem: Problem) -> Iterator[DirectCheck]:
    """What the mesh rules out, and the formulas that `carried_rule_checks` would have."""
    for member, quantity, reason in problem.gaps:
        yield unmade(member, quantity, problem.local_clause, reason)
    reason = "the analysis does not replace the rule's formulas, which are not applied to an imported mesh"
    for kind in problem.kinds:
        if problem.polar or kind == "stringers":
            yield unmade(kind, "scantlings", "KR Ch 2 205.5" if problem.polar else "FSICR 4.5", reason)


def omissions(problem: Problem, cycles: Sequence[LoadCycle]) -> Iterator[DirectCheck]:
    """Where the analysis falls short of the class's. A row without a clause is one that no class asks for."""
    options, load_clause = problem.options, problem.local_clause
    for quantity, reason in problem.load.shortfalls:
        yield unmade("girders", quantity, load_clause, reason)
    if problem.polar and problem.nonlinear and options.load_factor < 1:
        reason = f"direct.load_factor = {options.load_factor:g} puts on less than the rule's load"
        yield unmade("girders", "full_load", load_clause, reason)
    if problem.polar and not isinstance(problem.case, Case):
        reason = "the thicknesses of an imported mesh are used as given, so give net ones"
        yield unmade("girders", "net_scantlings", "KR Ch 2 207", reason)
    elif problem.polar and (thicker := _thicker_than_net(problem)):
        reason = f"less than the rule's addition for wear is taken off the {thicker}"
        yield unmade("girders", "net_scantlings", "KR Ch 2 207", reason)
    for member in dict.fromkeys(cycle.member for cycle in cycles if not cycle.stable):
        reason = "at full load the side is unstable in a mode that the imperfection does not start"
        yield unmade(member, "buckling", clause(problem.polar, "6(1)"), reason)
    for kind in dict.fromkeys(member.part for member in problem.layout.of(*PLATED)):
        yield unmade(
            kind, "stress", "-", "they are taken as supports; icefem rules has what the class asks of them"
        )
    if not (problem.polar or problem.buckling or problem.nonlinear):
        remedy = "the shell model checks it" if problem.beams else "direct.buckling = false skips it"
        for member in problem.kinds:
            yield unmade(member, "buckling_factor", "-", f"the Baltic rules do not ask for it; {remedy}")


def _thicker_than_net(problem: Problem) -> str:
    case = problem.case
    assert case.ship and isinstance(case, Case)
    shell, internal = additions_mm(case.rules, case.ship)
    taken = ((kind_of(label), mm) for label, mm in deductions(case).items())
    names = (name for name, mm in taken if mm < (shell if name == "plate" else internal))
    return ", ".join(dict.fromkeys(names)).replace("_", " ")


def _at_openings(problem: Problem) -> Iterator[DirectCheck]:
    """A web can pass on its net section, and yet yield and buckle at an opening that the model lacks."""
    for member, group in member_groups(problem.layout).items():
        specs, kind = [each.spec for each in group if each.spec], kind_of(member)
        if getattr(problem.case.rules, kind).cut_out_mm and not (
            specs and all(spec.cut_outs for spec in specs)
        ):
            reason = (
                f"rules.{kind}.cut_out_mm only lessens the shear area, which leaves out the stress at the "
                f"cut-outs and the frames' connections; give grillage.{kind}.cut_outs, and run shells"
            )
            yield unmade(member, AT_OPENINGS, clause(problem.polar, "3"), reason)


def clause(polar: bool, paragraph: str) -> str:
    return f"KR Ch 2 213.{paragraph}" if polar else "-"


def unmade(member: str, quantity: str, clause: str, reason: str) -> DirectCheck:
    return DirectCheck(member, quantity, clause, None, None, "", reason=reason)
