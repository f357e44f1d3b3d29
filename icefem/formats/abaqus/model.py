"""The model data of a deck: nodes, elements, sets, sections and constraints."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import Assembly
from icefem.formats.abaqus.axes import nodal_axes
from icefem.formats.abaqus.elements import pieces_of, read_nodes, read_topology
from icefem.formats.abaqus.sections import Sections
from icefem.formats.abaqus.sets import SetMembers
from icefem.formats.abaqus.surfaces import Surfaces
from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.includes import Line
from icefem.mesh.constraints import Constraints
from icefem.mesh.shell import edges


class DeckModel:
    """With `bare`, the deck may be a mesh alone, whose thicknesses and steel come from elsewhere.

    `rotation_nodes` leads from each ROT NODE to its body's REF NODE. The nodes that icefem adds come after
    the deck's own, and have negative ids.
    """

    def __init__(self, path: Path, assembly: Assembly, bare: bool) -> None:
        self.warnings: list[str] = []
        self._warned: set[str] = set()
        self._path, self._assembly = path, assembly
        self.has_instance = bool(assembly.instances)
        self.nodes, points = read_nodes(assembly)
        self.topology = topology = read_topology(path, assembly, self.nodes, points, bare)
        self.elements, self.corners = topology.elements, topology.corners
        self._read_sets()
        self.surfaces = Surfaces(topology, self.nodes, assembly.scoped("SURFACE"))
        self.sections = Sections(assembly, topology, self.nodes, self.warnings)
        self.sections.check_cover(path, bare)
        self._has_section = self.sections.beams.section >= 0
        self.beams, self.beam_parent = (
            self.sections.beams.only(self._has_section),
            topology.beam_parent[self._has_section],
        )
        self._check_beams()
        self._name_edge_nodes()
        self.axes = nodal_axes(assembly, self.nodes, points)
        self.rotation_nodes: dict[int, int] = {}
        self._added: list[np.ndarray] = []
        self.is_attached = np.isin(np.arange(len(topology.points)), np.append(self.corners, self.beams.ends))
        self.points, self.constraints = topology.points, Constraints()

    def constrain(self, constraints: Constraints) -> None:
        """Take the deck's constraints, with the nodes that were added for them."""
        self.constraints = constraints
        self.points = np.vstack([self.points, *self._added])
        self.is_attached = np.append(self.is_attached, np.ones(len(self._added), bool))
        self.is_attached[self.constraints.nodes] = True

    def warn(self, line: Line, text: str) -> None:
        """Once for each matter, as a deck may repeat it in hundreds of steps."""
        if text not in self._warned:
            self._warned.add(text)
            self.warnings.append(f"{line.place}: {text}")

    def add_node(self, point: np.ndarray) -> int:
        self._added.append(point)
        return len(self.topology.points) + len(self._added) - 1

    def places(self, nodes: np.ndarray, dofs: Sequence[int], line: Line) -> tuple[np.ndarray, np.ndarray]:
        """Each of these `dofs` at each node. A ROT NODE's translations are its body's rotations."""
        at, dof = np.repeat(nodes, len(dofs)), np.tile(dofs, len(nodes))
        if not self.rotation_nodes or not (turning := np.isin(at, list(self.rotation_nodes))).any():
            return at, dof
        if min(dofs) > 2:
            raise line.refused("a ROT NODE has the degrees of freedom 1 to 3, which are its body's rotations")
        leaders = [self.rotation_nodes[node] for node in at[turning].tolist()]
        if self.axes.keys() & {*leaders, *at[turning].tolist()}:
            raise line.refused("a *TRANSFORM at the REF NODE or ROT NODE of this rigid body is not supported")
        at[turning], dof[turning] = leaders, dof[turning] + 3
        return at[dof < 6], dof[dof < 6]

    @cached_property
    def centres(self) -> list[tuple[np.ndarray, np.ndarray]]:
        return self.topology.centres()

    def with_centres(self, nodes: np.ndarray) -> np.ndarray:
        """And the centres of the quadratic shells that have no other nodes than these."""
        return np.concatenate(
            [nodes, *(each[np.isin(around, nodes).all(axis=1)] for each, around in self.centres)]
        )

    @cached_property
    def spacing(self) -> np.ndarray:
        """The longest edge at each node."""
        ends, points = np.vstack([edges(self.corners)[0], self.beams.ends]), self.topology.points
        longest = np.zeros(len(points))
        np.maximum.at(longest, ends, np.linalg.norm(np.diff(points[ends], axis=1), axis=2))
        return longest

    @cached_property
    def depth(self) -> np.ndarray:
        """How far the shells at each node reach from it, through their thickness."""
        found, sections = np.zeros(len(self.topology.points)), self.sections
        np.maximum.at(
            found, self.corners, np.nan_to_num(sections.thickness * (0.5 + abs(sections.offset)))[:, None]
        )
        return found

    def mesh(self) -> ImportedMesh:
        """Without supports."""
        ids, sections, shell_parent = self.nodes.numbering.ids, self.sections, self.topology.shell_parent
        sets = self.elements.valid()
        in_beams = {name: pieces_of(each, self.beam_parent) for name, each in sets.items()}
        in_shells = {name: pieces_of(each, shell_parent) for name, each in sets.items()}
        mesh = ImportedMesh(
            source=self._path,
            node_ids=np.append(ids, -1 - np.arange(len(self.points) - len(ids))),
            nodes=self.points,
            element_ids=self.elements.numbering.ids[shell_parent],
            elements=self.corners,
            thickness=sections.thickness,
            material=sections.material,
            fixed=np.zeros((len(self.points), 6), bool),
            materials=tuple(sections.materials.used),
            node_sets={name: self.with_centres(each) for name, each in self.nodes.valid().items()},
            element_sets=self.surfaces.valid()
            | {name: each for name, each in in_shells.items() if len(each) or not len(sets[name])},
            warnings=tuple(dict.fromkeys(self.warnings)),
            beams=self.beams,
            beam_sets={name: each for name, each in in_beams.items() if len(each)},
            constraints=self.constraints,
            prefixes=self._assembly.prefixes,
        )
        return replace(mesh, offset=sections.offset) if sections.offset.any() else mesh

    def _read_sets(self) -> None:
        for card, scope in self._assembly.scoped("ELSET"):
            self.elements.read(card, scope)
        for card, scope in self._assembly.scoped("NSET"):
            self.nodes.read(card, scope)
            if name := card.parameters.get("ELSET"):
                chosen = self.elements.used(name, card.line, scope).indices
                self.nodes.add(
                    scope.prefix + card.required("NSET"), SetMembers(self.topology.nodes_of(chosen))
                )

    def _check_beams(self) -> None:
        if len(bad := np.flatnonzero(np.isnan(self.beams.axes(self.topology.points)).any(axis=(1, 2)))):
            raise InputError(
                f"{self._path}: {self.elements.name(np.unique(self.beam_parent[bad]))}: the beam has no "
                "length, or lies along its section's 1-direction; give another on the section's second line"
            )

    def _name_edge_nodes(self) -> None:
        """A set of lines without a section, as gmsh saves a curve, becomes the set of their nodes."""
        if not len(lines := self.topology.beam_parent[~self._has_section]):
            return
        kind = self.topology.kinds[lines[0]]
        self.warnings.append(f"The {kind} lines in {self._path} have no section, so they only name nodes.")
        for name, chosen in self.elements.valid().items():
            if len(chosen := chosen[np.isin(chosen, lines)]):
                self.nodes.add(name, SetMembers(self.topology.nodes_of(chosen)))
