"""`run` with a load from Python or an indenter, a measured curve, and a case saved as TOML."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import icefem
from icefem import InputError
from icefem.examples import descriptions, example_path
from load_patches import LinePatch, LoadHistory, PeakedPatch, UniformPatch
from validation.gauges import Beam, indenter_error, reaction_error

PATCH = UniformPatch(350, 250)
# On one frame, for 1 MPa.
KN = 350 * 250 / 1000


def figures(result):
    return [(each.peak_kn, each.total_force_kn, each.permanent_set_mm) for each in result.cycles]


@pytest.mark.parametrize(
    ("patch", "keys"),
    [
        (PATCH, {}),
        (PeakedPatch(1000, 250, 350), {"shape": "peaked", "length_mm": 1000}),
        (LinePatch(350, 250, 20, centre=(0, 200)), {"shape": "line", "at_mm": [0, 200]}),
    ],
)
def test_a_patch_acts_as_the_same_shape_in_a_case(panel, patch, keys):
    given = icefem.run(panel(cycles_kn=[350]), load=patch)
    typed = icefem.run(panel(cycles_kn=[350], **keys))
    assert figures(given)[0] == approx(figures(typed)[0], rel=0.01) and given.symmetry == typed.symmetry


def test_a_function_carries_its_integral(panel):
    case = panel(length_mm=1000, height_mm=800, cycles_kn=[50])
    result = icefem.run(case, load=lambda x, y: 5 * math.exp(-(x**2 + y**2) / (2 * 120**2)))
    strip, height = (math.erf(half / 120 / math.sqrt(2)) for half in (175, 400))
    assert result.measured_kn == approx(5 * 2 * math.pi * 120**2 * strip * height / 1000, rel=2e-3)


def test_a_function_that_the_default_patch_cuts_off_is_warned_of(panel):
    result = icefem.run(panel(length_mm=None, cycles_kn=[10]), load=lambda x, y: 1)
    assert any("give load.length_mm." in warning for warning in result.warnings)


def test_a_dataframe_of_panels_or_frames_is_a_measured_load(panel):
    panels = pd.DataFrame({"x": [-100, 100] * 2, "y [m]": [-0.05] * 2 + [0.05] * 2, "pressure [kPa]": 2000})
    result = icefem.run(panel(length_mm=None, height_mm=None, cycles_kn=[10]), load=panels)
    assert result.measured_kn == approx(2 * 350 * 200 / 1000)
    frames = pd.DataFrame({"frame": [7, 8, 9], "load": [20, 90, 30]})
    result = icefem.run(panel(length_mm=None, cycles_kn=[9]), load=frames)
    assert (result.measured_kn, result.cycles[0].total_force_kn) == approx((90, 14))


@pytest.mark.parametrize(
    ("history", "keys"),
    [
        (LoadHistory.cycles(PATCH, [2, 4]), {"cycles_kn": [2 * KN, 4 * KN]}),
        (
            LoadHistory.hits([PATCH.scaled(4), PATCH.scaled(3.5).at(350, 0)]),
            {"hits": [{"peak_kn": 4 * KN}, {"peak_kn": 3.5 * KN, "at_mm": [350, 0]}]},
        ),
        (LoadHistory.slide(PATCH.scaled(4), (0, 200), 50), {"cycles_kn": [4 * KN], "slide_mm": [0, 200]}),
        # Rising in stages and eased off before the end, it is still one cycle.
        (LoadHistory(tuple(map(PATCH.scaled, (1, 3, 3, 4.5, 2)))), {"cycles_kn": [4.5 * KN]}),
    ],
)
def test_a_history_acts_as_the_same_load_in_a_case(panel, history, keys):
    given, typed = icefem.run(panel(), load=history), icefem.run(panel(**keys))
    assert np.ravel(figures(given)) == approx(np.ravel(figures(typed)), rel=0.02, abs=0.02)
    assert reaction_error(given) < 2e-3


def test_a_history_of_several_shapes_is_stored_saved_and_run_again(panel, tmp_path):
    history = LoadHistory((UniformPatch(700, 200, pressure=2), LinePatch(350, 200, 50, pressure=5).at(0, 80)))
    result = icefem.run(panel(), load=history, out=tmp_path / "results")
    assert figures(result)[0][:2] == approx((350, 350)) and approx(280) in result.curve.total_force_kn
    stored = icefem.read_result(tmp_path / "results")
    assert stored.to_dict() == result.to_dict()
    again = icefem.run(icefem.write_case(stored.input, tmp_path / "again.toml"))
    assert figures(again)[0] == approx(figures(result)[0], rel=1e-6)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (3.5, "must be a patch or a history"),
        (lambda x, y: 3e6, "must be from 0 to 200 MPa"),
        (lambda x, y: x, "the pressure is -"),
        (lambda x, y: np.nan, "the pressure is nan"),
        (lambda x: 1, "must take x and y"),
        (lambda x, y: 0, "zero all over"),
        (lambda x, y: [1, 2], "one pressure in MPa for each"),
        (UniformPatch(0.35, 0.25), "its sizes are in mm"),
        (LoadHistory(()), "must have a step"),
        (LoadHistory.hits([PATCH, PATCH.at(0, 600)]), "history, with the patch at"),
        (pd.DataFrame({"a": [1]}), "needs the columns"),
    ],
)
def test_a_bad_load_is_refused(panel, load, message):
    with pytest.raises(InputError, match=message):
        icefem.run(panel(), load=load)


def test_an_indenter_lifts_off_between_its_edges():
    """Two point loads on a clamped beam. If it stuck to the plate, the force would be twice that."""
    assert indenter_error(Beam(web=(200, 16), flange=(0, 0), span=4800), model={"mesh_mm": 60}) == approx(
        0, abs=0.03
    )


def test_an_indenters_cycles_reach_their_displacements_and_end_free(panel, tmp_path):
    case = panel({"model.mesh_mm": 60}, length_mm=200, height_mm=200, indenter_mm=[12, 3, 25])
    result = icefem.run(icefem.write_case(case, tmp_path / "test.toml"), out=tmp_path / "results")
    steps, (first, second) = result.to_frame(), result.cycles
    assert steps.indenter_mm[steps.load_kn.isin([first.peak_kn, second.peak_kn])].tolist() == [12, 25]
    assert steps.load_kn.min() == steps.load_kn.iloc[-1] == 0 and reaction_error(result) < 2e-3
    assert 0 < first.permanent_set_mm < 12 < second.permanent_set_mm < 25
    assert any("At 3 mm the indenter does not reach" in warning for warning in result.warnings)
    assert icefem.read_result(tmp_path / "results").curve == result.curve
    with pytest.raises(InputError, match="only run pushes an indenter"):
        icefem.dent(case, 5)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"indenter_mm": 5, "cycles_kn": [1]}, "cannot stand beside indenter_mm"),
        ({"indenter_mm": [5, 900]}, "must be 366 mm at most"),
        ({"indenter_mm": 5, "height_mm": 1220}, "reaches a support"),
        ({"shape": "table", "history": [{"factor": 1}]}, 'must be given with shape = "table"'),
        ({"shape": "table", "maps": {"x_mm": [0, 50], "y_mm": [0, 50], "pressure_mpa": [[1, 2]]}}, "1 list"),
    ],
)
def test_bad_keys_of_a_load_are_refused(panel, keys, message):
    with pytest.raises(InputError, match=message):
        icefem.run(panel(**keys))


def test_a_measured_curve_is_drawn_in_the_results_units(panel, tmp_path):
    (test := tmp_path / "synthetic.csv").write_text(
        "Displacement (m);Force (MN)\n0;0\n-0,001;-0,2\n;\n-0,002;-0,3\n"
    )
    result = icefem.run(panel(length_mm=700, cycles_kn=[50]), measured=test, out=tmp_path / "results")
    assert result.measured_curve.deflection_mm == approx((0, 1, 2))
    assert result.measured_curve.load_kn == approx((0, 100, 150))
    assert icefem.read_result(tmp_path / "results").measured_curve == result.measured_curve
    lines = result.curve_figure(pd.DataFrame({"deflection": [0, 4], "load": [0, 60]})).axes[0].lines
    assert [line.get_xydata().tolist() for line in lines if line.get_label() == "measured"] == [
        [[0, 0], [4, 60]]
    ]
    with pytest.raises(InputError, match='needs the columns "deflection"'):
        result.curve_figure(pd.DataFrame({"w": [0, 4], "load": [0, 60]}))


def test_each_example_of_a_side_is_saved_as_the_same_case(tmp_path):
    names = [
        name for name in descriptions() if "\n[grillage" in example_path(name).read_text(encoding="utf-8")
    ]
    cases = [icefem.read_case(example_path(name)) for name in names if not name.startswith(("study", "ship"))]
    assert len(cases) > 10
    for number, case in enumerate(cases):
        saved = icefem.read_case(icefem.write_case(case, tmp_path / f"{number}.toml"))
        assert saved.model_dump() == case.model_dump()


def test_a_saved_case_finds_its_table_and_replaces_no_other_file(panel, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "load.csv").write_text("frame,load\n1,40\n")
    case = panel({"name": 'Bow "A"\\ä'}, shape="table", file="load.csv", length_mm=None, factors=[1])
    saved = icefem.write_case(case, "cases/bow.toml")
    assert icefem.run(saved).measured_kn == approx(40) and icefem.read_case(saved).name == case.name
    assert icefem.write_case(case, saved) == saved
    with pytest.raises(InputError, match="is there already"):
        icefem.write_case(panel(), saved)
    assert icefem.read_case(icefem.write_case(panel(), saved, overwrite=True)).load.file is None


def test_buckling_says_that_it_presses_evenly_in_place_of_an_indenter():
    load = {"shape": "uniform", "length_mm": 200, "height_mm": 200, "indenter_mm": [5]}
    case = icefem.read_case(example_path("small-panel"), {"load": load, "model.mesh_mm": 117})
    assert any("even pressure" in each for each in icefem.buckling(case, modes=1).warnings)
