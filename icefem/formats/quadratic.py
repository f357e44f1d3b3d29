"""Quadratic shells as four-node ones, on the same nodes and one more at the centre."""

from collections.abc import Sequence

import numpy as np

# By the count of nodes: the shape functions at the centre, and the pieces. The centre node comes last.
AT_CENTRE = {6: np.repeat([-1 / 9, 4 / 9], 3), 8: np.repeat([-1 / 4, 1 / 2], 4)}
_QUARTERS = [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]]
_PIECES = {
    3: [[0, 1, 2, 2]],
    4: [[0, 1, 2, 3]],
    6: [[0, 3, 6, 5], [1, 4, 6, 3], [2, 5, 6, 4]],
    8: _QUARTERS,
    9: _QUARTERS,
}


def split_quadratic(
    points: np.ndarray, rows: Sequence[Sequence[int]]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The added points, the elements (k, 4), and the row that each is a piece of.

    A row has an element's 3, 4, 6, 8 or 9 nodes: its corners, then its mid-sides. The added points lie on
    the curved surface, and are numbered on from `points`.
    """
    counts = np.array([len(row) for row in rows], np.int64)
    added, elements, parents = [np.zeros((0, 3))], [np.zeros((0, 4), np.int64)], [np.arange(0)]
    for count in np.unique(counts).tolist():
        chosen = np.flatnonzero(counts == count)
        nodes = np.array([rows[index] for index in chosen.tolist()], np.int64)
        if count in AT_CENTRE:
            first = len(points) + sum(map(len, added))
            added.append(AT_CENTRE[count] @ points[nodes])
            nodes = np.column_stack([nodes, first + np.arange(len(nodes))])
        elements.append(nodes[:, _PIECES[count]].reshape(-1, 4))
        parents.append(np.repeat(chosen, len(_PIECES[count])))
    parent = np.concatenate(parents)
    order = np.argsort(parent, kind="stable")
    return np.vstack(added), np.vstack(elements)[order], parent[order]
