"""The whole tangent as one sparse matrix, factorised by CHOLMOD or SuperLU."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from icefem.solver.elements.assembly import Elements
from icefem.solver.model import State

try:
    import cvxopt
    import cvxopt.cholmod
except ImportError:
    cvxopt = None


class SparsePattern:
    """Adds element matrices straight into the fixed pattern of the free degrees of freedom."""

    def __init__(self, corners: np.ndarray, fixed: np.ndarray) -> None:
        nodes = len(fixed)
        pairs, block = np.unique(
            (corners[:, :, None] * nodes + corners[:, None, :]).ravel(), return_inverse=True
        )
        self._sum = scipy.sparse.csr_array((np.ones(len(block)), (block, np.arange(len(block)))))
        starts = np.searchsorted(pairs // nodes, np.arange(nodes + 1))
        places = np.arange(1.0, 36 * len(pairs) + 1).reshape(-1, 6, 6)
        whole = scipy.sparse.bsr_array((places, pairs % nodes, starts), shape=(6 * nodes, 6 * nodes)).tocsr()
        self.free = np.flatnonzero(~fixed.ravel())
        self._matrix = whole[self.free][:, self.free].tocsc()
        self._places = self._matrix.data.astype(np.int64) - 1

    def assemble(self, matrices: np.ndarray) -> scipy.sparse.csc_array:
        blocks = matrices.reshape(-1, 4, 6, 4, 6).transpose(0, 1, 3, 2, 4).reshape(-1, 36)
        values = (self._sum @ blocks).ravel()[self._places]
        return scipy.sparse.csc_array((values, self._matrix.indices, self._matrix.indptr), self._matrix.shape)


class SparseTangent:
    """The tangent of the plain Newton path: every element, assembled and factorised anew."""

    def __init__(self, elements: Elements, fixed: np.ndarray) -> None:
        self._elements = elements
        self._solve: Callable[[np.ndarray], np.ndarray] = self._cholesky_solve
        self.negative_pivots = 0
        self.constrain(fixed)

    def constrain(self, fixed: np.ndarray) -> None:
        """Change the boundary conditions, from the next `refresh` on."""
        self._pattern = SparsePattern(self._elements.pieces, self._elements.held(fixed))
        self._lower: Any = None

    def refresh(self, start: State, trial: State, everywhere: bool = True) -> None:
        matrix = self._pattern.assemble(self._elements.stiffness(start, trial))
        if cvxopt is not None and self._cholesky(matrix):
            self._solve, self.negative_pivots = self._cholesky_solve, 0
            return
        try:
            factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:
            self._solve = lambda force: np.full_like(force, np.nan)
        else:
            self._solve, self.negative_pivots = factors.solve, int((factors.U.diagonal() < 0).sum())

    def solve(self, force: np.ndarray) -> np.ndarray:
        """The displacements (n, 6) under `force` (n, 6)."""
        displacement, force = np.zeros(force.size), self._elements.gathered(force)
        displacement[self._pattern.free] = self._solve(force.ravel()[self._pattern.free])
        return self._elements.spread(displacement.reshape(force.shape))

    def _cholesky(self, matrix: scipy.sparse.csc_array) -> bool:
        if self._lower is None:
            columns = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
            self._kept = np.flatnonzero(matrix.indices >= columns)
            rows = cvxopt.matrix(matrix.indices[self._kept].astype(np.int64))
            self._lower = cvxopt.spmatrix(1.0, rows, cvxopt.matrix(columns[self._kept]), matrix.shape)
            self._factors = cvxopt.cholmod.symbolic(self._lower)
        self._lower.V = cvxopt.matrix(matrix.data[self._kept])
        try:
            cvxopt.cholmod.numeric(self._lower, self._factors)
        except ArithmeticError:
            return False
        return True

    def _cholesky_solve(self, force: np.ndarray) -> np.ndarray:
        vector = cvxopt.matrix(force)
        cvxopt.cholmod.solve(self._factors, vector)
        return np.asarray(vector).ravel()
