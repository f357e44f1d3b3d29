"""What `export` writes is what `run` solves."""

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

import icefem
from icefem.formats.abaqus.deck import read_deck
from icefem.formats.abaqus.writing import deck_lines
from icefem.formats.reading import read_mesh
from icefem.mesh.shell import ShellMesh
from icefem.solver.model import Material, ShellModel
from tests.formats.plates import SIDE

HITS = [{"peak_kn": 480}, {"peak_kn": 450, "at_mm": [0, 200]}]
CASES = {
    "a web in the plane of symmetry": {},
    "small deflections": {"model.large_deflection": False},
    "two cycles": {"load.cycles_kn": [450, 520]},
    "kinematic steel": {"steel.tangent_mpa": 20_000, "steel.hardening": "kinematic", "load.cycles_kn": [900]},
    "a named curve": {"steel.curve": "DNV-RP-C208 S275"},
    "curved": {"grillage.vertical_radius_mm": 20_000},
    "imperfect": {"imperfection": {"tilt_mm": 0}},
    "hits": {"load.cycles_kn": None, "load.hits": HITS},
    "sliding": {"load.slide_mm": [0, 100], "load.cycles_kn": [480]},
}


@pytest.mark.parametrize("name", CASES)
def test_export_then_solve_gives_the_result_of_run(name, tmp_path):
    case = icefem.read_case(SIDE, CASES[name])
    last = icefem.run(case).cycles[-1]
    exported = icefem.export(case, tmp_path / "side.inp")
    steps = icefem.solve(exported.path).steps
    nodes = exported.gauge_nodes[-1:] if case.load.hits else exported.gauge_nodes
    left = max(np.dot(steps[-1].displacements[node], exported.gauge_direction) for node in nodes)
    assert len(steps) == exported.steps
    assert last.permanent_set_mm > 1
    # The two choose their own increments.
    assert left == approx(last.permanent_set_mm, rel=0.01)


def test_a_case_without_cycles_is_exported_at_its_limit_set(tmp_path):
    exported = icefem.export(icefem.read_case(SIDE, {"load.cycles_kn": None}), tmp_path / "side.inp")
    left = icefem.solve(exported.path).steps[-1].displacements[exported.gauge_nodes[0]]
    assert left[2] == approx(350 / 12, rel=0.01)


@pytest.mark.parametrize("suffix", [".vtu", ".msh"])
def test_a_mesh_file_has_the_whole_side_as_built(suffix, tmp_path):
    case = icefem.read_case(SIDE, {"imperfection": {"plate_mm": 3, "bow_mm": 0, "tilt_mm": 0}})
    path = icefem.export(case, tmp_path / f"side{suffix}").path
    mesh = (meshio.vtu if suffix == ".vtu" else meshio.gmsh).read(path)
    assert np.ptp(mesh.points[:, :2], axis=0) == approx((2100, 1500))
    assert set(np.concatenate(mesh.cell_data["thickness_mm"])) == {14, 9, 10, 12, 15}
    # 1 kN on each of the two frame spacings under the patch.
    assert mesh.point_data["force_n_per_kn"].sum(axis=0) == approx((0, 0, 2000), abs=1e-2)
    plate = mesh.points[np.unique(mesh.cells[0].data[mesh.cell_data["plate"][0] == 1])]
    assert [plate[way * plate[:, 0] > 0, 2].max() for way in (-1, 1)] == approx([3, 3], rel=0.05)


def test_a_gmsh_file_is_read_back_as_the_same_mesh(tmp_path):
    def summary(suffix):
        mesh = read_mesh(icefem.export(SIDE, tmp_path / f"side{suffix}").path)
        return sorted(zip(mesh.nodes[mesh.elements].round(6).tolist(), mesh.thickness.tolist(), strict=True))

    assert summary(".msh") == summary(".vtu")


@given(
    arrays(float, (2, 5, 6), elements=st.floats(-1e20, 1e20)),
    st.text(),
    st.lists(st.text(), min_size=2, max_size=2),
)
def test_any_names_and_numbers_come_back_from_a_deck(tmp_path_factory, forces, title, names):
    nodes = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [2, 0, -1e-7]]) / 3
    elements, thickness = np.array([[0, 1, 2, 3], [1, 4, 2, 2]]), np.array([0.1, 0.2])
    mesh = ShellMesh(nodes, elements, thickness, np.arange(2), tuple(names), np.array([1, 0.5]))
    model = ShellModel(mesh, (Material(2e5, 0.3), Material(7e4, 0.33, ((0, 200.0),))), forces[0] > 0)
    lines = list(deck_lines(title, model, list(forces), {"GAUGE": [4]}))
    # CalculiX's limits on a number and on a line.
    assert all(len(field) <= 20 for line in lines if line[0].isdigit() for field in line.split(","))
    assert all(line.isascii() and len(line) <= 132 for line in lines)
    (path := tmp_path_factory.getbasetemp() / "any.inp").write_text("\n".join(lines))
    deck = read_deck(path)
    assert deck.mesh.nodes == approx(nodes, rel=1e-11)
    assert (deck.mesh.elements == elements).all() and (deck.mesh.fixed == model.fixed).all()
    assert list(deck.mesh.thickness) == [0.1, 0.1]
    assert [deck.mesh.materials[index].young for index in deck.mesh.material] == [2e5, 7e4]
    assert np.allclose([step.force for step in deck.steps], forces, rtol=1e-11, atol=0)
