"""The side as a grillage of Timoshenko beams, assembled by scikit-fem.

Each frame and member bends with its effective breadth of plate, and is built in at the model's edges.
Open sections have next to no torsional stiffness, so crossing beams share their deflection alone. The
plate hands the pressure to the two frames beside it by the lever rule.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import skfem
from scipy.sparse import block_diag, csr_array, vstack
from scipy.sparse.linalg import splu

from icefem.case import size_limits
from icefem.case.model import Case
from icefem.case.side.grillage import PLATED
from icefem.case.side.section import Section
from icefem.commands.direct.grid_loads import grid_loads
from icefem.commands.direct.members import SectionCuts, member_groups, on_member
from icefem.errors import InputError
from icefem.structure.layout import BAY_MEMBERS, Layout
from icefem.structure.members import Member
from icefem.structure.plates import Structure
from icefem.structure.section_properties import effective_breadth, section_properties
from icefem.structure.stiffener import thinned, web_depth
from load_patches import Patch

_ELEMENTS_PER_SPAN = 40
_NOT_BEAMS = (
    "double_side",
    "vertical_radius_mm",
    "horizontal_radius_mm",
    "web_angle_deg",
    "extra_members",
    "extra_sheets",
)


@dataclass(frozen=True)
class BeamSection:
    """Stiffnesses in N and mm; the moduli are at the flange's outer face and at the plate's mid-plane."""

    bending: float
    shear: float
    shear_area: float
    flange_modulus: float
    plate_modulus: float


class BeamSide:
    """A `LinearModel`, whose responses are the beams' deflections and rotations."""

    def __init__(
        self, case: Case, layout: Layout, structure: Structure, deductions: dict[str, float]
    ) -> None:
        _refuse_what_is_no_beam(case, layout)
        supports = layout.supports
        count = _ELEMENTS_PER_SPAN * (len(supports) - 1)
        along_frames = np.interp(
            np.arange(count + 1) / _ELEMENTS_PER_SPAN, np.arange(len(supports)), supports
        )
        self._lines = (layout.frame_lines, along_frames)[:: -1 if layout.across else 1]
        shape = len(self._lines[0]), len(self._lines[1])
        nodes = shape[0] * shape[1]
        key = "grillage" if layout.is_drawn else f"grillage.bays = {list(case.grillage.bays)}"
        what = f"{key}: the beams' {nodes:,} nodes count as"
        size_limits.DOFS.check(6 * nodes, what, "use fewer bays")
        grid = np.arange(nodes).reshape(shape)
        members = [member for member in layout.members if member.part not in PLATED]
        beam_of = cache(lambda axis, section: _Beam(self._lines[1 - axis], section))
        beams = [
            beam_of(each.axis, beam_section(case, layout, structure, each, deductions)) for each in members
        ]

        def nodes_of(member: Member) -> np.ndarray:
            return grid.take(np.abs(self._lines[member.axis] - member.position).argmin(), member.axis)

        # The grid's deflections come first among the degrees of freedom, and then each beam's own.
        total, dofs = grid.size, []
        on_decks = [node for deck in layout.of(*PLATED) for node in nodes_of(deck)]
        for member, beam in zip(members, beams, strict=True):
            own = total + np.arange(beam.size)
            total += len(own)
            own[beam.deflections] = np.where(np.isin(nodes_of(member), on_decks), -1, nodes_of(member))
            own[beam.ends] = -1
            dofs.append(own)
        self._used = np.setdiff1d(np.concatenate(dofs), [-1])
        picks = [self._picking(own) for own in dofs]
        joining = vstack(picks, "csr")
        self._factors = splu((joining.T @ block_diag([beam.stiffness for beam in beams]) @ joining).tocsc())
        self._loaded = self._used[self._used < grid.size]
        self.nodes = grid.size
        self.sections = {
            key: SectionCuts.joined(
                [
                    beam.sections(key, member.position, pick)
                    for member, beam, pick in zip(members, beams, picks, strict=True)
                    if member in group
                ]
            )
            for key, group in member_groups(layout).items()
        }

    def respond(self, patches: Sequence[Patch]) -> np.ndarray:
        forces = np.zeros((len(self._used), len(patches)), order="F")
        loads = grid_loads(self._lines[0], self._lines[1], patches)
        forces[: len(self._loaded)] = loads[self._loaded].toarray()
        return self._factors.solve(forces)

    def _picking(self, dofs: np.ndarray) -> csr_array:
        """From the grillage's free degrees of freedom to one beam's."""
        free = np.flatnonzero(dofs >= 0)
        places = free, np.searchsorted(self._used, dofs[free])
        return csr_array((np.ones(len(free)), places), (len(dofs), len(self._used)))


