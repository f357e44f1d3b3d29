"""A mesh cut in halves again and again: the tree of substructures that the tangent is condensed on."""

from typing import NamedTuple

import numpy as np

from icefem.solver.compiled.jit import kernel

LEAF_ELEMENTS = 8


class Tree(NamedTuple):
    """Substructures ("fronts"), each after its two halves. Nodes go by their rank in the elimination.

    A front eliminates the first `own` of its nodes, and passes the stiffness of the rest to its parent.
    """

    elements: np.ndarray  # (m,) in an order that keeps each front's together
    span: np.ndarray  # (fronts, 2): its range in `elements`
    children: np.ndarray  # (fronts, 2), or -1
    own: np.ndarray  # (fronts,)
    start: np.ndarray  # (fronts + 1,): its range in `nodes` and `in_parent`
    nodes: np.ndarray
    in_parent: np.ndarray  # the place of each passed-on node among the parent's
    in_leaf: np.ndarray  # (m, 4): the place of each corner among its leaf's nodes
    by_rank: np.ndarray  # the mesh's number of each node


@kernel
def _bisect(corners: np.ndarray, orders: np.ndarray, fronts: np.ndarray, work: np.ndarray) -> int:
    """Split the elements, which `orders` lists along each axis, where the fewest nodes are shared.

    Fills `fronts` with (first, end, parent), parents first, and returns their count.
    """
    first_use, last_use, change, spare, stack = work[0], work[1], work[2], work[3], work[4]
    stack[0], stack[1], stack[2] = 0, orders.shape[1], -1
    depth, count = 3, 0
    while depth:
        depth -= 3
        low, high = stack[depth], stack[depth + 1]
        fronts[count, 0], fronts[count, 1], fronts[count, 2] = low, high, stack[depth + 2]
        count += 1
        size = high - low
        if size <= LEAF_ELEMENTS:
            continue
        best, best_axis, cut = 1e300, 0, 0
        for axis in range(3):
            order = orders[axis, low:high]
            for i in range(size):
                change[i] = 0
                for k in range(4):
                    last_use[corners[order[i], k]] = i
                    first_use[corners[order[size - 1 - i], k]] = size - 1 - i
            for i in range(size):
                for k in range(4):
                    node = corners[order[i], k]
                    if first_use[node] == i:
                        change[i] += 1
                        change[last_use[node]] -= 1
                        first_use[node] = -1
            shared = 0
            for i in range(1, size):
                shared += change[i - 1]
                cost = (shared + 1) / (i * (size - i))
                if cost < best and size <= 8 * i <= 7 * size:
                    best, best_axis, cut = cost, axis, i
        for i in range(size):
            change[orders[best_axis, low + i]] = i < cut
        for axis in range(3):
            order = orders[axis, low:high]
            left, right = 0, cut
            for i in range(size):
                if change[order[i]]:
                    spare[left] = order[i]
                    left += 1
                else:
                    spare[right] = order[i]
                    right += 1
            for i in range(size):
                order[i] = spare[i]
        stack[depth], stack[depth + 1], stack[depth + 2] = low, low + cut, count - 1
        stack[depth + 3], stack[depth + 4], stack[depth + 5] = low + cut, high, count - 1
        depth += 6
    return count


def dissect(points: np.ndarray, corners: np.ndarray) -> Tree:
    """Nested dissection (George 1973) by planes across the three axes."""
    size, node_count = len(corners), len(points)
    centres = points[corners].mean(axis=1).T
    centres = np.round(centres / np.ptp(points, axis=0).max(), 9)
    orders = np.array([np.lexsort(np.roll(centres, -axis - 1, axis=0)) for axis in range(3)], dtype=np.int64)
    found = np.empty((2 * size, 3), np.int64)
    count = _bisect(corners, orders, found, np.empty((5, max(size, node_count, 1024)), np.int64))
    found = found[:count][::-1]
    span, parent = np.ascontiguousarray(found[:, :2]), count - 1 - found[:, 2]
    children = np.full((count, 2), -1)
    below = np.arange(count - 1)
    children[parent[below], (span[below, 0] > span[parent[below], 0]).astype(int)] = below

    # A node is eliminated in the smallest front that holds all its elements.
    ordered = corners[orders[0]]
    places = np.repeat(np.arange(size), 4)
    first, last = np.full(node_count, size), np.full(node_count, -1)
    np.minimum.at(first, ordered.ravel(), places)
    np.maximum.at(last, ordered.ravel(), places)
    used = np.flatnonzero(last >= 0)
    owner, sinking = np.full(node_count, count - 1), used
    while len(sinking := sinking[children[owner[sinking], 0] >= 0]):
        halves = children[owner[sinking]]
        middle = span[halves[:, 1], 0]
        left, right = last[sinking] < middle, first[sinking] >= middle
        sinking = sinking[left | right]
        owner[sinking] = np.where(left, halves[:, 0], halves[:, 1])[left | right]
    by_rank = used[np.argsort(owner[used], kind="stable")]
    rank = np.zeros(node_count, np.int64)
    rank[by_rank] = np.arange(len(by_rank))
    owner = owner[by_rank]

    leaves = np.flatnonzero(children[:, 0] < 0)
    corner_keys = np.repeat(leaves, np.diff(span[leaves]).ravel())[:, None] * node_count + rank[ordered]
    levels = [_distinct(corner_keys.ravel())]
    while len(levels[-1]):
        front, node = np.divmod(levels[-1], node_count)
        levels.append(_distinct((parent[front] * node_count + node)[owner[node] != front]))
    keys = _distinct(np.concatenate(levels))
    front, nodes = np.divmod(keys, node_count)
    start = np.searchsorted(front, np.arange(count + 1))
    in_parent = np.searchsorted(keys, parent[front] * node_count + nodes) - start[parent[front]]
    in_leaf = np.searchsorted(keys, corner_keys) - start[corner_keys // node_count]
    own = np.bincount(owner, minlength=count)
    return Tree(orders[0], span, children, own, start, nodes, in_parent, in_leaf, by_rank)


def _distinct(keys: np.ndarray) -> np.ndarray:
    # Several times as fast as np.unique, which hashes.
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]
