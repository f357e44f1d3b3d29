"""Shells and beams as a reader finds them, one at a time, and the mesh that they make."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.includes import Line
from icefem.formats.obstacles import Obstacles
from icefem.formats.quadratic import split_quadratic
from icefem.mesh.beams import Beams, BeamSection


class ShellRecord(NamedTuple):
    """`nodes` are indices, corners first. `group` is the property or part, and `offset` a fraction."""

    id: int
    group: int
    nodes: list[int]
    thickness: float
    material: int
    offset: float
    is_tapered: bool


class BeamRecord(NamedTuple):
    id: int
    group: int
    line: Line
    ends: list[int]
    y_axis: np.ndarray
    offsets: np.ndarray
    section: BeamSection
    material: int


def shell_mesh(
    path: Path, node_ids: np.ndarray, points: np.ndarray, shells: Sequence[ShellRecord]
) -> tuple[ImportedMesh, np.ndarray]:
    """The mesh, and each element's group. The pieces of a quadratic shell keep its id."""
    added, elements, parent = split_quadratic(points, [each.nodes for each in shells])
    ids, groups, _, thickness, material, offset, is_tapered = zip(*shells, strict=True)
    node_ids = np.append(node_ids, node_ids.max() + 1 + np.arange(len(added)))
    mesh = replace(
        ImportedMesh.of_geometry(path, node_ids, np.vstack([points, added]), np.array(ids)[parent], elements),
        thickness=np.array(thickness)[parent],
        material=np.array(material)[parent],
        offset=np.array(offset)[parent] if any(offset) else 0.0,
    )
    if len(tapered := np.flatnonzero(np.array(is_tapered)[parent])):
        mesh = mesh.warning(f"The corners' mean thickness is taken for {mesh.name_elements(tapered)}.")
    return mesh, np.array(groups)[parent]


def gathered_beams(records: Sequence[BeamRecord], points: np.ndarray, obstacles: Obstacles) -> Beams:
    if not records:
        return Beams()
    sections: dict[BeamSection, int] = {}
    beams = Beams(
        ids=np.array([each.id for each in records]),
        ends=np.array([each.ends for each in records]),
        y_axis=np.array([each.y_axis for each in records], float),
        offsets=np.array([each.offsets for each in records], float),
        material=np.array([each.material for each in records]),
        section=np.array([sections.setdefault(each.section, len(sections)) for each in records]),
        sections=tuple(sections),
    )
    if len(bad := np.flatnonzero(np.isnan(beams.axes(points)).any(axis=(1, 2)))):
        problem = "the beam needs a length, and an orientation that does not lie along it"
        obstacles.add(records[bad[0]].line, problem, len(bad))
    return beams


def members_by_group(groups: np.ndarray) -> dict[int, np.ndarray]:
    """The indices of each group's members."""
    order = np.argsort(groups, kind="stable")
    numbers, firsts = np.unique(groups[order], return_index=True)
    return dict(zip(numbers.tolist(), np.split(order, firsts[1:]), strict=False))


def add_to_set(sets: dict[str, np.ndarray], name: str, members: np.ndarray) -> None:
    """What shares a title is one set."""
    if name:
        sets[name] = np.union1d(sets[name], members) if name in sets else members
