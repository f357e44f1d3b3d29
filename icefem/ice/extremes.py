"""Extreme-value fits to period maxima.

The Gumbel distribution is G(y) = exp(-exp(-(y - u) / b)), with location u and scale b. Kujala, Kõrgesaar
and Kämäräinen (2018) write α = 1 / b; their eq. 1 has a stray factor α before the exponential.
"""

import math
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Method = Literal["moments", "mle"]

DRAWS = 2000
# Beyond this many values the errors of a fit shrink as 1/sqrt(n), and are scaled rather than simulated.
_MAX_SIMULATED = 1000


@dataclass(frozen=True)
class Gumbel:
    """One distribution, or with arrays for its parameters, many."""

    location: Any
    scale: Any

    def level(self, exceedance: ArrayLike) -> Any:
        """The value that one maximum passes with this probability: eq. 4, with `exceedance` = risk / n."""
        return self.location - self.scale * np.log(-np.log1p(-np.asarray(exceedance)))

    def log_cdf(self, value: ArrayLike) -> Any:
        return -np.exp(np.minimum(-(np.asarray(value) - self.location) / self.scale, 700))

    def log_likelihood(self, values: Floats) -> float:
        reduced = (values - self.location) / self.scale
        return float(np.sum(self.log_cdf(values) - reduced - math.log(self.scale)))


@dataclass(frozen=True)
class Gev:
    """A generalised extreme-value fit. A positive shape is a heavier tail than Gumbel's.

    `p_value` is that of the likelihood-ratio test of shape = 0.
    """

    location: float
    scale: float
    shape: float
    log_likelihood: float
    p_value: float

    def level(self, exceedance: ArrayLike) -> Any:
        from scipy.special import exprel

        reduced = -np.log(-np.log1p(-np.asarray(exceedance)))
        return self.location + self.scale * reduced * exprel(self.shape * reduced)


def fit_gumbel(values: Floats, method: Method) -> Gumbel:
    """Fits along the last axis. By moments it is the paper's eqs. 2 and 3, with the n - 1 deviation."""
    mean = values.mean(axis=-1)
    scale = values.std(axis=-1, ddof=1) * math.sqrt(6) / math.pi
    if method == "moments":
        return Gumbel(mean - np.euler_gamma * scale, scale)
    minimum = values.min(axis=-1)
    excess = (values - minimum[..., None]) / scale[..., None]
    ratio = _mle_scale(excess)
    shift = -ratio * np.log(np.exp(-excess / ratio[..., None]).mean(axis=-1))
    return Gumbel(minimum + shift * scale, ratio * scale)


def _mle_scale(excess: Floats) -> Floats:
    """Solves b = mean(x) - Σ x w / Σ w, w = exp(-x / b), by Newton's method kept inside a bracket.

    The residual rises with b, is negative near zero, and positive at b = mean(x) as min(x) = 0.
    """
    mean = excess.mean(axis=-1)
    low, high, scale = np.zeros_like(mean), mean, np.minimum(1.0, 0.9 * mean)
    for _ in range(200):
        weights = np.exp(-excess / scale[..., None])
        total = weights.sum(axis=-1)
        weights *= excess
        first = weights.sum(axis=-1) / total
        residual = scale - mean + first
        if np.all(np.abs(residual) <= 1e-11 * mean):
            return scale
        variance = (weights * excess).sum(axis=-1) / total - first**2
        low, high = np.where(residual < 0, scale, low), np.where(residual > 0, scale, high)
        newton = scale - residual / (1 + variance / scale**2)
        scale = np.where((newton > 0) & (newton >= low) & (newton <= high), newton, (low + high) / 2)
    raise ArithmeticError("the Gumbel likelihood equation did not converge")


