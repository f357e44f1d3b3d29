"""A side that loses stability is run again with an imperfection."""

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem.capacity import analysis
from icefem.capacity.imperfect_side import ImperfectSide
from icefem.capacity.loading import Loading
from icefem.side.model import build_model
from icefem.solver.nonlinear.path import NoConvergence
from tests.commands.buckling.test_sides import side_case

PERFECT = {"imperfection": None}


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    return icefem.run(side_case(PERFECT), out=tmp_path_factory.mktemp("settled"))


@pytest.fixture(scope="module")
def unsettled():
    return icefem.run(side_case(PERFECT | {"model.check_imperfection": False}))


def test_the_capacity_is_that_of_the_side_with_its_tolerances(settled, unsettled):
    check, asked = settled.imperfection_check, icefem.run(side_case({"imperfection": {}}))
    assert settled.governed_by == "imperfection"
    assert settled.capacity_kn == check.imperfect_kn == approx(asked.capacity_kn, rel=1e-6)
    assert check.imperfect_kn < check.perfect_kn == settled.load_at_limit_set_kn == unsettled.capacity_kn
    assert not any("imperfection" in warning for warning in settled.warnings)


def test_both_loads_are_shown_and_stored(settled):
    check, report = settled.imperfection_check, (settled.folder / "report.html").read_text(encoding="utf-8")
    for load in (check.perfect_kn, check.imperfect_kn):
        assert f"{load:.1f}" in str(settled)
        assert f"{load:.1f}" in report
    assert settled.marked_loads()[0][1] == settled.capacity_kn
    assert icefem.read_result(settled.folder).imperfection_check == check


def test_the_key_leaves_a_warning_in_its_place(unsettled):
    assert (unsettled.governed_by, unsettled.imperfection_check) == ("frame", None)
    assert any("lost stability" in each and "check_imperfection" in each for each in unsettled.warnings)


def test_a_stable_side_is_run_once():
    assert (
        icefem.run(side_case(PERFECT | {"grillage.frames.section": "FB 100x16"})).imperfection_check is None
    )


def test_slender_flat_bars_are_run_again_though_they_stay_stable():
    stable = PERFECT | {"grillage.frames.section": "FB 200x14", "limits.permanent_set": "0.5 mm"}
    result = icefem.run(side_case(stable))
    assert result.imperfection_check.unstable_kn is None
    assert result.capacity_kn == min(
        result.imperfection_check.imperfect_kn, result.imperfection_check.perfect_kn
    )
    assert "slender flat bars" in str(result)


def test_a_failed_imperfect_run_is_a_check_not_made(monkeypatch):
    start = Loading.branch

    def perfect_only(loading, *arguments):
        if loading.side.case.imperfection:
            raise NoConvergence
        return start(loading, *arguments)

    monkeypatch.setattr(Loading, "branch", perfect_only)
    result = icefem.run(side_case(PERFECT))
    assert (result.governed_by, result.imperfection_check.imperfect_kn) == ("frame", None)
    assert [check.ok for check in result.analysis_checks if check.quantity == "stability"] == [None]
    assert any("settle this failed" in warning for warning in result.warnings)


def test_an_imported_quarter_gets_the_mode_that_was_found(settled, tmp_path):
    case = side_case(PERFECT)
    path = icefem.export(case, tmp_path / "side.inp").path
    load = settled.input.load.model_dump(include={"length_mm", "height_mm"})
    result = icefem.run({"load": load, "model": {"file": path, "refine": False}})
    check = result.imperfection_check
    assert (result.governed_by, result.symmetry) == ("imperfection", ("x", "y"))
    assert "tripping" in check.shape
    assert check.perfect_kn == approx(settled.imperfection_check.perfect_kn, rel=0.005)


def test_the_mode_found_on_a_quarter_is_the_eigenmode_of_the_whole():
    """A bar that trips while it is elastic, against the linear eigenvalue problem."""
    slender = PERFECT | {"grillage.frames.section": "FB 280x5", "steel.yield_mpa": 690}
    buckled = icefem.buckling(side_case(slender), modes=1)
    flat = {"imperfection": {"plate_mm": 0, "bow_mm": 0, "tilt_mm": 0, "web_mm": 0}}
    side = build_model(side_case(slender | flat | {"load.cycles_kn": [1.05 * buckled.modes[0].load_kn]}))
    offsets = ImperfectSide(side).exciting(analysis._analysed(side, None)[1]).offsets
    mode = buckled.fields.at_nodes["mode_1"]
    assert np.linalg.norm(offsets, axis=1).max() == approx(0.0015 * side.layout.span)
    assert abs(np.vdot(offsets, mode)) > 0.95 * np.linalg.norm(offsets) * np.linalg.norm(mode)
