"""What loads did the ship meet? A Gumbel fit for each gauge and class of ice thickness, with its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from icefem.errors import InputError
from icefem.ice import extremes
from icefem.ice.classes import default_bins
from icefem.ice.doubts import peaks_are_negative, sign_advice
from icefem.ice.extremes import Floats, Gev, Gumbel
from icefem.ice.log import Log, Record
from icefem.ice.options import LogOptions

FEWEST = 3
FEW = 20
# Low, as a log is put to many tests at once.
SIGNIFICANCE = 0.01
PAPER_EXCEEDANCE = 0.1 / 72

FLAGS = {
    "too few values": f"not fitted, as a fit needs at least {FEWEST} values",
    "all equal": "not fitted, as all its values are equal",
    "few values": f"fewer than {FEW} values, so the fit is rough",
    "outlier": "its largest value stands far from the rest; if that is a fault code, name it with --missing",
    "poor fit": "the Gumbel distribution fits poorly; see the return-period plot",
    "heavy tail": "the tail is heavier than Gumbel's, so rare loads are underestimated",
    "dependent": "successive maxima are alike, so the intervals are too narrow; try a longer --period-min",
    "falls with thickness": "the design load is lower than in thinner ice",
}


@dataclass(frozen=True)
class ClassFit:
    """The maxima of one gauge in ice over `lower_m` and up to `upper_m`. Unfitted, its figures are None.

    `mean_m` is the mean thickness of a class that was chosen from the data, and None for the user's own.
    """

    gauge: str
    lower_m: float | None
    upper_m: float | None
    count: int
    unit: str
    largest: float | None = None
    thickest_m: float | None = None
    location: float | None = None
    scale: float | None = None
    location_error: float | None = None
    scale_error: float | None = None
    log_likelihood: float | None = None
    anderson_darling: float | None = None
    p_value: float | None = None
    gev: Gev | None = None
    flags: tuple[str, ...] = ()
    mean_m: float | None = None
    maxima: Floats = field(default_factory=lambda: np.empty(0), repr=False, compare=False)
    _plausible: Gumbel = field(default=Gumbel(np.nan, np.nan), repr=False, compare=False)

    @property
    def label(self) -> str:
        return "all" if self.upper_m is None else f"{self.lower_m:.4g}-{self.upper_m:.4g} m"

    @property
    def stands_at_m(self) -> float:
        """The thickness that the class's loads stand for."""
        return self.mean_m or self.upper_m or 0.0


@dataclass(frozen=True)
class GaugeCount:
    """How many period maxima were classed, and what was left out, by reason."""

    gauge: str
    periods: int
    from_series: bool
    left_out: dict[str, int]
    spacing_mm: float | None = None


@dataclass(frozen=True)
class LoadFits:
    source: str
    method: str
    period_min: float
    confidence: float
    classes: tuple[ClassFit, ...]
    counts: tuple[GaugeCount, ...]
    warnings: tuple[str, ...]


def fitted(fit: ClassFit) -> Gumbel:
    return Gumbel(fit.location, fit.scale)


def plausible(fit: ClassFit) -> Gumbel:
    """The bootstrap's draws of the true distribution."""
    return fit._plausible


def counted(count: int, reason: str) -> str:
    """A reason for leaving out, which starts with a plural, as "1 row without a load"."""
    return f"{count} {reason.replace('s ', ' ', 1) if count == 1 else reason}"


def fit_log(log: Log, options: LogOptions, exceedances: Sequence[float] = (PAPER_EXCEEDANCE,)) -> LoadFits:
    """`exceedances` are the probabilities at which a fit must not fall with thickness."""
    classes: list[ClassFit] = []
    counts, warnings = [], list(log.warnings)
    for record in log.records:
        keep, left_out = _select(record, options)
        loads = record.periods.load
        if np.sum(loads[keep] < 0) > keep.sum() / 2 or peaks_are_negative(record.periods):
            how = " with `negate`" if options.negate else ""
            raise InputError(
                f"{log.source}: {record.name}: most peaks are negative{how}; "
                f"loads must be positive: {sign_advice(options.negate)}"
            )
        own = _flag_falls(list(_fit_classes(record, keep, options)), exceedances)
        if all(fit.scale is None for fit in own):
            raise InputError(f"{log.source}: {record.name}: {_why_no_fit(own, left_out)}")
        classes += own
        counts.append(
            GaugeCount(record.name, int(keep.sum()), record.from_series, left_out, record.spacing_mm)
        )
        warnings += _warnings(record, keep, own)
    return LoadFits(
        log.source,
        options.method,
        options.period_min,
        options.confidence,
        tuple(classes),
        tuple(counts),
        tuple(warnings),
    )


