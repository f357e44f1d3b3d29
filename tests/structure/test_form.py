"""Curved shells and leaning webs."""

from dataclasses import replace

import numpy as np
import pytest

import icefem
from icefem.solver.nonlinear.equilibrium import Solver


def elastic(shell, force):
    solver = Solver(shell)
    return solver.elastic_response(solver.rest(), force)


@pytest.mark.parametrize(("key", "axis"), [("horizontal_radius_mm", 0), ("vertical_radius_mm", 1)])
@pytest.mark.parametrize("radius", [3000, -3000])
def test_the_shell_is_a_cylinder_that_keeps_its_area(side, volume, key, axis, radius):
    mesh = side(**{key: radius}).whole.mesh
    plate = mesh.nodes[np.unique(mesh.elements[mesh.elements_of("plate")])]
    assert np.hypot(plate[:, axis], plate[:, 2] - radius) == pytest.approx(3000)
    assert volume(mesh, "plate") == pytest.approx(4800 * 3600 * 12, rel=2e-4)
    # Pappus: a curved member's volume is its area times the path of its centroid.
    bend = 1 - (1500 * 75 + 600 * 150) / 2100 / radius if axis else 1
    assert volume(mesh, "frames") == pytest.approx(9 * 3600 * 2100 * bend, rel=0.05**2 / 6)  # the facets


def test_pressure_on_a_curved_shell_sums_over_the_chord(side):
    model = side({"load.height_mm": 3000}, vertical_radius_mm=2000)
    chord = 2 * 2000 * np.sin(1500 / 2000)
    total = model.patch.pressure * 800 * chord
    assert model.total_per_frame_load == pytest.approx(total / 1000, rel=2e-4)
    assert model.whole_force()[:, :3].sum(axis=0) == pytest.approx([0, 0, total], rel=2e-4, abs=1e-6)


def test_a_curved_side_under_even_pressure_is_in_hoop_compression(side):
    """Thin-ring theory: the hoop strain is p R / E t. The frame runs along the axis, and takes none of it."""
    radius, thin = 4000, {"frames__section": "FB 20x2", "frames__spacing_mm": 800}
    model = side(
        {"load.length_mm": 1600, "load.height_mm": 1200}, bays=[1, 1], horizontal_radius_mm=radius, **thin
    )
    # In place of supports, the straight edges get the hoop force of the rest of the ring.
    flat, force = model.flat, model.unit_force.copy()
    edge = np.flatnonzero(flat.nodes_at(0, 800) & flat.nodes_at(2, 0))
    edge = edge[np.argsort(flat.nodes[edge, 1])]
    widths = np.convolve(np.diff(flat.nodes[edge, 1]), [0.5, 0.5])
    angle, pressure = 800 / radius, model.patch.pressure
    force[edge, 0:3:2] -= np.outer(pressure * radius * widths, [np.cos(angle), np.sin(angle)])
    fixed = np.any(model.mirrors, axis=0)
    fixed[model.surveyor().node, 2] = True
    moved = elastic(replace(model.shell, fixed=fixed), force)
    shortening = pressure * radius / (206_000 * 12) * radius * np.sin(angle)
    assert -moved[edge, 0].mean() == pytest.approx(shortening, rel=0.01)


def test_the_gauge_reads_along_the_normal(side):
    model = side({"model.symmetry": False}, vertical_radius_mm=2000)
    nodes = model.shell.mesh.nodes
    inward = np.zeros((len(nodes), 6))
    inward[:, 1:3] = ((0, 2000) - nodes[:, 1:]) / 2000
    assert model.surveyor((400, 1200)).deflection(inward) == pytest.approx(1)
    assert model.surveyor().plate_dent(inward) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("key", ["horizontal_radius_mm", "vertical_radius_mm"])
def test_a_quarter_of_a_curved_side_deflects_as_the_whole(side, key):
    models = [side({"model.symmetry": symmetry}, bays=[3, 1], **{key: 3000}) for symmetry in (True, False)]
    quarter, whole = (each.surveyor().deflection(elastic(each.shell, each.unit_force)) for each in models)
    assert len(models[0].planes) == 2
    assert quarter == pytest.approx(whole, rel=0.01)


@pytest.mark.parametrize("angle", [60, 120])
def test_leaning_webs_keep_their_height_and_angle(side, volume, assert_conforming, angle):
    model = side(web_angle_deg=angle)
    mesh, flat = model.whole.mesh, model.whole_flat.mesh
    assert_conforming(mesh)
    tip = mesh.nodes[flat.nodes_at(0, 0) & flat.nodes_at(1, 0)]
    assert tip[np.argmax(tip[:, 2])] == pytest.approx(
        150 * np.array([np.cos(np.radians(angle)), 0, 0.75**0.5])
    )
    upright = side().whole.mesh
    for part in mesh.part_names:
        assert volume(mesh, part) == pytest.approx(volume(upright, part))


def test_a_leaning_tee_is_the_mirror_of_one_that_leans_the_other_way(case):
    small = {"load.cycles_kn": [200], "grillage.bays": [1, 1]}
    left, upright, right = (icefem.run(case(small, web_angle_deg=angle)) for angle in (120, 90, 60))
    assert left.cycles[0].deflection_mm == pytest.approx(right.cycles[0].deflection_mm, rel=0.01)
    assert right.cycles[0].deflection_mm > upright.cycles[0].deflection_mm
    assert right.three_hinge_kn == pytest.approx(upright.three_hinge_kn * 0.75**0.5)
