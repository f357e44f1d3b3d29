"""Multi-point constraints, by eliminating one dependent degree of freedom for each.

A link with the arm a moves its follower by u + (R - I) a, which is u + theta x a and a remainder h of the
second order. So all constraints together are G u = h(u) with a constant G, and one Gaussian elimination gives

    u = A u + B h(u),    du = T du,    T = (I - B dh/du)^-1 A,

in which A reads only the independent degrees of freedom.
"""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from icefem.mesh.dependence import as_matrix, constraint_rows, eliminate
from icefem.solver.elements.beam import turned_by
from icefem.solver.elements.element import spin_nodes
from icefem.solver.model import ShellModel, State

_MAX_ROUNDS = 60


class Elimination:
    """`dependent` (n, 6) marks what is eliminated. A fixed degree of freedom never is."""

    def __init__(self, model: ShellModel) -> None:
        constraints, nodes, size = model.constraints, model.mesh.nodes, model.fixed.size
        self._leaders, followers = constraints.links.T
        self._arms = nodes[followers] - nodes[self._leaders]
        self.is_linear = not (model.large_deflection and self._arms.any())
        self._lever = np.repeat([1, np.ptp(nodes, axis=0).max()], 3)
        solved, redundant = eliminate(
            constraint_rows(constraints, self._arms, size), model.fixed, self._lever
        )
        self.dependent = np.isin(np.arange(size), list(solved)).reshape(-1, 6)
        width = size + self._arms.size
        whole = as_matrix(solved, (size, width))
        self._a = csr_array(whole[:, :size] + diags_array(1.0 * ~self.dependent.ravel()))
        self._b = whole[:, size:]
        # Constraints between supported degrees of freedom alone, which the supports may contradict.
        self.redundant = as_matrix(dict(enumerate(redundant)), (len(redundant), width))[:, :size]

    def step(self, state: State, step: np.ndarray) -> np.ndarray:
        """`step` (n, 6) from `state`, with the dependent part that keeps the constraints."""
        linear = (self._a @ (state.displacement + step).ravel()).reshape(-1, 6) - state.displacement
        linear = np.where(self.dependent, linear, step)
        if self.is_linear:
            return linear
        step, rotation = linear, np.empty((len(self._leaders), 4))
        for _ in range(_MAX_ROUNDS):
            spin_nodes(state.rotation[self._leaders], step[self._leaders], rotation)
            spins = (state.displacement + step)[self._leaders, 3:]
            remainder = turned_by(rotation, self._arms) - np.cross(spins, self._arms)
            before, step = step, linear + (self._b @ remainder.ravel()).reshape(-1, 6)
            if np.abs(step - before)[self._leaders, 3:].max() < 1e-14:
                return step
        return step * np.nan

    def transfer(self, state: State) -> csr_array:
        """T (6 n, 6 n) in this `state`."""
        if self.is_linear:
            return self._a
        change = turned_by(state.rotation[self._leaders], self._arms)
        return _series(self._b @ self._by_spins(np.cross(np.eye(3), change[:, None]).swapaxes(1, 2)), self._a)

    def reach(self) -> csr_array:
        """Positive wherever T can be other than zero."""
        reach = abs(self._a)
        if self.is_linear:
            return reach
        onward = abs(self._b) @ self._by_spins(np.ones((len(self._arms), 3, 3)))
        while (wider := (reach + onward @ reach).sign()).nnz > reach.nnz:
            reach = wider
        return reach

    def geometric_stiffness(self, state: State) -> csr_array:
        """(6 n, 6 n): of the forces that the links carry, as their arms turn."""
        unbalanced = (state.internal - state.force).ravel()
        change = turned_by(state.rotation[self._leaders], self._arms)
        onward = self._b @ self._by_spins(np.cross(np.eye(3), change[:, None]).swapaxes(1, 2))
        carried = unbalanced
        for _ in range(_MAX_ROUNDS):
            before, carried = carried, unbalanced + carried @ onward
            if np.array_equal(before, carried):
                break
        products = (carried @ self._b).reshape(-1, 3, 1) * (self._arms + change)[:, None]
        blocks = (products + products.swapaxes(1, 2)) / 2 - np.einsum("kii,ab->kab", products, np.eye(3))
        spins = 6 * self._leaders[:, None] + np.arange(3, 6)
        return summed_blocks(blocks, spins, spins, self._a.shape)

    def _by_spins(self, blocks: np.ndarray) -> csr_array:
        """(3 links, 6 n), from each link's block (3, 3) on its leader's spin."""
        rows, spins = np.arange(self._arms.size).reshape(-1, 3), 6 * self._leaders[:, None] + np.arange(3, 6)
        return summed_blocks(blocks, rows, spins, self._b.shape[::-1])


def summed_blocks(
    blocks: np.ndarray, rows: np.ndarray, columns: np.ndarray, shape: tuple[int, ...]
) -> csr_array:
    """The sum of `blocks` (k, i, j), each in its `rows` (k, i) and `columns` (k, j)."""
    rows, columns = np.broadcast_arrays(rows[:, :, None], columns[:, None])
    used = blocks != 0
    return csr_array(coo_array((blocks[used], (rows[used], columns[used])), shape))


def _series(onward: csr_array, first: csr_array) -> csr_array:
    """(I - onward)^-1 first. The series ends with the longest chain of links, unless they form a loop."""
    total = term = first
    for _ in range(_MAX_ROUNDS):
        term = onward @ term
        if not np.abs(term.data).max(initial=0) > 1e-14:
            break
        total = total + term
    return total
