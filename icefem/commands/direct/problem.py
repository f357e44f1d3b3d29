"""A case as the direct analysis takes it: its model, load and criteria, with all input checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icefem.case.direct import DirectOptions
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.checks.assessment import RuleChecks, assess_rules
from icefem.checks.design_load import deductions
from icefem.commands.direct.checks import stress_criteria
from icefem.commands.direct.members import LinearModel, member_groups
from icefem.commands.direct.rule_load import RuleLoad, judged_ship, rule_load
from icefem.commands.direct.search import Criterion
from icefem.commands.direct.shell import ShellSide
from icefem.errors import InputError
from icefem.structure.grillage import build_grillage
from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout, lay_out

_NONLINEAR_KEYS = (
    "load_factor",
    "imperfection_mm",
    "set_limit_mm",
    "sideways_set_limit_mm",
    "plastic_strain_limit",
)


@dataclass(frozen=True, eq=False)
class Problem:
    case: Case | OwnCase
    options: DirectOptions
    polar: bool
    beams: bool
    layout: Layout
    load: RuleLoad
    criteria: list[Criterion]
    model: LinearModel
    # Of an imported mesh: its warnings, and the member, quantity and reason of each check that it rules out.
    mesh_warnings: tuple[str, ...] = ()
    gaps: tuple[tuple[str, str, str], ...] = ()

    @cached_property
    def rules(self) -> RuleChecks:
        return assess_rules(self.case) if isinstance(self.case, Case) else RuleChecks()

    @property
    def members(self) -> list[str]:
        """The keys of the groups of like members, each of which has its own checks."""
        return list(member_groups(self.layout))

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(map(kind_of, self.members)))

    @property
    def nonlinear(self) -> bool:
        return self.options.method == "nonlinear"

    @property
    def buckling(self) -> bool:
        """Whether a buckling factor is among the checks. Baltic beams leave it out, unless asked."""
        asked = self.options.buckling
        return not self.nonlinear and (self.polar or not self.beams if asked is None else asked)

    @property
    def local_clause(self) -> str:
        """The one that asks for the strength at openings and connections."""
        return "KR Ch 2 213.3" if self.polar else self.criteria[0].clause

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.mesh_warnings, *self.load.warnings, *_warnings(self)]))


def pose(case: Case | OwnCase, beams: bool = False) -> Problem:
    options = case.direct or DirectOptions()
    if isinstance(case, OwnCase):
        return _pose_imported(case, options, beams)
    with naming(case.source):
        ship, layout = judged_ship(case), lay_out(case.grillage)
        if not (members := member_groups(layout)):
            key = "grillage" if layout.is_drawn else "grillage.bays = [1, 1]"
            raise InputError(f"{key}: the model has no stringer or web frame inside it; {layout.enlarging}")
        if beams and options.method == "nonlinear":
            raise InputError('direct.method = "nonlinear": needs the shell model; run it without `beams`')
        load, deducted = rule_load(case, options, layout), deductions(case)
        structure = build_grillage(case, layout, deducted)
        criteria = [
            each
            for member in members
            for each in stress_criteria(case, ship, layout, structure, member, beams)
        ]
        model: LinearModel
        if beams:
            from icefem.commands.direct.beams import BeamSide

            model = BeamSide(case, layout, structure, deducted)
        else:
            model = ShellSide(case, layout, structure, options.mesh_mm)
    return Problem(case, options, ship.family == "Polar", beams, layout, load, criteria, model)


def _pose_imported(case: OwnCase, options: DirectOptions, beams: bool) -> Problem:
    from icefem.commands.direct.imported.building import import_side

    with naming(case.source):
        ship = judged_ship(case)
        if beams:
            raise InputError("`beams` needs a [grillage]; an imported mesh is analysed as shells")
        side, warnings, gaps = import_side(case)
        layout, structure = side.layout, side.structure
        load = rule_load(case, options, layout)
        criteria = [
            each
            for member in member_groups(layout)
            for each in stress_criteria(case, ship, layout, structure, member, beams)
        ]
        model = ShellSide(side, layout, structure, options.mesh_mm)
    return Problem(
        case, options, ship.family == "Polar", beams, layout, load, criteria, model, warnings, gaps
    )


def _warnings(problem: Problem) -> Iterator[str]:
    case, options, beams = problem.case, problem.options, problem.beams
    polar, nonlinear = problem.polar, problem.nonlinear
    if nonlinear and not polar:
        yield "The Baltic rules accept a direct analysis on its linear stresses alone, so those count too."
    if nonlinear and options.load_factor < 1:
        yield f"direct.load_factor = {options.load_factor:g} puts on less than the rule's load."
    primaries = [each for group in member_groups(problem.layout).values() for each in group]
    for member in primaries:
        given = getattr(case.rules, member.part).span_mm
        span = max(np.diff(problem.layout.supports_of(member)))
        if given and abs(given - span) > 0.05 * span:
            key = f"rules.{member.part}.span_mm"
            yield f"{key} is {given:g}, but they are analysed as modelled, {span:g} mm long."
    if beams and any(each.section and each.section.kind in ("L", "HP") for each in primaries):
        yield "Beams take a one-sided flange for a tee's. It also bends sideways, as the shell model shows."
    has_openings = any(each.spec and (each.spec.holes or each.spec.cut_outs) for each in primaries)
    unread = {
        **dict.fromkeys(("upper_waterline_mm", "lower_waterline_mm"), polar and not problem.layout.is_drawn),
        "load_lengths_mm": polar,
        **dict.fromkeys(_NONLINEAR_KEYS, not nonlinear),
        "peak_factor": not polar,
        "mesh_mm": beams,
        "buckling": nonlinear,
        "connection_limit_mpa": beams,
        **dict.fromkeys(("opening_radius_mm", "opening_limit_mpa"), nonlinear or not has_openings),
        "least_buckling_factor": not problem.buckling,
    }
    idle = [f"direct.{key}" for key in sorted(options.model_fields_set) if unread.get(key)]
    idle += ["model.mesh_mm"] if isinstance(case, OwnCase) and case.model.mesh_mm else []
    idle += ["[imperfection]"] if case.imperfection else []
    idle += ["rules.frames.intercostal"] if case.rules.frames.intercostal else []
    if idle:
        yield f"Without effect on this direct analysis: {', '.join(idle)}."
