"""The limit thickness, on synthetic maxima made to have known moment fits.

Expected values are eqs. 2 to 4 of Kujala, Kõrgesaar and Kämäräinen (2018) through scipy.stats.
"""

import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from icefem import InputError, limit_thickness, run
from icefem.case.reading import read_case
from icefem.examples import example_path
from icefem.ice.limit import first_crossing

TRUE = {0.7: stats.gumbel_r(100, 40), 1.2: stats.gumbel_r(200, 80), 2.0: stats.gumbel_r(300, 120)}
UPPER = list(TRUE)
DESIGN = [law.isf(0.1 / 72) for law in TRUE.values()]  # 363, 726 and 1089 kN
STANDARD = stats.zscore(stats.gumbel_r.ppf((np.arange(60) + 0.5) / 60), ddof=1)
LOG = pd.concat(
    pd.DataFrame({"load_kn": law.mean() + law.std() * STANDARD, "ice_m": upper})
    for upper, law in TRUE.items()
)


def limit(log=LOG, load="load", **options):
    return limit_thickness(log, load, "ice", **options)


def test_design_loads_and_their_crossings():
    result = limit(capacity_kn=804, yield_kn=316)
    assert [fit.design_load_kn for fit in result.classes] == pytest.approx(DESIGN)
    assert DESIGN[0] == pytest.approx(100 - 40 * np.log(-np.log(1 - 0.1 / 72)))
    assert (result.limit_thickness_m, result.bound) == (pytest.approx(np.interp(804, DESIGN, UPPER)), "exact")
    assert result.interval_m[0] < result.limit_thickness_m < result.interval_m[1]
    yearly = [law.isf(1 / 72) for law in TRUE.values()]
    assert result.yield_limit.limit_thickness_m == pytest.approx(np.interp(316, yearly, UPPER))


def test_risk_exposure_and_period():
    result = limit(capacity_kn=804, risk=0.01, exposure_h=48, period_min=10)
    assert result.classes[0].design_load_kn == pytest.approx(TRUE[0.7].isf(0.01 / 288))


@pytest.mark.parametrize(("capacity", "thickness", "bound"), [(5000, 2.0, "at least"), (100, 0.7, "below")])
def test_no_extrapolation(capacity, thickness, bound):
    result = limit(capacity_kn=capacity)
    assert (result.limit_thickness_m, result.bound) == (thickness, bound)
    assert (result.interval_m, result.interval_bounds) == ((thickness, thickness), (bound, bound))
    assert f"{bound} {thickness:.2f} m" in str(result)


def test_an_unfitted_class_does_not_count():
    result = limit(LOG[:122], capacity_kn=5000, bins=UPPER)
    assert (result.limit_thickness_m, result.bound) == (1.2, "at least")
    assert result.classes[2].flags == ("too few values",)


@pytest.mark.parametrize(("capacity", "warned"), [(5000, True), (750, True), (700, False)])
def test_limit_that_rests_on_a_half_filled_class_is_warned_of(capacity, warned):
    result = limit(LOG.replace({"ice_m": {2.0: 1.3}}), capacity_kn=capacity, bins=UPPER)
    assert any("reach only 1.30 m" in warning for warning in result.warnings) == warned


def test_first_of_several_crossings_counts():
    assert first_crossing(np.array([1, 2, 3, 4.0]), np.array([0, 10, 0, 10.0]), 5) == [1.5]


@given(st.lists(st.integers(1, 99), min_size=1, max_size=6), st.integers(0, 100), st.integers(0, 50))
def test_more_capacity_never_means_thinner_ice(loads, capacity, more):
    upper, loads = np.arange(1.0, len(loads) + 1), np.array(loads, float)
    (weak,), (strong,) = (first_crossing(upper, loads, load) for load in (capacity, capacity + more))
    assert weak <= strong
    assert np.isinf(weak) or np.interp(weak, upper, loads) == pytest.approx(capacity)


def test_interval_is_seeded_and_narrows_with_data():
    first, other = (limit(capacity_kn=804, seed=seed).interval_m for seed in (0, 1))
    assert limit(capacity_kn=804).interval_m == first != other
    assert np.ptp(limit(pd.concat([LOG] * 9), capacity_kn=804).interval_m) < np.ptp(first) / 2


