"""Gauges, reactions and the fields of chosen steps."""

import json
import xml.etree.ElementTree as ET

import meshio
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

import icefem
from icefem import InputError
from icefem.mesh.locating import nearest_feet
from icefem.mesh.shell import ShellMesh
from icefem.output.view.scene import compose
from icefem.side.model import build_model
from validation.gauges import YOUNG, Beam, reaction_error, strain_errors

GAUGES = [
    {"name": "flange", "at_mm": [0, 0, 116], "direction": [0, 1, 0]},
    {"name": "web", "at_mm": [-350, -300, 50], "shear": True},
    {"name": "plate", "at_mm": [-150, 40, -6], "direction": [1, 1, 0]},
]
FLAT_BAR = Beam(web=(200, 16), flange=(0, 0))


def at_peak(result):
    peak = int(np.argmax(result.curve.load_kn))
    return np.array([(*each.displacement_mm[peak], 1e3 * each.strain[peak]) for each in result.gauges])


@pytest.fixture(scope="module")
def gauged(panel, tmp_path_factory):
    return icefem.run(panel({"gauges": GAUGES}), steps="all", out=tmp_path_factory.mktemp("gauged"))


def test_elastic_strains_meet_beam_theory():
    """M z / E I and V Q / G I t of a clamped beam."""
    assert list(strain_errors(FLAT_BAR).values()) == approx([0, 0, 0], abs=0.03)


def test_the_nearer_face_is_read_and_stress_follows_hookes_law():
    y, half = -0.1 * FLAT_BAR.span, FLAT_BAR.plate / 2
    places = {"outer": [350, y, -half], "edge": [0, y, 300]}
    gauges = [{"name": name, "at_mm": at} for name, at in places.items()]
    gauges += [{"name": name, "at_mm": [175, 0, z], "direction": "x"} for name, z in (("out", -9), ("in", 9))]
    result = icefem.run(FLAT_BAR.case(gauges=gauges, model={"mesh_mm": 44}))
    outer, edge, out, inner = result.gauges
    assert (outer.part, outer.face, outer.at_mm) == ("plate", "-z", (350, y, -half))
    assert edge.at_mm == approx((0, y, FLAT_BAR.top)) and "93 mm off" in " ".join(result.warnings)
    assert edge.stress_mpa[1] == approx(YOUNG * edge.strain[1], rel=0.01)
    # Between two frames the plate sags, so its inboard face is stretched.
    assert inner.strain[1] > 0 > out.strain[1] and inner.face == "+z"


@pytest.mark.parametrize(
    "load",
    [
        {},
        {"cycles_kn": [150, 400, 200]},
        {"hits": [{"peak_kn": 350}, {"peak_kn": 300, "at_mm": [350, 100]}]},
        {"cycles_kn": [350], "slide_mm": [0, 200]},
    ],
)
def test_each_point_of_the_curve_has_its_readings_and_reactions(panel, load):
    result = icefem.run(panel({"gauges": [{"name": "centre", "at_mm": [0, 0, 0]}]}, **load))
    curve, (gauge,) = result.curve, result.gauges
    # The patch is one spacing long, so by statics the supports carry the frame's load.
    assert curve.reaction_kn == approx(curve.load_kn, abs=2e-3 * max(curve.load_kn))
    assert len(gauge.strain) == len(gauge.stress_mpa) == len(curve.load_kn)
    inboard = [each[2] for each in gauge.displacement_mm]
    if "slide_mm" not in load:
        count = curve.load_kn.index(0, 1) if "hits" in load else len(inboard)
        assert inboard[:count] == approx(curve.deflection_mm[:count], abs=1e-9)
    if "hits" in load:
        assert inboard[-1] == approx(result.cycles[-1].sets_mm[0])


def test_symmetry_changes_no_reading(panel):
    quarter, whole = (
        icefem.run(
            panel(
                {"gauges": GAUGES, "model": {"symmetry": each, "mesh_mm": 44}}, cycles_kn=[60], length_mm=900
            )
        )
        for each in (True, False)
    )
    assert quarter.symmetry == ("x", "y") and not whole.symmetry
    assert at_peak(quarter) == approx(at_peak(whole), rel=0.01, abs=1e-3)
    assert max(quarter.curve.reaction_kn) == approx(60 * 900 / 350, rel=2e-3)


