"""Where the strakes and members of a side stand that is given in the ship's coordinates."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from icefem.case import size_limits
from icefem.case.side.grillage import FRAMES, PLATED, PRIMARY_MEMBERS, Grillage
from icefem.case.side.members import Bounded, FrameRange, OneFrame, Profile
from icefem.errors import InputError
from icefem.structure.clashes import MIN_GAP_MM, refuse_clashes
from icefem.structure.labels import PLATE
from icefem.structure.members import (
    ROUNDING_MM,
    Member,
    MemberSpec,
    Placing,
    PlateField,
    Range,
    gives_way_to_edge,
    shared,
    singular,
    within,
)

# Fewer than any member has in the coarsest mesh.
_DOFS_PER_MEMBER = 600


class _Change(NamedTuple):
    """A table that changes the members within a rectangle, its `box`."""

    table: Bounded
    path: str
    box: tuple[Range, Range]


class DrawnSide:
    """A side in the ship's coordinates. Members are placed in order of precedence, the decks first."""

    def __init__(self, grillage: Grillage) -> None:
        assert grillage.x_mm and grillage.y_mm
        self.grillage, self.edges = grillage, (grillage.x_mm, grillage.y_mm)
        self.across = int(grillage.framing == "longitudinal")
        self.members: list[Member] = []

    def placing(self) -> Placing:
        grillage, across = self.grillage, self.across
        grids = {}
        for axis, (plated, primary) in enumerate(zip(PLATED, PRIMARY_MEMBERS, strict=True)):
            self._add_decks(plated, axis)
            if table := getattr(grillage, primary):
                grids[primary] = self._grid(primary, axis, table.spacing_mm)
                self._add(primary, axis, table, grids[primary])
        grid = self._grid("frames", across, grillage.frames.spacing_mm, grillage.frames.ranges)
        self._add("frames", across, grillage.frames, grid)
        if not any(member.is_frame for member in self.members):
            raise InputError(f"grillage.frames: none stands within the model, {self._extent(across)}")
        stations = grid or self._lines(across, ("frames", PRIMARY_MEMBERS[across], PLATED[across]))
        if grillage.intermediate_frames:
            middles = [(one + other) / 2 for one, other in pairwise(stations)]
            self._add("intermediate_frames", across, grillage.intermediate_frames, middles)
        if across:
            stations = grids.get("web_frames") or self._lines(0, ("web_frames", "bulkheads"))
        order = (*FRAMES, *PRIMARY_MEMBERS[::-1], *PLATED[::-1])
        members = sorted(
            (each for each in self.members if not gives_way_to_edge(each, self.edges, grillage)),
            key=lambda each: (0 if each.is_frame else order.index(each.part), each.position, each.ends),
        )
        refuse_clashes(members, self.edges)
        return Placing(self.edges, self._plating(), tuple(self._labelled(members)), tuple(stations))

    def _extent(self, axis: int) -> str:
        return f"which has {'xy'[axis]} from {self.edges[axis][0]:g} to {self.edges[axis][1]:g} mm"

    def _lines(self, axis: int, parts: Sequence[str]) -> list[float]:
        return sorted({*self.edges[axis], *(each.position for each in self.members if each.part in parts)})

    def _clipped(self, table: Bounded, path: str, base: Sequence[Range] | None = None) -> tuple[Range, Range]:
        """The table's rectangle within the model. Where it gives no range, that of `base` holds."""
        ranges = []
        for axis, (key, edges) in enumerate(zip(("x_mm", "y_mm"), self.edges, strict=True)):
            low, high = getattr(table, key) or (base or self.edges)[axis]
            if high < edges[0] + MIN_GAP_MM or low > edges[1] - MIN_GAP_MM:
                raise InputError(
                    f"grillage.{path}.{key} = [{low:g}, {high:g}]: lies off the model, {self._extent(axis)}"
                )
            ranges.append((max(low, edges[0]), min(high, edges[1])))
        return ranges[0], ranges[1]

    def _on_model(self, position: float, axis: int, key: str) -> float:
        low, high = self.edges[axis]
        if not within(position, (low, high)):
            raise InputError(f"grillage.{key} = {position:g}: lies off the model, {self._extent(axis)}")
        return _snapped(position, [low, high, *(each.position for each in self.members if each.axis == axis)])

    def _grid(
        self, part: str, axis: int, spacing: float | None, ranges: Sequence[FrameRange] = ()
    ) -> list[float]:
        """From the lower edge, to the first place at or beyond the upper one."""
        (low, high), key = self.edges[axis], ("x_mm", "y_mm")[axis]
        spaced = {}
        for number, each in enumerate(ranges, 1):
            if each.spacing_mm and not (spacing and getattr(each, key)):
                raise InputError(
                    f"grillage.frames.ranges[{number}].spacing_mm: needs {key}, and frames.spacing_mm"
                )
            if each.spacing_mm:
                spaced[number] = self._clipped(each, f"frames.ranges[{number}]")[axis], each.spacing_mm
        if not spacing:
            return []
        count = (high - low) / min([spacing, *(step for _, step in spaced.values())])
        size_limits.DOFS.check(_DOFS_PER_MEMBER * count, f"grillage.{key}: its {count:,.0f} {part} count as")
        places = [low]
        for number, ((start, end), step) in sorted(spaced.items(), key=lambda item: item[1]):
            typed = f"grillage.frames.ranges[{number}].{key} = [{start:g}, {end:g}]"
            if start < places[-1] - ROUNDING_MM:
                raise InputError(f"{typed}: overlaps another range with a spacing")
            for goal, pitch in ((start, spacing), (end, step)):
                places += _steps(places[-1], goal, pitch)
                if goal not in (places[-1], high):
                    raise InputError(
                        f"{typed}: {goal:g} is no frame's place; "
                        f"the nearest are {places[-2]:g} and {places[-1]:g}"
                    )
        return places + _steps(places[-1], high, spacing)

    def _add_decks(self, part: str, axis: int) -> None:
        for number, deck in enumerate(getattr(self.grillage, part), 1):
            path = f"{part}[{number}]"
            position = self._on_model(deck.at_mm, axis, f"{path}.at_mm")
            ends = self._clipped(deck, path)[1 - axis]
            self.members.append(Member(part, axis, position, ends, MemberSpec.of(deck, path)))

    def _places(
        self, part: str, axis: int, table: Profile, grid: Sequence[float]
    ) -> dict[float, tuple[OneFrame | None, str]]:
        """Those of the `grid` and the list, each with any table of its own, and its key if it is listed."""
        box, senior = self._clipped(table, part), [each for each in self.members if each.axis == axis]
        # A frame of the pattern has no room beside the edge.
        room = max(MIN_GAP_MM, table.section.flange_width + table.section.web_thickness)
        (low, high), taken = self.edges[axis], [*self.edges[axis], *(each.position for each in senior)]
        inside = (_snapped(at, taken) for at in grid if within(at, box[axis]))
        places: dict[float, tuple[OneFrame | None, str]] = {
            at: (None, "") for at in inside if at in (low, high) or low + room < at < high - room
        }
        for number, entry in enumerate(table.at_mm, 1):
            path, own = f"{part}.at_mm[{number}]", entry if isinstance(entry, OneFrame) else None
            position = self._on_model(entry.at_mm if isinstance(entry, OneFrame) else entry, axis, path)
            position = _snapped(position, list(places))
            if places.get(position, (None, ""))[1]:
                raise InputError(f"grillage.{path} = {position:g}: is listed twice")
            places[position] = own, path
        for number, position in enumerate(table.omit_mm, 1):
            if places.pop(_snapped(position, list(places)), None) is None:
                nearest = min(places, key=lambda at: abs(at - position), default=None)
                hint = "" if nearest is None else f"; the nearest is at {nearest:g}"
                raise InputError(f"grillage.{part}.omit_mm[{number}] = {position:g}: none stands there{hint}")
        if not places and (grid or table.at_mm) and (table.x_mm or table.y_mm):
            raise InputError(f"grillage.{part}.{'xy'[axis]}_mm: none of them stands in this range")
        return places

    def _add(self, part: str, axis: int, table: Profile, grid: Sequence[float]) -> None:
        base, box = MemberSpec.of(table, part), self._clipped(table, part)
        senior = [each for each in self.members if each.axis == axis]
        changes = []
        for number, each in enumerate(getattr(table, "ranges", ()), 1):
            path = f"{part}.ranges[{number}]"
            changes.append(_Change(each, path, self._clipped(each, path)))
        _refuse_overlapping(changes)
        for position, (own, path) in self._places(part, axis, table, grid).items():
            rectangle = self._clipped(own, path, box) if own else box
            member = Member(part, axis, position, rectangle[1 - axis], base)
            rivals = [each for each in senior if each.position == position and shared(member.ends, each.ends)]
            # A list of frames may well go on through the web frames.
            if path and rivals and not member.is_frame and position not in self.edges[axis]:
                raise InputError(
                    f"grillage.{path} = {position:g}: a {singular(rivals[0].part, axis)} stands there"
                )
            mine = [each for each in changes if within(position, each.box[axis])]
            self.members += _pieces(
                member, rivals, [*mine, *([_Change(own, path, rectangle)] if own else [])]
            )

    def _plating(self) -> tuple[PlateField, ...]:
        grillage, labels = self.grillage, {(None, None): PLATE}
        fields = []
        for number, strake in enumerate(grillage.strakes, 1):
            path, own = f"strakes[{number}]", (strake.steel, strake.corrosion_mm)
            label = labels.setdefault(own, f"{PLATE}-{len(labels) + 1}")  # type: ignore[arg-type]
            fields.append(PlateField(self._clipped(strake, path), strake.plate_mm, *own, path, label))
        for one, other in combinations(fields, 2):
            if all(map(shared, one.ranges, other.ranges)):
                low, high = (
                    max(one.ranges[1][0], other.ranges[1][0]),
                    min(one.ranges[1][1], other.ranges[1][1]),
                )
                raise InputError(
                    f"grillage.{other.table}: overlaps {one.table} from y = {low:g} to {high:g} mm; they may "
                    "only meet at a seam"
                )
        for ranges in grillage.between_strakes():
            for axis, (low, high) in enumerate(ranges):
                if high - low < MIN_GAP_MM:
                    raise InputError(
                        f"grillage.strakes: leave a gap from {'xy'[axis]} = {low:g} to {high:g} mm; "
                        f"close it, or make it {MIN_GAP_MM} mm or more"
                    )
            fields.append(PlateField(ranges, grillage.plate_mm))
        return tuple(sorted(fields, key=lambda each: each.ranges[::-1]))

    def _labelled(self, members: Sequence[Member]) -> Iterator[Member]:
        seen = {name: [(table.steel, table.corrosion_mm)] for name, table in self.grillage.members.items()}
        for member in members:
            assert member.spec
            own, known = (member.spec.steel, member.spec.corrosion_mm), seen.setdefault(member.part, [])
            if own not in known:
                known.append(own)
            number = known.index(own) + 1
            yield replace(member, label=member.part if number == 1 else f"{member.part}-{number}")


