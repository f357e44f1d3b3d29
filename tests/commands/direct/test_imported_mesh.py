"""`direct` on a yard's model gives the utilisations of the generated side."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem import InputError
from icefem.case.imported_case import read_any_case
from icefem.commands.direct.problem import pose
from tests.side.test_yard_model import moved
from validation.yard_model import SHIP
from validation.yard_side import YardSide

SIDE = YardSide(bays=(2, 2))
QUICK = {"buckling": False, "load_lengths_mm": [700], "steps_per_bay": 2}


@pytest.fixture
def own(tmp_path):
    def case(text, changes=None):
        (path := tmp_path / "side.bdf").write_text(text)
        model = {"file": path, "surface": "PSHELL 1"}
        return read_any_case({"ship": SHIP, "direct": QUICK, "model": model}, changes)

    return case


def utilisations(result):
    return {(each.member, each.quantity): each.utilisation for each in result.checks if each.patch}


@pytest.fixture(scope="module")
def expected():
    return utilisations(icefem.direct(SIDE.case() | {"ship": SHIP, "direct": QUICK}))


def test_a_port_side_with_its_report(own, expected, tmp_path):
    case = own(moved(SIDE.bulk_data(), [[1, 0, 0], [0, 0, 1], [0, -1, 0]]))
    result = icefem.direct(case, out=tmp_path / "results")
    assert utilisations(result) == approx(expected, rel=0.05)
    assert [each.quantity for each in result.checks if each.ok is None] == ["scantlings"]
    for each in result.reactions:
        assert np.sum([*each.forces_kn.values()], axis=0) == approx([0, 0, -each.patch.force_kn], abs=0.1)
    assert "The members found in side.bdf" in (tmp_path / "results/report.html").read_text()


def test_a_starboard_side_of_beams_on_an_uneven_mesh(own, expected):
    text = replace(SIDE, primaries_as_beams=True, per_spacing=2).bulk_data()
    random = np.random.default_rng(1)

    def shifted(grid):
        x, y = float(grid[2]), float(grid[3])
        dx, dy = random.uniform(-30, 30, 2) * bool(x % 350 and y % 1400)
        return f"{grid[1]}{x + dx:f},{y + dy:f}"

    text = re.sub(r"(GRID,\d+,,)([\d.]+),([\d.]+)", shifted, text)
    result = icefem.direct(own(moved(text, [[1, 0, 0], [0, 0, -1], [0, 1, 0]])))
    assert utilisations(result) == approx(expected, rel=0.05)


def test_members_by_set_name(own):
    text = replace(SIDE, stringers="T 120x12/100x14").bulk_data()
    unnamed = pose(own(text))
    assert unnamed.kinds == ["web_frames"] and "shallow members" in unnamed.gaps[0][2]
    assert sorted(pose(own(text, {"model.stringers": "pshell 3"})).kinds) == ["stringers", "web_frames"]
    with pytest.raises(InputError, match=r"model\.stringers: no web"):
        pose(own(text, {"model.stringers": "PSHELL 4"}))


def test_a_surface_that_is_a_part_of_the_model(own):
    text = replace(SIDE, bays=(2, 3)).bulk_data()
    heights = {number: float(y) for number, y in re.findall(r"GRID,(\d+),,[\d.]+,([\d.]+)", text)}
    lower = [number for number, first in re.findall(r"CQUAD4,(\d+),1,(\d+)", text) if heights[first] < 2400]
    case = own(text.replace("ENDDATA", f"SET1,1,{','.join(lower)}"), {"model.surface": "SET1 1"})
    reasons = [each.reason for each in icefem.direct(case).checks if each.ok is None]
    assert any("beyond model.surface" in each for each in reasons)


def test_what_the_mesh_does_not_allow_is_refused_or_listed(own):
    text = SIDE.bulk_data()
    bare = "PBEAM,{},1,6000.,1.+8,1.+6,0.,5.+4"
    frames = re.sub(r"PBEAML,2.*\n.*", bare.format(2).replace("1.+8", "5.+6"), text)
    assert [gap[1] for gap in pose(own(frames)).gaps] == ["connection_shear"]
    rods = re.sub(r"CBAR,(\d+,13,\d+,\d+),.*", r"CROD,\1", re.sub(r"PBARL,13.*\n.*", "PROD,13,1,1400.", text))
    assert [gap[:2] for gap in pose(own(rods)).gaps] == [("stringers", "flange_stress")]
    stringers = re.sub(r"PBEAML,3.*\n.*", bare.format(3), replace(SIDE, primaries_as_beams=True).bulk_data())
    for changed, changes, words in (
        (stringers, {}, "stringers at y = .* cannot become shells"),
        (frames, {"direct.method": "nonlinear"}, "frames at x = .* cannot become shells"),
        (
            text.replace("GRID,1,,0.000000,0.000000,0.000000", "GRID,1,,0.,0.,30."),
            {},
            "needs a flat rectangle",
        ),
    ):
        with pytest.raises(InputError, match=words):
            pose(own(changed, changes))
