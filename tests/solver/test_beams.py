"""Beams, offsets and multi-point constraints against beam theory."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from icefem.mesh.beams import Beams, BeamSection, Wall, box_section
from icefem.mesh.constraints import distributing, equations, in_local_axes, joined, rigid
from icefem.mesh.shell import ShellMesh
from icefem.solver.elements.choice import elements_of
from icefem.solver.elements.fibres import returned
from icefem.solver.linear.buckling import buckling_modes
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.linear.influence import Influence
from icefem.solver.model import Material, ShellModel
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.path import EquilibriumPath
from icefem.solver.nonlinear.ramp import Loads, Ramp

E, L = 200_000.0, 2000.0
ELASTIC, PLASTIC = Material(E, 0.0), Material(E, 0.0, ((0.0, 300.0),))
FLAT = BeamSection((Wall(0, -30, 0, 30, 10),))  # 10 along y, 60 along z
TEE = BeamSection((Wall(0, 0, 0, 100, 10), Wall(-30, 105, 30, 105, 10)))


def beams_along(nodes, section, offset=(0, 0, 0)):
    count = len(nodes) - 1
    zeros, ends = np.zeros(count, int), np.column_stack([nodes[:-1], nodes[1:]])
    offsets = np.tile(np.array(offset, float), (count, 2, 1))
    return Beams(np.arange(count), ends, np.tile([0.0, 1, 0], (count, 1)), offsets, zeros, zeros, (section,))


def cantilever(section=FLAT, count=8, material=ELASTIC, extra=()):
    points = np.vstack([np.outer(np.linspace(0, L, count + 1), [1, 0, 0]), np.reshape(extra, (-1, 3))])
    mesh = ShellMesh(points, np.zeros((0, 4), int), np.zeros(0), np.arange(0))
    fixed = np.outer(np.arange(len(points)) == 0, np.ones(6, bool))
    return ShellModel(mesh, (material,), fixed, beams=beams_along(np.arange(count + 1), section))


def strip(count=20, material=ELASTIC, extra=()):
    """100 wide and 10 thick, clamped at x = 0. Node 3 i + j is the j-th across at the i-th station."""
    points = [(x, y, 0) for x in np.linspace(0, L, count + 1) for y in (-50, 0, 50)]
    points = np.vstack([points, np.reshape(extra, (-1, 3))])
    quads = np.array([[k, k + 3, k + 4, k + 1] for k in range(3 * count) if k % 3 < 2])
    mesh = ShellMesh(points, quads, np.full(len(quads), 10.0), np.zeros(len(quads), int))
    return ShellModel(mesh, (material,), np.outer(np.arange(len(points)) < 3, np.ones(6, bool)))


def load(model, node, dof, size):
    force = np.zeros(model.fixed.shape)
    force[node, dof] = size
    return force


def ramped(model, force, shortcuts=True):
    solver, none = Solver(model, shortcuts), np.zeros(len(model.mesh.elements))
    ramp = Ramp(solver, solver.rest(), Loads(0 * force, none), Loads(force, none), 0 * force, 1.0)
    return list(ramp.states())[-1][1]


@pytest.mark.parametrize(
    ("section", "dof", "flexibility"),
    [
        (FLAT, 0, L / (E * 600)),
        (FLAT, 1, L**3 / (3 * E * 5000) + L / (E / 2 * 500)),
        (FLAT, 2, L**3 / (3 * E * 180_000) + L / (E / 2 * 500)),
        (BeamSection(radii=(20, 15)), 3, L / (E / 2 * np.pi / 2 * (20**4 - 15**4))),
        (BeamSection(radii=(20, 0)), 4, L / (E * np.pi / 4 * 20**4)),
        (box_section(40, 80, (4, 4, 4, 4)), 4, 12 * L / (E * (40 * 80**3 - 32 * 72**3))),
        (BeamSection(area=500, inertia=(1e4, 3e4, 0), torsion=1e3), 2, L**3 / (3 * E * 3e4)),
        # Unsymmetric bending: the effective inertia is Izz - Iyz^2 / Iyy.
        (BeamSection(area=500, inertia=(1e4, 3e4, 1e4), torsion=1e3), 2, L**3 / (3 * E * 2e4)),
    ],
)
def test_one_beam_is_timoshenkos(section, dof, flexibility):
    model = cantilever(section, count=1)
    state = ElasticModel(model).equilibrium(load(model, 1, dof, 1))
    assert state.displacement[1, dof] == pytest.approx(flexibility, rel=1e-6)


def test_a_moment_rolls_a_beam_into_a_half_circle():
    model = cantilever(count=10)
    state = ramped(model, load(model, 10, 5, np.pi * E * 5000 / L))
    assert state.displacement[10, :2] == pytest.approx([-L, 2 * L / np.pi], rel=1e-3)


def test_the_45_degree_bend_of_bathe_and_bolourchi():
    """The tip under 600, as Simo and Vu-Quoc (1986) found it: (47.23, 15.79, 53.37)."""
    angles = np.linspace(0, np.pi / 4, 9)
    points = 100 * np.column_stack([np.sin(angles), 1 - np.cos(angles), 0 * angles])
    model = cantilever(BeamSection((Wall(-0.5, 0, 0.5, 0, 1),), torsion=1 / 6), material=Material(1e7, 0))
    model = replace(model, mesh=model.mesh.moved(points))
    tip = points[8] + ramped(model, load(model, 8, 2, 600)).displacement[8, :3]
    assert tip == pytest.approx([47.23, 15.79, 53.37], rel=0.01)


def test_a_beam_reaches_its_plastic_moment_and_keeps_the_set():
    model = replace(cantilever(count=2, material=PLASTIC), large_deflection=False)
    plastic, solver = 300 * 10 * 60**2 / 4, Solver(model)
    path = EquilibriumPath(solver, solver.rest(), load(model, 2, 4, 1))
    point = path.origin(plastic / 2)
    while point.control < 1:
        point = path.step(point, control=1 + 1e-9)
    assert point.load == pytest.approx(plastic, rel=1e-3)
    unloaded = solver.step(point.state, 0 * point.state.force, 0 * point.state.force)
    assert unloaded.displacement[2, 4] == pytest.approx(1 - plastic * L / (E * 180_000), rel=1e-3)


def test_a_truss_hardens_along_its_curve():
    steel = Material(E, 0.3, ((0, 300), (0.01, 400), (0.05, 450)))
    model = replace(cantilever(BeamSection(area=10), 2, steel), large_deflection=False)
    state = ramped(model, load(model, 2, 0, 4250))
    assert state.displacement[2, 0] == pytest.approx(L * (425 / E + 0.03), rel=1e-3)


@pytest.mark.parametrize("section", [FLAT, BeamSection(area=600)], ids=["beam", "truss"])
def test_with_large_deflections_a_bar_takes_true_stress_and_thins(section):
    model, strain = cantilever(section, 2, Material(E, 0.3, ((0, 300), (0.2, 700)))), 0.1 + 500 / E
    state = ramped(model, load(model, 2, 0, 500 * 600 * np.exp(-strain)))
    assert state.displacement[2, 0] == pytest.approx(L * np.expm1(strain), rel=2e-3)
    assert elements_of(model).beam_stresses(state) == pytest.approx(500, rel=1e-3)


def test_columns_buckle_as_euler_and_prandtl_found():
    model = cantilever()
    euler = np.pi**2 * E * 5000 / (2 * L) ** 2
    assert buckling_modes(model, load(model, 8, 0, -1)).factors[0] == pytest.approx(euler, rel=1e-3)
    model = cantilever(replace(FLAT, torsion=2e4), count=16)
    lateral = 4.013 * np.sqrt(E * 5000 * E / 2 * 2e4) / L**2
    assert buckling_modes(model, load(model, 16, 2, 1)).factors[0] == pytest.approx(lateral, rel=0.01)


def test_a_load_on_a_rigid_post_buckles_the_column_sooner():
    """With a post of the column's own length, k L tan(k L) = 1 (Timoshenko and Gere)."""
    model = replace(cantilever(extra=[2 * L, 0, 0]), constraints=rigid(8, [9]))
    factor = buckling_modes(model, load(model, 9, 0, -1)).factors[0]
    assert factor == pytest.approx(0.86033**2 * E * 5000 / L**2, rel=1e-3)


