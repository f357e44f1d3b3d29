"""The force that each frame passes to a primary member, through the member's web and any collar.

It is the sum of the nodal forces that web and collar take along their welds to the frame. The plate passes
some load straight to the web's foot. That is counted too, by the lever rule between the frames, as the rules
give a frame all the load on its strip. So the forces are statics, and hold on any mesh.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, hstack

from icefem.case.side.grillage import FRAMES
from icefem.commands.direct.cuts import PrimaryMember, member_axes
from icefem.commands.direct.members import on_member
from icefem.mesh.shell import ShellMesh, edges
from icefem.solver.elements.assembly import Elements
from icefem.structure.form import Form
from icefem.structure.layout import Layout
from icefem.structure.plates import COINCIDENT_MM


class Connections(NamedTuple):
    """Their x and y (c, 2), and the shear area of web and collar along each one's welds.

    `weights` (6 n, c) give the forces from the displacements, positive inboard along the web.
    """

    places: np.ndarray
    shear_area: np.ndarray
    weights: coo_array


def find_connections(
    primaries: Sequence[PrimaryMember], flat: ShellMesh, layout: Layout, form: Form, elements: Elements
) -> Connections:
    on_frame = np.zeros(len(flat.nodes), bool)
    on_frame[flat.elements[flat.elements_of(*FRAMES, *(f"{kind}_brackets" for kind in FRAMES))]] = True
    places, areas, weights = [], [], []
    for primary in primaries:
        lines = np.array(layout.lines(layout.across, primary.position))
        area = _weld_areas(primary, flat, on_frame, lines) / form.rise(1 - primary.along)
        crossed = np.flatnonzero(area)
        places.append(on_member(primary.member, primary.position, lines[crossed]))
        areas.append(area[crossed])
        weights.append(
            _forces(primary, flat, form, elements) @ _shares(primary, flat, on_frame, lines)[:, crossed]
        )
    return Connections(np.vstack(places), np.concatenate(areas), hstack(weights, "coo"))


def _nearest(lines: np.ndarray, places: np.ndarray) -> np.ndarray:
    return np.searchsorted((lines[1:] + lines[:-1]) / 2, places)


def _weld_areas(
    primary: PrimaryMember, flat: ShellMesh, on_frame: np.ndarray, lines: np.ndarray
) -> np.ndarray:
    """For each of the `lines`: the height of web and collar that is welded to a frame there, by thickness."""
    ends, owner = edges(flat.elements[primary.web])
    along = flat.nodes[ends, primary.along]
    line = _nearest(lines, along[:, 0])
    welded = (on_frame[ends] & (np.abs(along - lines[line, None]) < COINCIDENT_MM)).all(axis=1)
    areas = np.ptp(flat.nodes[ends, 2], axis=1) * flat.thickness[primary.web[owner]]
    return np.bincount(line, areas * welded, len(lines))


def _shares(primary: PrimaryMember, flat: ShellMesh, on_frame: np.ndarray, lines: np.ndarray) -> csr_array:
    """(n, lines): how much of the force at each of the web's nodes comes from each line's frame."""
    nodes = np.unique(flat.elements[primary.web])
    at_foot = flat.nodes[nodes, 2] < COINCIDENT_MM
    nodes, at_foot = (each[at_foot | on_frame[nodes]] for each in (nodes, at_foot))
    along = flat.nodes[nodes, primary.along]
    place = np.where(at_foot, np.interp(along, lines, np.arange(len(lines))), _nearest(lines, along))
    before = np.minimum(place.astype(int), len(lines) - 2)
    shares = np.append(before + 1 - place, place - before)
    return csr_array(
        (shares, (np.tile(nodes, 2), np.append(before, before + 1))), (len(flat.nodes), len(lines))
    )


def _forces(primary: PrimaryMember, flat: ShellMesh, form: Form, elements: Elements) -> csr_array:
    """(6 n, n): from the displacements to the force that the web takes at each node, up the web."""
    corners = flat.elements[primary.web]
    up = member_axes(primary, form, flat.nodes[corners, primary.along].ravel())[2].reshape(-1, 4, 1, 3)
    weights = up @ elements.elastic_stiffness(primary.web).reshape(-1, 4, 6, 24)[:, :, :3]
    dof, node = np.broadcast_arrays(
        (6 * corners[:, :, None] + np.arange(6)).reshape(-1, 1, 24), corners[..., None]
    )
    found = csr_array((weights.ravel(), (dof.ravel(), node.ravel())), (6 * len(flat.nodes), len(flat.nodes)))
    found.eliminate_zeros()
    return found
