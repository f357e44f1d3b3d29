"""The vectorised kernels against the plain element of `validation/textbook_element.py`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from icefem.solver.elements.assembly import Elements
from icefem.solver.model import Material, ShellModel
from validation.shell_models import uniform_mesh
from validation.textbook_element import Element, Steel

CURVE = ((0, 285), (0.002, 330), (0.1, 500))
shapes = pytest.mark.parametrize("nodes", [[0, 1, 2, 3], [0, 1, 2, 2]], ids=["quad", "triangle"])


def both(nodes, random, large, kinematic=False):
    """One distorted, warped element, anywhere in space."""
    square = 50 * np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    points = Rotation.from_rotvec(random.normal(size=3)).apply(
        square + random.uniform(-1, 1, (4, 3)) * (15, 15, 2)
    )
    mesh = uniform_mesh(points, np.array([nodes]), 12)
    model = ShellModel(mesh, (Material(206e3, 0.3, CURVE, kinematic),), np.zeros((4, 6), bool), large)
    steel = Steel(206e3, 0.3, np.array(CURVE), kinematic)
    return Elements(model), Element(points[nodes], 12, steel, model.drilling)


@shapes
@settings(max_examples=10)
@given(seed=st.integers(0, 10_000))
def test_the_linear_stiffness(nodes, seed):
    kernels, plain = both(nodes, np.random.default_rng(seed), large=False)
    gather = np.kron(np.eye(max(nodes) + 1)[nodes], np.eye(6))
    found, expected = (
        gather.T @ each @ gather
        for each in (kernels.stiffness(kernels.rest(), kernels.rest())[0], plain.linear_stiffness())
    )
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    assert found / scale == approx(expected / scale, abs=1e-7)


@shapes
@pytest.mark.parametrize("kinematic", [False, True])
@settings(max_examples=3)
@given(seed=st.integers(0, 10_000))
def test_forces_and_plastic_strains_through_large_rotations_and_strains_and_reverse_yielding(
    nodes, kinematic, seed
):
    random = np.random.default_rng(seed)
    kernels, plain = both(nodes, random, True, kinematic)
    points, spin = kernels.model.mesh.nodes, random.normal(size=3)
    rigid = np.hstack([Rotation.from_rotvec(spin).apply(points) - points, np.tile(spin, (4, 1))])
    straining = random.normal(size=(4, 6)) * np.repeat([0.3, 0.03], 3)
    state, rotation, plastic = kernels.rest(), Rotation.identity(4), np.zeros((4, 5, 7))
    for step in (rigid, 0.02 * straining, straining, -1.5 * straining, straining * np.repeat([20, 4], 3)):
        state = kernels.moved(state, kernels.begin_step(state), step)
        rotation = Rotation.from_rotvec(step[nodes, 3:]) * rotation
        at_corners, plastic = plain.nodal_forces(state.displacement[nodes, :3], rotation, plastic)
        forces = np.zeros((4, 6))
        np.add.at(forces, nodes, at_corners)
        for part in (np.s_[:, :3], np.s_[:, 3:]):
            assert state.internal[part] == approx(forces[part], abs=1e-3 + 1e-6 * np.abs(forces[part]).max())
        assert state.plastic[0, ..., :4] == approx(plastic[..., :4], abs=1e-10 + 1e-7 * plastic[..., 3].max())
    assert plastic[..., 3].max() > CURVE[1][0]