def classed_maxima(record: Record, options: LogOptions) -> tuple[Floats, Floats]:
    """The ice thickness and the load of each period that `fit_log` classes, in the order of the log."""
    keep, _ = _select(record, options)
    return _conditions(record)["thickness"][keep], record.periods.load[keep]


def _conditions(record: Record) -> dict[str, Floats]:
    # Rounded, so that 70 cm is not a hair over 0.7 m.
    return {key: np.round(values, 6) for key, values in record.periods.conditions.items()}


def _select(record: Record, options: LogOptions) -> tuple[np.ndarray, dict[str, int]]:
    """Which periods are classed. One that is left out counts under its first reason."""
    conditions = _conditions(record)
    reasons = {"periods mostly in a gap": record.periods.coverage < options.min_coverage}
    if "thickness" in conditions:
        reasons["periods without a thickness"] = np.isnan(conditions["thickness"])
    for key in {"thickness", "concentration"} & set(conditions):
        reasons["periods in open water"] = reasons.get("periods in open water", False) | (
            conditions[key] == 0
        )
    for key, low, high in options.filters():
        reasons[f"periods without a {key}"] = np.isnan(conditions[key])
        outside = (conditions[key] < (-np.inf if low is None else low)) | (
            conditions[key] > (np.inf if high is None else high)
        )
        reasons[f"periods outside the {key} limits"] = outside
    if "thickness" in conditions and options.bins:
        last = options.bins[-1]
        reasons[f"periods in ice over {last:g} m"] = conditions["thickness"] > last
    keep, left_out = np.ones(len(record.periods.load), bool), dict(record.blank)
    for reason, applies in reasons.items():
        if count := int(np.sum(keep & applies)):
            left_out[reason] = count
        keep &= ~applies
    return keep, left_out


def _fit_classes(record: Record, keep: np.ndarray, options: LogOptions) -> Iterator[ClassFit]:
    conditions = _conditions(record)
    edges: list[tuple[float | None, float | None]] = [(None, None)]
    if "thickness" in conditions and (uppers := options.bins or default_bins(conditions["thickness"][keep])):
        edges = list(zip((0.0, *uppers), uppers, strict=False))
    for place, (lower, upper) in enumerate(edges):
        inside, thickest, mean = keep, None, None
        if lower is not None and upper is not None:
            inside = keep & (conditions["thickness"] > lower) & (conditions["thickness"] <= upper)
            thickest = float(conditions["thickest"][inside].max()) if inside.any() else None
            mean = None if options.bins else round(float(conditions["thickness"][inside].mean()), 6)
        values = record.periods.load[inside]
        largest = float(values.max()) if len(values) else None
        bare = ClassFit(
            record.name, lower, upper, len(values), record.unit, largest, thickest, mean_m=mean, maxima=values
        )
        yield _fit(bare, options, place, in_time=record.periods.start_us is not None)


def _fit(bare: ClassFit, options: LogOptions, place: int, in_time: bool) -> ClassFit:
    values, method = bare.maxima, options.method
    if len(values) < FEWEST:
        return replace(bare, flags=("too few values",))
    if np.ptp(values) <= 1e-12 * np.abs(values).max():
        return replace(bare, flags=("all equal",))
    gumbel = extremes.fit_gumbel(values, method)
    bootstrap = extremes.bootstrap(len(values), method, (options.seed, place))
    statistic = float(extremes.anderson_darling(values, gumbel))
    gev = extremes.fit_gev(values) if len(values) >= 10 else None
    location_error, scale_error = extremes.standard_errors(values, gumbel, method)
    flags = {
        "few values": len(values) < FEW,
        "outlier": len(values) >= 10 and _has_outlier(values),
        "poor fit": bootstrap.p_value(statistic) < SIGNIFICANCE,
        "heavy tail": gev is not None and is_heavy_tailed(gev),
        "dependent": in_time and _is_dependent(values),
    }
    return replace(
        bare,
        location=float(gumbel.location),
        scale=float(gumbel.scale),
        location_error=float(location_error),
        scale_error=float(scale_error),
        log_likelihood=gumbel.log_likelihood(values),
        anderson_darling=statistic,
        p_value=bootstrap.p_value(statistic),
        gev=gev,
        flags=tuple(flag for flag, raised in flags.items() if raised),
        _plausible=bootstrap.plausible(gumbel),
    )


