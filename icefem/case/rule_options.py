"""The `[rules]` table: what the rules ask about a structure and the grillage does not say."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from icefem.case.fields import AnyCase, Between, InputTable, OneOrMore, refuse
from icefem.case.side.members import Extent as Heights
from icefem.case.side.members import grade_alone
from icefem.case.side.section import Section
from icefem.case.steel import Steel

Length = Annotated[float, Between(50, 50_000, "mm")]
PlateThickness = Annotated[float, Between(2, 200, "mm")]
Extent = Annotated[float, Between(0, 30, "m")]
Ends = Annotated[int, Between(0, 2)]
Name = Annotated[str, Field(max_length=200)]
OwnSteel = Annotated[Steel | None, BeforeValidator(grade_alone)]
SectionArea = Annotated[float, Between(5, 50_000, "cm2")]
Temperature = Annotated[float, Between(-80, 0, "degrees Celsius")]
Resistance = Annotated[float, Between(10, 20_000, "kN")]
# An item of the checklist, however it is spaced or capitalised.
Item = Annotated[Name, AfterValidator(lambda typed: re.sub(r"[\s_-]+", "-", typed.strip().lower()))]


class MemberOptions(InputTable):
    span_mm: Length | None = None
    effective_breadth_mm: Length | None = None


class FrameOptions(MemberOptions):
    boundary_factor: Annotated[float, Between(4, 16)] | None = None
    fixed_ends: Ends = 2
    free_ends: Ends = 0
    end_brackets: bool = False
    web_angle_deg: Annotated[float, Between(30, 90, "degrees")] = 90.0
    tripping_spacing_mm: Length | None = None
    strengthened_span_mm: Length | None = None
    intercostal: Section | None = None


class PrimaryMemberOptions(MemberOptions):
    cut_out_mm: Annotated[float, Between(0, 5000, "mm", min_magnitude=5)] = 0.0
    web_stiffener_spacing_mm: Length | None = None


class StringerOptions(PrimaryMemberOptions):
    boundary_factor: Annotated[float, Between(4, 13.3)] | None = None
    belt_distance_mm: Annotated[float, Between(0, 20_000, "mm", min_magnitude=10)] | None = None


class WebFrameOptions(PrimaryMemberOptions):
    shear_ratio: Annotated[float, Between(0.5, 1)] = 1.0


class Belt(InputTable):
    """The strengthening as built: its extent above the upper ice waterline and below the lower one."""

    plating_above_m: Extent | None = None
    plating_below_m: Extent | None = None
    framing_above_m: Extent | None = None
    framing_below_m: Extent | None = None
    fore_foot_plate_mm: PlateThickness | None = None
    upper_bow_plate_mm: PlateThickness | None = None


class Stem(InputTable):
    plate_mm: PlateThickness | None = None
    support_spacing_mm: Length | None = None
    vertical_support_spacing_mm: Length | None = None
    support_thickness_mm: PlateThickness | None = None
    above_m: Extent | None = None
    steel: OwnSteel = None
    solid: bool = False
    area_cm2: SectionArea | None = None
    section_modulus_cm3: Annotated[float, Between(50, 1e6, "cm3")] | None = None
    above_belt_m: Extent | None = None
    web_depth_mm: Length | None = None
    support_depth_mm: Length | None = None
    upper_area_cm2: SectionArea | None = None
    upper_plate_mm: PlateThickness | None = None


class PlateStiffeners(InputTable):
    """They run normal to the shell."""

    section: Section
    spacing_mm: Length
    sniped: bool = False


class PlateStructure(InputTable):
    """A deck or bulkhead where it meets the side."""

    name: Name = ""
    kind: Annotated[Literal["deck", "bulkhead"], AnyCase()]
    plate_mm: PlateThickness
    width_mm: Length
    steel: OwnSteel = None
    stiffeners: PlateStiffeners | None = None
    cut_out_mm: Annotated[float, Between(0, 1000, "mm", min_magnitude=5)] = 0.0
    spans_mm: tuple[Length, Length] | None = None
    opening_distance_mm: Annotated[float, Between(10, 50_000, "mm")] | None = None
    partial: bool = False


class DeckStrip(InputTable):
    """A strip of deck beside a hatch, which serves as an ice stringer."""

    name: Name = ""
    section: Section
    span_mm: Annotated[float, Between(500, 100_000, "mm")]
    steel: OwnSteel = None
    belt_distance_mm: Annotated[float, Between(0, 20_000, "mm", min_magnitude=10)] = 0.0
    minimum_line_load_mn_per_m: Annotated[float, Between(0.1, 0.15, "MN/m")] = 0.15


class HullGirder(InputTable):
    """One cross-section of the hull, `x_m` abaft the stem."""

    x_m: Annotated[float, Between(0, 500, "m")]
    yield_mpa: Annotated[float, Between(100, 2000, "MPa")]
    tensile_mpa: Annotated[float, Between(100, 2500, "MPa")]
    section_modulus_m3: Annotated[float, Between(0.01, 500, "m3")] | None = None
    shear_area_m2: Annotated[float, Between(0.005, 20, "m2")] | None = None
    still_water_moment_mnm: Annotated[float, Between(0, 30_000, "MNm (sagging, as a size)")] | None = None
    still_water_shear_mn: Annotated[float, Between(-500, 500, "MN")] | None = None
    buckling_mpa: Annotated[float, Between(10, 2000, "MPa")] | None = None
    shear_buckling_mpa: Annotated[float, Between(10, 2000, "MPa")] | None = None

    @model_validator(mode="after")
    def _tensile_above_yield(self) -> Self:
        if self.tensile_mpa < self.yield_mpa:
            raise refuse("tensile_mpa", f"must be at least yield_mpa, {self.yield_mpa:g}")
        return self


class RuleOptions(InputTable):
    rule_set: Annotated[Literal["fsicr", "kr"], AnyCase()] | None = None
    abrasion_mm: Annotated[float, Between(0, 15, "mm", min_magnitude=0.05)] | None = None
    corrosion_mm: Annotated[float, Between(1, 10, "mm")] | None = None
    protected: bool = False
    deep_tank: bool = False
    net_scantlings: bool = True
    framing_angle_deg: Annotated[float, Between(0, 90, "degrees", min_magnitude=2)] | None = None
    material_class: Annotated[int, Between(1, 3)] | None = None
    temperature_c: Temperature | None = None
    icebelt_mm: Heights | None = None
    channel_resistance_kn: Annotated[tuple[Resistance, ...], Field(max_length=100), OneOrMore] = ()
    propeller_factor: Annotated[float, Between(0.5, 4)] | None = None
    confirmed: Annotated[tuple[Item, ...], Field(max_length=500), OneOrMore] = ()
    frames: FrameOptions = FrameOptions()
    stringers: StringerOptions = StringerOptions()
    web_frames: WebFrameOptions = WebFrameOptions()
    belt: Belt = Belt()
    stem: Stem = Stem()
    hull_girder: HullGirder | None = None
    plate_structures: Annotated[tuple[PlateStructure, ...], Field(max_length=100), OneOrMore] = ()
    deck_strips: Annotated[tuple[DeckStrip, ...], Field(max_length=100), OneOrMore] = ()
