"""The elements' constant matrices, in their own planes.

An element's 24 local degrees of freedom are six runs of its four corners: u, v, the rotations of the
director towards x and y, w, and the drilling rotation.
"""

from typing import NamedTuple

import numpy as np

from icefem.solver.model import Material, ShellModel

U, V, ROT_X, ROT_Y, W, DRILL = range(0, 24, 4)
# The matrices are derived for (x, y) of each corner in turn, and then w.
_RUNS = np.array([0, 2, 4, 6, 1, 3, 5, 7, 8, 9, 10, 11])
XI, ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])
_GAUSS = np.stack([XI, ETA], axis=1) / np.sqrt(3)
# (Gauss point, corner): the bilinear shape functions.
SHAPE_VALUES = (1 + _GAUSS[:, :1] * XI) * (1 + _GAUSS[:, 1:] * ETA) / 4
# (Gauss point, 2, corner): the bilinear shape functions' derivatives by xi and eta.
SHAPE_GRADIENTS = np.stack([XI * (1 + _GAUSS[:, 1:] * ETA), ETA * (1 + _GAUSS[:, :1] * XI)], axis=1) / 4
_SHEAR_CORRECTION = 5 / 6
_SMOOTH_COSINE = np.cos(np.radians(20))


class ElementData(NamedTuple):
    """Per node (n), element (m), distinct element shape (s) or material (k)."""

    nodes: np.ndarray  # (n, 3)
    corners: np.ndarray  # (m, 4)
    directors: np.ndarray  # (m, 5, 3): each corner's normal, then the element's first axis
    rest: np.ndarray  # (m, 24): the local degrees of freedom of the undeformed element
    shape: np.ndarray  # (m,)
    material: np.ndarray  # (s,)
    thickness: np.ndarray  # (s,)
    offset: np.ndarray  # (s,) of the mid-surface from the nodes
    area: np.ndarray  # (s, 4) of each Gauss point
    strain: np.ndarray  # (s, 4, 6, 8): membrane strains from u, v; curvatures from the rotations
    shear: np.ndarray  # (s, 12, 12): transverse shear stiffness on the rotations and w
    drill: np.ndarray  # (s, 9): the drilling rotation from u, v; then the drilling stiffness
    elastic: np.ndarray  # (k, 2)
    curves: np.ndarray  # (k, points, 3)
    is_kinematic: np.ndarray  # (k,)
    contraction: np.ndarray  # (k,): the thickness's strain against the area's


