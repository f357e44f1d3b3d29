"""Buckling modes, imperfections and collapse of a side."""

import json
from dataclasses import replace

import meshio
import numpy as np
import pytest

import icefem
from icefem.capacity.loading import Loading
from icefem.examples import example_path
from icefem.side.model import build_model
from icefem.solver.nonlinear.path import NoConvergence

SMALL = {"model.mesh_mm": 70, "grillage.web_frames.spacing_mm": 800, "load.length_mm": 400}
THIN_TEE = {"grillage.frames.section": "T 400x5/80x12", "load.height_mm": 150, "steel.tangent_mpa": None}


def side_case(changes=None):
    """One slender flat bar, with a frame spacing of plate on either side."""
    return icefem.read_case(example_path("slender-flat-bar"), SMALL | (changes or {}))


def test_a_flat_bar_trips_at_its_supports_where_its_edge_is_compressed(tmp_path):
    result = icefem.buckling(side_case(), modes=2, out=tmp_path)
    first, second = result.modes
    assert (first.kind, first.member, first.at_mm[0], first.at_mm[2]) == ("tripping", "frames", 0, 287)
    assert abs(first.at_mm[1]) > 800
    # Either end can trip by itself.
    assert second.load_kn == pytest.approx(first.load_kn, rel=0.01)
    assert json.loads((tmp_path / "buckling.json").read_text())["modes"][0]["load_kn"] == first.load_kn
    assert np.abs(meshio.read(tmp_path / "modes.vtu").point_data["mode_2"]).max() == pytest.approx(
        1, abs=0.01
    )
    assert (tmp_path / "modes.png").stat().st_size


def test_a_thin_web_with_a_flange_buckles_under_the_patch():
    (mode,) = icefem.buckling(side_case(THIN_TEE), modes=1).modes
    assert (mode.kind, mode.at_mm[:2]) == ("web buckling", (0, 0))


def test_the_symmetric_run_warns_from_the_eigenvalue_on():
    """The nonlinear tangent and the eigenproblem share no stress stiffness. The steel stays elastic."""
    changes = {"imperfection": None, "grillage.frames.section": "FB 280x5", "steel.yield_mpa": 690}
    critical = icefem.buckling(side_case(changes), modes=1).modes[0].load_kn
    below, above = (
        icefem.run(side_case(changes | {"load.cycles_kn": [factor * critical]})) for factor in (0.93, 1.07)
    )
    assert above.symmetry == ("x", "y")
    assert above.cycles[0].max_plastic_strain == 0
    assert not any("stability" in warning for warning in below.warnings)
    assert any("a mode that symmetry hides" in warning for warning in above.warnings)


def test_a_mode_imperfection_grows_as_southwell_found():
    """At half the buckling load, the mode has grown by its own amplitude: a (P / Pcr) / (1 - P / Pcr)."""
    changes = {"grillage.frames.section": "FB 280x5", "imperfection": {"shape": "mode", "amplitude_mm": 0.2}}
    modes = icefem.buckling(side_case(changes), modes=1)
    result = icefem.run(side_case(changes | {"load.cycles_kn": [modes.modes[0].load_kn / 2]}))
    assert result.symmetry == ()
    assert np.abs(result.fields.at_nodes["displacement_peak_mm"][:, 0]).max() == pytest.approx(0.2, rel=0.1)


@pytest.mark.parametrize(
    ("key", "axis", "at"),
    [
        ("plate_mm", 2, (200, 0, 0)),
        ("bow_mm", 2, (0, 0, 0)),
        ("tilt_mm", 0, (0, 0, 287)),
        ("web_mm", 0, (0, 0, 143.5)),
    ],
)
def test_each_tolerance_has_its_size_at_its_place(key, axis, at):
    flaw = dict.fromkeys(("plate_mm", "bow_mm", "tilt_mm", "web_mm"), 0) | {key: 4}
    side = build_model(side_case({"imperfection": flaw, "model.mesh_mm": 25}))
    moves = side.shell.mesh.nodes - side.flat.nodes
    nearest = np.linalg.norm(side.flat.nodes - at, axis=1).argmin()
    assert moves[nearest] == pytest.approx(4 * np.eye(3)[axis], abs=0.06)
    assert np.abs(moves).max() <= 4 + 1e-9
    assert np.abs(moves[side.supports.any(axis=1)]).max() < 1e-9
    assert list(side.planes) == ([0, 1] if axis == 2 else [1])


def test_the_imperfection_is_in_the_exported_deck(tmp_path):
    case = side_case({"load.cycles_kn": [100]})
    nodes = build_model(case).shell.mesh.nodes
    lines = icefem.export(case, tmp_path / "bar.inp").path.read_text().splitlines()
    first = next(number for number, line in enumerate(lines) if line.startswith("*NODE")) + 1
    assert np.loadtxt(lines[first : first + len(nodes)], delimiter=",")[:, 1:] == pytest.approx(
        nodes, abs=1e-6
    )


@pytest.fixture(scope="module")
def crippled():
    return icefem.run(side_case(THIN_TEE | {"limits.permanent_set": "3 mm"}))


def test_collapse_before_the_limit_set_gives_load_and_mode(crippled):
    assert (crippled.converged, crippled.load_at_limit_set_kn) == (True, None)
    assert crippled.collapse_kn == max(crippled.curve.load_kn) > 1.01 * crippled.curve.load_kn[-1]
    assert crippled.to_dict()["collapse_mode"]["kind"] == "web buckling"
    assert "collapse by web buckling" in str(crippled)


def test_the_collapse_load_is_that_of_very_short_steps(crippled):
    loading = Loading(build_model(side_case(THIN_TEE)))
    loading.first_yield_kn()
    branch = loading.branch("")
    while not branch.is_past_maximum:
        branch.accept(branch.path.step(replace(branch.point, increment=0.02 * branch.point.control)))
    assert crippled.collapse_kn == pytest.approx(branch.max_load, rel=0.01)


def test_a_failure_after_a_finished_cycle_keeps_that_cycle(monkeypatch):
    start = Loading.branch

    def first_only(loading, *arguments):
        if loading.branches:
            raise NoConvergence
        return start(loading, *arguments)

    monkeypatch.setattr(Loading, "branch", first_only)
    with pytest.raises(icefem.ConvergenceError, match="no equilibrium") as raised:
        icefem.run(side_case({"load.cycles_kn": [50, 60]}))
    assert [cycle.peak_kn for cycle in raised.value.result.cycles] == [50]


def test_refused():
    with pytest.raises(icefem.InputError, match=r'imperfection\.amplitude_mm = 2: needs shape = "mode"'):
        side_case({"imperfection.amplitude_mm": 2})
    with pytest.raises(icefem.InputError, match="`modes=0`: must be a whole number"):
        icefem.buckling(side_case(), modes=0)


def test_tripping_is_noticed_on_the_way_to_the_peak():
    """The bar trips near its limit load, long before the membrane forces have stretched its edge."""
    changes = {"imperfection": None, "limits.permanent_set": "100 mm", "model.check_imperfection": False}
    result = icefem.run(side_case(changes))
    (warning,) = (each for each in result.warnings if "symmetry hides" in each)
    assert result.first_yield_kn < float(warning.split()[1]) < 0.7 * result.load_at_limit_set_kn
