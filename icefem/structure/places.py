"""Where a member's fittings stand: their pattern, and the places that the case adds or leaves out."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from icefem.case.side.fittings import Holes, OneHole, even_gaps
from icefem.errors import InputError
from icefem.structure.layout import BAY_MEMBERS, Layout
from icefem.structure.members import ROUNDING_MM, Member, Range, singular

# A typed place means the fitting or frame that is this near to it.
_NEAR_MM = 25


def bays_of(layout: Layout, member: Member) -> list[Range]:
    """The member's length, cut at the primary members and decks that cross it."""
    start, end = member.ends
    crossing = layout.lines(1 - member.axis, member.position, BAY_MEMBERS[1 - member.axis])
    return list(
        pairwise([start, *(at for at in crossing if start + ROUNDING_MM < at < end - ROUNDING_MM), end])
    )


def frame_spaces(layout: Layout, member: Member, bay: Range) -> list[float]:
    """The ends of one bay of a member that the frames cross, and the frames between them."""
    lines = layout.lines(layout.across, member.position)
    return [bay[0], *(at for at in lines if bay[0] + ROUNDING_MM < at < bay[1] - ROUNDING_MM), bay[1]]


def evenly(layout: Layout, member: Member, spacing: float | None, key: str) -> list[float]:
    """The fewest even places in each bay that leave no gap over `spacing`, by default the frames'.

    On a primary member that the frames cross, they are at frames.
    """
    bays, places = bays_of(layout, member), []
    longest = max(end - start for start, end in bays)
    if (spacing or layout.spacing) >= longest and not (layout.is_drawn and spacing is None):
        raise InputError(
            f"{key}.spacing_mm = {spacing or layout.spacing:g}: "
            f"must be less than the member's span, {longest:g} mm"
        )
    for start, end in bays:
        if member.axis == layout.across:
            step = spacing or layout.spacing
            gaps = even_gaps(end - start, step) if step < end - start else 1
            places += [start + number * (end - start) / gaps for number in range(1, gaps)]
            continue
        lines = frame_spaces(layout, member, (start, end))
        spaces, widest = len(lines) - 1, max(after - before for before, after in pairwise(lines))
        if not (at_once := int((spacing + ROUNDING_MM) / widest) if spacing else 1):
            raise InputError(
                f"{key}.spacing_mm = {spacing:g}: they stand on the frames, so it must be at least the frame "
                f"spacing, {widest:g} mm"
            )
        gaps = min(max(-(-spaces // at_once), 2), spaces)
        places += [lines[math.floor(number * spaces / gaps + 0.5)] for number in range(1, gaps)]
    return places


class Places:
    """Applies `at_mm`, `add_mm` and `omit_mm`, and remembers the entries that no member has answered to."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._used: set[str] = set()
        self._missed: dict[str, tuple[float, str]] = {}

    def placed(
        self, member: Member, table: Any, key: str, pattern: Sequence[float], listed: bool = True
    ) -> dict[float, OneHole | None]:
        """Of fittings that may stand anywhere, each with any table of its own. `listed` reads `at_mm`."""
        found: dict[float, OneHole | None] = dict.fromkeys(pattern)
        if listed:
            self._put(found, member, table, key, "at_mm")
        for typed, along, _ in self._entries(member, table, key, "omit_mm"):
            for at in [at for at in found if self._matches(member, typed, abs(at - along), at)]:
                del found[at]
        self._put(found, member, table, key, "add_mm")
        return dict(sorted(found.items(), key=lambda item: item[0]))

    def chosen(self, member: Member, table: Any, key: str, stretches: Sequence[Range]) -> list[bool]:
        """Of fittings that can stand only at these `stretches` of the member, whether each does."""
        kept = [table is None or table.at_mm is None] * len(stretches)
        for name in ("at_mm", "omit_mm", "add_mm") if table else ():
            for typed, along, _ in self._entries(member, table, key, name):
                for index, (start, end) in enumerate(map(sorted, stretches)):
                    if self._matches(member, typed, max(start - along, along - end), (start + end) / 2):
                        kept[index] = name != "omit_mm"
        return kept

    def refuse_unused(self) -> None:
        for typed, (_, problem) in self._missed.items():
            if typed not in self._used:
                raise InputError(f"{typed}: {problem}")

    def _put(
        self, found: dict[float, OneHole | None], member: Member, table: Any, key: str, name: str
    ) -> None:
        """A bracket or stiffener that is typed beside a frame stands on it."""
        frames = () if isinstance(table, Holes) else self._layout.lines(1 - member.axis, member.position)
        for typed, along, own in self._entries(member, table, key, name):
            if member.ends[0] + _NEAR_MM < along < member.ends[1] - _NEAR_MM:
                self._used.add(typed)
                found[next((at for at in (*frames, *found) if abs(at - along) <= _NEAR_MM), along)] = own
            else:
                self._miss(typed, 0, f"lies off the {singular(member.part, member.axis)}s or at their ends")

    def _matches(self, member: Member, typed: str, distance: float, at: float) -> bool:
        if distance <= _NEAR_MM:
            self._used.add(typed)
            return True
        self._miss(typed, distance, f"there is none; the nearest is at {'xy'[1 - member.axis]} = {at:.0f} mm")
        return False

    def _miss(self, typed: str, distance: float, problem: str) -> None:
        self._missed[typed] = min(self._missed.get(typed, (math.inf, "")), (distance, problem))

    def _entries(
        self, member: Member, table: Any, key: str, name: str
    ) -> Iterator[tuple[str, float, OneHole | None]]:
        """Those of one list that are for this member: as typed, the place along it, and any table."""
        for number, entry in enumerate(getattr(table, name) or (), 1):
            own = entry if isinstance(entry, OneHole) else None
            place = own.at_mm if own else entry
            shown = f"[{place[0]:g}, {place[1]:g}]" if isinstance(place, tuple) else f"{place:g}"
            typed = f"{key}.{name}[{number}] = {shown}"
            self._miss(typed, 1e9, f"no {singular(member.part, member.axis)} of this table has one there")
            if not isinstance(place, tuple):
                yield typed, place, own
            elif abs(place[member.axis] - member.position) <= _NEAR_MM:
                yield typed, place[1 - member.axis], own
