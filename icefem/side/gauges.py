"""Gauges on a side: each as weights on the nodes and Gauss points of the part that is solved.

A gauge is placed on the whole structure, so a plane of symmetry changes nothing. Strain and stress are
extrapolated to each element's corners, averaged there over the elements that continue the same plate, and
interpolated. The average stops at a junction, where a member's shear and moment jump.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icefem.case.gauges import Gauge
from icefem.case.reading import naming
from icefem.errors import InputError
from icefem.mesh.locating import Foot, continuing, nearest_feet
from icefem.mesh.symmetry import Unfolded
from icefem.side.model import SideModel
from icefem.solver.elements.assembly import Elements
from icefem.solver.elements.shapes import SHAPE_VALUES, element_axes
from icefem.solver.model import GAUSS_POINTS, LAYERS, State
from icefem.structure.labels import kind_of

Vector = tuple[float, float, float]

# (corner, Gauss point)
_EXTRAPOLATION = np.linalg.inv(SHAPE_VALUES)
# A direction is projected onto the surface, unless it leaves that by more than this.
_MAX_TILT_DEG = 30
# A gauge that lies further off the steel is reported, as its place may be mistyped.
_MAX_QUIET_GAP_MM = 20.0
_ON_MID_PLANE_MM = 1e-3


class Site(NamedTuple):
    """Where a gauge reads. `face` is the way that its surface looks, as "+z", or "mid-plane"."""

    at_mm: Vector
    direction: Vector
    part: str
    face: str


@dataclass(frozen=True, eq=False)
class PlacedGauge:
    """`nodes` and `elements` are solved ones, and may repeat. `normal` is that of its surface."""

    given: Gauge
    site: Site
    normal: np.ndarray
    gap_mm: float
    nodes: np.ndarray  # (k,)
    node_weights: np.ndarray  # (k, the model's axis, the gauge's axis)
    elements: np.ndarray  # (e,)
    strain_weights: np.ndarray  # (e, Gauss point, layer, 3)
    stress_weights: np.ndarray


def place_gauges(side: SideModel) -> list[PlacedGauge]:
    """The case's gauges, each at the nearest point of the structure."""
    placer = _Placer(side)
    with naming(side.case.source):
        return [placer.place(gauge, number) for number, gauge in enumerate(side.case.gauges or (), 1)]


def read_gauges(gauges: Sequence[PlacedGauge], elements: Elements, state: State) -> np.ndarray:
    """(gauges, 5): three displacements, the strain and the stress."""
    read = np.concatenate([gauge.elements for gauge in gauges])
    ends = np.cumsum([len(gauge.elements) for gauge in gauges])[:-1]
    strains, stresses = (np.split(of(state, read), ends) for of in (elements.strains, elements.stresses))
    return np.array(
        [
            (
                *np.einsum("ki,kij->j", state.displacement[gauge.nodes, :3], gauge.node_weights),
                np.vdot(gauge.strain_weights, strain),
                np.vdot(gauge.stress_weights, stress),
            )
            for gauge, strain, stress in zip(gauges, strains, stresses, strict=True)
        ]
    )


def gap_warnings(gauges: Sequence[PlacedGauge]) -> list[str]:
    return [
        f'Gauge "{gauge.given.name}" lies {gauge.gap_mm:.0f} mm off the shell elements. It reads the '
        f"{gauge.site.part} at {_listed(gauge.site.at_mm)}."
        for gauge in gauges
        if gauge.gap_mm > _MAX_QUIET_GAP_MM
    ]


