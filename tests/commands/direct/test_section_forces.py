"""Section forces and nominal stresses against beam formulas, statics and the elements' own stresses."""

from dataclasses import replace

import numpy as np
import pytest

from icefem import read_case
from icefem.commands.direct.cuts import member_axes
from icefem.solver.elements.shapes import element_axes
from validation.direct import SPAN_MM, WEB_FRAME, Side, built_in_beam, patch_on_web_frame, web_frame_forces

DEPTH, WEB = 500 + (16 + 20) / 2, 12


def web_frame(**keys):
    return {f"grillage.web_frames.{key}": value for key, value in keys.items()}


def loaded(changes, mesh_mm=250):
    """The web frame under 1 MN at mid-span: the model, the patch, the sections and what they carry."""
    side = Side(read_case(WEB_FRAME, changes))
    model, patch = side.shells(mesh_mm), patch_on_web_frame(side, SPAN_MM / 2)
    sections = model.sections["web_frames"]
    return model, patch, sections, sections.nominal(model.respond([patch])[:, 0])


def needing_gmsh():
    try:
        import gmsh  # noqa: F401
    except (ImportError, OSError):
        pytest.skip("gmsh does not load here")


@pytest.mark.parametrize("below", [2500, 1500])
def test_shells_beams_and_the_built_in_beam_agree(below):
    """The formula leaves out shear deformation and the longitudinals' help, worth up to 4 and 3 %."""
    side = Side(read_case(WEB_FRAME))
    patch = patch_on_web_frame(side, below)
    shells, beams = (web_frame_forces(model, patch) for model in (side.shells(), side.beams()))
    assert shells == pytest.approx(built_in_beam(1e6, below), rel=0.1)
    assert beams == pytest.approx(built_in_beam(1e6, below), rel=0.1)
    assert shells == pytest.approx(beams, rel=0.03)


def test_the_beams_are_timoshenko_beams():
    """With longitudinals of no account, the end moment is P a b^2 / L^2 (1 + phi L / 2b) / (1 + phi).

    Przemieniecki, Theory of Matrix Structural Analysis, has phi = 12 E I / (G A L^2).
    """
    side = Side(
        read_case(
            WEB_FRAME,
            {
                "grillage.frames.section": "FB 5x2",
                "grillage.plate_mm": 4,
                "rules.frames.effective_breadth_mm": 50,
            },
        )
    )
    patch = replace(patch_on_web_frame(side, 1500), length=1, height=1, pressure=1e6)
    areas, heights = np.array([1000 * 4, 500 * 12, 200 * 20]), np.array([0, 252, 512])
    inertia = areas @ (heights - areas @ heights / areas.sum()) ** 2 + 12 * 500**3 / 12
    phi = 12 * 2.6 * inertia / (512 * 12 * SPAN_MM**2)
    expected = built_in_beam(1e6, 1500)[1] * (1 + phi * SPAN_MM / 7000) / (1 + phi)
    assert web_frame_forces(side.beams(), patch)[1] == pytest.approx(expected, rel=1e-3)


