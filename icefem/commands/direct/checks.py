"""The checks of a direct analysis: the rules' stress criteria, each under its worst patch."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.ship import Ship
from icefem.checks.checklist import Check
from icefem.checks.grillage import baltic
from icefem.commands.direct.members import LinearModel, Nominal, member_groups
from icefem.commands.direct.search import Criterion, first_of_maxima
from icefem.rules import direct_analysis
from icefem.structure.labels import PLATE
from icefem.structure.layout import Layout
from icefem.structure.plates import Structure
from load_patches import Patch, UniformPatch

AT_OPENINGS = "strength_at_openings"


@dataclass(frozen=True)
class PatchFigures:
    length_mm: float
    height_mm: float
    pressure_mpa: float
    force_kn: float
    at_mm: tuple[float, float]

    @classmethod
    def of(cls, patch: Patch) -> "PatchFigures":
        force = patch.pressure * patch.length * patch.height / 1000
        return cls(patch.length, patch.height, patch.pressure, force, patch.centre)

    def uniform(self) -> Patch:
        return UniformPatch(self.length_mm, self.height_mm, centre=self.at_mm, pressure=self.pressure_mpa)

    def ranges(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of x and y, between the patch's edges."""
        x, y = self.at_mm
        dx, dy = self.length_mm / 2, self.height_mm / 2
        return (x - dx, x + dx), (y - dy, y + dy)


@dataclass(frozen=True)
class DirectCheck(Check):
    """A check under the `patch` that is worst for it. `at_mm` is the x and y where the member suffers most.

    A stress comes with the forces and the shear area of its section, and a buckling factor with the elastic
    one and the stress that it was corrected for. `opening` is "hole" or "cut-out".
    """

    patch: PatchFigures | None = None
    at_mm: tuple[float, float] | None = None
    shear_force_kn: float | None = None
    moment_knm: float | None = None
    shear_area_cm2: float | None = None
    from_shell_mm: float | None = None
    opening: str | None = None
    elastic_factor: float | None = None
    buckle_stress_mpa: float | None = None


def compared(
    names: tuple[str, str, str],
    limit: str,
    required: float,
    actual: float,
    unit: str,
    patch: Patch,
    **more: Any,
) -> DirectCheck:
    """`names` are the member, the quantity and the clause."""
    demand, supply = (required, actual) if limit == "min" else (actual, required)
    verdict = demand / supply, demand <= supply, supply - demand
    return DirectCheck(*names, required, actual, unit, *verdict, limit, patch=PatchFigures.of(patch), **more)


def _shear(nominal: Nominal) -> np.ndarray:
    return np.abs(nominal.web_shear)


def _bending(nominal: Nominal) -> np.ndarray:
    return np.maximum(np.abs(nominal.flange), np.abs(nominal.foot))


def _equivalent(nominal: Nominal) -> np.ndarray:
    return np.sqrt(_bending(nominal) ** 2 + 3 * nominal.web_shear**2)


def _flanges(nominal: Nominal) -> np.ndarray:
    return np.maximum(np.abs(nominal.flange), np.abs(nominal.plate))


def stress_criteria(
    case: Case | OwnCase, ship: Ship, layout: Layout, structure: Structure, member: str, beams: bool
) -> list[Criterion]:
    """`member` is the key of one of the `member_groups`."""
    members = member_groups(layout)[member]
    stress = structure.steels[members[0].label].yield_stress
    if ship.family == "Polar":
        clause = "KR Ch 2 213.5(3)"
        criteria = [
            Criterion(
                member, "shear_stress", _shear, direct_analysis.polar_shear_limit(stress), "KR Ch 2 213.5(2)"
            ),
            Criterion(member, "flange_stress", _flanges, direct_analysis.polar_flange_limit(stress), clause),
        ]
    else:
        rule_set = baltic.rule_set(ship.ice_class, case.rules.rule_set)
        clause = direct_analysis.baltic_clause(rule_set)
        shear_limit = direct_analysis.baltic_shear_limit(stress, rule_set, beams)
        criteria = [
            Criterion(member, "shear_stress", _shear, shear_limit, clause),
            Criterion(member, "bending_stress", _bending, stress, clause),
            Criterion(member, "equivalent_stress", _equivalent, stress, clause),
        ]
    # Plating that acts as a flange needs a check of its own only if it is of a weaker steel.
    strakes = (
        strake.label
        for strake in layout.plating
        if any(
            strake.ranges[each.axis][0] <= each.position <= strake.ranges[each.axis][1] for each in members
        )
    )
    skins = {PLATE: (tuple(strakes), lambda nominal: np.abs(nominal.plate))}
    if isinstance(case, Case) and members[0].section and case.grillage.is_diaphragm(members[0].section):
        skins["inner_side"] = ("inner_side",), lambda nominal: np.abs(nominal.flange)
    for part, (labels, of_skin) in skins.items():
        if (weaker := min(structure.steels[label].yield_stress for label in labels)) < stress:
            limit = direct_analysis.polar_flange_limit(weaker) if ship.family == "Polar" else weaker
            criteria.append(Criterion(member, f"{part}_stress", of_skin, limit, clause))
    return criteria


def severe_loadings(member: str, slenderness: np.ndarray) -> list[Criterion]:
    """What dents or buckles a member: shear, a compressed flange at a support, and the load at mid-span.

    `slenderness` weighs each section's shear by how soon its panel buckles.
    """
    return [
        Criterion(member, "shear", _shear),
        Criterion(member, "hogging", lambda nominal: -nominal.flange),
        Criterion(member, "sagging", lambda nominal: nominal.flange),
        Criterion(member, "panel_shear", lambda nominal: _shear(nominal) * slenderness[:, None]),
    ]


def stress_check(
    model: LinearModel, criterion: Criterion, patch: Patch, responses: np.ndarray
) -> DirectCheck:
    """`responses` (r,) are the model's under `patch`."""
    assert criterion.limit
    sections = model.sections[criterion.member]
    nominal = sections.nominal(responses)
    stresses = criterion.stress(nominal)
    worst = first_of_maxima(stresses)
    return compared(
        (criterion.member, criterion.quantity, criterion.clause),
        "max",
        criterion.limit,
        float(stresses.max()),
        "MPa",
        patch,
        at_mm=tuple(sections.places[worst].tolist()),
        shear_force_kn=float(nominal.shear_force[worst]) / 1e3,
        moment_knm=float(nominal.moment[worst]) / 1e6,
        shear_area_cm2=float(sections.shear_area[worst]) / 100,
    )


def own_limit(key: str) -> str:
    return f"the limit is icefem's own, as the rule gives no number; direct.{key} sets it"
