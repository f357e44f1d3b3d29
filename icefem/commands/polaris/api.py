"""`polaris`, the function behind `icefem polaris`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from icefem.commands.polaris.outcome import RiskOutcome, risk_outcome
from icefem.commands.polaris.tables import outcome_tables
from icefem.output.result import Result, Table


@dataclass(frozen=True)
class PolarisResult(RiskOutcome, Result):
    """The risk of an ice regime by IMO MSC.1/Circ.1519.

    Attributes:
        rio: The risk index outcome.
        operation, speed_limit_knots: "normal", "elevated risk" with its speed limit, or "special
            consideration".
    """

    def tables(self) -> list[Table]:
        return outcome_tables(self)


def polaris(
    ice_class: str,
    ice: Mapping[str, float] | Iterable[tuple[str, float]],
    *,
    escort: bool = False,
    decayed: bool = False,
    type_thickness_m: Mapping[str, float] | None = None,
) -> PolarisResult:
    """Find the risk index outcome of IMO MSC.1/Circ.1519 for an ice regime.

    Args:
        ice_class: "PC1" to "PC7", "IA Super", "IA", "IB", "IC" or "none".
        ice: The concentration in tenths, by ice type or thickness. The rest is open water.
        escort: Add the 10 points allowed in voyage planning for an icebreaker's escort.
        decayed: The ice is confirmed as decayed.
        type_thickness_m: The upper thickness in m of "thick-fy" or "second-year" ice.

    Returns:
        The outcome in points, and the level of operation that it gives.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> icefem.polaris("PC6", {"thin-fy-2": 4, "0.9 m": 3}).operation
        'normal'
    """
    regime = ice.items() if isinstance(ice, Mapping) else ice
    return PolarisResult(**vars(risk_outcome(ice_class, regime, escort, decayed, type_thickness_m or {})))
