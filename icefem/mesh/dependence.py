"""Which degrees of freedom a model's constraints make dependent, by sparse Gaussian elimination."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush

import numpy as np
from scipy.sparse import csr_array

from icefem.errors import InputError
from icefem.mesh.constraints import Constraints

# Beside the largest term that went into a row: what is round-off, and what is too small a pivot.
_ROUND_OFF, _MIN_PIVOT = 1e-9, 0.1
_MAX_OPERATIONS = 30_000_000
TOO_DENSE = "the constraints couple too many nodes with each other; tie fewer nodes in each, or in each chain"

Row = dict[int, float]


def constraint_rows(constraints: Constraints, arms: np.ndarray, size: int) -> Iterator[Row]:
    """Each sums to zero, and begins with what it would rather eliminate. Columns from `size` on are the
    links' remainders of the second order.
    """
    links = zip(constraints.links.tolist(), arms.tolist(), constraints.linked.tolist(), strict=True)
    for link, ((leader, follower), arm, linked) in enumerate(links):
        for dof in (dof for dof in (3, 4, 5, 0, 1, 2) if linked[dof] and leader != follower):
            row = {6 * follower + dof: 1.0, 6 * leader + dof: -1.0}
            if dof < 3 and any(arm):
                j, k = (dof + 1) % 3, (dof + 2) % 3
                row |= {6 * leader + 3 + j: -arm[k], 6 * leader + 3 + k: arm[j], size + 3 * link + dof: -1.0}
            yield row
    rows: dict[int, Row] = {}
    for (number, node, dof), value in zip(
        constraints.terms.tolist(), constraints.coefficients.tolist(), strict=True
    ):
        row = rows.setdefault(number, {})
        row[6 * node + dof] = row.get(6 * node + dof, 0.0) + value
    yield from rows.values()


def eliminate(rows: Iterator[Row], fixed: np.ndarray, lever: np.ndarray) -> tuple[dict[int, Row], list[Row]]:
    """Each dependent degree of freedom in terms of independent ones; and the rows that had none to give."""
    size, is_fixed, levers = fixed.size, fixed.ravel().tolist(), lever.tolist()
    solved: dict[int, Row] = {}
    order: dict[int, int] = {}
    redundant, operations = [], 0

    def weight(column: int, value: float) -> float:
        return abs(value) / levers[column % 6] if column < size else abs(value)

    def substituted(row: Row) -> tuple[Row, float]:
        nonlocal operations
        largest = max((weight(*term) for term in row.items()), default=0.0)
        waiting = [(order[column], column) for column in row if column in order]
        heapify(waiting)
        while waiting:
            factor = row.pop(gone := heappop(waiting)[1])
            largest = max(largest, weight(gone, factor))
            if (operations := operations + len(solved[gone])) > _MAX_OPERATIONS:
                raise InputError(TOO_DENSE)
            for column, value in solved[gone].items():
                if column not in row and column in order:
                    heappush(waiting, (order[column], column))
                row[column] = row.get(column, 0.0) + factor * value
        return {c: value for c, value in row.items() if weight(c, value) > _ROUND_OFF * largest}, largest

    for given in rows:
        first = next(iter(given), -1)
        row, largest = substituted(given)
        free = {c: weight(c, value) for c, value in row.items() if c < size and not is_fixed[c]}
        if not free:
            redundant.append({column: value / largest for column, value in row.items()})
            continue
        pivot = (
            first if free.get(first, 0) > _MIN_PIVOT * max(free.values()) else max(free, key=free.__getitem__)
        )
        scale = -1 / row.pop(pivot)
        solved[pivot], order[pivot] = {column: scale * value for column, value in row.items()}, len(order)
    for pivot in reversed(order):
        solved[pivot] = substituted(solved[pivot])[0]
    return solved, redundant


def as_matrix(rows: dict[int, Row], shape: tuple[int, int]) -> csr_array:
    at = np.repeat(np.array(list(rows), np.int64), [len(row) for row in rows.values()])
    columns = np.array([column for row in rows.values() for column in row], np.int64)
    values = np.array([value for row in rows.values() for value in row.values()], float)
    return csr_array((values, (at, columns)), shape)
