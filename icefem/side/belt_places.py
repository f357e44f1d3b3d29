"""The places in the ice belt at which a patch can stand, by kind, and the side's flexibility at each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from icefem.case.model import Case
from icefem.case.side.grillage import PLATED
from icefem.checks.belt import ice_belt
from icefem.checks.design_load import deductions, design_load
from icefem.checks.patch_place import placed_layout
from icefem.errors import InputError
from icefem.mesh.grading import Grading, Zone
from icefem.side.ice_patch import frame_load_kn, shaped_patch
from icefem.side.model import mesh_side, patch_force
from icefem.structure.framing import Framing
from icefem.structure.grillage import build_grillage
from icefem.structure.layout import Layout
from icefem.structure.members import Point2, Range
from load_patches import Patch

# Of a span: where a patch is tried, besides on its supports.
_ALONG_A_SPAN = (0.25, 0.375, 0.5, 0.625, 0.75)
# An even patch over more frame spaces than this loads a plate field alike wherever it stands.
_LONG_PATCH_SPACES = 3
_PATCHES_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Place:
    """`patch` puts `demand_kn` on the frame. Its peak is the class's pressure there, or else 1 MPa.

    Places of one `kind` have the same scantlings, spacing and span round them.
    """

    at: Point2
    patch: Patch
    demand_kn: float
    spacing: float
    span: float
    on_field: bool
    kind: tuple[object, ...]


class Belt:
    def __init__(self, case: Case) -> None:
        self.case, self.layout = placed_layout(case)
        zones = (
            zone for zone in ice_belt(case).plating if case.ship and zone.region == case.ship.hull_region
        )
        has_region = bool(case.ship and case.ship.region and case.ship.family != "Vanern")
        self.heights: Range = next(zones, (-np.inf, np.inf))[:2] if has_region else (-np.inf, np.inf)
        self._design = cache(lambda framing: design_load(case, framing))
        self._shapes: dict[Framing, Patch] = {}

    def places(self) -> list[Place]:
        """On each frame and parallel primary member, and midway between them, at points along each span."""
        layout, found = self.layout, []
        centre = self.case.load.tracks[0][0]
        for along in self._stations(self._room(self._shape(centre), layout.along)):
            lines = layout.lines(layout.across, along)
            for across in sorted([*lines, *((low + high) / 2 for low, high in pairwise(lines))]):
                if place := self.place((along, across) if layout.across else (across, along)):
                    found.append(place)
        if not found:
            raise InputError(
                'load.at_mm = "weakest": the patch fits on no frame within both the model and the ice belt; '
                f"check the waterlines, or {layout.enlarging}"
            )
        return found

    def place(self, at: Point2) -> Place | None:
        """None where the patch does not fit, or stands on a deck or bulkhead."""
        layout, shape = self.layout.at(at), self._shape(at)
        rooms = (self._room(shape, axis) for axis in (0, 1))
        member = layout.loaded_member(at)
        supports = layout.standing_at(layout.along, at[layout.along], at[layout.across])
        if not all(low - 1e-6 <= each <= high + 1e-6 for each, (low, high) in zip(at, rooms, strict=True)):
            return None
        patch, on_field = shape.at(*at), at[layout.across] != member.position
        is_long = (patch.length, patch.height)[layout.across] > _LONG_PATCH_SPACES * layout.spacing
        is_repeat = on_field and is_long and self.case.load.shape == "uniform"
        if any(each.part in PLATED for each in (member, *supports)) or not (
            unit := frame_load_kn(patch, layout)
        ):
            return None
        design = self._design(layout.framing)
        demand = unit / patch.peak() * (design.frame_pressure_mpa if design else 1.0)
        ends = (
            (at[layout.along],) if supports else layout.bay(layout.along, member.position, at[layout.along])
        )
        round_it = [
            member,
            *(each for end in ends for each in layout.standing_at(layout.along, end, member.position)),
        ]
        extents = [(lines[0], lines[-1]) for lines in patch.lines()]
        strakes = frozenset(each.table for each in layout.plating if all(map(_overlap, each.ranges, extents)))
        kind = (
            tuple((each.part, each.spec) for each in round_it),
            (on_field and not is_repeat, bool(supports), layout.spacing, None if supports else layout.span),
            (strakes, layout.plating_at(at).table),
        )
        return Place(at, patch.scaled(demand / unit), demand, layout.spacing, layout.span, on_field, kind)

    def _shape(self, at: Point2) -> Patch:
        layout = self.layout.at(at)
        if layout.framing not in self._shapes:
            self._shapes[layout.framing] = shaped_patch(self.case, layout, self._design(layout.framing))[0]
        return self._shapes[layout.framing]

    def _room(self, shape: Patch, axis: int) -> Range:
        """Of the centre of a patch that lies wholly on the model, and in the belt as far as it can."""
        (low, high), (before, after) = self.layout.edges[axis], shape.at(0, 0).lines()[axis][[0, -1]]
        start, end = float(low - before), float(high - after)
        if start > end:
            return (self.layout.origin[axis],) * 2 if not self.layout.is_drawn else (np.inf, -np.inf)
        if not axis:
            return start, end
        foot, top = self.heights[0] - before, self.heights[1] - after
        if foot > top:
            foot = top = (foot + top) / 2
        return max(start, float(foot)), min(end, float(top))

    def _stations(self, room: Range) -> Iterator[float]:
        supports = self.layout.supports.tolist()
        inside = (low + share * (high - low) for low, high in pairwise(supports) for share in _ALONG_A_SPAN)
        stations = [at for at in (*supports, *inside) if room[0] <= at <= room[1]]
        # The belt's limits count too, unless a station is all but there.
        limits = (at for at in room if room[0] <= room[1] and all(abs(at - each) > 50 for each in stations))
        yield from sorted({*stations, *limits})


def _overlap(one: Range, other: Range) -> bool:
    return min(one[1], other[1]) - max(one[0], other[0]) > 1


def flexibilities(case: Case, layout: Layout, places: Sequence[Place]) -> np.ndarray:
    """The mean elastic deflection in mm under each place's patch, from one factorisation of a coarse mesh."""
    # SciPy's sparse arrays would add a tenth to every short run.
    from scipy.sparse import csc_array, hstack

    from icefem.solver.linear.elastic import ElasticModel
    from icefem.solver.linear.influence import Influence

    structure, size = build_grillage(case, layout, deductions(case)), min(each.spacing for each in places) / 2
    depth = max(plate.high[2] for plate in structure.plates)
    even = Grading((Zone(-np.inf, np.inf, size, 1.0),))
    model, flat = mesh_side(case, structure, [even, even, Grading((Zone(0, 0, size / 2, depth / 4),))], {})
    elastic = ElasticModel(model)
    found = []
    for first in range(0, len(places), _PATCHES_AT_ONCE):
        some = places[first : first + _PATCHES_AT_ONCE]
        forces = hstack(
            [csc_array(patch_force(each.patch, flat, structure.form).reshape(-1, 1)) for each in some], "csc"
        )
        found.append(np.diag(Influence(elastic, forces).of(forces)) / [each.patch.force() for each in some])
    return np.concatenate(found)
