"""How thick may the ice be? The gauges' limits gathered into one result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from icefem.commands.limit_thickness.criteria import Criteria
from icefem.commands.limit_thickness.doubts import Doubt, merged
from icefem.commands.limit_thickness.figures import (
    Capacity,
    ClassLoad,
    Difference,
    GaugeLimit,
    LimitThickness,
    Model,
    TrendLoad,
)
from icefem.commands.loads.fits import GaugeCount
from icefem.commands.polaris.outcome import PolarisThickness


@dataclass
class Assessed:
    """What a source of loads finds for its gauges."""

    source: str
    model: Model
    method: str
    counts: Sequence[GaugeCount]
    gauges: list[GaugeLimit] = field(default_factory=list)
    classes: list[ClassLoad] = field(default_factory=list)
    trend_loads: list[TrendLoad] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


class LoadSource(Protocol):
    """It refuses what it cannot use as it is made, before any capacity is computed."""

    @property
    def gauges(self) -> list[str]: ...

    def assess(self, capacities: Mapping[str, Capacity]) -> Assessed: ...


def gathered(
    found: Assessed, name: str, criteria: Criteria, polaris: PolarisThickness | None, doubts: Sequence[Doubt]
) -> LimitThickness:
    def severity(gauge: GaugeLimit) -> tuple[bool, float, bool, float]:
        loads = found.trend_loads if found.model == "trend" else found.classes
        highest = max(each.design_load_kn or 0 for each in loads if each.gauge == gauge.gauge)
        return (
            gauge.bound != "below",
            gauge.limit_thickness_m,
            gauge.bound != "exact",
            gauge.capacity_kn - highest,
        )

    governing = min(found.gauges, key=severity)
    return LimitThickness(
        **vars(governing),
        name=name,
        source=found.source,
        model=found.model,
        method=found.method,
        period_min=criteria.period_min,
        confidence=criteria.confidence,
        exposure_h=criteria.exposure_h,
        risk=criteria.risk,
        yield_risk=criteria.yield_risk,
        polaris=polaris,
        gauges=tuple(found.gauges),
        classes=tuple(found.classes),
        trend_loads=tuple(found.trend_loads),
        counts=tuple(found.counts),
        differences=tuple(found.differences),
        warnings=merged([*doubts, *found.doubts], governing.gauge),
    )
