"""Many loads from one factorisation, against a plain sparse solution of each."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csc_array

from icefem.commands.direct.grid_loads import grid_loads
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.linear.influence import Influence
from icefem.solver.nonlinear.equilibrium import Solver
from load_patches import UniformPatch, nodal_forces
from validation.direct import Side, lattice


@pytest.mark.parametrize("changes", [{}, {"grillage.vertical_radius_mm": 8000}])
def test_section_forces_are_those_of_a_plain_solution(baltic, changes):
    side = Side(baltic({"direct.mesh_mm": 300} | changes))
    model = side.shells(300)
    patches = [patch for each in side.moving[::2] for patch in lattice(each, (2, 3))]
    plain = Solver(replace(model.side.model, large_deflection=False), shortcuts=False)
    plain.elastic_response(plain.rest(), model.side.force(patches[0]))
    displacements = np.column_stack(
        [plain.tangent.solve(model.side.force(patch)).ravel() for patch in patches]
    )
    expected, found = model.response_weights().T @ displacements, model.respond(patches)
    for sections in model.sections.values():
        for one, other in zip(sections.nominal(found), sections.nominal(expected), strict=True):
            # On a curve the search loads along the nodes' normals, and the plain solution along the facets'.
            assert one == pytest.approx(other, abs=(5e-3 if changes else 1e-4) * np.abs(other).max())


def test_any_loads_give_a_symmetric_flexibility_and_supports_take_theirs(baltic):
    model = Side(baltic()).shells(400).side.model
    chosen = np.random.default_rng(1).choice(model.fixed.size, 60, replace=False)
    units = csc_array((np.ones(60), (chosen, np.arange(60))), (model.fixed.size, 60))
    flexibility = Influence(ElasticModel(model), units).of(units)
    held = model.fixed.ravel()[chosen]
    assert held.any()
    assert ((flexibility.diagonal() > 0) == ~held).all()
    assert flexibility == pytest.approx(flexibility.T, abs=1e-5 * flexibility.max())


@given(st.floats(-3, 3), st.floats(-2, 2), st.floats(0.1, 9), st.floats(0.1, 5))
def test_grid_loads_are_the_exactly_integrated_ones(x, y, length, height):
    xs, ys = np.array([-4, -1.5, -1.4, 0, 2, 4.0]), np.array([-3, -1, 0.5, 3.0])
    patch = UniformPatch(length, height, centre=(x, y), pressure=2)
    nodes = np.array([(a, b, 0) for a in xs for b in ys])
    faces = [[4 * i + j, 4 * i + j + 4, 4 * i + j + 5, 4 * i + j + 1] for i in range(5) for j in range(3)]
    assert grid_loads(xs, ys, [patch]).toarray()[:, 0] == pytest.approx(
        nodal_forces(patch, nodes, faces)[:, 2], abs=1e-9
    )
