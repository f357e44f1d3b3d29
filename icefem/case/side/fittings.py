"""What a member of `[grillage]` may carry: brackets, stiffeners and openings, in a pattern or by place."""

import math
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from icefem.case.fields import (
    FIRST,
    SECOND,
    Between,
    Coordinate,
    InputTable,
    OneOrMore,
    Position,
    first_if,
    refuse,
)
from icefem.case.side.section import Section

Thickness = Annotated[float, Between(2, 150, "mm")]
Dimension = Annotated[float, Between(20, 10_000, "mm")]
Spacing = Annotated[float, Between(100, 20_000, "mm")]
Toe = Annotated[float, Between(0, 200, "mm", min_magnitude=5)]

# A number is a place along every member of the table, and [x, y] a point of one of them.
Place = Annotated[Annotated[Position, FIRST] | Annotated[Coordinate, SECOND], first_if(list, tuple)]
Places = Annotated[tuple[Place, ...], Field(max_length=1000), OneOrMore]


def _flat_bar(section: Section) -> Section:
    if section.kind != "FB":
        raise ValueError("must be a flat bar, as FB 100x10")
    return section


FlatBar = Annotated[Section, AfterValidator(_flat_bar)]


def even_gaps(span_mm: float, spacing_mm: float) -> int:
    """The number of equal gaps, two or more, at no more than `spacing_mm` plus 1 mm for its rounding."""
    return max(math.ceil(span_mm / (spacing_mm + 1)), 2)


class ByPlace(InputTable):
    """`at_mm` takes the place of the fitting's pattern; `add_mm` and `omit_mm` change either."""

    at_mm: Places | None = None
    add_mm: Places = ()
    omit_mm: Places = ()

    @property
    def is_regular(self) -> bool:
        return self.at_mm is None and not (self.add_mm or self.omit_mm)


class Brackets(ByPlace):
    thickness_mm: Thickness | None = None
    flange: FlatBar | None = None
    toe_mm: Toe = 0.0


class EndBrackets(Brackets):
    length_mm: Dimension
    height_mm: Dimension | None = None


class TrippingBrackets(Brackets):
    spacing_mm: Spacing | None = None
    length_mm: Dimension | None = None
    both_sides: bool = False

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if self.spacing_mm is None and self.at_mm is None:
            raise refuse("spacing_mm", "is missing; give it, or at_mm")
        return self


class WebStiffeners(ByPlace):
    section: FlatBar
    spacing_mm: Spacing | None = None


class CutOuts(ByPlace):
    clearance_mm: Annotated[float, Between(10, 200, "mm")] = 25.0
    collar_mm: Thickness | None = None
    collars: ByPlace | None = None
    inner_side: bool | None = None

    @model_validator(mode="after")
    def _collars_have_a_thickness(self) -> Self:
        if self.collars and not self.collar_mm:
            raise refuse("collar_mm", "is missing; give it with collars")
        return self

    @property
    def is_regular(self) -> bool:
        return super().is_regular and not self.collars


class HoleShape(InputTable):
    length_mm: Dimension | None = None
    height_mm: Dimension | None = None
    from_shell_mm: Dimension | None = None
    edge: FlatBar | None = None

    @model_validator(mode="after")
    def _no_smaller_than_the_diameter(self) -> Self:
        diameter = getattr(self, "diameter_mm", None) or 0
        for key in ("length_mm", "height_mm"):
            if (getattr(self, key) or diameter) < diameter:
                raise refuse(key, f"must be at least diameter_mm, {diameter:g}")
        return self


class OneHole(HoleShape):
    at_mm: Place
    diameter_mm: Dimension | None = None


HolePlaces = Annotated[
    tuple[Annotated[Annotated[OneHole, FIRST] | Annotated[Place, SECOND], first_if(dict, BaseModel)], ...],
    Field(max_length=1000),
    OneOrMore,
]


class Holes(HoleShape):
    diameter_mm: Dimension
    at_mm: Annotated[HolePlaces, Field(min_length=1)] | None = None
    add_mm: HolePlaces = ()
    omit_mm: Places = ()

    @model_validator(mode="after")
    def _each_no_smaller_than_its_diameter(self) -> Self:
        for key in ("at_mm", "add_mm"):
            for number, hole in enumerate(getattr(self, key) or (), 1):
                if isinstance(hole, OneHole) and min(self.size_of(hole)) < self.size_of(hole)[0]:
                    raise refuse(
                        f"{key}[{number}].diameter_mm",
                        f"is missing; the hole is smaller than the others' diameter, {self.diameter_mm:g}",
                    )
        return self

    @property
    def is_regular(self) -> bool:
        return all(isinstance(each, float) for each in self.at_mm or ()) and not (self.add_mm or self.omit_mm)

    def size_of(self, hole: OneHole | None = None) -> tuple[float, float, float]:
        """Diameter, length and height. A hole with a diameter of its own takes no size from the others."""
        if hole and hole.diameter_mm:
            return hole.diameter_mm, hole.length_mm or hole.diameter_mm, hole.height_mm or hole.diameter_mm
        length, height = (
            (hole and getattr(hole, key)) or getattr(self, key) or self.diameter_mm
            for key in ("length_mm", "height_mm")
        )
        return self.diameter_mm, length, height
