"""Expected values are printed in KR's Guidance for Ships for Navigation in Ice, 2024, where a test names a
table or an example, and are otherwise worked by hand from the clause."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import icefem
from icefem.rules import cold_steel
from icefem.rules.arctic import plate_structures
from icefem.rules.common import Overloaded
from icefem.rules.formula import evaluate
from icefem.rules.polar.materials import steel_grade

SIDE = {"p": 7833, "b": 1.047, "Delta": 20_000, "k_p": 1, "k_1": 1.1, "sigma_y": 355, "t_0": 24.93, "t_c": 0}
SIDE |= {
    "a": 0.4,
    "c_sp": 0.4,
    "a_2": 0.05,
    "l_1": 2,
    "l_2": 2,
    "Z_f": 2500,
    "d_f": 40,
    "f_st": 20,
    "c_1": 0.4,
}
BEAMS = {"section": "FB 200x10", "spacing_mm": 400}
DECK = {"kind": "deck", "plate_mm": 18, "width_mm": 1200, "stiffeners": BEAMS, "cut_out_mm": 50}


def winter(checked, **table):
    return checked("ship-ia", {"winterization": table})


def test_the_design_temperature(checked):  # Ch 4 104.2 and 103.5
    found = winter(checked, notation="H", mean_daily_low_c=-20)
    assert found.values["winterization, design temperature"] == -30
    assert found["Bow: plate", "winter_steel_grade"].terms["temperature"] == -30
    assert (
        winter(checked, notation="H", temperature_c=-21.5)["Bow: plate", "winter_steel_grade"].terms[
            "temperature"
        ]
        == -22
    )
    assert (
        winter(checked, notation="H(-25)", mean_daily_low_c=-20)["Winterization H", "temperature"].ok is False
    )


@pytest.mark.parametrize(("tested", "energy"), [(-40, 27), (-20, 87), (0, 147), (-60, 27)])
def test_charpy_energy_of_a_forging(checked, tested, energy):  # Table 4.9
    part = {"name": "bollard", "kind": "forging", "material_class": 3, "steel": {"yield_mpa": 250}}
    found = winter(
        checked, notation="M(-40)", components=part | {"test_temperature_c": tested, "energy_j": 90}
    )
    assert (found["bollard", "charpy_energy"].required, found["bollard", "charpy_energy"].ok) == (
        energy,
        energy < 90,
    )


def test_charpy_test_of_a_pipe(checked):  # Table 4.7, class II, and 305.3
    part = {"name": "line", "kind": "pipe", "material_class": 2, "thickness_mm": 25, "steel": "DH36"}
    found = winter(checked, notation="M(-46)", components=part | {"test_temperature_c": -20, "energy_j": 40})
    assert (found["line", "test_temperature"].required, found["line", "test_temperature"].ok) == (-40, False)
    assert found["line", "charpy_energy"].required == 35.5


def test_polar_class_iii_at_38_mm():  # UR I2 Table 8
    assert [steel_grade("PC3", 3, 38, high) for high in (False, True)] == ["FH", "FH"]
    assert [steel_grade("PC4", 3, 38, high) for high in (False, True)] == ["E", "EH"]


@pytest.mark.parametrize(
    ("member", "steel", "thickness", "grade"),
    [
        ("secondary", "D", 22, "D"),
        ("secondary", "DH36", 22, "DH"),
        ("primary", "D", 22, "E"),
        ("primary", "DH36", 22, "EH"),
        ("special", "E", 32, "FH"),
        ("hatch cover", "D", 22, "E"),  # Table 4.4: class II, at -27
        ("forecastle deck", "D", 22, "D"),  # at -22
        ("superstructure", "A", 22, "A"),  # at -12, above the table
    ],
)
def test_winterization_h_at_minus_32(checked, member, steel, thickness, grade):  # Tables 4.2 and 4.3
    listed = {"name": "it", "member": member, "thickness_mm": thickness, "steel": steel}
    found = checked("ship-ia", {"winterization.notation": "H(-32)", "materials": listed})[
        "it", "winter_steel_grade"
    ]
    assert (found.required, found.ok) == (grade, steel[0] >= grade[0])


@given(st.integers(1, 3), st.floats(2, 50), st.integers(-55, -20), st.floats(0, 20), st.integers(0, 20))
def test_a_grade_never_eases_with_thickness_cold_or_class(material_class, thickness, cold, thicker, colder):
    def letter(*place):
        try:
            return cold_steel.toughness(*place)
        except Overloaded:
            return "Z"

    harder = min(material_class + colder % 2, 3), min(thickness + thicker, 50), max(cold - colder, -55)
    assert letter(*harder) >= letter(material_class, thickness, cold)


def test_beyond_the_table_of_grades_nothing_passes(checked):
    listed = {"name": "it", "member": "special", "thickness_mm": 45, "steel": "FH36"}
    outcomes = [
        checked("ship-ia", {"winterization.notation": f"H({cold})", "materials": listed})[
            "it", "winter_steel_grade"
        ].ok
        for cold in (-30, -40, -56)
    ]
    assert outcomes == [True, False, None]


def test_a_deck_strip(checked):
    strip = {
        "section": "T 1500x14/400x20",
        "span_mm": 12_000,
        "steel": "A",
        "minimum_line_load_mn_per_m": 0.1,
    }
    found = checked("ship-ia", {"ship.ice_class": "IC", "areas[3].rules.deck_strips": strip})
    assert found["Stern: deck strip 1", "section_modulus"].required == approx(7464, abs=0.5)
    assert found["Stern: deck strip 1", "shear_area"].required == approx(85.97, abs=0.005)
    with pytest.raises(icefem.InputError, match=r"only where span_mm is over half of ship\.breadth_m"):
        checked("ship-ia", {"areas[3].rules.deck_strips": strip | {"span_mm": 10_000}})


def test_a_baltic_deck_counts_only_in_a_frames_place(checked):
    deck = {"name": "deck", "kind": "deck", "plate_mm": 8, "width_mm": 1000}
    found = checked("ship-ia", {"rules.plate_structures": deck, "areas[2].rules": None})
    assert (found["Holds: deck", "web_thickness"].required, found["Holds: deck", "web_thickness"].ok) == (
        9,
        False,
    )
    assert ("Bow: deck", "web_thickness") not in found


def test_arctic_plate_structures():
    load, panel = plate_structures.edge_load(False), plate_structures.panel_factor(True, True)
    branch = plate_structures.against_buckling(evaluate(load, SIDE), evaluate(panel, SIDE), 355)
    formulas = (
        plate_structures.STIFFENED_DECK,
        plate_structures.UNSTIFFENED_DECK,
        plate_structures.deck_at_frames(True),
        plate_structures.bulkhead(True, True),
        f"{load}; {panel}; {branch}",
    )
    assert [evaluate(each, SIDE) for each in formulas] == approx([15.82, 24.14, 15.29, 13.13, 9.28], abs=0.01)


@pytest.mark.parametrize("edge", [0.353, 1.73])
def test_the_branches_of_215_6_meet(edge):
    q, terms = edge * (355**3 / 7.35) ** 0.5, {"n": 7.35, "sigma_y": 355, "t_c": 0}
    low, high = (
        evaluate(plate_structures.against_buckling(each, 7.35, 355), terms | {"q": each})
        for each in (q * 0.9999, q * 1.0001)
    )
    assert low == approx(high, rel=0.01)


def test_an_arctic_deck_and_bulkhead_in_a_ship(checked, arctic7):
    listed = [DECK, DECK | {"kind": "bulkhead", "plate_mm": 14}, DECK | {"stiffeners": None}]
    found = checked(arctic7({"areas[1].rules.plate_structures": listed}))
    assert found["Bow: plate", "thickness"].required == approx(24.93 + 7.5, abs=0.01)
    assert found["Bow: deck 1", "thickness"].required == approx(15.82 + 1.5, abs=0.01)
    assert found["Bow: bulkhead 2", "thickness"].required == approx(13.13 + 1.5, abs=0.01)
    assert (found["Bow: deck 1", "thickness"].ok, found["Bow: bulkhead 2", "thickness"].ok) == (True, False)
    # 215.7: 0.01 x 355 x 1.2^2 x (10 x 18 x 0.4 + 20)
    assert found["Bow: deck 1", "stiffener_inertia"].required == approx(470.3, abs=0.05)
    assert found["Bow: deck 3", "stiffener_spacing"].ok is False


def test_a_drawn_arctic_deck_is_checked_as_a_listed_one(checked, arctic7):
    grillage = {"x_mm": [130_000, 137_200], "y_mm": [4000, 12_000]}
    deck = {"at_mm": 8000, "plate_mm": 18, "width_mm": 1200, "web_stiffeners": BEAMS}
    changes = {f"areas[1].grillage.{key}": value for key, value in (grillage | {"decks": deck}).items()}
    changes["areas[1].grillage.stringers"] = {"section": "T 900x30/200x30", "at_mm": [6000, 10_000]}
    rows = [each for each in checked(arctic7(changes)).result.areas[0].checks if each.member == "decks"]
    assert {each.quantity: each.ok for each in rows} == dict.fromkeys(
        ("thickness", "reach", "stiffener_spacing", "stiffener_inertia"), True
    )
    assert rows[0].required == approx(15.82 + 1.5, abs=0.01)


def test_an_arctic_stem(checked, arctic7):
    found = checked(arctic7({"rules.stem": {"plate_mm": 48, "support_spacing_mm": 500}}))
    required = [found["stem", each].required for each in ("area", "section_modulus", "thickness")]
    assert required == approx([921.0, 9513, 46.39], rel=3e-4)
    assert (found["stem", "steel_grade"].required, found["stem", "steel_grade"].ok) == (
        "FH",
        False,
    )  # Table 3.11


def test_arctic_arrangement_sternframe_and_rudder(checked, arctic7):
    changes = {"stern.ordinary_propeller_post_cm2": 200, "rudder": {"area_m2": 20, "design_force_kn": 1600}}
    found = checked(arctic7(changes | {"arrangement.peak_stringer": "T 1200x15/140x16"}))
    assert found["propeller post", "area"].required == 400  # Table 3.36
    assert (found["rudder", "design_force"].required, found["rudder", "design_force"].ok) == (1620, False)
    assert found["ice skeg", "height"].required == approx(0.9)
    assert [
        found["peak stringer", each].required for each in ("web_height", "web_thickness", "flange_width")
    ] == [1150, 14.5, 150]
    assert found["peak stringer", "web_height"].doubt and ("centre girder", "height") not in found
    icebreaker = checked(arctic7({"ship.ice_class": "Icebreaker4", "ship.engine_output_kw": 15_000}))
    assert icebreaker["centre girder", "height"].required == 2150
    assert icebreaker["propeller", "tip_clearance"].required == 0.75  # Table 3.6
    assert icebreaker.values["side damage, length"] == approx(9.410, abs=0.001)


def test_an_arctic_side_can_pass(example):
    assert icefem.check_rules(example("arctic5-midbody")).verdict == "pass"
    assert icefem.check_rules(icefem.read_case(example("arctic5-midbody"), {"steel.grade": "AH36"})).failed


def test_a_polar_decks_stability_is_left_to_a_person(example):
    def rows(changes):
        checks = icefem.check_rules(icefem.read_case(example("pc6-side"), changes)).checks
        return {each.quantity: each for each in checks if each.member == "decks"}

    assert (rows({})["reach"].required, rows({})["stability"].ok) == (450, None)  # the stringers' web
    confirmed = rows({"rules.confirmed": "Plated structures"})["stability"]
    assert confirmed.ok and "not computed" in confirmed.reason


def test_ice_damage_and_icing(checked):
    changes = {"stability": {"exposed_deck_m2": 2000, "lateral_area_m2": 1200, "waterline_length_m": 150}}
    values = checked(
        "ship-pc6", changes | {"ship.waterlines[2].draught_m": 9, "winterization.notation": "S(B)"}
    ).values
    extents = [
        values[f"ice damage, {each}"]
        for each in ("length forward", "height forward", "length aft", "height aft")
    ]
    assert extents == approx([6.75, 1.8, 2.25, 1.8])
    assert (values["icing, mass"], values["winterization icing, mass"]) == approx((78.9, 156))


@pytest.mark.parametrize(
    ("contents", "volume", "polar", "arctic"),
    [
        ("fuel", 30, True, False),
        ("fuel", 31, False, False),
        ("fuel", 600, True, False),
        ("cargo oil", 5, False, False),
        ("working liquid", 20, True, True),
        ("working liquid", 21, True, False),
    ],
)
def test_a_tank_on_the_shell(checked, arctic7, contents, volume, polar, arctic):
    tank = {"tanks": {"contents": contents, "volume_m3": volume, "shell_distance_m": 0.75}}
    assert checked("ship-pc6", tank)["tank 1", "shell_distance"].ok is polar
    assert checked(arctic7(tank))["tank 1", "shell_distance"].ok is arctic


def test_the_limit_for_renewal(checked):
    found = checked("ship-pc6", {"areas[3].gauged_plate_mm": 12})
    net = found["Midbody: plate", "thickness"].required - 3  # Table 2.5
    assert found["Midbody: plate", "gauged_thickness"].required == approx(net + 0.5)


def test_draught_marks_rudder_and_tip_clearance(checked):
    found = checked("ship-ia", {"ship.depth_m": 9, "ship.speed_knots": 19, "stern.tip_clearance_m": 0.7})
    assert (found["warning triangle", "height"].required, found["warning triangle", "height"].ok) == (
        9,
        False,
    )
    assert (found["rudder", "design_speed"].required, found["propeller", "tip_clearance"].ok) == (19, False)
    assert ("warning triangle", "height") not in checked("ship-ia", {"hull.summer_draught_m": 8})
    # The rudder's plate is that of a midbody framed like it.
    side = {
        "frames": {"section": "FB 200x14", "spacing_mm": 500},
        "stringers": {"section": "T 380x10/100x14", "spacing_mm": 2000},
    }
    midbody = checked("ship-ia", {f"areas[2].grillage.{key}": value for key, value in side.items()})
    assert midbody["rudder plate", "thickness"].required == midbody["Holds: plate", "thickness"].required


def test_a_resistance_from_model_tests(checked, example):
    # KR Annex 1, ship 2, whose formula gives 529.09 kN and 4941 kW.
    file = icefem.read_case(example("uikku-bow-ia")).model_dump(exclude_unset=True)
    file["ship"] |= {
        "propellers": {"pitch": "cp", "diameter_m": 5},
        "waterlines": [{"draught_m": 9}, {"draught_m": 6}],
    }
    result = icefem.required_power(file | {"rules": {"channel_resistance_kn": [529.09, 400]}})
    assert (result.required_kw, result.clause) == (approx(4941, abs=0.5), "FSICR 3.2.5")
    with pytest.raises(icefem.InputError, match="one value for each of the 2"):
        icefem.required_power(file | {"rules": {"channel_resistance_kn": 529}})
    outside = {"ship.waterlines[1].waterline_angle_deg": 12}
    assert checked("ship-ia", outside)["ship", "resistance"].ok is None
    assert ("ship", "resistance") not in checked(
        "ship-ia", outside | {"rules.channel_resistance_kn": [500, 450]}
    )
