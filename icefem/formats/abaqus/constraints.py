"""A deck's equations, MPCs, rigid bodies, couplings and ties."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from icefem.formats.abaqus.assembly import Assembly, Scope
from icefem.formats.abaqus.axes import axes_at
from icefem.formats.abaqus.cards import Card, degree_of_freedom
from icefem.formats.abaqus.elements import COUPLING_POINT
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.abaqus.surfaces import Region
from icefem.formats.imported_mesh import suggestion
from icefem.formats.includes import Line
from icefem.formats.obstacles import Obstacles
from icefem.formats.ties import footing
from icefem.mesh.constraints import ALL_DOFS, Constraints, Term, distributing, equations, joined, rigid
from icefem.mesh.shell import edges

MPC_TYPES = ("BEAM", "TIE", "PIN", "LINK", "LINEAR")
_TRANSLATIONS = (0, 1, 2)
# Of the size of the main surface's elements: how far a tie reaches by default, and what gap is round-off.
_TIE_REACH, _NO_GAP = 0.05, 1e-6


def read_constraints(model: DeckModel, assembly: Assembly) -> Constraints:
    obstacles, parts = Obstacles(), []
    reader = _Reader(model, assembly, obstacles)
    # Rigid bodies come first, as an equation may name the rotation node of one.
    readers = {
        "RIGID BODY": reader.rigid_body,
        "KINEMATIC COUPLING": reader.kinematic_coupling,
        "COUPLING": reader.coupling,
        "DISTRIBUTING COUPLING": reader.distributing_coupling,
        "MPC": reader.mpc,
        "TIE": reader.tie,
        "EQUATION": reader.equation,
    }
    for keyword, read in readers.items():
        for card, scope in assembly.scoped(keyword):
            with obstacles.noting():
                parts.append(joined(read(card, scope)))
    obstacles.refuse()
    return joined(parts)


class _Reader:
    def __init__(self, model: DeckModel, assembly: Assembly, obstacles: Obstacles) -> None:
        self._model, self._nodes, self._points = model, model.nodes, model.topology.points
        self._orientations = {
            scope.prefix + card.parameters.get("NAME", ""): (card, scope)
            for card, scope in assembly.scoped("ORIENTATION")
        }
        self._kinds = assembly.following(("KINEMATIC", "DISTRIBUTING"), "COUPLING", obstacles)

    def _one(self, card: Card, parameter: str, scope: Scope) -> int:
        if len(nodes := self._nodes.used(card.required(parameter), card.line, scope).indices) != 1:
            raise card.line.refused(f"{parameter}= must name one node, not {len(nodes):,}")
        return int(nodes[0])

    def rigid_body(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        given, topology = card.parameters, self._model.topology
        tied, pinned = (
            [
                self._nodes.used(card.required(name), card.line, scope).indices
                for name in names
                if name in given
            ]
            for names in (("NSET", "TIENSET"), ("PINNSET",))
        )
        if "ELSET" in given:
            tied.append(
                topology.nodes_of(topology.elements.used(card.required("ELSET"), card.line, scope).indices)
            )
        if not tied and not pinned:
            raise card.line.refused("must have NSET, ELSET, TIE NSET or PIN NSET")
        leader = self._one(card, "REFNODE", scope) if "REFNODE" in given else int([*tied, *pinned][0][0])
        if "ROTNODE" in given:
            turning = self._one(card, "ROTNODE", scope)
            if turning == leader or self._model.is_attached[turning] or turning in self._model.rotation_nodes:
                raise card.line.refused("ROT NODE must be a node of no element, and of this body alone")
            self._model.rotation_nodes[turning] = leader
        yield from (rigid(leader, self._model.with_centres(nodes)) for nodes in tied)
        yield from (rigid(leader, nodes, _TRANSLATIONS) for nodes in pinned)

    def kinematic_coupling(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        leader = self._one(card, "REFNODE", scope)
        for line, (target, first, last) in card.rows(3):
            nodes = self._nodes.used(target, line, scope).indices
            yield from self._kinematic(card, scope, leader, nodes, _dofs(line, first, last))

    def _kinematic(
        self, card: Card, scope: Scope, leader: int, nodes: np.ndarray, dofs: Sequence[int]
    ) -> Iterator[Constraints]:
        """In an orientation's axes, each node follows a point of the rigid body in its own place."""
        if not _needs_axes(card, dofs):
            yield rigid(leader, nodes, dofs)
            return
        name, known = card.required("ORIENTATION"), self._orientations
        if not (orientation := known.get(scope.prefix + name, known.get(name))):
            raise card.line.refused(f"there is no *ORIENTATION named {name}; {suggestion(name, known)}")
        guides = [self._model.add_node(point) for point in self._points[nodes]]
        yield rigid(leader, guides)
        yield equations(
            [
                (each, dof // 3 * 3 + k, sign * axes[dof % 3, k])
                for each, sign in ((node, 1), (guide, -1))
                for k in range(3)
            ]
            for node, guide, axes in zip(
                nodes, guides, axes_at(*orientation, self._points[nodes]), strict=True
            )
            for dof in dofs
        )

    def coupling(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        if not (kind := self._kinds.get(id(card))):
            raise card.line.refused("must be followed by *KINEMATIC or *DISTRIBUTING")
        leader = self._one(card, "REFNODE", scope)
        region = self._model.surfaces.region(card.required("SURFACE"), card.line, scope)
        dofs = {dof for line, row in kind.rows(2) for dof in _dofs(line, *row)} or {*ALL_DOFS}
        if kind.keyword == "KINEMATIC":
            yield from self._kinematic(card, scope, leader, region.nodes, sorted(dofs))
        else:
            # A distributing coupling always has the translations.
            if _needs_axes(card, coupled := sorted({*dofs, *_TRANSLATIONS})):
                raise card.line.refused("with an ORIENTATION, it must couple all three rotations or none")
            yield distributing(self._points, leader, region.nodes, region.weights, coupled)

    def distributing_coupling(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        topology, weights = self._model.topology, np.zeros(len(self._points))
        chosen = topology.elements.used(card.required("ELSET"), card.line, scope).indices
        if topology.kinds[chosen].tolist() != [COUPLING_POINT]:
            raise card.line.refused(f"ELSET must have one element, of type {COUPLING_POINT}")
        for line, (target, weight) in card.rows(2):
            weights[self._nodes.used(target, line, scope).indices] = line.real(weight, "the weight", 1.0)
        if weights.min() < 0 or not len(nodes := np.flatnonzero(weights)):
            raise card.line.refused("must be followed by lines of a node and its weight, above zero")
        reference = topology.rows[chosen[0]][0]
        off = weights @ self._points / weights.sum() - self._points[reference]
        if np.linalg.norm(off) > 1e-3 * np.ptp(self._points[nodes], axis=0).max():
            self._model.warn(
                card.line,
                "the coupling's node lies off the centre of the others, and its force has a moment about "
                "that, as in Abaqus; CalculiX would leave the moment out.",
            )
        yield distributing(self._points, reference, nodes, weights[nodes])

    def mpc(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        for line, (kind, *targets) in card.rows():
            if len(targets) != (count := 3 if kind == "LINEAR" else 2):
                raise line.refused(f"has {len(targets)} nodes; type {kind} needs {count}")
            if kind == "BEAM" and not self._model.has_instance:
                self._model.warn(
                    line, "BEAM is a rigid link, as in Abaqus; CalculiX would keep only the distance."
                )
            for nodes in self._in_step(targets, line, scope):
                yield self._mpc(kind, nodes, line)

    def _mpc(self, kind: str, nodes: list[int], line: Line) -> Constraints:
        first, second, last = nodes[0], nodes[1], nodes[-1]
        if kind == "BEAM":
            return rigid(second, [first])
        if kind in ("TIE", "PIN"):
            dofs = ALL_DOFS if kind == "TIE" else _TRANSLATIONS
            return equations([(first, dof, 1.0), (second, dof, -1.0)] for dof in dofs)
        if not np.linalg.norm(along := self._points[last] - self._points[nodes[-2]]):
            raise line.refused("the last two nodes must lie apart")
        if kind == "LINK":
            self._model.warn(line, "a LINK keeps its length only while it turns little.")
            return equations(
                [[(node, k, sign * along[k]) for node, sign in ((first, 1), (second, -1)) for k in range(3)]]
            )
        share = (self._points[first] - self._points[second]) @ along / (along @ along)
        return equations(
            [(first, dof, 1.0), (second, dof, share - 1), (last, dof, -share)] for dof in ALL_DOFS
        )

    def _in_step(self, targets: Sequence[str], line: Line, scope: Scope) -> list[list[int]]:
        """The first node of each target, then the second, and so on. A single node serves all."""
        sets = [self._nodes.in_order(target, line, scope) for target in targets]
        if any(len(each) not in (1, len(sets[0])) for each in sets):
            raise line.refused("each set must have one node, or as many as the first")
        return list(np.column_stack(np.broadcast_arrays(*sets)).tolist())

    def equation(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        rows, found = card.rows(), []
        for line, head in rows:
            count = line.whole(",".join(head), "the number of terms")
            terms: list[tuple[str, int, float]] = []
            while len(terms) < count and (more := next(rows, None)):
                at, row = more
                for target, dof, value in zip(row[::3], [*row[1::3], ""], [*row[2::3], ""], strict=False):
                    terms.append((target, degree_of_freedom(at, dof), at.real(value, "the coefficient")))
            if len(terms) != count:
                raise line.refused(
                    f"is followed by {len(terms)} terms of a node, a degree of freedom and a coefficient"
                )
            for nodes in self._in_step([term[0] for term in terms], line, scope):
                found.append(
                    list(
                        chain(
                            *(
                                self._terms(node, *term[1:], line)
                                for node, term in zip(nodes, terms, strict=True)
                            )
                        )
                    )
                )
        yield equations(found)

    def _terms(self, node: int, dof: int, value: float, line: Line) -> list[Term]:
        nodes, dofs = self._model.places(np.array([node]), [dof], line)
        node, dof = int(nodes[0]), int(dofs[0])
        if (axes := self._model.axes.get(node)) is None:
            return [(node, dof, value)]
        row = axes[dof % 3]
        return [(node, dof // 3 * 3 + k, value * row[k]) for k in np.argsort(-np.abs(row)).tolist()]

    def tie(self, card: Card, scope: Scope) -> Iterator[Constraints]:
        if not card.data:
            raise card.line.refused("must be followed by the names of two surfaces")
        dofs = _TRANSLATIONS if "NOROTATION" in card.parameters else ALL_DOFS
        for line, names in card.rows(2):
            tied, main = (self._model.surfaces.region(name, line, scope) for name in names)
            found = footing(self._points, tied.nodes, self._cells(main))
            size, gaps = self._model.spacing[found.nodes].max(axis=1), np.linalg.norm(found.gap, axis=1)
            reach = _TIE_REACH * size
            if "NOTHICKNESS" not in card.parameters:
                reach += self._model.depth[tied.nodes] + self._model.depth[found.nodes].max(axis=1)
            if "POSITIONTOLERANCE" in card.parameters:
                given = card.line.real(card.parameters["POSITIONTOLERANCE"], "POSITION TOLERANCE")
                reach += given - _TIE_REACH * size
            is_near = gaps <= reach + _NO_GAP * size
            if not is_near.any():
                raise line.refused(
                    f"ties no node, as the nearest lies {gaps.min():.4g} off; give POSITION TOLERANCE"
                )
            if not is_near.all():
                far = self._nodes.name(tied.nodes[~is_near])
                self._model.warn(line, f"the tie leaves out {far}, too far from the surface {names[1]}.")
            for k in np.flatnonzero(is_near & ~np.isin(tied.nodes, main.nodes)):
                node = foot = int(tied.nodes[k])
                if gaps[k] > _NO_GAP * size[k]:
                    foot = self._model.add_node(self._points[node] - found.gap[k])
                    yield rigid(foot, [node], dofs)
                around = list(zip(found.nodes[k].tolist(), found.weights[k].tolist(), strict=True))
                yield equations(
                    [(foot, dof, 1.0), *((other, dof, -weight) for other, weight in around)]
                    for dof in (dofs if foot == node else ALL_DOFS)
                )

    def _cells(self, main: Region) -> np.ndarray:
        """A surface of nodes has the shells and lines that those nodes span."""
        topology = self._model.topology
        corners, lines = topology.corners[main.shells], main.edges
        if not len(corners) and not len(lines):
            corners = topology.corners[np.isin(topology.corners, main.nodes).all(axis=1)]
            lines = np.vstack([edges(topology.corners)[0], topology.ends])
            lines = lines[np.isin(lines, main.nodes).all(axis=1) & ~np.isin(lines, corners).all(axis=1)]
        alone = np.setdiff1d(main.nodes, np.append(corners, lines))
        return np.vstack(
            [corners[:, :3], corners[:, [0, 2, 3]], lines[:, [0, 1, 1]], np.tile(alone[:, None], 3)]
        )


def _dofs(line: Line, first: str, last: str) -> Sequence[int]:
    if not first:
        return ALL_DOFS
    if not (dofs := range(degree_of_freedom(line, first), degree_of_freedom(line, last or first) + 1)):
        raise line.refused("the last degree of freedom must not be below the first")
    return dofs


def _needs_axes(card: Card, dofs: Sequence[int]) -> bool:
    return "ORIENTATION" in card.parameters and {*dofs} not in ({*ALL_DOFS}, {0, 1, 2}, {3, 4, 5})
