"""A deck's nodes and elements, and the four-node shells and two-node beams that stand for them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import Assembly
from icefem.formats.abaqus.cards import Card
from icefem.formats.abaqus.sets import SetMembers, Sets
from icefem.formats.imported_mesh import Numbering
from icefem.formats.includes import Line, check_nodes
from icefem.formats.quadratic import split_quadratic

_SHELLS = {
    **dict.fromkeys(("S3", "S3R", "S3RS", "STRI3", "US3"), 3),
    **dict.fromkeys(("S4", "S4R", "S4R5", "S4RS", "S4RSW"), 4),
    **dict.fromkeys(("S6", "STRI65"), 6),
    **dict.fromkeys(("S8", "S8R", "S8R5"), 8),
    "S9R5": 9,
}
BEAMS = {
    **dict.fromkeys(("B31", "B31R", "B31H", "B33", "B33H", "PIPE31", "PIPE31H"), 2),
    **dict.fromkeys(("B32", "B32R", "B32H", "PIPE32", "PIPE32H"), 3),
}
TRUSSES = {"T3D2": 2, "T3D2H": 2}
COUPLING_POINT = "DCOUP3D"
# What gmsh calls the faces and second-order edges of a bare mesh.
_FACES = {"CPS3": 3, "CPS4": 4, "CPS6": 6, "CPS8": 8, "M3D9": 9}
EDGES = {"T3D2": 2, "T3D3": 3}


def node_count(card: Card, bare: bool) -> int:
    known = _SHELLS | BEAMS | TRUSSES | {COUPLING_POINT: 1} | (_FACES | EDGES if bare else {})
    if (kind := card.required("TYPE")) not in known:
        raise card.line.refused(
            f"elements of type {kind[:40]} are not supported; use shells such as S4, S4R, S3, S6 or S8R, the "
            "beams B31, B32 or B33, or the truss T3D2"
        )
    return known[kind]


def read_nodes(assembly: Assembly) -> tuple[Sets, np.ndarray]:
    points: dict[int, list[float]] = {}
    blocks, placed = [], []
    for scope in assembly.scopes:
        own: dict[int, list[float]] = {}
        for card in (card for card in scope.cards if card.keyword == "NODE"):
            ids = []
            for line, row in card.rows(7):
                if row[0] == "0":
                    continue  # Some pre-processors write it, though nothing can refer to it.
                if any(line.real(field, "a normal's component") for field in row[4:] if field):
                    raise line.refused("has more than three coordinates; a normal at a node is not supported")
                ids.append(scope.base + line.whole(row[0], "the node's number"))
                point = [line.real(field, "a coordinate", 0.0) for field in row[1:4]]
                if own.setdefault(ids[-1], point) != point:
                    raise line.refused(f"node {ids[-1] - scope.base} is already defined, in another place")
            if "NSET" in card.parameters:
                blocks.append((scope.prefix + card.required("NSET"), ids))
        placed.append(scope.placed(np.array(list(own.values())).reshape(-1, 3)))
        points |= own
    sets = Sets(Numbering("node", list(points)), assembly)
    for name, ids in blocks:
        sets.add(name, SetMembers(sets.numbering.find(ids)))
    return sets, np.vstack(placed)


@dataclass(frozen=True, eq=False)
class Topology:
    """`kinds` and `rows` have the type and the node indices of each of the deck's own elements.

    Each of `corners` (m, 4) and `ends` (b, 2) is a piece of one of those, its parent. `points` has the deck's
    nodes, and then the centres of quadratic shells. `pointing` (b,) is a beam's orientation node, or -1.
    """

    elements: Sets
    kinds: np.ndarray
    rows: list[list[int]]
    points: np.ndarray
    corners: np.ndarray
    shell_parent: np.ndarray
    ends: np.ndarray
    beam_parent: np.ndarray
    pointing: np.ndarray

    def nodes_of(self, elements: np.ndarray) -> np.ndarray:
        return np.unique([node for index in elements.tolist() for node in self.rows[index]]).astype(np.int64)

    def centres(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """For each kind of quadratic shell: the added nodes (k,), and their elements' own (k, 6 or 8)."""
        counts = np.array([len(row) for row in self.rows])[self.shell_parent]
        found = []
        for count in (6, 8):
            parents, first = np.unique(self.shell_parent[counts == count], return_index=True)
            if len(parents):
                around = np.array([self.rows[index] for index in parents.tolist()])
                found.append((self.corners[counts == count][first, 2], around))
        return found


def pieces_of(elements: np.ndarray, parent: np.ndarray) -> np.ndarray:
    """The shells or beams whose `parent`, which never falls, is among the deck's `elements`."""
    first, end = np.searchsorted(parent, [elements, elements + 1])
    counts = end - first
    return np.asarray(np.repeat(end - np.cumsum(counts), counts) + np.arange(counts.sum()))


def read_topology(path: Path, assembly: Assembly, nodes: Sets, points: np.ndarray, bare: bool) -> Topology:
    lines: dict[int, Line] = {}
    kinds: list[str] = []
    rows: list[list[int]] = []
    blocks, pointing = [], {}
    for card, scope in assembly.scoped("ELEMENT"):
        kind, count, first = card.required("TYPE"), node_count(card, bare), len(rows)
        for line, (number, *labels) in _element_rows(card, count, kind in BEAMS):
            if (key := scope.base + number) in lines:
                raise line.refused(f"element {number} is already defined, at {lines[key].place}")
            lines[key], row = line, nodes.indices(labels, line, scope)
            if len(row) > count:
                pointing[len(rows)] = row.pop()
            rows.append(row)
        kinds += [kind] * (len(rows) - first)
        if "ELSET" in card.parameters:
            blocks.append((scope.prefix + card.required("ELSET"), np.arange(first, len(rows))))
    shells = np.flatnonzero([kind in _SHELLS or kind in _FACES for kind in kinds])
    spans = [
        (index, *pair, pointing.get(index, -1))
        for index in np.flatnonzero(
            [kind in BEAMS or kind in TRUSSES or kind in EDGES for kind in kinds]
        ).tolist()
        for pair in zip(rows[index], rows[index][1:], strict=False)
    ]
    if not len(shells) and (bare or not spans):
        raise InputError(f"{path}: has no shell elements; they follow *ELEMENT, TYPE=S4, S4R or S3")
    sets = Sets(Numbering("element", list(lines)), assembly)
    for name, indices in blocks:
        sets.add(name, SetMembers(indices))
    added, corners, parent = split_quadratic(points, [rows[index] for index in shells.tolist()])
    check_nodes(path, len(points) + len(added))
    beams = np.array(spans, np.int64).reshape(-1, 4)
    whole = np.vstack([points, added])
    return Topology(
        sets, np.array(kinds), rows, whole, corners, shells[parent], beams[:, 1:3], beams[:, 0], beams[:, 3]
    )


def _element_rows(card: Card, count: int, may_point: bool) -> list[tuple[Line, list[int]]]:
    """Each element's number and nodes. After a comma, they may go on in the next line."""
    rows, numbers = [], []
    for line, row in card.rows():
        numbers += [line.whole(field, "an element's or node's number") for field in row]
        if len(numbers) <= count and line.text.endswith(",") and line is not card.data[-1]:
            continue
        if not count < len(numbers) <= count + 1 + may_point:
            raise line.refused(f"has {len(numbers) - 1} nodes; type {card.required('TYPE')} needs {count}")
        rows.append((line, numbers))
        numbers = []
    return rows
