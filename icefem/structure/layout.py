"""A side as its members: the shell plate, the frames and the primary members, and where each stands."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from icefem.case.side.edges import ALL_PINNED, EDGE_NAMES, SUPPORTING, Conditions
from icefem.case.side.grillage import FRAMES, PLATED, PRIMARY_MEMBERS, Grillage
from icefem.structure.framing import Framing
from icefem.structure.members import ROUNDING_MM, Member, PlateField, Point2, Range, singular
from icefem.structure.placing import place_members

# By axis: what bounds the bays.
BAY_MEMBERS = tuple(zip(PRIMARY_MEMBERS, PLATED, strict=True))
_LISTED = 4


@dataclass(frozen=True, eq=False)
class Layout:
    """The `members` of a side, generated or imported, and the `plating` of a generated one.

    `edges` are the plate's ranges of x and y. Members of one axis and kind are in rising order.
    `origin` is at mid-span of the frame nearest the centre. It is (0, 0) unless the side `is_drawn`, in the
    ship's coordinates. Only then do spacings and spans vary, and `framing` has those at one place.
    `numbers` has the place of each numbered frame.
    """

    framing: Framing
    edges: tuple[np.ndarray, ...]
    members: tuple[Member, ...]
    plating: tuple[PlateField, ...] = ()
    conditions: Conditions = ALL_PINNED
    is_drawn: bool = False
    origin: Point2 = (0.0, 0.0)
    numbers: Mapping[int, float] = field(default_factory=dict)
    _lines: dict[tuple[object, ...], list[float]] = field(default_factory=dict, repr=False)

    @property
    def across(self) -> int:
        """The axis along which the frames are spaced."""
        return 0 if self.framing.transverse else 1

    @property
    def along(self) -> int:
        return 1 - self.across

    @property
    def spacing(self) -> float:
        return self.framing.spacing

    @property
    def span(self) -> float:
        return self.framing.span

    @property
    def is_imported(self) -> bool:
        return not any(each.spec for each in self.members)

    @property
    def repeats(self) -> bool:
        """Whether all of its bays are alike."""
        return not (self.is_drawn or self.is_imported)

    @property
    def enlarging(self) -> str:
        """How the user makes the model larger, for messages."""
        if self.is_imported:
            return "enlarge the mesh or model.surface"
        return "widen grillage.x_mm or y_mm" if self.is_drawn else "add bays"

    def of(self, *parts: str) -> list[Member]:
        return [member for member in self.members if member.part in parts]

    @property
    def frames(self) -> list[Member]:
        return self.of(*FRAMES)

    def lines(self, axis: int, at: float | None = None, parts: Sequence[str] | None = None) -> list[float]:
        """The edges, and the places of the members across `axis`: of those `parts` that reach `at`."""
        key = axis, at, parts
        if key not in self._lines:
            members = (
                each for each in self.members if each.axis == axis and (at is None or each.reaches(at))
            )
            places = (each.position for each in members if parts is None or each.part in parts)
            self._lines[key] = sorted({*self.edges[axis].tolist(), *places})
        return self._lines[key]

    @cached_property
    def frame_lines(self) -> np.ndarray:
        """The places of the frames, and of the primary members and edges that run the same way."""
        return np.array(self.lines(self.across))

    def bay_lines(self, axis: int, at: float | None = None) -> np.ndarray:
        """The edges, and the web frames and bulkheads (axis 0) or the stringers and decks (axis 1)."""
        return np.array(self.lines(axis, at, BAY_MEMBERS[axis]))

    @property
    def supports(self) -> np.ndarray:
        """The ends of the frames' spans."""
        return self.bay_lines(self.along)

    def supports_of(self, member: Member) -> list[float]:
        """The lines that end its spans. A web frame carries the stringers, unless it ends on one."""
        axis = 1 - member.axis
        crossing = self.lines(axis, member.position, BAY_MEMBERS[axis])
        if member.part != "web_frames":
            return crossing
        ends = (line for line in crossing if min(abs(line - end) for end in member.ends) <= ROUNDING_MM)
        return sorted({*self.lines(axis, member.position, ("decks",)), *ends})

    def span_of(self, member: Member, along: float) -> Range:
        return self.gap(1 - member.axis, self.supports_of(member), along)

    def gap(self, axis: int, lines: Sequence[float], place: float) -> Range:
        """The two of `lines` round `place`. A plane of symmetry with no member in it is no line."""
        first = min(max(bisect_right(lines, place + 1e-3) - 1, 0), len(lines) - 2)
        low, high = lines[first], lines[first + 1]
        if self.is_drawn and self._is_bare(axis, low, ("symmetric",)):
            return 2 * low - high, high
        return (
            (low, 2 * high - low)
            if self.is_drawn and self._is_bare(axis, high, ("symmetric",))
            else (low, high)
        )

    def bay(self, axis: int, at: float, place: float) -> Range:
        """The `gap` round `place` between the primary members and decks across `axis` that reach `at`."""
        return self.gap(axis, self.lines(axis, at, BAY_MEMBERS[axis]), place)

    def is_free(self, axis: int, line: float) -> bool:
        """Whether this is an edge that nothing supports."""
        return self._is_bare(axis, line, ("free",))

    def _is_bare(self, axis: int, line: float, kinds: Sequence[str]) -> bool:
        return self.condition_at(axis, line) in kinds and not self.standing_at(axis, line)

    @property
    def edge_conditions(self) -> dict[str, str]:
        """By the edge's name."""
        return dict(zip(chain(*EDGE_NAMES), chain(*self.conditions), strict=True))

    def condition_at(self, axis: int, line: float) -> str | None:
        """The boundary condition, if this is an edge."""
        return dict(zip(self.edges[axis].tolist(), self.conditions[axis], strict=True)).get(line)

    def strip(self, axis: int, lines: Sequence[float], position: float) -> Range:
        """The breadth of shell that the one of `lines` at `position` carries."""
        low, high = self.gap(axis, lines, position - 1)[0], self.gap(axis, lines, position)[1]
        if self.condition_at(axis, position) == "symmetric":
            half = max(position - low, high - position) / 2
            return position - half, position + half
        return (low + position) / 2, (position + high) / 2

    @cached_property
    def _by_line(self) -> dict[tuple[int, float], list[Member]]:
        found: dict[tuple[int, float], list[Member]] = {}
        for member in self.members:
            found.setdefault((member.axis, member.position), []).append(member)
        return found

    def standing_at(self, axis: int, line: float, along: float | None = None) -> list[Member]:
        """The members on a line; with `along`, those that reach there."""
        return [each for each in self._by_line.get((axis, line), ()) if along is None or each.reaches(along)]

    def loaded_member(self, place: Point2) -> Member:
        """The frame or parallel primary member nearest to `place`; of two, the farther on."""
        across, along = self.across, place[self.along]
        lines = self.lines(across, along if self.is_drawn else None)
        inner = [line for line in lines if self.standing_at(across, line)] or self.lines(across)[1:-1]
        line = _nearest(inner, place[across])
        return (self.standing_at(across, line, along) or self.standing_at(across, line))[-1]

    def frame_at(self, place: Point2) -> Member:
        """The frame that is `loaded_member`. Where that is a primary member, the nearest main frame."""
        member = self.loaded_member(place)
        if member.is_frame:
            return member
        along, frames = place[self.along], self.of("frames") or self.frames
        return min(frames, key=lambda each: (not each.reaches(along), abs(each.position - member.position)))

    def loaded_strip(self, place: Point2) -> Range:
        """The breadth of shell whose pressure is the load on the `loaded_member`."""
        position = self.loaded_member(place).position
        if not self.is_drawn:
            return position - self.spacing / 2, position + self.spacing / 2
        return self.strip(self.across, self.lines(self.across, place[self.along]), position)

    def plating_at(self, place: Point2) -> PlateField:
        return next((each for each in self.plating[::-1] if each.covers(place)), self.plating[0])

    def at(self, place: Point2) -> "Layout":
        """With the `framing` of the member that a patch at `place` loads."""
        if not self.is_drawn:
            return self
        line, along = self.loaded_member(place).position, place[self.along]
        ranges = (
            self.loaded_strip(place),
            self.bay(self.along, line, along),
            self.bay(0, place[1], place[0]),
        )
        spacing, span, bay = (round(high - low, 6) for low, high in ranges)
        return replace(self, framing=Framing(self.framing.transverse, spacing, span, bay))

    def mid_span(self, near: Point2) -> Point2:
        """On the frame nearest to a place, the middle of its span there."""
        across, along = self.across, near[self.along]
        frame = min(
            self.frames, key=lambda each: (not each.reaches(along), abs(each.position - near[across] - 1e-6))
        )
        low, high = np.clip(self.span_of(frame, float(np.clip(along, *frame.ends))), *frame.ends).tolist()
        return ((low + high) / 2, frame.position) if across else (frame.position, (low + high) / 2)

    def frame_number(self, x: float) -> str:
        """As on a drawing: "48", or "48+300" for a place 300 mm ahead of frame 48. Empty without numbers."""
        behind = [(at, number) for number, at in self.numbers.items() if at <= x + ROUNDING_MM]
        if not behind:
            return ""
        at, number = max(behind)
        return f"{number}+{x - at:.0f}" if x - at > ROUNDING_MM else str(number)

    def name_of(self, members: Sequence[Member]) -> str:
        """Of members of one kind: "web frame 48", "stringers at 3600, 5500" or "frames 41 to 59"."""
        axis, places = members[0].axis, sorted({each.position for each in members})
        is_numbered = bool(self.numbers) and not axis
        marks = [self.frame_number(at) if is_numbered else f"{round(at, 1) + 0:g}" for at in places]
        listed = ", ".join(marks) if len(marks) <= _LISTED else f"{marks[0]} to {marks[-1]}"
        word = singular(members[0].part, axis) + ("s" if len(marks) > 1 else "")
        return f"{word} {listed}" if is_numbered else f"{word} at {listed}"

    def describe(self, place: Point2) -> str:
        """A place on a drawn side, by its frame number and its height."""
        number = self.frame_number(place[0])
        along = f"frame {number} (x = {place[0]:.0f} mm)" if number else f"x = {place[0]:.0f} mm"
        return f"{along}, {place[1]:.0f} mm above the base line"


