"""What the rules check on an uneven side: each distinct strake and member in the strengthened zone.

The side is cut into cells at every member, seam and limit of a zone. A cell that the class strengthens asks
its requirements of its own plate, and of the members that bound its plate field and its bay.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from icefem.case.model import Case
from icefem.case.rule_options import PlateStiffeners, PlateStructure
from icefem.case.side.grillage import FRAMES, PLATED, PRIMARY_MEMBERS
from icefem.checks.belt import IceBelt, Zone
from icefem.checks.grillage.panel import Panel, PanelMember, Subject
from icefem.checks.grillage.regular import panel_of
from icefem.rules.fsicr.shell import MINIMUM_STRENGTHENED_FRACTION
from icefem.structure.grillage import as_built
from icefem.structure.labels import PLATE
from icefem.structure.layout import BAY_MEMBERS, lay_out
from icefem.structure.members import ROUNDING_MM, Member, PlateField, Point2, Range

_ORDER = (PLATE, *FRAMES, *PRIMARY_MEMBERS[::-1], *PLATED[::-1])
# FSICR 4.4.1 lets the framing end at a deck that it would pass by no more than this.
_PAST_A_DECK_MM = 250


class Survey:
    def __init__(self, case: Case, belt: IceBelt) -> None:
        self.case, self.belt, self.layout = case, belt, lay_out(case.grillage)
        self.outfits = as_built(case, self.layout)[1]
        self.is_baltic = bool(case.ship and case.ship.family == "Baltic")
        self._seen: dict[tuple[Member, float], PanelMember] = {}

    def subjects(self) -> list[Subject]:
        plates: dict[tuple[PlateField, str], list[tuple[Panel, str]]] = defaultdict(list)
        members: dict[tuple[Member, Range], list[tuple[Panel, str]]] = defaultdict(list)
        for cell in product(self._middles(0), self._middles(1)):
            plating, framing = (_zone_at(zones, cell[1]) for zones in (self.belt.plating, self.belt.framing))
            if not (plating or framing):
                continue
            panel = self.panel_at(cell)
            if plating:
                free = self._free_edge(self.layout.across, self._field(cell))
                plates[self.layout.plating_at(cell), plating.region].append(
                    (replace(panel, region=plating.region), free)
                )
            for member in self._round(cell):
                zone = framing if member.is_frame else plating
                if zone and self._is_asked(member, cell, zone):
                    along = cell[1 - member.axis]
                    # A member along the ship stays at one height, so its worst span speaks for it.
                    is_whole = member.axis or member.part in PLATED
                    span = member.ends if is_whole else self.layout.span_of(member, along)
                    own = self._with(replace(panel, region=zone.region), member, cell)
                    members[member, span].append((own, self._open_end(member, along)))
        found = [
            self._subject(PLATE, self._plate_name(*key), key[0].table, _widest(each))
            for key, each in plates.items()
        ]
        found += self._merged(members)
        return _distinctly_named(sorted(found, key=lambda subject: _ORDER.index(subject.member)))

    def panel_at(self, cell: Point2) -> Panel:
        """Of a kind of primary member that the side lacks, only the spacing is real."""
        layout, plate = self.layout, self.layout.plating_at(cell)
        bays = [self._bay(axis, cell) for axis in (0, 1)]
        frame = self._as_seen(layout.frame_at(cell), cell[layout.along])
        primaries = []
        for axis, kind in enumerate(PRIMARY_MEMBERS):
            near = min(layout.of(kind), key=lambda each: abs(each.position - cell[axis]), default=None)
            member = (
                self._as_seen(near, cell[1 - axis])
                if near
                else replace(frame, span_mm=_length(bays[1 - axis]))
            )
            primaries.append(replace(member, spacing_mm=_length(bays[axis])))
        frame = replace(frame, spacing_mm=_length(self._field(cell)), span_mm=_length(bays[layout.along]))
        panel = panel_of(self.case, frames=frame, stringers=primaries[1], web_frames=primaries[0])
        return replace(
            panel, plate_table=plate.table, plate_mm=plate.thickness, steel=plate.steel or self.case.steel
        )

    def _middles(self, axis: int) -> list[float]:
        layout = self.layout
        cuts = {
            *layout.lines(axis),
            *(end for each in layout.members if each.axis != axis for end in each.ends),
        }
        cuts |= {end for strake in layout.plating for end in strake.ranges[axis]}
        if axis:
            cuts |= {end for zone in (*self.belt.plating, *self.belt.framing) for end in zone[:2]}
        inside = sorted(at for at in cuts if layout.edges[axis][0] <= at <= layout.edges[axis][1])
        return [(low + high) / 2 for low, high in pairwise(inside) if high - low > 2 * ROUNDING_MM]

    def _field(self, cell: Point2) -> Range:
        layout = self.layout
        return layout.gap(layout.across, layout.lines(layout.across, cell[layout.along]), cell[layout.across])

    def _bay(self, axis: int, cell: Point2) -> Range:
        return self.layout.bay(axis, cell[1 - axis], cell[axis])

    def _round(self, cell: Point2) -> list[Member]:
        layout = self.layout
        lines = [(layout.across, at) for at in self._field(cell)]
        lines += [(axis, at) for axis in (0, 1) for at in self._bay(axis, cell)]
        return [
            each for axis, at in dict.fromkeys(lines) for each in layout.standing_at(axis, at, cell[1 - axis])
        ]

    def _is_asked(self, member: Member, cell: Point2, zone: Zone) -> bool:
        """The Baltic rules spare a frame with little of its span in the zone, and none in the belt."""
        if not self.is_baltic:
            return True
        if member.part in PLATED:
            return member.axis == self.layout.across
        if member.axis or not member.is_frame:
            return True
        low, high = self.layout.span_of(member, cell[1])
        inside = min(high, zone.high) - max(low, zone.low)
        support = low if high > zone.high else high
        at_deck = any(each.part == "decks" for each in self.layout.standing_at(1, support))
        is_minor = inside < MINIMUM_STRENGTHENED_FRACTION * (high - low) or (
            at_deck and inside <= _PAST_A_DECK_MM
        )
        return not is_minor or (low < self.belt.heights[1] and high > self.belt.heights[0])

    def _with(self, panel: Panel, member: Member, cell: Point2) -> Panel:
        """The panel with `member` in its own role, at its own spacing and span."""
        own, (foot, top) = self._as_seen(member, cell[1 - member.axis]), self.belt.heights
        if member.part in PLATED:
            parallel = self.layout.of(PRIMARY_MEMBERS[member.axis])
            beside = min(parallel, key=lambda each: abs(each.position - member.position), default=None)
            web = beside.section.web_height if beside and beside.section else 0.0
            plated = self._plated(member, own, panel.frames, cell[1 - member.axis])
            return replace(panel, stringers=own, plated=plated, parallel_web_mm=web)
        if member.is_frame:
            return replace(panel, frames=own)
        # The next frame may be much nearer than the others, which says nothing of their number.
        frames = self._as_seen(self.layout.frame_at(cell), cell[self.layout.along])
        panel = replace(panel, frames=replace(panel.frames, spacing_mm=frames.spacing_mm))
        if member.part == "web_frames":
            return replace(panel, web_frames=own)
        distance, bay = max(foot - member.position, member.position - top), _length(self._bay(1, cell))
        is_outside = self.is_baltic and 0 < distance < bay
        return replace(panel, stringers=own, outside_belt_mm=(distance, bay) if is_outside else None)

    def _plated(self, member: Member, own: PanelMember, frames: PanelMember, along: float) -> PlateStructure:
        """A drawn deck or bulkhead, as `[rules]` would list it."""
        spec, slot, stiffeners = member.spec, 0.0, None
        assert spec
        if spec.cut_outs:
            slot = (
                max(frames.section.flange_width, frames.section.web_thickness)
                + 2 * spec.cut_outs.clearance_mm
            )
        if spec.web_stiffeners and (spacing := own.web_stiffener_spacing_mm):
            stiffeners = PlateStiffeners.model_construct(
                section=spec.web_stiffeners.section, spacing_mm=spacing
            )
        sides = (member.position - 2 * ROUNDING_MM, member.position + 2 * ROUNDING_MM)
        bays = [_length(self.layout.bay(member.axis, along, at)) for at in sides]
        # The frames' cut-outs start at the shell, and are no openings in this sense.
        feet = (float(opening.box[0, 2]) for opening in self.outfits[member].plates[0].openings)
        return PlateStructure.model_construct(
            kind=member.part.removesuffix("s"),
            plate_mm=own.section.web_thickness,
            width_mm=own.section.web_height,
            stiffeners=stiffeners,
            cut_out_mm=slot,
            spans_mm=(bays[0], bays[1]),
            opening_distance_mm=min((foot for foot in feet if foot > ROUNDING_MM), default=None),
        )

    def _as_seen(self, member: Member, along: float) -> PanelMember:
        along = min(max(along, member.ends[0] + ROUNDING_MM), member.ends[1] - ROUNDING_MM)
        if (member, along) in self._seen:
            return self._seen[member, along]
        layout, spec, outfit = self.layout, member.spec, self.outfits[member]
        assert spec
        span = low, high = layout.span_of(member, along)
        lines = layout.lines(member.axis, along, None if member.is_frame else BAY_MEMBERS[member.axis])
        crossing = layout.lines(1 - member.axis, member.position, BAY_MEMBERS[1 - member.axis])

        def widest_gap(places: Sequence[float]) -> float | None:
            if not any(low < at < high for at in places):
                return None
            return max(
                map(
                    _length,
                    pairwise(sorted({low, high, *(at for at in (*places, *crossing) if low < at < high)})),
                )
            )

        self._seen[member, along] = found = PanelMember(
            table=spec.tables["section"],
            section=spec.section,
            steel=spec.steel or self.case.steel,
            spacing_mm=_length(layout.strip(member.axis, lines, member.position)),
            span_mm=_length(span),
            web_lost_mm=outfit.height_lost,
            has_end_brackets={(low, 1), (high, -1)} <= {(heel.along, heel.way) for heel in outfit.heels},
            tripping_spacing_mm=widest_gap(outfit.tripping_brackets),
            web_stiffener_spacing_mm=widest_gap(outfit.web_stiffeners),
        )
        return found

    def _open_end(self, member: Member, along: float) -> str:
        """Where, in the span at `along`, the member ends without a support that it is welded to."""
        layout, axis, span = self.layout, 1 - member.axis, self.layout.span_of(member, along)
        reach = self.outfits[member].plates[0]
        for end, drawn in zip(member.ends, (reach.low[axis], reach.high[axis]), strict=True):
            goes_on = len(layout.standing_at(member.axis, member.position, end)) > 1
            goes_on |= layout.condition_at(axis, end) == "symmetric"
            if drawn != end and span[0] <= end <= span[1]:
                return f"it is sniped at {'xy'[axis]} = {end:g} mm"
            if span[0] + ROUNDING_MM < end < span[1] - ROUNDING_MM and not goes_on:
                return f"it ends between two supports, at {'xy'[axis]} = {end:g} mm"
        return self._free_edge(axis, span)

    def _free_edge(self, axis: int, lines: Range) -> str:
        free = [line for line in lines if self.layout.is_free(axis, line)]
        return f"it ends on the free edge at {'xy'[axis]} = {free[0]:g} mm" if free else ""

    def _plate_name(self, plate: PlateField, region: str) -> str:
        layout = self.layout
        words = ["plate" if plate.table == PLATE else "strake"]
        for axis in (1, 0):
            if plate.ranges[axis] != tuple(layout.edges[axis]):
                words.append(f"{'' if axis else 'x '}{plate.ranges[axis][0]:g} to {plate.ranges[axis][1]:g}")
        return " ".join(words) + (
            f" ({region})" if len({zone.region for zone in self.belt.plating}) > 1 else ""
        )

    def _merged(self, members: dict[tuple[Member, Range], list[tuple[Panel, str]]]) -> Iterator[Subject]:
        alike: dict[tuple[str, Range, object], list[Member]] = defaultdict(list)
        entries: dict[tuple[str, Range, object], list[tuple[Panel, str]]] = defaultdict(list)
        for (member, span), found in members.items():
            role = "frames" if member.is_frame else "stringers" if member.part in PLATED else member.part
            seen = frozenset(
                (_unfitted(panel.member(role)), panel.outside_belt_mm, end) for panel, end in found
            )
            alike[member.part, span, seen].append(member)
            entries[member.part, span, seen] += found
        for key, group in sorted(alike.items(), key=lambda item: (item[0][1], item[1][0].position)):
            first, name = group[0], self.layout.name_of(group)
            assert first.spec
            if (span := key[1]) != tuple(self.layout.edges[1 - first.axis]):
                name += f", {'xy'[1 - first.axis]} {span[0]:g} to {span[1]:g}"
            yield self._subject(first.part, name, first.spec.tables["section"], entries[key])

    def _subject(self, member: str, name: str, table: str, found: Sequence[tuple[Panel, str]]) -> Subject:
        open_end = next((end for _, end in found if end), "")
        return Subject(member, name, table, tuple(dict.fromkeys(panel for panel, _ in found)), open_end)


def _widest(fields: Sequence[tuple[Panel, str]]) -> list[tuple[Panel, str]]:
    """A narrower field of the same plate and span is stronger, even outside the formula's range."""
    ordered = sorted(fields, key=lambda each: each[0].frames.spacing_mm)
    return list(
        {
            (panel.frames.span_mm, panel.web_frames.spacing_mm, end): (panel, end) for panel, end in ordered
        }.values()
    )


def _unfitted(member: PanelMember) -> PanelMember:
    """So that rows keep their names when the checks are repeated without a fitting."""
    return replace(member, has_end_brackets=False, tripping_spacing_mm=None, web_stiffener_spacing_mm=None)


def _zone_at(zones: Sequence[Zone], height: float) -> Zone | None:
    return next((zone for zone in zones if zone.low <= height <= zone.high), None)


def _length(ends: Range) -> float:
    return round(ends[1] - ends[0], 6)


def _distinctly_named(subjects: Sequence[Subject]) -> list[Subject]:
    counts, named = Counter[str](), []
    for subject in subjects:
        counts[subject.name] += 1
        number = counts[subject.name]
        named.append(subject if number == 1 else replace(subject, name=f"{subject.name} ({number})"))
    return named
