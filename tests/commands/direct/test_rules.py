"""The load, its places and the limits, against the clauses worked out by hand; and what is refused."""

import math

import pytest

import icefem
from icefem.examples import example_path

DOUBLER = {"name": "doubler", "section": "FB 600x30", "from_mm": [-600, -750], "to_mm": [600, -750]}


def limits(result):
    return {check.quantity: check.required for check in result.checks}


def test_baltic_patches_have_1_8_p_and_each_its_own_length_factor(baltic):
    """KR Ch 1 301.1 and 308.3: k = 11.83, so c_d = (8 k + 214) / 1000; c_p = 0.85."""
    result = icefem.direct(baltic(), beams=True)
    full = 1.8 * (8 * math.sqrt(20000 * 7000) / 1000 + 214) / 1000 * 0.85 * 5.6
    assert [(each.length_mm, each.height_mm) for each in result.patches] == [
        (n, 300) for n in (600, 900, 1800, 3600)
    ]
    for each in result.patches:
        assert each.pressure_mpa == pytest.approx(full * math.sqrt(600 / each.length_mm))


@pytest.mark.parametrize(
    ("rule_set", "beams", "part"), [("fsicr", True, 0.9), ("fsicr", False, 1), ("kr", True, 1)]
)
def test_baltic_limits(baltic, rule_set, beams, part):
    result = icefem.direct(baltic({"rules.rule_set": rule_set, "direct.mesh_mm": 400}), beams=beams)
    expected = {"shear_stress": part * 355 / math.sqrt(3), "bending_stress": 355, "equivalent_stress": 355}
    found = limits(result)
    assert (found.pop("buckling_factor", None), "connection_shear" in found) == (
        None if beams else 1,
        not beams,
    )
    assert {quantity: found[quantity] for quantity in expected} == pytest.approx(expected)
    assert result.governing.utilisation == max(check.utilisation for check in result.checks)


def test_polar_patch_and_limits(polar):
    """KR Ch 2 203.2(2), 203.3(2) and 213.5, for PC7 at 10 kt with an area factor of 0.45."""
    result = icefem.direct(polar(), beams=True)
    force = 0.36 * 1.8 * 10**0.64
    width = force / (0.639 * force**0.61 * 1.11)
    patch = result.governing.patch
    assert (patch.force_kn, patch.length_mm, patch.height_mm) == pytest.approx(
        (450 * force, 1000 * width, 1000 * width / 3.6)
    )
    assert limits(result) == pytest.approx(
        {"shear_stress": 355 / math.sqrt(3), "flange_stress": 1.15 * 355, "buckling_factor": None}
    )
    assert result.governing.shear_area_cm2 in (
        pytest.approx(11 * 3.635, rel=0.01),
        pytest.approx(13 * 5.155, rel=0.01),
    )


def test_girders_that_form_no_grillage_take_the_peak_factor(polar):
    close = {"grillage.web_frames.spacing_mm": 800, "grillage.frames.spacing_mm": 400}
    grillage, alone = (icefem.direct(polar(close | {"grillage.bays": [4, up]}), beams=True) for up in (2, 1))
    factor = 2 - 2 * 800 / alone.patches[0].length_mm
    assert alone.patches[0].pressure_mpa == pytest.approx(factor * grillage.patches[0].pressure_mpa)
    assert [check.ok for check in alone.checks if check.member == "stringers"] == [None]


def test_each_girder_is_held_to_its_own_steel_and_a_weaker_plate_to_its(baltic):
    result = icefem.direct(baltic({"grillage.web_frames.steel": "AH40"}), beams=True)
    found = {(check.member, check.quantity): check.required for check in result.checks}
    assert (found["stringers", "bending_stress"], found["web_frames", "bending_stress"]) == (355, 390)
    assert found["web_frames", "plate_stress"] == 355


