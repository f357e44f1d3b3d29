"""Openings and brackets, which gmsh meshes. Expected areas are worked by hand."""

import numpy as np
import pytest

import icefem
from icefem.case.steel import Steel
from icefem.examples import example_path
from icefem.mesh.free import mesh_with_gmsh
from icefem.mesh.grading import Grading, Zone
from icefem.mesh.symmetry import symmetry_constraints
from icefem.solver.elements.assembly import von_mises
from icefem.solver.model import Material, ShellModel
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.structure.outline import Outline
from icefem.structure.plates import Plate, Structure

pytestmark = pytest.mark.usefixtures("needs_gmsh")

# A hole is meshed as a polygon of 16 sides or more, which is up to 2.6 % smaller.
CHORDS = 0.026


def test_stress_concentration_at_a_hole():
    """A strip in tension with a hole a tenth of its width: 3.03 times the gross stress (Howland 1930)."""
    hole = Outline.oval((0, 0, 0), *np.eye(3)[:2], (200, 200), 100)
    middle = Plate("plate", (-1000, -1000, 0), (1000, 1000, 0), 10, holes=(hole,))
    end = Plate("plate", (1000, -1000, 0), (3000, 1000, 0), 10)
    fine = Grading((Zone(0, 100, 4, 20),))
    mesh = mesh_with_gmsh(Structure((middle, end), {"plate": Steel(yield_mpa=300)}), [fine] * 3, {0: 0, 1: 0})
    fixed = np.outer(mesh.nodes_at(0, 0), symmetry_constraints(0)) | np.outer(
        mesh.nodes_at(1, 0), symmetry_constraints(1)
    )
    fixed[:, 2] = True
    edge = np.flatnonzero(mesh.nodes_at(0, 3000))
    edge = edge[np.argsort(mesh.nodes[edge, 1])]
    force = np.zeros((len(mesh.nodes), 6))
    force[edge, 0] = 10 * np.convolve(np.diff(mesh.nodes[edge, 1]), [0.5, 0.5])
    solver = Solver(ShellModel(mesh, (Material(206_000, 0.3),), fixed, large_deflection=False))
    rest, elements = solver.rest(), solver.elements
    state = elements.moved(rest, elements.begin_step(rest), solver.elastic_response(rest, force))
    factor = von_mises(elements.stresses(state)).max()
    print(f"stress concentration {factor:.3f} on {len(mesh.nodes)} nodes")
    assert factor == pytest.approx(3.03, rel=0.05)


def test_holes_cut_outs_collars_and_stiffeners(side, volume, assert_conforming):
    model = side(
        bays=[2, 2],
        stringers__cut_outs={"clearance_mm": 20, "collar_mm": 9},
        stringers__holes={"diameter_mm": 150, "length_mm": 250},
        stringers__web_stiffeners={"section": "FB 80x8"},
        web_frames__holes={"diameter_mm": 300, "height_mm": 400},
    )
    mesh = model.whole.mesh
    assert_conforming(mesh)
    assert mesh.triangles.mean() < 0.03
    # The slot is 50 wide beside the web and 100 at the flange, from 125 to 175, with three round corners.
    slot = 50 * 125 + 100 * 50 - 3 * (1 - np.pi / 4) * 25**2
    hole = np.pi * 75**2 + 100 * 150
    assert 3200 * 7400 - volume(mesh, "stringers") == pytest.approx(12 * (6 * slot + 8 * hole), rel=CHORDS)
    assert 2400 * 11720 - volume(mesh, "web_frames") == pytest.approx(
        14 * 2 * (np.pi * 150**2 + 100 * 300), rel=CHORDS
    )
    assert volume(mesh, "stringers_collars") == pytest.approx(6 * 50 * 105 * 9)
    assert volume(mesh, "stringers_stiffeners") == pytest.approx(6 * 350 * 80 * 8)
    assert volume(mesh, "frames") == pytest.approx(6 * 2400 * 2100)
    # A frame's flange passes through its slot untouched.
    in_stringers = np.unique(mesh.elements[mesh.elements_of("stringers", "stringers_collars")])
    shared = np.intersect1d(in_stringers, mesh.elements[mesh.elements_of("frames")])
    assert mesh.nodes[shared, 2].max() == 125


