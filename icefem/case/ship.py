"""The `[ship]` table. Which keys are needed depends on the class and the question, so most are optional."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from icefem.case.fields import AnyCase, Between, InputTable, refuse
from icefem.case.ice_class import (
    FAMILIES,
    NO_CLASS,
    REGION_CHOICES,
    Family,
    normalise_ice_class,
    region_name,
    region_symbol,
)
from icefem.errors import InputError

Draught = Annotated[float, Between(0.5, 35, "m")]
Distance = Annotated[float, Between(0, 500, "m")]
BowLength = Annotated[float, Between(1, 250, "m")]
FormCoefficient = Annotated[float, Between(0.3, 1)]
AddedMass = Annotated[float, Between(0, 20)]
Radius = Annotated[float, Between(0.5, 250, "m")]
# Angles under 2 degrees are refused where no hull has them: they are radians typed by mistake.
WaterlineAngle = Annotated[float, Between(2, 89, "degrees")]
Rake = Annotated[float, Between(2, 90, "degrees from the horizontal")]
Flare = Annotated[float, Between(0, 89, "degrees from the vertical", min_magnitude=1)]

# From a pushed barge to a patrol boat, with a wide margin: beyond it lie kg for t and W for kW.
_MIN_KW_PER_T, _MAX_KW_PER_T = 0.002, 100
_PITCHES = {"cp": "controllable", "cpp": "controllable", "fp": "fixed", "fpp": "fixed"}


class MissingKey(InputError):
    """An optional key that the question at hand needs after all."""

    def __init__(self, key: str, purpose: str) -> None:
        super().__init__(key, purpose)
        self.key, self.purpose = key, purpose

    def __str__(self) -> str:
        return f"{self.key} is missing; {self.purpose} depends on it"


class Propellers(InputTable):
    count: Annotated[int, Between(1, 3)] = 1
    pitch: Annotated[Literal["controllable", "fixed"], AnyCase()]
    diameter_m: Annotated[float, Between(0.5, 15, "m")] | None = None
    drive: Annotated[Literal["mechanical", "electric", "hydraulic"], AnyCase()] = "mechanical"

    @field_validator("pitch", mode="before")
    @classmethod
    def _abbreviation(cls, pitch: Any) -> Any:
        return _PITCHES.get(pitch.strip().lower(), pitch) if isinstance(pitch, str) else pitch


class Waterline(InputTable):
    draught_m: Draught
    bow_length_m: BowLength | None = None
    parallel_length_m: Distance | None = None
    bow_area_m2: Annotated[float, Between(5, 10_000, "m2")] | None = None
    waterline_angle_deg: WaterlineAngle | None = None
    stem_rake_deg: Rake | None = None
    bow_rake_deg: Rake | None = None


class Station(InputTable):
    """A section of the bow at the upper ice waterline, `x_m` abaft the stem."""

    x_m: Distance
    half_breadth_m: Annotated[float, Between(0, 50, "m")] | None = None
    waterline_angle_deg: Annotated[float, Between(1, 89, "degrees")]
    frame_angle_deg: Flare | None = None
    normal_frame_angle_deg: Flare | None = None
    buttock_angle_deg: Rake | None = None
    intermediate: bool = False

    @model_validator(mode="after")
    def _one_slope(self) -> Self:
        slopes = ("frame_angle_deg", "normal_frame_angle_deg", "buttock_angle_deg")
        given = [key for key in slopes if getattr(self, key) is not None]
        if not given:
            raise refuse(slopes[0], f"is missing; give it, or {slopes[1]}, or {slopes[2]}")
        if len(given) > 1:
            raise refuse(given[1], f"give either this or {given[0]}; each follows from the other")
        return self


class Inertia(InputTable):
    """The ship as a rigid body, where that is known better than a collision's estimates have it."""

    surge_added_mass: AddedMass | None = None
    sway_added_mass: AddedMass | None = None
    heave_added_mass: AddedMass | None = None
    roll_added_mass: AddedMass | None = None
    pitch_added_mass: AddedMass | None = None
    yaw_added_mass: AddedMass | None = None
    roll_radius_m: Radius | None = None
    pitch_radius_m: Radius | None = None
    yaw_radius_m: Radius | None = None
    lcg_m: Annotated[float, Between(2, 400, "m")] | None = None
    kg_m: Annotated[float, Between(0.2, 60, "m")] | None = None


