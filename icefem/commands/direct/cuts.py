"""Section forces and net sections of a member, measured on the shell mesh.

The member is divided into bands at the plate's mesh lines. Give all of its web and flange beyond a band
a virtual rigid-body displacement, which fades to nothing across the band. The virtual work of the elements'
nodal forces is then the force that the band passes on: N for a translation along the member, V for one up
its web, and M for a rotation about the web's foot. That is statics, so it holds on any mesh and
takes no stress from a corner. The stress that is linear over the net web and flange is

    sigma(z) = N / A + (M - N z_c) (z - z_c) / I,

in which N stands for the attached plate, whatever its effective breadth.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from icefem.commands.direct.members import SectionCuts, axis_of, on_member
from icefem.mesh.shell import ShellMesh
from icefem.solver.elements.assembly import Elements
from icefem.structure.form import Form
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.layout import Layout
from icefem.structure.members import Member
from icefem.structure.plates import COINCIDENT_MM

# What is measured in each band.
FORCES = 4
_N, _V, _M, _FLANGE_N = range(FORCES)
_INSIDE_MM = 1e-3


@dataclass(frozen=True, eq=False)
class PrimaryMember:
    """One stringer or web frame: its elements, and the `lines` along it that bound its bands.

    With `web_alone` the stresses come from the forces in the web, and none from the flange's area. That
    suits an inner side, and a one-sided flange, which bends sideways and is stressed most at the web.
    `rims` are the flat bars round its holes and on its brackets. Their force counts, and their area does not.
    """

    member: str
    position: float
    web: np.ndarray
    flange: np.ndarray
    depth: float
    web_thickness: float
    lines: np.ndarray
    web_alone: bool
    rims: np.ndarray

    @property
    def along(self) -> int:
        return 1 - axis_of(self.member)

    @property
    def elements(self) -> np.ndarray:
        return np.concatenate([self.web, self.flange])

    @property
    def middles(self) -> np.ndarray:
        return (self.lines[1:] + self.lines[:-1]) / 2


class NetSection(NamedTuple):
    """Of web and flange, at each section. Heights are along the web, from the plate's mid-plane."""

    web_area: np.ndarray
    area: np.ndarray
    centroid: np.ndarray
    inertia: np.ndarray
    foot: np.ndarray
    top: np.ndarray


def find_members(
    flat: ShellMesh, layout: Layout, group: str, members: Sequence[Member], web_alone: bool
) -> list[PrimaryMember]:
    """Whatever lies in a web's plane, as a bracket or collar does, is part of it."""
    axis, kind, corners = axis_of(group), kind_of(group), flat.nodes[flat.elements]
    low, high = corners.min(axis=1), corners.max(axis=1)
    across, level = (low[:, axis] + high[:, axis]) / 2, high[:, 2] - low[:, 2] < COINCIDENT_MM
    is_own, is_rim = (
        np.isin(np.arange(len(low)), flat.elements_of(*names)) for names in ([kind], _rims(kind))
    )
    positions = np.unique([each.position for each in layout.of(kind)])
    nearest = positions[np.abs(across[:, None] - positions).argmin(axis=1)]
    plate = flat.nodes[np.unique(flat.elements[flat.elements_of(PLATE)])]
    primaries = []
    for member in members:
        position, (start, end) = member.position, member.ends
        beside = (low[:, 1 - axis] > start - COINCIDENT_MM) & (high[:, 1 - axis] < end + COINCIDENT_MM)
        web = beside & (low[:, axis] > position - COINCIDENT_MM) & (high[:, axis] < position + COINCIDENT_MM)
        own = is_own & beside
        depth = float(high[web & own, 2].max())
        flange = beside & level & ~is_rim & (np.abs(high[:, 2] - depth) < COINCIDENT_MM)
        # Where level flanges cross, the shared elements may belong to either member.
        named = flange & own & (nearest == position)
        flange &= (across > low[named, axis].min(initial=np.inf)) & (
            across < high[named, axis].max(initial=-np.inf)
        )
        lines = np.unique(plate[np.abs(plate[:, axis] - position) < COINCIDENT_MM, 1 - axis])
        lines = lines[(lines >= low[web, 1 - axis].min()) & (lines <= high[web, 1 - axis].max())]
        thickness = float(np.median(flat.thickness[web & own]))
        primaries.append(
            PrimaryMember(
                member=group,
                position=position,
                web=np.flatnonzero(web),
                flange=np.flatnonzero(flange),
                depth=depth,
                web_thickness=thickness,
                lines=lines,
                web_alone=web_alone,
                rims=np.flatnonzero(
                    is_rim & beside & (nearest == position) & _meets(low, high, axis, position)
                ),
            )
        )
    return primaries


def panel_ends(primary: PrimaryMember, flat: ShellMesh) -> np.ndarray:
    """The places along the member where something stands on most of its web, and its own ends."""
    heights = flat.nodes[flat.elements, 2]
    standing = heights.max(axis=1) - heights.min(axis=1) > COINCIDENT_MM
    standing[primary.web] = standing[primary.rims] = False
    nodes = np.intersect1d(flat.elements[primary.web], flat.elements[standing])
    along, z = flat.nodes[nodes, primary.along], flat.nodes[nodes, 2] / primary.depth
    return np.unique([*along[np.abs(z - 0.6) < 0.15].round(3), *primary.lines[[0, -1]]])


