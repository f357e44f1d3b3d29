"""Element sizes, along one axis or in space: fine where it matters, and coarser away from there."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icefem.structure.plates import COINCIDENT_MM

# Away from a box, the element size grows by this fraction of the distance.
GROWTH = 0.6
_SAMPLES = 64
_ZONES_AT_ONCE = 32


class Zone(NamedTuple):
    """Elements are `size` long from `start` to `end`, and longer by that much for each `reach` beyond."""

    start: float
    end: float
    size: float
    reach: float


class Box(NamedTuple):
    """Elements of at most `size` along x, y and z, between two corners."""

    low: np.ndarray
    high: np.ndarray
    size: np.ndarray
    growth: float = GROWTH

    def sizes(self, points: np.ndarray) -> np.ndarray:
        beyond = points - np.minimum(np.maximum(points, self.low), self.high)
        return self.size + self.growth * np.sqrt(np.einsum("ij,ij->i", beyond, beyond))[:, None]


@dataclass(frozen=True)
class Grading:
    """The smallest size that any zone asks for holds. `marks` become mesh lines.

    A base mesh, which local refinement goes on to divide, leaves up to `stride` elements undivided.
    """

    zones: tuple[Zone, ...]
    marks: tuple[float, ...] = ()
    stride: int = 1

    def size_at(self, places: np.ndarray) -> np.ndarray:
        # Many hits make many zones, so they are taken a few at a time.
        sizes = np.full(places.shape, np.inf)
        for first in range(0, len(self.zones), _ZONES_AT_ONCE):
            start, end, size, reach = np.array(self.zones[first : first + _ZONES_AT_ONCE]).T
            beyond = np.maximum(np.maximum(start - places[..., None], places[..., None] - end), 0)
            sizes = np.minimum(sizes, (size * (1 + beyond / reach)).min(axis=-1))
        return sizes

    def lines(self, edges: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
        """From the lowest of the plates' `edges` to the highest, through all: the base mesh's, and all."""
        breaks = np.unique(edges)
        breaks = breaks[np.diff(breaks, prepend=-np.inf) > COINCIDENT_MM]
        for mark in self.marks:
            # A mark is not worth a sliver.
            if (
                breaks[0] < mark < breaks[-1]
                and np.abs(breaks - mark).min() > self.size_at(np.array(mark)) / 4
            ):
                breaks = np.sort(np.append(breaks, mark))
        places = np.linspace(breaks[:-1], breaks[1:], _SAMPLES + 1, axis=1)
        density = np.diff(places) / self.size_at((places[:, 1:] + places[:, :-1]) / 2)
        lines, base = [breaks[:1]], [breaks[:1]]
        for along, counted in zip(places, np.cumsum(density, axis=1), strict=True):
            count = max(1, int(np.ceil(counted[-1] - 0.05)))
            lines.append(np.interp(np.arange(1, count + 1) * counted[-1] / count, [0, *counted], along))
            lines[-1][-1] = along[-1]
            cells = -(-count // self.stride)
            base.append(lines[-1][_even_cuts(count, cells) - 1])
        return np.concatenate(base), np.concatenate(lines)


def _even_cuts(count: int, cells: int) -> np.ndarray:
    """Where each of about `cells` groups of `count` elements ends; the same from either end."""
    cells += count % 2 and not cells % 2
    offsets = (np.arange(1, cells + 1) / cells - 0.5) * count
    cuts = np.floor(count / 2 + np.abs(offsets) + 0.5 + 1e-9).astype(int)
    return np.where(offsets < 0, count - cuts, cuts)
