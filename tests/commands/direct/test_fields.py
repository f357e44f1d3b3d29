"""The fields under the governing patch, their files, and the verdict on the finer mesh."""

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem import read_case
from validation.direct import SPAN_MM, WEB_FRAME

# The patch stays on the web frame, at mid-span.
FIXED = {"load_lengths_mm": [600], "search_x_mm": [-2000, -2000], "search_y_mm": [0, 0], "mesh_mm": 250}
BAR = {"grillage.web_frames.section": "FB 300x30"}


def analysed(changes=(), out=None, beams=False, **direct):
    return icefem.direct(
        read_case(WEB_FRAME, dict(changes) | {"direct": FIXED | direct}), beams=beams, out=out
    )


def mid_span(fields, state):
    node = np.linalg.norm(fields.mesh.nodes - (-2000, 0, 250), axis=1).argmin()
    return fields.at_nodes[f"displacement_{state}_mm"][node, 2]


def test_the_linear_fields_are_those_of_a_built_in_beam(tmp_path):
    """Roark, Table 8.1, case 1d, with shear: P L^3 / 192 E I + P L / 4 G A, and P L / 8 W at the ends.

    The attached plate is a fifth of the span. The formulas leave out the longitudinals' help and the spread
    of the load.
    """
    result = analysed(out=tmp_path)
    force, fields = 1000 * result.governing.patch.force_kn, icefem.read_result(tmp_path).fields
    areas, heights = np.array([1000 * 16, 500 * 12, 200 * 20]), np.array([0, 258, 518])
    axis = areas @ heights / areas.sum()
    inertia = areas @ (heights - axis) ** 2 + 12 * 500**3 / 12
    deflection = force * SPAN_MM / 206_000 * (SPAN_MM**2 / 192 / inertia + 2.6 / 4 / (518 * 12))
    assert mid_span(fields, "peak") == approx(deflection, rel=0.1)
    flange = fields.mesh.nodes[fields.mesh.elements, 2].min(axis=1) > 517
    stress = fields.in_elements["von_mises_peak_mpa"][flange].max()
    assert stress == approx(force * SPAN_MM / 8 * (518 - axis) / inertia, rel=0.1)
    assert "plastic_strain_peak" not in fields.in_elements
    # Statics, and far closer than the seven digits of the factors.
    assert 0 < result.equilibrium_error < 1e-8
    assert "equilibrium error" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_linear_fields_pass_yield_in_proportion():
    """Hooke's law: the steel's strength has no part in a linear analysis."""
    weak, strong = (analysed(BAR | {"steel.yield_mpa": mpa}).fields for mpa in (200, 690))
    assert weak.in_elements["von_mises_peak_mpa"].max() > 250
    assert mid_span(weak, "peak") == approx(mid_span(strong, "peak"), rel=1e-5)


def test_a_cycle_keeps_its_peak_and_its_set(tmp_path):
    """At 1.2 times the three-hinge load 8 Mp / L, elastic unloading takes back the linear deflection."""
    linear = analysed(BAR)
    factor = 1.2 * 8 * 355 * 30 * 308**2 / 2 / SPAN_MM / 1000 / linear.governing.patch.force_kn
    result = analysed(BAR, out=tmp_path, method="nonlinear", load_factor=factor)
    stored = icefem.read_result(tmp_path)
    peak, left = (mid_span(stored.fields, state) for state in ("peak", "unloaded"))
    assert peak - left == approx(factor * mid_span(linear.fields, "peak"), rel=0.1)
    assert left == approx(result.cycles[0].permanent_set_mm, rel=0.1)
    assert stored.fields.in_elements["plastic_strain_unloaded"].max() > 0
    assert 0 < stored.equilibrium_error < 1e-4
    stored.plot(state="unloaded", save=tmp_path / "set.png")
    assert (tmp_path / "set.png").stat().st_size
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count('class="mesh"') == 1


def test_a_collapse_keeps_its_last_state(tmp_path):
    changes = {"grillage.web_frames.section": "FB 150x20", "grillage.plate_mm": 8, "steel.yield_mpa": 235}
    result = analysed(changes, out=tmp_path, method="nonlinear", load_factor=10, mesh_mm=500)
    (carried,) = (check for check in result.checks if check.quantity == "load_carried")
    assert not carried.ok and result.reserve_factor <= 10 / carried.utilisation
    assert list(result.fields.at_nodes) == ["displacement_last_mm"]
    assert "collapsing short of" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_beams_say_that_they_have_no_fields(tmp_path):
    analysed(out=tmp_path)
    result = analysed(out=tmp_path, beams=True)
    assert result.fields is result.equilibrium_error is None
    assert not (tmp_path / "direct.vtu").exists()
    with pytest.raises(icefem.InputError, match="without `beams`"):
        icefem.read_result(tmp_path).plot()


def test_a_linear_result_says_that_it_does_not_cover_openings(tmp_path):
    changes = {"rules.web_frames.cut_out_mm": 100}
    solid, cut = analysed(), analysed(changes, out=tmp_path)
    assert [check.member for check in solid.checks if check.ok is None] == ["stringers"]
    assert (cut.checks[-1].quantity, cut.checks[-1].ok, cut.failed) == ("strength_at_openings", None, False)
    assert "Not checked: web frames, strength at openings" in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    )


def test_strict_counts_a_check_that_fails_on_the_finer_mesh_alone(tmp_path):
    """A utilisation goes with 1 / yield stress, so a steel can be chosen that puts 1 between the meshes."""
    others = {"buckling": False, "connection_limit_mpa": 3000}
    coarse, fine = (analysed(mesh_mm=size, **others).governing.actual for size in (500, 250))
    assert fine > 1.001 * coarse
    direct = FIXED | others | {"mesh_mm": 500}
    case = read_case(WEB_FRAME, {"steel.yield_mpa": (coarse + fine) / 2, "direct": direct})
    assert not icefem.direct(case).failed
    result = icefem.direct(case, check_mesh=True, out=tmp_path)
    assert result.failed and icefem.read_result(tmp_path).failed
    assert "FAILS on the finer mesh" in str(result)
    assert "check on the finer mesh" in (tmp_path / "report.html").read_text(encoding="utf-8")
