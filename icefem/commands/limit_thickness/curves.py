"""A gauge's loads against the ice thickness, and where they meet a capacity.

Sections 2.4 and 5 of Kujala, Kõrgesaar and Kämäräinen (2018), for any model of the loads.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from icefem.commands.limit_thickness.criteria import Criteria
from icefem.commands.limit_thickness.figures import (
    Capacity,
    DesignLoads,
    GaugeLimit,
    Interval,
    Limit,
    VoyageRisk,
)
from icefem.commands.loads.fits import ClassFit, fitted, plausible
from icefem.errors import InputError
from icefem.ice.extremes import Floats, Gumbel
from icefem.ice.limit import bounded, central_interval, first_crossing
from icefem.ice.trend import TrendFit

# A distribution, and the bootstrap's draws of the true one where there are any.
Estimate = tuple[Gumbel, Gumbel | None]

_TREND_PLACES = 25


@dataclass(frozen=True)
class LoadCurve:
    """The design loads are interpolated between `places_m`. `at` refuses a thickness that is not covered."""

    gauge: str
    places_m: Floats
    estimates: Sequence[Estimate]
    at: Callable[[float], Estimate]

    def limit(self, load_kn: float, exceedance: float, confidence: float) -> Limit:
        found = crossing(self.places_m, [best.level(exceedance) for best, _ in self.estimates], load_kn)
        if not (levels := [draws.level(exceedance) for _, draws in self.estimates if draws]):
            return found
        ends = central_interval(first_crossing(self.places_m, np.column_stack(levels), load_kn), confidence)
        low, high = (bounded(self.places_m, end) for end in ends)
        return Limit(found.limit_thickness_m, found.bound, (low[0], high[0]), (low[1], high[1]))

    def passing(self, load_kn: float, criteria: Criteria) -> tuple[float, Interval | None]:
        """The probability that the planned voyage passes the load at least once."""
        legs = [(*self.at(metres), hours * 60 / criteria.period_min) for metres, hours in criteria.plan]
        probability = abs(float(np.expm1(sum(count * best.log_cdf(load_kn) for best, _, count in legs))))
        if not (logs := [count * draws.log_cdf(load_kn) for _, draws, count in legs if draws]):
            return probability, None
        return probability, central_interval(np.abs(np.expm1(np.sum(logs, axis=0))), criteria.confidence)


def crossing(places_m: Floats, loads_kn: Sequence[float] | Floats, load_kn: float) -> Limit:
    return Limit(*bounded(places_m, first_crossing(places_m, np.asarray(loads_kn), load_kn)[0]))


def class_estimate(fit: ClassFit) -> Estimate:
    return fitted(fit), plausible(fit) if fit.count else None


def class_curve(classes: Sequence[ClassFit]) -> LoadCurve:
    gauge, usable = classes[0].gauge, [fit for fit in classes if fit.scale is not None]

    def at(thickness_m: float) -> Estimate:
        for fit in usable:
            if (fit.lower_m or 0) < thickness_m <= (fit.upper_m or 0):
                return class_estimate(fit)
        raise _not_covered(gauge, thickness_m, ", ".join(fit.label for fit in usable))

    return LoadCurve(
        gauge, np.array([fit.stands_at_m for fit in usable]), list(map(class_estimate, usable)), at
    )


def trend_curve(gauge: str, trend: TrendFit) -> LoadCurve:
    thinnest, thickest = trend.range_m

    def at(thickness_m: float) -> Estimate:
        if thickness_m > thickest:
            raise _not_covered(gauge, thickness_m, f"up to {thickest:.4g} m")
        covered = max(thickness_m, thinnest)
        return trend.fitted(covered), trend.plausible(covered)

    places = np.linspace(thinnest, thickest, _TREND_PLACES)
    return LoadCurve(gauge, places, list(map(at, places)), at)


def _not_covered(gauge: str, thickness_m: float, covered: str) -> InputError:
    return InputError(f"plan: {thickness_m:g} m: {gauge} has no fit for that thickness, only for {covered}")


def design_loads(estimate: Estimate, criteria: Criteria) -> DesignLoads:
    (best, draws), (rare, common) = estimate, criteria.exceedances
    return DesignLoads(
        design_load_kn=float(best.level(rare)),
        design_interval_kn=central_interval(draws.level(rare), criteria.confidence) if draws else None,
        yield_design_load_kn=float(best.level(common)),
        yield_design_interval_kn=central_interval(draws.level(common), criteria.confidence)
        if draws
        else None,
    )


def gauge_limit(curve: LoadCurve, capacity: Capacity, criteria: Criteria) -> GaugeLimit:
    (rare, common), confidence, yield_kn = criteria.exceedances, criteria.confidence, capacity.yield_kn
    voyage = None
    if criteria.plan:
        hours = sum(hours for _, hours in criteria.plan)
        at_yield = curve.passing(yield_kn, criteria) if yield_kn else (None, None)
        voyage = VoyageRisk(hours, *curve.passing(capacity.capacity_kn, criteria), *at_yield)
    yield_limit = curve.limit(yield_kn, common, confidence) if yield_kn else None
    return against(
        curve.gauge, capacity, curve.limit(capacity.capacity_kn, rare, confidence), yield_limit, voyage
    )


def against(
    gauge: str,
    capacity: Capacity,
    limit: Limit,
    yield_limit: Limit | None = None,
    voyage: VoyageRisk | None = None,
) -> GaugeLimit:
    return GaugeLimit(
        **vars(limit),
        gauge=gauge,
        capacity_kn=capacity.capacity_kn,
        capacity_name=capacity.name,
        governed_by=capacity.governed_by,
        yield_kn=capacity.yield_kn,
        yield_limit=yield_limit,
        voyage=voyage,
    )
