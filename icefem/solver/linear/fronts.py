"""Static condensation of each substructure in the tree (a multifrontal factorisation), and solving with it.

A front's matrix is split into its own degrees of freedom and those it passes on,
    [A B^T]   [L  ] [S  ] [L^T C^T]
    [B D  ] = [C I] [  U] [    I  ],
with S a diagonal of signs. The panel [L; C] serves the solves, and U is kept for the parent. Both are lower
triangles of blocks, one for each pair of nodes, and a block is six columns of six. The panel's blocks go by
columns, with the diagonal inverted, and those of U by rows. A constrained degree of freedom has an
infinite pivot.

Most fronts are so small that BLAS would spend longer on moving their numbers than on multiplying them.
Here each block is summed, reduced and stored in one visit.
"""

import math
from typing import NamedTuple

import numpy as np

from icefem.solver.compiled.jit import inlined, kernel
from icefem.solver.compiled.lanes import Lanes, fetch_ahead, lanes_of, peek6, read6, total, write
from icefem.solver.linear.dissection import Tree

BLOCK = 36
# Behind the last block of an array, for `peek6`.
SPARE = 2
Block = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]
# So many of the panel's blocks stay in a core's own cache.
_CACHED_BLOCKS = 800
# A solve waits for memory, not for arithmetic, so it asks for the panels this far ahead.
_PREFETCH_DISTANCE = 32 * BLOCK


class Factors(NamedTuple):
    fixed: np.ndarray  # (ranked nodes, 6)
    signs: np.ndarray  # (ranked nodes * 6,)
    panel_start: np.ndarray
    # Rounding a finished factor, unlike a matrix, costs only the root of the condition number, and
    # the iteration removes even that. It halves the memory traffic that limits the solves.
    panels: np.ndarray  # float32
    update_start: np.ndarray
    updates: np.ndarray


class FrontWork(NamedTuple):
    """One thread's room for a front."""

    rows: np.ndarray  # its panel in double precision, by rows of blocks
    leaf: np.ndarray  # a leaf's summed elements, laid out as U is
    places: np.ndarray  # (2, nodes): each node's place in the U of each half, or -1
    scales: np.ndarray  # of each column
    negative: np.ndarray  # the columns whose sign is


