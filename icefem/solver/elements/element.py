"""The layered shell element: its forces and tangent stiffness.

`validation/textbook_element.py` is the same element in plain NumPy, and the tests compare the two. Read it
first: these kernels are arranged for speed.
"""

import math
from typing import NamedTuple

import numpy as np

from icefem.solver.compiled.jit import inlined, kernel
from icefem.solver.compiled.lanes import Lanes, fetch_ahead, fetch_row, lanes_of, read4, read8, total, write
from icefem.solver.compiled.vectors import Vector, cross, dot, lane, plus
from icefem.solver.elements.corotation import add_nodal_forces, deform, nodal_stiffness
from icefem.solver.elements.plasticity import POINTS_SHAPE, elastic_stress, integrate_sections, mises_squared
from icefem.solver.elements.shapes import DRILL, ROT_X, ElementData, U, W
from icefem.solver.elements.stretch import pull_back_tangent, pulled_back, stretched
from icefem.solver.model import GAUSS_POINTS, LAYERS, VIRGIN, YIELDED, YIELDING

FORCES, STIFFNESS, STRAINS = 0, 1, 2
_FETCHED_AHEAD = 3
# Up to this strain an elastic element's tangent is that of small strains, which is off by about as much.
_SMALL_STRAIN = 0.002


class Scratch(NamedTuple):
    """One thread's working space."""

    local: np.ndarray
    forces: np.ndarray
    strain: np.ndarray
    resultant: np.ndarray
    sections: np.ndarray
    points: np.ndarray
    matrix: np.ndarray
    spare: np.ndarray
    nodal: np.ndarray


def scratch(nodes: int) -> Scratch:
    shapes = [
        24,
        24,
        (6, GAUSS_POINTS),
        (6, GAUSS_POINTS),
        (GAUSS_POINTS, 7, 8),
        POINTS_SHAPE,
        (27, 32),
        (27, 32),
        (nodes, 6),
    ]
    return Scratch(*(np.zeros(shape) for shape in shapes))


@inlined
def _at_points(operator: np.ndarray, row: int, values: Lanes) -> Lanes:
    return lanes_of(
        (
            total(read8(operator, (0, row)) * values),
            total(read8(operator, (1, row)) * values),
            total(read8(operator, (2, row)) * values),
            total(read8(operator, (3, row)) * values),
        )
    )


@inlined
def _strains(operator: np.ndarray, first: int, values: Lanes) -> Vector:
    """Three rows of `operator` times `values`, with a Gauss point in each lane."""
    return (
        _at_points(operator, first, values),
        _at_points(operator, first + 1, values),
        _at_points(operator, first + 2, values),
    )


@inlined
def _put(rows: np.ndarray, stretch: Vector, bend: Vector) -> None:
    for i in range(3):
        write(rows, i, stretch[i])
        write(rows, 3 + i, bend[i])


@inlined
def _three(rows: np.ndarray, first: int) -> Vector:
    return read4(rows, first), read4(rows, first + 1), read4(rows, first + 2)


@inlined
def _about_nodes(section: np.ndarray, offset: float) -> None:
    """A section's tangent, from its mid-surface to the surface of the nodes."""
    for i in range(3):
        for j in range(7):
            section[3 + i, j] += offset * section[i, j]
    for i in range(3):
        for j in range(7):
            section[j, 3 + i] += offset * section[j, i]


@inlined
def _largest_mises(stretch: Vector, bend: Vector, half: float, young: float, poisson: float) -> float:
    """Of an element without plastic strain, where it is found on a surface."""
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
def _add_spin_stiffness(
    operator: np.ndarray, spinning: np.ndarray, area: float, section: np.ndarray, matrix: np.ndarray
) -> None:
    """The section's last row and column. `spinning` leads from u and v to the spin."""
    s, spin = section[6], area * read8(spinning, 0)
    stretching = _weighted(operator, 0, (s[0], s[1], s[2])) + 0.5 * s[6] * read8(spinning, 0)
    bending = _weighted(operator, 3, (s[3], s[4], s[5]))
    for k in range(8):
        write(matrix, (U + k, U), read8(matrix, (U + k, U)) + spin[k] * stretching + stretching[k] * spin)
        write(matrix, (U + k, ROT_X), read8(matrix, (U + k, ROT_X)) + spin[k] * bending)
        write(matrix, (ROT_X + k, U), read8(matrix, (ROT_X + k, U)) + bending[k] * spin)


@inlined
def _linear_forces(
    shear: np.ndarray, drill: np.ndarray, local: np.ndarray, spin: float, forces: np.ndarray
) -> None:
    """Start `forces` with those of transverse shear and drilling, which stay elastic."""
    drilling = drill[8] * (read4(local, DRILL) - spin)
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


@inlined
def _forget(plastic: np.ndarray) -> None:
    for point in range(GAUSS_POINTS):
        for layer in range(LAYERS):
            for i in range(plastic.shape[2]):
                plastic[point, layer, i] = 0.0