class _Beam:
    """Quadratic deflection w and rotation t, with two Gauss points: exact at the nodes, under nodal loads."""

    def __init__(self, nodes: np.ndarray, section: BeamSection) -> None:
        basis = skfem.Basis(skfem.MeshLine(nodes), skfem.ElementLineP2() * skfem.ElementLineP2(), intorder=3)

        @skfem.BilinearForm
        def energy(w: Any, t: Any, v: Any, s: Any, _: Any) -> Any:
            return section.bending * t.grad[0] * s.grad[0] + section.shear * (w.grad[0] - t) * (v.grad[0] - s)

        elemental = energy.elemental(basis)
        self.stiffness, self.size = elemental.tocsr(), basis.N
        self.deflections, self.ends = basis.nodal_dofs[0], basis.nodal_dofs[:, [0, -1]].ravel()
        self._nodes, self._section = nodes, section
        self._matrices, self._dofs = elemental.tolocal(), basis.element_dofs.T

    def sections(self, member: str, position: float, pick: csr_array) -> SectionCuts:
        """At both ends of each element, from its end forces."""
        count, section = 2 * len(self._matrices), self._section
        dofs = np.repeat(self._dofs, 2, axis=0).ravel()
        places = np.repeat(np.arange(count), self._dofs.shape[1]), dofs

        def end_forces(rows: list[int], sign: float) -> csr_array:
            weights = sign * self._matrices[:, rows] * np.array([[-1], [1]])
            return csr_array((weights.ravel(), places), (count, self.size)) @ pick

        shear, moment = end_forces([0, 2], 1), end_forces([1, 3], -1)
        plate = -moment / section.plate_modulus
        weights = shear, moment, shear / section.shear_area, moment / section.flange_modulus, plate, plate
        along = np.ravel(list(pairwise(self._nodes)))
        return SectionCuts(on_member(member, position, along), np.full(count, section.shear_area), weights)


def beam_section(
    case: Case, layout: Layout, structure: Structure, member: Member, deductions: dict[str, float]
) -> BeamSection:
    """As deep as the shell model's, on the effective breadth that the rule checks use at its middle."""
    assert member.section
    middle, options = sum(member.ends) / 2, getattr(case.rules, "frames" if member.is_frame else member.part)
    strake = layout.plating_at((middle, member.position) if member.axis else (member.position, middle))
    plate, steel = strake.thickness - deductions[strake.label], structure.steels[member.label]
    net: Section = thinned(member.section, deductions[member.label])
    depth, cut_out = web_depth(net, plate, case.model.flange_offset), getattr(options, "cut_out_mm", 0.0)
    lines = layout.lines(member.axis, middle, None if member.is_frame else BAY_MEMBERS[member.axis])
    spacing, span = (
        round(high - low, 6)
        for low, high in (layout.strip(member.axis, lines, member.position), layout.span_of(member, middle))
    )
    breadth = options.effective_breadth_mm or effective_breadth(spacing, options.span_mm or span)
    clear = replace(net, web_height=depth - (plate + net.flange_thickness) / 2)
    properties = section_properties(clear, plate, breadth)
    inertia, centroid = properties.inertia_mm4, properties.centroid_mm - plate / 2
    return BeamSection(
        bending=steel.young_mpa * inertia,
        shear=steel.young_mpa / (2 * (1 + steel.poisson)) * depth * net.web_thickness,
        shear_area=(depth - cut_out) * net.web_thickness,
        flange_modulus=inertia / (depth + net.flange_thickness / 2 - centroid),
        plate_modulus=inertia / centroid,
    )


def _refuse_what_is_no_beam(case: Case, layout: Layout) -> None:
    grillage = case.grillage
    keys = [key for key in _NOT_BEAMS if getattr(grillage, key) != type(grillage).model_fields[key].default]
    for path, table in grillage.tables():
        keys += [
            f"{path}.{key}"
            for key in ("end_brackets", "holes", "cut_outs", "sniped")
            if getattr(table, key, None)
        ]
    for member in layout.members:
        if member.spec and member.ends != tuple(layout.edges[1 - member.axis]):
            keys.append(f"{member.spec.tables['section']}.{'xy'[1 - member.axis]}_mm")
    if not {*layout.conditions[0], *layout.conditions[1]} <= {"pinned", "clamped"}:
        keys.append("edges")
    if keys:
        raise InputError(
            f"grillage.{keys[0]}: `beams` models a flat grillage of upright beams of constant section, "
            "built in at its edges, and would leave this out; run the shell model instead, without `beams`"
        )