def test_a_drawn_side_takes_gauges_in_the_ships_coordinates(drawn, in_bays):
    places = [(0, 0, 170), (400, -300, 60)]
    results = [
        icefem.run(
            read(
                {
                    "gauges": [{"name": str(at), "at_mm": np.add(at, origin).tolist()} for at in places],
                    "load": {"cycles_kn": [100], "at_mm": origin[:2]},
                }
            )
        )
        for read, origin in ((drawn, (22400, 4800, 0)), (in_bays, (0, 0, 0)))
    ]
    assert at_peak(results[0]) == approx(at_peak(results[1]), rel=0.01, abs=1e-4)


def test_an_imported_mesh_that_faces_any_way_reads_as_the_generated_side(panel, tmp_path):
    case = panel({"gauges": GAUGES, "model.symmetry": False}, cycles_kn=[100])
    side, turn = build_model(case), Rotation.from_euler("xz", [90, 30], degrees=True).as_matrix()
    mesh = side.shell.mesh
    lines = [
        "*NODE",
        *(f"{n}, {x:.9f}, {y:.9f}, {z:.9f}" for n, (x, y, z) in enumerate(mesh.nodes @ turn.T + 500, 1)),
    ]
    for name, thickness in {(mesh.part_names[p], t) for p, t in zip(mesh.part, mesh.thickness, strict=True)}:
        group = name if name == "plate" else f"{name}{thickness:.0f}"
        for index in np.intersect1d(mesh.elements_of(name), np.flatnonzero(mesh.thickness == thickness)):
            nodes = dict.fromkeys(map(str, mesh.elements[index] + 1))
            lines += [f"*ELEMENT, TYPE=S{len(nodes)}, ELSET={group}", f"{index + 1}, {', '.join(nodes)}"]
        lines += [f"*SHELL SECTION, ELSET={group}, MATERIAL=STEEL", f"{thickness}"]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000, 0.3", "*BOUNDARY"]
    lines += [f"{node + 1}, 1, 3" for node in np.flatnonzero(side.supports.any(axis=1))]
    (tmp_path / "side.inp").write_text("\n".join(lines) + "\n")
    axes = {"along": turn[:, 0].tolist(), "inboard": turn[:, 2].tolist(), "origin_mm": [500, 500, 500]}
    model = {"file": tmp_path / "side.inp", "refine": False, **axes}
    imported = icefem.run({"model": model, "steel": case.steel, "load": case.load, "gauges": GAUGES})
    assert at_peak(imported) == approx(at_peak(icefem.run(case)), rel=0.01, abs=1e-4)
    assert reaction_error(imported) < 2e-3


def test_the_table_the_file_and_the_stored_result_agree(gauged):
    table = gauged.to_frame()
    assert list(table["web.strain"]) == list(gauged.gauges[1].strain)
    pd.testing.assert_frame_equal(pd.read_csv(gauged.folder / "gauges.csv", index_col="step"), table)
    stored = icefem.read_result(gauged.folder)
    assert stored.to_dict() == gauged.to_dict() and stored.gauges == gauged.gauges
    assert {"name", "displacement_mm", "strain", "stress_mpa"} < set(
        json.loads(gauged.to_json())["gauges"][0]
    )
    assert "microstrain" in (gauged.folder / "report.html").read_text(encoding="utf-8")


def test_the_steps_are_a_time_series_that_reopens(gauged):
    listed = ET.parse(gauged.folder / "steps.pvd").findall(".//DataSet")
    assert [int(each.get("timestep")) for each in listed] == list(range(len(gauged.curve.load_kn)))
    last = meshio.read(gauged.folder / listed[-1].get("file")).point_data["displacement_mm"]
    assert last == approx(gauged.fields.at_nodes["displacement_unloaded_mm"], abs=1e-5)
    stored = icefem.read_result(gauged.folder)
    assert stored.fields_at(-1).at_nodes["displacement_mm"] == approx(last)
    assert not stored.fields_at(0).in_elements["stress_top_mpa"].any()


