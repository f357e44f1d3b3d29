"""The rules on members with their own steel, openings and brackets, and on intermediate frames."""

import pytest

import icefem
from icefem.side.frame_loads import frame_three_hinge_kn
from icefem.side.model import build_model

EXAMPLES = ("uikku-bow-ia", "pc6-midbody", "arctic5-midbody")


def figures(checked, member):
    return [
        (each.quantity, each.required, each.actual) for each in checked.result.checks if each.member == member
    ]


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("member", ["frames", "stringers", "web_frames"])
def test_a_weaker_member_is_checked_as_in_a_side_of_its_steel(checked, name, member):
    strong, weak = {"yield_mpa": 390}, {"yield_mpa": 315}
    mixed = checked(name, {"steel": strong, f"grillage.{member}.steel": weak})
    all_strong, all_weak = (checked(name, {"steel": steel}) for steel in (strong, weak))
    assert figures(mixed, "plate") == figures(all_strong, "plate")
    # An Arctic deep frame's share of the load depends on the frames' steel.
    if (name, member) != ("arctic5-midbody", "web_frames"):
        for quantity in ("section_modulus", "shear_area"):
            assert mixed[f"{member} {quantity}"] == all_weak[f"{member} {quantity}"]


def test_which_steel_sets_the_least_web(checked):
    # KR Ch 2 205.5(3) takes the plate's yield stress; KR Ch 1 304.2(3)(b) the frames'.
    stocky = {"grillage.plate_mm": 43, "steel": {"yield_mpa": 235}, "grillage.frames.steel": "AH36"}
    polar = checked("pc6-midbody", stocky | {"grillage.frames.section": "T 200x15/90x15"})
    assert polar["frames web_thickness"].required == pytest.approx(0.35 * (43 - 3) + 1)
    wide = {"grillage.frames.spacing_mm": 700, "grillage.frames.section": "T 200x15/90x15"}
    mixed = checked("uikku-bow-ia", wide | {"grillage.frames.steel": "A"})
    plate = checked("uikku-bow-ia", wide | {"steel.yield_mpa": 235})["plate thickness"].required
    assert mixed["frames web_thickness"].required == pytest.approx((plate - 2) / 2)


def test_a_weaker_plate_counts_as_a_narrower_one(checked):
    frames = {"grillage.frames.section": "T 500x20/150x25", "grillage.frames.steel": {"yield_mpa": 470}}
    mixed = checked("pc6-midbody", frames | {"steel": {"yield_mpa": 235}})
    half = mixed.case.grillage.frames.spacing_mm / 2
    narrow = checked(
        "pc6-midbody", frames | {"steel": {"yield_mpa": 470}, "rules.frames.effective_breadth_mm": half}
    )
    assert mixed["frames section_modulus"].actual == pytest.approx(narrow["frames section_modulus"].actual)


@pytest.mark.parametrize("name", EXAMPLES)
def test_intermediate_frames_are_checked_as_frames_at_half_the_spacing(checked, name):
    frames, small = checked(name).case.grillage.frames, {"section": "T 180x10/60x12", "steel": "A"}
    half = {"grillage.frames.spacing_mm": frames.spacing_mm / 2}
    both, mains = checked(name, {"grillage.intermediate_frames": small}), checked(name, half)
    others = checked(name, half | {f"grillage.frames.{key}": value for key, value in small.items()})
    assert figures(both, "plate") == figures(mains, "plate")
    assert figures(both, "frames") == figures(mains, "frames")
    assert figures(both, "intermediate_frames") == figures(others, "frames")
    assert both.result.design_pressure_mpa == mains.result.design_pressure_mpa


