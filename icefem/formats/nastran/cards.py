"""Nastran bulk data as cards, from small, large or free fields."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from icefem.formats.includes import Line

_BEGIN_BULK = re.compile(r"\s*begin\s+bulk", re.IGNORECASE)
_FREE = re.compile(r"[^,]{0,16},")
_EARLY_MARKER = re.compile(r"[+*]([A-Z]\w*)?")


@dataclass(frozen=True)
class BulkCard:
    """`fields` are those after the name, eight to a line, in capitals."""

    line: Line
    name: str
    fields: list[str]

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def whole(self, index: int, what: str) -> int:
        return self.line.whole(self.text(index), what)

    def real(self, index: int, what: str, blank: float | None = None) -> float:
        return self.line.real(self.text(index), what, blank)

    def dofs(self, index: int) -> list[int]:
        if not re.fullmatch(r"[1-6]+", digits := self.text(index)):
            raise self.line.refused(f"the degrees of freedom are {digits[:20]!r}; must be digits from 1 to 6")
        return [int(digit) - 1 for digit in digits]

    def ranges(self, start: int) -> list[tuple[int, int]]:
        """The first and last id of each entry from field `start` on, as in `3 7 THRU 12`."""
        words = iter(filter(None, self.fields[start:]))
        found: list[tuple[int, int]] = []
        for word in words:
            if word == "THRU" and found:
                found[-1] = (found[-1][0], self.line.whole(next(words, ""), "the id after THRU"))
            else:
                found.append((self.line.whole(word, "an id"),) * 2)
        return found


class _Row(NamedTuple):
    """One line: its first field, its data fields, and the continuation marker in its last."""

    line: Line
    name: str
    fields: list[str]
    marker: str

    @property
    def continues(self) -> bool:
        return self.name[:1] in ("", "+", "*")


def read_bulk(lines: Iterable[Line]) -> tuple[list[Line], list[BulkCard]]:
    """The control lines before BEGIN BULK, if there is one, and the cards."""
    every = list(lines)
    begin = next((index for index, line in enumerate(every) if _BEGIN_BULK.match(line.text)), -1)
    rows = list(takewhile(lambda row: not row.name.startswith("ENDDATA"), map(_split, every[begin + 1 :])))
    following, cards = _continuations(rows), []
    for index, row in enumerate(rows):
        if not row.continues:
            fields = row.fields
            while index in following:
                more = rows[index := following.pop(index)]
                # A small-field line begins a new row of eight, also after half a row of large fields.
                fields += [""] * (0 if "*" in more.name else -len(fields) % 8) + more.fields
            cards.append(BulkCard(row.line, row.name.rstrip("*"), fields))
    for index in following.values():
        raise rows[index].line.refused("continues no card")
    return every[: max(begin, 0)], cards


def _continuations(rows: list[_Row]) -> dict[int, int]:
    """The row that continues each: by its marker, wherever it stands, and without one by position."""
    ending_in = defaultdict(list)
    for index, row in enumerate(rows):
        if row.marker:
            ending_in[row.marker].append(index)
    following: dict[int, int] = {}
    for index, row in enumerate(rows):
        if not row.continues:
            continue
        marker, parent = _marker(row.name), index - 1
        before = rows[parent].marker if index else ""
        if marker and marker != before:
            if len(parents := ending_in.get(marker, [])) == 1:
                parent = parents[0]
            # The marker's first column does not count, whatever stands in it.
            elif parents or (before and before[1:] != marker):
                raise row.line.refused(f"{len(parents)} lines end in the marker {marker}; one must")
        if parent < 0:
            raise row.line.refused("continues no card")
        if following.setdefault(parent, index) != index:
            raise row.line.refused(f"the line at {rows[parent].line.place} is already continued")
    return following


def _marker(field: str) -> str:
    return field.strip().lstrip("+*").strip()


def _split(line: Line) -> _Row:
    text = line.text.upper().expandtabs(8)
    free = _FREE.match(text)
    name = (text.partition(",")[0] if free else text[:8]).strip()
    count = 4 if "*" in name else 8
    if not free:
        width = 64 // count
        fields = [text[start : start + width].strip() for start in range(8, 72, width)]
        return _Row(line, name, fields, _marker(text[72:80]))
    fields, marker = [field.strip() for field in text.split(",")[1:]], ""
    # A signed number is no marker, unless it stands where only a marker can.
    if (len(fields) == count + 1 and fields[-1][:1] in ("", "+", "*")) or (
        fields and _EARLY_MARKER.fullmatch(fields[-1])
    ):
        marker = fields.pop()
    return _Row(line, name, fields + [""] * (-len(fields) % count if fields else count), _marker(marker))