def front_work(tree: Tree) -> FrontWork:
    size = np.diff(tree.start)
    leaf = size[tree.children[:, 0] < 0].max()
    return FrontWork(
        rows=np.zeros(BLOCK * (size * tree.own).max() + SPARE),
        leaf=np.zeros(BLOCK * leaf * (leaf + 1) // 2 + SPARE),
        places=np.empty((2, size.max()), np.int64),
        scales=np.empty(6 * size.max()),
        negative=np.empty(6 * size.max(), np.int64),
    )


@inlined
def _by_rows(a: int, b: int) -> int:
    return BLOCK // 2 * a * (a + 1) + BLOCK * b


@inlined
def _by_columns(a: int, b: int, nodes: int) -> int:
    return BLOCK // 2 * b * (2 * nodes - b - 1) + BLOCK * a


@inlined
def _zero() -> Block:
    zero = lanes_of((0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    return zero, zero, zero, zero, zero, zero


@inlined
def _plus(block: Block, source: np.ndarray, at: int) -> Block:
    return (
        block[0] + peek6(source, at),
        block[1] + peek6(source, at + 6),
        block[2] + peek6(source, at + 12),
        block[3] + peek6(source, at + 18),
        block[4] + peek6(source, at + 24),
        block[5] + peek6(source, at + 30),
    )


@inlined
def _less_outer(block: Block, column: Lanes, source: np.ndarray, at: int) -> Block:
    """The block less the product of `column` with the row of six at `source[at]`."""
    return (
        block[0] - column * source[np.uint64(at)],
        block[1] - column * source[np.uint64(at + 1)],
        block[2] - column * source[np.uint64(at + 2)],
        block[3] - column * source[np.uint64(at + 3)],
        block[4] - column * source[np.uint64(at + 4)],
        block[5] - column * source[np.uint64(at + 5)],
    )


@inlined
def _store(target: np.ndarray, at: int, block: Block) -> None:
    write(target, at, block[0])
    write(target, at + 6, block[1])
    write(target, at + 12, block[2])
    write(target, at + 18, block[3])
    write(target, at + 24, block[4])
    write(target, at + 30, block[5])


@inlined
def _sum_elements(in_leaf: np.ndarray, matrices: np.ndarray, leaf: np.ndarray) -> None:
    for i in range(len(leaf)):
        leaf[i] = 0.0
    for element in range(len(in_leaf)):
        for b in range(4):
            for a in range(4):
                if in_leaf[element, a] >= in_leaf[element, b]:
                    at = _by_rows(in_leaf[element, a], in_leaf[element, b])
                    for j in range(6):
                        column = read6(leaf, at + 6 * j) + read6(matrices, (element, 6 * b + j, 6 * a))
                        write(leaf, at + 6 * j, column)


@inlined
def _pivot(rows: np.ndarray, at: int, fixed: np.ndarray, signs: np.ndarray, scales: np.ndarray) -> None:
    """Factorise the diagonal block at `rows[at]`, and find its six `signs` and `scales`."""
    for j in range(6):
        column = read6(rows, at + 6 * j)
        for k in range(j):
            column -= read6(rows, at + 6 * k) * (signs[k] * rows[at + 6 * k + j])
        signs[j] = 1.0 if fixed[j] else math.copysign(1.0, column[j])
        scales[j] = 0.0 if fixed[j] else signs[j] / math.sqrt(abs(column[j]))
        write(rows, at + 6 * j, column * scales[j])


@inlined
def _divided(block: Block, rows: np.ndarray, at: int, signs: np.ndarray, scales: np.ndarray) -> Block:
    """A block of the panel, from what is left of the matrix there and the diagonal block at `rows[at]`."""
    c0 = block[0] * scales[0]
    block = _less_outer(block, c0 * signs[0], rows, at)
    c1 = block[1] * scales[1]
    block = _less_outer(block, c1 * signs[1], rows, at + 6)
    c2 = block[2] * scales[2]
    block = _less_outer(block, c2 * signs[2], rows, at + 12)
    c3 = block[3] * scales[3]
    block = _less_outer(block, c3 * signs[3], rows, at + 18)
    c4 = block[4] * scales[4]
    block = _less_outer(block, c4 * signs[4], rows, at + 24)
    return c0, c1, c2, c3, c4, block[5] * scales[5]


@inlined
def _gathered(first: np.ndarray, second: np.ndarray, places: np.ndarray, a: int, b: int) -> Block:
    """The sum of what the two halves pass on between the nodes a and b."""
    block = _zero()
    if min(places[0, a], places[0, b]) >= 0:
        block = _plus(block, first, _by_rows(places[0, a], places[0, b]))
    if min(places[1, a], places[1, b]) >= 0:
        block = _plus(block, second, _by_rows(places[1, a], places[1, b]))
    return block


@inlined
def _less_products(
    one: Block, two: Block, rows: np.ndarray, starts: tuple[int, int, int], columns: int, negative: np.ndarray
) -> tuple[Block, Block]:
    """Two blocks, less the products of their rows of the panel with a third, over so many `columns`.

    Two at once keep the processor's multipliers busy. `negative` lists the columns whose sign is.
    """
    of_one, of_two, other = starts
    for k in range(columns):
        one = _less_outer(one, peek6(rows, of_one + 6 * k), rows, other + 6 * k)
        two = _less_outer(two, peek6(rows, of_two + 6 * k), rows, other + 6 * k)
    for k in negative:
        # Its product was taken off, where it should have been added.
        if k < columns:
            one = _less_outer(one, -2.0 * read6(rows, of_one + 6 * k), rows, other + 6 * k)
            two = _less_outer(two, -2.0 * read6(rows, of_two + 6 * k), rows, other + 6 * k)
    return one, two


@inlined
def _find_panel(
    tree: Tree, factors: Factors, front: int, first: np.ndarray, second: np.ndarray, work: FrontWork
) -> int:
    """Of the front that is the sum of `first` and `second`, by `work.places`. Counts the negative pivots."""
    nodes, own = tree.start[front + 1] - tree.start[front], tree.own[front]
    rank, rows, negatives = tree.nodes[tree.start[front]], work.rows, 0
    panel = factors.panels[factors.panel_start[front] :]
    band = max(4, _CACHED_BLOCKS // max(own, 1))
    for left in range(0, own, band):
        for a in range(left, nodes, 2):
            below = min(a + 1, nodes - 1)
            for b in range(left, min(below + 1, own, left + band)):
                above = max(a, b)
                starts = BLOCK * own * above, BLOCK * own * below, BLOCK * own * b
                one = _gathered(first, second, work.places, above, b)
                two = _gathered(first, second, work.places, below, b)
                one, two = _less_products(one, two, rows, starts, 6 * b, work.negative[:negatives])
                signs, scales = factors.signs[6 * (rank + b) :], work.scales[6 * b :]
                diagonal, stored = starts[2] + BLOCK * b, _by_columns(above, b, nodes)
                if above == b:
                    _store(rows, diagonal, one)
                    _pivot(rows, diagonal, factors.fixed[rank + b], signs, scales)
                    _store(panel, stored, _plus(_zero(), rows, diagonal))
                    for j in range(6):
                        panel[stored + 7 * j] = abs(scales[j])
                        if signs[j] < 0:
                            work.negative[negatives] = 6 * b + j
                            negatives += 1
                else:
                    one = _divided(one, rows, diagonal, signs, scales)
                    _store(rows, starts[0] + BLOCK * b, one)
                    _store(panel, stored, one)
                if below > above:
                    two = _divided(two, rows, diagonal, signs, scales)
                    _store(rows, starts[1] + BLOCK * b, two)
                    _store(panel, stored + BLOCK, two)
    return negatives


@inlined
def _find_update(
    nodes: int,
    own: int,
    first: np.ndarray,
    second: np.ndarray,
    work: FrontWork,
    negatives: int,
    update: np.ndarray,
) -> None:
    """U of the same front."""
    band = max(4, _CACHED_BLOCKS // max(own, 1))
    for left in range(own, nodes, band):
        for a in range(left, nodes, 2):
            below = min(a + 1, nodes - 1)
            for b in range(left, min(below + 1, left + band)):
                above = max(a, b)
                starts = BLOCK * own * above, BLOCK * own * below, BLOCK * own * b
                one = _gathered(first, second, work.places, above, b)
                two = _gathered(first, second, work.places, below, b)
                one, two = _less_products(one, two, work.rows, starts, 6 * own, work.negative[:negatives])
                _store(update, _by_rows(above - own, b - own), one)
                _store(update, _by_rows(below - own, b - own), two)


@kernel
def condense(tree: Tree, factors: Factors, fronts: np.ndarray, matrices: np.ndarray, work: FrontWork) -> None:
    """Factorise `fronts` in order. `matrices` are the elements of the leaves among them, in order."""
    slot, places = 0, work.places
    for front in fronts:
        nodes, (left, right) = tree.start[front + 1] - tree.start[front], tree.children[front]
        for a in range(nodes):
            places[0, a], places[1, a] = a if left < 0 else -1, -1
        if left < 0:
            in_leaf = tree.in_leaf[tree.span[front, 0] : tree.span[front, 1]]
            first = second = work.leaf[: _by_rows(nodes, 0)]
            _sum_elements(in_leaf, matrices[slot:], first)
            slot += len(in_leaf)
        else:
            for side, child in enumerate((left, right)):
                passed = tree.in_parent[tree.start[child] + tree.own[child] : tree.start[child + 1]]
                for place in range(len(passed)):
                    places[side, passed[place]] = place
            first = factors.updates[factors.update_start[left] :]
            second = factors.updates[factors.update_start[right] :]
        negatives = _find_panel(tree, factors, front, first, second, work)
        update = factors.updates[factors.update_start[front] :]
        _find_update(nodes, tree.own[front], first, second, work, negatives, update)


@inlined
def _fetch_block(panels: np.ndarray, at: int) -> None:
    for line in range(0, BLOCK, 16):
        fetch_ahead(panels, at + line)


@kernel
def forward(
    tree: Tree,
    factors: Factors,
    force: np.ndarray,
    carried: np.ndarray,
    reduced: np.ndarray,
    fronts: np.ndarray,
) -> None:
    """Condense `force` (n, 6) up the tree into `reduced`. `carried` has a row for each of `tree.nodes`."""
    panels, zero = factors.panels, _zero()[0]
    for front in fronts:
        begin, end = tree.start[front], tree.start[front + 1]
        passed = begin + tree.own[front]
        for a in range(begin, end):
            write(carried, a, read6(force, tree.by_rank[tree.nodes[a]]) if a < passed else zero)
        for child in tree.children[front]:
            if child >= 0:
                for entry in range(tree.start[child] + tree.own[child], tree.start[child + 1]):
                    a = begin + tree.in_parent[entry]
                    write(carried, a, read6(carried, a) + read6(carried, entry))
        at = factors.panel_start[front]
        for b in range(begin, passed):
            x, diagonal = carried[b], panels[at:]
            if not total(read6(carried, b) * read6(carried, b)):
                # A patch of ice leaves most of the tree without load.
                write(reduced, tree.nodes[b], zero)
                at += BLOCK * (end - b)
                continue
            for j in range(6):
                for k in range(j):
                    x[j] -= x[k] * diagonal[6 * k + j]
                x[j] *= diagonal[7 * j]
            x0, x1, x2, x3, x4, x5 = x[0], x[1], x[2], x[3], x[4], x[5]
            for a in range(b + 1, end):
                at += BLOCK
                _fetch_block(panels, at + _PREFETCH_DISTANCE)
                change = peek6(panels, at) * x0 + peek6(panels, at + 6) * x1 + peek6(panels, at + 12) * x2
                change += peek6(panels, at + 18) * x3 + peek6(panels, at + 24) * x4
                write(carried, a, read6(carried, a) - change - peek6(panels, at + 30) * x5)
            at += BLOCK
            rank = tree.nodes[b]
            write(reduced, rank, lanes_of((x0, x1, x2, x3, x4, x5)) * read6(factors.signs, 6 * rank))


@kernel
def backward(
    tree: Tree,
    factors: Factors,
    reduced: np.ndarray,
    carried: np.ndarray,
    out: np.ndarray,
    fronts: np.ndarray,
) -> None:
    """Recover the displacements `out` (n, 6) down the tree, after `forward`."""
    panels = factors.panels
    for front in fronts[::-1]:
        begin, end = tree.start[front], tree.start[front + 1]
        passed, at = begin + tree.own[front], factors.panel_start[front + 1]
        for a in range(passed, end):
            write(carried, a, read6(out, tree.by_rank[tree.nodes[a]]))
        for b in range(passed - 1, begin - 1, -1):
            t0, t1, t2, t3, t4, t5 = _zero()
            # Straight down through the memory, which the processor can then fetch ahead.
            for a in range(end - 1, b, -1):
                at, moved = at - BLOCK, read6(carried, a)
                _fetch_block(panels, at - _PREFETCH_DISTANCE)
                t5, t4 = t5 + peek6(panels, at + 30) * moved, t4 + peek6(panels, at + 24) * moved
                t3, t2 = t3 + peek6(panels, at + 18) * moved, t2 + peek6(panels, at + 12) * moved
                t1, t0 = t1 + peek6(panels, at + 6) * moved, t0 + peek6(panels, at) * moved
            at -= BLOCK
            taken = lanes_of((total(t0), total(t1), total(t2), total(t3), total(t4), total(t5)))
            write(carried, b, read6(reduced, tree.nodes[b]) - taken)
            x, diagonal, solved = carried[b], panels[at:], out[tree.by_rank[tree.nodes[b]]]
            for j in range(5, -1, -1):
                for i in range(j + 1, 6):
                    x[j] -= x[i] * diagonal[6 * j + i]
                solved[j] = x[j] = x[j] * diagonal[7 * j]


def dense_panel(factors: Factors, front: int, own: int, nodes: int) -> np.ndarray:
    """(6 own, 6 nodes): the front's rows of L^T, of which the part below the diagonal means nothing."""
    start, end = factors.panel_start[front : front + 2]
    blocks = np.zeros((own, nodes, 6, 6), np.float32)
    blocks[~np.tri(own, nodes, -1, dtype=bool)] = factors.panels[start:end].reshape(-1, 6, 6)
    panel = blocks.transpose(0, 2, 1, 3).reshape(6 * own, 6 * nodes)
    with np.errstate(divide="ignore"):
        np.fill_diagonal(panel, 1 / panel.diagonal())
    return panel
