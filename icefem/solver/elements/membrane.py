"""The elastic membrane stresses of some elements, as a linear map of the nodes' displacements."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from icefem.solver.elements.assembly import Elements, plane_stress_moduli
from icefem.solver.elements.shapes import SHAPE_GRADIENTS, SHAPE_VALUES, element_axes, inverted


class Membranes:
    """The elements `chosen` (k,). A stress is (k, Gauss point, 3): xx, yy and xy in the element's axes."""

    def __init__(self, elements: Elements, chosen: np.ndarray) -> None:
        data, shape = elements.data, elements.data.shape[chosen]
        self.chosen, self.corners = chosen, data.corners[chosen]
        self.volume = data.area[shape] * data.thickness[shape, None]
        self._points, self._node_count = data.nodes[self.corners], len(data.nodes)
        axes = element_axes(self._points)
        self._axes = self._in_plane = axes[:, :2]
        if data.offset.any():
            # The nodes' rotations move a mid-surface that lies off them.
            turning = data.offset[shape, None, None] * np.cross(axes[:, 2:], self._axes)
            self._in_plane = np.concatenate([self._axes, turning], axis=2)
        self._dofs = self._in_plane.shape[2]
        moduli = plane_stress_moduli(data.elastic)[data.material[shape]]
        self._operator = (moduli[:, None] @ data.strain[shape, :, :3]).reshape(-1, 12, 8)

    def places(self, nodes: np.ndarray) -> np.ndarray:
        """(k, Gauss point, 3) of the Gauss points, on a mesh with these `nodes`."""
        return SHAPE_VALUES @ nodes[self.corners]

    def stress(self, displacement: np.ndarray) -> np.ndarray:
        local = self._in_plane @ displacement[self.corners, : self._dofs].transpose(0, 2, 1)
        return (self._operator @ local.reshape(-1, 8, 1)).reshape(-1, 4, 3)

    def adjoint(self, weights: np.ndarray) -> np.ndarray:
        """(n, 6): the forces whose work on any displacements is the sum of `weights` times their stress."""
        local = (weights.reshape(-1, 1, 12) @ self._operator).reshape(-1, 2, 4)
        force = np.zeros((self._node_count, 6))
        np.add.at(force[:, : self._dofs], self.corners, local.transpose(0, 2, 1) @ self._in_plane)
        return force

    def mean_stress_weights(self) -> coo_array:
        """(6 n, 3 k): from the displacements to each element's mean stress."""
        local = self._operator.reshape(-1, 4, 3, 2, 4).mean(axis=1)
        weights = np.einsum("ksac,kax->kscx", local, self._in_plane)
        dof, column = np.broadcast_arrays(
            6 * self.corners[:, None, :, None] + np.arange(self._dofs),
            np.arange(3 * len(local)).reshape(-1, 3, 1, 1),
        )
        used = weights != 0
        return coo_array((weights[used], (dof[used], column[used])), (6 * self._node_count, 3 * len(local)))

    def geometric_stiffness(self, stress: np.ndarray) -> csr_array:
        """(n, n), the same for each direction of translation. A triangle is a collapsed quad."""
        gradient, volume = self._gradients()
        tensor = stress[..., [[0, 2], [2, 1]]] * volume[..., None, None]
        between_corners = (gradient.transpose(0, 1, 3, 2) @ tensor @ gradient).sum(axis=1)
        rows, columns = np.broadcast_arrays(self.corners[:, :, None], self.corners[:, None, :])
        return csr_array((between_corners.ravel(), (rows.ravel(), columns.ravel())), (self._node_count,) * 2)

    def second_order_strain(self, mode: np.ndarray) -> np.ndarray:
        """The weights on the stresses that give mode . geometric stiffness . mode."""
        gradient, volume = self._gradients()
        slopes = gradient @ mode[self.corners, :3][:, None]
        products = slopes @ slopes.transpose(0, 1, 3, 2)
        return products[..., [0, 1, 0], [0, 1, 1]] * (1, 1, 2) * volume[..., None]

    def _gradients(self) -> tuple[np.ndarray, np.ndarray]:
        """(k, Gauss point, 2, corner) of the shape functions, and the volume that each stands for."""
        flat = (self._points - self._points[:, :1]) @ self._axes.transpose(0, 2, 1)
        inverse, area = inverted(SHAPE_GRADIENTS @ flat[:, None])
        return inverse @ SHAPE_GRADIENTS, area * (self.volume.sum(axis=1) / area.sum(axis=1))[:, None]
