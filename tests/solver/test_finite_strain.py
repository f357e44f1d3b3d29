"""Large strains and hardening, of shells and beams alike, against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from icefem.solver.elements.assembly import Elements, plane_stress_moduli
from icefem.solver.model import Material, ShellModel
from validation.shell_models import flat, grid, uniform_mesh

E, YIELD = 206e3, 355.0
CURVE = ((0, YIELD), (0.1, 500), (0.5, 700))
PATCH = np.array([(0, 0, 0), (120, 10, 0), (130, 50, 0), (-10, 40, 0)], dtype=float)


def free(mesh, material):
    return Elements(ShellModel(mesh, (material,), np.zeros((len(mesh.nodes), 6), bool)))


@pytest.mark.parametrize("nodes", [[0, 1, 2, 3], [0, 1, 2, 2]], ids=["quad", "triangle"])
@given(st.tuples(*[st.floats(-0.3, 0.3)] * 3), st.tuples(*[st.floats(-3, 3)] * 3))
def test_any_even_stretch_and_rotation_gives_the_logarithmic_strain(nodes, strain, turn):
    xx, yy, xy = strain
    stretch = expm(np.array([[xx, xy, 0], [xy, yy, 0], [0, 0, 0]]))
    elements = free(uniform_mesh(PATCH, np.array([nodes]), 10), Material(E, 0.3))
    step = np.hstack([Rotation.from_rotvec(turn).apply(PATCH @ stretch) - PATCH, np.tile(turn, (4, 1))])
    stress = elements.stresses(elements.predicted(elements.rest(), step))
    found = stress @ np.linalg.inv(plane_stress_moduli([(E, 0.3)])[0])
    # The element's axes are its own, so the invariants are compared.
    assert found[..., 0] + found[..., 1] == approx(xx + yy, abs=1e-5)
    assert np.hypot(found[..., 0] - found[..., 1], found[..., 2]) == approx(
        np.hypot(xx - yy, 2 * xy), abs=1e-5
    )


@pytest.mark.parametrize("stretch", [0.8, 1.0, 1.3])
def test_the_plastic_moment_goes_with_the_square_of_the_present_thickness(stretch):
    """In plane strain it is σ t² / (2 √3) (Hill 1950), and the thickness is t0 / stretch."""
    mesh, numbers = grid(flat, np.array([0.0, 10]), np.array([0.0, 10]), 2)
    elements, step = free(mesh, Material(1000 * E, 0.3, ((0, YIELD),))), np.zeros((4, 6))
    step[:, 0] = (stretch - 1) * mesh.nodes[:, 0]
    state = elements.predicted(elements.rest(), step)
    step = np.zeros((4, 6))
    step[:, 4] = 1e-3 * (mesh.nodes[:, 0] - 5)
    moment = elements.predicted(state, step).internal[numbers[-1], 4].sum()
    assert moment / 10 == approx(YIELD * (2 / stretch) ** 2 / (2 * np.sqrt(3)), rel=5e-3)
