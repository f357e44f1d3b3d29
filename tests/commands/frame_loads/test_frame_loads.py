"""`frame-loads`: the loads that were applied come back from synthetic strains."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import icefem
from icefem import InputError
from icefem.commands.frame_loads import api
from icefem.commands.frame_loads.calibration import Calibration
from icefem.commands.frame_loads.recovery import LoadRecovery
from icefem.examples import example_path
from load_patches import LinePatch, PeakedPatch, PressureMap, UniformPatch

FRAMES = (-700, -350, 0, 350, 700)


def applied_kn(patch):
    return [patch.force(x=(x - 175, x + 175)) / 1000 for x in FRAMES]


@pytest.fixture(scope="module")
def case():
    return icefem.read_case(example_path("gauged-frames"), {"model.mesh_mm": 88, "grillage.bays": [1, 1]})


@pytest.fixture(scope="module")
def calibration(case):
    return Calibration(case)


@pytest.fixture(scope="module")
def recovery(calibration):
    return LoadRecovery(calibration)


@pytest.fixture
def convert(case, calibration, recovery, monkeypatch):
    """`frame_loads`, without solving the same side again."""
    monkeypatch.setattr(api, "Calibration", lambda _: calibration)
    monkeypatch.setattr(api, "LoadRecovery", lambda *_: recovery)
    return lambda log, **options: icefem.frame_loads(case, log, **options)


@pytest.fixture(scope="module")
def log(case, calibration):
    """Ten hours at one sample in 10 s, with one hit of 0 to 120 kN on the middle frame in each 5 minutes."""
    loads = np.zeros(3600)
    loads[::30] = np.random.default_rng(0).uniform(0, 120, 120)
    unit = 1e6 * calibration.strains(UniformPatch(350, 300, pressure=1000 / 350 / 300))
    table = pd.DataFrame(np.outer(loads, unit), columns=[f"{gauge.name} [µε]" for gauge in case.gauges])
    table.insert(0, "time", pd.date_range("2025-02-01", periods=3600, freq="10s"))
    return table.assign(**{"thickness [m]": 0.8}), loads


@pytest.mark.parametrize(
    "patch",
    [
        PressureMap.from_frame_loads([2e4, 9e4, 5e4, 0, 3e4], 350, 200, first=-700),
        UniformPatch(700, 400, centre=(0, 100)),
        UniformPatch(350, 300, centre=(175, 0)),
        UniformPatch(2800, 300),
        LinePatch(900, 300, 20, centre=(100, -100)),
        PeakedPatch(1750, 300, 350),
    ],
)
def test_other_patches_than_the_calibrating_one_come_back_within_5_per_cent(calibration, recovery, patch):
    (found,) = recovery((calibration.differences @ calibration.strains(patch))[None])
    assert found == approx(applied_kn(patch), abs=0.05 * max(applied_kn(patch)))


def test_the_command_recovers_a_runs_load_from_its_own_gauges(case, cli, tmp_path):
    icefem.run(case, out=tmp_path / "run")
    done = cli("frame-loads", icefem.write_case(case, tmp_path / "side.toml"), "run/gauges.csv", "--json")
    found = json.loads(done.stdout)
    assert found["max_loads_kn"] == approx([0, 100, 100, 100, 0], abs=5)
    product = np.dot(found["influence_microstrain_per_kn"], found["calibration_kn_per_microstrain"])
    assert product == approx(np.eye(5), abs=1e-9)
    assert len(pd.read_csv(tmp_path / "side-frame-loads" / "influence.csv")) == 5


def test_the_loads_are_stored_and_feed_a_fit(convert, log, tmp_path):
    table, loads = log
    table.to_csv(tmp_path / "synthetic.csv", index=False, sep=";", decimal=",")
    result = convert(tmp_path / "synthetic.csv", out=tmp_path / "loads")
    assert list(result.to_frame()["frame at 0 [kN]"]) == approx(loads, abs=1) and not result.warnings
    assert set(result.to_frame()["thickness [m]"]) == {0.8}
    stored = icefem.read_result(tmp_path / "loads")
    assert stored.to_dict() == result.to_dict()
    pd.testing.assert_frame_equal(stored.to_frame(), result.to_frame(), check_dtype=False)
    for source in (result.to_frame(), tmp_path / "loads" / "frame-loads.csv"):
        (fit,) = icefem.fit_loads(source, "frame at 0", "thickness", bins=[1]).classes
        maxima = loads.reshape(-1, 120).max(axis=1)
        # The Gumbel distribution's scale, by the method of moments.
        assert fit.scale == approx(maxima.std(ddof=1) * 6**0.5 / np.pi, rel=0.01)


def test_units_signs_drift_and_bridges_give_the_same_loads(convert, log):
    table, loads = log
    strains = table.filter(like="µε")
    plain = (strains / 1e6).rename(columns=lambda name: name.removesuffix(" [µε]"))
    drifting = table.copy()
    drifting["3 upper [µε]"] += np.linspace(150, 155, len(table))
    names = [frame.name for frame in convert(None).frames]
    bridges = pd.DataFrame(strains.to_numpy()[:, 0:10:2] - strains.to_numpy()[:, 1:10:2], columns=names)
    for result in (
        convert(plain),
        convert(-plain, negate=True),
        convert(drifting, zero_min=30),
        convert(bridges),
    ):
        assert list(result.to_frame()["frame at 0 [kN]"]) == approx(loads, abs=1)
    assert "pulls outboard" in convert(-plain).warnings[0] and "drift" in convert(drifting).warnings[-1]
    assert "taken as microstrain" in convert(bridges).warnings[0]
    assert "first yield" in convert(10 * strains).warnings[0]


def test_a_blank_gauge_blanks_its_row_and_text_stays_text(convert, log, tmp_path):
    table = log[0].head(3).assign(remark="=1+1")
    table.iloc[1, 2] = np.nan
    result = convert(table, out=tmp_path)
    assert result.rows == 2 and result.to_frame().iloc[1, 1:6].isna().all()
    assert set(pd.read_csv(tmp_path / "frame-loads.csv")["remark"]) == {"'=1+1"}


def test_a_bad_log_is_refused(convert, log):
    table = log[0].head(3)
    for bad, message in (
        (table.drop(columns="2 upper [µε]"), 'no column "2 upper"'),
        (table.rename(columns=lambda name: name.replace("µε", "mV/V")), "mV/V is no unit of strain"),
        (table.assign(**{"1 lower [µε]": np.nan}), "no row has a strain from every gauge"),
        (table.head(0), "no row has a strain"),
        (table.assign(**{"1 lower [µε]": 9e6}), "row 2: .* is no strain"),
    ):
        with pytest.raises(InputError, match=message):
            convert(bad)


def test_gauges_that_are_no_pairs_are_refused(case):
    for gauges, message in ((case.gauges[:3], 'has "2 lower"; give two'), (None, "has no shear gauge")):
        with pytest.raises(InputError, match=message):
            icefem.frame_loads(icefem.read_case(case, {"gauges": gauges}))


def test_longitudinals_are_calibrated_across_their_own_spacing(panel):
    changes = {"grillage.framing": "longitudinal", "grillage.stringers.spacing_mm": 2100}
    gauges = [
        {"name": f"{x} {y}", "at_mm": [x, y, 40], "shear": True} for x in (-700, 700) for y in (-350, 0, 350)
    ]
    case = panel(changes | {"gauges": gauges}, length_mm=600, height_mm=350, cycles_kn=[20])
    assert icefem.frame_loads(case, icefem.run(case).to_frame()).max_loads_kn == approx([0, 20, 0], abs=1)


def test_a_gauges_name_may_look_like_a_unit(panel):
    ends = {"48 (lower)": -400, "48_m": 400}
    gauges = [{"name": name, "at_mm": [0, y, 40], "shear": True} for name, y in ends.items()]
    case = panel({"gauges": gauges}, cycles_kn=[20])
    log = icefem.run(case).to_frame().filter(like=".strain")
    for table in (log, log.set_axis(list(ends), axis=1)):
        assert icefem.frame_loads(case, table).max_loads_kn == approx([20], rel=0.01)
