"""A model from an LS-DYNA keyword file: its shells, beams, steel, supports and sets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from icefem.errors import InputError
from icefem.formats.imported_mesh import ImportedMesh, Numbering
from icefem.formats.includes import check_nodes
from icefem.formats.lsdyna.elements import BEAM, SHELL, ElementReader
from icefem.formats.lsdyna.keywords import Keyword, Row, read_keywords
from icefem.formats.lsdyna.parts import Parts
from icefem.formats.obstacles import Obstacles
from icefem.formats.records import add_to_set, gathered_beams, members_by_group, shell_mesh
from icefem.mesh.constraints import Constraints, joined, rigid

_SET = re.compile(r"SET_(NODE|SHELL|BEAM|PART)(?:_LIST)?(_GENERATE)?")
_READ = ("NODE", "PART", "BOUNDARY_SPC_NODE", "BOUNDARY_SPC_SET", "CONSTRAINED_NODAL_RIGID_BODY")
_LOADS = ("LOAD_", "INITIAL_VELOCITY")
# What uses a set, curve, section or material that is not read is refused itself.
_WITHOUT_EFFECT = (
    *("KEYWORD", "TITLE", "COMMENT", "CONTROL_", "DATABASE_", "HOURGLASS", "DAMPING_", "ELEMENT_MASS"),
    *("SET_", "SECTION_", "MAT_", "INTEGRATION_", "PARAMETER", "DEFINE_CURVE", "DEFINE_TABLE"),
    *("DEFINE_COORDINATE", "DEFINE_VECTOR", "DEFINE_BOX", "DEFINE_TRANSFORMATION"),
)
_NODE_WIDTHS = (8, 16, 16, 16, 8, 8)
# By a node's TC or RC: the axes that it constrains.
_CODES: tuple[list[int], ...] = ([], [0], [1], [2], [0, 1], [1, 2], [0, 2], [0, 1, 2])


class _Sets:
    """Those of one kind, as indices: `by_id`, and `named` as "SET_NODE 3" and by any title."""

    def __init__(self, keywords: Sequence[Keyword], kind: str, ids: Numbering, obstacles: Obstacles) -> None:
        self.by_id: dict[int, np.ndarray] = {}
        self.named: dict[str, np.ndarray] = {}
        for keyword in keywords:
            if (match := _SET.fullmatch(keyword.name)) and match[1] == kind:
                with obstacles.noting(keyword.name):
                    number = keyword.head().whole(0, "the set")
                    if number in self.by_id:
                        raise keyword.head().line.refused("this id is already defined")
                    self.by_id[number] = np.arange(0)
                    self.by_id[number] = found = _members(keyword, ids, is_ranges=bool(match[2]))
                    self.named[f"SET_{kind} {number}"] = found
                    if keyword.is_titled:
                        add_to_set(self.named, keyword.lines[0].text.strip().upper(), found)

    def at(self, row: Row, field: int) -> np.ndarray:
        if (number := row.whole(field, "the set")) not in self.by_id:
            raise row.line.refused(f"there is no *SET_NODE_LIST {number}")
        return self.by_id[number]


def read_ls_dyna(path: Path) -> ImportedMesh:
    keywords, obstacles = read_keywords(path), Obstacles()
    _note_unsupported(keywords, obstacles)
    nodes, points, fixed = _nodes(path, keywords, obstacles)
    parts, node_sets = Parts(keywords, obstacles), _Sets(keywords, "NODE", nodes, obstacles)
    reader = ElementReader(nodes, points, parts, obstacles)
    shells = [each for keyword in keywords for each in reader.shells(keyword)]
    lines = [each for keyword in keywords for each in reader.beams(keyword)]
    beams = gathered_beams(lines, points, obstacles)
    _add_supports(keywords, nodes, node_sets, fixed, obstacles)
    constraints = _rigid_bodies(keywords, node_sets, obstacles)
    if not shells:
        obstacles.refuse()
        raise InputError(f"{path}: has no *ELEMENT_SHELL")
    mesh, groups = shell_mesh(path, nodes.ids, points, shells)
    part_sets = _Sets(keywords, "PART", Numbering("part", list(parts.titles)), obstacles)
    mesh = replace(
        mesh,
        fixed=np.pad(fixed, ((0, len(mesh.nodes) - len(fixed)), (0, 0))),
        materials=tuple(parts.materials),
        beams=beams,
        constraints=constraints,
        node_sets=node_sets.named,
        element_sets=_Sets(keywords, "SHELL", Numbering("shell", mesh.element_ids), obstacles).named
        | _by_part(groups, parts, part_sets),
        beam_sets=_Sets(keywords, "BEAM", Numbering("beam", beams.ids), obstacles).named
        | _by_part(np.array([each.group for each in lines], int), parts, part_sets),
    )
    obstacles.refuse()
    left_out = [
        *parts.left_out,
        *{f"*{each.name}": None for each in keywords if each.name.startswith("MAT_ADD")},
    ]
    if left_out:
        mesh = mesh.warning(f"Left out of the materials in {path.name}: {'; '.join(left_out)}.")
    return mesh.warning_of_loads() if any(each.name.startswith(_LOADS) for each in keywords) else mesh


def _note_unsupported(keywords: Sequence[Keyword], obstacles: Obstacles) -> None:
    for keyword in keywords:
        name = keyword.name
        is_read = name in _READ or SHELL.fullmatch(name) or BEAM.fullmatch(name)
        if not (is_read or name.startswith((*_LOADS, *_WITHOUT_EFFECT))):
            obstacles.add(
                keyword.line, "this keyword is not supported, and could change the answer", kind=name
            )


def _nodes(
    path: Path, keywords: Sequence[Keyword], obstacles: Obstacles
) -> tuple[Numbering, np.ndarray, np.ndarray]:
    """With their points, and what their TC and RC constrain."""
    lines = [
        (keyword, line)
        for keyword in keywords
        if keyword.name == "NODE"
        for line in keyword.lines
        if line.text
    ]
    check_nodes(path, len(lines))
    points, fixed, indices = np.zeros((len(lines), 3)), np.zeros((len(lines), 2, 3), bool), dict[int, int]()
    for keyword, line in lines:
        with obstacles.noting("NODE"):
            row, count = keyword.row(line, _NODE_WIDTHS), len(indices)
            index = indices.setdefault(row.whole(0, "the id"), count)
            point = [row.real(field, "a coordinate") for field in (1, 2, 3)]
            if index < count and points[index].tolist() != point:
                raise line.refused("this id is already defined, in another place")
            points[index] = point
            for kind in (kind for kind in (0, 1) if row.has(4 + kind)):
                if (code := row.real(4 + kind, "TC or RC")) not in range(len(_CODES)):
                    raise line.refused("TC and RC must be from 0 to 7")
                fixed[index, kind, _CODES[int(code)]] = True
    return Numbering("node", list(indices)), points[: len(indices)], fixed[: len(indices)].reshape(-1, 6)


def _members(keyword: Keyword, ids: Numbering, is_ranges: bool) -> np.ndarray:
    found = [np.arange(0)]
    for row in keyword.rows(1):
        numbers = [row.whole(field, "an id") for field in range(len(row.fields)) if row.has(field)]
        if is_ranges and len(numbers) % 2:
            raise row.line.refused("must be pairs of a first and a last id")
        if ids.kind == "node" and not is_ranges:
            ids.require(numbers, row.line)
        ranges = (
            zip(numbers[::2], numbers[1::2], strict=True) if is_ranges else zip(numbers, numbers, strict=True)
        )
        found += [ids.between(*each) for each in ranges]
    return np.unique(np.concatenate(found))


def _by_part(groups: np.ndarray, parts: Parts, part_sets: _Sets) -> dict[str, np.ndarray]:
    sets, numbers = dict[str, np.ndarray](), np.array([*parts.titles], int)
    for number, members in members_by_group(groups).items():
        for name in (f"PART {number}", parts.titles.get(number, "")):
            add_to_set(sets, name, members)
    for name, chosen in part_sets.named.items():
        add_to_set(sets, name, np.flatnonzero(np.isin(groups, numbers[chosen])))
    return sets


def _add_supports(
    keywords: Sequence[Keyword], nodes: Numbering, sets: _Sets, fixed: np.ndarray, obstacles: Obstacles
) -> None:
    for keyword in (each for each in keywords if each.name in ("BOUNDARY_SPC_NODE", "BOUNDARY_SPC_SET")):
        for line in (line for line in keyword.lines[keyword.is_titled :] if line.text):
            row = keyword.row(line)
            # Under _ID, each support may have a heading of its own.
            if keyword.is_titled and not (row.text(1) + row.text(2)).replace(".", "").isdecimal():
                continue
            with obstacles.noting(keyword.name):
                if row.has(1):
                    raise line.refused(
                        "a support in a local coordinate system is not supported; CID must be 0"
                    )
                is_set = keyword.name.endswith("SET")
                chosen = sets.at(row, 0) if is_set else nodes.require([row.whole(0, "the node")], line)
                fixed[chosen] |= [row.real(2 + dof, "a degree of freedom") != 0 for dof in range(6)]


def _rigid_bodies(keywords: Sequence[Keyword], sets: _Sets, obstacles: Obstacles) -> Constraints:
    bodies = []
    for keyword in (each for each in keywords if each.name == "CONSTRAINED_NODAL_RIGID_BODY"):
        for (row,) in keyword.cards(1):
            with obstacles.noting(keyword.name):
                if row.has(5) or row.has(6):
                    raise row.line.refused("releases are not supported; DRFLAG and RRFLAG must be zero")
                if len(nodes := sets.at(row, 2 if row.has(2) else 0)):
                    bodies.append(rigid(int(nodes[0]), nodes))
    return joined(bodies)