def test_brackets(side, volume, assert_conforming):
    model = side(
        frames__end_brackets={"length_mm": 250, "height_mm": 200, "thickness_mm": 9},
        frames__tripping_brackets={"spacing_mm": 600, "both_sides": True},
        stringers__end_brackets={"length_mm": 300},
        web_frames__end_brackets={"length_mm": 500},
        web_frames__tripping_brackets={"spacing_mm": 400, "thickness_mm": 10},
    )
    mesh = model.whole.mesh
    assert_conforming(mesh)
    assert len(model.planes) == 2
    ends, tripping = 9 * 6 * 250 * 200 / 2 * 9, 9 * 3 * 2 * (200 + 30) / 2 * 150 * 10
    assert volume(mesh, "frames_brackets") == pytest.approx(ends + tripping)
    assert volume(mesh, "stringers_brackets") == pytest.approx(2 * 6 * 300 * 200 / 2 * 12)
    assert volume(mesh, "web_frames_brackets") == pytest.approx(
        2 * 2 * 500**2 / 2 * 14 + 2 * 6 * (400 + 60) / 2 * 700 * 10
    )
    assert 4 * volume(model.flat) == pytest.approx(volume(mesh))


def test_a_bracket_that_overlaps_a_stiffener_shares_its_steel(side, volume, assert_conforming):
    mesh = side(
        bays=[1, 2],
        frames__end_brackets={"length_mm": 200, "thickness_mm": 8},
        stringers__web_stiffeners={"section": "FB 100x10"},
    ).whole.mesh
    assert_conforming(mesh)
    assert volume(mesh, "stringers_stiffeners") == pytest.approx(3 * 350 * 100 * 10)
    assert volume(mesh, "frames_brackets") == pytest.approx(3 * 8 * (3 * 200**2 / 2 + 100**2 / 2))


@pytest.mark.parametrize(
    ("grillage", "planes"),
    [
        ({"stringers__cut_outs": {}}, {1}),
        ({"stringers__holes": {"diameter_mm": 200}}, {0, 1}),
        ({"stringers__holes": {"diameter_mm": 200, "at_mm": [200, 1000]}}, {1}),
        ({"frames__tripping_brackets": {"spacing_mm": 600}}, {1}),
    ],
)
def test_details_keep_a_symmetry_only_if_they_have_it(side, grillage, planes):
    assert set(side(bays=[1, 3], **grillage).planes) == planes


def test_a_holed_web_in_the_plane_of_symmetry_deflects_as_in_the_whole(side):
    deflections = []
    for symmetry in (True, False):
        changes = {"model.symmetry": symmetry, "load.at_mm": [-400, 0], "model.mesh_mm": 70}
        model = side(changes, bays=[2, 1], stringers__spacing_mm=2400, web_frames__holes={"diameter_mm": 400})
        assert len(model.planes) == 2 * symmetry
        assert any("on a web with openings" in warning for warning in model.warnings)
        solver = Solver(model.shell)
        deflections.append(
            model.surveyor().deflection(solver.elastic_response(solver.rest(), model.unit_force))
        )
    assert deflections[0] == pytest.approx(deflections[1], rel=0.02)


def test_a_hole_stays_round_in_a_sheared_web(side):
    model = side(bays=[1, 2], web_angle_deg=60, stringers__holes={"diameter_mm": 200, "at_mm": [600]})
    (hole,) = next(plate.holes for plate in model.structure.plates if plate.holes)
    ring = model.form.placed(hole.ring())
    assert np.linalg.norm(ring - ring.mean(axis=0), axis=1) == pytest.approx(100)


def test_a_plate_added_from_python(side, volume, assert_conforming):
    corners = [[-400, 100, 0], [800, 100, 0], [500, 100, 260], [0, 100, 90]]
    mesh = side(
        bays=[1, 1], extra_sheets=[{"name": "gusset", "thickness_mm": 10, "corners_mm": corners}]
    ).whole.mesh
    assert_conforming(mesh)
    assert volume(mesh, "gusset") == pytest.approx(10 * (400 * 45 + 500 * 175 + 300 * 130))


def test_the_shipped_web_frame_is_weaker_for_its_holes():
    coarse = {"load.cycles_kn": [300], "model.mesh_mm": 120}
    holed, solid = (
        icefem.run(icefem.read_case(example_path("web-frame-openings"), coarse | changes)).cycles[0]
        for changes in ({}, {"grillage.web_frames.holes": None})
    )
    assert holed.equilibrium_error < 1e-3
    assert holed.deflection_mm > 1.1 * solid.deflection_mm
