"""Elastic buckling of plates: N = k pi^2 D / b^2, with k of the Kirchhoff plate at nu = 0.3.

The k are Ritz solutions, and agree with Timoshenko and Gere, Theory of Elastic Stability, chapter 9.
The 2 % allow for the mesh, and for the shear deformation of a plate with b / t = 100.
"""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from icefem.mesh.shell import ShellMesh
from icefem.solver.elements.membrane import Membranes
from icefem.solver.linear.buckling import buckling_modes, lowest_modes
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.model import Material, ShellModel

WIDTH, THICKNESS, STEEL = 1000.0, 10.0, Material(206_000, 0.3, ((0.0, 1.0),))
EULER = np.pi**2 * STEEL.young * THICKNESS**3 / (12 * (1 - 0.3**2)) / WIDTH**2


def plate(aspect, cells, ends="simple", sides=("simple", "simple"), triangles=False):
    xs, ys = np.linspace(0, aspect * WIDTH, cells[0] + 1), np.linspace(0, WIDTH, cells[1] + 1)
    nodes = np.array([(x, y, 0.0) for x in xs for y in ys])
    number = np.arange(len(nodes)).reshape(len(xs), len(ys))
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], -1).reshape(-1, 4)
    if triangles:
        quads = np.vstack([quads[:, [0, 1, 2, 2]], quads[:, [0, 2, 3, 3]]])
    fixed = np.zeros((len(nodes), 6), bool)
    edges = ((number[0], ends, 3), (number[-1], ends, 3), (number[:, 0], sides[0], 4))
    for edge, support, twist in (*edges, (number[:, -1], sides[1], 4)):
        fixed[np.ix_(edge, {"free": [], "simple": [2, twist], "clamped": [2, 3, 4]}[support])] = True
    fixed[number[0, 0], :2] = fixed[number[-1, 0], 1] = True
    mesh = ShellMesh(nodes, quads, np.full(len(quads), THICKNESS), np.zeros(len(quads), int))
    return ShellModel(mesh, (STEEL,), fixed), number


def edge_forces(model, number, membrane):
    """Consistent with the forces (xx, yy, xy) per length that `membrane` gives at a height y."""
    nodes, force = model.mesh.nodes, np.zeros(model.fixed.shape)
    edges = (number[0], number[-1], number[:, 0], number[:, -1])
    for edge, normal in zip(edges, [(-1, 0), (1, 0), (0, -1), (0, 1)], strict=True):
        tensors = np.array([membrane(y) for y in nodes[edge, 1]], float)[:, [[0, 2], [2, 1]]]
        traction = tensors @ normal * np.linalg.norm(nodes[edge[1]] - nodes[edge[0]])
        force[edge[:-1], :2] += traction[:-1] / 3 + traction[1:] / 6
        force[edge[1:], :2] += traction[:-1] / 6 + traction[1:] / 3
    return force


LOADS = {
    "compression": lambda y: (-1, 0, 0),
    "biaxial": lambda y: (-1, -1, 0),
    "shear": lambda y: (0, 0, 1),
    "bending": lambda y: (2 * y / WIDTH - 1, 0, 0),
    "tension": lambda y: (1, 1, 0),
}


def coefficients(load, *shape, count=1, **options):
    model, number = plate(*shape, **options)
    return buckling_modes(model, edge_forces(model, number, LOADS[load]), count).factors / EULER


@pytest.mark.parametrize(
    ("load", "ends", "sides", "aspect", "cells", "k"),
    [
        ("compression", "simple", ("simple", "simple"), 1, (16, 16), 4.000),
        ("compression", "simple", ("simple", "simple"), 1.5, (32, 16), 4.340),
        ("compression", "simple", ("clamped", "clamped"), 1, (32, 32), 7.691),
        ("compression", "simple", ("clamped", "clamped"), 0.66, (16, 32), 6.971),
        ("compression", "clamped", ("clamped", "clamped"), 1, (32, 32), 10.074),
        ("compression", "simple", ("simple", "free"), 1, (16, 16), 1.402),
        ("compression", "simple", ("simple", "free"), 5, (16, 16), 0.464),
        ("compression", "simple", ("clamped", "free"), 1.64, (16, 16), 1.280),
        ("biaxial", "simple", ("simple", "simple"), 1, (16, 16), 2.000),
        ("shear", "simple", ("simple", "simple"), 1, (32, 32), 9.325),
        ("shear", "simple", ("simple", "simple"), 2, (48, 24), 6.546),
        ("shear", "clamped", ("clamped", "clamped"), 1, (40, 40), 14.642),
        ("bending", "simple", ("simple", "simple"), 2 / 3, (16, 32), 23.88),
    ],
)
def test_coefficient(load, ends, sides, aspect, cells, k):
    assert coefficients(load, aspect, cells, ends, sides)[0] == pytest.approx(k, rel=0.02)


def test_triangles():
    assert coefficients("compression", 1, (24, 24), triangles=True)[0] == pytest.approx(4, rel=0.02)


def test_converges_with_the_square_of_the_element_size():
    coarse, middle, fine = (coefficients("compression", 1, (n, n))[0] for n in (4, 8, 16))
    assert (coarse - middle) / (middle - fine) == pytest.approx(4, rel=0.2)


def test_higher_modes_have_more_half_waves():
    """k = (m + 1 / m)^2 for m half waves along a square plate."""
    assert coefficients("compression", 1, (48, 16), count=3) == pytest.approx([4, 6.25, 100 / 9], rel=0.02)


def test_mode_is_a_double_sine_with_a_peak_of_one():
    model, number = plate(1, (12, 12))
    mode = buckling_modes(model, edge_forces(model, number, LOADS["compression"])).modes[0]
    assert mode[:, 2] == pytest.approx(np.sin(np.pi * model.mesh.nodes[:, :2] / WIDTH).prod(axis=1), abs=1e-4)


def test_no_mode_under_tension_or_without_load():
    assert not len(coefficients("tension", 1, (6, 6)))
    model, _ = plate(1, (6, 6))
    assert buckling_modes(model, np.zeros(model.fixed.shape)).modes.shape == (0, 49, 6)


def test_a_cantilever_strip_turned_in_space_buckles_at_eulers_load():
    model, number = plate(20, (20, 1))
    turn = Rotation.from_rotvec([0.4, -0.7, 1.1]).as_matrix()
    fixed, force = np.zeros_like(model.fixed), np.zeros(model.fixed.shape)
    fixed[number[0]], force[number[-1], :3] = True, -turn[:, 0] / 2
    turned = ShellModel(model.mesh.moved(model.mesh.nodes @ turn.T), (Material(206_000, 0),), fixed)
    euler = np.pi**2 * 206_000 * WIDTH * THICKNESS**3 / 12 / (40 * WIDTH) ** 2
    assert buckling_modes(turned, force).factors[0] == pytest.approx(euler, rel=0.005)


def test_stress_in_chosen_elements_alone_buckles_later():
    """Half the plate does half the work in the whole plate's mode, which by Rayleigh bounds the factor."""
    model, number = plate(1, (12, 12))
    force, elastic = edge_forces(model, number, LOADS["compression"]), ElasticModel(model)
    displacement = elastic.equilibrium(force).displacement
    whole, half = (
        lowest_modes(elastic, each, each.stress(displacement))[0][0]
        for each in (Membranes(elastic.elements, np.arange(count)) for count in (144, 72))
    )
    assert 1.2 * whole < half < 2 * whole
