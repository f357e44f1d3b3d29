"""Each member of a side with its brackets, web stiffeners and openings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, pairwise

from icefem.case.side.fittings import CutOuts, Holes, TrippingBrackets, WebStiffeners
from icefem.errors import InputError
from icefem.structure import fittings, openings
from icefem.structure.fittings import Heel
from icefem.structure.layout import BAY_MEMBERS, Layout, is_supporting
from icefem.structure.members import Member, MemberSpec, within
from icefem.structure.outline import Outline
from icefem.structure.places import Places, bays_of, evenly, frame_spaces
from icefem.structure.plates import Plate
from icefem.structure.stiffener import Stiffener


@dataclass
class Outfit:
    """One member's `plates`, its web first, and the places along it that the rules ask about."""

    plates: list[Plate]
    heels: list[Heel] = field(default_factory=list)
    tripping_brackets: list[float] = field(default_factory=list)
    web_stiffeners: list[float] = field(default_factory=list)
    height_lost: float = 0.0


class Outfitter:
    """`edge_tops` is, by axis, the z to which an edge across it backs a bracket; `limit` the inner side's."""

    def __init__(
        self,
        layout: Layout,
        stiffeners: Mapping[Member, Stiffener],
        inner_frames: Sequence[Stiffener],
        edge_tops: Sequence[float],
        limit: float,
    ) -> None:
        self.layout, self.stiffeners, self.edge_tops, self.limit = layout, stiffeners, edge_tops, limit
        frames = [*(each for member, each in stiffeners.items() if member.is_frame), *inner_frames]
        self.frames = sorted(frames, key=lambda each: abs(each.top - each.foot))
        self.places = Places(layout)

    def outfit(self, member: Member) -> Outfit:
        spec, own = member.spec, self.stiffeners[member]
        assert spec
        crossing = self._crossing(member)
        found = Outfit(own.plates())
        if spec.holes:
            found.plates[0] = self._holes(member, spec, spec.holes, crossing)
        slots, collars = self._cut_outs(member, spec, spec.cut_outs, crossing) if spec.cut_outs else ((), [])
        if spec.holes or slots:
            found.plates[0] = replace(found.plates[0], slots=slots)
            found.plates += collars
            found.height_lost = openings.height_lost(found.plates[0], collars) / own.form.rise(own.axis)
        if brackets := spec.end_brackets:
            key, heels = spec.key("end_brackets"), list(self._heels(member))
            stretches = [(each.along, each.along + each.way * brackets.length_mm) for each in heels]
            found.heels = list(compress(heels, self.places.chosen(member, brackets, key, stretches)))
            found.plates += [fittings.end_bracket(own, brackets, heel, key) for heel in found.heels]
        if tripping := spec.tripping_brackets:
            key = spec.key("tripping_brackets")
            for station in self._stations(member, tripping, key, crossing):
                lengths = self._tripping_lengths(member, station, tripping.both_sides)
                found.plates += fittings.tripping_brackets(own, tripping, station, lengths, key)
                found.tripping_brackets.append(station.along)
        if bars := spec.web_stiffeners:
            key, side = spec.key("web_stiffeners"), self._outward(member)
            share = 1 if member.axis == self.layout.across else 0.5
            for station in self._stations(member, bars, key, crossing):
                room = share * self._room(member, station.along, side)
                found.plates.append(fittings.web_stiffener(own, bars, station, side, room, key))
                found.web_stiffeners.append(station.along)
        return found

    def _stations(
        self, member: Member, table: TrippingBrackets | WebStiffeners, key: str, crossing: Sequence[Stiffener]
    ) -> list[fittings.Station]:
        pattern = evenly(self.layout, member, table.spacing_mm, key) if table.at_mm is None else ()
        places = self.places.placed(member, table, key, pattern)
        return fittings.stations(self.stiffeners[member], list(places), crossing)

    def _crossing(self, member: Member) -> list[Stiffener]:
        """The frames that pass through the member or end on it."""
        if member.axis == self.layout.across:
            return []
        start, end = self.stiffeners[member].full_ends
        return [
            each
            for each in self.frames
            if start < each.position < end and within(member.position, each.full_ends)
        ]

    def _outward(self, member: Member) -> int:
        """Away from the origin, where a fitting keeps the symmetry and leaves the middle span whole."""
        if member.position in self.layout.edges[member.axis]:
            return 1 if member.position == self.layout.edges[member.axis][0] else -1
        return 1 if member.is_frame or member.position > self.layout.origin[member.axis] else -1

    def _room(self, member: Member, along: float, side: int) -> float:
        """To the next web on that side, or to the edge."""
        layout = self.layout
        lines = layout.lines(member.axis, along)
        if not layout.is_drawn:
            return layout.spacing if member.axis == layout.across else layout.span
        index = lines.index(member.position) + side
        return abs(lines[index] - member.position) if 0 <= index < len(lines) else 0.0

    def _tripping_lengths(
        self, member: Member, station: fittings.Station, both_sides: bool
    ) -> dict[int, tuple[float, float]]:
        sides = (-1, 1) if both_sides and member.position not in self.layout.edges[member.axis] else ()
        lengths = {}
        for side in sides or (self._outward(member),):
            room = self._room(member, station.along, side)
            if member.axis == self.layout.across:
                lengths[side] = (room / (2 if sides and member.is_frame else 1),) * 2
            else:
                usual = max(station.top - station.foot, *map(abs, self.stiffeners[member].flange_edges))
                lengths[side] = min(usual, room / 2), room / 2
        return lengths

    def _heels(self, member: Member) -> Iterator[Heel]:
        """At both ends of each span. A primary member has them only against what is deeper."""
        layout, own, axis = self.layout, self.stiffeners[member], 1 - member.axis
        tops = {}
        for line in layout.lines(axis, member.position, BAY_MEMBERS[axis]):
            top = max(
                (self.stiffeners[each].top for each in layout.standing_at(axis, line, member.position)),
                default=0,
            )
            if is_supporting(layout, axis, line):
                is_given = self.edge_tops[axis] > own.top or (member.is_frame and not layout.is_drawn)
                tops[line] = self.edge_tops[axis] if is_given else self.limit
            elif top > own.top or (top and member.is_frame):
                tops[line] = top
        start, end = own.full_ends
        for low, high in pairwise(sorted({start, end, *(at for at in tops if start < at < end)})):
            ends = [(at, way) for at, way in ((low, 1), (high, -1)) if at in tops]
            # With one bracket alone, all of the length is room for it.
            yield from (Heel(at, way, tops[at], (high - low) * (3 - len(ends))) for at, way in ends)

    def _holes(self, member: Member, spec: MemberSpec, holes: Holes, crossing: Sequence[Stiffener]) -> Plate:
        """By default midway between the `crossing` frames, or else at the middle of each bay."""
        layout, own, key = self.layout, self.stiffeners[member], spec.key("holes")
        bays, pattern = bays_of(layout, member), list[float]()
        tables = {}
        if holes.at_mm and not layout.is_drawn:
            tables = openings.in_each_bay(holes, bays, key)
            pattern = list(tables)
        elif not holes.at_mm:
            for bay in bays:
                lines = frame_spaces(layout, member, bay) if member.axis == layout.along else bay
                # Beside a platform off the frames' grid, a space may be too narrow.
                least = layout.is_drawn * (holes.size_of()[1] + 2 * openings.LIGAMENT_MM)
                pattern += [(low + high) / 2 for low, high in pairwise(lines) if high - low >= least]
            if not pattern:
                raise InputError(
                    f"{key}: are too long for every space between frames; give at_mm, or a smaller size"
                )
        placed = self.places.placed(member, holes, key, pattern, listed=layout.is_drawn)
        outlines, rims = [], []
        for along, table in placed.items():
            table = table or tables.get(along)
            outlines.append(openings.hole(own, holes, table, along, crossing))
            if bar := (table and table.edge) or holes.edge:
                rims.append(fittings.rim(own, "hole_edges", outlines[-1], bar, f"{key}.edge"))
        return replace(own.web, holes=tuple(outlines), rims=tuple(rims))

    def _cut_outs(
        self, member: Member, spec: MemberSpec, cut: CutOuts, crossing: Sequence[Stiffener]
    ) -> tuple[tuple[Outline, ...], list[Plate]]:
        own, key, edges = self.stiffeners[member], spec.key("cut_outs"), self.layout.edges[member.axis]
        inner = self.layout.is_drawn if cut.inner_side is None else cut.inner_side
        passing = [
            each
            for each in crossing
            if (each.ends[0] < member.position < each.ends[1] or member.position in edges)
            and (not each.foot or (inner and math.isclose(each.foot, own.top)))
        ]
        passing.sort(key=lambda each: (each.foot, each.position))

        def kept(table: object, name: str, frames: list[Stiffener]) -> list[Stiffener]:
            chosen = self.places.chosen(member, table, name, [(each.position,) * 2 for each in frames])
            return list(compress(frames, chosen))

        slotted = kept(cut, key, passing)
        lines = self.layout.lines(self.layout.across, member.position)
        spaces = {
            at: min(at - before, after - at)
            for before, at, after in zip(lines, lines[1:], lines[2:], strict=False)
        }
        slots = tuple(openings.cut_out(own, cut, each, spaces[each.position], key) for each in slotted)
        openings.refuse_meeting_slots(slots, own, key)
        lugged = kept(cut.collars, f"{key}.collars", slotted) if cut.collar_mm else []
        return slots, [openings.collar(own, cut, frame, key) for frame in lugged]