class Ship(InputTable):
    ice_class: Annotated[str, AfterValidator(normalise_ice_class)] = NO_CLASS
    region: str | None = None
    displacement_t: Annotated[float, Between(100, 1e6, "t")] | None = None
    engine_output_kw: Annotated[float, Between(100, 3e5, "kW")] | None = None
    length_m: Annotated[float, Between(10, 500, "m")] | None = None
    breadth_m: Annotated[float, Between(3, 100, "m")] | None = None
    draught_m: Draught | None = None
    depth_m: Annotated[float, Between(1, 60, "m")] | None = None
    block_coefficient: FormCoefficient | None = None
    waterplane_coefficient: FormCoefficient | None = None
    midship_coefficient: FormCoefficient | None = None
    forward_draught_m: Draught | None = None
    speed_knots: Annotated[float, Between(1, 60, "knots")] | None = None
    existing: bool = False
    icebreaker: bool = False
    bulbous_bow: bool | None = None
    stem_rake_deg: Rake | None = None
    stem_waterline_angle_deg: WaterlineAngle | None = None
    side_angle_deg: Flare | None = None
    bow_length_m: BowLength | None = None
    bow_shape_exponent: Annotated[float, Between(0, 1)] | None = None
    waterplane_area_m2: Annotated[float, Between(20, 50_000, "m2")] | None = None
    propellers: Propellers | None = None
    inertia: Inertia | None = None
    waterlines: Annotated[tuple[Waterline, ...], Field(max_length=100)] = ()
    stations: Annotated[tuple[Station, ...], Field(max_length=100)] = ()

    @field_validator("region")
    @classmethod
    def _known_region(cls, text: str | None, info: ValidationInfo) -> str | None:
        # Kept as typed, so that a name such as "midbody icebelt" outlives a change of class.
        if text is not None and info.data.get("ice_class") in FAMILIES:
            region_symbol(FAMILIES[info.data["ice_class"]], text)
        return text

    @model_validator(mode="after")
    def _one_hull(self) -> Self:
        length = self.length_m
        if length and self.breadth_m and self.breadth_m >= length:
            raise refuse("breadth_m", f"must be less than length_m, {length:g}")
        if length and self.breadth_m and (self.waterplane_area_m2 or 0) > 1.1 * length * self.breadth_m:
            raise refuse("waterplane_area_m2", "must not exceed length_m times breadth_m")
        for number, line in enumerate(self.waterlines, start=1):
            if length and (line.bow_length_m or 0) + (line.parallel_length_m or 0) > length:
                raise refuse(
                    "waterlines",
                    f"in number {number}, bow_length_m and parallel_length_m together must not exceed "
                    f"length_m, {length:g}",
                )
        upper = self.upper_waterline.stem_rake_deg if self.upper_waterline else None
        if self.stem_rake_deg and upper and self.stem_rake_deg != upper and not self.bulbous_bow:
            raise refuse("stem_rake_deg", f"the upper waterline gives {upper:g}; give one of the two")
        return self

    @model_validator(mode="after")
    def _sizes_agree(self) -> Self:
        mass, power = self.displacement_t, self.engine_output_kw
        if mass and power and not _MIN_KW_PER_T <= power / mass <= _MAX_KW_PER_T:
            raise refuse(
                "displacement_t",
                f"with engine_output_kw = {power:g} that is {power / mass:.3g} kW for each t, and ships have "
                f"{_MIN_KW_PER_T:g} to {_MAX_KW_PER_T:g}; check the unit of both",
            )
        if self.length_m and (self.bow_length_m or 0) > self.length_m:
            raise refuse("bow_length_m", f"must not exceed length_m, {self.length_m:g}")
        return self

    @model_validator(mode="after")
    def _possible_form(self) -> Self:
        if self.depth_m and (self.draught_m or 0) >= self.depth_m:
            raise refuse("draught_m", f"must be less than depth_m, {self.depth_m:g}")
        for key in ("midship_coefficient", "waterplane_coefficient"):
            if (fullness := getattr(self, key)) and (self.block_coefficient or 0) > fullness:
                raise refuse("block_coefficient", f"must not exceed {key}, {fullness:g}")
        for number, station in enumerate(self.stations, start=1):
            if self.breadth_m and (station.half_breadth_m or 0) > self.breadth_m / 2:
                raise refuse(
                    f"stations[{number}].half_breadth_m",
                    f"is {station.half_breadth_m:g}, and must not exceed half of breadth_m, "
                    f"{self.breadth_m / 2:g}",
                )
        return self

    @property
    def has_class(self) -> bool:
        return self.ice_class != NO_CLASS

    @property
    def family(self) -> Family:
        """Every rule starts from this, so it is here that a hull without a class is refused."""
        if not self.has_class:
            given = '= "none"' if "ice_class" in self.model_fields_set else "is missing"
            raise InputError(f"ship.ice_class {given}; this needs the rules of an ice class, as IA or PC6")
        return FAMILIES[self.ice_class]

    @property
    def hull_region(self) -> str:
        """The region's symbol in the class's own rules."""
        if self.region is None:
            choices = REGION_CHOICES[self.family]
            raise InputError(f"ship.region is missing; for {self.ice_class} it must be {choices}")
        return region_symbol(self.family, self.region)

    @property
    def is_bow(self) -> bool:
        """Whether the region is the bow or the bow intermediate, or is not given."""
        if self.region is None:
            return True
        if not self.has_class:
            return self.region.strip().lower().startswith(("b", "fore", "forward", "fwd"))
        return region_name(self.family, self.hull_region).startswith("bow")

    @property
    def upper_waterline(self) -> Waterline | None:
        return max(self.waterlines, key=lambda line: line.draught_m, default=None)

    @property
    def upper_stem_rake_deg(self) -> float | None:
        """The stem's rake at the upper ice waterline, wherever the file gives it."""
        return self.stem_rake_deg or (self.upper_waterline.stem_rake_deg if self.upper_waterline else None)

    def need(self, key: str, purpose: str) -> Any:
        """The value of a key that `purpose` cannot do without."""
        value = getattr(self, key)
        if value is None or value == ():
            raise MissingKey(f"ship.{key}", f"{purpose} of class {self.ice_class}")
        return value
