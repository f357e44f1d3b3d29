"""From a case that names an imported mesh to its side for the direct analysis, and what that leaves open."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.side.grillage import PRIMARY_MEMBERS
from icefem.case.steel import Steel
from icefem.commands.direct.imported.members import classified, flange_of, with_parts_named
from icefem.commands.direct.imported.side import ImportedSide, InterpolatedGrid, Placed, flattened
from icefem.commands.direct.imported.webs import Web, WebFinder
from icefem.errors import InputError
from icefem.formats.soundness import area_vectors, edge_keys
from icefem.mesh.shell import ShellMesh, edges
from icefem.side.imported.chart import Chart, make_chart
from icefem.side.imported.layout import find_layout
from icefem.side.imported.mesh import as_model, checked_mesh, nodes_of_set
from icefem.side.imported.mirrors import Mirrored, find_mirrors, mirror_warnings
from icefem.side.imported.profiles import moved_warnings, profiles, with_fins
from icefem.side.imported.stiffeners import as_shells
from icefem.solver.model import ShellModel
from icefem.structure.labels import PLATE
from icefem.structure.layout import Layout
from icefem.structure.members import Member, PlateField
from icefem.structure.plates import COINCIDENT_MM, Plate, Structure


class Gap(NamedTuple):
    """A check that the mesh does not allow: of which member, what, and why."""

    member: str
    quantity: str
    reason: str


class Import(NamedTuple):
    """`side` is not yet refined."""

    side: ImportedSide
    warnings: tuple[str, ...]
    gaps: tuple[Gap, ...]


def import_side(case: OwnCase) -> Import:
    if not case.model.refine:
        raise InputError(
            "model.refine = false: a direct analysis needs its members as fine shells; leave it out"
        )
    shell, named, warnings = _whole_in_shells(case)
    finned = with_fins(shell)
    chart, chart_warnings = make_chart(finned, case.model)
    chart, found, _ = find_layout(chart, case.model)
    flat = flattened(finned, chart)
    extent = _rectangle(flat)
    finder = WebFinder(flat, chart.faces)
    webs = list(finder.webs())
    members = classified(webs, _on(flat, shell), found.across, named)
    as_beams = [member for member, web in members if web.elements.max() >= len(shell.mesh.elements)]
    _refuse_beams(case, as_beams)
    shell = with_parts_named(shell, [each for each in members if each[0] not in as_beams])
    if not any(
        member.part in PRIMARY_MEMBERS and member.position not in extent[member.axis] for member, _ in members
    ):
        raise InputError(
            "model.file: no stringer or web frame was found inside the surface; name their element sets as "
            "model.stringers and model.web_frames"
        )
    (x0, x1), (y0, y1) = (each.tolist() for each in extent)
    plating = (PlateField(((x0, x1), (y0, y1)), float(flat.thickness[chart.faces].min())),)
    layout = Layout(found.framing, extent, tuple(member for member, _ in members), plating)
    own = flattened(shell.mesh, chart)
    grid = InterpolatedGrid(own, chart.axes[2], layout.spacing)
    side = ImportedSide(case, layout, _structure(shell, chart, members), shell, own, grid, 1.0, shell, chart)
    gaps = [*_unchecked(flat, webs, members, finder.askew), *_partly_checked(flat, members, as_beams)]
    gaps += _of_beams(flat, members, shell)
    return Import(side, (*warnings, *chart_warnings, _summary(layout, chart)), tuple(dict.fromkeys(gaps)))


def _whole_in_shells(case: OwnCase) -> tuple[ShellModel, dict[str, np.ndarray], list[str]]:
    """With the nodes of the sets that the case names for each kind of primary member, and warnings."""
    mesh = checked_mesh(case)
    shell = as_model(case, mesh)
    part = find_mirrors(shell) if case.model.mirror else Mirrored(shell, {})
    found = profiles(shell, np.ones(len(shell.beams), bool)) if len(shell.beams) else {}
    warnings = [*mesh.warnings, *mirror_warnings(part), *moved_warnings(shell, found)]
    warnings += [f"{len(found):,} beams of the file became shells."] if found else []
    converted = part.changed(lambda each: as_shells(each, found, part.planes))
    named = {}
    for kind in PRIMARY_MEMBERS:
        if names := getattr(case.model, kind):
            nodes = np.concatenate([nodes_of_set(mesh, name, f"model.{kind}") for name in names])
            named[kind] = np.flatnonzero(np.isin(converted.whole.node, nodes))
    return converted.unfolded().shell, named, warnings


def _on(finned: ShellMesh, shell: ShellModel) -> ShellModel:
    """The fins are free, and of any steel."""
    fixed = np.pad(shell.fixed, ((0, len(finned.nodes) - len(shell.fixed)), (0, 0)))
    return ShellModel(finned, (*shell.materials[: len(shell.mesh.part_names)], shell.materials[0]), fixed)


def _rectangle(flat: ShellMesh) -> tuple[np.ndarray, ...]:
    """The surface's ranges of x and y."""
    corners = flat.nodes[flat.elements[flat.elements_of(PLATE)]]
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    filled = np.abs(area_vectors(corners)[:, 2]).sum() / np.prod((high - low)[:2])
    if high[2] - low[2] > COINCIDENT_MM or abs(filled - 1) > 1e-3:
        raise InputError(
            f"model.surface: a direct analysis needs a flat rectangle, and this is {high[2] - low[2]:.3g} mm "
            f"out of flat and fills {filled:.1%} of its rectangle; name the flat part of the side alone"
        )
    return tuple(np.array([low[axis], high[axis]]) for axis in (0, 1))


