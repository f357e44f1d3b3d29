"""The tangent as nested substructures, of which only those that have changed are condensed again.

The far field is condensed once and stays so until one of its elements yields or rotates. Only the
iteration matrix ages in this way. The forces always come from every element, so the equilibrium that
is reached is that of the plain path.
"""

import threading
from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from icefem.solver.compiled.threads import in_parallel
from icefem.solver.elements.assembly import Elements
from icefem.solver.linear import spared
from icefem.solver.linear.dissection import Tree, dissect
from icefem.solver.linear.fronts import BLOCK, SPARE, Factors, backward, condense, forward, front_work
from icefem.solver.model import State

# A rotation mixes membrane into bending stiffness by (rotation x span / thickness)^2.
_MAX_STALE_ROTATION_RAD = 0.006
_MAX_BRANCH_ELEMENTS = 1000
_CLUSTER_ELEMENTS = 64


class CondensedTangent:
    """With `once` it can be refreshed only once, and keeps no substructure's stiffness for a later time."""

    def __init__(self, elements: Elements, fixed: np.ndarray, once: bool = False) -> None:
        self._elements = elements
        self.tree = tree = dissect(elements.data.nodes, elements.pieces)
        size = np.diff(tree.start)
        own, passed = tree.own, size - tree.own
        panel_sizes = BLOCK * (own * (own + 1) // 2 + own * passed)
        panel_start = np.concatenate([[0], np.cumsum(panel_sizes)])
        sizes = BLOCK // 2 * passed * (passed + 1)
        self._plan(panel_start)
        self._once = once
        # A cluster is condensed whole, so the stiffness of the fronts inside it need not leave the cache.
        self._cluster = _cluster_tops(tree, self._branch_limit if once else _CLUSTER_ELEMENTS)
        self._is_inner = self._cluster != np.arange(len(own))
        self._inner_start, inner_room = _in_rows(sizes * self._is_inner, self._cluster)
        sizes[self._is_inner] = 0
        update_start, room = self._shared_room(sizes) if once else _in_a_row(sizes)
        self._inner_rooms = room + inner_room * np.arange(elements.threads)
        is_large = not once and spared.is_worthwhile(room)
        room += inner_room * elements.threads + SPARE
        self._spared = spared.SparedRoom(tree, sizes, self._branches, room) if is_large else None
        self.factors = Factors(
            fixed=elements.held(fixed)[tree.by_rank],
            signs=np.ones(6 * len(tree.by_rank)),
            panel_start=panel_start,
            panels=np.empty(panel_start[-1] + SPARE, np.float32),
            update_start=update_start,
            updates=self._spared.updates if self._spared else np.empty(room),
        )
        self._carried = np.empty((len(tree.nodes), 6))
        self._corners = elements.pieces[tree.elements]
        self._leaves = np.flatnonzero(tree.children[:, 0] < 0)
        self._leaf_sizes = np.diff(tree.span[self._leaves]).ravel()
        self._stale = np.ones(len(tree.elements), bool)
        self._yielding = np.zeros(len(tree.elements), bool)
        self._states: tuple[State, State] | None = None
        self._rotation = np.zeros((len(tree.elements), 3))
        self._rooms = [front_work(tree) for _ in range(elements.threads)]
        self._matrices = [np.empty((self._branch_limit, 24, 24)) for _ in range(elements.threads)]

    def _plan(self, panel_start: np.ndarray) -> None:
        """Cut the tree into branches that threads can take whole, and the trunk's levels above them."""
        tree, threads = self.tree, self._elements.threads
        self._branch_limit = max(
            _CLUSTER_ELEMENTS, min(_MAX_BRANCH_ELEMENTS, len(tree.elements) // (4 * threads))
        )
        self._branches: list[np.ndarray] = []
        self._trunk: list[np.ndarray] = []
        level = np.array([len(tree.own) - 1])
        while len(level):
            small = np.diff(tree.span[level]).ravel() <= self._branch_limit
            for top in level[small]:
                first = top
                while tree.children[first, 0] >= 0:
                    first = tree.children[first, 0]
                self._branches.append(np.arange(first, top + 1))
            self._trunk.insert(0, level[~small])
            level = tree.children[level[~small]].ravel()
        self.trunk_fronts = np.concatenate(self._trunk)
        shares: list[list[np.ndarray]] = [[np.arange(0)] for _ in range(threads)]
        loads = np.zeros(threads)
        sizes = np.array([panel_start[branch[-1] + 1] - panel_start[branch[0]] for branch in self._branches])
        for index in np.argsort(-sizes):
            shares[loads.argmin()].append(self._branches[index])
            loads[loads.argmin()] += sizes[index]
        self.shares = [np.concatenate(share) for share in shares]

    def _shared_room(self, sizes: np.ndarray) -> tuple[np.ndarray, int]:
        """Where each front's U starts, and the room for all, if each is needed only until its parent is done.

        The trunk's levels take turns in two places.
        """
        starts = np.zeros(len(sizes), np.int64)
        tops = [branch[-1] for branch in self._branches]
        starts[tops], room = _in_a_row(sizes[tops])
        for levels in (self._trunk[::2], self._trunk[1::2]):
            for level in levels:
                starts[level] = room + _in_a_row(sizes[level])[0]
            room += max((int(sizes[level].sum()) for level in levels), default=0)
        return starts, room

    @property
    def negative_pivots(self) -> int:
        return int((self.factors.signs < 0).sum())

    def constrain(self, fixed: np.ndarray) -> None:
        """Change the boundary conditions, from the next `refresh` on."""
        fixed, changed = self._elements.held(fixed), np.zeros(len(fixed), bool)
        changed[self.tree.by_rank] = (self.factors.fixed != fixed[self.tree.by_rank]).any(axis=1)
        self._stale |= changed[self._corners].any(axis=1)
        self.factors.fixed[:] = fixed[self.tree.by_rank]

    def refresh(self, start: State, trial: State, everywhere: bool = False) -> None:
        tree = self.tree
        self._stale |= self._elements.begin_tangent(start, trial)[tree.elements]
        yielding = self._elements.yielding(trial)[tree.elements]
        rotation = trial.displacement[self._corners[:, 0], 3:] * self._elements.model.large_deflection
        # In short steps the tangent must be fresher, or its false stiffness hides what is out of balance.
        in_step = np.abs(trial.displacement[:, 3:] - start.displacement[:, 3:]).max()
        limit = min(_MAX_STALE_ROTATION_RAD, in_step / 2 or np.inf)
        rotated = np.einsum("ij,ij->i", rotation - self._rotation, rotation - self._rotation) > limit**2
        plastic = (yielding | self._yielding) & (self._states != (start, trial))
        changed = np.concatenate([[0], np.cumsum(self._stale | plastic | rotated | everywhere)])
        stale = changed[tree.span[:, 1]] > changed[tree.span[:, 0]]
        stale = (self._spared.to_condense(stale) if self._spared else stale)[self._cluster]
        renewed = np.repeat(stale[self._leaves], self._leaf_sizes)
        np.copyto(self._rotation, rotation, where=renewed[:, None])
        self._stale, self._yielding, self._states = np.zeros_like(yielding), yielding, (start, trial)

        def condense_fronts(fronts: np.ndarray, thread: int) -> None:
            if tree.children[fronts[0], 0] < 0:
                span = slice(*tree.span[fronts[-1]])
                chosen = tree.elements[span][renewed[span]]
                self._elements.piece_stiffness(start, trial, chosen, thread, self._matrices[thread])
                inner = fronts[self._is_inner[fronts]]
                self.factors.update_start[inner] = self._inner_rooms[thread] + self._inner_start[inner]
            condense(tree, self.factors, fronts, self._matrices[thread], self._rooms[thread])
            if self._spared:
                self._spared.release(fronts)

        branches = [branch[stale[branch]] for branch in self._branches if stale[branch[-1]]]
        levels = [branches, *(list(level[stale[level], None]) for level in self._trunk)]
        # With `once`, the levels take turns in the same room.
        for jobs in levels if self._once else [[job for level in levels for job in level]]:
            _from_the_leaves(condense_fronts, jobs, tree.children, self._elements.threads)
        if self._once:
            self.factors = self.factors._replace(updates=np.empty(0))
            del self._rooms, self._matrices

    def solve(self, force: np.ndarray) -> np.ndarray:
        """The displacements (n, 6) under `force` (n, 6)."""
        return self.recover(self.reduce(force))

    def reduce(self, force: np.ndarray) -> np.ndarray:
        """S L^-1 `force`, with the nodes by rank."""
        force = self._elements.gathered(force)
        force, reduced = np.ascontiguousarray(force, dtype=float), np.empty(self.factors.fixed.shape)
        sweep = partial(forward, self.tree, self.factors, force, self._carried, reduced)
        _upwards(sweep, self.shares, self.trunk_fronts)
        return reduced

    def recover(self, reduced: np.ndarray) -> np.ndarray:
        out = np.zeros(self._elements.model.fixed.shape)
        sweep = partial(backward, self.tree, self.factors, reduced, self._carried, out)
        _downwards(sweep, self.shares, self.trunk_fronts)
        return self._elements.spread(out)

    def work(self, first: np.ndarray, second: np.ndarray) -> float:
        return float(np.vdot(first.ravel() * self.factors.signs, second))


class PartialSweeps:
    """L^-1 and L^-T for forces and displacements on some `shells` alone, or on all. The rest stays condensed.

    A reduced vector has `size` entries. What `recover` returns is overwritten by its next call.
    """

    def __init__(self, tangent: CondensedTangent, shells: np.ndarray | None) -> None:
        tree, self._tangent = tangent.tree, tangent
        self._elements = elements = tangent._elements
        pieces = tree.elements if shells is None else elements.pieces_at(shells)
        before = np.concatenate([[0], np.cumsum(np.isin(tree.elements, pieces))])
        reached = before[tree.span[:, 1]] > before[tree.span[:, 0]]
        self._trunk, *self._shares = (each[reached[each]] for each in (tangent.trunk_fronts, *tangent.shares))
        self._ranks = np.flatnonzero(np.repeat(reached, tree.own))
        self._carried, self._reduced = np.zeros((len(tree.nodes), 6)), np.zeros(tangent.factors.fixed.shape)
        self._out = np.zeros(elements.model.fixed.shape)
        self.size = 6 * len(self._ranks)

    def reduce(self, force: np.ndarray) -> np.ndarray:
        force = self._elements.gathered(force)
        sweep = partial(
            forward, self._tangent.tree, self._tangent.factors, force, self._carried, self._reduced
        )
        _upwards(sweep, self._shares, self._trunk)
        return self._reduced[self._ranks].ravel()

    def recover(self, reduced: np.ndarray) -> np.ndarray:
        self._reduced[self._ranks] = reduced.reshape(-1, 6)
        arrays = self._reduced, self._carried, self._out
        _downwards(
            partial(backward, self._tangent.tree, self._tangent.factors, *arrays), self._shares, self._trunk
        )
        return self._elements.spread(self._out)

    def recover_all(self, reduced: np.ndarray) -> np.ndarray:
        """The displacements of the whole model."""
        self._reduced[self._ranks] = reduced.reshape(-1, 6)
        return self._tangent.recover(self._reduced)


def _from_the_leaves(
    do: Callable[[np.ndarray, int], None], jobs: list[np.ndarray], children: np.ndarray, threads: int
) -> None:
    """Each job is a run of fronts. The thread that ends the last job that another waits for takes it up."""
    tops = {int(job[-1]) for job in jobs}
    awaited = [tops.intersection(children[job[0]].tolist()) for job in jobs]
    above = {top: index for index, halves in enumerate(awaited) for top in halves}
    # In the tree's order, so that the large fronts of one half are condensed beside the leaves of the other.
    ready = deque(
        sorted(
            (job for job, halves in zip(jobs, awaited, strict=True) if not halves), key=lambda job: job[-1]
        )
    )
    lock = threading.Lock()

    def following(done: np.ndarray | None) -> np.ndarray | None:
        with lock:
            if done is not None and (index := above.get(top := int(done[-1]))) is not None:
                awaited[index].remove(top)
                if not awaited[index]:
                    return jobs[index]
            return ready.popleft() if ready else None

    def work(thread: int) -> None:
        job = None
        while (job := following(job)) is not None:
            do(job, thread)

    in_parallel(work, threads if len(ready) > 1 else 1)


def _upwards(sweep: Callable[[np.ndarray], None], shares: list[np.ndarray], trunk: np.ndarray) -> None:
    in_parallel(lambda thread: sweep(shares[thread]), len(shares))
    sweep(trunk)


def _downwards(sweep: Callable[[np.ndarray], None], shares: list[np.ndarray], trunk: np.ndarray) -> None:
    sweep(trunk)
    in_parallel(lambda thread: sweep(shares[thread]), len(shares))


def _in_a_row(sizes: np.ndarray) -> tuple[np.ndarray, int]:
    """Where each starts, and their sum."""
    return np.cumsum(sizes) - sizes, int(sizes.sum())


def _in_rows(sizes: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, int]:
    """The same for each run of equal `rows`, which rise; and the largest sum."""
    starts = _in_a_row(sizes)[0]
    starts -= starts[np.searchsorted(rows, rows)]
    return starts, int((starts + sizes).max())


def _cluster_tops(tree: Tree, limit: int) -> np.ndarray:
    """For each front, the largest of at most `limit` elements that holds it; or else itself."""
    is_small = np.diff(tree.span).ravel() <= limit
    is_top = np.ones(len(is_small), bool)
    is_top[tree.children[is_small & (tree.children[:, 0] >= 0)]] = False
    tops = np.flatnonzero(is_top)
    return tops[np.searchsorted(tops, np.arange(len(is_top)))]