def test_planned_voyage():
    voyage = limit(capacity_kn=804, yield_kn=500, plan={0.5: 40, 1.0: 6}).voyage
    for found, load in ((voyage.capacity_probability, 804), (voyage.yield_probability, 500)):
        assert found == pytest.approx(1 - TRUE[0.7].cdf(load) ** 120 * TRUE[1.2].cdf(load) ** 18)
    assert voyage.capacity_interval[0] < voyage.capacity_probability < voyage.capacity_interval[1]


def test_weakest_gauge_governs():
    result = limit(LOG.assign(stern_kn=LOG.load_kn / 2), ["load", "stern"], capacity_kn=[804, 317])
    assert result.gauge == "stern"
    assert result.limit_thickness_m == pytest.approx(np.interp(634, DESIGN, UPPER))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either `case`, or `capacity_kn`"),
        ({"capacity_kn": -1}, "`capacity_kn=-1`: must be a number from"),
        ({"capacity_kn": [800, 900]}, "has 2 values"),
        ({"capacity_kn": 300, "yield_kn": 800}, "must not be above the capacity"),
        ({"capacity_kn": 800, "risk": 0}, "`risk=0`:"),
        ({"capacity_kn": 800, "exposure_h": 0.2}, "`exposure_h=0.2`:"),
        ({"capacity_kn": 800, "plan": {2.5: 1}}, "no fit for that thickness"),
        ({"capacity_kn": 800, "log": LOG.rename(columns={"load_kn": "load (kN/m)"})}, "`spacing_mm`"),
        ({"capacity_kn": 800, "log": LOG.rename(columns={"load_kn": "load (MPa)"})}, "must be a force"),
    ],
)
def test_refusal(options, message):
    with pytest.raises(InputError, match=message):
        limit(**options)


@pytest.mark.parametrize(
    ("governed_by", "name"),
    [("frame", "set of s/12"), ("plate", "plate dent of s/12"), ("collapse", "collapse")],
)
def test_case_gives_capacity_spacing_and_class(monkeypatch, governed_by, name):
    """The analysis is replaced by the paper's Table 3, as the solver has its own tests."""
    solved = SimpleNamespace(
        capacity_kn=804, governed_by=governed_by, first_yield_kn=316, warnings=["a warning"], remarks=list
    )
    monkeypatch.setattr("icefem.commands.run.api.run", lambda case, progress: solved)
    per_metre = pd.DataFrame({"load (kN/m)": LOG.load_kn / 0.35, "ice_m": LOG.ice_m})
    result = limit(per_metre, case=example_path("uikku-bow-ia"))
    assert result.limit_thickness_m == pytest.approx(np.interp(804, DESIGN, UPPER))
    assert (result.governed_by, result.capacity_name, result.yield_kn) == (governed_by, name, 316)
    assert name in str(result)
    assert (result.polaris.alone_m, result.polaris.preliminary_assisted_m) == (0.7, 0.8)
    assert any(warning.endswith("uikku-bow-ia.toml: a warning") for warning in result.warnings)


def test_case_is_run_to_its_limit_set_whatever_peaks_it_gives(tmp_path):
    changes = {"grillage.bays": [1, 1], "model.mesh_mm": 175}
    plain = read_case(example_path("uikku-stern-ia"), changes)
    result = limit(case=read_case(plain, {"load.hits": [{"peak_kn": 10}]}))
    assert result.capacity_kn == pytest.approx((stored := run(plain, out=tmp_path)).capacity_kn)
    assert limit(case=stored).capacity_kn == limit(case=tmp_path).capacity_kn == stored.capacity_kn
    assert any("hits were not run" in warning for warning in result.warnings)