def _rims(kind: str) -> list[str]:
    return [f"{kind}_hole_edges", f"{kind}_bracket_flanges"]


def _meets(low: np.ndarray, high: np.ndarray, axis: int, position: float) -> np.ndarray:
    """Which elements reach the web's plane, and have a length along the member."""
    touches = np.minimum(np.abs(low[:, axis] - position), np.abs(high[:, axis] - position)) < COINCIDENT_MM
    return touches & (high[:, 1 - axis] - low[:, 1 - axis] > COINCIDENT_MM)


def band_forces(primary: PrimaryMember, flat: ShellMesh, form: Form, elements: Elements) -> coo_array:
    """(6 n, 4 bands): the weights on the displacements that give N, V, M and the flange's N in each band."""
    chosen, lines = np.concatenate([primary.web, primary.rims, primary.flange]), primary.lines
    stiffness = elements.elastic_stiffness(chosen)
    along = flat.nodes[flat.elements[chosen], primary.along]
    crossed = (along.min(axis=1)[:, None] < lines[1:] - _INSIDE_MM) & (
        along.max(axis=1)[:, None] > lines[:-1] + _INSIDE_MM
    )
    element, band = np.nonzero(crossed)
    nodes = flat.elements[chosen[element]]

    origin, *axes = member_axes(primary, form, primary.middles)
    tangent, normal = (each[band, None] for each in axes)
    rotation = np.cross(normal, tangent)
    virtual = np.zeros((len(band), FORCES, 4, 6))
    virtual[:, _N, :, :3], virtual[:, _V, :, :3], virtual[:, _M, :, 3:] = tangent, normal, rotation
    virtual[:, _FLANGE_N, :, :3] = tangent * (element >= len(chosen) - len(primary.flange))[:, None, None]
    virtual[:, _M, :, :3] = np.cross(rotation, elements.model.mesh.nodes[nodes] - origin[band, None])
    fade = np.clip((along[element] - lines[band, None]) / np.diff(lines)[band, None], 0, 1)
    weights = (virtual * fade[:, None, :, None]).reshape(-1, FORCES, 24) @ stiffness[element]
    dof, force = np.broadcast_arrays(
        (6 * nodes[:, :, None] + np.arange(6)).reshape(-1, 1, 24),
        FORCES * band[:, None, None] + np.arange(FORCES)[:, None],
    )
    shape = 6 * len(flat.nodes), FORCES * len(primary.middles)
    used = (weights != 0) & (primary.web_alone | (force % FORCES != _FLANGE_N))
    return coo_array((weights[used], (dof[used], force[used])), shape)