def is_heavy_tailed(gev: Gev, significance: float = SIGNIFICANCE) -> bool:
    return gev.shape > 0 and gev.p_value < significance


def _has_outlier(values: Floats) -> bool:
    """Over 20 scales, taken from the quartiles, above the median: Gumbel odds of 1 in 700 million."""
    low, median, high = np.quantile(values, [0.25, 0.5, 0.75])
    return bool(high > low and values.max() - median > 20 * (high - low) / 1.5725)


def _is_dependent(values: Floats) -> bool:
    """Whether the rank correlation of neighbours is both significant and large enough to matter."""
    ordered = np.sort(values)
    ranks = np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right") - len(values)
    correlation = np.sum(ranks[1:] * 1.0 * ranks[:-1]) / np.sum(ranks**2.0)
    return bool(correlation > max(0.2, 3 / np.sqrt(len(values))))


def _flag_falls(classes: list[ClassFit], exceedances: Sequence[float]) -> list[ClassFit]:
    usable = [(place, fit) for place, fit in enumerate(classes) if fit.scale is not None]
    for count, (place, fit) in enumerate(usable):
        if any(
            _falls(thinner, fit, exceedance, len(usable))
            for _, thinner in usable[:count]
            for exceedance in exceedances
        ):
            classes[place] = replace(fit, flags=(*fit.flags, "falls with thickness"))
    return classes


def _falls(thinner: ClassFit, fit: ClassFit, exceedance: float, classes: int) -> bool:
    if fit.mean_m is None:
        return bool(fitted(fit).level(exceedance) < fitted(thinner).level(exceedance))
    # Among narrow classes some fall by chance, so there the fall must be significant.
    rises = plausible(fit).level(exceedance) >= plausible(thinner).level(exceedance)
    return bool(rises.mean() < SIGNIFICANCE / classes)


def _why_no_fit(classes: Sequence[ClassFit], left_out: dict[str, int]) -> str:
    fullest = max(classes, key=lambda fit: fit.count)
    where = "" if fullest.upper_m is None else " in the fullest class"
    if fullest.count >= FEWEST:
        problem = (
            f"all {fullest.count} maxima{where} are equal ({fullest.largest:g}); a fit needs some spread"
        )
    elif fullest.count:
        noun = "maximum" if fullest.count == 1 else "maxima"
        problem = f"only {fullest.count} {noun}{where}; a fit needs at least {FEWEST}"
    else:
        problem = "no maxima are left to fit"
    dropped = ", ".join(counted(count, reason) for reason, count in left_out.items())
    advice = "; `min_coverage=0` keeps partial periods" if "periods mostly in a gap" in left_out else ""
    return problem + (f" (left out: {dropped}{advice})" if dropped else "")


def _warnings(record: Record, keep: np.ndarray, classes: Sequence[ClassFit]) -> Iterator[str]:
    loads = record.periods.load
    if loads.max() > loads[keep].max():
        largest = f"{loads.max():.4g} {record.unit}"
        yield f"{record.name}: the largest load, {largest}, is in a period that was left out"
    if (none := int(np.sum(loads[keep] <= 0))) > 0:
        yield (
            f"{record.name}: {none} maxima are zero or less, and were fitted with the rest; "
            "if they stand for missing values, name them with --missing"
        )
    yield from flag_warnings(classes)


def flag_warnings(classes: Sequence[ClassFit]) -> Iterator[str]:
    for fit in classes:
        name = fit.gauge if fit.upper_m is None else f"{fit.gauge}, {fit.label}"
        yield from (f"{name}: {FLAGS[flag]}" for flag in fit.flags)
