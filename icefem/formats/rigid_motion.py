"""The rigid-body modes of each connected piece of a mesh, from its constrained degrees of freedom."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.soundness import groups
from icefem.mesh.dependence import Row, as_matrix, constraint_rows, eliminate
from icefem.mesh.shell import edges, rigid_body_modes

# Constraints whose lever arm is a smaller fraction of the piece's size restrain no rotation.
_MIN_LEVER_RATIO = 1e-6


@dataclass(frozen=True, eq=False)
class LoosePiece:
    """`modes` (k, nodes, 6) are its rigid-body modes, with rotations times the piece's `size`."""

    nodes: np.ndarray
    modes: np.ndarray
    size: float

    def elements(self, mesh: ImportedMesh) -> np.ndarray:
        return np.flatnonzero(np.isin(mesh.elements[:, 0], self.nodes))

    def describe(self, mesh: ImportedMesh) -> str:
        whole = len(self.nodes) == len(mesh.nodes)
        shells = self.elements(mesh)
        named = mesh.name_elements(shells) if len(shells) else mesh.name_nodes(self.nodes)
        what = "the model" if whole else f"the piece with {named}"
        if len(self.modes) >= 6:
            return f"{what} has no supports" + ("" if whole else " and shares no node with the rest")
        flat = self.modes.reshape(len(self.modes), -1)
        slides = []
        for axis, name in enumerate("xyz"):
            slide = np.tile(np.arange(6) == axis, len(self.nodes)).astype(float)
            if np.allclose(np.linalg.lstsq(flat.T, slide)[0] @ flat, slide, atol=1e-4):
                slides.append(name)
        motions = [f"translate along {' and '.join(slides)}"] if slides else []
        if len(slides) < len(self.modes):
            spin = np.abs(self.modes[..., 3:]).max(axis=(0, 1))
            motions.append(f"rotate about {' and '.join(np.array(list('xyz'))[spin > 1e-3 * spin.max()])}")
        return f"the supports leave {what} free to {' and to '.join(motions)}"

    def is_driven_by(self, force: np.ndarray) -> bool:
        """Whether the loads (n, 6) are out of balance in any rigid-body mode."""
        scaled = force[self.nodes] / np.repeat([1, self.size], 3)
        return bool((np.abs(np.tensordot(self.modes, scaled)) > 1e-5 * np.abs(scaled).sum()).any())

    def minimal_constraints(self) -> tuple[np.ndarray, np.ndarray]:
        """Nodes and directions, one for each rigid-body mode: a statically determinate support."""
        # A rotation is held only where nothing translates, as when a straight beam spins.
        translations = (self.modes * np.repeat([1, 1e-4], 3)).reshape(len(self.modes), -1)
        chosen = []
        for _ in self.modes:
            chosen.append(int(np.linalg.norm(translations, axis=0).argmax()))
            pivot = translations[:, chosen[-1]]
            translations = translations - np.outer(pivot, pivot @ translations) / (pivot @ pivot)
        node, direction = np.divmod(chosen, 6)
        return self.nodes[node], direction


def piece_labels(mesh: ImportedMesh) -> np.ndarray:
    """(n,): the piece of each node, from 0."""
    return groups(len(mesh.nodes), np.vstack([_members(mesh), mesh.constraints.pairs]))


def _members(mesh: ImportedMesh) -> np.ndarray:
    return np.vstack([edges(mesh.elements)[0], mesh.beams.ends])


def _by_label(label: np.ndarray) -> list[np.ndarray]:
    return np.split(np.argsort(label, kind="stable"), np.cumsum(np.bincount(label))[:-1])


