"""The force that each frame passes to a primary member, through the member's web and any collar.

It is the sum of the nodal forces that web and collar take along their welds to the frame, and of those from
the frame's strip of plate, by the lever rule. That is statics, and holds on any mesh. Taken off it is the
pressure on the plate that lies nearer to the member than to any frame, which no frame brings.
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
from icefem.structure.plates import COINCIDENT_MM, nearest_index
from load_patches import Patch

# The plate beside a member is integrated in this many slices for each frame space.
_SLICES = 32


class Tributary(NamedTuple):
    """The plate that bears straight on one member, in slices along it.

    Each lies between two `bounds`, and reaches to either side of the member's `position`.
    `shares` (c, slices) are its parts in the connections, by the lever rule.
    """

    along: int
    position: float
    bounds: np.ndarray
    reach: np.ndarray
    shares: csr_array

    def forces(self, patches: Sequence[Patch]) -> np.ndarray:
        """(c, patches)."""
        centres = np.array([patch.centre for patch in patches]).T
        halves = np.array([(patch.length, patch.height) for patch in patches]).T / 2
        low, high = centres - halves, centres + halves
        lengths = np.diff(np.clip(self.bounds[:, None], low[self.along], high[self.along]), axis=0)
        sides = self.position + np.array([-self.reach, self.reach])[..., None]
        widths = np.ptp(np.clip(sides, low[1 - self.along], high[1 - self.along]), axis=0)
        return self.shares @ (lengths * widths) * [patch.pressure for patch in patches]


class Connections(NamedTuple):
    """Their x and y (c, 2), and the shear area of web and collar along each one's welds.

    `weights` (6 n, c) give the load on each one's strip from the displacements, positive up the web.
    """

    places: np.ndarray
    shear_area: np.ndarray
    weights: coo_array
    tributaries: list[Tributary]

    def forces(self, on_strips: np.ndarray, patches: Sequence[Patch]) -> np.ndarray:
        """(c, patches), from the responses that `weights` give."""
        return on_strips - np.vstack([each.forces(patches) for each in self.tributaries])


def find_connections(
    primaries: Sequence[PrimaryMember], flat: ShellMesh, layout: Layout, form: Form, elements: Elements
) -> Connections:
    on_frame = np.zeros(len(flat.nodes), bool)
    on_frame[flat.elements[flat.elements_of(*FRAMES, *(f"{kind}_brackets" for kind in FRAMES))]] = True
    places, areas, weights, tributaries = [], [], [], []
    for primary in primaries:
        lines = np.array(layout.lines(layout.across, primary.position))
        area = _weld_areas(primary, flat, on_frame, lines) / form.rise(1 - primary.along)
        crossed, shares = np.flatnonzero(area), _node_shares(primary, flat, on_frame, lines)
        places.append(on_member(primary.member, primary.position, lines[crossed]))
        areas.append(area[crossed])
        weights.append(_forces(primary, flat, form, elements) @ shares[:, crossed])
        tributaries.append(_tributary(primary, lines, crossed))
    return Connections(np.vstack(places), np.concatenate(areas), hstack(weights, "coo"), tributaries)


def _tributary(primary: PrimaryMember, lines: np.ndarray, crossed: np.ndarray) -> Tributary:
    steps = np.arange(_SLICES * (len(lines) - 1) + 1) / _SLICES
    bounds = np.interp(steps, np.arange(len(lines)), lines)
    middles = (bounds[1:] + bounds[:-1]) / 2
    reach = (
        np.abs(middles - lines[nearest_index(lines, middles)])
        * (middles > primary.lines[0])
        * (middles < primary.lines[-1])
    )
    shares = _lever_rule(steps[1:] - 0.5 / _SLICES, np.arange(len(middles)), (len(middles), len(lines)))
    return Tributary(primary.along, primary.position, bounds, reach, csr_array(shares[:, crossed].T))


def _lever_rule(places: np.ndarray, rows: np.ndarray, shape: tuple[int, int]) -> csr_array:
    """The share of each line, a column, in the `places`, which are counted in lines."""
    before = np.minimum(places.astype(int), shape[1] - 2)
    shares = np.append(before + 1 - places, places - before)
    return csr_array((shares, (np.tile(rows, 2), np.append(before, before + 1))), shape)


def _weld_areas(
    primary: PrimaryMember, flat: ShellMesh, on_frame: np.ndarray, lines: np.ndarray
) -> np.ndarray:
    """For each of the `lines`: the height of web and collar that is welded to a frame there, by thickness."""
    ends, owner = edges(flat.elements[primary.web])
    along = flat.nodes[ends, primary.along]
    line = nearest_index(lines, along[:, 0])
    welded = (on_frame[ends] & (np.abs(along - lines[line, None]) < COINCIDENT_MM)).all(axis=1)
    areas = np.ptp(flat.nodes[ends, 2], axis=1) * flat.thickness[primary.web[owner]]
    return np.bincount(line, areas * welded, len(lines))


def _node_shares(
    primary: PrimaryMember, flat: ShellMesh, on_frame: np.ndarray, lines: np.ndarray
) -> csr_array:
    """(n, lines): how much of the force at each of the web's nodes comes from each line's frame."""
    nodes = np.unique(flat.elements[primary.web])
    at_foot = flat.nodes[nodes, 2] < COINCIDENT_MM
    nodes, at_foot = (each[at_foot | on_frame[nodes]] for each in (nodes, at_foot))
    along = flat.nodes[nodes, primary.along]
    place = np.where(at_foot, np.interp(along, lines, np.arange(len(lines))), nearest_index(lines, along))
    return _lever_rule(place, nodes, (len(flat.nodes), len(lines)))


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
