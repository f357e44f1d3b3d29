"""`[model] file`: a copy of a generated side gives that side's result, however it is saved."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import icefem
from icefem import InputError
from icefem.case.imported_case import read_any_case
from icefem.side.building import build_any_model
from icefem.structure.members import Member
from tests.formats.plates import SIDE
from tests.formats.writers import as_bdf, as_inp, as_msh, whole_side

SHIP = {"ice_class": "IA", "region": "bow", "displacement_t": 22654, "engine_output_kw": 6614}


@pytest.fixture(scope="module")
def side():
    return whole_side()


@pytest.fixture
def own(tmp_path):
    def case(text, suffix=".inp", changes=None, **model):
        (path := tmp_path / f"side{suffix}").write_text(text)
        return read_any_case(
            {"load": SIDE["load"], "model": {"file": path, "surface": "shell", **model}}, changes
        )

    return case


def assert_same(result, expected, rel=2e-3):
    for name in ("deflection_mm", "permanent_set_mm", "plate_dent_mm", "total_force_kn", "peak_pressure_mpa"):
        assert getattr(result.cycles[-1], name) == approx(getattr(expected.cycles[-1], name), rel=rel)
    assert result.limit_set_mm == approx(expected.limit_set_mm)


@pytest.mark.parametrize("suffix", [".inp", ".vtu", ".msh"])
def test_an_exported_model_runs_again(generated, tmp_path, suffix):
    path = icefem.export(SIDE, tmp_path / f"side{suffix}").path
    result = icefem.run({"steel": SIDE["steel"], "load": SIDE["load"], "model": {"file": path}})
    assert_same(result, generated)
    assert result.symmetry == (("x", "y") if suffix == ".inp" else ())
    with pytest.raises(InputError, match="reads its model from this file"):
        icefem.export(result.input, path)


def test_a_quarter_model_is_unfolded_for_a_patch_off_its_planes(tmp_path):
    path, load = icefem.export(SIDE, tmp_path / "side.inp").path, SIDE["load"] | {"at_mm": [-20, 0]}
    quarter = icefem.run({"load": load, "model": {"file": path}})
    whole = icefem.export(SIDE, tmp_path / "side.vtu").path
    assert_same(quarter, icefem.run({"steel": SIDE["steel"], "load": load, "model": {"file": whole}}))


def test_a_port_side_in_ship_axes_and_metres(generated, side, own):
    port = side.turned([[1, 0, 0], [0, 0, -1], [0, 1, 0]], (80_000, 11_000, 6000))
    result = icefem.run(own(as_inp(port, metre=1e-3), units="m"))
    assert_same(result, generated)
    found = result.input.model
    assert (found.frame_spacing_mm, found.frame_span_mm, found.framing) == (350, 1500, "transverse")
    assert (found.origin_mm, found.inboard) == ((80_000, 11_000, 6000), (0, -1, 0))


def test_a_flared_starboard_bow_from_nastran(generated, side, own):
    turn = Rotation.from_euler("xz", [60, 25], degrees=True).as_matrix() @ np.diag([1, 1, -1])
    case = own(as_bdf(side.turned(turn)), ".bdf", surface="pshell_1", along=turn[:, 0].tolist())
    assert_same(icefem.run(case), generated)
    askew = build_any_model(read_any_case(case, {"model.along": "x"}))
    assert any("degrees off the patch's edges" in warning for warning in askew.warnings)


def test_a_bare_mesh_takes_the_rest_from_the_case(generated, side, own):
    thickness = {"everything": 14} | {f"G{group}": mm for group, mm in side.thicknesses.items() if group > 1}
    case = own(as_msh(side), ".msh", thickness_mm=thickness, supports={"Edges": "pinned"})
    assert_same(icefem.run(read_any_case(case, {"steel.yield_mpa": 285})), generated)
    for changes, words in (
        ({}, "steel is missing"),
        ({"model.supports": None}, "no supports.* EDGES"),
        ({"model.supports.Edges": "3"}, "free to translate along x and y"),
        ({"model.thickness_mm.everything": None}, r'no thickness .* \{ "SHELL" = 12 \}'),
        ({"model.surface": "shel"}, "did you mean SHELL"),
        ({"model.surface": "everything"}, "branches"),
        ({"model.units": "m"}, "model.units"),
    ):
        with pytest.raises(InputError, match=words):
            icefem.run(read_any_case(case, changes))


def test_a_messy_mesh_is_mended_and_named(generated, side, own):
    random, count = np.random.default_rng(1), len(side.nodes)
    elements = np.where(random.random((len(side.elements), 1)) < 0.5, side.elements, side.elements[:, ::-1])
    # The framing on nodes of its own, and a stray element.
    nodes = np.vstack([side.nodes, side.nodes + 1e-4, side.nodes[side.elements[0]] + (0, 0, 900)])
    elements = np.vstack([elements + count * ~side.is_shell[:, None], 2 * count + np.arange(4)])
    messy = replace(
        side,
        nodes=nodes,
        elements=elements,
        thickness=np.append(side.thickness, 9),
        is_shell=np.append(side.is_shell, False),
        pinned=np.concatenate([side.pinned, side.pinned + count]),
    )
    result = icefem.run(own(as_inp(messy)))
    assert_same(result, generated)
    said = " ".join(result.warnings)
    assert (
        "Merged with other nodes" in said and f"Left out, as the piece with element {len(elements)}" in said
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"grillage.framing": "longitudinal", "grillage.stringers.spacing_mm": 1050, "grillage.bays": [3, 3]},
        {"grillage.bays": [2, 2], "grillage.web_frames.spacing_mm": 1400},
        {"grillage.web_frames.spacing_mm": 1050, "load.shape": "peaked"},
    ],
)
def test_the_frames_and_the_class_load_are_found_as_they_were_generated(own, changes):
    changes = changes | {"ship": SHIP, "load.height_mm": None}
    expected = build_any_model(icefem.read_case(SIDE, changes))
    kept = {key: value for key, value in changes.items() if not key.startswith("grillage")}
    found = build_any_model(own(as_inp(whole_side(changes)), changes=kept))
    for name in ("across", "spacing", "span", "frame_lines", "supports"):
        assert getattr(found.layout, name) == approx(getattr(expected.layout, name))
    assert found.layout.framing == expected.layout.framing
    assert found.layout.members == tuple(
        Member(each.part, each.axis, each.position) for each in expected.layout.members
    )
    assert found.design.frame_pressure_mpa == approx(expected.design.frame_pressure_mpa)
    assert found.whole_force() == approx(expected.whole_force(), abs=1e-4)


def test_a_bare_plate_bends_as_timoshenko_says(own):
    # Theory of Plates and Shells, table 8: a simply supported square deflects by 0.00406 q a^4 / D.
    x, y = np.mgrid[0:1000:17j, 0:1000:17j].reshape(2, -1)
    first = np.add.outer(17 * np.arange(16), np.arange(16)).reshape(-1, 1)
    edge = np.flatnonzero((x % 1000 == 0) | (y % 1000 == 0))
    plate = replace(
        whole_side(),
        nodes=np.column_stack([x, y, 0 * x]),
        elements=first + np.array([0, 17, 18, 1]),
        thickness=np.full(256, 5.0),
        is_shell=np.ones(256, bool),
        pinned=edge,
    )
    load = {"load": {"height_mm": 1000, "cycles_kn": [0.5]}}
    with pytest.raises(InputError, match="frame_spacing_mm is missing"):
        icefem.run(own(as_inp(plate), changes=load))
    result = icefem.run(own(as_inp(plate), changes=load, frame_spacing_mm=500, large_deflection=False))
    rigidity = 206000 * 5**3 / 12 / (1 - 0.3**2)
    assert result.cycles[0].deflection_mm == approx(0.00406 * 1e-3 * 1000**4 / rigidity, rel=0.01)


def test_a_patch_must_lie_on_the_surface(side, own):
    with pytest.raises(InputError, match=r"load\.at_mm"):
        icefem.run(own(as_inp(side), changes={"load.at_mm": [0, 700]}))
    centres = side.nodes[side.elements].mean(axis=1)
    hole = np.linalg.norm(centres - (200, 80, 0), axis=1) < 80
    with pytest.raises(InputError, match=r"covers \d+\.\d% of the patch"):
        icefem.run(own(as_inp(replace(side, is_shell=side.is_shell & ~hole))))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"grillage": SIDE["grillage"]}, "grillage: cannot stand beside model.file"),
        ({"model.mesh_mm": 50, "model.refine": False}, "mesh_mm = 50: has no effect"),
        ({"model.supports": {"edges": "glued"}}, "must be one of clamped"),
        ({"model.inboard": "port"}, "must be an axis"),
        ({"imperfection": {}}, 'must be "mode"'),
        ({"model.file": "side.step"}, "must end in one of"),
        ({"model.file": "absent.inp"}, "absent.inp: cannot be read"),
    ],
)
def test_keys_that_do_not_fit_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        icefem.run(read_any_case({"model": {"file": "side.inp"}}, changes))


def test_the_commands(cli, tmp_path, side, generated):
    (tmp_path / "job").mkdir()
    (tmp_path / "job/side.inp").write_text(as_inp(side))
    text = '[model]\nfile = "side.inp"\nsurface = "Shell"\n[load]\nheight_mm = 300\ncycles_kn = [520]\n'
    (tmp_path / "job/own.toml").write_text(text)
    printed = json.loads(cli("run", "job/own.toml", "--json").stdout)
    assert printed["cycles"][0]["permanent_set_mm"] == approx(generated.cycles[0].permanent_set_mm, rel=2e-3)
    assert (tmp_path / "own-results/result.vtu").exists()
    with pytest.raises(InputError, match=r"model\.file = .*needs a \[grillage\]"):
        icefem.check_rules(tmp_path / "job/own.toml")


def test_hits_dents_and_buckling_are_those_of_the_generated_side(tmp_path):
    hits = {"load.cycles_kn": None, "load.hits": [{"peak_kn": 480}, {"peak_kn": 450, "slide_mm": [0, 100]}]}
    path = icefem.export(icefem.read_case(SIDE, hits), tmp_path / "side.inp").path
    case = {"load": SIDE["load"], "model": {"file": path}}
    assert_same(icefem.run(read_any_case(case, hits)), icefem.run(icefem.read_case(SIDE, hits)))
    icefem.export(SIDE, path)
    assert icefem.dent(case, 5).load_kn == approx(icefem.dent(SIDE, 5).load_kn, rel=2e-3)
    ours, theirs = (icefem.buckling(each, modes=1).modes[0] for each in (case, SIDE))
    assert (ours.load_kn, ours.kind) == (approx(theirs.load_kn, rel=0.01), theirs.kind)
