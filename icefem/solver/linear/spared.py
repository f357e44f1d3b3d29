"""Room for the fronts' condensed stiffness in a large model, of which only that near the load is kept.

All of it would take about 20 kB for each node. A front's is needed again only if its parent is condensed
again, and most of a large model never changes. So the rest goes back to the system, and is made anew if the
changes do come near.
"""

import mmap
import sys

import numpy as np

from icefem.solver.linear.dissection import Tree

# A model that needs less than the first keeps everything. A larger one keeps the second at most.
MIN_BYTES, _MAX_KEPT_BYTES = 4e9, 2e9
_NO_RESERVE = getattr(mmap, "MAP_NORESERVE", 0x4000 if sys.platform == "linux" else 0)


def is_worthwhile(room: int) -> bool:
    return 8 * room > MIN_BYTES and hasattr(mmap, "MADV_DONTNEED")


class SparedRoom:
    """`updates` has `room` for the fronts' `sizes` in a row, but takes memory only where they are written."""

    def __init__(self, tree: Tree, sizes: np.ndarray, branches: list[np.ndarray], room: int) -> None:
        self._bytes = 8 * np.concatenate([[0], np.cumsum(sizes)])
        self._memory = mmap.mmap(-1, 8 * room, mmap.MAP_PRIVATE | mmap.MAP_ANON | _NO_RESERVE)
        self.updates = np.frombuffer(self._memory, float)
        self._children, self._parent = tree.children, np.arange(len(sizes))
        inner = np.flatnonzero(tree.children[:, 0] >= 0)
        self._parent[tree.children[inner]] = inner[:, None]
        # The front whose changes make it worth keeping each: its branch's top, or else its parent.
        self._keeper = self._parent.copy()
        for branch in branches:
            self._keeper[branch[:-1]] = branch[-1]
        self._changes, self._kept = np.zeros((2, len(sizes)), bool)

    def to_condense(self, stale: np.ndarray) -> np.ndarray:
        """The `stale` fronts, and those that they need and that were given back."""
        changes = self._changes | stale
        if not stale.all() and np.diff(self._bytes) @ changes[self._keeper] <= _MAX_KEPT_BYTES:
            self._changes = changes
        while (lost := stale[self._parent] & ~(stale | self._kept)).any():
            stale = stale | lost
        self._kept = np.where(stale, self._changes[self._keeper], self._kept)
        return stale

    def release(self, fronts: np.ndarray) -> None:
        """Once the `fronts` of a branch, or one of the trunk, are condensed."""
        top = fronts[-1]
        runs = [(fronts[0], top)] if len(fronts) > 1 else [(each, each + 1) for each in self._children[top]]
        for first, end in runs:
            if first >= 0 and not self._kept[first]:
                start = -(-self._bytes[first] // mmap.PAGESIZE) * mmap.PAGESIZE
                if (length := (self._bytes[end] - start) // mmap.PAGESIZE * mmap.PAGESIZE) > 0:
                    self._memory.madvise(mmap.MADV_DONTNEED, int(start), int(length))