def loose_pieces(mesh: ImportedMesh, fixed: np.ndarray) -> Iterator[LoosePiece]:
    is_constrained = np.isin(np.arange(len(mesh.nodes)), mesh.constraints.nodes)
    bodies = _Bodies(mesh, fixed) if mesh.constraints else None
    for nodes in _by_label(piece_labels(mesh)):
        if bodies and is_constrained[nodes].any():
            if len(modes := bodies.modes(nodes)):
                yield LoosePiece(nodes, modes, bodies.size)
            continue
        arms = mesh.nodes[nodes] - mesh.nodes[nodes].mean(axis=0)
        size = float(np.abs(arms).max())
        rigid = rigid_body_modes(arms / size)
        motions, stopped = _stopped(rigid[:, fixed[nodes]])
        if not stopped.all():
            yield LoosePiece(nodes, np.tensordot(motions[~stopped], rigid, 1), size)


def _stopped(at_supports: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Six combinations of the rigid-body modes, and which are stopped, from their values (6, supports)."""
    _, values, motions = np.linalg.svd(np.vstack([at_supports.T, np.zeros((6, 6))]), full_matrices=False)
    return motions, values > _MIN_LEVER_RATIO * values[0]


class _Bodies:
    """What shells and beams join counts as one rigid body. Constraints may leave such bodies a mechanism."""

    def __init__(self, mesh: ImportedMesh, fixed: np.ndarray) -> None:
        self._body = body = groups(len(mesh.nodes), _members(mesh))
        self._is_member = mesh.member_nodes()
        self.size = float(np.ptp(mesh.nodes, axis=0).max()) / 2 or 1.0
        first = np.unique(body, return_index=True)[1]
        self._rigid = rigid_body_modes((mesh.nodes - mesh.nodes[first[body]]) / self.size)
        unknowns = np.zeros((len(first), 6), bool)
        solved, _ = eliminate(self._rows(mesh, fixed), unknowns, np.ones(6))
        self._is_free = ~np.isin(np.arange(unknowns.size), list(solved))
        self._basis = as_matrix(
            solved | {k: {k: 1.0} for k in np.flatnonzero(self._is_free).tolist()}, (unknowns.size,) * 2
        )

    def _rows(self, mesh: ImportedMesh, fixed: np.ndarray) -> Iterator[Row]:
        leaders, followers = mesh.constraints.links.T
        for given in constraint_rows(
            mesh.constraints, mesh.nodes[followers] - mesh.nodes[leaders], fixed.size
        ):
            row: Row = {}
            largest = 0.0
            for column, value in given.items():
                node, dof = divmod(column, 6)
                if column < fixed.size:
                    value /= self.size if dof > 2 else 1
                    largest = max(largest, abs(value))
                    for key, share in enumerate(
                        self._rigid[:, node, dof].tolist(), 6 * int(self._body[node])
                    ):
                        row[key] = row.get(key, 0.0) + value * share
            yield {key: value for key, value in row.items() if abs(value) > _MIN_LEVER_RATIO * largest}
        for body, nodes in enumerate(_by_label(self._body)):
            if fixed[nodes].any():
                motions, stopped = _stopped(self._rigid[:, nodes][:, fixed[nodes]])
                yield from (dict(enumerate(motion.tolist(), 6 * body)) for motion in motions[stopped])

    def modes(self, nodes: np.ndarray) -> np.ndarray:
        """(k, nodes, 6): the motions of this piece that move a shell or a beam."""
        bodies, own = np.unique(self._body[nodes], return_inverse=True)
        unknowns = (6 * bodies[:, None] + np.arange(6)).ravel()
        basis = self._basis[unknowns][:, unknowns[self._is_free[unknowns]]]
        of_members = np.repeat(np.isin(bodies, self._body[nodes[self._is_member[nodes]]]), 6)
        basis = basis[:, np.unique(basis[np.flatnonzero(of_members)].indices)].toarray()
        _, values, combinations = np.linalg.svd(basis[of_members], full_matrices=False)
        moving = values > _MIN_LEVER_RATIO
        motions = (combinations[moving] / values[moving, None] @ basis.T).reshape(-1, len(bodies), 6)
        return np.einsum("kni,inj->knj", motions[:, own], self._rigid[:, nodes])