def test_openings_come_off_the_shear_area(checked):
    # A 580 x 16 web. The slot reaches 260 + 11.5 / 2 + 20 mm; a collar covers all but 3 x 20 + 11.5 of it.
    def area(**keys):
        result = checked("uikku-bow-ia", {f"grillage.stringers.{key}": value for key, value in keys.items()})
        assert result.warns("what openings take from a section modulus")
        return result["stringers shear_area"].actual

    assert area(holes={"diameter_mm": 200}) == pytest.approx(380 * 0.16)
    assert area(cut_outs={"clearance_mm": 20}) == pytest.approx((580 - 285.75) * 0.16)
    assert area(cut_outs={"clearance_mm": 20, "collar_mm": 16}) == pytest.approx((580 - 71.5) * 0.16)
    over_a_frame = {"diameter_mm": 200, "at_mm": [350]}
    assert area(cut_outs={"clearance_mm": 20}, holes=over_a_frame) == pytest.approx((380 - 285.75) * 0.16)


@pytest.mark.parametrize(
    ("name", "modelled", "stated"),
    [
        ("uikku-bow-ia", {"web_angle_deg": 120}, {"frames.web_angle_deg": 60}),
        ("pc6-midbody", {"frames.end_brackets": {"length_mm": 200}}, {"frames.end_brackets": True}),
        ("arctic5-midbody", {"frames.end_brackets": {"length_mm": 200}}, {"frames.end_brackets": True}),
        (
            "pc6-midbody",
            {"stringers.web_stiffeners": {"section": "FB 80x8", "spacing_mm": 800}},
            {"stringers.web_stiffener_spacing_mm": 800},
        ),
    ],
)
def test_what_is_modelled_need_not_be_stated_again(checked, name, modelled, stated):
    one = checked(name, {f"grillage.{key}": value for key, value in modelled.items()})
    other = checked(name, {f"rules.{key}": value for key, value in stated.items()})
    for member in ("frames", "stringers"):
        assert figures(one, member) == figures(other, member)


def test_modelled_tripping_brackets_meet_the_rule(checked):
    check = checked("longitudinal-hp", {"grillage.frames.tripping_brackets": {"spacing_mm": 1300}})[
        "frames tripping_spacing"
    ]
    assert (check.actual, check.ok) == (1000, True)


def test_the_inner_side_is_a_diaphragms_flange(checked):
    double = {
        "grillage.double_side": {"width_mm": 1200, "plate_mm": 12},
        "grillage.web_frames.section": "FB 1200x14",
    }
    tee = checked("uikku-bow-ia", {"grillage.web_frames.section": "T 1200x14/1200x12"})  # a fifth of 6 m
    assert figures(checked("uikku-bow-ia", double), "web_frames") == figures(tee, "web_frames")
    # KR Ch 3 205.1(3): a diaphragm does a deep frame's work, but has no face plate.
    diaphragm = checked("arctic5-midbody", double)
    tee = checked("arctic5-midbody", {"grillage.web_frames.section": "T 1200x14/1200x12"})
    for quantity in ("section_modulus", "shear_area", "web_thickness"):
        assert diaphragm[f"web_frames {quantity}"] == tee[f"web_frames {quantity}"]
    assert "web_frames flange_thickness" not in diaphragm


def test_three_hinge_load_of_the_loaded_frame_net_and_in_its_own_steel(example):
    def three_hinge(changes):
        coarse = {"model.mesh_mm": 200, "grillage.bays": [3, 1]}
        return frame_three_hinge_kn(build_model(icefem.read_case(example("uikku-bow-ia"), coarse | changes)))

    between = {"section": "FB 150x12", "steel": "AH36", "corrosion_mm": 2}
    found = three_hinge({"grillage.intermediate_frames": between, "load.at_mm": [175, 0]})
    # Daley (2002) for a flat bar, k = 1: 8 Zp sy / (L Y) / (1 + 12 z).
    modulus, lever = 1500 * (20 + 150) / 2, 2000 - 300 / 2
    assert found == pytest.approx(8 * modulus * 355 / lever / (1 + 12 * (modulus / 1500 / lever) ** 2) / 1000)