class _Placer:
    """`_mesh` is the whole structure. The gauges' coordinates have `_origin` there, and `_turn` as axes."""

    def __init__(self, side: SideModel) -> None:
        self._layout = side.layout
        self._whole: Unfolded = side.whole if side.placement else side.whole_flat
        placement: tuple[np.ndarray, ...] = side.placement or (np.zeros(3), np.eye(3))
        self._origin, self._turn = placement
        self._mesh = self._whole.mesh

    def place(self, gauge: Gauge, number: int) -> PlacedGauge:
        feet = nearest_feet(self._mesh, self._origin + np.array(gauge.at_mm) @ self._turn)
        if feet[0].gap > self._layout.spacing:
            (x0, x1), (y0, y1) = self._layout.edges
            raise InputError(
                f"gauges[{number}].at_mm = {_listed(gauge.at_mm)}: lies {feet[0].gap:.0f} mm off the "
                f"structure, which has x from {x0:g} to {x1:g} mm, y from {y0:g} to {y1:g} and z inboard of "
                "the plate's mid-plane; it must be within one frame spacing of the steel"
            )
        feet = self._on_one_plate(feet, gauge)
        home = feet[0]
        normal = self._turn @ home.normal
        along = self._direction(gauge, normal, number)
        across = _positive(np.cross(normal, along)) if gauge.shear else along
        side = 0 if abs(home.height) < _ON_MID_PLANE_MM else int(np.sign(home.height))
        nodes = self._mesh.elements[home.element]
        elements, weights = self._recovery(feet, side * home.normal)
        strain, stress = self._components(elements, along, across, gauge.shear)
        return PlacedGauge(
            given=gauge,
            site=self._site(home, along, side),
            normal=normal,
            gap_mm=home.gap,
            nodes=self._whole.node[nodes],
            node_weights=(home.weights[:, None] * self._whole.node_signs[nodes])[..., None] * self._turn.T,
            elements=self._whole.element[elements],
            strain_weights=weights[..., None] * strain[:, None, None],
            stress_weights=weights[..., None] * stress[:, None, None],
        )

    def _on_one_plate(self, feet: list[Foot], gauge: Gauge) -> list[Foot]:
        """In a junction: a plate that has the direction, then the nearest mid-surface, then the shell."""

        def rank(foot: Foot) -> tuple[bool, float]:
            leaves = bool(gauge.direction) and _leaves(np.array(gauge.direction), self._turn @ foot.normal)
            return leaves, round(foot.distance, 3)

        best = min(feet, key=lambda foot: (*rank(foot), self._mesh.part[foot.element]))
        alike = [foot for foot in feet if rank(foot) == rank(best) and abs(foot.normal @ best.normal) > 0.9]
        return [best, *(foot for foot in alike if foot is not best)]

    def _direction(self, gauge: Gauge, normal: np.ndarray, number: int) -> np.ndarray:
        if gauge.direction is None:
            along, across = np.eye(3)[[self._layout.along, self._layout.across]]
            return _in_plane(across if abs(along @ normal) > np.sqrt(0.5) else along, normal)
        if _leaves(np.array(gauge.direction), normal):
            raise InputError(
                f"gauges[{number}].direction = {_listed(gauge.direction)}: must lie in the surface at its "
                f"place, within {_MAX_TILT_DEG} degrees, and the normal there is {_listed(_positive(normal))}"
            )
        return _in_plane(np.array(gauge.direction), normal)

    def _site(self, home: Foot, direction: np.ndarray, side: int) -> Site:
        mesh, outward = self._mesh, side * self._turn @ home.normal
        point = self._turn @ (home.point - self._origin) + outward * mesh.thickness[home.element] / 2
        axis = int(np.abs(outward).argmax())
        face = f"{'+' if outward[axis] > 0 else '-'}{'xyz'[axis]}" if side else "mid-plane"
        part = kind_of(mesh.part_names[mesh.part[home.element]]).replace("_", " ")
        return Site(_rounded(point, 3), _rounded(direction, 6), part, face)

    def _axes(self, elements: np.ndarray) -> np.ndarray:
        """(e, 3, 3): the images of the axes in which the solver has these elements' strains."""
        solved = self._mesh.elements[self._whole.element[elements]]
        return element_axes(self._mesh.nodes[solved]) * self._whole.element_signs[elements, None]

    def _recovery(self, feet: list[Foot], outward: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Elements (e,) of the whole, and the weights (e, Gauss point, layer) on the solved ones."""
        mesh = self._mesh
        at_corners: dict[int, np.ndarray] = {}
        for foot in feet:
            for node, weight in zip(mesh.elements[foot.element], foot.weights, strict=True):
                fan = continuing(mesh, foot.element, node)
                centres = mesh.nodes[mesh.elements[fan]].mean(axis=1)
                nearness = 1 / np.linalg.norm(centres - mesh.nodes[node], axis=1)
                for element, share in zip(fan, nearness / nearness.sum(), strict=True):
                    corner = list(mesh.elements[element]).index(node)
                    at_corners.setdefault(element, np.zeros(4))[corner] += weight * share / len(feet)
        elements, corners = np.array(list(at_corners)), np.array(list(at_corners.values()))
        # An image in one plane is numbered the other way round.
        is_reversed = self._whole.element_signs[elements].prod(axis=1) < 0
        corners[is_reversed] = corners[is_reversed][:, [1, 0, 3, 2]]
        layers = LAYERS // 2 * (1 + np.sign(self._axes(elements)[:, 2] @ outward).astype(int))
        weights = np.zeros((len(elements), GAUSS_POINTS, LAYERS))
        weights[np.arange(len(elements)), :, layers] = corners @ _EXTRAPOLATION
        return elements, weights

    def _components(
        self, elements: np.ndarray, along: np.ndarray, across: np.ndarray, shear: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """(e, 3) each: the factors on xx, yy and xy of the strain, and of the stress."""
        axes = self._axes(elements)[:, :2] @ self._turn.T
        (ax, ay), (bx, by) = (_unit(axes @ each).T for each in (along, across))
        stress = np.column_stack([ax * bx, ay * by, ax * by + ay * bx])
        # A shear strain is the engineering one, twice the tensor's.
        return stress * ((2, 2, 1) if shear else (1, 1, 0.5)), stress


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _leaves(direction: np.ndarray, normal: np.ndarray) -> bool:
    return bool(abs(_unit(direction) @ normal) > np.sin(np.radians(_MAX_TILT_DEG)))


def _in_plane(direction: np.ndarray, normal: np.ndarray) -> np.ndarray:
    return _unit(direction - (direction @ normal) * normal)


def _positive(vector: np.ndarray) -> np.ndarray:
    """With its largest component positive; of two equal ones, the later."""
    return vector * np.sign(vector[2 - np.abs(vector[::-1]).round(6).argmax()])


def _rounded(vector: np.ndarray, digits: int) -> Vector:
    x, y, z = (vector.round(digits) + 0.0).tolist()
    return x, y, z


def _listed(vector: Sequence[float] | np.ndarray) -> str:
    return f"[{', '.join(f'{round(each, 2) + 0:.8g}' for each in vector)}]"
