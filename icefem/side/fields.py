"""Displacement, stress and plastic strain over the whole structure, for pictures and result files."""

from dataclasses import dataclass

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.mesh.symmetry import Unfolded
from icefem.solver.elements.assembly import Elements, von_mises
from icefem.solver.elements.shapes import element_axes
from icefem.solver.model import LAYERS, State

_SIX_COMPONENTS = (slice(None), [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])


@dataclass(frozen=True, eq=False)
class Fields:
    """Arrays by name, with a row for each node or each element of `mesh`."""

    mesh: ShellMesh
    at_nodes: dict[str, np.ndarray]
    in_elements: dict[str, np.ndarray]


def whole_fields(whole: Unfolded, elements: Elements, states: dict[str, State]) -> Fields:
    """Von Mises stress and plastic strain are an element's largest; the tensor is its mid-plane's mean."""
    solved = elements.model.mesh
    axes = element_axes(solved.nodes[solved.elements])
    at_nodes, in_elements = {}, {}
    for name, state in states.items():
        stress = elements.stresses(state)
        membrane = stress[:, :, LAYERS // 2].mean(axis=1)
        at_nodes[f"displacement_{name}_mm"] = whole.vectors(state.displacement[:, :3])
        in_elements[f"von_mises_{name}_mpa"] = von_mises(stress).max(axis=(1, 2))[whole.element]
        in_elements[f"membrane_stress_{name}_mpa"] = whole_tensors(whole, axes, membrane)
        in_elements[f"plastic_strain_{name}"] = state.plastic[..., 3].max(axis=(1, 2))[whole.element]
    return Fields(whole.mesh, at_nodes, in_elements)


def whole_tensors(whole: Unfolded, axes: np.ndarray, in_plane: np.ndarray) -> np.ndarray:
    """xx, yy, zz, xy, yz and xz on the whole, from xx, yy and xy (m, 3) in the solved elements' `axes`."""
    tensors = axes[:, :2].transpose(0, 2, 1) @ in_plane[:, [[0, 2], [2, 1]]] @ axes[:, :2]
    return whole.tensors(tensors)[_SIX_COMPONENTS]


def equilibrium_error(state: State, fixed: np.ndarray) -> float:
    """The applied forces plus the reactions at `fixed` (n, 6), as a fraction of the applied force."""
    load = state.force[:, :3].sum(axis=0)
    reactions = (state.reactions * fixed)[:, :3].sum(axis=0)
    return float(np.linalg.norm(load + reactions) / np.linalg.norm(load))
