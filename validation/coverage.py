"""How often the 90 % interval of the limit thickness holds the true one, in seeded synthetic voyages.

    python -m validation.coverage [classes | trend]

The true limit is the paper's construction (eq. 4 at each class's upper thickness, joined by straight lines)
applied to the distributions that the loads are drawn from. The first rows keep the method's assumptions, and
must cover in 85 to 95 % of voyages. The others each break one, to show what that costs.
The classes are the paper's, but for the last row.

For the trend the loads rise with the thickness in every row, and each row but that of the heavy tail
must cover in 85 to 95 % of voyages. None of their laws is of the trend's own form.

A voyage is flagged if a class has a flag or, for the trend, if a GEV's limit is shown beside it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy import stats

from icefem.commands.limit_thickness import measured
from icefem.commands.limit_thickness.api import LimitThicknessResult, limit_thickness
from icefem.examples.voyage import BOW_GUMBEL_KN, synthetic_voyage, wandering
from validation.parts import Measured, run_parts

VOYAGES = 500
CAPACITY_KN = 804  # Kujala et al. (2018), Table 3: the IA bow
EXCEEDANCE = 0.1 / 72
UPPER_M = np.array(list(BOW_GUMBEL_KN))
LOCATION_KN, SCALE_KN = np.array(list(BOW_GUMBEL_KN.values())).T
HEAVY_SHAPE = 0.1

Loads = Callable[[np.random.Generator, np.ndarray], np.ndarray]


def _by_class(thickness_m: np.ndarray, reduced: np.ndarray) -> np.ndarray:
    classes = np.searchsorted(UPPER_M, thickness_m)
    return LOCATION_KN[classes] + SCALE_KN[classes] * reduced


def dependent(random: np.random.Generator, thickness_m: np.ndarray) -> np.ndarray:
    normal = wandering(random, len(thickness_m), 0.5)
    return _by_class(thickness_m, stats.gumbel_r.ppf(stats.norm.cdf(normal)))


def heavy_tailed(random: np.random.Generator, thickness_m: np.ndarray) -> np.ndarray:
    return _by_class(thickness_m, stats.genextreme.ppf(random.random(len(thickness_m)), -HEAVY_SHAPE))


def broken_line(thickness_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The tabled distributions hold at the upper thicknesses alone, and loads are lower in between."""
    location, scale = (np.interp(thickness_m, [0, *UPPER_M], [0, *end]) for end in (LOCATION_KN, SCALE_KN))
    return location, scale


def rising(random: np.random.Generator, thickness_m: np.ndarray) -> np.ndarray:
    return random.gumbel(*broken_line(thickness_m))


@dataclass(frozen=True)
class Scenario:
    name: str
    periods: int = 500  # as on the paper's voyage
    method: str = "moments"
    capacity_kn: float = CAPACITY_KN
    loads: Loads | None = None
    shape: float = 0
    default_classes: bool = False

    def true_limit_m(self) -> float:
        design = stats.genextreme.isf(EXCEEDANCE, -self.shape, LOCATION_KN, SCALE_KN)
        return float(np.interp(self.capacity_kn, design, UPPER_M))

    @property
    def must_cover(self) -> bool:
        return self.loads is None

    def found(self, seed: int) -> LimitThicknessResult:
        log = synthetic_voyage(seed, self.periods)
        if self.loads:
            log["bow_kn"] = self.loads(np.random.default_rng([seed, 1]), log["thickness_m"].to_numpy())
        bins = None if self.default_classes else list(BOW_GUMBEL_KN)
        # The trend, which is only shown beside the classes' limit, would take most of the time.
        with patch.object(measured, "fit_trend", lambda *_: None):
            return limit_thickness(
                log, "bow_kn", "thickness_m", capacity_kn=self.capacity_kn, method=self.method, bins=bins
            )


SCENARIOS = (
    Scenario("500 maxima, moments"),
    Scenario("500 maxima, maximum likelihood", method="mle"),
    Scenario("150 maxima", periods=150),
    Scenario("2000 maxima", periods=2000),
    Scenario("limit at a class's bound", capacity_kn=716),
    Scenario("successive maxima correlated by 0.5", loads=dependent),
    Scenario(f"heavy tail, GEV shape {HEAVY_SHAPE}", loads=heavy_tailed, shape=HEAVY_SHAPE),
    Scenario("loads rise within each class", loads=rising),
    Scenario("the same, default classes", loads=rising, default_classes=True),
)


