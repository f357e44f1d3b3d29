"""A deck's surfaces: shell faces, shell edges or nodes, by name."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import Scope
from icefem.formats.abaqus.cards import Card
from icefem.formats.abaqus.elements import Topology
from icefem.formats.abaqus.sets import Sets
from icefem.formats.imported_mesh import suggestion
from icefem.formats.includes import Line
from icefem.formats.soundness import area_vectors

# CalculiX numbers the faces of the brick that it makes of a shell.
_SIDES = {"SNEG": 0, "SPOS": 1, "S1": 0, "S2": 1}
_EDGES = {f"E{k + 1}": k for k in range(4)} | {f"S{k + 3}": k for k in range(4)}


@dataclass(frozen=True, eq=False)
class Region:
    """Its `nodes`, each with the area or length that it stands for; and its shells or edges, if any."""

    nodes: np.ndarray
    weights: np.ndarray
    shells: np.ndarray
    edges: np.ndarray


class Surfaces:
    """Each is kept as its cards, and worked out when it is used. `named` has those of elements."""

    def __init__(self, topology: Topology, nodes: Sets, cards: list[tuple[Card, Scope]]) -> None:
        self._topology, self._nodes, self._elements = topology, nodes, topology.elements
        self.named: dict[str, list[tuple[Card, Scope]]] = {}
        self._of_nodes: dict[str, list[tuple[Card, Scope]]] = {}
        for card, scope in cards:
            kind = self._of_nodes if card.parameters.get("TYPE") == "NODE" else self.named
            kind.setdefault(scope.prefix + card.required("NAME"), []).append((card, scope))

    def faces(self, name: str, line: Line) -> np.ndarray:
        """(2, m): each shell's SNEG and SPOS face; 1 if the surface has it, and more if it is repeated."""
        if name not in self.named:
            raise line.refused(f"there is no element surface named {name!r}; {suggestion(name, self.named)}")
        sides = np.zeros((2, len(self._topology.rows)), int)
        for card, scope in self.named[name]:
            for row_line, (target, side) in card.rows(2):
                if side not in _SIDES:
                    raise row_line.refused("a surface under pressure must name its side, SPOS or SNEG")
                members = self._elements.used(target, row_line, scope)
                sides[_SIDES[side], members.indices] += 1 + members.repeats
        if np.delete(sides, self._topology.shell_parent, axis=1).any():
            raise line.refused(f"the surface {name} has elements that are not shells")
        return sides[:, self._topology.shell_parent]

    def region(self, name: str, line: Line, scope: Scope) -> Region:
        name = next(
            (each for each in (scope.prefix + name, name) if each in self.named | self._of_nodes), name
        )
        topology, weights = self._topology, np.zeros(len(self._topology.points))
        shells, edges = np.arange(0), np.zeros((0, 2), np.int64)
        if name in self._of_nodes:
            for card, own in self._of_nodes[name]:
                for row_line, (target, area) in card.rows(2):
                    weights[self._nodes.used(target, row_line, own).indices] = row_line.real(
                        area, "the area", 1.0
                    )
        elif name in self.named:
            shells, edges = self._shells_and_edges(name)
            corners = topology.corners[shells]
            areas = np.linalg.norm(area_vectors(topology.points[corners]), axis=1, keepdims=True)
            np.add.at(weights, corners, areas * corner_shares(corners))
            np.add.at(weights, edges, np.linalg.norm(np.diff(topology.points[edges], axis=1), axis=2) / 2)
        else:
            raise line.refused(
                f"there is no surface named {name!r}; {suggestion(name, self.named | self._of_nodes)}"
            )
        if not len(nodes := np.flatnonzero(weights > 0)):
            raise line.refused(f"the surface {name} is empty")
        return Region(nodes, weights[nodes], shells, edges)

    def _shells_and_edges(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        topology = self._topology
        edges: list[tuple[int, int]] = []
        is_face, is_shell = np.zeros((2, len(topology.rows)), bool)
        is_shell[topology.shell_parent] = True
        for card, scope in self.named[name]:
            for line, (target, side) in card.rows(2):
                members = self._elements.used(target, line, scope).indices
                if side not in ("", *_SIDES, *_EDGES) or not is_shell[members].all():
                    raise line.refused("must name shells, and their side SPOS or SNEG or an edge E1 to E4")
                if side not in _EDGES:
                    is_face[members] = True
                    continue
                for row in (topology.rows[index] for index in members.tolist()):
                    count, k = 4 if len(row) % 3 or len(row) == 9 else 3, _EDGES[side]
                    if k >= count:
                        raise line.refused("a triangle has three edges")
                    along = [row[k], *row[count:][k : k + 1], row[(k + 1) % count]]
                    edges += pairwise(along)
        return np.flatnonzero(is_face[topology.shell_parent]), np.array(edges, np.int64).reshape(-1, 2)

    def valid(self) -> dict[str, np.ndarray]:
        """The shells of each surface that is made of their faces."""
        sets = {}
        for name, cards in self.named.items():
            with suppress(InputError):
                sets[name] = np.flatnonzero(self.faces(name, cards[0][0].line).any(axis=0))
        return sets


def corner_shares(corners: np.ndarray) -> np.ndarray:
    """(m, 4): an even share for each node of each shell."""
    return np.where(corners[:, 2:3] == corners[:, 3:], [1 / 3, 1 / 3, 1 / 3, 0], 1 / 4)
