"""The influence matrix of a monitoring system, from a linear analysis of its side.

A frame's shear force changes between two shear gauges by the load that it takes there. The plate shares that
load with the neighbours, so the difference d_i of frame i's two strains answers to every frame's load F_j:

    d_i = sum_j C_ij F_j,    F = C^-1 d.

Column j of C is from 1 kN on frame j's strip alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.model import Case
from icefem.errors import InputError
from icefem.side.building import build_any_model
from icefem.side.gauges import PlacedGauge, place_gauges, read_gauges
from icefem.side.model import SideModel
from icefem.solver.elements.assembly import von_mises
from icefem.solver.linear.elastic import ElasticModel
from icefem.structure.layout import Layout
from icefem.structure.members import Member
from load_patches import Patch, UniformPatch

# A gauge's direction and its surface's normal are within 30 degrees of the frame's own.
_ALIGNED = np.cos(np.radians(30))
# Beyond this condition number, an error in a strain is much magnified in the loads.
_MAX_CONDITION = 50
_WANTED = "give two [[gauges]] with shear = true on the web of each frame, one near each end of its span"


@dataclass(frozen=True)
class GaugedFrame:
    """`gauges` names its two shear gauges, in the order of their places along it.

    The rest is of its calibration: the patch, and the load on it alone at which the steel first yields.
    """

    name: str
    gauges: tuple[str, str]
    at_mm: tuple[float, float]
    length_mm: float
    height_mm: float
    first_yield_kn: float | None


@dataclass(frozen=True, eq=False)
class Pair:
    """`indices` are among the case's gauges, and `signs` make their shear strains the frame's difference."""

    member: Member
    span: float  # where that of its frame begins
    indices: tuple[int, int]
    signs: tuple[float, float]
    ends: tuple[float, float]


class Calibration:
    """`differences` (frames, gauges) takes strains to each frame's difference. `matrix` is C, per kN.

    Each of `rows` lists the frames that are gauged in one span.
    """

    def __init__(self, case: Case | OwnCase) -> None:
        drawn = build_any_model(read_any_case(case, {"imperfection": None, "output": None}))
        pairs = _pairs(drawn.layout, place_gauges(drawn), case.source)
        self.rows = [list(row) for _, row in groupby(range(len(pairs)), key=lambda index: pairs[index].span)]
        patches = [_calibrating_patch(drawn, pair) for pair in pairs]
        self.side = build_any_model(_covering(drawn.case, patches))
        self.gauges = place_gauges(self.side)
        self._model = ElasticModel(self.side.shell)
        self.differences = np.zeros((len(pairs), len(self.gauges)))
        for row, pair in zip(self.differences, pairs, strict=True):
            row[list(pair.indices)] = pair.signs
        self.matrix = self.differences @ np.transpose(list(map(self.strains, patches)))
        self.frames = [
            GaugedFrame(
                name=name,
                gauges=(self.gauges[pair.indices[0]].given.name, self.gauges[pair.indices[1]].given.name),
                at_mm=patch.centre,
                length_mm=patch.length,
                height_mm=patch.height,
                first_yield_kn=self._first_yield(patch),
            )
            for name, pair, patch in zip(_names(drawn.layout, pairs), pairs, patches, strict=True)
        ]
        if (condition := np.linalg.cond(self.matrix)) > _MAX_CONDITION or self.matrix.diagonal().min() <= 0:
            raise InputError(
                f"{case.source}: gauges: they cannot tell the frames' loads apart, as the influence matrix "
                f"has a condition number of {condition:.3g}; set each pair further apart"
            )

    def strips(self, row: Sequence[int]) -> np.ndarray:
        """(k, 2): the breadth of shell whose pressure is each frame's load."""
        return np.array([self.side.layout.loaded_strip(self.frames[index].at_mm) for index in row])

    def strains(self, patch: Patch) -> np.ndarray:
        """At each gauge, under a pressure in MPa."""
        state = self._model.equilibrium(self.side.force(patch))
        return read_gauges(self.gauges, self._model.elements, state)[:, 3]

    def _first_yield(self, patch: Patch) -> float | None:
        """The factor on `patch` at which the steel first yields; None if it never does."""
        shell, state = self.side.shell, self._model.equilibrium(self.side.force(patch))
        strengths = np.array([each.curve[0][1] if each.curve else np.inf for each in shell.materials])
        stresses = von_mises(self._model.elements.stresses(state)).max(axis=(1, 2))
        utilisation = float((stresses / strengths[shell.mesh.part]).max())
        return 1 / utilisation if utilisation else None