def _steps(start: float, goal: float, spacing: float) -> list[float]:
    """The places after `start`, to the first at or beyond `goal`."""
    count = round((goal - start) / spacing)
    if abs(start + count * spacing - goal) <= ROUNDING_MM * max(1, count / 10):
        return [start + (goal - start) * step / count for step in range(1, count)] + [goal] * (count > 0)
    return [start + spacing * step for step in range(1, int((goal - start) // spacing) + 2)]


def _snapped(position: float, places: Sequence[float]) -> float:
    return next((each for each in places if abs(each - position) <= ROUNDING_MM), position)


def _pieces(member: Member, rivals: Sequence[Member], changes: Sequence[_Change]) -> list[Member]:
    """The member where none of its `rivals` takes its place, in one piece for each section."""
    (start, end), along = member.ends, 1 - member.axis
    cuts = (
        at
        for ends in (*(each.ends for each in rivals), *(each.box[along] for each in changes))
        for at in ends
    )
    pieces: list[Member] = []
    for low, high in pairwise(sorted({start, end, *(at for at in cuts if start < at < end)})):
        middle, spec = (low + high) / 2, member.spec
        assert spec
        if any(each.reaches(middle) for each in rivals):
            continue
        for change in (each for each in changes if within(middle, each.box[along])):
            spec = spec.changed(change.table, change.path)
        goes_on = pieces and (pieces[-1].spec, pieces[-1].ends[1]) == (spec, low)
        pieces.append(replace(member, ends=(pieces.pop().ends[0] if goes_on else low, high), spec=spec))
    return pieces


def _refuse_overlapping(changes: Sequence[_Change]) -> None:
    for one, other in combinations(changes, 2):
        keys = {
            key for key, value in one.table if value is not None and getattr(other.table, key) is not None
        }
        if all(map(shared, one.box, other.box)) and (key := min(keys - {"x_mm", "y_mm"}, default="")):
            raise InputError(f"grillage.{other.path}: overlaps {one.path}, and both give {key}")
