"""One place on a side as the rules see it: a plate field, and the members round it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from icefem.case.rule_options import DeckStrip, PlateStructure, RuleOptions
from icefem.case.side.grillage import DoubleSide
from icefem.case.side.section import Section
from icefem.case.steel import Steel
from icefem.structure.framing import Framing

MEMBERS = ("frames", "stringers", "web_frames")


@dataclass(frozen=True)
class PanelMember:
    """`table` is the key of the table that gives its section. Lengths are as modelled.

    `web_lost_mm` is the height that openings take from one cross-section. The two spacings of fittings are
    their widest gaps.
    """

    table: str
    section: Section
    steel: Steel
    spacing_mm: float
    span_mm: float
    web_lost_mm: float = 0.0
    has_end_brackets: bool = False
    tripping_spacing_mm: float | None = None
    web_stiffener_spacing_mm: float | None = None

    @property
    def yield_mpa(self) -> float:
        return self.steel.yield_stress


@dataclass(frozen=True)
class Panel:
    """`steel` is the plate's, and `region` the hull region whose load it takes.

    `outside_belt_mm` is, for a stringer that lies so, its distance from the ice belt and from the next one.
    A deck, bulkhead or deck strip that is being checked takes the place of the `stringers`, and `plated` or
    `strip` describes it. `parallel_web_mm` is then the height of the primary members that run its way.
    """

    rules: RuleOptions
    region: str
    transverse: bool
    plate_table: str
    plate_mm: float
    steel: Steel
    frames: PanelMember
    stringers: PanelMember
    web_frames: PanelMember
    web_angle_deg: float = 90.0
    double_side: DoubleSide | None = None
    inner_yield_mpa: float = 0.0
    outside_belt_mm: tuple[float, float] | None = None
    plated: PlateStructure | None = None
    strip: DeckStrip | None = None
    parallel_web_mm: float = 0.0

    @property
    def framing(self) -> Framing:
        return Framing(
            self.transverse, self.frames.spacing_mm, self.frames.span_mm, self.web_frames.spacing_mm
        )

    def member(self, name: str) -> PanelMember:
        return getattr(self, name)

    def having(self, name: str, member: PanelMember) -> "Panel":
        change: dict[str, Any] = {name: member}
        return replace(self, **change)

    def resized(self, sizes: Mapping[str, Any]) -> "Panel":
        """With the thickness or section that `sizes` has for each table."""
        members: dict[str, Any] = {
            name: replace(member, section=sizes[member.table])
            for name in MEMBERS
            if (member := self.member(name)).table in sizes
        }
        return replace(self, plate_mm=sizes.get(self.plate_table, self.plate_mm), **members)


@dataclass(frozen=True)
class Subject:
    """A strake or a set of like members, which must pass in each of its `panels`.

    `member` is its kind, `name` says where it is, and `table` gives its size. `open_end` names an end that
    nothing supports.
    """

    member: str
    name: str
    table: str
    panels: tuple[Panel, ...]
    open_end: str = ""

    @property
    def role(self) -> str:
        """The part of a panel that it is."""
        return {"intermediate_frames": "frames", "deck_strips": "stringers"}.get(self.member, self.member)
