"""May the ship enter this ice? POLARIS's answer for an ice regime, and its thickest ice for a class."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real

from icefem.case.ship import Ship
from icefem.errors import InputError
from icefem.ice import polaris


@dataclass(frozen=True)
class IceShare:
    type: str
    tenths: float
    risk_index: int


@dataclass(frozen=True)
class PolarisThickness:
    """The thickest ice for normal operation at ten tenths; None where POLARIS sets no limit.

    A figure of 1 or 2.5 m is itself excluded, as the circular's columns are "less than" those.
    `preliminary_assisted_m` is the figure of 2014 that Kujala et al. (2018) compare with in their Table 4.
    """

    ice_class: str
    alone_m: float | None
    escorted_m: float | None
    preliminary_assisted_m: float | None


@dataclass(frozen=True)
class RiskOutcome:
    ice_class: str
    rio: float
    operation: str
    speed_limit_knots: int | None
    escorted: bool
    decayed: bool
    ice: tuple[IceShare, ...]
    thickness: PolarisThickness
    warnings: tuple[str, ...]


def polaris_thickness(
    ice_class: str, type_thickness_m: Mapping[str, float], decayed: bool = False
) -> PolarisThickness:
    row, upper = polaris.polaris_class(ice_class), polaris.type_thicknesses(type_thickness_m)
    limits = (upper[polaris.thickest_normal_type(row, escorted, decayed)] for escorted in (False, True))
    alone, escorted = (limit if math.isfinite(limit) else None for limit in limits)
    preliminary = None if decayed else polaris.PRELIMINARY_ASSISTED_M.get(row)
    return PolarisThickness(row, alone, escorted, preliminary)


def polaris_beside(
    ice_class: str | None, ships: Iterable[Ship], type_thickness_m: Mapping[str, float]
) -> tuple[PolarisThickness | None, list[str]]:
    """For the class asked for, else for the one that the ships share; with its warnings."""
    warnings = polaris.ignored_thicknesses(type_thickness_m)
    classes = [ice_class] if ice_class else sorted({ship.ice_class for ship in ships})
    try:
        return (polaris_thickness(classes[0], type_thickness_m) if len(classes) == 1 else None), warnings
    except InputError:
        if ice_class:
            raise
        return None, [f"POLARIS has no values for {classes[0]}; name an equivalent class with --ice-class"]


def risk_outcome(
    ice_class: str,
    regime: Iterable[tuple[str, float]],
    escorted: bool,
    decayed: bool,
    type_thickness_m: Mapping[str, float],
) -> RiskOutcome:
    """RIO = Σ tenths × risk index value. Whatever the ice leaves of ten tenths is open water."""
    row, upper = polaris.polaris_class(ice_class), polaris.type_thicknesses(type_thickness_m)
    tenths: dict[str, float] = {}
    for text, share in regime:
        name = polaris.ice_type(text, upper)
        if isinstance(share, bool) or not isinstance(share, Real) or not 0 <= share <= 10:
            raise InputError(f"ice {text} = {share}: must be a concentration from 0 to 10 tenths")
        tenths[name] = tenths.get(name, 0) + float(share)
    total = round(sum(tenths.values()), 9)
    if not tenths or total > 10:
        raise InputError(
            f"the ice adds up to {total:g} tenths; give at least one type, and at most 10 in all"
        )
    warnings = polaris.ignored_thicknesses(type_thickness_m)
    if total < 10:
        if "ice-free" in tenths:
            warnings.append(
                f"the tenths add up to {total:g}; the other {10 - total:g} were taken as ice-free"
            )
        elif total <= 1 and any(share % 1 for share in tenths.values()):
            warnings.append("concentrations are in tenths: a full cover is 10, not 1")
        tenths["ice-free"] = round(tenths.get("ice-free", 0) + 10 - total, 9)
    if escorted:
        warnings.append("the escort's 10 points are for voyage planning only, never for actual operation")
    if decayed:
        warnings.append(
            "the values for decayed ice hold only once qualified people on board confirm the decay"
        )
    ice = tuple(
        IceShare(name, share, polaris.risk_index(row, name, decayed)) for name, share in tenths.items()
    )
    rio = round(sum(part.tenths * part.risk_index for part in ice) + polaris.ESCORT_ALLOWANCE * escorted, 9)
    return RiskOutcome(
        ice_class=row,
        rio=int(rio) if rio == int(rio) else rio,
        operation=polaris.operation(row, rio),
        speed_limit_knots=polaris.speed_limit_knots(row, rio),
        escorted=escorted,
        decayed=decayed,
        ice=ice,
        thickness=polaris_thickness(ice_class, type_thickness_m, decayed),
        warnings=tuple(warnings),
    )
