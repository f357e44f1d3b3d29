"""From a deck's supports to the solver's: at the centres of quadratic shells, and in the nodes' own axes."""

from dataclasses import dataclass, replace

import numpy as np

from icefem.formats.abaqus.model import DeckModel
from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.quadratic import AT_CENTRE
from icefem.mesh.constraints import in_local_axes, joined


@dataclass(frozen=True, eq=False)
class Twins:
    """Each of `nodes` has a twin, which takes its supports in its own `axes`. The twins come last."""

    nodes: np.ndarray
    axes: np.ndarray

    def in_global_axes(self, reactions: np.ndarray) -> np.ndarray:
        """(n, 3): the forces on the twins, handed back to their nodes."""
        first, forces = len(reactions) - len(self.nodes), reactions.copy()
        forces[self.nodes], forces[first:] = (reactions[first:, None] @ self.axes)[:, 0], 0
        return forces


class Supports:
    """`ever` (n, 6) marks what any step constrains."""

    def __init__(self, model: DeckModel, ever: np.ndarray) -> None:
        self._model = model
        nodes = np.array(
            [node for node in model.axes if ever[node].any() and model.is_attached[node]], np.int64
        )
        self.twins = Twins(nodes, np.array([model.axes[node] for node in nodes.tolist()]).reshape(-1, 3, 3))

    def mesh(self, fixed: np.ndarray) -> ImportedMesh:
        mesh, nodes = self._model.mesh(), self.twins.nodes
        twins = range(len(mesh.nodes), len(mesh.nodes) + len(nodes))
        turned = map(in_local_axes, nodes.tolist(), twins, self.twins.axes)
        return replace(
            mesh,
            node_ids=np.append(mesh.node_ids, min(mesh.node_ids.min(), 0) - 1 - np.arange(len(nodes))),
            nodes=np.vstack([mesh.nodes, mesh.nodes[nodes]]),
            fixed=fixed,
            constraints=joined([mesh.constraints, *turned]),
        )

    def padded(self, force: np.ndarray) -> np.ndarray:
        return np.pad(force, ((0, len(self.twins.nodes)), (0, 0))) if len(self.twins.nodes) else force

    def placed(self, constrained: np.ndarray, target: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A quadratic shell's centre is held where all its nodes are."""
        nodes = self.twins.nodes
        if not len(nodes) and not self._model.centres:
            return constrained, target
        constrained, target = np.vstack([constrained, constrained[nodes]]), np.vstack([target, target[nodes]])
        constrained[nodes] = False
        for centres, around in self._model.centres:
            constrained[centres] = constrained[around].all(axis=1)
            target[centres] = AT_CENTRE[around.shape[1]] @ target[around]
        return constrained, target
