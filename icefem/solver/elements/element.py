"""The layered shell element: its forces and tangent stiffness.

`validation/textbook_element.py` is the same element in plain NumPy, and the tests compare the two. Read it
first: these kernels are arranged for speed.
"""

import math
from typing import NamedTuple

import numpy as np

from icefem.solver.compiled.jit import inlined, kernel
from icefem.solver.compiled.lanes import Lanes, read4, read8, total, write
from icefem.solver.compiled.vectors import Vector, cross, dot, plus, vectors
from icefem.solver.elements.corotation import add_nodal_forces, deform, nodal_stiffness
from icefem.solver.elements.plasticity import elastic_stress, integrate_section, mises_squared
from icefem.solver.elements.shapes import DRILL, ROT_X, ElementData, U, W
from icefem.solver.model import GAUSS_POINTS, LAYERS, VIRGIN, YIELDED, YIELDING

FORCES, STIFFNESS, STRAINS = 0, 1, 2


class Scratch(NamedTuple):
    """One thread's working space."""

    local: np.ndarray
    forces: np.ndarray
    strain: np.ndarray
    resultant: np.ndarray
    section: np.ndarray
    matrix: np.ndarray
    spare: np.ndarray
    nodal: np.ndarray


def scratch(nodes: int) -> Scratch:
    shapes = [24, 24, (GAUSS_POINTS, 6), 6, (6, 6), (27, 32), (27, 32), (nodes, 6)]
    return Scratch(*(np.zeros(shape) for shape in shapes))


@inlined
def _strains(operator: np.ndarray, local: np.ndarray, strain: np.ndarray) -> None:
    translations, rotations = read8(local, U), read8(local, ROT_X)
    for point in range(GAUSS_POINTS):
        for i in range(3):
            strain[point, i] = total(read8(operator, (point, i)) * translations)
            strain[point, 3 + i] = total(read8(operator, (point, 3 + i)) * rotations)


@inlined
def _to_mid_surface(strain: np.ndarray, offset: float) -> None:
    for point in range(GAUSS_POINTS):
        for i in range(3):
            strain[point, i] += offset * strain[point, 3 + i]


@inlined
def _about_nodes(section: np.ndarray, offset: float) -> None:
    """A section's tangent, from its mid-surface to the surface of the nodes."""
    for i in range(3):
        for j in range(6):
            section[3 + i, j] += offset * section[i, j]
    for i in range(3):
        for j in range(6):
            section[j, 3 + i] += offset * section[j, i]


@inlined
def _largest_mises(strain: np.ndarray, half: float, young: float, poisson: float) -> float:
    """Of an element without plastic strain, where it is found on a surface."""
    stretch, bend = vectors(strain, (0, 1, 2, 3), 0), vectors(strain, (0, 1, 2, 3), 3)
    largest = 0.0
    for z in (-half, half):
        squared = mises_squared(*elastic_stress(young, poisson, *plus(stretch, z, bend)))
        largest = max(largest, max(squared[0], squared[1]), max(squared[2], squared[3]))
    return math.sqrt(largest)


@inlined
def _elastic_section(thickness: float, young: float, poisson: float, section: np.ndarray) -> None:
    for i in range(6):
        for j in range(6):
            section[i, j] = 0.0
    modulus = young * thickness / (1 - poisson * poisson)
    for start in (0, 3):
        section[start, start] = section[start + 1, start + 1] = modulus
        section[start, start + 1] = section[start + 1, start] = modulus * poisson
        section[start + 2, start + 2] = modulus * (1 - poisson) / 2
        modulus *= thickness * thickness / 12


@inlined
def _weighted(operator: np.ndarray, first: int, weights: Vector) -> Lanes:
    """The sum of three rows of one Gauss point's `operator`."""
    return dot((read8(operator, first), read8(operator, first + 1), read8(operator, first + 2)), weights)


@inlined
def _add_section_stiffness(
    operator: np.ndarray, area: float, section: np.ndarray, matrix: np.ndarray
) -> None:
    for rows in (0, 3):
        for columns in (0, 3):
            s = section[rows : rows + 3, columns : columns + 3]
            stressing = (
                area * _weighted(operator, columns, (s[0, 0], s[0, 1], s[0, 2])),
                area * _weighted(operator, columns, (s[1, 0], s[1, 1], s[1, 2])),
                area * _weighted(operator, columns, (s[2, 0], s[2, 1], s[2, 2])),
            )
            for k in range(8):
                at = rows // 3 * 8 + k, columns // 3 * 8
                straining = operator[rows, k], operator[rows + 1, k], operator[rows + 2, k]
                write(matrix, at, read8(matrix, at) + dot(stressing, straining))


@inlined
def _linear_forces(shear: np.ndarray, drill: np.ndarray, local: np.ndarray, forces: np.ndarray) -> None:
    """Start `forces` with those of transverse shear and drilling, which stay elastic."""
    drilling = drill[8] * (read4(local, DRILL) - total(read8(drill, 0) * read8(local, U)))
    write(forces, DRILL, drilling)
    write(forces, U, -total(drilling) * read8(drill, 0))
    on_rotations, on_w = read8(shear, 0) * local[ROT_X], read4(shear, (0, 8)) * local[ROT_X]
    for j in range(1, 12):
        on_rotations += read8(shear, j) * local[ROT_X + j]
        on_w += read4(shear, (j, 8)) * local[ROT_X + j]
    write(forces, ROT_X, on_rotations)
    write(forces, W, on_w)


