"""The patch position that is worst for each criterion: a scan of the side, then a climb from its peaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from icefem.commands.direct.members import LinearModel, Nominal
from icefem.commands.direct.rule_load import MovingPatch
from icefem.structure.layout import Layout
from icefem.structure.members import Point2
from load_patches import Patch

# From the responses (r, patches) under some patches to the criteria's values (criteria, patches).
Measure = Callable[[np.ndarray, Sequence[Patch]], np.ndarray]

_MAX_PATCHES_AT_ONCE = 800
_MAX_PEAKS = 6
_HALVINGS = 6
# A peak that is lower than the highest by this much is not climbed. The margin halves with the step.
_MARGIN = 0.25


@dataclass(frozen=True)
class Criterion:
    """A stress of one kind of member. Without a `limit` it only locates a patch for other checks."""

    member: str
    quantity: str
    stress: Callable[[Nominal], np.ndarray]
    limit: float | None = None
    clause: str = ""


@dataclass(frozen=True, eq=False)
class Search:
    """`worst` has a patch for each criterion. `scan` (criteria, ys, xs) has the maximum stress under
    any of the patches centred there, or NaN where none fits. `positions` counts all that were tried."""

    worst: list[Patch]
    xs: np.ndarray
    ys: np.ndarray
    scan: np.ndarray
    positions: int


@dataclass(frozen=True, eq=False)
class UtilisationMap:
    """By member, the maximum stress utilisation with a patch centred at each `y_mm` (rows) and `x_mm`.

    The places of the web frames and stringers come with the model's edges.
    """

    x_mm: np.ndarray
    y_mm: np.ndarray
    utilisation: dict[str, np.ndarray]
    web_frames_mm: np.ndarray
    stringers_mm: np.ndarray
    waterlines_mm: tuple[float, ...]


def stresses(model: LinearModel, criteria: Sequence[Criterion], responses: np.ndarray) -> np.ndarray:
    """(criteria, patches): the stress of the most stressed section."""
    nominal = {member: sections.nominal(responses) for member, sections in model.sections.items()}
    return np.array([criterion.stress(nominal[criterion.member]).max(axis=0) for criterion in criteria])


def measured(model: LinearModel, measure: Measure, patches: Sequence[Patch]) -> np.ndarray:
    """(criteria, patches). A few patches are taken at a time, as there may be many responses."""
    found = []
    for first in range(0, len(patches), _MAX_PATCHES_AT_ONCE):
        some = patches[first : first + _MAX_PATCHES_AT_ONCE]
        found.append(measure(model.respond(some), some))
    return np.hstack(found)


def search(
    model: LinearModel,
    measure: Measure,
    moving: Sequence[MovingPatch],
    layout: Layout,
    steps_per_bay: int,
    places: Sequence[Point2] = (),
) -> Search:
    """Besides the scan, the patches are tried at the `places`, or as near as they may come."""
    (xs, x_step), (ys, y_step) = (_scan_lines(moving, layout, axis, steps_per_bay) for axis in (0, 1))
    tried: dict[Patch, np.ndarray] = {}

    def try_out(patches: Sequence[Patch]) -> None:
        new = [patch for patch in dict.fromkeys(patches) if patch not in tried]
        if new:
            tried.update(zip(new, measured(model, measure, new).T, strict=True))

    # Ordered along the ship, so that the patches solved together lie together.
    grid = {
        (kind, j, i): each.patch.at(x, y)
        for (i, x), (j, y), (kind, each) in product(
            enumerate(xs.tolist()), enumerate(ys.tolist()), enumerate(moving)
        )
        if each.nearest(x, y) == (x, y)
    }
    placed = {each.patch.at(*each.nearest(*place)): each for place in sorted(places) for each in moving}
    try_out([*grid.values(), *placed])
    scan = np.full((len(next(iter(tried.values()))), len(moving), len(ys), len(xs)), -np.inf)
    for cell, patch in grid.items():
        scan[:, *cell] = tried[patch]

    climbers = [[(moving[cell[0]], grid[cell]) for cell in _peaks(each)] for each in scan]
    for index, group in enumerate(climbers if placed else ()):
        best = list(placed)[first_of_maxima(np.array([tried[patch][index] for patch in placed]))]
        group.append((placed[best], best))
    for halving in range(_HALVINGS):
        steps = x_step / 2 ** (halving + 1), y_step / 2 ** (halving + 1)
        around = []
        for index, group in enumerate(climbers):
            kept = leading([tried[patch][index] for _, patch in group], _MARGIN / 2**halving)
            around.append([(group[k][0], _neighbours(*group[k], steps)) for k in kept])
        try_out([patch for group in around for _, patches in group for patch in patches])
        climbers = [
            [(each, max(patches, key=lambda patch: tried[patch][index])) for each, patches in group]
            for index, group in enumerate(around)
        ]
    patches, values = list(tried), np.array(list(tried.values()))
    highest = scan.max(axis=1)
    return Search(
        [patches[first_of_maxima(column)] for column in values.T],
        xs,
        ys,
        np.where(np.isfinite(highest), highest, np.nan),
        len(tried),
    )


def first_of_maxima(values: np.ndarray) -> int:
    """Mirror images differ by round-off alone, which must not choose between them."""
    return int(np.argmax(values >= values.max() - 1e-4 * abs(values.max())))


def _scan_lines(
    moving: Sequence[MovingPatch], layout: Layout, axis: int, steps: int
) -> tuple[np.ndarray, float]:
    """Equal steps that meet every member and mid-bay, and the ends of each patch's range; and the step."""
    bays, steps = layout.bay_lines(axis), steps + steps % 2
    lines = np.interp(np.arange(steps * (len(bays) - 1) + 1) / steps, np.arange(len(bays)), bays)
    ends = np.array([each.ranges[axis] for each in moving])
    inside = (
        (ends.min() < lines) & (lines < ends.max()) & (np.abs(lines[:, None] - ends.ravel()).min(axis=1) > 1)
    )
    return np.unique([*lines[inside], *ends.ravel()]), float(np.diff(lines).max())


def _peaks(values: np.ndarray) -> list[tuple[int, int, int]]:
    """The cells of (patches, ys, xs) that no neighbour exceeds."""
    padded = np.pad(values, ((0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
    highest = np.lib.stride_tricks.sliding_window_view(padded, (3, 3), axis=(1, 2)).max(axis=(3, 4))
    return [(kind, j, i) for kind, j, i in np.argwhere((values == highest) & np.isfinite(values)).tolist()]


def leading(values: Sequence[float], margin: float, count: int = _MAX_PEAKS) -> list[int]:
    """The few highest, without those that repeat an earlier one, as mirror images do."""
    left, chosen = np.array(values), list[int]()
    top = left.max()
    while len(chosen) < count and left.max() >= top - margin * abs(top):
        chosen.append(first_of_maxima(left))
        left[left >= left[chosen[-1]] - 1e-4 * abs(top)] = -np.inf
    return chosen


def _neighbours(moving: MovingPatch, patch: Patch, steps: tuple[float, float]) -> list[Patch]:
    (x, y), (dx, dy) = patch.centre, steps
    return [patch.at(*moving.nearest(x + i * dx, y + j * dy)) for i, j in product((0, -1, 1), repeat=2)]
