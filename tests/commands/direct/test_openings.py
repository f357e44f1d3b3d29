"""The stress at openings and the connections' shears, against elasticity, Vierendeel and statics."""

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem import read_case
from validation.direct import WEB_FRAME
from validation.direct_local import AT_MID_SPAN, check_of, connection_sum, kirsch_mean, long_hole, round_hole

pytest.importorskip("gmsh", exc_type=(ImportError, OSError))
TEE = {"grillage.frames.section": "T 200x10/80x12"}


def analysed(web_frames, out=None, **direct):
    changes = {f"grillage.web_frames.{key}": value for key, value in web_frames.items()}
    return icefem.direct(read_case(WEB_FRAME, TEE | changes | {"direct": AT_MID_SPAN | direct}), out=out)


def test_the_mean_of_kirschs_stress_tends_to_its_peak():
    assert kirsch_mean(100, 0.5) == approx(4, rel=0.01)


@pytest.mark.parametrize("radius", [50, 10])
def test_a_round_hole_in_shear_has_kirschs_stress(radius):
    """Timoshenko and Goodier, Theory of Elasticity, article 35, with the same mean."""
    found, theory = round_hole(100, radius)
    assert found == approx(theory, rel=0.05)


def test_a_long_hole_has_vierendeels_stress():
    for found, by_hand in long_hole(1200):
        assert found == approx(by_hand, rel=0.1)


@pytest.mark.parametrize("cut_outs", [None, {}, {"collar_mm": 12}], ids=["welded", "cut-outs", "collars"])
def test_the_connections_bring_what_the_web_frame_carries(cut_outs):
    passed, carried = connection_sum(TEE | {"grillage.web_frames.cut_outs": cut_outs})
    assert passed == approx(carried, rel=0.01)


def test_pressure_nearer_to_the_web_than_to_a_frame_passes_no_connection():
    """The patch is 300 mm high, on a longitudinal: two triangles, 300 mm wide and 150 mm high."""
    result = analysed({})
    patch, (first, *_, last) = (
        result.stress_checks[0].patch,
        (row["shear_force_kn"] for row in result.sections),
    )
    brought = sum(row["shear_force_kn"] for row in result.connections)
    assert first - last - brought == approx(patch.pressure_mpa * 300 * 150 / 1000, rel=0.03)


def test_a_connection_has_the_area_of_its_welds():
    """The flange's mid-plane is 214 mm from the plate's, and the slot clears it by 25 + 6 mm."""
    welded, slotted, collared = (
        check_of(analysed({"cut_outs": each}), "connection_shear") for each in (None, {}, {"collar_mm": 10})
    )
    expected = np.array([2 * 214 * 12, 183 * 12, 183 * 12 + 158 * 10])
    assert [each.shear_area_cm2 for each in (welded, slotted, collared)] == approx(expected / 100)
    assert slotted.required == approx(expected[1] * 355 / 3**0.5 / 1000)
    assert 0.5 * welded.patch.force_kn < welded.actual < welded.patch.force_kn


def test_a_web_that_passes_on_its_net_section_fails_at_a_long_hole(tmp_path):
    holes = {"diameter_mm": 250, "length_mm": 1600, "at_mm": [1250], "from_shell_mm": 360}
    result = analysed({"section": "T 600x8/200x20", "holes": holes, "steel": "A"}, out=tmp_path)
    assert all(check.ok for check in result.stress_checks)
    assert (result.verdict, result.governing.opening) == ("fail", "hole")
    assert result.governing.required == 1.5 * 235 and "icefem's own" in result.governing.reason
    assert "The most stressed hole" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_narrow_post_is_held_to_yield_unless_the_user_sets_the_limit():
    holes = {"diameter_mm": 200, "length_mm": 460, "at_mm": [1000, 1500], "from_shell_mm": 380}
    frame = {"section": "T 600x12/200x20", "holes": holes}
    own, chosen = (
        check_of(analysed(frame, **each), "opening_stress") for each in ({}, {"opening_limit_mpa": 400})
    )
    assert own.at_mm[1] == approx(-1250, abs=60) and own.required < 1.1 * 355
    assert chosen.required == 400 and "icefem's own" not in chosen.reason


def test_each_opening_gets_its_own_worst_patch():
    """A cut-out suffers most with the patch on its longitudinal, which the scan's steps pass by."""
    case = read_case(WEB_FRAME, TEE | {"grillage.web_frames.cut_outs": {}, "direct.buckling": False})
    found = check_of(icefem.direct(case), "opening_stress")
    for dx, dy in ((300, 0), (-300, 0), (0, 80), (0, -80)):
        x, y = np.add(found.patch.at_mm, (dx, dy)).tolist()
        fixed = {"search_x_mm": [x, x], "search_y_mm": [y, y], "load_lengths_mm": [found.patch.length_mm]}
        if abs(x + 2000) + found.patch.length_mm / 2 <= 4000:
            beside = icefem.direct(read_case(case, {f"direct.{key}": each for key, each in fixed.items()}))
            assert check_of(beside, "opening_stress").actual < 1.02 * found.actual
