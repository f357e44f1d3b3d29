"""The `[load]` table: the ice patch's size, pressure distribution and history."""

from itertools import groupby, pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from icefem.case.fields import (
    FIRST,
    SECOND,
    AnyCase,
    Between,
    Coordinate,
    InputTable,
    OneOrMore,
    PathAsText,
    Position,
    first_if,
    refuse,
)

# Well above any ice pressure, to catch an error of unit.
MAX_PRESSURE_MPA = 200

PatchSize = Annotated[float, Between(10, 100_000, "mm")]
ZoneSize = Annotated[float, Between(1, 100_000, "mm")]
Peak = Annotated[float, Between(0.1, 100_000, "kN")]
Share = Annotated[float, Between(0.001, 1)]
Factor = Annotated[float, Between(0.001, 1000)]
Centre = Annotated[
    Annotated[Literal["weakest"], AnyCase(), FIRST] | Annotated[Position, SECOND], first_if(str)
]
Several = Field(min_length=1, max_length=1000)
Edges = Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=1001)]
Pressure = Annotated[float, Between(0, MAX_PRESSURE_MPA, "MPa")]
Travel = Annotated[float, Between(0.01, 2000, "mm")]

# The changes that leave a case with one patch and no readings, so that its capacity alone is sought.
WITHOUT_PEAKS: dict[str, Any] = dict.fromkeys(
    ("load.cycles_kn", "load.factors", "load.indenter_mm", "gauges", "output")
)

# The keys that only one shape reads.
_SHAPE_KEYS = {
    "line": ("line_mm", "line_share"),
    "zones": ("zones",),
    "table": ("file", "sheet", "decimal", "columns", "factors", "maps", "history"),
}


class PressureZone(InputTable):
    """`at_mm` is measured from the patch centre."""

    length_mm: ZoneSize
    height_mm: ZoneSize
    share: Share
    at_mm: Position = (0.0, 0.0)


class HitOptions(InputTable):
    peak_kn: Peak
    at_mm: Position = (0.0, 0.0)
    slide_mm: Position = (0.0, 0.0)


class PressureGrid(InputTable):
    x_mm: Edges
    y_mm: Edges
    pressure_mpa: tuple[tuple[Pressure, ...], ...]

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        for key, edges in (("x_mm", self.x_mm), ("y_mm", self.y_mm)):
            if any(low >= high for low, high in pairwise(edges)):
                raise refuse(key, "must be in rising order")
            if edges[-1] - edges[0] < 10:
                raise refuse(key, "must span 10 mm or more")
        strips, cells = len(self.x_mm) - 1, len(self.y_mm) - 1
        if list(map(len, self.pressure_mpa)) != [cells] * strips:
            raise refuse(
                "pressure_mpa", f"must have {strips} list(s) of {cells} pressure(s), as the edges do"
            )
        if not any(map(any, self.pressure_mpa)):
            raise refuse("pressure_mpa", "must be above zero somewhere")
        return self


class HistoryStep(InputTable):
    factor: Annotated[float, Between(0, 1000)]
    map: Annotated[int, Between(1, 1000)] = 1
    shift_mm: tuple[Coordinate, Coordinate] = (0.0, 0.0)


class Headings(InputTable):
    """What a measured table calls its columns."""

    x: str = "x"
    y: str = "y"
    pressure: str = "pressure"
    frame: str = "frame"
    load: str = "load"