Law = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
LAWS: dict[str, Law] = {
    "broken line": broken_line,
    "straight line": lambda thickness_m: (60 + 110 * thickness_m, 25 + 45 * thickness_m),
    "power of 0.6": lambda thickness_m: (180 * thickness_m**0.6, 75 * thickness_m**0.6),
    "power of 1.5": lambda thickness_m: (130 * thickness_m**1.5, 50 * thickness_m**1.5),
}


@dataclass(frozen=True)
class TrendScenario:
    """`correlation` is that of successive normal scores."""

    law: str
    periods: int = 500
    correlation: float = 0
    shape: float = 0
    capacity_kn: float = CAPACITY_KN

    @property
    def name(self) -> str:
        correlated = f", correlated by {self.correlation}" if self.correlation else ""
        heavy = f", GEV shape {self.shape}" if self.shape else ""
        count = f", {self.periods} maxima" if self.periods != TrendScenario.periods else ""
        return f"{self.law}{count}{correlated}{heavy}"

    @property
    def must_cover(self) -> bool:
        return not self.shape

    def true_limit_m(self) -> float:
        thickness_m = np.linspace(0.1, 2, 1901)
        design = stats.genextreme.isf(EXCEEDANCE, -self.shape, *LAWS[self.law](thickness_m))
        return float(np.interp(self.capacity_kn, design, thickness_m))

    def found(self, seed: int) -> LimitThicknessResult:
        log = synthetic_voyage(seed, self.periods)
        normal = wandering(np.random.default_rng([seed, 1]), self.periods, self.correlation)
        parameters = LAWS[self.law](log["thickness_m"].to_numpy())
        log["bow_kn"] = stats.genextreme.ppf(stats.norm.cdf(normal), -self.shape, *parameters)
        # One class and no times, which save time and leave the trend as it is.
        options: dict[str, Any] = {"bins": [UPPER_M[-1]], "time": "none", "model": "trend"}
        return limit_thickness(log, "bow_kn", "thickness_m", capacity_kn=self.capacity_kn, **options)


TREND_SCENARIOS = (
    *map(TrendScenario, LAWS),
    TrendScenario("broken line", correlation=0.5),
    TrendScenario("straight line", correlation=0.5),
    TrendScenario("straight line", correlation=0.8),
    TrendScenario("broken line", periods=150),
    TrendScenario("broken line", periods=2000, correlation=0.5),
    TrendScenario("straight line", shape=HEAVY_SHAPE),
)


def simulate(scenario: Scenario | TrendScenario, voyages: int) -> pd.DataFrame:
    """One row for each voyage. An end of the interval beyond the classes is open."""
    truth, rows = scenario.true_limit_m(), []
    for seed in range(voyages):
        result = scenario.found(seed)
        assert result.interval_m and result.interval_bounds
        (low, high), (low_bound, high_bound) = result.interval_m, result.interval_bounds
        gev = result.trend.gev_limit if result.trend else None
        rows.append(
            {
                "limit_m": result.limit_thickness_m,
                "too_thick": low_bound != "below" and low > truth,
                "too_thin": high_bound != "at least" and high < truth,
                "flagged": bool(gev) if result.model == "trend" else any(fit.flags for fit in result.classes),
            }
        )
    return pd.DataFrame(rows).assign(covers=lambda rows: ~(rows.too_thick | rows.too_thin))


def coverage(scenarios: Sequence[Scenario | TrendScenario]) -> Measured:
    rows, passed = [], True
    error = 100 * np.sqrt(0.09 / VOYAGES)
    note = f"{VOYAGES} voyages a row; standard error {error:.1f} points."
    for scenario in scenarios:
        found = simulate(scenario, VOYAGES)
        shares = 100 * found[["covers", "too_thick", "too_thin", "flagged"]].mean()
        print(scenario.name, shares.round(1).to_dict(), flush=True)
        passed &= not scenario.must_cover or 85 <= shares.covers <= 95
        limits = f"{scenario.true_limit_m():.2f}, {found.limit_m.median():.2f}"
        rows.append([scenario.name, limits, f"{shares.covers:.1f}"])
        if scenario.shape:
            note += f" Of the heavy-tailed ones, {shares.flagged:.0f} % are flagged."
    return Measured(("voyage", "limit, m: true, median found", "covered, %"), rows, note, passed)


if __name__ == "__main__":
    parts = {"classes": lambda: coverage(SCENARIOS), "trend": lambda: coverage(TREND_SCENARIOS)}
    run_parts("coverage", __doc__, parts)
