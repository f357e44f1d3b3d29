"""The buckling check and the load cycles, against plate and plastic-hinge theory."""

import pytest

import icefem
from icefem import read_case
from icefem.solver.nonlinear.path import EquilibriumPath, NoConvergence
from validation.direct import SPAN_MM, WEB_FRAME

# The patch stays on the web frame, at mid-span.
FIXED = {"load_lengths_mm": [600], "search_x_mm": [-2000, -2000], "search_y_mm": [0, 0], "mesh_mm": 250}


def analysed(changes, **direct):
    case = read_case(WEB_FRAME, changes | {"direct": FIXED | direct})
    result = icefem.direct(case)
    return result, {check.quantity: check for check in result.checks if check.member == "web_frames"}


def test_a_web_buckles_at_a_load_that_rises_as_plate_theory_says():
    """The critical stress goes with t^2, and the stress with 1 / t at most, as a thin web sheds some load."""
    thin, thick = (
        analysed({"grillage.web_frames.section": f"T 500x{web}/300x25"})[1]["buckling_factor"]
        for web in (3, 4.5)
    )
    assert 1.5**2 < thick.elastic_factor / thin.elastic_factor < 1.5**3
    assert thin.utilisation == pytest.approx(1 / thin.actual)
    assert "icefem's own" in thin.reason
    assert not thin.ok


def test_halving_the_mesh_changes_a_buckling_factor_little(polar):
    """A stringer's web in shear between the frames, whose waves are too short for the search's mesh."""
    fixed = {
        "grillage.bays": [1, 2],
        "grillage.web_frames.spacing_mm": 2400,
        "direct.search_y_mm": [-750, -750],
    }
    changes = icefem.direct(polar(fixed), check_mesh=True).mesh_check.changes
    assert "stringers.elastic_buckling_factor" in [each.quantity for each in changes]
    assert max(abs(each.change) for each in changes) < 0.05


def test_an_elastic_girder_returns(polar):
    result = icefem.direct(polar({"direct": {"method": "nonlinear", "load_factor": 0.5, "mesh_mm": 300}}))
    damage = [check for check in result.checks if check.quantity != "reserve_factor"]
    assert max(check.utilisation for check in damage) < 1e-3
    assert {check.quantity for check in damage} == {"permanent_set", "sideways_set", "plastic_strain"}
    assert all("icefem's own" in check.reason for check in damage)
    assert result.governing.utilisation == pytest.approx(0.5 / result.reserve_factor)
    assert {cycle.imperfection_mm > 0 for cycle in result.cycles} == {True, False}
    assert all(cycle.carried == 1 and cycle.force_kn[-1] == 0 for cycle in result.cycles)


def test_the_set_begins_at_the_three_hinge_load():
    """8 Mp / L, with Mp about the plate, in which the plastic axis lies. Then membrane force rises."""
    changes = {"grillage.web_frames.section": "FB 300x30"}
    hinges_kn = 8 * 355 * 30 * 308**2 / 2 / SPAN_MM / 1000
    rule_kn = analysed(changes)[0].governing.patch.force_kn
    below, above = (
        analysed(changes, method="nonlinear", load_factor=part * hinges_kn / rule_kn, set_limit_mm=10)[1][
            "permanent_set"
        ]
        for part in (0.8, 1.4)
    )
    assert below.actual < above.actual / 10
    assert (below.ok, above.ok, above.required, above.reason) == (True, False, 10, "")


@pytest.mark.parametrize(
    ("section", "limits", "quantity"),
    [
        ("FB 300x30", {}, "permanent_set"),
        ("FB 300x30", {"plastic_strain_limit": 0.004}, "plastic_strain"),
        ("T 700x6/200x20", {}, "sideways_set"),
    ],
)
def test_the_reserve_factor_lies_between_a_load_that_passes_and_one_that_fails(section, limits, quantity):
    """By its definition, to the 3 % that the mesh may move it."""
    changes, direct = (
        {"grillage.web_frames.section": section},
        {"method": "nonlinear", "mesh_mm": 400, **limits},
    )
    result, checks = analysed(changes, **direct)
    assert quantity.replace("_", " ") in checks["reserve_factor"].reason
    for share in (0.97, 1.03):
        other, checks = analysed(changes, load_factor=share * result.reserve_factor, **direct)
        assert checks[quantity].ok == checks["reserve_factor"].ok == (share < 1)
        assert other.reserve_factor == pytest.approx(result.reserve_factor, rel=0.03)


def test_the_weaker_sign_of_the_imperfection_gives_the_reserve(tmp_path):
    """A patch beside a web bends it sideways, which one sign adds to and the other takes from."""
    direct = FIXED | {"method": "nonlinear", "mesh_mm": 400, "search_x_mm": [-1700, -1700]}
    case = read_case(WEB_FRAME, {"grillage.web_frames.section": "T 600x8/200x20", "direct": direct})
    result = icefem.direct(case, out=tmp_path)
    lower, higher = sorted(cycle.to_limit.factor for cycle in result.cycles)
    assert result.reserve_factor == lower < 0.99 * higher
    assert icefem.read_result(tmp_path).cycles == result.cycles
    assert "is the reserve factor on the rule" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_thin_web_that_passes_on_stress_fails_by_buckling():
    changes = {"grillage.web_frames.section": "T 700x3.5/200x20"}
    result, checks = analysed(changes, method="nonlinear", mesh_mm=400)
    assert all(check.ok for check in result.stress_checks if check.unit == "MPa")
    assert checks["sideways_set"].ok is False


def test_a_stalled_cycle_is_no_pass(polar, monkeypatch, tmp_path):
    def stall(*_, **__):
        raise NoConvergence

    monkeypatch.setattr(EquilibriumPath, "step", stall)
    with pytest.raises(icefem.ConvergenceError, match="no convergence for the stringers") as failure:
        icefem.direct(polar({"direct": {"method": "nonlinear", "mesh_mm": 400}}), out=tmp_path)
    result = failure.value.result
    assert (result.converged, result.governing, {check.ok for check in result.checks}) == (
        False,
        None,
        {None},
    )
    assert (tmp_path / "direct.json").exists()
