"""icefem's shell element in plain NumPy: one element, one Gauss point and one layer at a time.

Read it before the kernels in `icefem.solver.elements`, which compute the same and are tested against it.
It shares no code with them. With q the nodes' displacements and rotations,

    d = d(q)                      deformation in a frame that follows the element      (1)
    e = e(B d)                    logarithmic membrane strains, and curvatures         (2)
    s = s(e_m + z kappa)          true plane stress, returned to the yield surface     (3)
    f = sum of (de/dd)^T s dV     over the first volume, by Simpson's rule in z        (4)
    F = (dd/dq)^T f               nodal forces, by virtual work                        (5)

d has six entries for each corner: u, v, w, the director's slopes bx, by, and the drilling rotation.
A triangle repeats its last corner.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

XI, ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])
GAUSS = np.column_stack([XI, ETA]) / np.sqrt(3)
# Simpson's rule through a unit thickness.
HEIGHTS, WEIGHTS = np.linspace(-0.5, 0.5, 5), np.array([1, 4, 2, 4, 1]) / 12
# s^T P s is two thirds of the squared von Mises stress.
P = np.array([[2, -1, 0], [-1, 2, 0], [0, 0, 6]]) / 3
U, V, W, BX, BY, DRILL = (slice(start, 24, 6) for start in range(6))


@dataclass(frozen=True)
class Steel:
    """`curve` has rows of plastic strain and yield stress."""

    young: float
    poisson: float
    curve: np.ndarray
    kinematic: bool = False

    @property
    def moduli(self) -> np.ndarray:
        nu = self.poisson
        return self.young / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])

    def strength(self, equivalent: float) -> float:
        return float(np.interp(equivalent, self.curve[:, 0], self.curve[:, 1]))

    def stress(self, strain: np.ndarray, plastic: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(3), by backward Euler (Simo and Taylor 1986). Returns the stress and the new `plastic`.

        That is the plastic strains xx, yy and xy, the equivalent one, and the back stress xx, yy and xy.
        """
        compliance, back = np.linalg.inv(self.moduli), plastic[4:]

        def returned(multiplier: float) -> tuple[np.ndarray, np.ndarray, float]:
            relative = np.linalg.solve(compliance + multiplier * P, strain - plastic[:3] - compliance @ back)
            mises = np.sqrt(1.5 * relative @ P @ relative)
            equivalent = plastic[3] + 2 / 3 * multiplier * mises
            radius, shift = self.strength(equivalent), 0.0
            if self.kinematic:
                radius, shift = self.strength(0), radius - self.strength(plastic[3])
            moved = back + shift * relative / (radius + shift)
            after = np.concatenate([plastic[:3] + multiplier * P @ relative, [equivalent], moved])
            return back + relative, after, mises - shift - radius

        is_elastic = returned(0)[2] <= 0
        return returned(0 if is_elastic else brentq(lambda each: returned(each)[2], 0, 1, xtol=1e-20))[:2]