def test_stresses_are_force_over_area_and_moment_over_modulus():
    *_, sections, nominal = loaded({})
    assert sections.shear_area == pytest.approx(DEPTH * WEB, rel=1e-5)
    assert nominal.web_shear == pytest.approx(nominal.shear_force / (DEPTH * WEB), rel=1e-4)
    # On a fifth of the span of plate. The flange's modulus hardly depends on that breadth.
    areas, heights = np.array([1000 * 16, 500 * 12, 200 * 20]), np.array([0, 258, DEPTH])
    centroid = areas @ heights / areas.sum()
    modulus = (areas @ (heights - centroid) ** 2 + 12 * 500**3 / 12) / (DEPTH + 10 - centroid)
    assert nominal.flange[0] == pytest.approx(nominal.moment[0] / modulus, rel=0.05)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"grillage.vertical_radius_mm": 6000},
        {"grillage.horizontal_radius_mm": 6000},
        {"grillage.web_angle_deg": 60},
        {"grillage.web_angle_deg": 60, "grillage.framing": "transverse"},
        web_frame(section="L 500x12/200x20"),
        web_frame(section="FB 500x20"),
        web_frame(section="FB 400x16") | {"grillage.double_side": {"width_mm": 400, "plate_mm": 10}},
    ],
    ids=["tee", "arched", "curved", "slanting cuts", "leaning web", "angle", "flat bar", "double side"],
)
def test_away_from_corners_the_nominal_stress_is_the_elements(changes):
    """In the web's top and bottom rows of elements, 0.7 m from the end and from the load."""
    shells, patch, sections, nominal = loaded(changes)
    model = shells.side
    state, primary = model.elastic.equilibrium(model.force(patch)), model.primaries["web_frames"][0]
    corners = model.flat.elements[primary.web]
    _, y, z = model.flat.nodes[corners].mean(axis=1).T
    xx, yy, xy = model.elastic.elements.stresses(state)[primary.web, :, 2].mean(axis=1).T
    tangent = member_axes(primary, model.form, y)[1]
    cos, sin, _ = np.einsum("eij,ej->ie", element_axes(model.model.mesh.nodes[corners]), tangent)
    along_girder = xx * cos**2 + yy * sin**2 + 2 * xy * cos * sin
    top = primary.depth + 10 * (len(primary.flange) and not primary.web_alone)
    for place in (-1800, -700):
        cut = np.flatnonzero(np.abs(y - y[np.abs(y - place).argmin()]) < 1)
        cut = cut[[z[cut].argmin(), z[cut].argmax()]]
        flange, foot = (
            np.interp(y[cut[0]], sections.places[:, 1], each) for each in (nominal.flange, nominal.foot)
        )
        expected = foot + (flange - foot) * z[cut] / top
        assert along_girder[cut] == pytest.approx(expected, abs=0.06 * np.abs(nominal.flange).max())


def test_a_hole_takes_its_height_from_the_shear_area_and_nothing_from_the_force():
    needing_gmsh()
    *_, sections, nominal = loaded(web_frame(holes={"diameter_mm": 200, "at_mm": [1250, 3750]}))
    narrowest = sections.shear_area.argmin()
    assert abs(sections.places[narrowest, 1]) == pytest.approx(1250, abs=1)
    assert sections.shear_area[narrowest] == pytest.approx((DEPTH - 200) * WEB, rel=1e-3)
    assert abs(nominal.web_shear[narrowest]) == pytest.approx(5e5 / ((DEPTH - 200) * WEB), rel=0.05)


def test_at_a_cut_out_the_net_web_carries_all_the_shear():
    needing_gmsh()
    *_, sections, nominal = loaded(web_frame(cut_outs={"clearance_mm": 25}))
    net = (DEPTH - 140 - 8 - 25) * WEB
    assert sections.shear_area.min() == pytest.approx(net, rel=1e-3)
    assert np.abs(nominal.web_shear).max() == pytest.approx(5e5 / net, rel=0.04)


def test_a_bracket_is_part_of_the_section_and_statics_holds():
    needing_gmsh()
    *_, sections, nominal = loaded(web_frame(end_brackets={"length_mm": 400}))
    assert sections.shear_area[0] == pytest.approx((DEPTH + 400) * WEB, rel=1e-3)
    assert nominal.moment.max() - nominal.moment[0] == pytest.approx(1e6 * SPAN_MM / 4, rel=0.05)
    assert abs(sections.places[nominal.flange.argmin(), 1]) < SPAN_MM / 2 - 100


def test_a_cut_out_of_the_rules_table_lessens_the_shear_area():
    side = Side(read_case(WEB_FRAME, {"rules.web_frames.cut_out_mm": 150}))
    for model in (side.shells(500), side.beams()):
        assert model.sections["web_frames"].shear_area == pytest.approx((DEPTH - 150) * WEB)
