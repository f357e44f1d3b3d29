"""The nodal loads of many uniform patches at once, on nodes that stand in rows and columns."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.sparse import csc_array

from icefem.commands.direct.rule_load import MovingPatch
from icefem.commands.direct.search import first_of_maxima
from icefem.mesh.shell import ShellMesh
from icefem.structure.form import Form
from icefem.structure.labels import PLATE
from load_patches import Patch


class PlateGrid:
    """The mesh lines of the shell plate. A refined mesh keeps the nodes at their crossings."""

    def __init__(self, flat: ShellMesh, form: Form) -> None:
        nodes = np.unique(flat.elements[flat.elements_of(PLATE)])
        points = flat.nodes[nodes]
        (xs, i), (ys, j) = (np.unique(points[:, axis], return_inverse=True) for axis in (0, 1))
        self._lines, self.is_whole = (xs, ys), len(xs) * len(ys) == len(nodes)
        places = (6 * nodes[:, None] + np.arange(3)).ravel(), np.repeat(i * len(ys) + j, 3)
        shape = 6 * len(flat.nodes), len(xs) * len(ys)
        self._normals = csc_array((form.normals(points).ravel(), places), shape)
        self._normals.eliminate_zeros()

    def forces(self, patches: Sequence[Patch]) -> csc_array:
        """(6 n, patches), if the grid `is_whole`."""
        return self._normals @ grid_loads(*self._lines, patches)

    def worst_patch(
        self, displacement: np.ndarray, moving: Sequence[MovingPatch], present: Patch
    ) -> tuple[Patch, float]:
        """The patch that does the most work on `displacement` (n, 6), and that work over the `present` one's.

        By Betti's theorem, the displacements under a response's adjoint forces are its influence surface.
        """
        deflection = self._normals.T @ displacement.ravel()[: self._normals.shape[0]]
        deflection = deflection.reshape(-1, len(self._lines[1]))
        best, most = (
            present,
            (first := self._work(deflection, present, np.transpose([present.centre])).item()),
        )
        for each in moving:
            centres = [
                np.unique(np.clip([*lines, *(lines[1:] + lines[:-1]) / 2], *ends))
                for lines, ends in zip(self._lines, each.ranges, strict=True)
            ]
            work = self._work(deflection, each.patch, centres)
            i, j = np.unravel_index(first_of_maxima(work.ravel()), work.shape)
            if work[i, j] > most:
                best, most = each.patch.at(float(centres[0][i]), float(centres[1][j])), work[i, j]
        return best, float(most / first) if first > 0 else 1.0

    def _work(self, deflection: np.ndarray, patch: Patch, centres: Iterable[np.ndarray]) -> np.ndarray:
        """With the patch centred at each x and y of `centres`."""
        along, up = (
            _shares(lines, places - size / 2, places + size / 2)
            for lines, places, size in zip(self._lines, centres, (patch.length, patch.height), strict=True)
        )
        return patch.pressure * along @ deflection @ up.T


def grid_loads(xs: np.ndarray, ys: np.ndarray, patches: Sequence[Patch]) -> csc_array:
    """(len(xs) * len(ys), patches): consistent loads for bilinear cells, with y counting fastest."""
    centres = np.array([patch.centre for patch in patches])
    halves = np.array([(patch.length, patch.height) for patch in patches]) / 2
    low, high = centres - halves, centres + halves
    along, up = (_shares(lines, low[:, axis], high[:, axis]) for axis, lines in enumerate((xs, ys)))
    nodes, loads = [], []
    for patch, by_x, by_y in zip(patches, along, up, strict=True):
        i, j = np.flatnonzero(by_x), np.flatnonzero(by_y)
        nodes.append((i[:, None] * len(ys) + j).ravel())
        loads.append((patch.pressure * by_x[i, None] * by_y[j]).ravel())
    starts = np.cumsum([0, *map(len, nodes)])
    return csc_array(
        (np.concatenate(loads), np.concatenate(nodes), starts), (len(xs) * len(ys), len(patches))
    )


def _shares(lines: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """(ranges, lines): each line's hat function, integrated over each range."""
    widths = np.diff(lines)
    start, end = (np.clip((each[:, None] - lines[:-1]) / widths, 0, 1) for each in (low, high))
    farther = widths * (end**2 - start**2) / 2
    return np.pad(widths * (end - start) - farther, ((0, 0), (0, 1))) + np.pad(farther, ((0, 0), (1, 0)))