def _refuse_beams(case: OwnCase, as_beams: Sequence[Member]) -> None:
    is_nonlinear = case.direct and case.direct.method == "nonlinear"
    for member in (each for each in as_beams if each.part in PRIMARY_MEMBERS or is_nonlinear):
        raise InputError(
            f"model.file: the {member.part.replace('_', ' ')} at {'xy'[member.axis]} = {member.position:g} "
            "mm are beams that cannot become shells; give them a flat bar, tee or angle on the plate"
        )


def _structure(shell: ShellModel, chart: Chart, members: Sequence[tuple[Member, Web]]) -> Structure:
    plates, steels = [], {PLATE: _weakest(shell, PLATE)}
    for member, web in (each for each in members if each[0].part in PRIMARY_MEMBERS):
        low, high = np.array([[web.position] * 2 + [0.0], [web.position] * 2 + [web.depth]])
        low[1 - web.axis], high[1 - web.axis] = web.ends
        thickness = float(shell.mesh.thickness[web.elements].min())
        plates.append(Plate.between(member.label, tuple(low), tuple(high), thickness))
        steels[member.label] = _weakest(shell, member.label, flange_of(member.label))
    form = Placed(origin=tuple(chart.origin), axes=tuple(map(tuple, chart.axes)))
    return Structure(tuple(plates), steels, form=form)


def _weakest(shell: ShellModel, *names: str) -> Steel:
    pairs = zip(shell.mesh.part_names, shell.materials, strict=False)
    curves = [steel.curve for name, steel in pairs if name in names]
    if not all(curves):
        raise InputError(
            "steel is missing, and the plate or a primary member has no yield stress in the file"
        )
    return Steel.model_construct(yield_mpa=min(curve[0][1] for curve in curves))


def _unchecked(
    flat: ShellMesh, webs: Sequence[Web], members: Sequence[tuple[Member, Web]], askew: np.ndarray
) -> Iterator[Gap]:
    taken = {id(web) for _, web in members}
    for feet, what in (
        (askew, "webs that lean, run askew or lie outboard"),
        (
            next((each.feet for each in webs if id(each) not in taken), askew[:0]),
            "shallow members across the frames",
        ),
    ):
        if len(feet):
            x, y, _ = flat.nodes[feet[0]].mean(axis=0) + 0.0
            yield Gap("other_members", "stress", f"{what} are not checked, as at x = {x:.0f}, y = {y:.0f} mm")


def _of_beams(flat: ShellMesh, members: Sequence[tuple[Member, Web]], shell: ShellModel) -> Iterator[Gap]:
    ends, reason = shell.beams.ends, "rods or beams lie along their webs, and only the shells are checked"
    for member, web in (each for each in members if each[0].part in PRIMARY_MEMBERS):
        on_web = ends[np.isin(ends, flat.elements[web.elements]).all(axis=1)]
        if (np.ptp(flat.nodes[on_web, 1 - web.axis], axis=1) > COINCIDENT_MM).any():
            yield Gap(member.part, "flange_stress", reason)


def _partly_checked(
    flat: ShellMesh, members: Sequence[tuple[Member, Web]], as_beams: Sequence[Member]
) -> Iterator[Gap]:
    if any(each.is_frame for each in as_beams):
        yield Gap("girders", "connection_shear", "some frames are beams without a shape, and have no welds")
    ends, owner = edges(flat.elements)
    _, edge, uses = np.unique(edge_keys(ends), return_inverse=True, return_counts=True)
    middles, owner = flat.nodes[ends[uses[edge] == 1]].mean(axis=1), owner[uses[edge] == 1]
    for member, web in (each for each in members if each[0].part in PRIMARY_MEMBERS):
        if web.goes_on:
            yield Gap(member.part, "stress", "they go on beyond model.surface, and are checked on it alone")
        along, z = middles[np.isin(owner, web.elements)][:, [1 - web.axis, 2]].T
        if ((z < web.depth - 1) & (along > web.ends[0] + 1) & (along < web.ends[1] - 1)).any():
            reason = "the webs' openings lessen the net section, but the stress at their edges is not checked"
            yield Gap(member.part, "strength_at_openings", reason)


def _summary(layout: Layout, chart: Chart) -> str:
    found = [layout.name_of(members) for kind in PRIMARY_MEMBERS if (members := layout.of(kind))]
    origin, x, y = ((np.round(each, 3) + 0.0).tolist() for each in (chart.origin, *chart.axes[:2]))
    return (
        f"Check what was found in the mesh: {'; '.join(found)}. Places are in mm from {origin}, with x "
        f"along {x} and y along {y}."
    )
