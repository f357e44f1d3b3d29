"""The shells and beams of an LS-DYNA file."""

import math
import re
from collections.abc import Iterator

import numpy as np

from icefem.formats.imported_mesh import Numbering
from icefem.formats.includes import Line
from icefem.formats.lsdyna.keywords import Keyword, Row
from icefem.formats.lsdyna.parts import Parts, ShellSection
from icefem.formats.obstacles import Obstacles
from icefem.formats.records import BeamRecord, ShellRecord
from icefem.mesh.beams import BeamSection

SHELL = re.compile(r"ELEMENT_SHELL((?:_THICKNESS|_BETA|_MCID){0,2})(_OFFSET)?")
BEAM = re.compile(r"ELEMENT_BEAM(?:_OFFSET|_ORIENTATION){0,2}")
_IDS, _REALS = (8,) * 10, (16,) * 5


class ElementReader:
    def __init__(self, nodes: Numbering, points: np.ndarray, parts: Parts, obstacles: Obstacles) -> None:
        self._nodes, self._points, self._parts, self._obstacles = nodes, points, parts, obstacles
        self._defined: dict[tuple[str, int], Line] = {}

    def shells(self, keyword: Keyword) -> Iterator[ShellRecord]:
        has_thickness, has_offset = (
            (bool(match[1]), bool(match[2])) if (match := SHELL.fullmatch(keyword.name)) else (False, False)
        )
        for lines in keyword.records(1 + has_thickness + has_offset) if match else ():
            with self._obstacles.noting("shell"):
                row = keyword.row(lines[0], _IDS)
                if has_thickness and row.has(6):
                    raise row.line.refused("a quadratic shell must take its thickness from *SECTION_SHELL")
                given = keyword.row(lines[1], _REALS) if has_thickness else None
                offset = keyword.row(lines[-1], _REALS).real(0, "OFFSET") if has_offset else 0.0
                yield from self._shell(row, given, offset)

    def beams(self, keyword: Keyword) -> Iterator[BeamRecord]:
        has_offset, has_vector = "OFFSET" in keyword.name, "ORIENTATION" in keyword.name
        for lines in keyword.records(1 + has_offset + has_vector) if BEAM.fullmatch(keyword.name) else ():
            with self._obstacles.noting("beam"):
                offsets = _reals(keyword.row(lines[1]), 6, "an offset") if has_offset else np.zeros(6)
                vector = _reals(keyword.row(lines[-1]), 3, "the orientation") if has_vector else None
                yield from self._beam(keyword.row(lines[0], _IDS), offsets.reshape(2, 3), vector)

    def _id(self, kind: str, row: Row) -> int:
        number = row.whole(0, "the id")
        if (first := self._defined.setdefault((kind, number), row.line)) is not row.line:
            raise row.line.refused(f"this id is already defined, at {first.place}")
        return number

    def _at(self, row: Row, *fields: int) -> list[int]:
        return self._nodes.require([row.whole(each, "a node") for each in fields], row.line).tolist()

    def _shell(self, row: Row, given: Row | None, offset: float) -> Iterator[ShellRecord]:
        number, group = self._id("shell", row), row.whole(1, "the part")
        corners = self._at(row, 2, 3, 4, 5 if row.has(5) else 4)
        corners = corners[:3] if corners[2] == corners[3] else corners
        nodes = corners + (self._at(row, *range(6, 6 + len(corners))) if row.has(6) else [])
        if not (part := self._parts.part(group)):
            return
        if not isinstance(section := part.section or ShellSection(), ShellSection):
            raise row.line.refused(f"part {group} has a beam's section")
        at_corners = [
            (given and given.real(index, "a thickness")) or each
            for index, each in enumerate(section.thicknesses[: len(corners)])
        ]
        is_tapered = len(set(at_corners)) > 1
        thickness = (sum(at_corners) / len(at_corners) if is_tapered else at_corners[0]) or math.nan
        if offset and not thickness > 0:
            raise row.line.refused("an offset needs the shell's thickness in the file")
        fraction = offset / thickness if offset else section.offset
        yield ShellRecord(number, group, nodes, thickness, part.material, fraction, is_tapered)

    def _beam(self, row: Row, offsets: np.ndarray, vector: np.ndarray | None) -> Iterator[BeamRecord]:
        number, group, ends = self._id("beam", row), row.whole(1, "the part"), self._at(row, 2, 3)
        if any(map(row.has, range(5, 9))):
            raise row.line.refused("end releases are not supported; RT1, RR1, RT2 and RR2 must be zero")
        if not (part := self._parts.part(group)):
            return
        if not isinstance(part.section, BeamSection):
            raise row.line.refused(f"there is no part {group} with a *SECTION_BEAM")
        if vector is None:
            vector = self._points[self._at(row, 4 if row.has(4) else 2)[0]] - self._points[ends[0]]
        if part.section.radii and not vector.any():
            vector = np.eye(3)[np.abs(np.subtract(*self._points[ends])).argmin()]
        yield BeamRecord(number, group, row.line, ends, vector, offsets, part.section, part.material)


def _reals(row: Row, count: int, what: str) -> np.ndarray:
    return np.array([row.real(index, what) for index in range(count)])
