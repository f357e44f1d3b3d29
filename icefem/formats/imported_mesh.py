"""The shell mesh that every reader returns, and the mapping from a file's ids to indices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from icefem.formats.includes import Line
from icefem.mesh.beams import Beams
from icefem.mesh.constraints import Constraints

# Where a file numbers each of its instances apart, their ids lie this far from each other.
IDS_PER_SCOPE = 10**15


@dataclass(frozen=True)
class FileMaterial:
    """`curve` holds (plastic strain, stress), and is empty for an elastic material."""

    name: str
    young: float
    poisson: float
    curve: tuple[tuple[float, float], ...] = ()
    kinematic: bool = False


@dataclass(frozen=True, eq=False)
class ImportedMesh:
    """In the file's own units. The ids are for messages and results; all else goes by index.

    A triangle repeats its third node. `thickness` is NaN and `material` -1 where the file gives none.
    Sets are named in capitals. `offset` is that of `ShellMesh`. Elements are the shells alone.
    """

    source: Path
    node_ids: np.ndarray
    nodes: np.ndarray
    element_ids: np.ndarray
    elements: np.ndarray
    thickness: np.ndarray
    material: np.ndarray
    fixed: np.ndarray
    materials: tuple[FileMaterial, ...] = ()
    node_sets: dict[str, np.ndarray] = field(default_factory=dict)
    element_sets: dict[str, np.ndarray] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    thickness_in_mm: bool = False  # whatever the unit of the coordinates
    offset: np.ndarray | float = 0.0
    beams: Beams = field(default_factory=Beams)
    beam_sets: dict[str, np.ndarray] = field(default_factory=dict)
    constraints: Constraints = field(default_factory=Constraints)
    prefixes: tuple[str, ...] = ("",)  # of the ids in each scope

    @classmethod
    def of_geometry(
        cls, source: Path, node_ids: np.ndarray, nodes: np.ndarray, ids: np.ndarray, elements: np.ndarray
    ) -> "ImportedMesh":
        """Nodes, and elements with their `ids`: no thickness, material or boundary conditions."""
        thickness, material = np.full(len(ids), np.nan), np.full(len(ids), -1)
        fixed = np.zeros((len(nodes), 6), bool)
        return cls(source, node_ids, nodes, ids, elements, thickness, material, fixed)

    def warning(self, text: str) -> "ImportedMesh":
        return replace(self, warnings=(*self.warnings, text))

    def warning_of_loads(self) -> "ImportedMesh":
        return self.warning(f"The loads in {self.source.name} are ignored; the ice is the only load.")

    def label(self, number: int) -> int | str:
        return label(number, self.prefixes)

    def name_nodes(self, indices: np.ndarray) -> str:
        return listed("node", self.node_ids[indices], self.prefixes)

    def name_elements(self, indices: np.ndarray) -> str:
        """The first few by number, and where the first lies."""
        centre = self.nodes[self.elements[indices[0]]].mean(axis=0) + 0.0
        named = listed("element", self.element_ids[indices], self.prefixes)
        return f"{named} (at {', '.join(f'{x:.5g}' for x in centre)})"

    def member_nodes(self) -> np.ndarray:
        """(n,): whether a shell or a beam has the node."""
        found = np.zeros(len(self.nodes), bool)
        found[self.elements] = found[self.beams.ends] = True
        return found

    def used_nodes(self, kept: np.ndarray | slice = slice(None)) -> np.ndarray:
        """(n,): whether a `kept` element, a beam or a constraint has the node."""
        used = np.zeros(len(self.nodes), bool)
        used[self.elements[kept]] = used[self.beams.ends] = used[self.constraints.nodes] = True
        return used

    def only_beams(self, kept: np.ndarray) -> "ImportedMesh":
        """The beams that `kept` (b,) marks. All nodes stay."""
        beam = np.cumsum(kept) - 1
        sets = {name: beam[each[kept[each]]] for name, each in self.beam_sets.items()}
        return replace(self, beams=self.beams.only(kept), beam_sets=sets)

    def only(self, kept: np.ndarray) -> "ImportedMesh":
        """The elements that `kept` (m,) marks, the beams and constraints, and the nodes that these use."""
        used = self.used_nodes(kept)
        node, element = np.cumsum(used) - 1, np.cumsum(kept) - 1
        return replace(
            self,
            node_ids=self.node_ids[used],
            nodes=self.nodes[used],
            fixed=self.fixed[used],
            element_ids=self.element_ids[kept],
            elements=node[self.elements[kept]],
            thickness=self.thickness[kept],
            material=self.material[kept],
            offset=self.offset[kept] if isinstance(self.offset, np.ndarray) else self.offset,
            beams=self.beams.renumbered(node),
            constraints=self.constraints.renumbered(node),
            node_sets={name: node[each[used[each]]] for name, each in self.node_sets.items()},
            element_sets={name: element[each[kept[each]]] for name, each in self.element_sets.items()},
        )


class Numbering:
    """From the ids of nodes or elements to their indices."""

    def __init__(self, kind: str, ids: Sequence[int] | np.ndarray) -> None:
        self.kind = kind
        self.ids = np.array(ids, dtype=np.int64)
        self._order = np.argsort(self.ids)
        self._sorted = self.ids[self._order]
        self._index = {number: index for index, number in enumerate(self.ids.tolist())}

    def find(self, ids: Iterable[int]) -> np.ndarray:
        """The index of each, or -1."""
        return np.array([self._index.get(number, -1) for number in ids], dtype=np.int64)

    def index(self, number: int) -> int:
        """Or -1."""
        return self._index.get(number, -1)

    def require(self, ids: Sequence[int], line: Line) -> np.ndarray:
        found = self.find(ids)
        if (found < 0).any():
            raise line.refused(f"{self.kind} {ids[int(found.argmin())]} is not defined")
        return found

    def between(self, first: int, last: int, step: int = 1) -> np.ndarray:
        """Those of the range that exist, however long the range is."""
        span = slice(*np.searchsorted(self._sorted, [first, last + 1]))
        return self._order[span][(self._sorted[span] - first) % step == 0]


def checked_material(material: FileMaterial, line: Line) -> FileMaterial:
    if not material.young > 0:
        raise line.refused(f"Young's modulus is {material.young:g}; must be above zero")
    if not -1 < material.poisson < 0.5:
        raise line.refused(f"Poisson's ratio is {material.poisson:g}; must be between -1 and 0.5")
    return material


def label(number: int, prefixes: Sequence[str]) -> int | str:
    """An id as the file has it: 22, or TWO.22 in one of several instances."""
    scope, own = divmod(int(number), IDS_PER_SCOPE)
    return f"{prefixes[scope]}{own}" if 0 < scope < len(prefixes) else int(number)


def listed(kind: str, ids: np.ndarray, prefixes: Sequence[str] = ()) -> str:
    # The pieces of a quadratic element share its id.
    ids = ids[np.sort(np.unique(ids, return_index=True)[1])]
    shown = (str(label(number, prefixes)) for number in ids[:4].tolist())
    more = f" and {len(ids) - 4:,} more" if len(ids) > 4 else ""
    return f"{kind}{'s' if len(ids) > 1 else ''} {', '.join(shown)}{more}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """What to say after a name that is not among the `known`."""
    names = sorted(known)
    if not names:
        return "there are none"
    if nearest := get_close_matches(name.upper()[:80], names, n=1, cutoff=0.75):
        return f"did you mean {nearest[0]}?"
    return f"there are {', '.join(names[:20])}" + (", ..." if len(names) > 20 else "")
