"""The records of a limit ice thickness."""

from dataclasses import dataclass
from typing import Literal

from icefem.commands.loads.fits import ClassFit, GaugeCount
from icefem.commands.polaris.outcome import PolarisThickness
from icefem.ice.limit import Bound

Model = Literal["classes", "trend", "reference", "gumbel"]
Interval = tuple[float, float]


@dataclass(frozen=True)
class Capacity:
    """The loads on one frame at the side's first limit and at first yield. `name` says what that limit is."""

    capacity_kn: float
    yield_kn: float | None = None
    name: str = "capacity"
    governed_by: str | None = None


@dataclass(frozen=True, kw_only=True)
class DesignLoads:
    design_load_kn: float | None = None
    design_interval_kn: Interval | None = None
    yield_design_load_kn: float | None = None
    yield_design_interval_kn: Interval | None = None


@dataclass(frozen=True)
class ClassLoad(DesignLoads, ClassFit):
    pass


@dataclass(frozen=True)
class TrendPoint:
    gauge: str
    thickness_m: float
    location: float
    scale: float


@dataclass(frozen=True)
class TrendLoad(DesignLoads, TrendPoint):
    pass


@dataclass(frozen=True)
class Limit:
    """A limit thickness. Like it, each end of its interval may lie beyond the loads that are known.

    Loads that were not fitted here give no interval.
    """

    limit_thickness_m: float
    bound: Bound
    interval_m: Interval | None = None
    interval_bounds: tuple[Bound, Bound] | None = None


@dataclass(frozen=True, kw_only=True)
class Trend(Limit):
    """A `block_periods` of 1 is for independent maxima. `gev_limit` is there only where the tail is heavy."""

    degree: int
    correlation: float
    block_periods: int
    p_value: float
    gev_shape: float | None
    gev_limit: Limit | None


@dataclass(frozen=True)
class VoyageRisk:
    """The probabilities that the planned voyage passes each load at least once."""

    hours: float
    capacity_probability: float
    capacity_interval: Interval | None
    yield_probability: float | None
    yield_interval: Interval | None


@dataclass(frozen=True, kw_only=True)
class GaugeLimit(Limit):
    """The limit is the chosen model's. A log has both `class_limit` and `trend`, whichever that is."""

    gauge: str
    capacity_kn: float
    capacity_name: str
    yield_kn: float | None
    yield_limit: Limit | None
    voyage: VoyageRisk | None
    governed_by: str | None = None
    class_limit: Limit | None = None
    trend: Trend | None = None


@dataclass(frozen=True)
class Difference:
    """One particular of the reference ship, beside that of the side assessed."""

    gauge: str
    particular: str
    reference: str
    own: str


@dataclass(frozen=True, kw_only=True)
class LimitThickness(GaugeLimit):
    """The figures of the gauge that governs, then those of every gauge."""

    name: str = ""
    source: str
    model: Model = "classes"
    method: str
    period_min: float
    confidence: float
    exposure_h: float
    risk: float
    yield_risk: float
    polaris: PolarisThickness | None
    gauges: tuple[GaugeLimit, ...]
    classes: tuple[ClassLoad, ...]
    trend_loads: tuple[TrendLoad, ...] = ()
    counts: tuple[GaugeCount, ...]
    differences: tuple[Difference, ...] = ()
    warnings: tuple[str, ...]

    @property
    def is_measured(self) -> bool:
        """Whether the loads are of the user's own log."""
        return self.model in ("classes", "trend")
