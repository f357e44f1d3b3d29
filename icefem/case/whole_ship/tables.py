"""The tables of a ship file that describe the hull beyond its areas, as built."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from icefem.case.fields import Between, InputTable, refuse
from icefem.case.rule_options import Length, Name, OwnSteel, PlateThickness, SectionArea
from icefem.case.ship import Distance, Draught
from icefem.case.side.members import grade_alone
from icefem.case.side.section import Section
from icefem.case.steel import Steel

Height = Annotated[float, Between(0, 60, "m")]
Surface = Annotated[float, Between(1, 100_000, "m2")]
Angle = Annotated[float, Between(0, 90, "degrees")]
Lever = Annotated[float, Between(-5, 20, "m")]
MaterialClass = Annotated[int, Between(1, 3)]
Hyphenated = BeforeValidator(
    lambda words: "-".join(words.lower().replace("_", " ").split()) if isinstance(words, str) else words
)


class Hull(InputTable):
    """Distances are abaft the stem, and heights above the base line."""

    bow_end_m: Distance | None = None
    intermediate_end_m: Distance | None = None
    stern_start_m: Distance | None = None
    stem_foot_m: Distance | None = None
    ten_degrees_m: Distance | None = None
    bottom_m: Height | None = None
    bilge_top_m: Height | None = None
    summer_draught_m: Draught | None = None
    warning_triangle_m: Height | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for keys in (("bow_end_m", "intermediate_end_m", "stern_start_m"), ("bottom_m", "bilge_top_m")):
            given = [(key, value) for key in keys if (value := getattr(self, key)) is not None]
            for (before, low), (key, high) in pairwise(given):
                if high < low:
                    raise refuse(key, f"must not be less than {before}, {low:g}")
        return self


class RudderFrames(InputTable):
    section: Section
    spacing_mm: Length
    span_mm: Length
    horizontal: bool = True


class Rudder(InputTable):
    design_speed_knots: Annotated[float, Between(1, 60, "knots")] | None = None
    plate_mm: PlateThickness | None = None
    frames: RudderFrames | None = None
    steel: OwnSteel = None
    area_m2: Annotated[float, Between(0.5, 300, "m2")] | None = None
    design_force_kn: Annotated[float, Between(10, 100_000, "kN")] | None = None
    ice_knife_clearance_mm: Annotated[float, Between(5, 2000, "mm")] | None = None


class Stern(InputTable):
    tip_clearance_m: Annotated[float, Between(0.01, 10, "m")] | None = None
    propeller_post_cm2: SectionArea | None = None
    ordinary_propeller_post_cm2: SectionArea | None = None
    rudder_post_cm2: SectionArea | None = None
    ordinary_rudder_post_cm2: SectionArea | None = None


class Arrangement(InputTable):
    skeg_height_m: Annotated[float, Between(0, 10, "m")] | None = None
    fore_peak_spacing_mm: Length | None = None
    after_peak_spacing_mm: Length | None = None
    peak_stringer: Section | None = None
    centre_girder_mm: Length | None = None
    bottom_stringer_spacing_mm: Length | None = None


class Stability(InputTable):
    """What icing and damage are reckoned from, and an Icebreaker's state after damage."""

    exposed_deck_m2: Surface | None = None
    lateral_area_m2: Surface | None = None
    deck_height_m: Height | None = None
    lateral_height_m: Height | None = None
    waterline_length_m: Annotated[float, Between(10, 500, "m")] | None = None
    freeboard_length_m: Annotated[float, Between(10, 500, "m")] | None = None
    solas: bool = False
    metacentric_height_m: Lever | None = None
    heel_deg: Angle | None = None
    equalised_heel_deg: Angle | None = None
    range_deg: Angle | None = None
    lever_m: Lever | None = None
    lever_area_m_rad: Annotated[float, Between(0, 5, "m rad")] | None = None
    intermediate_lever_m: Lever | None = None
    intermediate_range_deg: Angle | None = None
    opening_height_m: Lever | None = None


class Tank(InputTable):
    name: Name = ""
    contents: Annotated[Literal["fuel", "cargo-oil", "sludge", "working-liquid", "pollutant"], Hyphenated]
    volume_m3: Annotated[float, Between(0.1, 100_000, "m3")]
    shell_distance_m: Annotated[float, Between(0, 50, "m")]


class Material(InputTable):
    """An exposed member whose steel grade is to be checked."""

    name: Name = ""
    member: Annotated[
        Literal[
            "secondary",
            "primary",
            "special",
            "sheer-strake",
            "hatch-coaming",
            "appendage",
            "immersed-appendage",
            "hatch-cover",
            "forecastle-deck",
            "superstructure",
            "attached",
            "minor",
        ],
        Hyphenated,
    ]
    thickness_mm: PlateThickness
    steel: Annotated[Steel, BeforeValidator(grade_alone)]
    amidships: bool = True
    material_class: MaterialClass | None = None
    strake_breadth_mm: Length | None = None
