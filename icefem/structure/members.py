"""The strakes and members of a side, each with its place and scantlings. In mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from icefem.case.side.edges import SUPPORTING
from icefem.case.side.fittings import CutOuts, EndBrackets, Holes, TrippingBrackets, WebStiffeners
from icefem.case.side.grillage import FITTINGS, FRAMES, Grillage
from icefem.case.side.members import Part
from icefem.case.side.section import Section
from icefem.case.steel import Steel
from icefem.structure.labels import PLATE

Range = tuple[float, float]
Point2 = tuple[float, float]

# A typed place may be rounded by this much, as 2000 / 6 must be.
ROUNDING_MM = 1.0
_SPEC_KEYS = ("section", "steel", "corrosion_mm", "sniped", *FITTINGS)


@dataclass(frozen=True)
class MemberSpec:
    """All that the case says of one member but its place. `tables` has the table that gave each key."""

    section: Section
    steel: Steel | None = None
    corrosion_mm: float | None = None
    sniped: bool | tuple[str, ...] = False
    end_brackets: EndBrackets | None = None
    tripping_brackets: TrippingBrackets | None = None
    holes: Holes | None = None
    cut_outs: CutOuts | None = None
    web_stiffeners: WebStiffeners | None = None
    tables: Mapping[str, str] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, table: Any, path: str) -> "MemberSpec":
        return cls(table.section, tables=dict.fromkeys(_SPEC_KEYS, path)).changed(table, path)

    def changed(self, table: Part, path: str) -> "MemberSpec":
        given = {key: value for key in _SPEC_KEYS if (value := getattr(table, key, None)) is not None}
        left_out: dict[str, Any] = {key: None for key in FITTINGS if given.get(key) is False}
        return replace(self, **given | left_out, tables={**self.tables, **dict.fromkeys(given, path)})

    def key(self, name: str) -> str:
        """As in messages."""
        return f"grillage.{self.tables[name]}.{name}"

    @property
    def typed_size(self) -> str:
        """The key and value that give the section."""
        if self.tables["section"].startswith(("decks", "bulkheads")):
            return f"grillage.{self.tables['section']}.plate_mm = {self.section.web_thickness:g}"
        return f'{self.key("section")} = "{self.section}"'


@dataclass(frozen=True)
class Member:
    """A web that stands where the coordinate `axis` equals `position`, and runs between its `ends`.

    `part` is its kind: "frames", "intermediate_frames", "stringers", "web_frames", "decks" or "bulkheads".
    A frame that changes section is one member for each. An imported mesh has no `spec`.
    `label` is its part in the mesh.
    """

    part: str
    axis: int
    position: float
    ends: Range = (-math.inf, math.inf)
    spec: MemberSpec | None = None
    label: str = ""

    @property
    def section(self) -> Section | None:
        """As built."""
        return self.spec.section if self.spec else None

    @property
    def is_frame(self) -> bool:
        return self.part in FRAMES

    def reaches(self, along: float) -> bool:
        return within(along, self.ends)


class PlateField(NamedTuple):
    """A rectangle of the shell plate, by its `ranges` of x and y. `table` is "plate", or as "strakes[1]"."""

    ranges: tuple[Range, Range]
    thickness: float
    steel: Steel | None = None
    corrosion_mm: float | None = None
    table: str = PLATE
    label: str = PLATE

    @property
    def typed_size(self) -> str:
        return f"grillage.{'' if self.table == PLATE else self.table + '.'}plate_mm = {self.thickness:g}"

    def covers(self, point: Point2) -> bool:
        return all(low <= at <= high for at, (low, high) in zip(point, self.ranges, strict=True))


class Placing(NamedTuple):
    """`stations` are the places that have a frame number, from the aft edge on."""

    edges: tuple[Range, Range]
    plating: tuple[PlateField, ...]
    members: tuple[Member, ...]
    stations: tuple[float, ...] = ()


def gives_way_to_edge(member: Member, edges: Sequence[Range], grillage: Grillage) -> bool:
    ends = zip(edges[member.axis], grillage.conditions[member.axis], strict=True)
    return any(member.position == edge and condition in SUPPORTING for edge, condition in ends)


def within(place: float, ends: Range) -> bool:
    return ends[0] - ROUNDING_MM <= place <= ends[1] + ROUNDING_MM


def shared(one: Range, other: Range) -> bool:
    """Whether two ranges share more than an end."""
    return min(one[1], other[1]) > max(one[0], other[0])


def singular(part: str, axis: int) -> str:
    """The word for one member of a kind."""
    word = part.replace("_", " ").removesuffix("s")
    return word.replace("frame", "longitudinal") if part in FRAMES and axis else word