@inlined
def _linear_stiffness(shear: np.ndarray, drill: np.ndarray, matrix: np.ndarray) -> None:
    for i in range(27):
        for j in range(32):
            matrix[i, j] = 0.0
    for i in range(12):
        write(matrix, (ROT_X + i, ROT_X), read8(shear, i))
        write(matrix, (ROT_X + i, W), read4(shear, (i, 8)))
    for i in range(8):
        write(matrix, (U + i, U), 4 * drill[8] * drill[i] * read8(drill, 0))
        for j in range(4):
            matrix[U + i, DRILL + j] = matrix[DRILL + j, U + i] = -drill[8] * drill[i]
    for j in range(4):
        matrix[DRILL + j, DRILL + j] = drill[8]


@kernel
def evaluate(
    data: ElementData,
    elements: np.ndarray,
    displacement: np.ndarray,
    rotation: np.ndarray,
    plastic_before: np.ndarray,
    status_before: np.ndarray,
    plastic: np.ndarray,
    status: np.ndarray,
    utilisation: np.ndarray,
    large: bool,
    always_layered: bool,
    wanted: int,
    work: Scratch,
    out: np.ndarray,
) -> None:
    """Take `elements` from their plastic strains `before` to this displacement.

    FORCES adds their nodal forces to `work.nodal`. STIFFNESS also fills `out` (len(elements), 24, 24).
    STRAINS only fills `out` (len(elements), 4, 6) with the Gauss points' strains and curvatures.
    """
    forces, resultant, strain = work.forces, work.resultant, work.strain
    stiffness = wanted == STIFFNESS
    for slot in range(len(elements)):
        element = elements[slot]
        shape = data.shape[element]
        material, thickness, operator = data.material[shape], data.thickness[shape], data.strain[shape]
        young, poisson, curve = data.elastic[material, 0], data.elastic[material, 1], data.curves[material]
        frame = deform(data, element, displacement, rotation, large, work.local)
        _strains(operator, work.local, out[slot] if wanted == STRAINS else strain)
        offset = data.offset[shape]
        if offset:
            _to_mid_surface(out[slot] if wanted == STRAINS else strain, offset)
        if wanted == STRAINS:
            continue

        reached = YIELDED
        if status_before[element] == VIRGIN:
            reached = VIRGIN
            utilisation[element] = _largest_mises(strain, thickness / 2, young, poisson) / curve[0, 1]
        layered = always_layered or reached != VIRGIN or utilisation[element] > 1
        if not layered and status[element] != VIRGIN:
            # An earlier iteration of this step made it yield.
            for point in range(GAUSS_POINTS):
                for layer in range(LAYERS):
                    for i in range(4):
                        plastic[element, point, layer, i] = 0.0

        _linear_forces(data.shear[shape], data.drill[shape], work.local, forces)
        if stiffness:
            _linear_stiffness(data.shear[shape], data.drill[shape], work.matrix)
            _elastic_section(thickness, young, poisson, work.section)
        for point in range(GAUSS_POINTS):
            e, b, area = strain[point], operator[point], data.area[shape, point]
            if layered:
                before, after = plastic_before[element, point], plastic[element, point]
                if integrate_section(
                    e, thickness, young, poisson, curve, before, after, resultant, work.section, stiffness
                ):
                    reached = YIELDING
                n, m = (resultant[0], resultant[1], resultant[2]), (resultant[3], resultant[4], resultant[5])
            else:
                n = elastic_stress(young * thickness, poisson, e[0], e[1], e[2])
                m = elastic_stress(young * thickness * thickness * thickness / 12, poisson, e[3], e[4], e[5])
            if offset:
                m = plus(m, offset, n)
                if stiffness and (layered or point == 0):
                    _about_nodes(work.section, offset)
            write(forces, U, read8(forces, U) + area * _weighted(b, 0, n))
            write(forces, ROT_X, read8(forces, ROT_X) + area * _weighted(b, 3, m))
            if stiffness:
                _add_section_stiffness(b, area, work.section, work.matrix)
        status[element] = reached
        add_nodal_forces(frame, forces, work.nodal)
        if stiffness:
            nodal_stiffness(frame, forces, large, work.matrix, work.spare, out[slot])


@kernel
def spin_nodes(rotation: np.ndarray, step: np.ndarray, out: np.ndarray) -> None:
    """Rotate each node's quaternion by the spin in the last three columns of `step`."""
    for node in range(len(rotation)):
        spin = (step[node, 3], step[node, 4], step[node, 5])
        squared = dot(spin, spin)
        if squared < 1e-4:
            cosine = 1 - squared / 8 + squared * squared / 384
            sine = 0.5 - squared / 48 + squared * squared / 3840
        else:
            angle = math.sqrt(squared)
            cosine, sine = math.cos(angle / 2), math.sin(angle / 2) / angle
        scalar, axis = rotation[node, 0], (rotation[node, 1], rotation[node, 2], rotation[node, 3])
        product = plus(cross(spin, axis), scalar, spin)
        out[node, 0] = cosine * scalar - sine * dot(spin, axis)
        for k in range(3):
            out[node, 1 + k] = cosine * axis[k] + sine * product[k]
