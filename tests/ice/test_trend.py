"""The trend's fit against scipy, on synthetic maxima."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from icefem.examples.voyage import wandering
from icefem.ice.trend import fit_trend

EXCEEDANCE = 0.1 / 72


def voyage(count, seed=0, correlation=0.0, location=200):
    random = np.random.default_rng(seed)
    ice = np.sort(random.uniform(0.1, 1.5, count)).round(2)
    return ice, ice * stats.gumbel_r.ppf(stats.norm.cdf(wandering(random, count, correlation)), location, 80)


@pytest.mark.parametrize("location", [200, 20])
def test_the_fit_maximises_scipys_likelihood_with_zeros_censored(location):
    ice, loads = voyage(300, location=location)
    fit = fit_trend(ice, np.maximum(loads, 0))

    def cost(coefficients):
        log_scale, ratio = coefficients.reshape(2, -1) @ fit.basis(ice).T
        law = stats.gumbel_r(ratio * np.exp(log_scale), np.exp(log_scale))
        return -np.where(loads > 0, law.logpdf(loads), law.logcdf(0)).sum()

    best = optimize.minimize(cost, fit.coefficients.ravel() + 0.1)
    assert fit.coefficients.ravel() == pytest.approx(best.x, abs=2e-3)


@pytest.mark.parametrize("count", [4000, 40_000])
def test_a_long_log_gives_the_true_level_within_a_narrow_interval(count):
    fit = fit_trend(*voyage(count))
    truth, draws = stats.gumbel_r(200, 80).isf(EXCEEDANCE), fit.plausible(1.0).level(EXCEEDANCE)
    assert abs(fit.fitted(1.0).level(EXCEEDANCE) - truth) < 3 * draws.std()
    # No better than the Cramér-Rao bound of one Gumbel distribution, and the cubic costs under twice that.
    reduced = stats.gumbel_r.isf(EXCEEDANCE)
    bound = 80 * np.sqrt((1.1087 + 0.5140 * reduced + 0.6079 * reduced**2) / count)
    assert bound < draws.std() < 2 * bound


def test_correlated_maxima_are_resampled_in_blocks():
    """The variance of a mean grows by (1 + ρ) / (1 - ρ) = 4 in a first-order autoregression."""
    plain, correlated = (fit_trend(*voyage(2000, correlation=each)) for each in (0, 0.6))
    assert (plain.block, correlated.block) == (1, 13)
    assert correlated.correlation == pytest.approx(0.6, abs=0.06)
    errors = [(each.plausible(0.8).level(0.4) / each.fitted(0.8).scale).std() for each in (plain, correlated)]
    assert errors[1] / errors[0] == pytest.approx(2, rel=0.15)


def test_rows_sorted_by_load_are_not_taken_as_correlated():
    ice, loads = voyage(300)
    order = np.argsort(loads)
    assert fit_trend(ice[order], loads[order]).block == 1


@settings(max_examples=15)
@given(st.integers(0, 99), st.integers(20, 150), st.floats(1e-2, 1e3))
def test_the_fit_follows_the_unit_of_the_loads(seed, count, factor):
    ice, loads = voyage(count, seed)
    first, second = (fit_trend(ice, each * loads).fitted(1.0).level(EXCEEDANCE) for each in (1, factor))
    assert second == pytest.approx(factor * first, rel=1e-6)


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(st.sampled_from([0.1, 0.5, 0.51, 3]), st.sampled_from([-5, 0, 1, 2, 1e6])), min_size=25
    )
)
def test_degenerate_maxima_give_a_finite_fit_or_none(rows):
    fit = fit_trend(*np.array(rows, float).T)
    assert fit is None or np.isfinite(fit.refits).all()


def test_no_fit_without_enough_maxima_or_thicknesses():
    ice, loads = voyage(200)
    assert fit_trend(ice[:19], loads[:19]) is None
    assert fit_trend(np.ones(200), loads) is None
    assert fit_trend(np.repeat([0.5, 1.0], 100), np.repeat([100.0, 200.0], 100)) is None
