"""A refined mesh is the same structure: as large, as well welded, and exact in a patch test."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from icefem.mesh.grading import Grading, Zone
from icefem.mesh.refinement import refined
from icefem.mesh.shell import ShellMesh, edges
from icefem.solver.elements.assembly import Elements
from icefem.solver.model import Material, ShellModel
from icefem.structure.outline import Outline


def plate_and_web():
    """A plate of 4 x 4 cells, two of them as triangles, and a web on its middle line."""
    nodes = [(x, y, 0) for x in range(5) for y in range(5)] + [(x, 2, 1) for x in range(5)]
    cells = [(5 * x + y, 5 * x + y + 5, 5 * x + y + 6, 5 * x + y + 1) for x in range(4) for y in range(4)]
    halves = [each for a, b, c, d in cells[5:7] for each in ((a, b, c, c), (c, d, a, a))]
    web = [(5 * x + 2, 5 * x + 7, 26 + x, 25 + x) for x in range(4)]
    elements, part = np.array(cells[:5] + cells[7:] + halves + web), np.repeat([0, 1], [18, 4])
    return ShellMesh(100.0 * np.array(nodes), elements, 10.0 + part, part, ("plate", "web"))


def areas(mesh):
    corners = mesh.nodes[mesh.elements]
    return np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1) / 2


def free_edge(mesh):
    sides, uses = np.unique(np.sort(edges(mesh.elements)[0]), axis=0, return_counts=True)
    return np.linalg.norm(np.diff(mesh.nodes[sides[uses == 1]], axis=1), axis=2).sum()


@settings(max_examples=25)
@given(st.tuples(st.floats(0, 400), st.floats(0, 400), st.floats(0, 100)), st.tuples(*[st.floats(6, 90)] * 3))
def test_refinement_keeps_the_steel_and_the_welds_and_a_uniform_stress(centre, size):
    coarse = plate_and_web()

    def sizes(points):
        return size + 0.6 * np.linalg.norm(points - centre, axis=1, keepdims=True)

    mesh = refined(coarse, sizes)
    assert np.bincount(mesh.part, areas(mesh) * mesh.thickness) == approx([400 * 400 * 10, 400 * 100 * 11])
    assert free_edge(mesh) == approx(free_edge(coarse))
    assert (mesh.nodes[: len(coarse.nodes)] == coarse.nodes).all()
    corners = mesh.nodes[mesh.elements]
    assert (np.ptp(corners, axis=1) < 2 * sizes(corners.mean(axis=1))).all()

    # Stretched along the web, no node between the ends needs a force.
    elements = Elements(
        ShellModel(mesh, (Material(2e5, 0),) * 2, np.zeros((len(mesh.nodes), 6), bool), False)
    )
    stretch = np.zeros((len(mesh.nodes), 6))
    stretch[:, 0] = 1e-3 * mesh.nodes[:, 0]
    inside = (mesh.nodes[:, 0] > 0) & (mesh.nodes[:, 0] < 400)
    assert np.abs(elements.predicted(elements.rest(), stretch).internal[inside]).max() < 1e-3


def test_new_nodes_on_a_hole_go_to_its_arc():
    hole = Outline.oval((0, 0, 0), np.eye(3)[0], np.eye(3)[1], (200, 200), 100)
    inner = hole.ring()
    count = len(inner)
    ring = [(i, i + count, (i + 1) % count + count, (i + 1) % count) for i in range(count)]
    coarse = ShellMesh(np.vstack([inner, 1.6 * inner]), np.array(ring), np.ones(count), np.zeros(count, int))
    mesh = refined(
        coarse, lambda points: np.full((len(points), 1), 12.0), lambda points: hole.onto_arcs(points, 0.1)
    )
    radii = np.linalg.norm(mesh.nodes, axis=1)
    assert radii.min() == approx(100) and (radii < 100.001).sum() == 4 * count


@given(st.integers(1, 60), st.integers(1, 20))
def test_a_base_mesh_has_some_of_the_lines_and_is_the_same_from_either_end(count, stride):
    base, fine = Grading((Zone(0, count, 1.0, 1.0),), stride=stride).lines([0, count])
    assert fine == approx(np.arange(count + 1))
    assert set(base) <= set(fine)
    assert np.diff(base) == approx(np.diff(base)[::-1])
    assert 0 < np.diff(base).min() <= np.diff(base).max() < stride + 1.01