def test_an_offset_tee_acts_with_its_plate():
    model = replace(strip(), beams=beams_along(np.arange(1, 63, 3), TEE, (0, 0, 5)))
    areas, heights = np.array([1000, 1000, 600]), np.array([0, 55, 110])
    inertia = areas @ (heights - areas @ heights / 2600) ** 2 + (100 * 10**3 + 10 * 100**3 + 60 * 10**3) / 12
    state = ElasticModel(model).equilibrium(load(model, 61, 4, 1e6))
    assert -state.displacement[61, 2] == pytest.approx(1e6 * L**2 / (2 * E * inertia), rel=5e-3)


def test_an_offset_shell_bends_under_a_pull_at_its_nodes():
    model = strip()
    model = replace(model, mesh=replace(model.mesh, offset=0.5))
    elastic = ElasticModel(model)
    state = elastic.equilibrium(load(model, [60, 61, 62], 0, [250, 500, 250]))
    assert state.displacement[61, 2] == pytest.approx(1000 * 5 * L**2 / (2 * E * 100_000 / 12), rel=1e-6)
    assert elastic.elements.stresses(state)[:, :, [0, -1], 0].mean(axis=(0, 1)) == pytest.approx([4, -2])
    euler = np.pi**2 * E * 100_000 / 12 / (2 * L) ** 2
    assert buckling_modes(model, -state.force / 1000).factors[0] == pytest.approx(euler, rel=5e-3)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_chain_of_rigid_arms_turns_with_the_tip(shortcuts):
    model = strip(extra=[(L + 100, 0, 0), (L + 300, 0, 0)])
    model = replace(model, constraints=joined([rigid(63, [64]), rigid(61, [60, 62, 63])]))
    bending = E * 100_000 / 12
    state = ramped(model, load(model, 64, 4, -np.pi / 2 * bending / L), shortcuts)
    radius = 2 * L / np.pi
    assert state.displacement[64, [0, 2]] == pytest.approx([radius - L - 300, radius + 300], rel=2e-3)
    state = ramped(model, load(model, 64, 2, 500), shortcuts)
    assert state.reactions[:3, 4].sum() == pytest.approx(
        500 * (L + 300 + state.displacement[64, 0]), rel=1e-4
    )