class Load(InputTable):
    shape: Annotated[Literal["uniform", "peaked", "line", "zones", "table"], AnyCase()] = "uniform"
    height_mm: PatchSize | None = None
    length_mm: PatchSize | None = None
    at_mm: Centre = (0.0, 0.0)
    cycles_kn: Annotated[tuple[Peak, ...], Several] | None = None
    slide_mm: Position | None = None
    hits: Annotated[tuple[HitOptions, ...], Several] | None = None
    line_mm: ZoneSize | None = None
    line_share: Share | None = None
    zones: Annotated[tuple[PressureZone, ...], Field(min_length=1, max_length=100)] | None = None
    file: Annotated[str | None, PathAsText] = None
    sheet: str | None = None
    decimal: Annotated[Literal["point", "comma"], AnyCase()] | None = None
    columns: Headings | None = None
    factors: Annotated[tuple[Factor, ...], Several] | None = None
    maps: Annotated[tuple[PressureGrid, ...], Several, OneOrMore] | None = None
    history: Annotated[tuple[HistoryStep, ...], Field(min_length=1, max_length=10_000)] | None = None
    indenter_mm: Annotated[tuple[Travel, ...], Several, OneOrMore] | None = None

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        for shape, keys in _SHAPE_KEYS.items():
            if shape != self.shape and (idle := [key for key in keys if getattr(self, key) is not None]):
                raise refuse(idle[0], f'needs shape = "{shape}", and the shape is "{self.shape}"')
        if self.shape == "zones" and not self.zones:
            raise refuse("zones", 'must be given with shape = "zones"')
        if self.shape == "table" and self.file is None and not self.maps:
            raise refuse("file", 'must be given with shape = "table"')
        if (total := sum(zone.share for zone in self.zones or ())) > 1 + 1e-9:
            raise refuse("zones", f"the shares add up to {total:g}; they must add up to 1 at most")
        if self.factors and self.cycles_kn:
            raise refuse("factors", "give either factors on the measured load or cycles_kn, not both")
        for key in ("at_mm", "cycles_kn", "factors", "slide_mm"):
            if self.hits and any(getattr(self, key) or ()):
                raise refuse(
                    key, "cannot stand beside hits; each hit has its own at_mm, peak_kn and slide_mm"
                )
        if self.seeks_weakest and self.moves:
            raise refuse("at_mm", "is sought for a standing patch; give [x, y] with slide_mm")
        return self

    @model_validator(mode="after")
    def _maps_fit(self) -> Self:
        if self.maps:
            self._refuse_beside("maps", "file", "sheet", "decimal", "columns", "length_mm", "height_mm")
        if self.history:
            self._refuse_beside("history", "cycles_kn", "factors", "hits", "slide_mm")
            if (highest := max(step.map for step in self.history)) > len(self.maps or ()):
                raise refuse("maps", f"must list {highest} map(s), as the history uses number {highest}")
            if not self.contacts:
                raise refuse("history", "must have a step with a factor above zero")
        elif len(self.maps or ()) > 1:
            raise refuse("history", "must be given with more than one map")
        return self

    @model_validator(mode="after")
    def _indenter_fits(self) -> Self:
        if self.indenter_mm:
            self._refuse_beside("indenter_mm", "cycles_kn", "hits", "slide_mm")
            if self.shape != "uniform":
                raise refuse("shape", "cannot stand beside indenter_mm, whose contact gives the pressure")
            if self.seeks_weakest:
                raise refuse("at_mm", "is sought for a pressure; give [x, y] with indenter_mm")
        return self

    def _refuse_beside(self, given: str, *others: str) -> None:
        if clashing := [key for key in others if getattr(self, key) is not None]:
            raise refuse(clashing[0], f"cannot stand beside {given}; leave one of them out")

    @property
    def gives_peaks(self) -> bool:
        """Whether the load is given. If not, the capacity is sought."""
        return bool(self.cycles_kn or self.factors or self.hits or self.history or self.indenter_mm)

    @property
    def contacts(self) -> list[tuple[HistoryStep, ...]]:
        """The runs of `history` between its unloadings, without steps that change nothing."""
        runs = groupby(self.history or (), key=lambda step: step.factor > 0)
        return [tuple(step for step, _ in groupby(steps)) for is_loaded, steps in runs if is_loaded]

    def centre_of(self, step: HistoryStep) -> tuple[float, float]:
        x, y = self.centre or (0.0, 0.0)
        return x + step.shift_mm[0], y + step.shift_mm[1]

    @property
    def seeks_weakest(self) -> bool:
        return self.at_mm == "weakest"

    @property
    def centre(self) -> tuple[float, float] | None:
        """`at_mm`, where the case gives a place."""
        return None if isinstance(self.at_mm, str) or "at_mm" not in self.model_fields_set else self.at_mm

    @property
    def tracks(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        """Where the patch centre starts and how far it slides: for each hit or contact, or else once."""
        if self.history:
            return [(self.centre_of(steps[0]), (0.0, 0.0)) for steps in self.contacts]
        if self.hits:
            return [(hit.at_mm, hit.slide_mm) for hit in self.hits]
        return [(self.centre or (0.0, 0.0), self.slide_mm or (0.0, 0.0))]

    @property
    def moves(self) -> bool:
        """Whether this is more than one standing patch."""
        return bool(self.hits or self.history) or any(self.slide_mm or ())
