"""Frame loads from the gauges' differences, also where the pressure is uneven within a frame's strip.

F = C^-1 d takes each strip as evenly loaded. Where the contact ends within a strip, that misjudges a frame by
up to 30 % of the highest load and has its neighbour pull. So F is also set against single contacts between
any two edges across the frames: even, rounded or peaked. For each, the same formula gives p L, and the true
loads are p T. Where the best of them fits,

    F' = F + p (T - L).
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from icefem.commands.frame_loads.calibration import Calibration
from load_patches import PeakedPatch, UniformPatch

# The contacts to try grow with the square of the frames in a row.
MAX_FITTED_FRAMES = 16

# In each spacing: the bands that are solved, and the edges that are tried.
_BANDS, _EDGES = 3, 12
# Ice further than this many spacings beyond the gauged strips hardly strains them.
_REACH = 2
# A contact that fits within this fraction, with two readings to spare, is taken as the real one.
_CLOSE_FIT, _SPARE_READINGS = 0.02, 2
# Loads below this fraction of the first-yield load are a log's quiet stretches, and left as they are.
_QUIET = 0.02
_BATCH_VALUES = 4_000_000


class LoadRecovery:
    """From differences (samples, frames) to loads in kN. `linear` leaves F as it is."""

    def __init__(self, calibration: Calibration, linear: bool = False) -> None:
        self._inverse = np.linalg.inv(calibration.matrix)
        rows = [row for row in calibration.rows if 1 < len(row) <= MAX_FITTED_FRAMES and not linear]
        self._rows = [_Row(calibration, self._inverse, frames) for frames in rows]

    def __call__(self, differences: np.ndarray) -> np.ndarray:
        loads = differences @ self._inverse.T
        for row in self._rows:
            own = loads[:, row.frames]
            active = np.flatnonzero(own.max(axis=1) > row.quiet_kn)
            for batch in np.array_split(active, len(active) * len(row.shapes) // _BATCH_VALUES + 1):
                own[batch] = row.corrected(own[batch])
            loads[:, row.frames] = own
        return loads


class _Row:
    """The gauged `frames` of one span. For each contact, `shapes` has L as a unit vector."""

    def __init__(self, calibration: Calibration, inverse: np.ndarray, frames: list[int]) -> None:
        gauged, layout = [calibration.frames[index] for index in frames], calibration.side.layout
        self.frames = frames
        self.quiet_kn = _QUIET * min(each.first_yield_kn or 0 for each in gauged)
        strips = calibration.strips(frames)
        spacing = float(np.ptp(strips, axis=1).min())
        reach = (strips.min() - _REACH * spacing, strips.max() + _REACH * spacing)
        low, high = np.clip(reach, *layout.edges[layout.across])
        bands, edges = (
            np.linspace(low, high, round(count * (high - low) / spacing) + 1) for count in (_BANDS, _EDGES)
        )
        strains = [calibration.strains(band) for band in _bands(calibration, frames, bands)]
        summed = np.cumsum([0 * strains[0], *strains], axis=0) @ (inverse @ calibration.differences)[frames].T
        first, last = (edges[each] for each in np.triu_indices(len(edges), 1))
        pressures = _pressures((edges[1:] + edges[:-1]) / 2, first, last, spacing)
        read = pressures @ np.diff(CubicSpline(bands, summed)(edges), axis=0)
        true = pressures @ np.diff(np.clip(edges[:, None], *strips.T), axis=0)
        # Besides the pressure, an edge is an unknown; of an even contact, only if it is near the strips.
        unknowns = 1 + (first > reach[0] + spacing) * 1 + (last < reach[1] - spacing)
        is_testable = np.append(unknowns, np.full(2 * len(first), 3)) + _SPARE_READINGS <= len(frames)
        # Contacts that miss every gauged strip say nothing of these frames.
        kept = true.any(axis=1)
        sizes = np.linalg.norm(read[kept], axis=1, keepdims=True)
        self.shapes, self._corrections = read[kept] / sizes, (true - read)[kept] / sizes
        self._testable = np.flatnonzero(is_testable[kept])

    def corrected(self, loads: np.ndarray) -> np.ndarray:
        """A contact is taken where it fits closely, or where its misfit is less than the pull in F."""
        fits, rows = loads @ self.shapes.T, np.arange(len(loads))
        squares, best = (loads**2).sum(axis=1), fits.argmax(axis=1)
        is_taken = squares - fits[rows, best] ** 2 < (np.minimum(loads, 0) ** 2).sum(axis=1)
        if len(self._testable):
            simple = best
            if len(self._testable) < len(self.shapes):
                simple = self._testable[fits[:, self._testable].argmax(axis=1)]
            is_close = squares - fits[rows, simple] ** 2 < _CLOSE_FIT**2 * squares
            best, is_taken = np.where(is_close, simple, best), is_taken | is_close
        return loads + (is_taken * np.maximum(fits[rows, best], 0))[:, None] * self._corrections[best]


def _pressures(places: np.ndarray, first: np.ndarray, last: np.ndarray, spacing: float) -> np.ndarray:
    """(3 k, places): an even, a rounded and a peaked contact between each of k pairs of edges."""
    offsets = places - (first + last)[:, None] / 2
    rounded = np.maximum(1 - (2 * offsets / (last - first)[:, None]) ** 2, 0)
    peaked = PeakedPatch(1, 1, spacing).shape(offsets, 0 * offsets)
    return np.vstack([rounded > 0, rounded, peaked * (rounded > 0)])


def _bands(calibration: Calibration, frames: Sequence[int], lines: np.ndarray) -> list[UniformPatch]:
    """Between `lines` across the frames, each with 1 kN for each mm of its breadth."""
    middle, layout = calibration.frames[frames[len(frames) // 2]], calibration.side.layout
    place, extent = middle.at_mm[layout.along], (middle.length_mm, middle.height_mm)[layout.along]
    bands = []
    for low, high in pairwise(lines.tolist()):
        (length, x), (height, y) = [(high - low, (low + high) / 2), (extent, place)][
            :: -1 if layout.across else 1
        ]
        bands.append(UniformPatch(length, height, centre=(x, y), pressure=1000 / extent))
    return bands
