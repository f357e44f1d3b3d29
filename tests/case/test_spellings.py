"""Sections and steels as drawings write them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from icefem import InputError
from icefem.case.side.section import Section
from icefem.case.steel import Steel


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("L 350x100x12x17", "L 333x12/100x17"),
        ("350x100x12/17 I.A", "L 333x12/100x17"),
        ("L100*75*8", "L 92x8/75x8"),
        ("T 300x150x10x15", "T 285x10/150x15"),
        ("450x12+120x15", "T 450x12/120x15"),
        ("W450×12 + F120×15,5", "T 450x12/120x15.5"),
        ("450x12+120x15 (L)", "L 450x12/120x15"),
        ("200x12 FB", "FB 200x12"),
        ("BP 200x10 mm", "HP 200x10"),
    ],
)
def test_a_section_as_a_drawing_writes_it(typed, meant):
    assert str(Section.parse(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("200x12", "flat bar or a bulb flat"),
        ("L 350x12x100x17", "overall height x flange width"),
        ("350x100x12x17", "must be written as"),
    ],
)
def test_an_ambiguous_section_is_refused(typed, message):
    with pytest.raises(InputError, match=message):
        Section.parse(typed)


@settings(max_examples=300, derandomize=True)
@given(
    st.lists(
        st.sampled_from(["L", "T", "FB", "HP", "x", "+", "/", " ", ".", "#", "350", "100", "12", "0"]),
        max_size=10,
    )
)
def test_any_text_is_refused_or_reads_back_the_same(pieces):
    try:
        section = Section.parse("".join(pieces))
    except InputError:
        return
    assert Section.parse(str(section)) == section


@pytest.mark.parametrize(
    ("typed", "grade", "stress"),
    [
        ("NV A36", "AH36", 355),
        ("VL D32", "DH32", 315),
        ("LR EH40", "EH40", 390),
        ("AB/DH36", "DH36", 355),
        ("KA36", "AH36", 355),
        ("NV-B", "B", 235),
        ("Grade A", "A", 235),
        ("S355", "S355", 355),
        ("s 460 ml", "S460ML", 460),
        ("S355J2+N", "S355J2+N", 355),
    ],
)
def test_a_steel_as_a_drawing_writes_it(typed, grade, stress):
    """IACS UR W11 and EN 10025."""
    steel = Steel(grade=typed)
    assert (steel.grade, steel.yield_stress) == (grade, stress)


def test_thick_structural_plate_may_have_less_than_its_name_says():
    assert Steel(grade="S355", yield_mpa=345).yield_stress == 345
    with pytest.raises(ValueError, match="yields at 355"):
        Steel(grade="S355", yield_mpa=390)
