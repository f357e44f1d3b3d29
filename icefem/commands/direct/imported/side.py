"""An imported side for the direct analysis: solved in the file's axes, and measured in those of its plate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import coo_array, csc_array
from scipy.spatial import Delaunay

from icefem.case.reading import naming
from icefem.commands.direct.cuts import PrimaryMember
from icefem.commands.direct.grid_loads import PlateGrid
from icefem.commands.direct.imported.members import flange_of
from icefem.commands.direct.members import member_groups
from icefem.commands.direct.meshing import FineZone, default_mesh_mm, element_sizes, gradings
from icefem.commands.direct.shell import MeshedSide
from icefem.mesh.refinement import Sizes
from icefem.mesh.shell import ShellMesh
from icefem.side.imported.chart import Chart
from icefem.side.imported.refining import refined_model
from icefem.solver.model import ShellModel
from icefem.structure.form import Form
from icefem.structure.labels import PLATE
from icefem.structure.members import Member
from icefem.structure.plates import COINCIDENT_MM
from load_patches import Patch

# Halving leaves elements of half to all of the allowed size, so this much is allowed over the wanted one.
_ROUNDING = 1.35


@dataclass(frozen=True)
class Placed(Form):
    """A flat side with its origin at `origin`, and its x, y and z along the rows of `axes`."""

    origin: tuple[float, ...] = ()
    axes: tuple[tuple[float, ...], ...] = ()

    def placed(self, points: np.ndarray) -> np.ndarray:
        return points @ np.array(self.axes) + self.origin

    def normals(self, points: np.ndarray) -> np.ndarray:
        return np.broadcast_to(self.axes[2], np.shape(points))


class InterpolatedGrid(PlateGrid):
    """Rows and columns of points over a plate of any mesh. Each point's load goes to the nodes round it."""

    def __init__(self, flat: ShellMesh, normal: np.ndarray, size: float) -> None:
        nodes = np.unique(flat.elements[flat.elements_of(PLATE)])
        points = flat.nodes[nodes, :2]
        xs, ys = (np.unique(each) for each in points.T)
        if len(xs) * len(ys) > 4 * len(nodes):
            xs, ys = (np.linspace(each[0], each[-1], int(2 * np.ptp(each) / size) + 2) for each in (xs, ys))
        self._lines, self.is_whole = (xs, ys), True
        places = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
        # A point on the plate's edge must not fall outside by rounding.
        low, high = points.min(axis=0), points.max(axis=0)
        places = places.clip(low + COINCIDENT_MM, high - COINCIDENT_MM)
        triangles = Delaunay(points)
        found = triangles.find_simplex(places)
        maps = triangles.transform[found]
        weights = np.einsum("kij,kj->ki", maps[:, :2], places - maps[:, 2])
        weights = np.column_stack([weights, 1 - weights.sum(axis=1)]) * (found >= 0)[:, None]
        dof, point, value = np.broadcast_arrays(
            6 * nodes[triangles.simplices[found]][..., None] + np.arange(3),
            np.arange(len(places))[:, None, None],
            np.nan_to_num(weights)[..., None] * normal,
        )
        shape = 6 * len(flat.nodes), len(places)
        self._normals = csc_array(coo_array((value.ravel(), (dof.ravel(), point.ravel())), shape))
        self._normals.eliminate_zeros()


def flattened(mesh: ShellMesh, chart: Chart) -> ShellMesh:
    """Rounded, so that the nodes of one line have one coordinate."""
    return mesh.moved(np.round(chart.in_axes(mesh.nodes), 3) + 0.0)


@dataclass(frozen=True, eq=False)
class ImportedSide(MeshedSide):
    """`coarse` is the file's model with its stiffeners as shells. `structure` has the members' webs alone."""

    coarse: ShellModel
    chart: Chart

    @property
    def placement(self) -> tuple[np.ndarray, ...]:
        return self.chart.origin, self.chart.axes

    def resized(self, mesh_mm: float) -> Self:
        graded, extent = gradings(self.structure, self.layout, mesh_mm), np.transpose(self.layout.edges)
        deepest = max(plate.high[2] for plate in self.structure.plates)
        low, high = np.append(extent[0], 0), np.append(extent[1], deepest)

        def sizes(points: np.ndarray) -> np.ndarray:
            wanted = np.column_stack([each.size_at(at) for each, at in zip(graded, points.T, strict=True)])
            beyond = np.linalg.norm(points - points.clip(low, high), axis=1, keepdims=True)
            return _ROUNDING * wanted + beyond

        side = self._on(self.coarse, sizes)
        grid = InterpolatedGrid(side.flat, self.chart.axes[2], mesh_mm)
        return replace(side, grid=grid, scale=mesh_mm / default_mesh_mm(self.structure, self.layout))

    def refined(self, zones: Sequence[FineZone]) -> Self:
        with naming(self.case.source):
            return self._on(self.model, element_sizes(zones, self.scale))

    def _on(self, shell: ShellModel, sizes: Sizes) -> Self:
        model = refined_model(shell, flattened(shell.mesh, self.chart).nodes, sizes, "direct.mesh_mm")
        return replace(self, model=model, flat=flattened(model.mesh, self.chart))

    def force(self, patch: Patch) -> np.ndarray:
        return self._chart.force(patch)

    @cached_property
    def _chart(self) -> Chart:
        return replace(self.chart, mesh=self.model.mesh, faces=self.flat.elements_of(PLATE))

    @cached_property
    def primaries(self) -> dict[str, list[PrimaryMember]]:
        return {
            group: [self._primary(group, each) for each in members]
            for group, members in member_groups(self.layout).items()
        }

    def _primary(self, group: str, member: Member) -> PrimaryMember:
        """Unless it has a flange on both sides, the stresses are from the forces in its web alone."""
        flat, axis = self.flat, member.axis
        web, flange = (self._own(member, name) for name in (member.label, flange_of(member.label)))
        plate = flat.nodes[np.unique(flat.elements[flat.elements_of(PLATE)])]
        lines = np.unique(plate[np.abs(plate[:, axis] - member.position) < COINCIDENT_MM, 1 - axis])
        tips = flat.nodes[flat.elements[flange], axis] - member.position
        return PrimaryMember(
            member=group,
            position=member.position,
            web=web,
            flange=flange,
            depth=next(plate.high[2] for plate in self.structure.plates if plate.part == member.label),
            web_thickness=float(np.median(flat.thickness[web])),
            lines=lines[
                (lines >= member.ends[0] - COINCIDENT_MM) & (lines <= member.ends[1] + COINCIDENT_MM)
            ],
            web_alone=not len(flange) or abs(tips.min() + tips.max()) > 0.1 * np.ptp(tips),
            rims=np.arange(0),
        )

    def _own(self, member: Member, name: str) -> np.ndarray:
        """The elements of that name which are nearer to this member than to any like one."""
        elements = self.flat.elements_of(name)
        across, along = (
            self.flat.nodes[self.flat.elements[elements]].mean(axis=1).T[[member.axis, 1 - member.axis]]
        )
        places = np.unique([each.position for each in self.layout.members if each.label == member.label])
        nearest = places[np.abs(across[:, None] - places).argmin(axis=1)]
        return elements[(nearest == member.position) & (along > member.ends[0]) & (along < member.ends[1])]
