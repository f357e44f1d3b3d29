"""Every cell of the tables of grades and Charpy tests, against KR's print."""

import re

import pytest

from icefem.rules import cold_steel
from icefem.rules.common import Overloaded


def printed(shared, title):
    """The material class, the thickness at the top of the row, and the cells, of each row of a table."""
    text = (shared / "sources" / "kr-ice-guidance-2024.txt").read_text(encoding="utf-8")
    rows = re.findall(r"^\$(.*?t \\leq (\d+))\$\t(.*)$", text[text.index(title) :], re.MULTILINE)[:21]
    material_class = 0
    for limits, thickest, cells in rows:
        material_class += limits.startswith("t")
        yield material_class, int(thickest), re.sub(r"</?i>", "", cells).split("\t")


def or_none(formula, *place):
    try:
        return formula(*place)
    except Overloaded:
        return None


@pytest.mark.parametrize("title", ["Table 3.11 Material grade", "Table 4.3 Materials grade"])
def test_grades(shared, title):
    rows = list(printed(shared, title))
    assert len(rows) == 21
    for material_class, thickness, cells in rows:
        for cold, mild, high in zip((-25, -35, -45, -55), cells[::2], cells[1::2], strict=True):
            letter = or_none(cold_steel.toughness, material_class, thickness, cold)
            grades = [cold_steel.as_grade(letter, each) if letter else "-" for each in (False, True)]
            assert grades == [high if mild == "-" else mild, high]


def test_charpy_temperatures_of_pipes(shared):
    rows = list(printed(shared, "Table 4.7 Charpy testing"))
    assert len(rows) == 21
    for material_class, thickness, cells in rows:
        found = [
            or_none(cold_steel.pipe_test_c, material_class, thickness, cold)
            for cold in (-34, -39, -45, -55, -65, -75)
        ]
        assert found == [None if cell == "n/a" else float(cell) for cell in cells]