@inlined
def _fetch_constants(data: ElementData, element: int, previous: int) -> None:
    fetch_row(data.rest, element)
    fetch_row(data.directors, element)
    shape = data.shape[element]
    if shape != data.shape[previous]:
        fetch_row(data.strain, shape)
        fetch_row(data.shear, shape)
        fetch_ahead(data.drill, shape)
        fetch_ahead(data.area, shape)


@inlined
def _fetch_corners(array: np.ndarray, corners: np.ndarray) -> None:
    for corner in range(4):
        fetch_ahead(array, corners[corner])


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
    STRAINS only fills `out` (len(elements), 6, 4) with the strains and curvatures at the Gauss points.
    """
    forces, sections, stiffness = work.forces, work.sections, wanted == STIFFNESS
    for slot in range(len(elements)):
        # An element takes less time than its numbers do to come from memory.
        if slot + _FETCHED_AHEAD < len(elements):
            coming = elements[slot + _FETCHED_AHEAD]
            _fetch_constants(data, coming, elements[slot + _FETCHED_AHEAD - 1])
            _fetch_corners(data.nodes, data.corners[coming])
            _fetch_corners(displacement, data.corners[coming])
            _fetch_corners(rotation, data.corners[coming])
            _fetch_corners(work.nodal, data.corners[coming])
            if status_before[coming] != VIRGIN:
                fetch_row(plastic_before, coming)
                fetch_row(plastic, coming)
        element = elements[slot]
        shape = data.shape[element]
        material, thickness, operator = data.material[shape], data.thickness[shape], data.strain[shape]
        young, poisson, curve = data.elastic[material, 0], data.elastic[material, 1], data.curves[material]
        offset, drill, area = data.offset[shape], data.drill[shape], read4(data.area, shape)
        frame = deform(data, element, displacement, rotation, large, work.local)
        spin = total(read8(drill, 0) * read8(work.local, U))
        bend = _strains(operator, 3, read8(work.local, ROT_X))
        linear = plus(_strains(operator, 0, read8(work.local, U)), offset, bend)
        stretch = stretched(linear, bend, spin, data.contraction[material])
        strain, curvature = (stretch.strain, stretch.curvature) if large else (linear, bend)
        if wanted == STRAINS:
            _put(out[slot], strain, curvature)
            continue

        reached, peak = YIELDED, 0.0
        if status_before[element] == VIRGIN:
            reached, peak = VIRGIN, _largest_mises(strain, curvature, thickness / 2, young, poisson)
            utilisation[element] = peak / curve[0, 1]
        layered = always_layered or reached != VIRGIN or peak > curve[0, 1]
        if layered:
            _put(work.strain, strain, curvature)
            steel = young, poisson, curve, data.is_kinematic[material]
            before, after = plastic_before[element], plastic[element]
            if integrate_sections(
                work.strain, thickness, steel, before, after, work.resultant, sections, stiffness, work.points
            ):
                reached = YIELDING
            n, m = _three(work.resultant, 0), _three(work.resultant, 3)
        else:
            if status[element] != VIRGIN:
                # An earlier iteration of this step made it yield.
                _forget(plastic[element])
            n = elastic_stress(young * thickness, poisson, *strain)
            m = elastic_stress(young * thickness * thickness * thickness / 12, poisson, *curvature)
        status[element] = reached

        if stiffness:
            _linear_stiffness(data.shear[shape], drill, work.matrix)
            is_stretched = large and (layered or peak > _SMALL_STRAIN * young)
            for point in range(GAUSS_POINTS):
                section = sections[point if layered else 0]
                is_new = layered or is_stretched or point == 0
                if is_new and not layered:
                    _elastic_section(thickness, young, poisson, section)
                if is_stretched:
                    pull_back_tangent(stretch, point, lane(n, point), lane(m, point), thickness, section)
                if is_new and offset:
                    _about_nodes(section, offset)
                _add_section_stiffness(operator[point], area[point], section, work.matrix)
                if is_stretched:
                    _add_spin_stiffness(operator[point], drill, area[point], section, work.matrix)

        _linear_forces(data.shear[shape], drill, work.local, spin, forces)
        on_translations, on_rotations = read8(forces, U), read8(forces, ROT_X)
        if large:
            n, m, on_spin = pulled_back(stretch, n, m)
            on_translations += total(area * on_spin) * read8(drill, 0)
        m = plus(m, offset, n)
        _put(work.resultant, (area * n[0], area * n[1], area * n[2]), (area * m[0], area * m[1], area * m[2]))
        for point in range(GAUSS_POINTS):
            r = work.resultant
            on_translations += _weighted(operator[point], 0, (r[0, point], r[1, point], r[2, point]))
            on_rotations += _weighted(operator[point], 3, (r[3, point], r[4, point], r[5, point]))
        write(forces, U, on_translations)
        write(forces, ROT_X, on_rotations)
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
