"""The model for one patch: fine under it and round the member, and coarse elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from icefem.case.reading import naming
from icefem.case.side.grillage import FRAMES
from icefem.commands.direct.buckling import Buckle
from icefem.commands.direct.cuts import PrimaryMember
from icefem.commands.direct.members import member_groups
from icefem.commands.direct.meshing import FineZone, default_mesh_mm
from icefem.commands.direct.openings import Opening
from icefem.commands.direct.shell import MeshedSide
from icefem.mesh.grading import Box
from load_patches import Patch

# The far field's elements, over those of the search.
_FAR_FIELD = 3
# Elements along x, y and z in a length equal to a member's depth; and over a loaded frame's depth.
_IN_SPAN, _UNDER_PATCH = (6, 6, 8), (10, 10, 14)
_ACROSS_FRAME = 3
# Yielding blunts the peak at an opening, and shortens a buckle's waves.
_COARSER_AT_OPENINGS, _COARSER_AT_BUCKLE = 2.0, 0.9


def far_field(side: MeshedSide) -> MeshedSide:
    size = _FAR_FIELD * side.scale * default_mesh_mm(side.structure, side.layout)
    with naming(side.case.source):
        return replace(side.resized(size), scale=side.scale)


def local_model(coarse: MeshedSide, buckle: Buckle, openings: Sequence[Opening]) -> MeshedSide:
    """For the patch of `buckle`. `openings` are those that this patch is the worst for."""
    zones: list[FineZone] = [*buckle.zones(_COARSER_AT_BUCKLE), _under(coarse, buckle.patch)]
    zones += [each.zone(_COARSER_AT_OPENINGS) for each in openings]
    return coarse.refined([*zones, *_loaded_spans(coarse, buckle.member, buckle.patch)])


def _under(side: MeshedSide, patch: Patch) -> Box:
    """The plate and frames under the patch."""
    depth = side.flat.nodes[side.flat.elements[side.flat.elements_of(*FRAMES)], 2].max()
    size, half = default_mesh_mm(side.structure, side.layout), np.array([patch.length, patch.height]) / 2
    low, high = np.append(patch.centre - half, 0), np.append(patch.centre + half, depth)
    return Box(low, high, np.array([size, size, depth / _ACROSS_FRAME]))


def _loaded_spans(side: MeshedSide, member: str, patch: Patch) -> Iterator[Box]:
    """Of the group's member nearest to the patch, and of any other under it, from support to support."""
    nearest, layout = side.primary_at(member, patch.centre), side.layout
    for primary, drawn in zip(side.primaries[member], member_groups(layout)[member], strict=True):
        across, along = (patch.lines()[axis] for axis in (1 - primary.along, primary.along))
        if primary is nearest or across[0] <= primary.position <= across[-1]:
            reach = (along[-1] - along[0]) / 4
            ends = layout.span_of(drawn, along[0] + reach)[0], layout.span_of(drawn, along[-1] - reach)[1]
            yield _web(primary, ends, _IN_SPAN)
            yield _web(primary, (along[0], along[-1]), _UNDER_PATCH)


def _web(primary: PrimaryMember, ends: tuple[float, float], per_depth: tuple[float, ...]) -> Box:
    low, high = np.array([[primary.position] * 2 + [0.0], [primary.position] * 2 + [primary.depth]])
    low[primary.along], high[primary.along] = ends
    return Box(low, high, primary.depth / np.array(per_depth))
