"""One Gumbel fit to all of a gauge's maxima, whose location u and scale b follow the ice thickness h.

    ln b = p(x),   u / b = q(x),   x = ln(h + 0.1 m)

p and q are polynomials, fitted by maximum likelihood. They come close to a straight line in h and to
a power of h alike, and b stays positive. A maximum of zero or less is censored: it says only that the
period had no load above zero.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icefem.ice.classes import MIN_CLASS_SIZE
from icefem.ice.extremes import Floats, Gumbel, undone

MIN_MAXIMA = 20
# For degrees 1, 2 and 3: the less the scatter, the closer the curve must be able to follow the loads.
_MAXIMA_FOR_DEGREE = (MIN_MAXIMA, 50, 400)
# Keeps the logarithm from giving the thinnest ice, whose loads matter least, the most leverage.
_OFFSET_M = 0.1
# Times the thickest ice of the range. A lone period beyond that would bend the curve within it.
_STRAY = 2
# One-sided at 5 %, in standard errors. Taking independent maxima for correlated ones costs little.
_SIGNIFICANT_CORRELATION = 1.645
_MAX_CORRELATION = 0.95
# A long log gets fewer draws, so that all of them together hold this many maxima. Of a longer one still,
# a number of stretches are simulated, and their errors scaled by 1 / sqrt(n).
_DRAWS, _MAX_RESAMPLED = 1000, 2_000_000
_STRETCHES, _STRETCH = 200, 25
_MAX_ITERATIONS = 200
_TOLERANCE = 0.05  # of a fit's last step, in standard errors
_MIN_CONVERGED = 0.95  # of the refits


class Basis(NamedTuple):
    centre: float
    spread: float
    degree: int

    def __call__(self, thickness_m: ArrayLike) -> Floats:
        x = (np.log(np.asarray(thickness_m) + _OFFSET_M) - self.centre) / self.spread
        return x[..., None] ** np.arange(self.degree + 1)


@dataclass(frozen=True)
class TrendFit:
    """`coefficients` (2, k) are those of p and q, and `refits` (m, 2, k) the bootstrap's.

    `residuals` are the reduced maxima (y - u) / b, and `correlation` that of their successive normal
    scores. A `block` of 1 means that the maxima were taken as independent.
    """

    basis: Basis
    range_m: tuple[float, float]
    coefficients: Floats
    refits: Floats
    residuals: Floats
    correlation: float
    block: int

    def fitted(self, thickness_m: float) -> Gumbel:
        return _distribution(self.coefficients, self.basis(thickness_m))

    def plausible(self, thickness_m: float) -> Gumbel:
        """For each refit, the true distribution that would have led to the fit by the same error."""
        fit, refits = self.fitted(thickness_m), _distribution(self.refits, self.basis(thickness_m))
        return undone(fit, Gumbel((refits.location - fit.location) / fit.scale, refits.scale / fit.scale))


def _distribution(coefficients: Floats, terms: Floats) -> Gumbel:
    log_scale, ratio = (coefficients @ terms).T
    scale = np.exp(np.clip(log_scale, -100, 100))
    return Gumbel(ratio * scale, scale)


def fit_trend(thickness_m: Floats, loads: Floats, seed: int = 0) -> TrendFit | None:
    """The maxima are in the order of time. None where they are too few, or the likelihood has no maximum."""
    thinnest, thickest = _reach_m(thickness_m)
    is_near = thickness_m <= _STRAY * thickest
    thickness_m, loads = thickness_m[is_near], loads[is_near]
    if np.count_nonzero(loads > 0) < MIN_MAXIMA or thickest <= thinnest or not np.ptp(loads):
        return None
    x = np.log(thickness_m + _OFFSET_M)
    levels = len(np.unique(np.minimum(thickness_m, thickest)))
    degree = min(sum(len(loads) >= count for count in _MAXIMA_FOR_DEGREE), levels - 1)
    basis = Basis(float(x.mean()), float(x.std()), degree)
    terms, start = basis(thickness_m), np.zeros((2, basis.degree + 1))
    start[0, 0] = math.log(np.maximum(loads, 0).mean())
    if not len(found := _maximised(start, terms, np.maximum(loads, 0)[None])):
        return None
    best, random = found[0], np.random.default_rng(seed)
    log_scale, ratio = best @ terms.T
    # A censored maximum gets a residual from the part of the distribution that it stands for.
    censored = -np.log(np.exp(ratio) + random.exponential(size=len(loads)))
    residuals = np.where(loads > 0, loads * np.exp(-log_scale) - ratio, censored)
    kept = _simulated_periods(len(loads))
    correlation, block, resampled = _resampled(residuals, _is_sorted(loads), degree + 1, random)
    refits = _maximised(best, terms[kept], np.maximum(resampled + ratio[kept], 0) * np.exp(log_scale[kept]))
    if len(refits) < _MIN_CONVERGED * len(resampled):
        return None
    refits = best + (refits - best) * math.sqrt(len(kept) / len(loads))
    return TrendFit(basis, (thinnest, thickest), best, refits, residuals, correlation, block)


def _simulated_periods(count: int) -> NDArray[np.intp]:
    if count <= _STRETCHES * _STRETCH:
        return np.arange(count)
    starts = np.linspace(0, count - _STRETCH, _STRETCHES).astype(np.intp)
    return (starts[:, None] + np.arange(_STRETCH)).ravel()


def _reach_m(thickness_m: Floats) -> tuple[float, float]:
    """From the thinnest ice to the thickest that several periods met: a stray one stretches nothing."""
    ordered = np.sort(thickness_m)
    return float(ordered[0]), float(ordered[-min(MIN_CLASS_SIZE // 3, len(ordered) // 10 + 1)])


def _is_sorted(loads: Floats) -> bool:
    """Rows that were sorted by load have lost their order in time."""
    steps = np.sign(np.diff(loads))
    return bool(abs(steps.sum()) > 0.8 * np.abs(steps).sum())


def _maximised(start: Floats, terms: Floats, loads: Floats) -> Floats:
    """The maximum-likelihood coefficients (2, k) of each row of `loads`; rows without any are left out."""
    found, pending = np.tile(start, (len(loads), 1, 1)), np.arange(len(loads))
    steps, costs = np.zeros_like(found), np.full(len(loads), np.inf)
    for _ in range(_MAX_ITERATIONS):
        cost, step, decrement = _newton(found[pending] + steps[pending], terms, loads)
        is_better = cost <= costs[pending]
        better = pending[is_better]
        found[better] += steps[better]
        steps[pending] /= 2
        steps[better], costs[better] = step[is_better], cost[is_better]
        goes_on = ~(is_better & (decrement <= _TOLERANCE**2))
        pending, loads = pending[goes_on], loads[goes_on]
        if not len(pending):
            break
    return np.delete(found + steps, pending, axis=0)


@np.errstate(all="ignore")  # a trial that overflows is turned down by its cost
def _newton(coefficients: Floats, terms: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
    """For each row: the negative log-likelihood, the step, and its squared length in standard errors.

    The one term of the Hessian that could make it indefinite is replaced by its mean.
    """
    size = terms.shape[1]
    products = (terms[:, :, None] * terms[:, None]).reshape(len(terms), -1)
    log_scale, ratio = (coefficients[:, part] @ terms.T for part in (0, 1))
    scaled = loads * np.exp(-log_scale)
    is_load, weight = loads > 0, np.exp(ratio - scaled)
    cost = np.sum(is_load * (log_scale + scaled - ratio) + weight, axis=1)
    by_ratio: Floats = is_load - weight
    mixed = weight * scaled
    gradient = np.hstack([(by_ratio * scaled - is_load) @ terms, by_ratio @ terms])
    first, cross, second = (
        (each @ products).reshape(-1, size, size) for each in (mixed * scaled + is_load, mixed, weight)
    )
    hessian = np.block([[first, cross], [cross, second]])
    hessian += 1e-12 * (1 + np.trace(hessian, axis1=1, axis2=2))[:, None, None] * np.eye(2 * size)
    step = np.linalg.solve(hessian, gradient[..., None])[..., 0]
    return cost, step.reshape(-1, 2, size), np.sum(step * gradient, axis=1)


def _resampled(
    residuals: Floats, is_sorted: bool, terms: int, random: np.random.Generator
) -> tuple[float, int, Floats]:
    """The correlation of `residuals`, the block length, and rows of standard Gumbel values as dependent.

    Plain blocks lose the correlation across their ends. So the first-order autoregression of the normal
    scores is taken out before the blocks are drawn, and put back after: a post-blackened block bootstrap.
    """
    from scipy.special import log_ndtr, ndtri

    count, length = len(residuals), len(_simulated_periods(len(residuals)))
    draws = min(_MAX_RESAMPLED // length, _DRAWS)
    normal = ndtri((residuals.argsort().argsort() + 0.5) / count)
    correlation = 0.0 if is_sorted else float(normal[1:] @ normal[:-1] / (normal @ normal))
    if correlation < _SIGNIFICANT_CORRELATION / math.sqrt(count):
        return correlation, 1, random.gumbel(size=(draws, length))
    innovations = normal[1:] - correlation * normal[:-1]
    innovations = (innovations - innovations.mean()) / innovations.std()
    # The estimate is low by (k + (k + 2) ρ) / n, to first order, where k slow terms were fitted.
    correlation = min(correlation + (terms + (terms + 2) * correlation) / count, _MAX_CORRELATION)
    block = math.ceil(count ** (1 / 3))
    starts = random.integers(len(innovations), size=(-(-length // block), 1, draws))
    series = innovations.take(starts + np.arange(block)[:, None], mode="wrap").reshape(-1, draws)[:length]
    for place in range(1, length):
        series[place] = correlation * series[place - 1] + math.sqrt(1 - correlation**2) * series[place]
    series /= series.std()
    return correlation, block, -np.log(-log_ndtr(series.T))