def test_result_of_format_1_gives_its_capacity(monkeypatch):
    folder = Path(__file__).parents[2] / "stored" / "format-1" / "written"
    with pytest.raises(InputError, match="is of icefem loads"):
        limit(case=folder / "loads.json")
    stored = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    again = SimpleNamespace(
        capacity_kn=700, governed_by="plate", first_yield_kn=316, warnings=[], remarks=list
    )
    monkeypatch.setattr("icefem.commands.run.api.run", lambda case, progress: again)
    # Format 1 did not seek the load that dents the plate, so that needs a new run.
    at_set = stored["load_at_limit_set_kn"]
    expected = at_set if at_set and stored["plate_dent_mm"] <= stored["limit_set_mm"] else 700
    assert limit(case=folder).capacity_kn == expected


def test_each_gauge_has_its_own_spacing(monkeypatch):
    log = pd.DataFrame({"a (kN/m)": LOG.load_kn / 0.4, "b (kN/m)": LOG.load_kn / 0.6, "ice_m": LOG.ice_m})
    solved = SimpleNamespace(
        capacity_kn=804, governed_by="frame", first_yield_kn=316, warnings=[], remarks=list
    )
    monkeypatch.setattr("icefem.commands.run.api.run", lambda case, progress: solved)
    cases = [read_case(example_path("small-panel"), {"grillage.frames.spacing_mm": s}) for s in (400, 600)]
    for options in ({"spacing_mm": [400, 600], "capacity_kn": 804}, {"case": cases}):
        result = limit(log, ["a", "b"], **options)
        assert [fit.design_load_kn for fit in result.classes] == pytest.approx(DESIGN * 2)
        assert [count.spacing_mm for count in result.counts] == [400, 600]
    assert any("600 mm apart" in text for text in limit(log, ["a", "b"], case=cases, spacing_mm=400).warnings)
    with pytest.raises(InputError, match="`spacing_mm` has 3 values; give one, or one for each of a, b"):
        limit(log, ["a", "b"], spacing_mm=[400, 600, 300], capacity_kn=804)


def rising_log(seed, count):
    """Loads in proportion to the thickness, which ends at 1.4 m."""
    random = np.random.default_rng(seed)
    ice = random.uniform(0.1, 1.4, count).round(2)
    return pd.DataFrame({"load_kn": ice * random.gumbel(200, 80, count), "ice_m": ice})


def test_default_classes_find_the_limit_of_rising_loads():
    result = limit(rising_log(0, 4000), capacity_kn=1.1 * TRUE[1.2].isf(0.1 / 72))
    assert result.interval_m[0] < 1.1 < result.interval_m[1] < 1.25


@settings(max_examples=15, deadline=None)
@given(st.integers(0, 99), st.integers(3, 200), st.integers(1, 3000))
def test_default_limit_is_never_thicker_than_the_ice_met(seed, count, capacity):
    log = rising_log(seed, count)
    result = limit(log, capacity_kn=capacity)
    assert max(result.limit_thickness_m, *result.interval_m) <= log.ice_m.max() == result.classes[-1].upper_m
    assert sum(fit.count for fit in result.classes) == count


def test_one_period_in_thick_ice_does_not_stretch_the_limit():
    log = rising_log(0, 500)
    log.loc[0, "ice_m"] = 4.0
    assert limit(log, capacity_kn=5000).limit_thickness_m < 1.5


def test_spacing_of_longitudinals_is_no_loaded_length():
    case = read_case(example_path("uikku-bow-ia"), {"grillage.framing": "longitudinal"})
    with pytest.raises(InputError, match="loaded length of a longitudinal"):
        limit(LOG.rename(columns={"load_kn": "load (kN/m)"}), case=case)


def test_figure_draws_the_capacities_across_the_design_loads():
    result = limit(capacity_kn=804, yield_kn=316)
    lines = {line.get_label(): line for line in result.limit_figure().axes[0].lines}
    assert lines["design load, risk 0.1"].get_xydata() == pytest.approx(np.column_stack([UPPER, DESIGN]))
    assert set(lines["capacity, 804 kN"].get_ydata()) == {804}
    assert set(lines["yield, 316 kN"].get_ydata()) == {316}


def test_notebook_shows_a_name_as_text_and_the_plot():
    html = limit(LOG.rename(columns={"load_kn": "<b>$x^$"}), "<b>$x^$", capacity_kn=804)._repr_html_()
    assert "<b>" not in html
    assert "&lt;b&gt;" in html
    assert "data:image/png" in html
