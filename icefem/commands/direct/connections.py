"""The force that each frame passes to a primary member, through the member's web and any collar.

It is the sum of the frame's nodal forces along those welds, so it holds on any mesh. What passes through a
web stiffener on the frame's flange is not part of it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, hstack

from icefem.case.side.grillage import FRAMES
from icefem.commands.direct.cuts import PrimaryMember, member_axes
from icefem.commands.direct.members import on_member
from icefem.mesh.shell import ShellMesh, edges
from icefem.solver.elements.assembly import Elements
from icefem.structure.form import Form
from icefem.structure.plates import COINCIDENT_MM


class Connections(NamedTuple):
    """Their x and y (c, 2), and the shear area of web and collar along each one's welds.

    `weights` (6 n, c) give the forces from the displacements, positive inboard along the web.
    """

    places: np.ndarray
    shear_area: np.ndarray
    weights: coo_array


def find_connections(
    primaries: Sequence[PrimaryMember], flat: ShellMesh, form: Form, elements: Elements
) -> Connections:
    frames = flat.elements_of(*FRAMES, *(f"{kind}_brackets" for kind in FRAMES))
    places, areas, weights = zip(
        *(_of_one(each, frames, flat, form, elements) for each in primaries), strict=True
    )
    return Connections(np.vstack(places), np.concatenate(areas), hstack(weights, "coo"))


def _of_one(
    primary: PrimaryMember, frames: np.ndarray, flat: ShellMesh, form: Form, elements: Elements
) -> Connections:
    frames, along = np.setdiff1d(frames, primary.web), flat.nodes[:, primary.along]
    in_web, in_frame = np.zeros((2, len(flat.nodes)), bool)
    in_web[flat.elements[primary.web]] = in_frame[flat.elements[frames]] = True
    welded = in_web & in_frame

    ends, owner = edges(flat.elements[primary.web])
    upright = welded[ends].all(axis=1) & (np.ptp(along[ends], axis=1) < COINCIDENT_MM)
    at_foot = upright & (flat.nodes[ends, 2].min(axis=1) < COINCIDENT_MM)
    if not len(lines := np.unique(along[ends[at_foot, 0]].round(3))):
        return Connections(np.empty((0, 2)), np.empty(0), coo_array((6 * len(flat.nodes), 0)))
    number = np.searchsorted((lines[1:] + lines[:-1]) / 2, along)
    upright &= np.abs(along - lines[number])[ends[:, 0]] < COINCIDENT_MM
    lengths = np.ptp(flat.nodes[ends[upright], 2], axis=1) / form.rise(1 - primary.along)
    area = np.bincount(number[ends[upright, 0]], lengths * flat.thickness[primary.web[owner[upright]]])

    frames = frames[welded[flat.elements[frames]].any(axis=1)]
    corners = flat.elements[frames]
    element, corner = np.nonzero(welded[corners])
    connection = number[corners[element, corner]]
    rows = elements.elastic_stiffness(frames).reshape(-1, 4, 6, 24)[element, corner, :3]
    weights = -np.einsum("kx,kxj->kj", member_axes(primary, form, lines)[2][connection], rows)
    dof = (6 * corners[element, :, None] + np.arange(6)).ravel()
    matrix = coo_array((weights.ravel(), (dof, connection.repeat(24))), (6 * len(flat.nodes), len(lines)))
    return Connections(on_member(primary.member, primary.position, lines), area, matrix)
