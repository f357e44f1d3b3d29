"""A fixed set of linear responses under very many loads, from one factorisation.

With K = L L^T, the responses B K^-1 F are (L^-1 B^T)^T (L^-1 F): two forward sweeps and no backward
one. A local load or response is non-zero only in the substructures that contain it, so each sweep
skips nearly all of the tree.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg.blas import strsm
from scipy.sparse import csr_array, sparray

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.linear.fronts import dense_panel

# Nearly every sweep passes through a substructure this large, so its panel is unpacked only once.
_MIN_KEPT_ELEMENTS = 200


class Influence:
    """Each column of `responses` (6 n, r) weighs the displacements of the model."""

    def __init__(self, elastic: ElasticModel, responses: sparray) -> None:
        self._tree, self._factors = elastic.tangent.tree, elastic.tangent.factors
        self._gathered = elastic.elements.gathered_columns
        self._count, self._panels = responses.shape[1], dict[int, np.ndarray]()
        with single_blas_thread():
            self._swept = {front: (columns, values) for front, columns, values in self._sweep(responses)}

    def of(self, forces: sparray) -> np.ndarray:
        """(r, k): the responses to each column of `forces` (6 n, k)."""
        found = np.zeros((self._count, forces.shape[1]), np.float32)
        with single_blas_thread():
            for front, columns, values in self._sweep(forces):
                if front in self._swept:
                    rows, weights = self._swept[front]
                    found[rows[:, None], columns] += weights.T @ values
        return found.astype(float)

    def _panel(self, front: int, own: int, nodes: int) -> np.ndarray:
        if (panel := self._panels.get(front)) is None:
            panel = dense_panel(self._factors, front, own, nodes)
            if np.ptp(self._tree.span[front]) >= _MIN_KEPT_ELEMENTS:
                self._panels[front] = panel
        return panel

    def _sweep(self, vectors: sparray) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        """L^-1 `vectors`, as each front with the columns that reach it, and their values on it."""
        tree = self._tree
        ranked = csr_array(self._gathered(vectors))[(6 * tree.by_rank[:, None] + np.arange(6)).ravel()]
        ranked.sum_duplicates()
        dof = np.repeat(np.arange(ranked.shape[0]), np.diff(ranked.indptr))
        entries = ranked.data * ~self._factors.fixed.ravel()[dof]
        first = 6 * np.concatenate([[0], np.cumsum(tree.own)])
        ends, starts = ranked.indptr[first].tolist(), tree.start.tolist()
        passed: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        for front, children in enumerate(tree.children.tolist()):
            halves = [(child, *passed.pop(child)) for child in children if child in passed]
            direct = slice(ends[front], ends[front + 1])
            if not halves and direct.start == direct.stop:
                continue
            reached = np.zeros(ranked.shape[1], bool)
            for each in (ranked.indices[direct], *(half[1] for half in halves)):
                reached[each] = True
            columns = np.flatnonzero(reached)
            block = np.zeros((starts[front + 1] - starts[front], 6, len(columns)), np.float32)
            for child, theirs, values in halves:
                if len(theirs) < len(columns):
                    widened = np.zeros((len(values), len(columns)), np.float32)
                    widened[:, np.searchsorted(columns, theirs)] = values
                    values = widened
                places = tree.in_parent[starts[child + 1] - len(values) // 6 : starts[child + 1]]
                block[places] += values.reshape(-1, 6, len(columns))
            block = block.reshape(-1, len(columns))
            if own := 6 * int(tree.own[front]):
                at = dof[direct] - first[front], np.searchsorted(columns, ranked.indices[direct])
                block[at] += entries[direct]
                panel = self._panel(front, own // 6, len(block) // 6)
                solved = strsm(1.0, panel[:, :own].T, block[:own].T, side=1, lower=1, trans_a=1).T
                block[own:] -= panel[:, own:].T @ solved
                yield front, columns, solved
            passed[front] = columns, block[own:]
