"""The nearest point of a surface, a line or a set of nodes, for the nodes that are tied to it."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

_CANDIDATES = 16


class Footing(NamedTuple):
    """For each of k points: the `nodes` (k, 3) and their `weights` that give the nearest place, the `gap`
    (k, 3) from that to the point, and the `cell` that it lies in."""

    nodes: np.ndarray
    weights: np.ndarray
    gap: np.ndarray
    cell: np.ndarray


def footing(points: np.ndarray, tied: np.ndarray, cells: np.ndarray) -> Footing:
    """`cells` (c, 3) are triangles. One that repeats a node is a line, and one of a single node a point."""
    count = min(_CANDIDATES, len(cells))
    near = KDTree(points[cells].mean(axis=1)).query(points[tied], k=count)[1].reshape(len(tied), count)
    arms = points[cells[near]] - points[tied, None, None]
    options = np.stack([_inside(arms), *(_on_side(arms, k, (k + 1) % 3) for k in range(3))], axis=2)
    gaps = -(options @ arms).reshape(len(tied), -1, 3)
    rows, best = np.arange(len(tied)), np.nanargmin(np.linalg.norm(gaps, axis=2), axis=1)
    weights, cell = options.reshape(len(tied), -1, 3)[rows, best], near[rows, best // 4]
    weights = np.where(weights < 1e-9, 0, weights)
    return Footing(cells[cell], weights / weights.sum(axis=1, keepdims=True), gaps[rows, best], cell)


def _inside(arms: np.ndarray) -> np.ndarray:
    """The area coordinates of the origin's projection; NaN where that is not in a triangle."""
    parts = np.cross(np.roll(arms, -1, axis=-2), np.roll(arms, -2, axis=-2))
    normal = np.cross(arms[..., 1:2, :] - arms[..., :1, :], arms[..., 2:, :] - arms[..., :1, :])
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = (parts * normal).sum(axis=-1) / (normal * normal).sum(axis=-1)
    return np.where((weights >= 0).all(axis=-1, keepdims=True), weights, np.nan)


def _on_side(arms: np.ndarray, first: int, second: int) -> np.ndarray:
    side, weights = arms[..., second, :] - arms[..., first, :], np.zeros(arms.shape[:-1])
    along = -(arms[..., first, :] * side).sum(axis=-1) / np.maximum((side * side).sum(axis=-1), 1e-200)
    weights[..., second] = np.clip(along, 0, 1)
    weights[..., first] = 1 - weights[..., second]
    return weights
