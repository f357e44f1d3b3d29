"""Shells together with beams and multi-point constraints, as the tangents and the iteration see them.

A tangent is summed from four-node pieces. A beam is a piece that repeats its second node. Elements at a
dependent node are taken out, and their T^T K T comes back as a piece for each pair of coupled nodes.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, diags_array, sparray, triu

from icefem.errors import InputError
from icefem.mesh.dependence import TOO_DENSE
from icefem.solver.elements.assembly import Elements
from icefem.solver.elements.beam import BeamElements
from icefem.solver.elements.elimination import Elimination, summed_blocks
from icefem.solver.model import YIELDING, ShellModel, State

_MAX_PAIRS = 3_000_000
_BATCH = 4000


class JoinedElements(Elements):
    """Here a member is a shell or, numbered on from those, a beam.

    `idle` (n, 6) marks the independent degrees of freedom that move no member. They are held.
    """

    def __init__(self, model: ShellModel, always_layered: bool = False) -> None:
        super().__init__(model, always_layered)
        self.beams = BeamElements(model) if len(model.beams) else None
        self.elimination = Elimination(model)
        self._members = np.vstack([self.data.corners, model.beams.ends[:, [0, 1, 1, 1]]])
        is_tied = self.elimination.dependent[self._members].any(axis=(1, 2))
        self._plain, self._tied = np.flatnonzero(~is_tied), np.flatnonzero(is_tied)
        reach, dofs = self.elimination.reach().tocoo(), model.fixed.size
        self.idle = ~self.elimination.dependent & (self._stiff().ravel() @ reach == 0).reshape(-1, 6)
        # (n, n): the independent nodes that move each node.
        self._movers = csr_array((np.ones(reach.nnz), (reach.row // 6, reach.col // 6)), (dofs // 6,) * 2)
        self._pairs = self._coupled_pairs()
        self._blocks = np.zeros((len(self._pairs), 6, 6))
        self.pieces = np.vstack([self._members[self._plain], self._pairs[:, [0, 1, 1, 1]]]).astype(np.int64)
        self._transfer = self.elimination.transfer(self.rest())
        self._last_transfer = self.rest().rotation, self._transfer

    def _stiff(self) -> np.ndarray:
        """(n, 6): 1 where a member resists."""
        stiff, beams = np.zeros(self.model.fixed.shape), self.model.beams
        stiff[self.data.corners] = stiff[beams.ends[~beams.trusses]] = 1
        if self.beams:
            chord, arms = (each[beams.trusses] for each in self.beams.rest)
            along = np.repeat((chord / np.linalg.norm(chord, axis=1, keepdims=True))[:, None], 2, axis=1)
            moves = np.concatenate([along, np.cross(arms[:, :, 0], along)], axis=2)
            np.maximum.at(stiff, beams.ends[beams.trusses], np.abs(moves) > 1e-9)
        return stiff

    def _coupled_pairs(self) -> np.ndarray:
        """(p, 2) in rising order, the lower node first."""
        corners, shape = self._members[self._tied], self._movers.shape
        leaders = np.isin(np.arange(shape[0]), self.model.constraints.links[:, 0])
        touching = summed_blocks(np.ones((len(corners), 4, 4)), corners, corners, shape)
        touching = touching + diags_array(1.0 * leaders)
        if (np.diff(self._movers.indptr)[touching.diagonal() > 0] ** 2.0).max(initial=0) > 2 * _MAX_PAIRS:
            raise InputError(TOO_DENSE)
        pairs = triu(self._movers.T @ touching @ self._movers).tocoo()
        if pairs.nnz > _MAX_PAIRS:
            raise InputError(TOO_DENSE)
        return np.column_stack([pairs.row, pairs.col])[np.lexsort((pairs.col, pairs.row))].astype(np.int64)

    def held(self, fixed: np.ndarray) -> np.ndarray:
        if (fixed != self.model.fixed)[self.model.constraints.nodes].any():
            raise ValueError("the supports of a constraint's nodes cannot change within one solver")
        return fixed | self.elimination.dependent | self.idle

    def moved(self, start: State, trial: State, step: np.ndarray) -> State:
        if self.model.constraints:
            step = self.elimination.step(trial, step)
        trial = replace(super().moved(start, trial, step), transferred=None)
        return replace(trial, beams=self.beams.forces(start, trial, trial.internal)) if self.beams else trial

    def under(self, state: State, force: np.ndarray) -> State:
        if not self.model.constraints:
            return state
        unbalanced = force - state.internal
        left = (unbalanced.ravel() @ self._transfer_in(state)).reshape(-1, 6)
        return replace(state, force=force, transferred=unbalanced - left)

    def _transfer_in(self, state: State) -> csr_array:
        if self._last_transfer[0] is not state.rotation:
            self._last_transfer = state.rotation, self.elimination.transfer(state)
        return self._last_transfer[1]

    def gathered(self, force: np.ndarray) -> np.ndarray:
        return _times(self._transfer.T, force) if self.model.constraints else force

    def gathered_columns(self, forces: sparray) -> sparray:
        return self._transfer.T @ forces if self.model.constraints else forces

    def spread(self, displacement: np.ndarray) -> np.ndarray:
        return _times(self._transfer, displacement) if self.model.constraints else displacement

    def pieces_at(self, shells: np.ndarray) -> np.ndarray:
        moving = np.isin(np.arange(len(self.idle)), self.data.corners[shells]) @ self._movers > 0
        return np.flatnonzero(moving[self.pieces].any(axis=1))

    def yielding(self, state: State) -> np.ndarray:
        members = np.append(state.status == YIELDING, np.zeros(len(self.model.beams), bool))
        members[self.count + state.beams.yielding] = True
        return np.append(members[self._plain], np.zeros(len(self._pairs), bool))

    def begin_tangent(self, start: State, trial: State) -> np.ndarray:
        """The pairs' pieces only make sense together, and a truss turns without its nodes."""
        self._transfer = self._transfer_in(trial)
        if len(self._pairs):
            matrix = self._summed(start, trial, self._tied)
            if not self.elimination.is_linear:
                matrix = matrix + self.elimination.geometric_stiffness(trial)
            blocks = (self._transfer.T @ matrix @ self._transfer).tobsr((6, 6))
            count = len(self.idle)
            rows = np.repeat(np.arange(count), np.diff(blocks.indptr))
            upper = rows <= blocks.indices
            at = np.searchsorted(self._pairs @ [count, 1], (rows * count + blocks.indices)[upper])
            self._blocks[:] = 0
            self._blocks[at] = blocks.data[upper]
        turning = np.append(
            np.zeros(self.count, bool), self.model.beams.trusses & self.model.large_deflection
        )
        return np.append(turning[self._plain], np.ones(len(self._pairs), bool))

    def piece_stiffness(
        self, start: State, trial: State, pieces: np.ndarray, thread: int, out: np.ndarray
    ) -> None:
        is_member = pieces < len(self._plain)
        members = self._plain[pieces[is_member]]
        out[np.flatnonzero(is_member)] = self._member_stiffness(start, trial, members, thread)
        slots, pairs = np.flatnonzero(~is_member), pieces[~is_member] - len(self._plain)
        apart = np.diff(self._pairs[pairs])[..., None] > 0
        out[slots] = 0
        out[slots, :6, 6:12] = self._blocks[pairs]
        out[slots, 6:12, :6] = self._blocks[pairs].swapaxes(1, 2) * apart

    def resistance(self, state: State, step: np.ndarray) -> np.ndarray:
        step = _times(self._transfer_in(state), step)
        touched = np.flatnonzero((step != 0)[self._members].any(axis=(1, 2)))
        return _times(self._summed(state, self.predicted(state, 0 * step), touched), step)

    def geometric_stiffness(self, state: State) -> csr_array:
        """(6 n, 6 n): of the beams and links, under the forces of a linear `state`."""
        matrix = self.elimination.geometric_stiffness(state)
        if self.beams:
            dofs = _dofs(self.beams.ends)
            matrix = matrix + summed_blocks(self.beams.geometric_stiffness(state), dofs, dofs, matrix.shape)
        return matrix

    def beam_stresses(self, state: State) -> np.ndarray:
        return self.beams.stresses(state) if self.beams else super().beam_stresses(state)

    def _member_stiffness(self, start: State, trial: State, members: np.ndarray, thread: int) -> np.ndarray:
        is_shell = members < self.count
        out, shells = np.zeros((len(members), 24, 24)), np.empty((is_shell.sum(), 24, 24))
        self.stiffness_of(start, trial, members[is_shell], thread, shells)
        out[is_shell] = shells
        if self.beams and not is_shell.all():
            out[~is_shell, :12, :12] = self.beams.stiffness(start, trial, members[~is_shell] - self.count)
        return out

    def _summed(self, start: State, trial: State, members: np.ndarray) -> csr_array:
        matrix = csr_array((self.idle.size,) * 2)
        for batch in np.split(members, range(_BATCH, len(members), _BATCH)):
            dofs = _dofs(self._members[batch])
            matrix = matrix + summed_blocks(
                self._member_stiffness(start, trial, batch, 0), dofs, dofs, matrix.shape
            )
        return matrix


def _dofs(nodes: np.ndarray) -> np.ndarray:
    return (6 * nodes[..., None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def _times(matrix: csr_array, nodal: np.ndarray) -> np.ndarray:
    return (matrix @ nodal.ravel()).reshape(-1, 6)
