"""What must hold for any shell element: patch tests, objectivity, and a tangent that fits its forces."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from icefem.solver.elements.assembly import Elements, von_mises
from icefem.solver.elements.shapes import element_axes
from icefem.solver.model import YIELDING, Material, ShellModel
from icefem.solver.nonlinear.equilibrium import Solver
from validation.shell_models import flat, grid, uniform_mesh

# The patch of MacNeal and Harder (1985).
PATCH = np.array(
    [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12), (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
)
QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])
TRIANGLES = np.vstack([QUADS[:, [0, 1, 2, 2]], QUADS[:, [0, 2, 3, 3]]])
SHAPES = {"quads": QUADS, "triangles": TRIANGLES, "mixed": np.vstack([QUADS[:4], TRIANGLES[[4, 9]]])}
STEEL = Material(206e3, 0.3, ((0, 285),))


def membrane_field(x, y):
    return 1e-3 * np.column_stack([x + y / 2, y + x / 2, *[0 * x] * 4])


def bending_field(x, y):
    return 1e-3 * np.column_stack([0 * x, 0 * x, (x * x + x * y + y * y) / 2, y + x / 2, -x - y / 2, 0 * x])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("turn", [(0, 0, 0), (0.7, -1.9, 0.4)])
@pytest.mark.parametrize(
    ("field", "surface_stress"), [(membrane_field, (4000 / 3, 400)), (bending_field, (-2 / 3, -0.2))]
)
def test_patch_tests(shape, turn, field, surface_stress):
    axes = Rotation.from_rotvec(turn).as_matrix()
    mesh = uniform_mesh(np.column_stack([PATCH, np.zeros(8)]) @ axes.T, SHAPES[shape], 0.001)
    exact = (field(*PATCH.T).reshape(8, 2, 3) @ axes.T).reshape(8, 6)
    fixed = np.repeat(np.arange(8) < 4, 6).reshape(8, 6)
    solver = Solver(ShellModel(mesh, (Material(1e6, 0.25),), fixed, large_deflection=False))
    state = solver.step(solver.rest(), np.zeros((8, 6)), exact * fixed, tolerance=1e-10)
    assert state.displacement == approx(exact, abs=1e-11)

    to_patch = element_axes(mesh.nodes[mesh.elements])[:, None, :2] @ axes[:, :2]
    top = solver.elements.stresses(state)[:, :, -1][..., [[0, 2], [2, 1]]]
    direct, shear = surface_stress
    expected = np.broadcast_to([[direct, shear], [shear, direct]], top.shape)
    assert to_patch.swapaxes(-1, -2) @ top @ to_patch == approx(expected, rel=1e-6)


def warped_model(material, shape="mixed", large=True):
    x, y = 1000 * PATCH.T
    mesh = uniform_mesh(np.column_stack([x, y, x * y / 2000 + (x - 100) ** 2 / 1500]), SHAPES[shape], 8)
    return ShellModel(mesh, (material,), np.zeros((8, 6), bool), large)


def moved_from_rest(elements, step):
    rest = elements.rest()
    return elements.moved(rest, elements.begin_step(rest), step)


@given(st.tuples(*[st.floats(-4, 4)] * 3), st.floats(-1e3, 1e3))
def test_a_rigid_motion_of_any_size_causes_no_stress(turn, shift):
    model = warped_model(STEEL)
    nodes, elements = model.mesh.nodes, Elements(model)
    step = np.hstack([Rotation.from_rotvec(turn).apply(nodes) - nodes + shift, np.tile(turn, (8, 1))])
    state = moved_from_rest(elements, step)
    assert np.abs(elements.stresses(state)).max() < 1e-6
    assert np.abs(state.internal).max() < 1e-2


@pytest.mark.parametrize("shape", ["quads", "triangles"])
def test_only_the_six_rigid_motions_cost_no_energy(shape):
    elements = Elements(warped_model(STEEL, shape))
    stiffness = assembled(elements, elements.rest(), elements.rest())
    values = np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(*[np.diag(stiffness)] * 2)))
    assert np.abs(values[:6]).max() < 1e-12 < 1e-6 < values[6]


def assembled(elements, start, trial):
    freedoms = (6 * elements.model.mesh.elements[:, :, None] + np.arange(6)).reshape(-1, 24)
    matrix = np.zeros((48, 48))
    np.add.at(matrix, (freedoms[:, :, None], freedoms[:, None, :]), elements.stiffness(start, trial))
    return matrix


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("curve", [(), ((0, 285),), ((0, 285), (0.001, 330), (0.1, 500))])
def test_the_tangent_is_the_derivative_of_the_forces(large, curve):
    model = warped_model(Material(206e3, 0.3, curve), large=large)
    elements, nodes = Elements(model), model.mesh.nodes
    rest, random = elements.rest(), np.random.default_rng(1)
    strained = random.normal(size=(8, 6)) * np.repeat([0.08, 0.004], 3)
    turn = np.array([0.5, -0.8, 0.3]) * large
    rigid = np.hstack([Rotation.from_rotvec(turn).apply(nodes) - nodes, np.tile(turn, (8, 1))])

    def state_at(nudge):
        return elements.moved(rest, elements.moved(rest, moved_from_rest(elements, rigid), strained), nudge)

    state = state_at(np.zeros((8, 6)))
    assert (state.status == YIELDING).any() == bool(curve)
    nudges = np.diag(np.tile(np.repeat([1e-5, 1e-7], 3), 8))
    differences = np.column_stack(
        [
            (state_at(nudge.reshape(8, 6)).internal - state_at(-nudge.reshape(8, 6)).internal).ravel()
            / (2 * nudge.max())
            for nudge in nudges
        ]
    )
    tangent = assembled(elements, rest, state)
    # Out of equilibrium, spins that do not commute add a skew part, which the tangent leaves out.
    misfit = (tangent - (differences + differences.T) / 2) / np.sqrt(np.outer(*[np.diag(tangent)] * 2))
    # It also leaves out terms of the order of the elastic strain.
    assert np.abs(misfit).max() < (1e-5 if not large else 2e-4 if curve else 2e-3)


@given(st.integers(0, 10_000))
def test_stresses_stay_within_yield_and_forces_balance(seed):
    model = warped_model(STEEL)
    elements = Elements(model)
    step = np.random.default_rng(seed).normal(size=(8, 6)) * np.repeat([1.0, 0.03], 3)
    state = moved_from_rest(elements, step)
    assert von_mises(elements.stresses(state)).max() == approx(285, rel=1e-7)
    forces, moments = state.internal[:, :3], state.internal[:, 3:]
    moment = (moments + np.cross(model.mesh.nodes + step[:, :3], forces)).sum(axis=0)
    assert np.abs(forces.sum(axis=0)).max() < 1e-10 * np.abs(forces).max()
    assert np.abs(moment).max() < 1e-8 * np.abs(forces).max()


@pytest.mark.parametrize("strain", [0.001, 0.004, 0.03, 0.2])
def test_a_bar_follows_its_hardening_curve_and_springs_back_elastically(strain):
    curve = np.array([(0, 285), (0.01, 300), (0.1, 480)])
    mesh, numbers = grid(flat, np.linspace(0, 100, 3), np.linspace(0, 10, 2), 5)
    fixed = np.zeros((6, 6), bool)
    fixed[:, 2:5] = fixed[numbers[[0, -1]], 0] = fixed[0, 1] = True
    solver = Solver(ShellModel(mesh, (Material(206e3, 0.3, tuple(map(tuple, curve))),), fixed, False))
    guess = np.zeros((6, 6))
    guess[:, :2] = mesh.nodes[:, :2] * (strain, -0.4 * strain)
    state = solver.step(solver.rest(), 0 * guess, guess, tolerance=1e-8)
    stress = np.interp(strain, [0, *(curve[:, 0] + curve[:, 1] / 206e3)], [0, *curve[:, 1]])
    assert state.reactions[numbers[-1], 0].sum() / 50 == approx(stress)
    assert state.plastic[..., 3] == approx(strain - stress / 206e3, abs=1e-8)
