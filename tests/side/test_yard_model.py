"""A coarse model with beams is made fit for ice, and then agrees with the generated side."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import icefem
from icefem import InputError
from icefem.case.imported_case import read_any_case
from icefem.formats.soundness import area_vectors
from icefem.mesh.editing import EditableMesh
from icefem.mesh.shell import ShellMesh, edges
from icefem.side.building import build_any_model
from tests.formats.plates import SIDE
from validation.yard_side import YardSide

SMALL = YardSide(bays=(2, 2), frames_per_bay=2)
LOAD = {"height_mm": 300, "length_mm": 700}


@pytest.fixture
def own(tmp_path):
    def case(text, changes=None):
        (path := tmp_path / "side.bdf").write_text(text)
        return read_any_case({"load": LOAD, "model": {"file": path, "surface": "PSHELL 1"}}, changes)

    return case


def volume(mesh):
    return np.linalg.norm(area_vectors(mesh.nodes[mesh.elements]), axis=1) @ mesh.thickness


def free_length(mesh):
    pairs, uses = np.unique(np.sort(edges(mesh.elements)[0]), axis=0, return_counts=True)
    return np.linalg.norm(np.subtract(*mesh.nodes[pairs[uses == 1].T]), axis=1).sum()


def moved(text, matrix):
    """The same model in a turned system, in which its vectors and supports are given too."""
    x, _, z = np.array(matrix, float)
    system = "CORD2R,9,,5000.,0.,0.,{:f},{:f},{:f}\n,{:f},{:f},{:f}".format(
        *(1e6 * z + (5000, 0, 0)), *(1e6 * x + (5000, 0, 0))
    )
    return text.replace("ENDDATA", f"{system}\nGRDSET,,9,,,,9")


def test_the_capacity_is_that_of_the_generated_side(own, tmp_path):
    side = replace(SMALL, bays=(1, 1), frames_per_bay=4)
    expected = icefem.run(side.case() | {"load": LOAD})
    result = icefem.run(own(side.bulk_data()), out=tmp_path / "results")
    assert result.capacity_kn == approx(expected.capacity_kn, rel=0.03)
    changes = result.mesh_changes
    assert (changes.size_before_mm, changes.beams_before, changes.beams_after) == (350, 12, 0)
    assert changes.size_after_mm <= changes.mesh_mm == approx(350 / 12, abs=1e-3)
    assert "12 beams became shells (T 172x9/50x10)" in (tmp_path / "results/report.html").read_text()
    assert icefem.read_result(tmp_path / "results").mesh_changes == changes


@pytest.mark.parametrize("frames", ["T 160x9/50x10", "FB 160x12", "L 160x9/60x10"])
@pytest.mark.parametrize("as_beams", [False, True])
def test_the_shells_have_the_steel_of_the_generated_side_and_are_welded(own, frames, as_beams):
    side = replace(SMALL, frames=frames, primaries_as_beams=as_beams)
    expected = build_any_model(icefem.read_case(side.case() | {"load": LOAD}, {"model.mesh_mm": 175}))
    found = build_any_model(own(side.bulk_data(), {"model.mesh_mm": 100}))
    assert not len(found.shell.beams) and not found.shell.constraints
    assert found.layout.framing == expected.layout.framing
    assert volume(found.whole.mesh) == approx(volume(expected.whole.mesh), rel=1e-6)
    # A web that passed through another without a weld would leave no free edge, but two sets of nodes.
    nodes = found.shell.mesh.nodes
    assert len(np.unique(nodes.round(3), axis=0)) == len(nodes)
    assert free_length(found.whole.mesh) == approx(free_length(expected.whole.mesh), rel=1e-6)
    on_edge = ((nodes[:, :2] == 0) | (nodes[:, :2] == (1400, 2800))).any(axis=1)
    assert (found.shell.fixed == on_edge[:, None]).all()


def deflection(case, **changes):
    changes = {"model.mesh_mm": 90, "load.cycles_kn": [100]} | changes
    return icefem.run(read_any_case(case, changes)).cycles[0].deflection_mm


def test_far_beams_stay_and_are_joined(own):
    side = replace(SMALL, bays=(3, 5))
    expected = deflection(side.case() | {"load": LOAD})
    case = own(side.bulk_data(), {"model.mesh_mm": 90})
    shell = build_any_model(case).shell
    assert len(shell.beams) and len(shell.constraints.links)
    assert deflection(case) == approx(expected, rel=0.03)
    with pytest.raises(InputError, match="beams that did not become shells"):
        icefem.export(case, case.path.with_name("out.inp"))


def test_other_ways_to_write_the_same_side(own):
    text = SMALL.bulk_data()
    expected = deflection(own(text))
    turned = moved(text, [[0, 1, 0], [0, 0, -1], [-1, 0, 0]])
    assert deflection(own(turned), **{"model.origin_mm": [5000, 350, -700]}) == approx(
        deflection(own(text), **{"model.origin_mm": [350, 700, 0]}), rel=1e-3
    )
    held = re.findall(r"SPC1,1,123456,(\d+)\n", text)
    spider = f"GRID,9000,,1.,2.,3.\nSPC1,1,123456,9000\nRBE2,9000,9000,123456,{','.join(held)}\n"
    spider += "GRID,9001,,9.,9.,9.\nRBE3,9001,,9001,123456,1.,123,1,THRU,30\n"
    linked = re.sub(r"(SPC1.*\n)+", spider, text)
    assert deflection(own(linked)) == approx(expected, rel=1e-6)


def test_a_bar_is_offset_to_its_centroid(own):
    text = SMALL.bulk_data().replace("PBEAML", "PBARL").replace("CBEAM", "CBAR")
    centroid = (160 * 9 * 87 + 50 * 10 * 172) / (160 * 9 + 50 * 10)
    for offset, is_mixed_up in ((centroid, False), (172, True)):
        side = build_any_model(own(text.replace("172.000000", f"{offset:f}"), {"model.mesh_mm": 175}))
        assert "T 172x9/50x10" in side.mesh_changes.summary()
        assert any("mixed up" in each for each in side.warnings) == is_mixed_up


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ("RECT, OFFSET1=-0.5\n160., 12.\n0., 0., 1.", "FB 160x12"),
        ("I\n-7., 177., 0., 50., 0., 10., 9.\n-1., 0., 0.", "T 179x9/50x10"),
    ],
)
def test_abaqus_beams_that_are_tied_to_the_plate(tmp_path, section, expected):
    points = [(x, y) for x in (0, 400, 800) for y in (0, 400, 800)] + [(400, y) for y in (0, 400, 800)]
    lines = ["*NODE", *(f"{n}, {x}, {y}, 0" for n, (x, y) in enumerate(points, 1))]
    lines += [
        "*ELEMENT, TYPE=S4R, ELSET=PLATE",
        *(f"{n}, {n}, {n + 3}, {n + 4}, {n + 1}" for n in (1, 2, 4, 5)),
    ]
    lines += ["*ELEMENT, TYPE=B31, ELSET=FRAME", "10, 10, 11", "11, 11, 12", "*NSET, NSET=OWN", "10, 11, 12"]
    lines += ["*SURFACE, NAME=A, TYPE=NODE", "OWN", "*SURFACE, NAME=B", "PLATE, SPOS", "*TIE, NAME=T", "A, B"]
    lines += ["*MATERIAL, NAME=S", "*ELASTIC", "206000., 0.3", "*PLASTIC", "285."]
    lines += [
        "*SHELL SECTION, ELSET=PLATE, MATERIAL=S",
        "14.",
        f"*BEAM SECTION, ELSET=FRAME, MATERIAL=S, SECTION={section}",
    ]
    lines += ["*BOUNDARY", *(f"{n}, 1, 6" for n in range(1, 10) if n != 5)]
    (tmp_path / "side.inp").write_text("\n".join(lines))
    side = build_any_model(read_any_case({"model": {"file": tmp_path / "side.inp"}, "load": LOAD}))
    assert expected in side.mesh_changes.summary() and not side.shell.constraints


def test_a_half_model_with_a_frame_in_its_plane(own):
    whole = replace(SMALL, bays=(1, 1), frames_per_bay=4, frames="FB 160x12")
    half = replace(whole, frames_per_bay=2).bulk_data()
    grids = {int(n): float(y) for n, y in re.findall(r"GRID,(\d+),,700\.0+,([\d.]+)", half)}
    cards = ["PBARL,7,1,,BAR\n,6.,160."]
    for n, m in zip(sorted(grids, key=grids.get), sorted(grids, key=grids.get)[1:], strict=False):
        cards.append(f"CBAR,{900 + n},7,{n},{m},0.,0.,1.\n,,,0.,0.,87.,0.,0.,87.")
        half = half.replace(f"123456,{n}\n", f"156,{n}\n") if grids[n] else half
    case = own(half.replace("ENDDATA", "\n".join(cards)))
    for at in ([0, 0], [0, 100], [-100, 0]):
        place = {"load.at_mm": at}
        assert deflection(case, **place) == approx(
            deflection(whole.case() | {"load": LOAD}, **place), rel=0.02
        )


def test_beams_that_cannot_become_shells_are_named(own):
    text = re.sub(r"PBEAML.*\n.*", "PBEAM,2,1,1940.,5.+6,1.+5,0.,5.+4", SMALL.bulk_data())
    side = build_any_model(own(text, {"model.mesh_mm": 90}))
    assert side.layout.spacing == 350 and len(side.shell.beams) > 16
    assert all(any(words in each for each in side.warnings) for words in ("cannot trip", "cannot yield"))
    untouched = build_any_model(own(SMALL.bulk_data(), {"model.refine": False}))
    assert untouched.mesh_changes is None and untouched.mesh_mm == 350


def test_the_mesh_check_halves_the_elements(own):
    case = own(SMALL.bulk_data(), {"model.mesh_mm": 175, "load.cycles_kn": [100]})
    result = icefem.run(case, check_mesh=True)
    assert result.mesh_check.mesh_mm == 87.5 and result.mesh_check.nodes > 1.5 * result.nodes


def test_inches_and_psi(tmp_path):
    def model(name, length, stress, **units):
        points = [(x, y, 0) for x in (0, 20, 40) for y in (0, 20, 40)]
        cards = [f"GRID,{n},,{length * x:f},{length * y:f},0." for n, (x, y, _) in enumerate(points, 1)]
        cards += [f"CQUAD4,{n},1,{n},{n + 3},{n + 4},{n + 1}" for n in (1, 2, 4, 5)]
        cards += [f"PBARL,2,1,,BAR\n,{length / 2:f},{6 * length:f}", f"PSHELL,1,1,{length:f},1"]
        cards += [f"CBAR,1{n},2,{n},{n + 1},0.,0.,1.\n,,,,,{3 * length:f},,,{3 * length:f}" for n in (4, 5)]
        cards += [f"MAT1,1,{29e6 * stress:f},,.3", f"MATS1,1,,PLASTIC,0.,1,1,{51e3 * stress:f}"]
        (tmp_path / name).write_text("\n".join([*cards, "SPC1,1,123456,1,THRU,4,6,THRU,9"]))
        options = {"file": tmp_path / name, "surface": "PSHELL 1", **units}
        return deflection({"model": options, "load": LOAD})

    assert model("in.bdf", 1, 1, units="in") == approx(model("mm.bdf", 25.4, 1 / 145.0377), rel=1e-4)


def test_a_nastran_export_runs_again(generated, tmp_path):
    path = icefem.export(SIDE, tmp_path / "side.bdf").path
    assert max(map(len, path.read_text().split("\n"))) <= 72
    result = icefem.run({"load": SIDE["load"], "model": {"file": path}})
    assert result.symmetry == ("x", "y")
    assert result.cycles[0].permanent_set_mm == approx(generated.cycles[0].permanent_set_mm, rel=2e-3)


@given(st.lists(st.tuples(st.integers(0, 999), st.floats(0.1, 0.9)), max_size=8))
def test_any_cuts_keep_a_mesh_conforming(cuts):
    nodes = np.array([(x, y, 0.0) for x in range(3) for y in range(3)] + [(1, 0, 1), (1, 1, 1)])
    rows = [[0, 3, 4, 1], [1, 4, 5, 2], [4, 3, 6, 7], [4, 7, 8, 8], [4, 8, 5, 5], [3, 4, 10, 9]]
    mesh = EditableMesh(nodes, np.array(rows))
    for choice, fraction in cuts:
        ends = edges(mesh.arrays()[1])[0]
        mesh.split(*ends[choice % len(ends)].tolist(), fraction)
    points, elements = mesh.arrays()
    cut = ShellMesh(points, elements, np.ones(len(elements)), np.zeros(len(elements), int))
    assert (volume(cut), free_length(cut)) == approx((5, 11))
