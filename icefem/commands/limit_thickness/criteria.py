"""What a limit ice thickness is asked for: the capacities, the risks and a planned voyage."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from icefem.case.fields import AnyCase, Between, InputTable, refuse

Force = Annotated[float, Between(1, 100_000, "kN")]
Hours = Annotated[float, Between(0.001, 1e7, "hours")]
Thickness = Annotated[float, Between(0.001, 15, "m")]


class Criteria(InputTable):
    """`plan` holds the hours of a planned voyage by ice thickness in m."""

    name: str = ""
    model: Annotated[Literal["classes", "trend"], AnyCase()] = "classes"
    capacity_kn: tuple[Force, ...] = ()
    yield_kn: tuple[Force, ...] = ()
    risk: Annotated[float, Between(1e-9, 100)] = 0.1
    yield_risk: Annotated[float, Between(1e-9, 100)] = 1.0
    exposure_h: Hours = 24
    period_min: float
    confidence: float
    plan: tuple[tuple[Thickness, Hours], ...] = ()

    @property
    def periods(self) -> float:
        """n of eq. 4."""
        return self.exposure_h * 60 / self.period_min

    @property
    def exceedances(self) -> tuple[float, float]:
        """The probabilities that one maximum passes the design load: for the capacity, and for yield."""
        return self.risk / self.periods, self.yield_risk / self.periods

    @model_validator(mode="after")
    def _risk_below_count(self) -> Self:
        if self.periods <= max(self.risk, self.yield_risk):
            minimum = max(self.risk, self.yield_risk) * self.period_min / 60
            raise refuse("exposure_h", f"must be over {minimum:.4g} hours, the risk times the period")
        return self
