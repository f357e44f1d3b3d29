"""A whole ship file, from the models of its tables."""

import re
from collections import Counter
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from icefem.case.analysis import Limits, ModelOptions
from icefem.case.direct import DirectOptions
from icefem.case.document import Entry
from icefem.case.fields import InputTable, OneOrMore, refuse
from icefem.case.ice_class import region_symbol
from icefem.case.imperfection import Imperfection
from icefem.case.load import Load
from icefem.case.machinery import Machinery
from icefem.case.model import InputFile
from icefem.case.rule_options import OwnSteel, PlateThickness, RuleOptions
from icefem.case.ship import Distance, Ship
from icefem.case.sizing import SizingOptions
from icefem.case.whole_ship.tables import Arrangement, Hull, Material, Rudder, Stability, Stern, Tank
from icefem.case.whole_ship.winterization import Winterization
from icefem.errors import InputError

# The tables of a case, which are validated as one once the ship's own have been laid under them.
Keys = dict[str, Any] | None
_SEVERAL = Field(max_length=1000)


def _forward_first(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[1] <= ends[0]:
        raise ValueError("must be in m abaft the stem, the forward end first")
    return ends


def slug(name: str) -> str:
    """A name as it can stand in a folder's, and as it is compared."""
    return re.sub(r"[\W_]+", "-", name.casefold())[:60].strip("-")


class Area(InputTable):
    name: Entry = ""
    region: str | None = None
    x_m: Annotated[tuple[Distance, Distance], AfterValidator(_forward_first)] | None = None
    gauged_plate_mm: PlateThickness | None = None
    steel: OwnSteel = None
    grillage: Keys = None
    rules: Keys = None
    load: Keys = None
    model: Keys = None
    limits: Keys = None
    imperfection: Keys = None
    direct: Keys = None
    size: Keys = None
    ice: Keys = None


class ShipFile(InputFile):
    """What a command needs that looks at no side."""

    ship: Ship
    rules: RuleOptions = RuleOptions()
    machinery: Machinery | None = None


class WholeShip(ShipFile):
    """`steel`, `rules` and the other tables of a case are the defaults of each of the `areas`."""

    areas: Annotated[tuple[Area, ...], Field(max_length=200), OneOrMore] = ()
    steel: OwnSteel = None
    load: Load = Load()
    model: ModelOptions = ModelOptions()
    limits: Limits = Limits()
    imperfection: Imperfection | None = None
    direct: DirectOptions | None = None
    size: SizingOptions | None = None
    ice: Keys = None
    hull: Hull = Hull()
    rudder: Rudder = Rudder()
    stern: Stern = Stern()
    arrangement: Arrangement = Arrangement()
    stability: Stability = Stability()
    tanks: Annotated[tuple[Tank, ...], _SEVERAL, OneOrMore] = ()
    materials: Annotated[tuple[Material, ...], _SEVERAL, OneOrMore] = ()
    winterization: Winterization | None = None

    @model_validator(mode="before")
    @classmethod
    def _sides_stand_in_areas(cls, data: Any) -> Any:
        if isinstance(data, dict) and "grillage" in data:
            raise refuse(
                "grillage", "cannot stand beside [[areas]]; write it as [areas.grillage] below its area"
            )
        return data

    @model_validator(mode="after")
    def _areas_are_on_the_ship(self) -> Self:
        if self.ship.region and self.areas:
            raise refuse("ship.region", "belongs to each of [[areas]] in a ship file; leave it out here")
        length, family = self.ship.length_m, self.ship.family
        for number, area in enumerate(self.areas, 1):
            try:
                region_symbol(family, area.region or "bow icebelt")
            except InputError as error:
                raise refuse(f"areas[{number}].region", f'"{area.region}" {error}') from None
            # The hull goes on abaft the aft perpendicular.
            if length and area.x_m and area.x_m[1] > 1.15 * length:
                raise refuse(f"areas[{number}].x_m", f"ends far abaft the ship's length_m, {length:g}")
        for key in ("bow_end_m", "intermediate_end_m", "stern_start_m", "stem_foot_m", "ten_degrees_m"):
            if length and (getattr(self.hull, key) or 0) > length:
                raise refuse(f"hull.{key}", f"must not exceed ship.length_m, {length:g}")
        return self

    @property
    def area_names(self) -> list[str]:
        """As given, or else the region. A name that is used again gets its count."""
        counts, names = Counter[str](), []
        for number, area in enumerate(self.areas, 1):
            name = area.name.strip() or area.region or f"area {number}"
            counts[name] += 1
            names.append(name if counts[name] == 1 else f"{name} ({counts[name]})")
        return names
