"""What a surveyor would measure on the model: a frame's deflection, and the plate's dent between frames."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from icefem.structure.layout import Layout


@dataclass(frozen=True, eq=False)
class Crossings:
    """Where edges cross a line: at `places` in rising order, a `fraction` of the way between their `ends`."""

    places: np.ndarray
    ends: np.ndarray
    fraction: np.ndarray

    def of(self, nodal: np.ndarray) -> np.ndarray:
        """Values (n, k) at the nodes, taken to the crossings."""
        return nodal[self.ends[:, 0]] + self.fraction[:, None] * np.subtract(*nodal[self.ends.T[::-1]])

    def interpolation(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The nodes (m, 4) and their weights (m, 4) that give a value at each of m `places` on the line."""
        index = np.interp(places, self.places, np.arange(len(self.places)))
        pair = np.column_stack([np.floor(index), np.ceil(index)]).astype(int)
        along = np.column_stack([1 - index % 1, index % 1])
        on_edge = np.stack([1 - self.fraction[pair], self.fraction[pair]], axis=-1)
        return self.ends[pair].reshape(-1, 4), (along[..., None] * on_edge).reshape(-1, 4)


@dataclass(frozen=True, eq=False)
class Surface:
    """The shell plate's `nodes`, among the n of the whole structure, and its crossings with a frame `line`.

    Each of the n has its place in `points` (n, 2), and is an image of the node `solved`, at which the
    inboard normal is `normals` (n, 3).
    """

    nodes: np.ndarray
    points: np.ndarray
    solved: np.ndarray
    normals: np.ndarray
    line: Callable[[float], Crossings]

    def inboard(self, displacement: np.ndarray, nodes: np.ndarray | slice = np.s_[:]) -> np.ndarray:
        return (displacement[self.solved[nodes], :3] * self.normals[nodes]).sum(axis=-1)


class Surveyor:
    """Both readings take the displacements (n, 6) of the part that is solved, along the shell's normal."""

    def __init__(self, layout: Layout, surface: Surface, centre: tuple[float, float]) -> None:
        self._layout = layout
        self._surface = surface
        place = centre[layout.along]
        line = surface.line(layout.loaded_member(centre).position)
        (self._nodes,), (self._weights,) = line.interpolation(np.array([place]))
        nearest = np.abs(line.places - place).argmin()
        # The solved node that is nearest to where the deflection is read.
        self.node = int(surface.solved[line.ends[nearest, round(line.fraction[nearest])]])

    def deflection(self, displacement: np.ndarray) -> float:
        """The plate's inboard displacement on the loaded frame, at the patch centre."""
        return float(self._weights @ self._surface.inboard(displacement, self._nodes))

    def plate_dent(self, displacement: np.ndarray) -> float:
        """The plate's largest gap behind a straightedge that lies across the two frames beside it."""
        inboard = self._surface.inboard(displacement)
        nodes, supports, weights = self._straightedges
        return float(np.abs(inboard[nodes] - (weights * inboard[supports]).sum(axis=1)).max(initial=0))

    @cached_property
    def _straightedges(self) -> tuple[np.ndarray, ...]:
        """The nodes between frames, and for each the nodes and weights that give its straightedge's level."""
        layout, nodes = self._layout, self._surface.nodes
        across, along = self._surface.points[nodes][:, [layout.across, layout.along]].T
        line = cache(self._surface.line)
        ends = sorted({end for each in layout.members if each.axis == layout.across for end in each.ends})
        limits = [
            -np.inf,
            *(end for end in ends if np.abs(layout.edges[layout.along] - end).min() > 0),
            np.inf,
        ]
        fields = []
        # Where a frame ends, the straightedge passes on to the next.
        for low, high in pairwise(sorted(set(limits))):
            middle = np.clip([low, high], *layout.edges[layout.along]).mean()
            for start, end in pairwise(layout.lines(layout.across, middle)):
                inside = (start < across) & (across < end) & (low <= along) & (along < high)
                (left, on_left), (right, on_right) = (
                    line(at).interpolation(along[inside]) for at in (start, end)
                )
                fraction = (across[inside, None] - start) / (end - start)
                weights = np.hstack([(1 - fraction) * on_left, fraction * on_right])
                fields.append((nodes[inside], np.hstack([left, right]), weights))
        return tuple(np.concatenate(each) for each in zip(*fields, strict=True))
