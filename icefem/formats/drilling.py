"""Constraints on a shell's drilling rotation, which decks have only to keep the stiffness non-singular.

A shell has no stiffness about its normal. The element's small penalty ties that rotation to the membrane's,
so a constraint on it would act as a bed of springs against bending in the shell's own plane.
"""

import numpy as np

from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.soundness import area_vectors

# The sine of the angle within which a normal counts as lying along an axis, or in the plane of two.
_ALIGNMENT_TOLERANCE = 1e-3


def _normal_components(mesh: ImportedMesh) -> np.ndarray:
    """(m, 3): whether each element's normal has a component along each axis."""
    normals = area_vectors(mesh.nodes[mesh.elements])
    return np.abs(normals) > _ALIGNMENT_TOLERANCE * np.linalg.norm(normals, axis=1, keepdims=True)


def drilling_axes(mesh: ImportedMesh) -> np.ndarray:
    """(n, 3): the axis, if any, that is normal to every element at the node."""
    at_nodes = np.zeros((len(mesh.nodes), 3), bool)
    np.logical_or.at(at_nodes, mesh.elements, _normal_components(mesh)[:, None])
    # A beam or a constraint gives that rotation a meaning.
    terms = mesh.constraints.terms
    at_nodes[mesh.beams.ends] = at_nodes[mesh.constraints.links] = at_nodes[terms[terms[:, 2] > 2, 1]] = False
    return at_nodes & (at_nodes.sum(axis=1, keepdims=True) == 1)


def without_drilling_supports(mesh: ImportedMesh) -> np.ndarray:
    """(n, 6): the mesh's constraints, less those on a drilling rotation where the other two are free."""
    fixed = mesh.fixed.copy()
    fixed[:, 3:] &= ~(drilling_axes(mesh) & (fixed[:, 3:].sum(axis=1, keepdims=True) == 1))
    return fixed


def needs_penalty(mesh: ImportedMesh, fixed: np.ndarray) -> np.ndarray:
    """(m,): false for an element whose drilling rotation `fixed` (n, 6) constrains at every corner."""
    return np.asarray((_normal_components(mesh)[:, None] & ~fixed[mesh.elements, 3:]).any(axis=(1, 2)))
