"""The limit from a ship's own log: by classes of ice thickness, and by one trend through all of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from icefem.commands.limit_thickness.assessment import Assessed
from icefem.commands.limit_thickness.criteria import Criteria
from icefem.commands.limit_thickness.curves import (
    LoadCurve,
    class_curve,
    class_estimate,
    crossing,
    design_loads,
    gauge_limit,
    trend_curve,
)
from icefem.commands.limit_thickness.doubts import Doubt, Weight, attributed
from icefem.commands.limit_thickness.figures import Capacity, ClassLoad, GaugeLimit, Limit, Trend, TrendLoad
from icefem.commands.limit_thickness.tables import limit_text
from icefem.commands.loads.fits import (
    FLAGS,
    SIGNIFICANCE,
    ClassFit,
    classed_maxima,
    fit_log,
    flag_warnings,
    is_heavy_tailed,
)
from icefem.errors import InputError
from icefem.ice import extremes
from icefem.ice.log import Log
from icefem.ice.options import LogOptions
from icefem.ice.trend import MIN_MAXIMA, TrendFit, fit_trend

_FLAG_WEIGHTS = {"outlier": Weight.MISREAD, "heavy tail": Weight.TOO_THICK}
# Two limits that are closer than this fraction agree, as no log knows its ice thickness so well.
_AGREEMENT = 0.03
# Higher than for a class: a gauge has only this one test, and a heavy tail that is missed errs on the
# unsafe side.
_TAIL_SIGNIFICANCE = 0.05


class Measured:
    def __init__(self, log: Log, options: LogOptions, criteria: Criteria, has_yield: bool) -> None:
        self._log, self._criteria, self._seed = log, criteria, options.seed
        self._fits = fit_log(log, options, criteria.exceedances[: 1 + has_yield])
        _check_are_forces(log)
        self._trends = {
            each.name: fit_trend(*classed_maxima(each, options), options.seed) for each in log.records
        }
        for gauge in self.gauges:
            if criteria.model == "trend" and not self._trends[gauge]:
                raise InputError(
                    f'{log.source}: {gauge}: `model="trend"` finds no fit. It needs {MIN_MAXIMA} maxima or '
                    "more, with some scatter, in more than one thickness of ice"
                )
            for thickness, _ in criteria.plan:
                self._curves(gauge)[criteria.model].at(thickness)

    @property
    def gauges(self) -> list[str]:
        return [count.gauge for count in self._fits.counts]

    def _classes(self, gauge: str) -> list[ClassFit]:
        return [fit for fit in self._fits.classes if fit.gauge == gauge]

    def _curves(self, gauge: str) -> dict[str, LoadCurve]:
        trend = self._trends[gauge]
        return {"classes": class_curve(self._classes(gauge))} | (
            {"trend": trend_curve(gauge, trend)} if trend else {}
        )

    def assess(self, capacities: Mapping[str, Capacity]) -> Assessed:
        fits, criteria = self._fits, self._criteria
        found = Assessed(
            fits.source, criteria.model, fits.method, fits.counts, doubts=list(self._log_doubts())
        )
        found.classes = [class_load(fit, criteria) for fit in fits.classes]
        for gauge, capacity in capacities.items():
            curves, rare = self._curves(gauge), criteria.exceedances[0]
            limit = replace(
                gauge_limit(curves[criteria.model], capacity, criteria),
                class_limit=curves["classes"].limit(capacity.capacity_kn, rare, criteria.confidence),
            )
            if trend := self._trends[gauge]:
                limit = replace(limit, trend=self._trend(trend, curves["trend"], capacity.capacity_kn))
                found.trend_loads += _trend_loads(curves["trend"], criteria)
            found.gauges.append(limit)
            found.doubts += _trend_doubts(limit, criteria.model)
            if criteria.model == "classes":
                found.doubts += _reach_doubts(self._classes(gauge), limit)
        return found

    def _trend(self, fit: TrendFit, curve: LoadCurve, capacity_kn: float) -> Trend:
        """The tests of a class's fit are made on the reduced maxima, which share one distribution."""
        rare, residuals = self._criteria.exceedances[0], fit.residuals
        statistic = extremes.anderson_darling(residuals, extremes.fit_gumbel(residuals, "moments"))
        gev, gev_limit = extremes.fit_gev(residuals), None
        if gev and is_heavy_tailed(gev, _TAIL_SIGNIFICANCE):
            loads = [best.location + best.scale * gev.level(rare) for best, _ in curve.estimates]
            gev_limit = crossing(curve.places_m, loads, capacity_kn)
        return Trend(
            **vars(curve.limit(capacity_kn, rare, self._criteria.confidence)),
            degree=fit.basis.degree,
            correlation=fit.correlation,
            block_periods=fit.block,
            p_value=extremes.bootstrap(len(residuals), "moments", (self._seed,)).p_value(statistic),
            gev_shape=gev.shape if gev else None,
            gev_limit=gev_limit,
        )

    def _log_doubts(self) -> Iterator[Doubt]:
        """With the trend as the model, the classes' own shortcomings are left to their table."""
        of_flags = set(flag_warnings(self._fits.classes))
        for warning in (each for each in self._fits.warnings if each not in of_flags):
            yield attributed(
                Weight.MISREAD if warning in self._log.warnings else Weight.FIT, warning, self.gauges
            )
        for fit in self._fits.classes:
            for flag in fit.flags:
                if self._criteria.model == "classes" or flag == "outlier":
                    yield Doubt(_FLAG_WEIGHTS.get(flag, Weight.FIT), FLAGS[flag], fit.gauge, fit.label)