def element_data(model: ShellModel) -> ElementData:
    mesh = model.mesh
    nodes = np.ascontiguousarray(mesh.nodes, dtype=float)
    points = nodes[mesh.elements]
    axes = element_axes(points)
    local = (points - points.mean(axis=1, keepdims=True)) @ axes.transpose(0, 2, 1)
    directors = _directors(mesh.elements, axes[:, 2])
    local_directors = directors @ axes.transpose(0, 2, 1)
    rotations = local_directors[..., :2] * 3 / (2 + local_directors[..., 2:])
    x, y, z = np.moveaxis(local, -1, 0)
    rest = np.hstack([x, y, rotations[..., 0], rotations[..., 1], z, 0 * z])

    # A mapped mesh repeats few shapes, and sharing their matrices keeps them in the cache.
    size = np.abs(local).max(initial=0)
    share = np.broadcast_to(mesh.share, len(rest))
    drilling = np.broadcast_to(model.drilling, len(rest))
    offset = mesh.offset * mesh.thickness + 0.0
    keys = np.column_stack(
        [np.round(rest[:, :8] / size, 13) + 0.0, mesh.thickness, mesh.part, share, drilling, offset]
    )
    _, first, shape = np.unique(
        keys.view(f"V{keys.itemsize * keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    xy, thickness, material = local[first, :, :2], mesh.thickness[first].astype(float), mesh.part[first]
    elastic = np.array([(each.young, each.poisson) for each in model.materials], dtype=float)
    young, poisson = elastic[material].T

    count = len(first)
    area, strain = np.empty((count, 4)), np.empty((count, 4, 6, 8))
    shear, drill = np.empty((count, 12, 12)), np.empty((count, 8))
    triangles = mesh.triangles[first]
    if (rows := ~triangles).any():
        area[rows], strain[rows], shear[rows], drill[rows] = _quads(xy[rows], poisson[rows])
    if (rows := triangles).any():
        area[rows], strain[rows], shear[rows], drill[rows] = _triangles(xy[rows], thickness[rows])
    area *= share[first, None]
    shear *= share[first, None, None]
    strain, drill = strain.take(_RUNS[:8], -1), drill.take(_RUNS[:8], -1)
    shear = shear.take(_RUNS, -1).take(_RUNS, -2)
    rigidity = young / (2 * (1 + poisson)) * thickness
    return ElementData(
        nodes=nodes,
        corners=np.ascontiguousarray(mesh.elements, dtype=np.int64),
        directors=np.concatenate([directors, axes[:, :1]], axis=1),
        rest=rest,
        shape=shape.astype(np.int64),
        material=material.astype(np.int64),
        thickness=thickness,
        offset=offset[first],
        area=area,
        strain=strain,
        shear=shear * (_SHEAR_CORRECTION * rigidity)[:, None, None],
        drill=np.hstack([drill, (drilling[first] * rigidity * area.mean(axis=1))[:, None]]),
        elastic=elastic,
        curves=_curves(model.materials),
        is_kinematic=np.array([each.kinematic for each in model.materials], dtype=bool),
        contraction=np.array([each.finite_poisson / (1 - each.finite_poisson) for each in model.materials]),
    )


def element_axes(points: np.ndarray) -> np.ndarray:
    """(m, axis, 3): x and y bisect the diagonals, which makes them independent of the first node."""
    first, second = _unit(points[:, 2] - points[:, 0]), _unit(points[:, 3] - points[:, 1])
    x, y = _unit(first - second), _unit(first + second)
    return np.stack([x, y, np.cross(x, y)], axis=1)


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None]


def _directors(elements: np.ndarray, normals: np.ndarray) -> np.ndarray:
    """Each corner's normal, averaged over the neighbours that continue the same smooth surface.

    With one director at a node, rotation about it strains nothing, so a curved or twisted shell does
    not depend on the drilling stiffness.
    """
    own = np.repeat(normals, 4, axis=0)
    alignment = np.abs(normals).max(axis=1)
    if alignment.min(initial=1) > 1 - 1e-14:
        return own.reshape(-1, 4, 3)
    order = np.argsort(elements.ravel(), kind="stable")
    node, normal = elements.ravel()[order], own[order]
    total = normal.copy()
    for shift in range(1, np.bincount(node).max()):
        a = np.flatnonzero(node[shift:] == node[:-shift])
        cosine = np.einsum("ij,ij->i", normal[a], normal[a + shift])
        weight = (np.sign(cosine) * (np.abs(cosine) > _SMOOTH_COSINE))[:, None]
        total[a] += weight * normal[a + shift]
        total[a + shift] += weight * normal[a]
    own[order] = _unit(total)
    return own.reshape(-1, 4, 3)


def _symmetric_gradient(gradient: np.ndarray) -> np.ndarray:
    """From shape function gradients (..., 2, n) to the operator (..., 3, 2n) for xx, yy, xy."""
    operator = np.zeros((*gradient.shape[:-2], 3, 2 * gradient.shape[-1]))
    operator[..., 0, 0::2] = operator[..., 2, 1::2] = gradient[..., 0, :]
    operator[..., 1, 1::2] = operator[..., 2, 0::2] = gradient[..., 1, :]
    return operator


def _drilling_rotation(gradient: np.ndarray) -> np.ndarray:
    return 0.5 * np.stack([-gradient[:, 1], gradient[:, 0]], axis=-1).reshape(-1, 8)


def inverted(jacobian: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The inverses of matrices (..., 2, 2), and their determinants."""
    a, b, c, d = jacobian[..., 0, 0], jacobian[..., 0, 1], jacobian[..., 1, 0], jacobian[..., 1, 1]
    determinant = a * d - b * c
    adjugate = np.stack([d, -b, -c, a], axis=-1).reshape(jacobian.shape)
    return adjugate / determinant[..., None, None], determinant


def _edge_shear(xy: np.ndarray, start: int, end: int) -> np.ndarray:
    """(s, 12): the shear strain at the middle of an edge, times its length."""
    operator = np.zeros((len(xy), 12))
    operator[:, 2 * start : 2 * start + 2] = operator[:, 2 * end : 2 * end + 2] = (
        xy[:, end] - xy[:, start]
    ) / 2
    operator[:, 8 + start], operator[:, 8 + end] = -1, 1
    return operator


def _integral(left: np.ndarray, right: np.ndarray, area: np.ndarray) -> np.ndarray:
    """The sum over Gauss points of left^T right times area."""
    weighted = (left * area[..., None, None]).reshape(len(left), -1, left.shape[-1])
    return weighted.transpose(0, 2, 1) @ right.reshape(len(right), -1, right.shape[-1])


def _quads(xy: np.ndarray, poisson: np.ndarray) -> tuple[np.ndarray, ...]:
    """MITC4 (Dvorkin and Bathe 1984), its membrane enhanced by incompatible modes (Taylor et al. 1976).

    The modes are condensed with the elastic moduli and then stay in the strain operator. That is exact
    in elastic in-plane bending, and leaves no internal mode to go unstable in perfect plasticity.
    """
    xi, eta = _GAUSS[:, :1], _GAUSS[:, 1:]
    at_centre = SHAPE_GRADIENTS.mean(axis=0)
    inverse, area = inverted(SHAPE_GRADIENTS @ xy[:, None])
    centre_inverse, centre_area = inverted(at_centre @ xy)
    compatible = _symmetric_gradient(inverse @ SHAPE_GRADIENTS)

    scale = (centre_area[:, None] / area)[..., None, None]
    modes = _symmetric_gradient(centre_inverse[:, None] * _GAUSS[:, None, :] * scale)
    moduli = np.zeros((len(xy), 1, 3, 3))
    moduli[..., 0, 0] = moduli[..., 1, 1] = 1
    moduli[:, 0, 0, 1] = moduli[:, 0, 1, 0] = poisson
    moduli[:, 0, 2, 2] = (1 - poisson) / 2
    stresses = moduli @ modes
    amplitudes = np.linalg.solve(_integral(stresses, modes, area), _integral(stresses, compatible, area))
    membrane = compatible - modes @ amplitudes[:, None]

    along_xi = (1 - eta) * _edge_shear(xy, 0, 1)[:, None] + (1 + eta) * _edge_shear(xy, 3, 2)[:, None]
    along_eta = (1 - xi) * _edge_shear(xy, 0, 3)[:, None] + (1 + xi) * _edge_shear(xy, 1, 2)[:, None]
    shear = inverse @ np.stack([along_xi, along_eta], axis=2) / 4
    drill = _drilling_rotation(centre_inverse @ at_centre)
    return area, np.concatenate([membrane, compatible], axis=2), _integral(shear, shear, area), drill


def _triangles(xy: np.ndarray, thickness: np.ndarray) -> tuple[np.ndarray, ...]:
    """Constant strain and curvature, with MITC3 shear (Lee and Bathe 2004).

    The shear is relaxed by t^2 / (t^2 + 0.1 h^2) against locking (Lyly, Stenberg and Vihinen 1993).
    """
    natural = np.array([[-1.0, 1, 0, 0], [-1, 0, 1, 0]])
    inverse, doubled = inverted(natural @ xy)
    gradient = inverse @ natural
    strain = np.tile(_symmetric_gradient(gradient)[:, None], (1, 4, 2, 1))

    first, second = _edge_shear(xy, 0, 1), _edge_shear(xy, 0, 2)
    curl = (second - first - _edge_shear(xy, 1, 2))[:, None]
    r, s = np.array([[1, 4, 1], [1, 1, 4]])[..., None] / 6
    shear = inverse[:, None] @ np.stack([first[:, None] + s * curl, second[:, None] - r * curl], axis=2)
    longest = ((xy[:, :3] - xy[:, [1, 2, 0]]) ** 2).sum(axis=2).max(axis=1)
    relaxed = doubled / 6 * thickness**2 / (thickness**2 + 0.1 * longest)
    stiffness = _integral(shear, shear, np.tile(relaxed[:, None], 3))
    return np.tile(doubled[:, None] / 8, 4), strain, stiffness, _drilling_rotation(gradient)


def _curves(materials: tuple[Material, ...]) -> np.ndarray:
    """Rows of (plastic strain, stress, slope to the next point), padded with infinite strains."""
    table = np.zeros((len(materials), max(len(each.curve) for each in materials) + 2, 3))
    table[..., 0] = np.inf
    for rows, material in zip(table, materials, strict=True):
        points = np.array(material.curve or [(0, 1e150)], dtype=float)
        rows[: len(points), :2] = points
        rows[: len(points) - 1, 2] = np.diff(points[:, 1]) / np.diff(points[:, 0])
    return table
