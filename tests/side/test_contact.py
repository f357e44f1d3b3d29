"""Line contact, zones and measured tables in a case, against sums done by hand. The tables are synthetic."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import icefem
from icefem.side.ice_patch import frame_load_kn, ice_patch, may_mirror, measured_kn
from icefem.structure.layout import lay_out

MAP = "x,y,pressure\n-100,-50,1\n0,-50,4\n100,-50,2\n-100,50,1.5\n0,50,3\n100,50,0\n"
FRAMES = "frame,load\n133,120\n134,300\n135,60\n"


def patch_of(case):
    return ice_patch(case, lay_out(case.grillage), None)


def frame_loads(case, places=(-350, 0, 350)):
    patch, _ = patch_of(case)
    return [
        measured_kn(case, patch) * frame_load_kn(patch, lay_out(case.grillage), place) for place in places
    ]


@pytest.fixture
def measured(panel, tmp_path):
    def case(text, changes=None, **load):
        (tmp_path / "ice.csv").write_text(text, encoding="utf-8")
        sizes = {"length_mm": None, "height_mm": None if "pressure" in text.lower() else 250}
        return panel(changes, **{"shape": "table", "file": tmp_path / "ice.csv", **sizes, **load})

    return case


def test_a_line_is_a_low_patch_and_a_zone_of_full_length(panel):
    zone = {"length_mm": 350, "height_mm": 20, "share": 1}
    line, zones = (
        icefem.run(panel(**load, cycles_kn=[300])).cycles[0]
        for load in ({"shape": "line"}, {"shape": "zones", "zones": [zone]})
    )
    assert line.peak_pressure_mpa == pytest.approx(300_000 / (350 * 20))
    assert line.permanent_set_mm == pytest.approx(zones.permanent_set_mm, rel=1e-3)
    assert line.permanent_set_mm > icefem.run(panel(cycles_kn=[300])).cycles[0].permanent_set_mm


def test_a_lopsided_zone_loses_its_plane_of_symmetry_and_warns_of_the_next_frame(panel):
    zone = {"length_mm": 100, "height_mm": 50, "share": 0.5, "at_mm": [300, 0]}
    case = panel(shape="zones", zones=[zone], length_mm=1050)
    patch, (warning,) = patch_of(case)
    assert [may_mirror(case, lay_out(case.grillage), patch, axis) for axis in (0, 1)] == [False, True]
    assert "the frame at x = 350 mm takes 4.00 times" in warning


@pytest.mark.parametrize(
    "text",
    [
        MAP,
        MAP.replace(",", ";").replace(".", ","),
        MAP.removesuffix("100,50,0\n"),
        "Trial 4\n\nPressure (kPa),Y [m],x_cm\n1000,-.05,-10\n"
        "4000,-.05,0\n2000,-.05,10\n1500,.05,-10\n3000,.05,0\n",
    ],
)
def test_a_map_however_it_is_saved(measured, text):
    case = measured(text)
    patch, _ = patch_of(case)
    assert measured_kn(case, patch) == pytest.approx(11.5 * 100 * 100 / 1000)
    assert patch(np.array([-140, 0, 140]), -90) / patch.pressure == pytest.approx([1, 4, 2])


def test_a_workbook_beside_its_case_with_its_own_headings(panel, tmp_path):
    pd.DataFrame({"Kaari": [7, 8], "F [MN]": [0.2, 0.1]}).to_excel(tmp_path / "ice.xlsx", index=False)
    case = panel(shape="table", file="ice.xlsx", length_mm=None, columns={"frame": "kaari", "load": "F"})
    case._source = str(tmp_path / "case.toml")
    assert frame_loads(case) == pytest.approx([0, 200, 100])


@pytest.mark.parametrize(
    "text",
    [
        FRAMES,
        "Frame,Load [N]\n#135,60000\n#133,120000\n#134,300000\n",
        "frame;load\nFr. 40;120\nFr. 40,5;300\nFr. 41;60\n",
        f"frame,load (kN/m)\n-1,{120 / 0.35}\n0,{300 / 0.35}\n1,{60 / 0.35}\n",
    ],
)
def test_each_gauged_frame_gets_its_load(measured, text):
    assert frame_loads(measured(text)) == pytest.approx([120, 300, 60])


@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.integers(0, 99), min_size=2, max_size=2), st.permutations(range(3)), st.integers(-170, 170)
)
def test_frame_loads_hold_for_any_order_of_rows_and_any_centre(measured, beside, order, x):
    loads = [beside[0], 100, beside[1]]
    text = "frame,load\n" + "".join(f"{index},{loads[index]}\n" for index in order)
    assert frame_loads(measured(text, at_mm=[x, 0])) == pytest.approx(loads, abs=1e-6)


def test_gauged_longitudinals_follow_each_other_up_the_side(measured):
    changes = {"grillage.framing": "longitudinal", "grillage.stringers.spacing_mm": 2100}
    case = measured(FRAMES, changes, height_mm=None, length_mm=600)
    assert frame_loads(case) == pytest.approx([120, 300, 60])
    assert patch_of(case)[0].length == 600


def test_factors_apply_the_load_as_measured(measured):
    result = icefem.run(measured(FRAMES, factors=[0.1, 0.5]))
    assert result.measured_kn == pytest.approx(300)
    assert [cycle.total_force_kn for cycle in result.cycles] == pytest.approx([48, 240])
    assert result.symmetry == ("y",)
    assert icefem.read_case(result.to_dict()["input"]).load == result.input.load


def test_drift_below_zero_is_named(measured):
    case = measured(FRAMES.replace("60", "-2"))
    assert frame_loads(case) == pytest.approx([120, 300, 0])
    assert "the lowest in row 4" in patch_of(case)[1][0]


@pytest.mark.parametrize(
    ("text", "load", "named"),
    [
        ("a,b\n1,2\n", {}, 'needs the columns "x", "y" and "pressure", or "frame" and "load"'),
        ("frame,load\n", {}, "has no rows"),
        (FRAMES.replace("133", "131"), {}, "frame 132 has no row"),
        (FRAMES.replace("135", "133"), {}, "rows 2 and 4 are of the same frame"),
        (FRAMES.replace("300", ""), {}, 'row 3: load = "": must be a number'),
        (FRAMES.replace("300", "300000"), {}, "row 3.*100,000 kN at most"),
        (FRAMES.replace(",", ",-").replace("-load", "load"), {}, "must be positive"),
        (FRAMES.replace("134", "aft"), {}, "must be a frame's number"),
        (FRAMES, {"length_mm": 900}, "remove load.length_mm"),
        (FRAMES, {"height_mm": None}, "give load.height_mm"),
        (FRAMES + "136,5\n", {"at_mm": [700, 0]}, "move the patch or add bays"),
        (MAP.replace("\n100,", "\n130,"), {}, "even grid"),
        (MAP.replace("100", "0.1").replace("50", "0.05"), {}, r'as in "x \[m\]"'),
        (MAP + "0,50,2\n", {}, "rows 6 and 8 are of the same panel"),
        ("x,y,pressure\n0,0,1\n100,0,1\n", {}, "give load.height_mm"),
        ("x,y,pressure\n400,0,1\n500,0,1\n", {"height_mm": 100}, "the frame there takes no load"),
        (MAP, {"file": "absent.csv"}, "load.file: absent.csv: cannot be read"),
    ],
)
def test_refused_tables(measured, text, load, named):
    with pytest.raises(icefem.InputError, match=named):
        patch_of(measured(text, **load))


@pytest.mark.parametrize(
    ("load", "named"),
    [
        ({"line_mm": 10}, 'load.line_mm = 10: needs shape = "line"'),
        ({"shape": "line", "line_mm": 300}, "must be the patch's height at most"),
        ({"shape": "table"}, "load.file: must be given"),
        (
            {"shape": "zones", "zones": [{"length_mm": 400, "height_mm": 9, "share": 1}]},
            "zone 1 needs a patch",
        ),
        ({"shape": "zones", "zones": [{"length_mm": 9, "height_mm": 9, "share": 0.6}] * 2}, "add up to 1.2"),
    ],
)
def test_refused_keys(panel, load, named):
    with pytest.raises(icefem.InputError, match=named):
        patch_of(panel(**load))