def member_axes(
    primary: PrimaryMember, form: Form, along: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(k, 3) each: the real places of the web's foot, and unit vectors along the member and up its web."""
    feet = np.pad(on_member(primary.member, primary.position, along), ((0, 0), (0, 1)))
    tangent, up = (
        (form.placed(feet + step) - form.placed(feet - step)) / 2
        for step in form.web_axes(1 - primary.along, 0.0)
    )
    return form.placed(feet), tangent, up


def member_cuts(
    primary: PrimaryMember,
    flat: ShellMesh,
    layout: Layout,
    form: Form,
    cut_out_mm: float,
    first: int,
    total: int,
) -> SectionCuts:
    """At both ends of each band, and where its web is narrowest.

    The member's `band_forces` begin at `first` of the model's `total` responses. `cut_out_mm` is web
    height that the mesh has and the ship has not.
    """
    band, along, nets = _stations(primary, flat, form)
    net, middles, depth = NetSection(*nets.T), primary.middles, primary.depth / form.rise(1 - primary.along)
    shear_area = net.web_area
    if cut_out_mm:
        shear_area = np.minimum(shear_area, (depth - cut_out_mm) * primary.web_thickness)
    other = _next_in_bay(band, along, middles, layout.bay_lines(primary.along, primary.position))
    share = (along - middles[band]) / np.where(other == band, np.inf, middles[other] - middles[band])

    def pick(force: int, bands: np.ndarray = band) -> csr_array:
        places = np.arange(len(band)), first + FORCES * bands + force
        return csr_array((np.ones(len(band)), places), (len(band), total))

    def times(weights: np.ndarray, rows: csr_array) -> csr_array:
        return csr_array(rows * weights[:, None])

    def interpolated(force: int) -> csr_array:
        return times(1 - share, pick(force)) + times(share, pick(force, other))

    # Statics leads M from a band's middle to its ends, unless an inner side restrains the web's top.
    axial, moment = interpolated(_N), pick(_M) + times(along - middles[band], pick(_V))
    bending = moment
    if primary.web_alone:
        flange_force = interpolated(_FLANGE_N)
        axial, bending = axial - flange_force, interpolated(_M) - depth * flange_force
        moment = moment if len(primary.flange) else bending
    if primary.along == form.lean_axis:
        # The cuts slant with the frames, so the web's shear stress has a part in their N and M.
        axial = axial + form.lean * pick(_V)
        bending = bending + times(form.lean * (net.foot + depth), pick(_V))
    mean, slope = times(1 / net.area, axial), times(1 / net.inertia, bending - times(net.centroid, axial))
    flange, foot = (mean + times(z - net.centroid, slope) for z in (net.top, net.foot))
    on_plate = net.foot < COINCIDENT_MM
    shear = pick(_V, _beside_cut_outs(band, along, on_plate, layout.lines(layout.across, primary.position)))
    weights = shear, moment, times(1 / shear_area, shear), flange, foot, times(on_plate, foot)
    return SectionCuts(on_member(primary.member, primary.position, along), shear_area, weights)


def _next_in_bay(band: np.ndarray, along: np.ndarray, middles: np.ndarray, bays: np.ndarray) -> np.ndarray:
    """For each section, the neighbouring band on its side; at a bay's end, the one on its other side."""
    bay = np.pad(np.searchsorted(bays, middles), 1, constant_values=-1)
    step = np.where(along > middles[band], 1, -1)
    step = np.where(bay[band + 1 + step] == bay[band + 1], step, -step)
    return band + step * (bay[band + 1 + step] == bay[band + 1])


def _beside_cut_outs(
    band: np.ndarray, along: np.ndarray, on_plate: np.ndarray, frames: Sequence[float]
) -> np.ndarray:
    """Each section's band; or at a cut-out, the first whole band on the same side of the frame.

    The plate carries some shear past a cut-out, which a nominal stress does not count on.
    """
    whole, bands = np.setdiff1d(band, band[~on_plate]), band.copy()
    for index in np.flatnonzero(~on_plate) if len(whole) else ():
        middle = along[band == band[index]].mean()
        after = np.searchsorted(whole, band[index]) - (
            middle < min(frames[1:-1] or frames, key=lambda at: abs(at - middle - 1e-6))
        )
        bands[index] = whole[np.clip(after, 0, len(whole) - 1)]
    return bands


def _stations(
    primary: PrimaryMember, flat: ShellMesh, form: Form
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each section's band, its place along the member, and its `NetSection` as a row."""
    chosen = primary.elements
    corners, is_web = flat.nodes[flat.elements[chosen]], np.arange(len(chosen)) < len(primary.web)
    along = corners[..., primary.along]
    low, high = along.min(axis=1), along.max(axis=1)
    # A cut crosses a web element in z, and a flange element in the plane of the shell.
    axis = 1 - primary.along
    rise, stretch = form.rise(axis), form.stretch(axis, primary.depth)
    across = np.where(
        is_web[:, None], corners[..., 2] / rise, corners[..., axis] * stretch * (not primary.web_alone)
    )
    found = []
    for band, (start, end) in enumerate(pairwise(primary.lines)):
        near = np.flatnonzero((low < end) & (high > start))
        # The net area is linear between the nodes, so its minimum is at one of them.
        nodes = along[near][(along[near] > start + COINCIDENT_MM) & (along[near] < end - COINCIDENT_MM)]
        cuts = np.concatenate(
            [[start + _INSIDE_MM, end - _INSIDE_MM], nodes - _INSIDE_MM, nodes + _INSIDE_MM]
        )
        bounds = _crossings(along[near], across[near], cuts)
        nets = _net_sections(*bounds, flat.thickness[chosen[near]], is_web[near], primary.depth / rise)
        found += [(band, start, nets[0]), (band, end, nets[1])]
        if nets[narrowest := nets[:, 0].argmin(), 0] < 0.9999 * nets[:2, 0].min():
            found.insert(-1, (band, cuts[narrowest], nets[narrowest]))
    bands, places, rows = map(np.array, zip(*found, strict=True))
    return bands, places, rows


def _crossings(along: np.ndarray, across: np.ndarray, cuts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(cuts, elements) each: where a cut enters a convex element and leaves it; zero if it misses."""
    run, rise = (each[:, [1, 2, 3, 0]] - each for each in (along, across))
    share = (cuts[:, None, None] - along) / np.where(run == 0, np.nan, run)
    met, where = (share >= 0) & (share <= 1), across + share * rise
    low, high = np.where(met, where, np.inf).min(axis=2), np.where(met, where, -np.inf).max(axis=2)
    return np.where(low <= high, low, 0), np.where(low <= high, high, 0)


def _net_sections(
    low: np.ndarray, high: np.ndarray, thickness: np.ndarray, is_web: np.ndarray, depth: float
) -> np.ndarray:
    areas, cut = (high - low) * thickness, high > low
    middle, extent = np.where(is_web, (low + high) / 2, depth), np.where(is_web, high - low, thickness)
    area = areas.sum(axis=1)
    centroid = (areas * middle).sum(axis=1) / area
    inertia = (areas * ((middle - centroid[:, None]) ** 2 + extent**2 / 12)).sum(axis=1)
    foot, top = np.where(cut, middle - extent / 2, np.inf), np.where(cut, middle + extent / 2, -np.inf)
    return np.column_stack([areas @ is_web, area, centroid, inertia, foot.min(axis=1), top.max(axis=1)])
