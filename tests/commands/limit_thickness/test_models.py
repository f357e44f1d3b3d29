"""The trend, borrowed loads, and one report for several regions. The logs are synthetic."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import icefem
from icefem import InputError, limit_thickness
from icefem.commands.limit_thickness.cli import _parameters
from icefem.examples import example_path

EXCEEDANCE = 0.1 / 72
GUMBEL = {0.7: (100, 40), 1.2: (200, 80), 2.0: (300, 120)}
DESIGN = [stats.gumbel_r(*each).isf(EXCEEDANCE) for each in GUMBEL.values()]


def rising(law, count=3000):
    """Loads in proportion to the thickness, and the capacity that they meet in 1.1 m."""
    random = np.random.default_rng(3)
    ice = random.uniform(0.1, 2, count).round(2)
    log = pd.DataFrame({"load_kn": ice * law.rvs(count, random), "ice_m": ice})
    return {
        "table": log,
        "load": "load",
        "thickness": "ice",
        "time": "none",
        "capacity_kn": 1.1 * law.isf(EXCEEDANCE),
    }


@pytest.fixture
def runs(monkeypatch):
    """The cases that were run. Each has the capacity of the IA bow in Table 3 of Kujala et al. (2018)."""
    cases = []

    def run(case, progress):
        cases.append(case)
        warnings = [f"Elements of {case.grillage.plate_mm:g} mm are coarse."]
        return SimpleNamespace(
            capacity_kn=804, governed_by="frame", first_yield_kn=316, warnings=warnings, remarks=list
        )

    monkeypatch.setattr("icefem.commands.run.api.run", run)
    return cases


def test_the_trend_finds_the_limit_that_wide_classes_overstate():
    log = rising(stats.gumbel_r(200, 80)) | {"bins": [0.7, 1.2, 2.0]}
    classes, trend = limit_thickness(**log), limit_thickness(**log, model="Trend", plan={1.0: 10})
    assert trend.interval_m[0] < 1.1 < trend.interval_m[1] < classes.limit_thickness_m
    assert (classes.trend, classes.class_limit) == (trend.trend, trend.class_limit)
    assert trend.limit_thickness_m == trend.trend.limit_thickness_m
    assert any("is thinner than the classes'" in each for each in classes.warnings)
    assert trend.trend.gev_limit is None
    low, high = trend.voyage.capacity_interval
    assert low < 1 - stats.gumbel_r(200, 80).cdf(log["capacity_kn"]) ** 30 < high


def test_a_heavy_tail_shows_the_limit_of_a_gev():
    result = limit_thickness(**rising(stats.genextreme(-0.15, 200, 80)), model="trend")
    assert result.trend.gev_limit.limit_thickness_m == pytest.approx(1.1, rel=0.1)
    assert result.limit_thickness_m > 1.4
    assert "GEV puts the limit at" in " ".join(result.warnings) and "GEV of shape" in str(result)


def test_the_trend_is_not_extrapolated():
    log = rising(stats.gumbel_r(200, 80), 300) | {"capacity_kn": 9000, "model": "trend"}
    log["table"].loc[0, "ice_m"] = 4.0
    result = limit_thickness(**log)
    assert result.bound == "at least" and result.limit_thickness_m <= 2
    with pytest.raises(InputError, match="no fit for that thickness"):
        limit_thickness(**log, plan={3: 1})


def test_a_short_log_has_classes_and_no_trend():
    log = rising(stats.gumbel_r(200, 80), 15)
    assert "no fit" in str(limit_thickness(**log))
    with pytest.raises(InputError, match="finds no fit"):
        limit_thickness(**log, model="trend")


@pytest.mark.parametrize(
    ("capacity", "spacing", "thickness", "bound"),
    [
        (697, 350, 1.0, "exact"),
        (804, None, 1.2, "exact"),
        (1050, 350, 2.0, "exact"),
        (1608, 700, 1.2, "exact"),
        (1051, 350, 2.0, "at least"),
        (530, 350, 0.7, "below"),
    ],
)
def test_uikku_gives_back_the_papers_table_4_and_no_more(capacity, spacing, thickness, bound):
    result = limit_thickness(reference="Uikku", capacity_kn=capacity, spacing_mm=spacing)
    assert (result.limit_thickness_m, result.bound, result.interval_m) == (
        pytest.approx(thickness),
        bound,
        None,
    )
    assert any("taken to be 350 mm apart" in each for each in result.warnings) == (spacing is None)


def test_uikku_is_set_beside_the_users_ship(runs):
    changes = {"ship.displacement_t": 90600, "ship.ice_class": "none", "grillage.frames.spacing_mm": 400}
    result = limit_thickness(
        reference="uikku", case=icefem.read_case(example_path("uikku-stern-ia"), changes)
    )
    assert result.limit_thickness_m == pytest.approx(np.interp(804 * 350 / 400, [697, 804], [1.0, 1.2]))
    assert (runs[0].ship, result.polaris.ice_class, result.yield_limit) == (None, "no ice class", None)
    assert "4.0 times Uikku's displacement" in result.warnings[0]
    assert all(words in str(result) for words in ("90,600 t", "1.14 times the load", "is not of the bow"))


def test_published_parameters():
    result = limit_thickness(
        gumbel=dict(reversed(GUMBEL.items())), capacity_kn=804, yield_kn=316, plan={1: 6}
    )
    assert result.limit_thickness_m == pytest.approx(np.interp(804, DESIGN, list(GUMBEL)))
    common = [stats.gumbel_r(*each).isf(1 / 72) for each in GUMBEL.values()]
    assert result.yield_limit.limit_thickness_m == pytest.approx(np.interp(316, common, list(GUMBEL)))
    assert result.voyage.capacity_probability == pytest.approx(1 - stats.gumbel_r(200, 80).cdf(804) ** 18)
    per_metre = limit_thickness(gumbel=GUMBEL, capacity_kn=402, spacing_mm=500, period_min=10, exposure_h=12)
    assert per_metre.limit_thickness_m == pytest.approx(result.limit_thickness_m)


@given(st.integers(1, 150), st.integers(-999, 9999), st.integers(10, 9999))
def test_parameters_as_they_are_typed(first, second, third):
    thickness, location, scale = first / 10, second / 10, third / 10
    commas = f"{thickness}={location};{scale}".replace(".", ",")
    for typed in (f"{thickness}={location},{scale}", f" {thickness} = {location}, {scale} ", commas):
        assert _parameters(typed) == (thickness, [location, scale])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give the loads in one way"),
        ({"reference": "uikku", "gumbel": GUMBEL}, "give the loads in one way"),
        ({"reference": "kemira"}, "must be 'uikku'"),
        ({"reference": "uikku", "risk": 0.01}, "`risk=0.01`: Uikku's loads are known only at"),
        ({"reference": "uikku", "plan": {1: 5}}, "`plan`: Uikku's"),
        ({"reference": "uikku", "period_min": 10}, "`period_min` is for a log"),
        ({"reference": "uikku", "model": "trend"}, "`model` is for a log"),
        ({"gumbel": GUMBEL, "load": "bow"}, "`load` is for a log"),
        ({"gumbel": [(1, (100, 40)), (1, (200, 80))]}, "gives 1 m twice"),
        ({"gumbel": {1: (100, 0.02)}}, "`gumbel=0.02`: must be a number from 1"),
        ({"gumbel": {70: (100, 40)}}, "`gumbel=70`: must be a number from"),
        ({"gumbel": GUMBEL, "plan": {2.5: 1}}, "no fit for that thickness"),
        ({"table": "log.csv", "load": "bow"}, "`load` and `thickness`"),
    ],
)
def test_refusal(options, message):
    with pytest.raises(InputError, match=message):
        limit_thickness(capacity_kn=804, **options)


def test_regions_share_one_report_with_each_warning_once(runs):
    log = rising(stats.gumbel_r(200, 80), 300)["table"].rename(columns={"load_kn": "bow"})
    log = log.assign(shoulder=log.bow, stern=log.bow / 2)
    log.loc[0, "stern"] = 99_999
    bow, stern = (example_path(f"uikku-{region}-ia") for region in ("bow", "stern"))
    gauges = ["bow", "shoulder", "stern"]
    result = limit_thickness(log, gauges, "ice", time="none", case=[bow, bow, stern])
    assert (len(runs), result.name) == (2, "Uikku")
    kinds = ('column "bow" / "shoulder" / "stern" gives no unit', "fault code", "Elements of 20 / 11.5 mm")
    places = [[place for place, text in enumerate(result.warnings) if kind in text] for kind in kinds]
    assert [len(each) for each in places] == [1, 1, 1]
    assert max(places[:2]) < places[2]


def test_borrowed_loads_from_the_command_line(cli, tmp_path):
    typed = [word for metres, (u, b) in GUMBEL.items() for word in ("--gumbel", f"{metres}={u},{b}")]
    printed = json.loads(
        cli("limit-thickness", *typed, "--capacity-kn", 804, "--name", "MS Example", "--json").stdout
    )
    assert printed["limit_thickness_m"] == pytest.approx(np.interp(804, DESIGN, list(GUMBEL)))
    folder = tmp_path / "limit-thickness-results"
    assert icefem.read_result(folder).to_dict() == printed
    assert "<h1>MS Example</h1>" in (folder / "report.html").read_text(encoding="utf-8")
    refused = cli("limit-thickness", "--capacity-kn", 804)
    assert (refused.returncode, "--reference uikku or --gumbel" in refused.stderr) == (2, True)
