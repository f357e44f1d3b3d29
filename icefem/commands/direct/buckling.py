"""The buckling of members' webs and flanges, under the patch that is worst for it.

For a given mode, 1 / factor is linear in the load, so it has an influence surface. The patch goes to that
surface's peak, the mode is found again, and so on: by Rayleigh's principle each move lowers the factor.

The search's mesh shows where a member buckles, but overrates the load by up to a third. So each buckle that
matters is found again on a mesh that is fine round it.

Plasticity is allowed for by the Johnson-Ostenfeld parabola, on the von Mises stress s in the buckle:

    s_E = elastic factor * s,    s_cr = s_y (1 - s_y / 4 s_E) where s_E > s_y / 2,    factor = s_cr / s.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icefem.commands.direct.checks import DirectCheck, compared, own_limit
from icefem.commands.direct.rule_load import MovingPatch
from icefem.commands.direct.shell import MeshedSide
from icefem.mesh.grading import Box
from icefem.solver.elements.assembly import von_mises
from icefem.solver.elements.membrane import Membranes
from icefem.solver.linear.buckling import compression, lowest_modes
from load_patches import Patch

# The Polar rule leaves the criterion to the society. This margin is for imperfections and residual stress.
POLAR_ELASTIC_FACTOR = 1.5
# A mode's error is of this order, and its factor's the square of it.
_TOLERANCE = 1e-2
# Stretches of a member with less than this fraction of the highest compression do not soften it.
_MIN_RELATIVE_STRESS = 0.2
# A buckle extends over the nodes whose displacement is this fraction of its peak.
_MIN_RELATIVE_DISPLACEMENT = 0.15
# The search's mesh overrates no elastic factor by more.
_MAX_OVERRATING = 1.4
# Modes whose elastic factor is within this multiple of the lowest are looked at too.
_CLOSE_MODES, _MAX_MODES = 1.2, 3
_MAX_MOVES, _MAX_RIVALS = 6, 4
# Elements over a buckle's height, and in that length along it. A longer buckle has longer waves.
_ACROSS_BUCKLE, _ALONG_BUCKLE, _MAX_ALONG_BUCKLE = 18, 12, 48
_ACROSS_FLANGE = 6


def plastic_factor(elastic_factor: float, stress_mpa: float, yield_mpa: float) -> float:
    """Johnson-Ostenfeld, as a multiple of the load that gives `stress_mpa`."""
    euler = elastic_factor * stress_mpa
    return (
        elastic_factor if euler <= yield_mpa / 2 else yield_mpa * (1 - yield_mpa / (4 * euler)) / stress_mpa
    )


@dataclass(frozen=True, eq=False)
class Buckle:
    """The lowest mode (n, 3) of one group of members of `side`. Without one, `elastic_factor` is infinite.

    `stress_mpa` is the mean in the buckle, weighted by the work that drives it.
    `adjoint` (n, 6) are the forces whose displacements give the influence surface.
    """

    side: MeshedSide
    member: str
    patch: Patch
    elastic_factor: float
    stress_mpa: float
    mode: np.ndarray
    adjoint: np.ndarray

    def factor(self, overrating: float = 1.0) -> float:
        if math.isinf(self.elastic_factor):
            return math.inf
        return plastic_factor(
            self.elastic_factor / overrating, self.stress_mpa, self.side.yield_mpa(self.member)
        )

    def outline(self) -> tuple[np.ndarray, np.ndarray]:
        """The place of the mode's peak on the group's members, and of all their nodes that move much."""
        flat = self.side.flat
        nodes = np.unique(flat.elements[self.side.elements_of(self.member)])
        sizes, places = np.linalg.norm(self.mode[nodes], axis=1), flat.nodes[nodes]
        return places[sizes.argmax()], places[sizes >= _MIN_RELATIVE_DISPLACEMENT * sizes.max()]

    def zones(self, coarser: float = 1.0) -> Iterator[Box]:
        """The web round the buckle, and the flange there."""
        if math.isinf(self.elastic_factor):
            return
        peak, moving = self.outline()
        primary = self.side.primary_at(self.member, peak.tolist())
        along, across, depth = primary.along, 1 - primary.along, primary.depth
        moving = moving[np.abs(moving[:, across] - primary.position) < depth / 2]
        height = min(max(1.25 * np.ptp(moving[:, 2]), depth / 3), depth)
        low, high = moving.min(axis=0) - height / 4, moving.max(axis=0) + height / 4
        low[across] = high[across] = primary.position
        length = high[along] - low[along]
        size = np.full(3, coarser * max(min(height, length) / _ALONG_BUCKLE, length / _MAX_ALONG_BUCKLE))
        size[2] = coarser * height / _ACROSS_BUCKLE
        yield Box(low, high, size)
        if len(primary.flange) and high[2] >= depth:
            sides = self.side.flat.nodes[self.side.flat.elements[primary.flange], across]
            low, high, size = low.copy(), high.copy(), size.copy()
            low[[across, 2]], high[[across, 2]] = (sides.min(), depth), (sides.max(), depth)
            size[across] = coarser * np.ptp(sides) / _ACROSS_FLANGE
            yield Box(low, high, size)


def lowest_buckles(side: MeshedSide, member: str, patch: Patch, count: int = _MAX_MODES) -> list[Buckle]:
    """The lowest, and those close above it: one of them may lie where the stress is higher, and yield first.

    Only the members' own stress softens them. Plate and frames, sized by formula, support them.
    """
    elastic, found = side.elastic, []
    displacement = elastic.tangent.solve(side.force(patch))
    membranes = Membranes(elastic.elements, _stressed(side, member, displacement))
    stress = membranes.stress(displacement)
    factors, modes = lowest_modes(elastic, membranes, stress, count, _TOLERANCE, _CLOSE_MODES)
    for factor, mode in zip(factors.tolist(), modes, strict=True):
        weights = -membranes.second_order_strain(mode)
        work = np.maximum((weights * stress).sum(axis=2), 0)
        mean = float(np.vdot(work, von_mises(stress)) / work.sum())
        found.append(Buckle(side, member, patch, factor, mean, mode[:, :3], membranes.adjoint(weights)))
    return found


def lowest_buckle(side: MeshedSide, member: str, patch: Patch) -> Buckle:
    nothing = np.zeros(side.model.fixed.shape)
    none = Buckle(side, member, patch, math.inf, 0.0, nothing[:, :3], nothing)
    return next(iter(lowest_buckles(side, member, patch, 1)), none)


def _stressed(side: MeshedSide, member: str, displacement: np.ndarray) -> np.ndarray:
    """The elements of each member from its first well-stressed stretch, one depth long, to its last."""
    found = []
    for primary in side.primaries[member]:
        membranes = Membranes(side.elastic.elements, primary.elements)
        along = side.flat.nodes[membranes.corners, primary.along].mean(axis=1)
        stretch, volume = ((along - along.min()) // primary.depth).astype(int), membranes.volume.sum(axis=1)
        loads = volume * compression(membranes.stress(displacement).mean(axis=1)).clip(0)
        found.append(
            (primary.elements, stretch, np.bincount(stretch, loads) / np.bincount(stretch, volume).clip(1e-9))
        )
    least, chosen = _MIN_RELATIVE_STRESS * max(means.max() for *_, means in found), []
    for elements, stretch, means in found:
        if len(high := np.flatnonzero(means >= least)):
            chosen.append(elements[(stretch >= high[0] - 1) & (stretch <= high[-1] + 1)])
    return np.unique(np.concatenate(chosen))


def worst_buckles(
    side: MeshedSide, member: str, starts: Sequence[Patch], moving: Sequence[MovingPatch]
) -> list[Buckle]:
    """Those that may prove the lowest, each under its own worst patch, from the patches `starts`."""
    found, tried, waiting = list[Buckle](), list[Patch](), list(starts)
    while waiting:
        patch = waiting.pop(0)
        if any(is_near(patch, each) for each in tried):
            continue
        tried.append(patch)
        for buckle in lowest_buckles(side, member, patch):
            worst, gain = side.grid.worst_patch(side.elastic.tangent.solve(buckle.adjoint), moving, patch)
            factor, stress = buckle.elastic_factor / gain, buckle.stress_mpa * gain
            moved = replace(buckle, patch=worst, elastic_factor=factor, stress_mpa=stress)
            alike = [moved, *(each for each in found if _alike(each, moved))]
            found = [*(each for each in found if each not in alike), min(alike, key=_elastic)]
            if moved in _rivals(found) and len(tried) < len(starts) + _MAX_MOVES:
                waiting.insert(0, worst)
    return _rivals(found)


def distinct(patches: Iterable[Patch]) -> list[Patch]:
    """Without those that all but repeat an earlier one."""
    kept: list[Patch] = []
    for patch in patches:
        if not any(is_near(patch, each) for each in kept):
            kept.append(patch)
    return kept


def is_near(one: Patch, other: Patch) -> bool:
    """Whether two patches are so much alike that they load the same members in the same way."""
    dx, dy = np.abs(np.subtract(one.centre, other.centre))
    return one.length == other.length and dx < one.length / 8 and dy < one.height / 4


def _elastic(buckle: Buckle) -> float:
    return buckle.elastic_factor


def _rivals(buckles: Sequence[Buckle]) -> list[Buckle]:
    if not buckles:
        return []
    ordered, most_slender = (
        sorted(buckles, key=Buckle.factor),
        min(buckles, key=_elastic),
    )
    kept = [ordered[0]]
    for buckle in ordered[1:]:
        # A mirror image has the same factor.
        repeats = buckle.factor() < 1.002 * kept[-1].factor()
        if buckle.factor(_MAX_OVERRATING) < ordered[0].factor() and not repeats:
            kept.append(buckle)
    kept = kept[:_MAX_RIVALS]
    is_covered = any(each.elastic_factor < 1.02 * most_slender.elastic_factor for each in kept)
    return kept if is_covered else [*kept, most_slender]


def _alike(one: Buckle, other: Buckle) -> bool:
    return bool(
        abs(np.vdot(one.mode, other.mode)) > 0.9 * np.linalg.norm(one.mode) * np.linalg.norm(other.mode)
    )


def buckling_checks(
    member: str, buckles: Sequence[Buckle], least: float | None, polar: bool, clause: str
) -> Iterator[DirectCheck]:
    """From one group's buckles on the fine mesh."""
    if not buckles:
        yield DirectCheck(
            member, "buckling_factor", clause, least or 1.0, None, "", ok=True, reason="no buckling mode"
        )
        return
    reason = (
        own_limit("least_buckling_factor")
        if polar
        else "the check is icefem's own, as the rule asks for none"
    )
    worst, slender = min(buckles, key=Buckle.factor), min(buckles, key=_elastic)
    rows = [("buckling_factor", least or 1.0, worst.factor(), worst)]
    if polar and not least:
        rows.append(("elastic_buckling_factor", POLAR_ELASTIC_FACTOR, slender.elastic_factor, slender))
    for quantity, required, factor, buckle in rows:
        x, y, z = buckle.outline()[0].tolist()
        yield compared(
            (member, quantity, clause),
            "min",
            required,
            factor,
            "",
            buckle.patch,
            reason="" if least and polar else reason,
            at_mm=(x, y),
            from_shell_mm=z,
            elastic_factor=buckle.elastic_factor,
            buckle_stress_mpa=buckle.stress_mpa,
        )
