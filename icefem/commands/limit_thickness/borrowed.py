"""The limit for a ship without a log: from MT Uikku's measured loads, or from published Gumbel parameters."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from icefem.case.fields import AnyCase, Between, InputTable
from icefem.commands.limit_thickness.assessment import Assessed
from icefem.commands.limit_thickness.criteria import Criteria, Force, Thickness
from icefem.commands.limit_thickness.curves import against, class_curve, gauge_limit
from icefem.commands.limit_thickness.doubts import Doubt, Weight
from icefem.commands.limit_thickness.figures import Capacity, ClassLoad, Difference, Limit
from icefem.commands.limit_thickness.hull_capacity import Hull, ship_name
from icefem.commands.limit_thickness.measured import class_load
from icefem.commands.loads.fits import FLAGS, ClassFit, GaugeCount
from icefem.errors import InputError
from icefem.ice import uikku
from icefem.ice.options import per_gauge

Location = Annotated[float, Between(-100_000, 100_000, "kN")]
GumbelLike = Mapping[float, Sequence[float]] | Iterable[tuple[float, Sequence[float]]]

# Of the displacement. The paper doubts that its result holds for much larger ships.
_MUCH_LARGER = 1.5
_UNKNOWN = "not given"


class Borrowing(InputTable):
    """`gumbel` holds the location and scale by ice thickness in m."""

    reference: Annotated[Literal["uikku"], AnyCase()] | None = None
    gumbel: Annotated[tuple[tuple[Thickness, tuple[Location, Force]], ...], Field(max_length=200)] = ()

    @field_validator("gumbel", mode="before")
    @classmethod
    def _pairs(cls, given: Any) -> Any:
        return list(given.items()) if isinstance(given, Mapping) else given

    @model_validator(mode="after")
    def _each_thickness_once(self) -> Self:
        for thinner, thicker in pairwise(sorted(thickness for thickness, _ in self.gumbel)):
            if thinner == thicker:
                raise ValueError(f"`gumbel` gives {thinner:g} m twice; give each thickness once")
        return self


class Region(NamedTuple):
    """One side to assess. `spacing_mm` is the length of a line load that one of its frames takes."""

    name: str
    hull: Hull | None
    spacing_mm: float | None


def regions(hulls: Sequence[Hull], capacities: int, spacings_mm: Sequence[float]) -> list[Region]:
    """One for each case, under its name, or for each capacity."""
    prefix = f"{ship_name(hulls)}: "
    names = [hull.case.name.removeprefix(prefix) or "side" for hull in hulls] or ["side"] * capacities
    names = [f"{name} {place}" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]
    sides: Sequence[Hull | None] = hulls or [None] * capacities
    spacings: Sequence[float | None] = spacings_mm or [None]
    return list(map(Region, names, sides, per_gauge("spacing_mm", spacings, names)))


class Published:
    """The parameters are in kN on one frame; in kN/m for a region with a spacing."""

    def __init__(self, borrowing: Borrowing, sides: Sequence[Region], criteria: Criteria) -> None:
        self._sides, self._criteria = sides, criteria
        self._classes = {side.name: list(_given_classes(borrowing, side)) for side in sides}
        for thickness, _ in criteria.plan:
            class_curve(self._classes[sides[0].name]).at(thickness)

    @property
    def gauges(self) -> list[str]:
        return list(self._classes)

    def assess(self, capacities: Mapping[str, Capacity]) -> Assessed:
        criteria = self._criteria
        found = Assessed("given Gumbel parameters", "gumbel", "given", _counts(self._sides))
        for gauge, capacity in capacities.items():
            classes = [class_load(fit, criteria) for fit in self._classes[gauge]]
            found.classes += classes
            found.gauges.append(gauge_limit(class_curve(classes), capacity, criteria))
            found.doubts += [
                Doubt(Weight.FIT, FLAGS["falls with thickness"], gauge, f"{thicker.upper_m:g} m")
                for thinner, thicker in pairwise(classes)
                if (thicker.design_load_kn or 0) < (thinner.design_load_kn or 0)
            ]
        return found


def _given_classes(borrowing: Borrowing, side: Region) -> Iterator[ClassFit]:
    factor, lower = (side.spacing_mm or 1000) / 1000, 0.0
    for upper, (location, scale) in sorted(borrowing.gumbel):
        yield ClassFit(side.name, lower, upper, 0, "kN", location=factor * location, scale=factor * scale)
        lower = upper


def _counts(sides: Iterable[Region]) -> list[GaugeCount]:
    return [GaugeCount(side.name, 0, False, {}, side.spacing_mm) for side in sides]


class Uikku:
    def __init__(self, sides: Sequence[Region], criteria: Criteria) -> None:
        for key, only in (("risk", uikku.RISK), ("exposure_h", uikku.EXPOSURE_H), ("plan", ())):
            if (given := getattr(criteria, key)) != only:
                raise InputError(
                    f"`{key}{f'={given:g}' if only else ''}`: Uikku's loads are known only at a risk of "
                    f"{uikku.RISK:g} in {uikku.EXPOSURE_H:g} h; leave it out, or give a distribution with "
                    "`gumbel`"
                )
        self._sides = [side._replace(spacing_mm=side.spacing_mm or _loaded_length_mm(side)) for side in sides]

    @property
    def gauges(self) -> list[str]:
        return [side.name for side in self._sides]

    def assess(self, capacities: Mapping[str, Capacity]) -> Assessed:
        found = Assessed(uikku.TITLE, "reference", "reference", _counts(self._sides))
        for side in self._sides:
            spacing, capacity = side.spacing_mm or uikku.SPACING_MM, capacities[side.name]
            limit = Limit(*uikku.limit_thickness(capacity.capacity_kn, spacing))
            found.gauges.append(against(side.name, capacity, limit))
            classes = pairwise([0.0, *uikku.THICKNESS_M.tolist()])
            found.classes += [
                ClassLoad(side.name, lower, upper, 0, "kN", design_load_kn=load)
                for (lower, upper), load in zip(classes, uikku.design_loads_kn(spacing).tolist(), strict=True)
            ]
            found.differences += _differences(side)
            subject = side.name if len(self._sides) > 1 else ""
            found.doubts += [Doubt(*each, subject) for each in _uikku_doubts(side, limit, capacity)]
        return found


def _loaded_length_mm(side: Region) -> float | None:
    if side.hull and not side.hull.loaded_length_mm:
        raise InputError(
            f"{side.hull.source}: Uikku's loads are on transverse frames {uikku.SPACING_MM} mm apart; give "
            "`spacing_mm`: the spacing of this side's frames, or the loaded length of a longitudinal"
        )
    return side.hull.loaded_length_mm if side.hull else None


def _differences(side: Region) -> Iterator[Difference]:
    ship = side.hull.case.ship if side.hull else None
    mass = ship.displacement_t if ship else None
    particulars = {
        "displacement": (
            f"{uikku.DISPLACEMENT_T:,} t",
            mass and f"{mass:,.0f} t, {mass / uikku.DISPLACEMENT_T:.2f} times Uikku's",
        ),
        "ice class": ("IA Super", ship and ship.ice_class),
        "region": ("bow shoulder", ship and ship.region),
        "loaded length of a frame": (
            f"{uikku.SPACING_MM} mm",
            side.spacing_mm
            and f"{side.spacing_mm:g} mm, so {side.spacing_mm / uikku.SPACING_MM:.2f} times the load",
        ),
    }
    for name, (theirs, own) in particulars.items():
        yield Difference(side.name, name, theirs, str(own or _UNKNOWN))


def _uikku_doubts(side: Region, limit: Limit, capacity: Capacity) -> Iterator[tuple[Weight, str]]:
    ship = side.hull.case.ship if side.hull else None
    if ship and (ratio := (ship.displacement_t or 0) / uikku.DISPLACEMENT_T) > _MUCH_LARGER:
        text = (
            f"the ship has {ratio:.1f} times Uikku's displacement, and may meet higher loads than Uikku did"
        )
        yield Weight.TOO_THICK, text
    if not side.spacing_mm:
        text = (
            f"the frames were taken to be {uikku.SPACING_MM} mm apart, as Uikku's; give --spacing-mm if they "
            "are not"
        )
        yield Weight.TOO_THICK, text
    if ship and not ship.is_bow:
        yield Weight.FIT, "the loads are of Uikku's bow shoulder, and this side is not of the bow"
    if limit.limit_thickness_m > uikku.UPPER_BOUND_FROM_M and limit.bound == "exact":
        text = (
            f"beyond {uikku.UPPER_BOUND_FROM_M:g} m Uikku's load is an upper bound, so the limit may be too "
            "thin"
        )
        yield Weight.REMARK, text
    if capacity.yield_kn and not side.hull:
        yield (
            Weight.REMARK,
            "there is no limit against first yield, as the paper's tables imply no loads for it",
        )
