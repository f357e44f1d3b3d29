"""The tables of `[grillage]` that give its strakes, frames, primary members, decks and bulkheads."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, model_validator

from icefem.case.fields import FIRST, SECOND, Between, Coordinate, InputTable, OneOrMore, first_if, refuse
from icefem.case.side.edges import EdgeName
from icefem.case.side.fittings import (
    CutOuts,
    EndBrackets,
    Holes,
    Spacing,
    Thickness,
    TrippingBrackets,
    WebStiffeners,
)
from icefem.case.side.section import Section
from icefem.case.steel import Steel

Corrosion = Annotated[float, Between(0, 20, "mm", min_magnitude=0.05)]
_MIN_EXTENT_MM = 100


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[1] - ends[0] < _MIN_EXTENT_MM:
        raise ValueError(
            f"must be in mm, the lower end first and the other {_MIN_EXTENT_MM} or more beyond it"
        )
    return ends


def grade_alone(steel: Any) -> Any:
    return {"grade": steel} if isinstance(steel, str) else steel


Extent = Annotated[tuple[Coordinate, Coordinate], AfterValidator(_rising)]
# In the table of one member, false leaves out a fitting that the others have.
_Off = Annotated[Literal[False], FIRST]
_OFF_OR_TABLE = first_if(bool)
_Ends = Annotated[tuple[EdgeName, ...], OneOrMore]
Sniped = Annotated[Annotated[bool, FIRST] | Annotated[_Ends, SECOND], first_if(bool)]
_SEVERAL, _TABLE_OR_NUMBER = Field(max_length=2000), first_if(dict, BaseModel)


class Part(InputTable):
    """Anything that may have a steel and a corrosion deduction of its own."""

    steel: Annotated[Steel | None, BeforeValidator(grade_alone)] = None
    corrosion_mm: Corrosion | None = None


class Bounded(Part):
    """A part that may be confined to a rectangle of the shell."""

    x_mm: Extent | None = None
    y_mm: Extent | None = None


class Strake(Bounded):
    plate_mm: Thickness

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.x_mm or self.y_mm):
            raise refuse("y_mm", "is missing; give the heights of the strake's two seams")
        return self


class MemberChange(Bounded):
    """Keys that take the place of those in the member's table."""

    section: Section | None = None
    end_brackets: Annotated[_Off | Annotated[EndBrackets, SECOND], _OFF_OR_TABLE] | None = None
    tripping_brackets: Annotated[_Off | Annotated[TrippingBrackets, SECOND], _OFF_OR_TABLE] | None = None
    sniped: Sniped | None = None


class FrameRange(MemberChange):
    spacing_mm: Spacing | None = None

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.x_mm or self.y_mm):
            raise refuse("x_mm", "is missing; give it, or y_mm, or both")
        return self


class OneFrame(MemberChange):
    at_mm: Coordinate


class OnePrimaryMember(OneFrame):
    holes: Annotated[_Off | Annotated[Holes, SECOND], _OFF_OR_TABLE] | None = None
    cut_outs: Annotated[_Off | Annotated[CutOuts, SECOND], _OFF_OR_TABLE] | None = None
    web_stiffeners: Annotated[_Off | Annotated[WebStiffeners, SECOND], _OFF_OR_TABLE] | None = None


_FrameAt = Annotated[Annotated[OneFrame, FIRST] | Annotated[Coordinate, SECOND], _TABLE_OR_NUMBER]
_PrimaryAt = Annotated[Annotated[OnePrimaryMember, FIRST] | Annotated[Coordinate, SECOND], _TABLE_OR_NUMBER]


class Profile(Bounded):
    section: Section
    end_brackets: EndBrackets | None = None
    tripping_brackets: TrippingBrackets | None = None
    sniped: Sniped = False
    at_mm: Annotated[tuple[_FrameAt, ...], _SEVERAL, OneOrMore] = ()
    omit_mm: Annotated[tuple[Coordinate, ...], _SEVERAL, OneOrMore] = ()


class Member(Profile):
    spacing_mm: Spacing | None = None

    @model_validator(mode="after")
    def _spaced(self) -> Self:
        if self.spacing_mm is None:
            if "at_mm" not in self.model_fields_set:
                raise refuse("spacing_mm", "is missing; give it, or with grillage.x_mm a list at_mm")
        elif self.section.flange_width >= self.spacing_mm:
            raise refuse("spacing_mm", f"must exceed the flange width, {self.section.flange_width:g} mm")
        elif self.section.web_thickness >= self.spacing_mm:
            raise refuse("spacing_mm", f"must exceed the web's thickness, {self.section.web_thickness:g} mm")
        return self


class Frames(Member):
    ranges: Annotated[tuple[FrameRange, ...], Field(max_length=100), OneOrMore] = ()


class WebFittings(InputTable):
    holes: Holes | None = None
    cut_outs: CutOuts | None = None
    web_stiffeners: WebStiffeners | None = None


class PrimaryMember(WebFittings, Member):
    at_mm: Annotated[tuple[_PrimaryAt, ...], _SEVERAL, OneOrMore] = ()


class Deck(WebFittings, Bounded):
    """A strip of deck or bulkhead, which is constrained at its inboard edge."""

    at_mm: Coordinate
    plate_mm: Thickness
    width_mm: Annotated[float, Between(200, 20_000, "mm")]

    @property
    def section(self) -> Section:
        return Section("FB", self.width_mm, self.plate_mm)