def standard_errors(values: Floats, fit: Gumbel, method: Method) -> tuple[float, float]:
    """Of location and scale: from the observed information, or for moments from their large-sample law."""
    n = len(values)
    if method == "moments":
        # The delta method, with Gumbel's skewness 1.1395 and kurtosis 5.4.
        gamma, spread = np.euler_gamma, math.pi / math.sqrt(6)
        location = math.sqrt(spread**2 + 1.1 * gamma**2 - 1.1395471 * gamma * spread)
        return location * fit.scale / math.sqrt(n), fit.scale * math.sqrt(1.1 / n)
    z = (values - fit.location) / fit.scale
    mixed = np.sum(z * np.exp(-z))
    information = np.array([[n, mixed], [mixed, n + np.sum(z**2 * np.exp(-z))]])
    location, scale = fit.scale * np.sqrt(np.diag(np.linalg.inv(information)))
    return float(location), float(scale)


def anderson_darling(values: Floats, fit: Gumbel) -> Any:
    """The statistic A², along the last axis. It weighs the tails more than other such tests do."""
    n = values.shape[-1]
    each = Gumbel(np.asarray(fit.location)[..., None], np.asarray(fit.scale)[..., None])
    below = np.clip(each.log_cdf(np.sort(values, axis=-1)), -700, -1e-300)
    above = np.log(-np.expm1(below))
    return -n - ((2 * np.arange(1, n + 1) - 1) * (below + above[..., ::-1])).mean(axis=-1)


def undone(fit: Gumbel, errors: Gumbel) -> Gumbel:
    """The distribution whose fit is `fit`, where that of the standard one is `errors`."""
    scale = fit.scale / errors.scale
    return Gumbel(fit.location - scale * errors.location, scale)


@dataclass(frozen=True)
class Bootstrap:
    """Refits of simulated standard Gumbel samples of one size.

    The errors of a fit, measured in its own scale, do not depend on the true parameters. So one simulation
    gives exact intervals for any level, and exact p-values, where the maxima are independent and Gumbel.
    """

    refits: Gumbel
    statistics: Floats

    def plausible(self, fit: Gumbel) -> Gumbel:
        """For each refit, the true parameters that would have led to `fit` by the same error."""
        return undone(fit, self.refits)

    def p_value(self, statistic: float) -> float:
        return float((1 + np.sum(self.statistics >= statistic)) / (1 + len(self.statistics)))


@lru_cache(maxsize=512)
def bootstrap(count: int, method: Method, seed: tuple[int, ...]) -> Bootstrap:
    size = min(count, _MAX_SIMULATED)
    samples = np.random.default_rng(seed).gumbel(size=(DRAWS, size))
    refits, shrink = fit_gumbel(samples, method), math.sqrt(size / count)
    scaled = Gumbel(refits.location * shrink, refits.scale**shrink)
    return Bootstrap(scaled, anderson_darling(samples, refits))


def fit_gev(values: Floats) -> Gev | None:
    """By maximum likelihood; None where that has no regular solution, with a shape inside ±1."""
    from scipy.optimize import minimize
    from scipy.special import chdtrc

    gumbel = fit_gumbel(values, "mle")
    standard = (values - gumbel.location) / gumbel.scale

    def cost(parameters: Floats) -> float:
        location, log_scale, shape = parameters
        z = (standard - location) / math.exp(log_scale)
        if abs(shape) >= 1 or np.min(shape * z) <= -1:
            return math.inf
        reduced = np.log1p(shape * z) / shape if shape else z
        return float(np.mean(log_scale + (1 + shape) * reduced + np.exp(-reduced)))

    simplex = np.vstack([np.zeros(3), np.diag([0.1, 0.1, 0.02])])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # trials outside the distribution's support
        options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-11, "maxiter": 2000}
        best = minimize(cost, np.zeros(3), method="Nelder-Mead", options=options)
    location, log_scale, shape = best.x
    if not best.success or abs(shape) > 0.99:
        return None
    gain = max(0.0, len(values) * (cost(np.zeros(3)) - best.fun))
    return Gev(
        location=float(gumbel.location + location * gumbel.scale),
        scale=float(gumbel.scale * math.exp(log_scale)),
        shape=float(shape),
        log_likelihood=gumbel.log_likelihood(values) + gain,
        p_value=float(chdtrc(1, 2 * gain)),
    )
