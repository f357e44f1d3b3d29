"""The side's fields under one patch, and the forces with which its supports balance that patch."""

from typing import NamedTuple

import numpy as np

from icefem.commands.direct.shell import MeshedSide
from icefem.mesh.symmetry import unfold
from icefem.side.fields import Fields, equilibrium_error, whole_fields
from icefem.solver.elements.assembly import Elements
from icefem.solver.model import State

DECKS = "decks and bulkheads"


class Deformation(NamedTuple):
    fields: Fields
    equilibrium_error: float


def deformation(side: MeshedSide, elements: Elements, states: dict[str, State]) -> Deformation:
    """The first of `states` is loaded. The fields lie on the mesh without any imperfection."""
    fields = whole_fields(unfold(side.model.mesh, {}), elements, states)
    if not any(material.curve for material in elements.model.materials):
        for name in states:
            del fields.in_elements[f"plastic_strain_{name}"]
    return Deformation(fields, equilibrium_error(next(iter(states.values())), side.model.fixed))


def reactions_kn(side: MeshedSide, state: State) -> dict[str, tuple[float, float, float]]:
    """The x, y and z of the supports' forces on the side, by edge. A corner counts for its upright edge."""
    forces, found = side.in_layout_axes((state.reactions * side.model.fixed)[:, :3]) / 1000, {}
    left = np.flatnonzero(side.model.fixed.any(axis=1))
    edges = [side.flat.nodes_at(axis, place) for axis in (0, 1) for place in side.layout.edges[axis]]
    for name, there in zip(
        (*side.layout.edge_conditions, DECKS), (*edges, np.ones(len(forces), bool)), strict=True
    ):
        if there[left].any():
            x, y, z = forces[left[there[left]]].sum(axis=0).tolist()
            found[name], left = (x, y, z), left[~there[left]]
    return found