@dataclass(frozen=True)
class Element:
    """`corners` is (4, 3). `drilling` is the drilling stiffness as a fraction of the shear stiffness."""

    corners: np.ndarray
    thickness: float
    steel: Steel
    drilling: float

    def nodal_forces(
        self, displacement: np.ndarray, rotation: Rotation, plastic: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The forces and moments (4, 6), and the new plastic strains (Gauss point, layer, 7)."""
        forces, plastic = self.local_forces(self.deformation(displacement, rotation), plastic)
        return (self.jacobian(displacement, rotation).T @ forces).reshape(4, 6), plastic

    def linear_stiffness(self) -> np.ndarray:
        """(24, 24): the sum of B^T D B dA, in the global axes."""
        t, moduli = self.thickness, self.steel.moduli
        local = self.shear_stiffness + self.drilling_stiffness
        for membrane, bending, area in self.gauss_points:
            local = local + area * (
                t * membrane.T @ moduli @ membrane + t**3 / 12 * bending.T @ moduli @ bending
            )
        jacobian = self.jacobian(np.zeros((4, 3)), Rotation.identity(4))
        return jacobian.T @ local @ jacobian

    def deformation(self, displacement: np.ndarray, rotation: Rotation) -> np.ndarray:
        """(1): what is left of the motion once the element's rigid motion is taken out."""
        first_axis, _, normal = frame(self.corners)

        def local(points: np.ndarray, rotation: Rotation) -> np.ndarray:
            axes = frame(points)
            director, first = rotation.apply(normal) @ axes.T, rotation.apply(first_axis) @ axes.T
            slopes = 3 * director[:, :2] / (2 + director[:, 2:])  # the angle, to fifth order
            return np.column_stack([(points - points.mean(axis=0)) @ axes.T, slopes, first[:, 1]]).ravel()

        return local(self.corners + displacement, rotation) - local(self.corners, Rotation.identity(4))

    def jacobian(self, displacement: np.ndarray, rotation: Rotation) -> np.ndarray:
        """dd/dq of (5), by central differences. A rotation varies by a spin about a global axis."""

        def varied(step: np.ndarray) -> np.ndarray:
            return self.deformation(displacement + step[:, :3], Rotation.from_rotvec(step[:, 3:]) * rotation)

        sizes = np.tile(np.repeat([1e-5 * np.ptp(self.corners), 1e-5], 3), 4)
        steps = np.diag(sizes).reshape(24, 4, 6)
        return np.column_stack([varied(step) - varied(-step) for step in steps]) / (2 * sizes)

    def local_forces(self, deformation: np.ndarray, plastic: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(2) to (4). Transverse shear and drilling stay elastic."""
        forces, after = (self.shear_stiffness + self.drilling_stiffness) @ deformation, np.empty_like(plastic)
        steps = 1e-6 * np.diag(np.tile(np.repeat([np.ptp(self.xy), 1], 3), 4))
        for point, (_, _, area) in enumerate(self.gauss_points):
            strains = self.layer_strains(point, deformation)
            rates = [
                (
                    self.layer_strains(point, deformation + step)
                    - self.layer_strains(point, deformation - step)
                )
                / (2 * step.max())
                for step in steps
            ]
            for layer, weight in enumerate(WEIGHTS):
                stress, after[point, layer] = self.steel.stress(strains[layer], plastic[point, layer])
                forces += np.array(rates)[:, layer] @ stress * weight * self.thickness * area
        return forces, after

    def layer_strains(self, point: int, deformation: np.ndarray) -> np.ndarray:
        """(2), for each layer. The volume is kept, so the shell thins as its area grows."""
        membrane, bending, _ = self.gauss_points[point]
        spin = self.spin_operator @ deformation
        gradient = np.eye(2) + as_tensor(membrane @ deformation) + np.array([[0, -spin], [spin, 0]])
        squares, axes = np.linalg.eigh(gradient.T @ gradient)
        strain = axes @ np.diag(np.log(squares) / 2) @ axes.T
        curvature = np.linalg.solve(gradient, as_tensor(bending @ deformation))
        heights = HEIGHTS * self.thickness / np.linalg.det(gradient)
        return as_vector(strain) + heights[:, None] * as_vector(curvature)

    @cached_property
    def xy(self) -> np.ndarray:
        return (self.corners - self.corners.mean(axis=0)) @ frame(self.corners)[:2].T

    @property
    def is_triangle(self) -> bool:
        return bool((self.corners[2] == self.corners[3]).all())

    def mapping(self, xi: float, eta: float) -> tuple[np.ndarray, np.ndarray]:
        """The Jacobian (2, 2) of the natural coordinates, and the shape functions' gradients (2, 4)."""
        if self.is_triangle:
            natural = np.array([[-1.0, 1, 0, 0], [-1, 0, 1, 0]])
        else:
            natural = np.array([XI * (1 + eta * ETA), ETA * (1 + xi * XI)]) / 4
        return natural @ self.xy, np.linalg.solve(natural @ self.xy, natural)

    @cached_property
    def gauss_points(self) -> list[tuple[np.ndarray, np.ndarray, float]]:
        """For each: B (3, 24) of the membrane strains, B of the curvatures, and its area."""
        jacobians, gradients = zip(*(self.mapping(*point) for point in GAUSS), strict=True)
        areas = np.linalg.det(jacobians) / (8 if self.is_triangle else 1)
        membranes = [strain_operator(each, U, V) for each in gradients]
        if not self.is_triangle:
            membranes = self.with_incompatible_modes(membranes, areas)
        return list(zip(membranes, (strain_operator(each, BX, BY) for each in gradients), areas, strict=True))

    def with_incompatible_modes(self, membranes: list[np.ndarray], areas: np.ndarray) -> list[np.ndarray]:
        """Adds 1 - xi^2 and 1 - eta^2 to u and v (Taylor et al. 1976), and condenses them elastically."""
        centre, moduli = self.mapping(0, 0)[0], self.steel.moduli
        modes = []
        for point, area in zip(GAUSS, areas, strict=True):
            gradients = np.linalg.solve(centre, np.diag(-2 * point)) * np.linalg.det(centre) / area
            modes.append(strain_operator(gradients, slice(0, 2), slice(2, 4), size=4))
        k_aa = sum(g.T @ moduli @ g * area for g, area in zip(modes, areas, strict=True))
        k_ad = sum(g.T @ moduli @ b * area for g, b, area in zip(modes, membranes, areas, strict=True))
        return [b - g @ np.linalg.solve(k_aa, k_ad) for g, b in zip(modes, membranes, strict=True)]

    def edge_shear(self, start: int, end: int) -> np.ndarray:
        """(24,): the shear strain dw/ds + beta_s at the middle of an edge, times its length."""
        operator = np.zeros((4, 6))
        operator[[start, end], 2] = -1, 1
        operator[[start, end], 3:5] = (self.xy[end] - self.xy[start]) / 2
        return operator.ravel()

    @cached_property
    def shear_stiffness(self) -> np.ndarray:
        """The shear strains are interpolated from the edges' middles, which keeps a thin shell from locking.

        MITC4 (Dvorkin and Bathe 1984); or MITC3 (Lee and Bathe 2004), relaxed after Lyly et al. (1993).
        """
        t, edge, stiffness = self.thickness, self.edge_shear, np.zeros((24, 24))
        for xi, eta in np.array([(1, 1), (4, 1), (1, 4)]) / 6 if self.is_triangle else GAUSS:
            if self.is_triangle:
                curl = edge(0, 2) - edge(0, 1) - edge(1, 2)
                covariant = [edge(0, 1) + eta * curl, edge(0, 2) - xi * curl]
                longest = np.linalg.norm(self.xy - np.roll(self.xy, 1, axis=0), axis=1).max()
                weight = t**2 / (t**2 + 0.1 * longest**2) / 6
            else:
                covariant = [
                    ((1 - eta) * edge(0, 1) + (1 + eta) * edge(3, 2)) / 4,
                    ((1 - xi) * edge(0, 3) + (1 + xi) * edge(1, 2)) / 4,
                ]
                weight = 1
            jacobian = self.mapping(xi, eta)[0]
            operator = np.linalg.solve(jacobian, covariant)
            stiffness += operator.T @ operator * weight * np.linalg.det(jacobian)
        return 5 / 6 * self.steel.moduli[2, 2] * t * stiffness

    @cached_property
    def spin_operator(self) -> np.ndarray:
        """(24,): the material's rotation in the frame, (dv/dx - du/dy) / 2 at the centre."""
        by_x, by_y = self.mapping(0, 0)[1]
        operator = np.zeros(24)
        operator[V], operator[U] = by_x / 2, -by_y / 2
        return operator

    @cached_property
    def drilling_stiffness(self) -> np.ndarray:
        """A weak spring between each corner's drilling rotation and the material's."""
        operator = np.eye(24)[DRILL] - self.spin_operator
        area = sum(area for _, _, area in self.gauss_points)
        return self.drilling * self.steel.moduli[2, 2] * self.thickness * area / 4 * operator.T @ operator


def frame(points: np.ndarray) -> np.ndarray:
    """Rows x, y and z, with x and y bisecting the diagonals."""
    first, second = (each / np.linalg.norm(each) for each in (points[2] - points[0], points[3] - points[1]))
    x, y = (each / np.linalg.norm(each) for each in (first - second, first + second))
    return np.array([x, y, np.cross(x, y)])


def as_tensor(strain: np.ndarray) -> np.ndarray:
    return np.array([[strain[0], strain[2] / 2], [strain[2] / 2, strain[1]]])


def as_vector(tensor: np.ndarray) -> np.ndarray:
    """xx, yy and the engineering shear xy of the symmetric part."""
    return np.array([tensor[0, 0], tensor[1, 1], tensor[0, 1] + tensor[1, 0]])


def strain_operator(gradients: np.ndarray, along_x: slice, along_y: slice, size: int = 24) -> np.ndarray:
    """B (3, size) of xx, yy and xy, for the field whose components stand at `along_x` and `along_y`."""
    operator = np.zeros((3, size))
    operator[0, along_x] = operator[2, along_y] = gradients[0]
    operator[1, along_y] = operator[2, along_x] = gradients[1]
    return operator
