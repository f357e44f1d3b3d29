"""The strakes and members that a class checks on a side, and the worst result of each."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from icefem.case.model import Case
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.checks.belt import IceBelt, ice_belt
from icefem.checks.checklist import Check, Checklist
from icefem.checks.class_load import DesignLoad
from icefem.checks.design_load import class_load
from icefem.checks.grillage import arctic, baltic, polar
from icefem.checks.grillage.listed import listed_subjects
from icefem.checks.grillage.panel import Panel, Subject
from icefem.checks.grillage.regular import regular_subjects
from icefem.errors import InputError
from icefem.rules.common import NotRequired, OutOfRange
from icefem.structure.framing import Framing

_CHECKERS = {"Baltic": baltic.check_part, "Polar": polar.check_part, "Arctic": arctic.check_part}


class Scope(NamedTuple):
    """`panel` is at the case's ice patch, and `remark` says what was assumed of the ice belt."""

    subjects: list[Subject]
    panel: Panel
    remark: str = ""


def scope_of(case: Case, one_by_one: bool = False) -> Scope:
    """`one_by_one` surveys the members of a regular side too."""
    if case.grillage.is_regular and not one_by_one:
        subjects = regular_subjects(case)
        panel = subjects[0].panels[0]
        return Scope([*subjects, *listed_subjects(case, panel)], panel)
    # numpy would add a third to the time of a regular side's checks.
    from icefem.checks.grillage.survey import Survey
    from icefem.checks.patch_place import with_patch_placed

    assert case.ship
    belt = ice_belt(case) if case.grillage.is_drawn else IceBelt.everywhere(case.ship.region or "")
    if case.grillage.is_drawn and case.rules.stringers.belt_distance_mm:
        raise InputError(
            f"rules.stringers.belt_distance_mm = {case.rules.stringers.belt_distance_mm:g}: on a drawn side "
            "each stringer's distance follows from [[ship.waterlines]]; leave it out"
        )
    survey = Survey(case, belt)
    centre = with_patch_placed(case, survey.layout).load.tracks[0][0]
    panel, framing = survey.panel_at(centre), survey.layout.at(centre).framing
    frames = replace(panel.frames, spacing_mm=framing.spacing, span_mm=framing.span)
    panel = replace(panel, frames=frames)
    return Scope([*survey.subjects(), *listed_subjects(case, panel)], panel, belt.remark)


def check_subject(subject: Subject, ship: Ship, checklist: Checklist) -> None:
    """Adds the worst of each check over the subject's panels, and the basis of the worst of those."""
    worst: dict[tuple[str, str], Check] = {}
    bases = []
    for panel in subject.panels:
        own = _checked(subject.role, panel, ship)
        checklist.warnings += own.warnings
        for check in own.checks:
            name = check.member, check.quantity
            worst[name] = max(worst.get(name, check), check, key=severity)
        if basis := own.basis.get(subject.role):
            bases.append(
                (
                    sorted(((each.ok is False, each.utilisation or 0) for each in own.checks), reverse=True),
                    basis,
                )
            )
    for check in worst.values():
        if check.member == subject.role:
            checklist.checks.append(replace(check, member=subject.member, name=subject.name))
        elif check not in checklist.checks:
            checklist.checks.append(check)
    if subject.open_end and worst:
        reason = f"{subject.open_end}, and the formulas assume a support at both ends"
        checklist.checks.append(
            Check(subject.member, "end_support", "-", None, None, "", reason=reason, name=subject.name)
        )
    if bases:
        is_kind = subject.name == subject.member.replace("_", " ")
        checklist.basis[subject.member if is_kind else subject.name] = max(bases, key=lambda each: each[0])[1]


def _checked(role: str, panel: Panel, ship: Ship) -> Checklist:
    found = Checklist()
    if panel.region != ship.region:
        ship = ship.model_copy(update={"region": panel.region})
    try:
        load = _load(ship, panel.rules, panel.framing)
    except NotRequired:
        return found
    except OutOfRange as reason:
        found.row(role, "thickness" if role == "plate" else "section_modulus", "-").unchecked(str(reason))
    else:
        _CHECKERS[ship.family](panel, role, ship, load, found)
    return found


@lru_cache(maxsize=64)
def _load(ship: Ship, rules: RuleOptions, framing: Framing) -> DesignLoad:
    return class_load(ship, rules, framing)


def severity(check: Check) -> tuple[bool, bool, float]:
    """A failure may have no utilisation, and an open check is worse than any that passes."""
    return check.ok is False, check.ok is None, check.utilisation or 0