def class_load(fit: ClassFit, criteria: Criteria) -> ClassLoad:
    loads = {} if fit.scale is None else vars(design_loads(class_estimate(fit), criteria))
    return ClassLoad(**vars(fit), **loads)


def _trend_loads(curve: LoadCurve, criteria: Criteria) -> Iterator[TrendLoad]:
    for place, (best, draws) in zip(curve.places_m.tolist(), curve.estimates, strict=True):
        loads = design_loads((best, draws), criteria)
        yield TrendLoad(curve.gauge, place, float(best.location), float(best.scale), **vars(loads))


def _check_are_forces(log: Log) -> None:
    for record in (each for each in log.records if each.unit != "kN"):
        advice = 'it must be a force; if it is one, give its unit after the heading: "HEADING [kN]"'
        if record.unit == "kN/m":
            advice = (
                "to turn it into the load on one frame, give `spacing_mm`: "
                "the spacing of transverse frames, or the loaded length of a longitudinal"
            )
        raise InputError(f"{log.source}: {record.name} is in {record.unit}; {advice}")


def _is_thinner(one: Limit, other: Limit) -> bool:
    """A bound shows that only from the right side."""
    if one.bound == "at least" or other.bound == "below":
        return False
    return one.limit_thickness_m < (1 - _AGREEMENT) * other.limit_thickness_m


def _trend_doubts(limit: GaugeLimit, model: str) -> Iterator[Doubt]:
    trend, classes = limit.trend, limit.class_limit
    if not (trend and classes):
        return
    if _is_thinner(trend, classes):
        advice = "; --model trend makes it the result" if model == "classes" else ""
        text = (
            f"the trend's limit, {limit_text(trend)}, is thinner than the classes', "
            f"{limit_text(classes)}{advice}"
        )
        yield Doubt(Weight.TOO_THICK if model == "classes" else Weight.FIT, text, limit.gauge)
    if trend.gev_limit and _is_thinner(trend.gev_limit, limit):
        text = (
            "about the trend the tail is heavier than Gumbel's, and a GEV puts the limit at "
            f"{limit_text(trend.gev_limit)}"
        )
        yield Doubt(Weight.TOO_THICK, text, limit.gauge)
    elif model == "trend" and trend.p_value < SIGNIFICANCE:
        text = "the maxima about the trend fit the Gumbel distribution poorly; compare with the classes"
        yield Doubt(Weight.FIT, text, limit.gauge)


def _reach_doubts(classes: Sequence[ClassFit], limit: GaugeLimit) -> Iterator[Doubt]:
    """Where the limit rests on less than the classes' bounds suggest."""
    if limit.bound != "below":
        usable = [fit for fit in classes if fit.scale is not None]
        last = next((fit for fit in usable if limit.limit_thickness_m <= (fit.upper_m or 0)), usable[-1])
        if last.stands_at_m > 1.05 * (last.thickest_m or 0):
            text = (
                f"its loads stand for {last.upper_m:g} m, but come from ice known to reach only "
                f"{last.thickest_m:.2f} m, so the limit may be too thick; "
                "end the class at the thickest ice met, or leave out --bins"
            )
            yield Doubt(Weight.TOO_THICK, text, limit.gauge, last.label)
    for fit in classes:
        within = (fit.lower_m or 0) < limit.limit_thickness_m and limit.bound != "below"
        if fit.scale is None and within and (fit.largest or 0) > limit.capacity_kn:
            yield Doubt(
                Weight.TOO_THICK,
                "this unfitted class holds a load above the capacity",
                limit.gauge,
                fit.label,
            )