def test_supports_may_hold_a_follower_or_lie_in_skew_axes():
    """Both prop the tip, which then takes 5/16 of a load at mid-span."""
    model = cantilever(BeamSection(area=600, inertia=(5e3, 5e3, 0), torsion=1e4), extra=[L, 0, 0])
    skew = np.array([[1, 0, 0], [0, 0.6, 0.8], [0, -0.8, 0.6]])
    for constraints, along in ((rigid(8, [9]), [0, 0, 1]), (in_local_axes(8, 9, skew), skew[2])):
        held = replace(model, constraints=constraints, fixed=model.fixed | (load(model, 9, 2, 1) > 0))
        state = ElasticModel(held).equilibrium(load(model, 4, slice(3), along))
        assert state.reactions[9, 2] == pytest.approx(-5 / 16)
        assert state.displacement[8, :3] @ along == pytest.approx(0, abs=1e-12)


def test_a_distributing_coupling_passes_on_force_and_moment():
    model = strip(extra=[L + 500, 20, 0])
    coupling = distributing(model.mesh.nodes, 63, np.arange(60, 63), np.array([1.0, 2, 1]))
    elastic = ElasticModel(replace(model, constraints=coupling))
    force = load(model, 63, 2, 1)
    state = elastic.equilibrium(force)
    assert state.displacement[61, 2] == pytest.approx((L**3 / 3 + 250 * L**2) / (E * 100_000 / 12), rel=1e-3)
    column = csr_array(force.reshape(-1, 1))
    assert Influence(elastic, column).of(column)[0, 0] == pytest.approx(state.displacement[63, 2], rel=1e-3)


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_the_tangent_is_the_second_derivative_of_the_energy(seed):
    random = np.random.default_rng(seed)
    model = cantilever(TEE, 3, extra=[(L, 50, 80), (L + 90, 0, 30)])
    beams = replace(beams_along(np.array([0, 1, 2, 4]), TEE), offsets=random.normal(0, 30, (3, 2, 3)))
    tie = equations([[(1, 1, 1.0), (2, 2, -0.5)]])
    model = replace(model, beams=beams, constraints=joined([rigid(3, [5]), rigid(5, [4]), tie]))
    elements, scale = elements_of(model), np.repeat([100, 0.2], 3)
    free, rest = ~elements.held(model.fixed), elements.rest()
    force = random.normal(0, 1e6, free.shape)
    state = elements.under(elements.predicted(rest, random.normal(0, scale, free.shape) * free), force)
    step = 1e-6 * random.normal(0, scale, free.shape) * free
    ahead, behind = (elements.under(elements.predicted(state, s * step), force).resisting for s in (1, -1))
    at_corners = step[elements.pieces].reshape(-1, 24)
    energy = np.einsum("pi,pij,pj", at_corners, elements.stiffness(rest, state), at_corners)
    assert energy == pytest.approx(np.vdot(step, ahead - behind) / 2, rel=1e-6)


def test_a_yielding_stiffened_strip_is_the_same_on_the_fast_and_the_plain_path():
    model = strip(8, PLASTIC, extra=[L, 0, 50])
    beams = beams_along(np.arange(1, 27, 3), FLAT, (0, 0, 35))
    model = replace(
        model, beams=beams, constraints=rigid(27, [24, 25, 26]), mesh=replace(model.mesh, offset=-0.1)
    )
    fast, plain = (ramped(model, load(model, 27, 2, 3000), shortcuts) for shortcuts in (True, False))
    assert len(fast.beams.yielded)
    assert fast.displacement[27, 2] == pytest.approx(plain.displacement[27, 2], rel=2e-3)


@given(st.lists(st.floats(-0.02, 0.02), min_size=1, max_size=8))
def test_a_kinematic_fibre_follows_pragers_rule(strains):
    """The stress is elastic, but kept between two lines of the tangent modulus."""
    steel, history = Material(E, 0.3, ((0, 300), (2, 10_300)), kinematic=True), np.zeros(3)
    tangent, stress = 1 / (1 / E + 1 / 5000), 0.0
    for before, strain in zip([0, *strains], strains, strict=False):
        bounds = tangent * strain + (300 - tangent * 300 / E) * np.array([-1, 1])
        stress = np.clip(stress + E * (strain - before), *bounds)
        found, _, history = returned(steel, np.array(strain), history)
        assert found == pytest.approx(stress, abs=1e-4)
