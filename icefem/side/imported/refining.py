"""A whole model refined: its shells, and with them its supports, beams and constraints."""

from dataclasses import replace

import numpy as np

from icefem.case import size_limits
from icefem.formats.soundness import edge_keys
from icefem.mesh.beams import Beams
from icefem.mesh.constraints import ALL_DOFS, Constraints, equations, joined
from icefem.mesh.refinement import Sizes, refinement
from icefem.mesh.shell import edges
from icefem.side.imported.stiffeners import in_pieces
from icefem.solver.model import ShellModel


def refined_model(shell: ShellModel, points: np.ndarray, sizes: Sizes, key: str) -> ShellModel:
    """`points` are the nodes in the axes of `sizes`, and `key` is the case's that sets those.

    A new node lies midway between older ones, and has the supports that all of those have.
    """

    def checked_sizes(centres: np.ndarray) -> np.ndarray:
        size_limits.DOFS.check(6 * len(centres), "the refined mesh has at least", f"raise {key}")
        return sizes(centres)

    fine, between = refinement(shell.mesh.moved(points), checked_sizes)
    size_limits.DOFS.check(6 * len(fine.nodes), "the refined mesh has", f"raise {key}")
    nodes, fixed, halved = shell.mesh.nodes, shell.fixed, [np.zeros((0, 3), np.int64)]
    for batch in between:
        if batch.shape[1] == 2:
            halved.append(np.column_stack([batch, len(nodes) + np.arange(len(batch))]))
        nodes = np.vstack([nodes, nodes[batch].mean(axis=1)])
        fixed = np.vstack([fixed, fixed[batch].all(axis=1)])
    cuts = np.vstack(halved)
    return replace(
        shell,
        mesh=fine.moved(nodes),
        fixed=fixed,
        beams=_divided(shell.beams, cuts, nodes),
        constraints=joined([shell.constraints, _along_edges(shell, cuts)]),
    )


def _divided(beams: Beams, cuts: np.ndarray, nodes: np.ndarray) -> Beams:
    """`cuts` (k, 3) has the ends of each halved edge, and its middle."""
    if not (len(beams) and len(cuts)):
        return beams
    cuts = cuts[np.argsort(edge_keys(cuts[:, :2]))]
    keys, ends, parent = edge_keys(cuts[:, :2]), beams.ends, np.arange(len(beams))
    while True:
        at = np.searchsorted(keys, edge_keys(ends)).clip(max=len(keys) - 1)
        if not (cut := keys[at] == edge_keys(ends)).any():
            return in_pieces(beams, parent, ends, nodes)
        middle = cuts[at[cut], 2]
        ends = np.vstack(
            [ends[~cut], np.column_stack([ends[cut, 0], middle]), np.column_stack([middle, ends[cut, 1]])]
        )
        parent = np.concatenate([parent[~cut], parent[cut], parent[cut]])


def _along_edges(shell: ShellModel, cuts: np.ndarray) -> Constraints:
    """An edge within a rigid body joins it. A free edge between other constrained nodes stays straight."""
    if not shell.constraints:
        return Constraints()
    old = shell.constraints
    ends = edges(shell.mesh.elements)[0]
    _, first, uses = np.unique(edge_keys(ends), return_index=True, return_counts=True)
    ends = np.sort(ends[first[uses == 1]], axis=1)
    tied = {(a, b) for a, b in ends[np.isin(ends, old.nodes).all(axis=1)].tolist()}
    bodies = {leader: (leader, np.ones(6, bool)) for leader in old.links[:, 0].tolist()}
    bodies |= {
        follower: (leader, dofs)
        for (leader, follower), dofs in zip(old.links.tolist(), old.linked, strict=True)
    }
    links, linked, rows = [], [], []
    for a, b, middle in cuts.tolist():
        if a in bodies and b in bodies and bodies[a][0] == bodies[b][0]:
            bodies[middle] = bodies[a][0], bodies[a][1] & bodies[b][1]
            links.append((bodies[a][0], middle))
            linked.append(bodies[middle][1])
        elif (a, b) in tied:
            tied |= {(a, middle), (b, middle)}
            rows += [[(middle, dof, 1.0), (a, dof, -0.5), (b, dof, -0.5)] for dof in ALL_DOFS]
    rigid = Constraints(np.array(links, np.int64).reshape(-1, 2), np.array(linked, bool).reshape(-1, 6))
    return joined([rigid, equations(rows)])
