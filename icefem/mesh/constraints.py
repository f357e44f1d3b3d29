"""Multi-point constraints: rigid links, and linear equations between degrees of freedom."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from icefem.mesh.shell import rigid_body_modes

# A node, its degree of freedom from 0 to 5, and the coefficient.
Term = tuple[int, int, float]
ALL_DOFS = (0, 1, 2, 3, 4, 5)


@dataclass(frozen=True, eq=False)
class Constraints:
    """Each of `links` (leader, follower) moves the follower's `linked` (6,) as a point of a rigid body.

    That holds in rotations of any size. An equation is a run of `terms` (equation, node, degree of freedom),
    whose displacements times their `coefficients` sum to zero. Its first term is eliminated, if it is free.
    Constraints may be chained, repeated, and have supports on any of their nodes.
    """

    links: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    linked: np.ndarray = field(default_factory=lambda: np.zeros((0, 6), bool))
    terms: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    coefficients: np.ndarray = field(default_factory=lambda: np.zeros(0))

    def __bool__(self) -> bool:
        return bool(len(self.links) or len(self.terms))

    @property
    def equation_count(self) -> int:
        return int(self.terms[:, 0].max(initial=-1)) + 1

    @property
    def nodes(self) -> np.ndarray:
        return np.union1d(self.links, self.terms[:, 1])

    @property
    def pairs(self) -> np.ndarray:
        """(k, 2): nodes that a constraint joins; enough of them to tell what is connected."""
        same = np.diff(self.terms[:, 0]) == 0
        return np.vstack([self.links, np.column_stack([self.terms[:-1, 1], self.terms[1:, 1]])[same]])

    def renumbered(self, node: np.ndarray) -> "Constraints":
        """`node` has the new index of each old one."""
        terms = np.column_stack([self.terms[:, 0], node[self.terms[:, 1]], self.terms[:, 2]])
        return replace(self, links=node[self.links], terms=terms)

    def scaled(self, by: float) -> "Constraints":
        """For lengths that are multiplied `by` this."""
        return replace(self, coefficients=self.coefficients * np.where(self.terms[:, 2] < 3, 1, by))


def joined(parts: Iterable[Constraints]) -> Constraints:
    every = [Constraints(), *parts]
    firsts = np.cumsum([0, *(each.equation_count for each in every[:-1])])
    return Constraints(
        np.vstack([each.links for each in every]),
        np.vstack([each.linked for each in every]),
        np.vstack([each.terms + np.array([first, 0, 0]) for each, first in zip(every, firsts, strict=True)]),
        np.concatenate([each.coefficients for each in every]),
    )


def rigid(leader: int, followers: Sequence[int] | np.ndarray, dofs: Sequence[int] = ALL_DOFS) -> Constraints:
    """A rigid body, a kinematic coupling or an RBE2. The `dofs` are in the global axes."""
    others = np.setdiff1d(followers, [leader]).astype(np.int64)
    links = np.column_stack([np.full(len(others), leader), others])
    return Constraints(links, np.tile(np.isin(ALL_DOFS, dofs), (len(others), 1)))


def equations(rows: Iterable[Iterable[Term]]) -> Constraints:
    flat = [(number, *term) for number, row in enumerate(rows) for term in row if term[2]]
    table = np.array(flat, float).reshape(-1, 4)
    return Constraints(terms=table[:, :3].astype(np.int64), coefficients=table[:, 3])


def distributing(
    points: np.ndarray, reference: int, nodes: np.ndarray, weights: np.ndarray, dofs: Sequence[int] = ALL_DOFS
) -> Constraints:
    """A distributing coupling or an RBE3: the `reference` follows the rigid motion that best fits `nodes`.

    `weights` is (k,) for their translations, or (k, 6) for each degree of freedom. The arms are those of the
    undeformed `points`. A rotation that the nodes leave open, as about their own line, is taken from their
    own rotations.
    """
    weights = np.asarray(weights, float)
    if weights.ndim == 1:
        weights = np.outer(weights, [1, 1, 1, 0, 0, 0])
    arms = points[nodes] - points[reference]
    size = float(np.linalg.norm(arms, axis=1).mean()) or 1.0
    modes = rigid_body_modes(arms / size).reshape(6, -1)
    weighted = modes * weights.ravel()
    values, vectors = np.linalg.eigh(weighted @ modes.T)
    is_open = values <= 1e-10 * values.max()
    fit = (vectors[:, ~is_open] / values[~is_open]) @ vectors[:, ~is_open].T @ weighted
    if is_open.any():
        spins = np.outer(weights.max(axis=1) / weights.max(axis=1).sum(), [0, 0, 0, 1, 1, 1])
        mean = (modes * spins.ravel())[3:]
        mean[:, np.arange(mean.shape[1]) % 6 < 3] = 0
        fit += vectors[:, is_open] @ np.linalg.pinv(vectors[3:, is_open], rcond=1e-8) @ (mean - fit[3:])
    fit[np.abs(fit) < 1e-12 * np.abs(fit).max()] = 0
    lever = np.repeat([1, size], 3)
    fit *= np.tile(lever, len(nodes)) / lever[:, None]
    return equations(
        [
            (reference, dof, 1.0),
            *((nodes[k // 6], k % 6, -fit[dof, k]) for k in np.flatnonzero(fit[dof]).tolist()),
        ]
        for dof in dofs
    )


def in_local_axes(node: int, twin: int, axes: np.ndarray) -> Constraints:
    """Make the degrees of freedom of `twin` those of `node` along the rows of `axes` (3, 3).

    The twin is a node of no element, in the same place. It takes supports and loads in those axes.
    """
    axes = np.where(np.abs(axes) < 1e-12, 0.0, axes)
    return equations(
        [(node, first + k, 1.0), *((twin, first + j, -axes[j, k]) for j in range(3))]
        for first in (0, 3)
        for k in range(3)
    )
