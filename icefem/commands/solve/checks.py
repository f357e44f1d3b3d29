"""Whether a deck's model can be solved as it stands. A deck is never changed in what it means."""

from dataclasses import replace

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.deck import Deck
from icefem.formats.abaqus.steps import Step
from icefem.formats.drilling import drilling_axes
from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.rigid_motion import loose_pieces
from icefem.formats.soundness import (
    coincident_nodes,
    opposed_neighbours,
    with_hanging_nodes_named,
    with_valid_shapes,
)
from icefem.mesh.shell import ShellMesh
from icefem.solver.elements.joined import JoinedElements
from icefem.solver.model import Material, ShellModel
from icefem.solver.nonlinear.ramp import pressure_forces


def shell_mesh(mesh: ImportedMesh) -> ShellMesh:
    """A part for each material."""
    names = tuple(material.name for material in mesh.materials)
    return ShellMesh(mesh.nodes, mesh.elements, mesh.thickness, mesh.material, names, offset=mesh.offset)


def shell_model(mesh: ImportedMesh, step: Step) -> ShellModel:
    materials = tuple(
        Material(each.young, each.poisson, each.curve, each.kinematic) for each in mesh.materials
    )
    large = step.large_deflection
    return ShellModel(
        shell_mesh(mesh), materials, step.constrained, large, beams=mesh.beams, constraints=mesh.constraints
    )


def checked(deck: Deck) -> Deck:
    """Without unused nodes, with unloaded rigid-body motions constrained, and with warnings."""
    used = np.flatnonzero(deck.mesh.used_nodes())
    mesh = deck.mesh.only(np.ones(len(deck.mesh.elements), bool))
    mesh = with_hanging_nodes_named(with_valid_shapes(mesh))
    first, hint = coincident_nodes(mesh), ""
    if len(doubled := np.flatnonzero(first != np.arange(len(first)))):
        hint = (
            f". The mesh is split at {mesh.name_nodes(doubled)}, as others lie in the same places; merge them"
        )
        mesh = mesh.warning(
            f"The mesh is split at {mesh.name_nodes(doubled)}, as other nodes lie in the same places. They "
            "are left apart, as the deck has them; merge them unless a slit is meant."
        )
    steps = []
    for step in deck.steps:
        if len(used) < len(deck.mesh.nodes):
            rows = {name: getattr(step, name)[used] for name in ("constrained", "target", "force")}
            step = replace(step, printed=np.searchsorted(used, step.printed), **rows)
            if (riks := step.procedure.riks) and riks.node is not None:
                riks = replace(riks, node=int(np.searchsorted(used, riks.node)))
                step = replace(step, procedure=replace(step.procedure, riks=riks))
        steps.append(step)
    steps = _without_drilling_supports(mesh, steps)
    for index, step in enumerate(steps):
        mesh, steps[index] = _constrained(mesh, step, hint)
        mesh = _normals_named(mesh, step.pressure)
    if mesh.constraints or mesh.beams.trusses.any():
        _check_joints(mesh, steps)
    mesh = replace(mesh, warnings=tuple(dict.fromkeys(mesh.warnings)))
    twins = replace(deck.twins, nodes=np.searchsorted(used, deck.twins.nodes))
    return replace(deck, mesh=mesh, steps=tuple(steps), twins=twins)


def _check_joints(mesh: ImportedMesh, steps: list[Step]) -> None:
    """No load may act where nothing resists, and no support may contradict a constraint."""
    elements = None
    for step in steps:
        if elements is None or not np.array_equal(elements.model.fixed, step.constrained):
            elements = JoinedElements(shell_model(mesh, step).linear())
        lever = np.repeat([1, np.ptp(mesh.nodes, axis=0).max()], 3)
        force = np.abs(elements.gathered(step.force)) / lever
        if len(lost := np.argwhere(elements.idle & ~step.constrained & (force > 1e-9 * force.max()))):
            raise InputError(
                f"{step.place}: no element resists the load on {mesh.name_nodes(lost[:1, 0])} in its "
                f"degree of freedom {lost[0, 1] + 1}"
            )
        target, rows = (step.target * step.constrained).ravel(), elements.elimination.redundant
        if len(broken := np.flatnonzero(np.abs(rows @ target) > 1e-6 * (abs(rows) @ np.abs(target)))):
            nodes = np.unique(rows[broken[:1]].indices // 6)
            raise InputError(f"{step.place}: *BOUNDARY contradicts a constraint at {mesh.name_nodes(nodes)}")


def _without_drilling_supports(mesh: ImportedMesh, steps: list[Step]) -> list[Step]:
    """A moment on such a support goes with it, as the support would have taken it."""
    idle = drilling_axes(mesh)
    if any(step.large_deflection for step in steps):
        # Once the normal has turned, the support guides it, unless the other two are both free or fixed.
        free = clamped = np.ones(len(idle), bool)
        for step in steps:
            free = free & (idle | ~step.constrained[:, 3:]).all(axis=1)
            clamped = clamped & (idle | (step.constrained[:, 3:] & (step.target[:, 3:] == 0))).all(axis=1)
        idle &= (free | clamped)[:, None]
    freed = []
    for step in steps:
        released = step.constrained & np.hstack([np.zeros_like(idle), idle])
        force = step.force * ~released if step.force[released].any() else step.force
        freed.append(replace(step, constrained=step.constrained & ~released, force=force))
    return freed


def _constrained(mesh: ImportedMesh, step: Step, hint: str) -> tuple[ImportedMesh, Step]:
    force = step.force + pressure_forces(shell_mesh(mesh), step.pressure)
    for piece in loose_pieces(mesh, step.constrained):
        problem = piece.describe(mesh)
        if piece.is_driven_by(force):
            raise InputError(f"{step.place}: {problem}, so the load has no equilibrium; add *BOUNDARY{hint}")
        if hint and len(piece.nodes) < len(mesh.nodes):
            raise InputError(f"{step.place}: {problem}{hint}")
        holds = piece.minimal_constraints()
        step = replace(step, constrained=step.constrained.copy(), target=step.target.copy())
        step.constrained[holds], step.target[holds] = True, np.nan
        where = ", ".join(
            f"node {mesh.label(mesh.node_ids[node])} {'in' if axis < 3 else 'about'} {'xyz'[axis % 3]}"
            for node, axis in zip(*holds, strict=True)
        )
        mesh = mesh.warning(
            f"{problem[0].upper()}{problem[1:]}. No load drives that, so icefem holds {where}."
        )
    return mesh, step


def _normals_named(mesh: ImportedMesh, pressure: np.ndarray) -> ImportedMesh:
    pairs = opposed_neighbours(mesh, np.flatnonzero(pressure))
    pairs = pairs[pressure[pairs].prod(axis=1) > 0]
    if not len(pairs):
        return mesh
    elements, counts = np.unique(pairs, return_counts=True)
    return mesh.warning(
        "The normals under the pressure are mixed, so it pushes neighbours opposite ways, as it would in "
        f"Abaqus and CalculiX: see {mesh.name_elements(elements[np.argsort(-counts, kind='stable')])}."
    )
