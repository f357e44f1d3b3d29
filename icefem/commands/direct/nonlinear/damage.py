"""What a load leaves in a group of members, and how much of it is permissible."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from icefem.case.direct import DirectOptions
from icefem.commands.direct.cuts import member_axes
from icefem.commands.direct.members import member_span_mm, on_member
from icefem.commands.direct.meshing import point_tree
from icefem.commands.direct.openings import mean_weights
from icefem.commands.direct.shell import MeshedSide
from icefem.formats.soundness import area_vectors
from icefem.structure.labels import kind_of

# icefem's own defaults: the rule has no numbers.
SPAN_PER_SET = 300
DEPTH_PER_SIDEWAYS_SET = 100
PLASTIC_STRAIN = 0.05
# Each quantity, with the key of its limit.
LIMIT_KEYS = {
    "permanent_set": "set_limit_mm",
    "sideways_set": "sideways_set_limit_mm",
    "plastic_strain": "plastic_strain_limit",
}
_DEPTH_PER_RADIUS = 4


class Peak(NamedTuple):
    """Of one quantity, at the web's `node` where it comes nearest to its limit."""

    value: float
    limit: float
    node: int
    at_mm: tuple[float, float]


class Damage:
    """The permanent set of the webs in and out of their plane, and the plastic strain of webs and flanges."""

    def __init__(self, side: MeshedSide, member: str, options: DirectOptions) -> None:
        self._flat, self._elements = side.flat, side.elements_of(member)
        self._depth = side.primaries[member][0].depth
        nodes, axes, spans = [], [], []
        for primary in side.primaries[member]:
            nodes.append(np.unique(side.flat.elements[primary.web]))
            along = side.flat.nodes[nodes[-1], primary.along]
            _, tangent, up = member_axes(primary, side.form, along)
            axes.append(np.stack([up, np.cross(up, tangent)]))
            bays = side.layout.bay_lines(primary.along, primary.position)
            middles = on_member(member, primary.position, np.mean(list(pairwise(bays)), axis=1))
            lengths = np.array([member_span_mm(side.layout, member, each) for each in middles])
            spans.append(lengths[np.searchsorted(bays[1:-1], along)])
        self.nodes, self._axes = np.concatenate(nodes), np.hstack(axes)
        span = getattr(side.case.rules, kind_of(member)).span_mm or np.concatenate(spans)
        defaults = span / SPAN_PER_SET, self._depth / DEPTH_PER_SIDEWAYS_SET, PLASTIC_STRAIN
        chosen = (
            getattr(options, key) or each for key, each in zip(LIMIT_KEYS.values(), defaults, strict=True)
        )
        self._limits = np.array([np.broadcast_to(each, len(self.nodes)) for each in chosen])

    def deflections(self, displacement: np.ndarray) -> np.ndarray:
        """(2, nodes): along the web and square to it."""
        return np.einsum("dnk,nk->dn", self._axes, displacement[self.nodes, :3])

    def peaks(self, displacement: np.ndarray, plastic: np.ndarray) -> dict[str, Peak]:
        strains = plastic[self._elements, ..., 3].mean(axis=1).max(axis=1)
        means = self._means @ strains if strains.any() else np.zeros(len(self.nodes))
        values, found = np.vstack([np.abs(self.deflections(displacement)), means]), {}
        for quantity, row, limits in zip(LIMIT_KEYS, values, self._limits, strict=True):
            node = int(np.argmax(row / limits))
            x, y, _ = self._flat.nodes[self.nodes[node]].tolist()
            found[quantity] = Peak(float(row[node]), float(limits[node]), node, (x, y))
        return found

    @cached_property
    def _means(self) -> csr_array:
        """The strain at a built-in corner grows without end as the mesh is refined, and its mean does not."""
        corners = self._flat.nodes[self._flat.elements[self._elements]]
        areas = np.linalg.norm(area_vectors(corners), axis=1)
        centres = point_tree(self._flat.nodes[self.nodes])
        return mean_weights(centres, corners.mean(axis=1), areas, self._depth / _DEPTH_PER_RADIUS)


def utilisations(peaks: dict[str, Peak]) -> np.ndarray:
    return np.array([peak.value / peak.limit for peak in peaks.values()])
