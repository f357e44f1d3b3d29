"""An imported mesh's constraints in their plainest form, so that its supports and frames can be seen."""

from dataclasses import replace

import numpy as np

from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.soundness import groups
from icefem.mesh.constraints import Constraints

_SAME_PLACE_MM = 1e-3


def with_plain_constraints(mesh: ImportedMesh) -> ImportedMesh:
    """The same structure, with shared nodes, supports and beam offsets in place of what stands for them."""
    if not mesh.constraints:
        return mesh
    before = None
    while before != (size := (len(mesh.constraints.links), len(mesh.constraints.terms))):
        before, mesh = size, _without_idle(_links_as_offsets(_links_as_supports(_ties_as_shared_nodes(mesh))))
    return mesh.only(np.ones(len(mesh.elements), bool))


def without_nodes(constraints: Constraints, gone: np.ndarray) -> Constraints:
    """Less each link and equation that has a node which `gone` (n,) marks."""
    terms = constraints.terms
    return _only(constraints, ~gone[constraints.links].any(axis=1), terms[gone[terms[:, 1]], 0])


def _only(constraints: Constraints, links: np.ndarray, dropped_equations: np.ndarray) -> Constraints:
    kept = ~np.isin(constraints.terms[:, 0], dropped_equations)
    terms = constraints.terms[kept]
    terms[:, 0] = np.unique(terms[:, 0], return_inverse=True)[1]
    return Constraints(
        constraints.links[links], constraints.linked[links], terms, constraints.coefficients[kept]
    )


def _ties_as_shared_nodes(mesh: ImportedMesh) -> ImportedMesh:
    """Two nodes in one place that have all six degrees of freedom in common are one."""
    constraints = mesh.constraints
    equation, node, dof = constraints.terms.T
    first = np.flatnonzero((np.bincount(equation)[equation] == 2) & (np.diff(equation, append=-1) == 0))
    ratio = constraints.coefficients[first] / constraints.coefficients[first + 1]
    first = first[(dof[first] == dof[first + 1]) & np.isclose(ratio, -1)]
    equal = np.unique(
        np.column_stack([np.sort([node[first], node[first + 1]], axis=0).T, dof[first]]), axis=0
    )
    pairs, counts = np.unique(equal[:, :2], axis=0, return_counts=True)
    pairs = np.vstack([pairs[counts == 6], constraints.links[constraints.linked.all(axis=1)]])
    pairs = pairs[np.linalg.norm(np.subtract(*mesh.nodes[pairs.T]), axis=1) < _SAME_PLACE_MM]
    if not len(pairs):
        return mesh
    label = groups(len(mesh.nodes), pairs)
    target, fixed = np.unique(label, return_index=True)[1][label], mesh.fixed.copy()
    np.logical_or.at(fixed, target, mesh.fixed)
    met = equation[first[target[node[first]] == target[node[first + 1]]]]
    left = _only(constraints, np.not_equal(*target[constraints.links.T]), met)
    return replace(
        mesh,
        elements=target[mesh.elements],
        fixed=fixed,
        node_sets={name: np.unique(target[each]) for name, each in mesh.node_sets.items()},
        beams=mesh.beams.renumbered(target),
        constraints=left.renumbered(target),
    )


def _links_as_supports(mesh: ImportedMesh) -> ImportedMesh:
    """What follows a clamped node is supported."""
    constraints, fixed = mesh.constraints, mesh.fixed.copy()
    clamped = fixed[constraints.links[:, 0]].all(axis=1)
    np.logical_or.at(fixed, constraints.links[clamped, 1], constraints.linked[clamped])
    return replace(mesh, fixed=fixed, constraints=_only(constraints, ~clamped, np.arange(0)))


def _links_as_offsets(mesh: ImportedMesh) -> ImportedMesh:
    """A beam on nodes of its own, each linked rigidly to one of a shell, is an offset beam on those."""
    in_shell = np.zeros(len(mesh.nodes), bool)
    in_shell[mesh.elements] = True
    links, target = mesh.constraints.links[mesh.constraints.linked.all(axis=1)], np.arange(len(mesh.nodes))
    for own, shell in (links.T, links.T[::-1]):
        chosen = in_shell[shell] & ~in_shell[own]
        target[own[chosen]] = shell[chosen]
    beams = mesh.beams
    ends = np.where(np.equal(*target[beams.ends.T])[:, None], beams.ends, target[beams.ends])
    offsets = beams.offsets + mesh.nodes[beams.ends] - mesh.nodes[ends]
    return replace(mesh, beams=replace(beams, ends=ends, offsets=offsets))


def _without_idle(mesh: ImportedMesh) -> ImportedMesh:
    """A constraint does nothing if it has a free node to itself, as one that spreads a load or a mass has."""
    constraints = mesh.constraints
    links, terms = constraints.links, constraints.terms
    uses = mesh.fixed.astype(int)
    uses[mesh.elements] += 1
    uses[mesh.beams.ends] += 1
    np.add.at(uses, links.ravel(), 1)
    np.add.at(uses, (terms[:, 1], terms[:, 2]), 1)
    is_alone = (uses == 1).all(axis=1)
    idle = is_alone[links].any(axis=1)
    return replace(mesh, constraints=_only(constraints, ~idle, terms[uses[terms[:, 1], terms[:, 2]] == 1, 0]))
