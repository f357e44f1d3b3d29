"""The members that stand on a flat imported plate: for each, its line, its depth, its web and its flange."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.side.imported.chart import welds
from icefem.structure.members import Range
from icefem.structure.plates import COINCIDENT_MM

# A member is measured at so many places along it at most.
_STATIONS = 15
# A web goes on beyond a hole of this height, but not as far as the ship's other side.
_MAX_HOLE_MM = 1000
# Brackets count with the web up to this multiple of its depth. A wider flange is an inner side.
_MAX_BRACKET, _MAX_FLANGE = 2.0, 1.5


class Web(NamedTuple):
    """It lies where coordinate `axis` equals `position`. `feet` (k, 2) are its edges on the plate."""

    axis: int
    position: float
    ends: Range
    depth: float
    feet: np.ndarray
    elements: np.ndarray
    flange: np.ndarray
    goes_on: bool  # beyond the plate


class WebFinder:
    """On a mesh with its plate in z = 0. `askew` are the feet of the webs that follow neither axis."""

    def __init__(self, flat: ShellMesh, faces: np.ndarray) -> None:
        corners = flat.nodes[flat.elements]
        self._low, self._high, self._nodes = corners.min(axis=1), corners.max(axis=1), flat.nodes
        self._is_thin = self._high - self._low < COINCIDENT_MM
        feet, owner = welds(flat, faces)
        inboard = self._high[owner, 2] > COINCIDENT_MM
        self._feet = [feet[inboard & self._is_thin[owner, axis]] for axis in (0, 1)]
        self.askew = feet[~(inboard & self._is_thin[owner, :2].any(axis=1))]

    def webs(self) -> Iterator[Web]:
        for axis, feet in enumerate(self._feet):
            feet = feet[np.argsort(self._nodes[feet[:, 0], axis])]
            places = self._nodes[feet[:, 0], axis]
            for line in (
                np.split(feet, np.flatnonzero(np.diff(places) > COINCIDENT_MM) + 1) if len(feet) else ()
            ):
                yield from self._on_line(axis, line)

    def _on_line(self, axis: int, feet: np.ndarray) -> Iterator[Web]:
        """A member goes on past a cut-out, and ends where no web is left."""
        position, along = round(float(np.median(self._nodes[feet, axis])), 3) + 0.0, 1 - axis
        in_plane = self._is_thin[:, axis] & (np.abs(self._low[:, axis] - position) < COINCIDENT_MM)
        plane = np.flatnonzero(in_plane & (self._high[:, 2] > COINCIDENT_MM))
        feet = feet[np.argsort(self._nodes[feet, along].min(axis=1))]
        spans = np.sort(self._nodes[feet, along], axis=1)
        gaps = np.flatnonzero(spans[1:, 0] > spans[:-1, 1] + COINCIDENT_MM)
        breaks = [
            gap + 1 for gap in gaps if not self._top(plane, along, (spans[gap, 1] + spans[gap + 1, 0]) / 2)
        ]
        for own, extents in zip(np.split(feet, breaks), np.split(spans, breaks), strict=True):
            ends = float(extents.min()), float(extents.max())
            stations = extents.mean(axis=1)[:: -(-len(own) // _STATIONS)]
            depth = float(np.quantile([self._top(plane, along, at) for at in stations], 0.5, method="lower"))
            middles = (self._low[plane, along] + self._high[plane, along]) / 2
            web = plane[
                (middles > ends[0]) & (middles < ends[1]) & (self._low[plane, 2] < _MAX_BRACKET * depth)
            ]
            flange = self._flange(axis, position, ends, depth, stations)
            goes_on = any(self._top(plane, along, at) for at in (ends[0] - 1, ends[1] + 1))
            yield Web(axis, position, ends, depth, own, web, flange, goes_on)

    def _between(self, elements: np.ndarray, axis: int, ends: Range) -> np.ndarray:
        return (self._low[elements, axis] > ends[0] - COINCIDENT_MM) & (
            self._high[elements, axis] < ends[1] + COINCIDENT_MM
        )

    def _at(self, elements: np.ndarray, along: int, place: float) -> np.ndarray:
        return elements[(self._low[elements, along] <= place) & (self._high[elements, along] > place)]

    def _top(self, plane: np.ndarray, along: int, place: float) -> float:
        cut = self._at(plane, along, place)
        return _reach(self._low[cut, 2], self._high[cut, 2], _MAX_HOLE_MM)

    def _flange(
        self, axis: int, position: float, ends: Range, depth: float, stations: np.ndarray
    ) -> np.ndarray:
        """What lies level on the web's top, within the width that it has at most `stations`."""
        level = np.flatnonzero(self._is_thin[:, 2] & (np.abs(self._low[:, 2] - depth) < COINCIDENT_MM))
        widths = []
        for cut in (self._at(level, 1 - axis, at) for at in stations):
            low, high = self._low[cut, axis] - position, self._high[cut, axis] - position
            widths.append([_reach(-high, -low, COINCIDENT_MM), _reach(low, high, COINCIDENT_MM)])
        left, right = np.quantile(widths, 0.5, axis=0, method="lower").tolist()
        within = self._between(level, 1 - axis, ends) & self._between(
            level, axis, (position - left, position + right)
        )
        return level[within & (left + right <= _MAX_FLANGE * depth)]


def _reach(low: np.ndarray, high: np.ndarray, gap: float) -> float:
    """How far from zero the ranges lead, across gaps up to `gap`."""
    reached = 0.0
    for start, end in sorted(zip(low.tolist(), high.tolist(), strict=True)):
        if start > reached + gap:
            break
        reached = max(reached, end)
    return reached