def test_the_faces_tensors_obey_hookes_law_and_bend_the_right_way(gauged):
    found = gauged.fields_at(1)
    values, mesh = found.in_elements, found.mesh
    for face in ("top", "bottom"):
        stress, strain = values[f"stress_{face}_mpa"], values[f"strain_{face}"]
        assert stress[:, 3:] == approx(206_000 / 1.3 * strain[:, 3:], abs=0.5)
    plate = mesh.elements_of("plate")
    bay = plate[np.abs(mesh.nodes[mesh.elements[plate]].mean(axis=1) - (-175, 0, 0)).sum(axis=1).argmin()]
    bending = values["stress_top_mpa"][bay, 0] - values["stress_bottom_mpa"][bay, 0]
    assert bending * values["normal"][bay, 2] > 0


def test_chosen_steps_replace_an_earlier_series(panel, tmp_path):
    case = panel(cycles_kn=[50])
    icefem.run(case, steps="all", out=tmp_path)
    result = icefem.run(case, steps=[1, 999], out=tmp_path)
    assert [file.name for file in tmp_path.glob("step-*")] == ["step-00001.vtu"] and result.steps == (1,)
    assert any("no 999" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="those of 1 were"):
        result.fields_at(2)
    assert compose(result, "von_mises", 1, None).caption.startswith("step 1, 50 kN on one frame")


def test_a_run_that_stops_short_keeps_its_readings(panel):
    with pytest.raises(icefem.ConvergenceError) as raised:
        icefem.run(panel({"gauges": GAUGES, "model.large_deflection": False}, cycles_kn=[5000]))
    result = raised.value.result
    assert len(result.gauges[0].strain) == len(result.curve.load_kn) and result.gauges[0].strain[-1] > 0.01


@pytest.mark.parametrize(
    ("gauge", "message"),
    [
        ({"at_mm": [0, 9000, 0]}, r"gauges\[2\].at_mm = \[0, 9000, 0\]: lies \d+ mm off"),
        ({"at_mm": [175, 0, -6], "direction": "z"}, r"gauges\[2\].direction .* must lie in the surface"),
        ({"at_mm": [0, 0, 0], "direction": [0, 0, 0]}, "must not be zero"),
        ({"at_mm": [0, 0]}, "too short"),
        ({"at_mm": [0, 0, 0], "name": "Flange"}, 'two are named "Flange"'),
    ],
)
def test_a_bad_gauge_is_named(panel, gauge, message):
    with pytest.raises(InputError, match=message):
        icefem.run(panel({"gauges": [GAUGES[0], {"name": "bad"} | gauge]}))


def test_a_run_without_gauges_loads_none_of_their_code(cli, tmp_path, panel, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    done = cli("run", icefem.write_case(panel(cycles_kn=[50]), tmp_path / "plain.toml"))
    assert done.returncode == 0 and "icefem.capacity.recorder" in done.stderr
    assert not any(name in done.stderr for name in ("side.gauges", "step_fields", "given_load", "pandas"))


@given(st.tuples(*[st.floats(-30, 30)] * 3), st.booleans())
def test_no_point_of_an_element_is_nearer_than_its_foot(place, is_triangle):
    nodes = np.array([(0.0, 0, 0), (12, -2, 0), (15, 9, 0), (-1, 7, 0)])
    corners = [0, 1, 2, 2 if is_triangle else 3]
    mesh = ShellMesh(nodes, np.array([corners]), np.ones(1), np.zeros(1, int))
    (foot,) = nearest_feet(mesh, np.array(place))
    inside = np.random.default_rng(0).dirichlet([0.3] * 4, 500) @ nodes[corners]
    assert foot.distance <= np.linalg.norm(inside - place, axis=1).min() + 1e-6
    assert foot.weights.sum() == approx(1) and foot.weights.min() > -1e-6