def with_primary_members(
    framing: Framing, frames: list[Member], bay_lines: Mapping[int, np.ndarray]
) -> Layout:
    """`frames`, and a primary member on each interior one of the `bay_lines` of each axis."""
    members = list(frames)
    for axis in (1, 0):
        members += [Member(PRIMARY_MEMBERS[axis], axis, at) for at in bay_lines[axis][1:-1].tolist()]
    return Layout(framing, tuple(bay_lines[axis][[0, -1]] for axis in (0, 1)), tuple(members))


def lay_out(grillage: Grillage) -> Layout:
    """With the `framing` at its origin."""
    placing, transverse = place_members(grillage), grillage.framing == "transverse"
    framing = Framing(transverse, 0, 0, 0) if grillage.is_drawn else Framing.of(grillage)
    edges = tuple(np.array(each, float) for each in placing.edges)
    layout = Layout(framing, edges, placing.members, placing.plating, grillage.conditions, grillage.is_drawn)
    if not grillage.is_drawn:
        return layout
    first = grillage.first_frame
    numbers = {} if first is None else dict(enumerate(placing.stations, first))
    origin = layout.mid_span((float(edges[0].mean()), float(edges[1].mean())))
    return replace(layout, origin=origin, numbers=numbers).at(origin)


def is_supporting(layout: Layout, axis: int, line: float) -> bool:
    """Whether this is an edge that stands for a deck or bulkhead."""
    return layout.condition_at(axis, line) in SUPPORTING


def gap_at(lines: np.ndarray, place: float = 0.0) -> np.ndarray:
    """The two neighbours among `lines` that have `place` between them, or start at it."""
    first = int(np.clip(np.searchsorted(lines, place + 1e-3) - 1, 0, len(lines) - 2))
    return lines[first : first + 2]


def _nearest(places: Sequence[float], position: float) -> float:
    return min(places, key=lambda each: abs(each - position - 1e-6))
