"""The primary members of a side, and their nominal stresses, whichever model gives the section forces."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_array, vstack

from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout
from icefem.structure.members import Member
from load_patches import Patch

# Each kind of member, with the axis along which its members are spaced.
PRIMARY_MEMBERS = {"stringers": 1, "web_frames": 0}


def member_groups(layout: Layout) -> dict[str, list[Member]]:
    """The primary members inside the model, by section and steel. A second kind's key is as "stringers-2"."""
    groups: dict[tuple[object, ...], list[Member]] = {}
    for member in layout.of(*PRIMARY_MEMBERS):
        if member.position not in layout.edges[member.axis]:
            groups.setdefault((member.part, member.section, member.label), []).append(member)
    counts, named = Counter[str](), {}
    for members in groups.values():
        counts[kind := members[0].part] += 1
        named[kind if counts[kind] == 1 else f"{kind}-{counts[kind]}"] = members
    return named


def axis_of(group: str) -> int:
    return PRIMARY_MEMBERS[kind_of(group)]


def group_name(layout: Layout, group: str) -> str:
    members = member_groups(layout).get(group) if not layout.repeats else None
    return layout.name_of(members) if members else group.replace("_", " ")


def member_span_mm(layout: Layout, group: str, place: Sequence[float]) -> float:
    """As modelled, of the group's member nearest to `place`."""
    axis = axis_of(group)
    member = min(member_groups(layout)[group], key=lambda each: abs(each.position - place[axis]))
    low, high = layout.span_of(member, place[1 - axis])
    return high - low


class Nominal(NamedTuple):
    """(sections, loads) each, in N and mm. A positive moment stretches the flange."""

    shear_force: np.ndarray
    moment: np.ndarray
    web_shear: np.ndarray
    flange: np.ndarray  # on its outer face, or at the edge of a web without one
    foot: np.ndarray  # at the web's other edge, which is a cut-out's where there is one
    plate: np.ndarray  # at the foot, or zero where that is off the plate


@dataclass(frozen=True, eq=False)
class SectionCuts:
    """Cuts through members at `places` (x, y). `weights` turn a model's responses into each `Nominal`."""

    places: np.ndarray
    shear_area: np.ndarray
    weights: tuple[csr_array, ...]

    @classmethod
    def joined(cls, parts: Sequence["SectionCuts"]) -> "SectionCuts":
        return cls(
            np.concatenate([part.places for part in parts]),
            np.concatenate([part.shear_area for part in parts]),
            tuple(vstack(each, "csr") for each in zip(*(part.weights for part in parts), strict=True)),
        )

    def nominal(self, responses: np.ndarray) -> Nominal:
        """The model's own further responses follow those of the sections."""
        return Nominal(*(weights @ responses[: weights.shape[1]] for weights in self.weights))


class LinearModel(Protocol):
    """A linear model of the side."""

    @property
    def sections(self) -> dict[str, SectionCuts]: ...

    @property
    def nodes(self) -> int: ...

    def respond(self, patches: Sequence[Patch]) -> np.ndarray:
        """(responses, patches), for `SectionCuts.nominal`."""


def on_member(member: str, position: float, along: np.ndarray) -> np.ndarray:
    """The points (x, y) at `along` on the member at `position`."""
    points = np.column_stack([along, along])
    points[:, axis_of(member)] = position
    return points