def _pairs(layout: Layout, gauges: Sequence[PlacedGauge], source: str) -> list[Pair]:
    """By the frames' places. Shear gauges elsewhere than on a frame's web play no part."""
    spans: dict[tuple[float, float], list[tuple[float, int]]] = {}
    members = {}
    for index, gauge in enumerate(gauges):
        x, y, _ = gauge.site.at_mm
        member, along = layout.loaded_member((x, y)), (x, y)[layout.along]
        is_on_web = abs(gauge.normal[layout.across]) > _ALIGNED and member.is_frame
        if not (gauge.given.shear and is_on_web):
            continue
        if abs(gauge.site.direction[layout.along]) < _ALIGNED:
            raise InputError(
                f"{source}: gauges[{index + 1}].direction: must run along the frame, in "
                f"{'xy'[layout.along]}; shear = true already stands for a pair at 45 degrees"
            )
        span = layout.span_of(member, along)[0], member.position
        members[span] = member
        spans.setdefault(span, []).append((along, index))
    if not spans:
        raise InputError(f"{source}: has no shear gauge on a frame; {_WANTED}")
    pairs = []
    for span, found in sorted(spans.items()):
        if len(found) != 2 or abs(found[0][0] - found[1][0]) < layout.span / 10:
            names = ", ".join(f'"{gauges[index].given.name}"' for _, index in found)
            raise InputError(f"{source}: a span of {layout.name_of([members[span]])} has {names}; {_WANTED}")
        (start, first), (end, second) = sorted(found)
        ways = [float(np.sign(gauges[index].site.direction[layout.along])) for index in (first, second)]
        pairs.append(Pair(members[span], span[0], (first, second), (ways[0], -ways[1]), (start, end)))
    return pairs


def _calibrating_patch(side: SideModel, pair: Pair) -> Patch:
    """1 kN on as much of the case's patch as fits the frame's strip between its gauges."""
    layout, (start, end) = side.layout, pair.ends
    place = np.full(2, pair.member.position)
    place[layout.along] = (start + end) / 2
    room = np.array([layout.loaded_strip((place[0], place[1])), pair.ends])[:: -1 if layout.across else 1]
    sizes = np.minimum((side.patch.length, side.patch.height), np.ptp(room, axis=1))
    if start < (given := side.patch.centre[layout.along]) < end:
        place[layout.along] = given
    x, y = np.clip(place, room[:, 0] + sizes / 2, room[:, 1] - sizes / 2).tolist()
    return UniformPatch(*sizes.tolist(), centre=(x + 0.0, y + 0.0), pressure=1000 / float(sizes.prod()))


def _covering(case: Case | OwnCase, patches: Sequence[Patch]) -> Case | OwnCase:
    """The case whose mesh is fine under all `patches`, and whole."""
    hits = [{"peak_kn": 100, "at_mm": patch.centre} for patch in patches]
    sizes = {key: max(getattr(patch, key[:-3]) for patch in patches) for key in ("length_mm", "height_mm")}
    return read_any_case(case, {"load": {"hits": hits, **sizes}, "model.symmetry": False})


def _names(layout: Layout, pairs: Sequence[Pair]) -> list[str]:
    """As on a drawing. Headings are matched without their signs, so a place below zero is spelled out."""
    names = [layout.name_of([pair.member]).replace("at -", "at minus ") for pair in pairs]
    return [
        f"{name} span {names[:index].count(name) + 1}" if names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]
