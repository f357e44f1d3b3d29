"""Boundaries are worked by hand from FSICR 4.1.1 and KR Ch 2 202; heights from FSICR Table 4-5."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import icefem

FLAT = {"ship.waterlines[2].bow_length_m": 35, "ship.waterlines[2].parallel_length_m": 70}
PC4 = {"ship.ice_class": "PC4", "ship.length_m": 150, "hull": {"stem_foot_m": 14, "ten_degrees_m": 38}}
PC4 |= {"ship.waterlines[2].bow_length_m": 52, "ship.waterlines[2].parallel_length_m": 58}


@pytest.mark.parametrize(("ice_class", "ends"), [("IA", (40.6, 110.6)), ("IC", (40.0, 110.0))])
def test_baltic_boundaries(checked, ice_class, ends):
    assert tuple(checked("ship-ia", FLAT | {"ship.ice_class": ice_class}).ends.values()) == approx(ends)


def test_polar_boundaries_are_marked_defaults_that_the_file_replaces(checked):
    found = checked("ship-pc6", PC4)
    assert found.ends == {"bow": 38, "bow intermediate": 58, "midbody": None}
    assert [each.source for each in found.result.boundaries] == ["default", "default", "unknown"]
    assert checked("ship-pc6", PC4 | {"ship.icebreaker": True}).ends["midbody"] == 104
    given = checked(
        "ship-pc6", PC4 | {"ship.icebreaker": True, "hull.bow_end_m": 12, "hull.stern_start_m": 105}
    )
    assert (given.ends["bow"], given.result.boundaries[0].source) == (12, "given")
    assert (given["hull", "bow_end"].ok, given["hull", "stern_start"].ok) == (False, False)


@pytest.mark.parametrize(
    ("place", "region", "belt"),
    [
        ((42, 8), "midbody", "icebelt"),  # The boundary leans: it is at 40.6 m here,
        ((42, 5.5), "bow", "icebelt"),  # and at 43.6 m on the lower waterline.
        ((28, 10.6), "bow", "upper bow belt"),
        ((29, 10.6), "bow", "none"),
        ((12, 1), "bow", "fore foot"),
        ((13, 1), "bow", "framing only"),
        ((80, 4.31), "midbody", "icebelt"),
        ((80, 4.29), "midbody", "framing only"),
        ((130, 3.8), "stern", "none"),
    ],
)
def test_a_place_on_an_ia_super(checked, place, region, belt):
    changes = {"ship.ice_class": "IAS", "ship.speed_knots": 18, "hull.stem_foot_m": 10}
    changes |= {f"ship.waterlines[{number}].stem_rake_deg": 30 for number in (1, 2)}
    found = checked("ship-ia", changes, at=[place]).result.places[0]
    assert (found.region, found.belt) == (region, belt)


def test_places_on_a_polar_ship(checked):
    places = checked("ship-pc6", at=[(10, 0.2), (35, 3), (60, 0.5), (100, 7.7), (100, 7.9)]).result.places
    assert [(each.region, each.belt) for each in places] == [
        ("bow (B)", "bottom"),
        ("bow intermediate lower (BIl)", "lower"),
        ("midbody bottom (Mb)", "none"),
        ("stern icebelt (Si)", "icebelt"),
        ("stern", "none"),
    ]
    with pytest.raises(icefem.InputError, match=r"depends on hull\.stern_start_m"):
        checked("ship-pc6", {"hull.stern_start_m": None}, at=[(100, 6)])


def test_what_no_area_covers(checked):
    assert checked("ship-ia").gaps == {}
    found = checked("ship-ia", {"areas[2].x_m": [50, 100], "areas[3]": None})
    assert found.gaps == {
        "midbody": ("44.0 to 50.0 m abaft the stem", "100.0 to 110.6 m abaft the stem"),
        "stern": ("all of it",),
    }
    assert found["stern", "coverage"].ok is None
    assert checked("ship-ia", {"ship.ice_class": "ID", "areas[3]": None}).gaps == {}
    assert set(checked("ship-pc6").gaps) == {"BIl", "BIb", "Si", "Sl"}  # Table 2.4 spares Mb and Sb.


def test_a_drawn_side_covers_what_is_drawn(checked, example):
    grillage = icefem.read_case(example("pc6-side")).grillage.model_dump(exclude_unset=True)
    gaps = checked("ship-pc6", {"areas[3].grillage": grillage, "areas[4]": None}).gaps
    assert gaps["Mi"] == ("40.8 to 84.0 m abaft the stem", "96.0 to 98.0 m abaft the stem")
    assert "84.0 to 96.0 m abaft the stem, 0.80 to 2.10 m above the base line" in gaps["Ml"]
    unplaced = {"areas[3].grillage": grillage, "areas[3].x_m": [40, 98], "ship.waterlines[1]": None}
    assert "heights open" in checked("ship-pc6", unplaced).gaps["Mi"][0]


@settings(max_examples=20)
@given(st.lists(st.tuples(st.integers(44, 100), st.integers(1, 10)), min_size=1, max_size=4))
def test_gaps_and_areas_make_up_the_region(ship, stretches):
    data = ship("ship-ia", {"hull.bow_end_m": 44, "hull.stern_start_m": 110})
    data["areas"] = [data["areas"][1] | {"x_m": [start, start + length]} for start, length in stretches]
    covered = {x for start, length in stretches for x in range(start, start + length)}
    gaps = icefem.check_ship(data).regions[1].gaps
    bare = [x for gap in gaps for x in range(int(float(gap.split()[0])), int(float(gap.split()[2])))]
    assert sorted([*covered, *bare]) == list(range(44, 110))


def test_an_area_across_a_boundary_needs_the_greater_load(checked):
    found = checked("ship-ia", {"areas[2].region": "midbody", "areas[2].x_m": [40, 120]})
    assert (found["Holds", "region"].required, found["Holds", "region"].ok) == ("bow", False)
    assert checked("ship-ia", {"areas[2].region": "midbody", "areas[2].x_m": [44, 120]})["Holds", "region"].ok
    assert checked("ship-ia", {"areas[2].x_m": [40, 100]}).result.areas[1].region == "bow"
    with pytest.raises(icefem.InputError, match=r"areas\[3\].region is missing.*the midbody ends at 98 m"):
        checked("ship-pc6", {"areas[3].region": None, "areas[3].x_m": [50, 100]})