@pytest.mark.parametrize(
    "changes",
    [{"direct.lower_waterline_mm": 200}, {"ship.waterlines": [{"draught_m": 8}, {"draught_m": 7.7}]}],
)
def test_the_load_runs_from_the_upper_waterline_to_half_the_ice_below_the_lower(baltic, changes):
    result = icefem.direct(baltic({"direct.upper_waterline_mm": 500} | changes), beams=True)
    assert result.map.y_mm[[0, -1]] == pytest.approx([200 - 400, 500])
    assert all(-200.001 <= check.patch.at_mm[1] <= 500 for check in result.checks)


def test_a_patch_can_be_fixed(baltic):
    fixed = {"search_x_mm": [100, 100], "search_y_mm": [0, 0], "load_lengths_mm": [1000]}
    result = icefem.direct(baltic({"direct": fixed}), beams=True)
    assert (result.positions, result.governing.patch.at_mm) == (1, (100, 0))
    assert "narrows the search" in result.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"direct.upper_waterline_mm": 5000, "direct.lower_waterline_mm": 0},
            "Some heights are not searched",
        ),
        ({"direct.peak_factor": 1.5, "direct.set_limit_mm": 5}, "direct.peak_factor, direct.set_limit_mm"),
        ({"rules.web_frames.span_mm": 2000}, "analysed as modelled, 3000 mm"),
        ({"grillage.stringers.section": "L 350x12/100x14"}, "one-sided flange"),
        ({"grillage.bays": [5, 4]}, "end bay"),
    ],
)
def test_warnings(baltic, changes, words):
    assert any(words in warning for warning in icefem.direct(baltic(changes), beams=True).warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ship": None}, r"\[ship\] is missing"),
        ({"ship.ice_class": "IBV"}, "no load and limits for a direct analysis"),
        ({"ship.ice_class": "ID"}, "strengthens the bow alone"),
        ({"ship.ice_class": "PC7", "ship.region": "Mb"}, "needs no strengthening"),
        ({"ship.ice_class": "PC1", "ship.region": "Mi", "ship.displacement_t": 1e5}, "patch is .* add bays"),
        ({"grillage.bays": [1, 1]}, "no stringer or web frame"),
        ({"direct.load_lengths_mm": [9000]}, "model's length, 3600 mm"),
        ({"direct.upper_waterline_mm": 0}, "lower_waterline_mm is missing"),
        ({"direct.lower_waterline_mm": 0}, "upper_waterline_mm: is missing"),
        ({"direct.upper_waterline_mm": 0, "direct.lower_waterline_mm": 900}, "must not lie above"),
        ({"direct.upper_waterline_mm": 9000, "direct.lower_waterline_mm": 7000}, "in the model's y"),
        ({"direct.search_x_mm": [500, 100]}, "lower end first"),
        ({"direct.search_y_mm": [8000, 9000]}, "must reach into"),
        ({"grillage.extra_members": [DOUBLER]}, "doubler lies in a web of the stringers"),
        ({"direct.plastic_strain_limit": 5}, "0.05 is 5 %"),
        ({"direct.mesh_mm": 10, "grillage.bays": [7, 7]}, "direct.mesh_mm = 10 gives"),
    ],
)
def test_refused(baltic, changes, words):
    with pytest.raises(icefem.InputError, match=f"^case: .*{words}"):
        icefem.direct(baltic(changes))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("direct.method", "nonlinear"),
        ("grillage.vertical_radius_mm", 9000),
        ("grillage.web_angle_deg", 70),
        ("grillage.stringers.cut_outs", {}),
        ("grillage.web_frames.end_brackets", {"length_mm": 200}),
    ],
)
def test_beams_refuse_by_name_what_they_cannot_model(baltic, key, value):
    with pytest.raises(icefem.InputError, match=f"{key}.*without `beams`"):
        icefem.direct(baltic({key: value}), beams=True)


def test_an_arctic_class_is_sent_to_its_formulas():
    with pytest.raises(icefem.InputError, match=r"Arctic5.*icefem rules"):
        icefem.direct(example_path("arctic5-midbody"))
