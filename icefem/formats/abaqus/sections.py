"""The sections of a deck's shells, beams and trusses."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import Assembly, Scope
from icefem.formats.abaqus.beam_sections import arbitrary_section, beam_section
from icefem.formats.abaqus.cards import Card, fields
from icefem.formats.abaqus.elements import BEAMS, EDGES, TRUSSES, Topology
from icefem.formats.abaqus.materials import Materials
from icefem.formats.abaqus.sets import Sets
from icefem.formats.abaqus.surfaces import corner_shares
from icefem.formats.imported_mesh import FileMaterial, checked_material
from icefem.formats.obstacles import Obstacles
from icefem.mesh.beams import Beams, BeamSection

_DEFAULT_DIRECTION = (0.0, 0.0, -1.0)


class Sections:
    """`thickness`, `offset` and `material` are of each shell. `beams` may lack their sections."""

    def __init__(self, assembly: Assembly, topology: Topology, nodes: Sets, warnings: list[str]) -> None:
        self.materials = Materials(assembly.outside.cards)
        self._assembly, self._topology, self._nodes, self._warnings = assembly, topology, nodes, warnings
        count = len(topology.rows)
        self._material, self._section = np.full((2, count), -1)
        self._thickness, self._offset = np.full(count, np.nan), np.zeros(count)
        self._is_nodal, self._direction = np.zeros(count, bool), np.zeros((count, 3))
        self._sections: list[BeamSection] = []
        self._is_shell = np.isin(np.arange(count), topology.shell_parent)
        self._is_beam, self._is_truss = (np.isin(topology.kinds, list(each)) for each in (BEAMS, TRUSSES))
        readers = {"SHELL SECTION": self._read_shell, "SOLID SECTION": self._read_truss}
        readers |= dict.fromkeys(("BEAM SECTION", "BEAM GENERAL SECTION"), self._read_beam)
        obstacles = Obstacles()
        self._centroids = assembly.following(("CENTROID",), "BEAM GENERAL SECTION", obstacles)
        for card, scope in assembly.scoped(*readers):
            with obstacles.noting():
                readers[card.keyword](card, scope)
        obstacles.refuse()
        self.material, self.offset = (
            self._material[topology.shell_parent],
            self._offset[topology.shell_parent],
        )
        self.thickness, self.beams = self._shell_thickness(), self._beams()

    def check_cover(self, path: Path, bare: bool) -> None:
        """In a `bare` mesh, shells and gmsh's lines may be without a section."""
        kinds, obstacles = self._topology.kinds, Obstacles()
        for keyword, needs in (
            ("SHELL", self._is_shell & (not bare)),
            ("BEAM", self._is_beam),
            ("SOLID", np.isin(kinds, [kind for kind in TRUSSES if not (bare and kind in EDGES)])),
        ):
            with obstacles.noting():
                if len(missing := np.flatnonzero(needs & (self._material < 0))):
                    raise InputError(
                        f"{path}: no *{keyword} SECTION covers {self._topology.elements.name(missing)}"
                    )
        obstacles.refuse()

    def _chosen(self, card: Card, scope: Scope, fits: np.ndarray) -> np.ndarray:
        elements = self._topology.elements
        chosen = elements.used(card.required("ELSET"), card.line, scope).indices
        if len(others := chosen[~fits[chosen]]):
            raise card.line.refused(
                f"does not fit {elements.name(others)}, of type {self._topology.kinds[others[0]]}"
            )
        if len(again := chosen[self._material[chosen] >= 0]):
            self._warnings.append(
                f"{card.line.place}: this section replaces an earlier one of {elements.name(again)}."
            )
        return chosen

    def _read_shell(self, card: Card, scope: Scope) -> None:
        chosen, is_nodal = self._chosen(card, scope, self._is_shell), "NODALTHICKNESS" in card.parameters
        self._material[chosen], self._is_nodal[chosen] = self.materials.named_by(card), is_nodal
        # The deck says where the nodes lie from the mid-surface.
        offset = card.parameters.get("OFFSET", "0")
        self._offset[chosen] = {"SPOS": -0.5, "SNEG": 0.5}.get(offset) or 0.0 - card.line.real(
            offset, "OFFSET"
        )
        rows = list(card.rows(2))
        if len(rows) > 1 or not (rows or is_nodal):
            raise card.line.refused("must be followed by one line, with the thickness")
        for line, (field, points) in rows:
            self._thickness[chosen] = thickness = line.real(field, "the thickness", 0.0 if is_nodal else None)
            if not (thickness > 0 or is_nodal):
                raise line.refused("the thickness must be above zero")
            if line.real(points, "the number of integration points", 5) < 2:
                raise line.refused("a single integration point is not supported, as it leaves out bending")

    def _read_truss(self, card: Card, scope: Scope) -> None:
        chosen = self._chosen(card, scope, self._is_truss)
        line, (field,) = next(card.rows(1), (card.line, [""]))
        if not (area := line.real(field, "the area", 1.0)) > 0:
            raise line.refused("the area must be above zero")
        self._material[chosen] = self.materials.named_by(card)
        self._assign(chosen, BeamSection(area=area))

    def _read_beam(self, card: Card, scope: Scope) -> None:
        chosen = self._chosen(card, scope, self._is_beam)
        if not (rows := list(card.rows())):
            raise card.line.refused("must be followed by a line with the section's dimensions")
        is_chain = card.parameters.get("SECTION") == "ARBITRARY"
        if is_chain and {"OFFSET1", "OFFSET2"} & card.parameters.keys():
            raise card.line.refused("OFFSET1 and OFFSET2 are supported for SECTION=RECT alone")
        section, count = arbitrary_section(rows) if is_chain else (beam_section(card, *rows[0]), 1)
        if centroid := self._centroids.get(id(card)):
            if not section.area:
                raise centroid.line.refused("is supported for SECTION=GENERAL alone")
            line, row = next(centroid.rows(2), (centroid.line, ["", ""]))
            y, z = (line.real(field, "a coordinate", 0.0) for field in row)
            section = replace(section, centroid=(y, z))
        later = [(line, fields(line.text)) for line in card.data[count:]]
        if card.keyword == "BEAM SECTION" or "MATERIAL" in card.parameters:
            self._material[chosen] = self.materials.named_by(card)
        else:
            # An empty line for the direction is not among the data.
            line, row = later.pop(min(len(later) - 1, 1)) if later else (card.line, [])
            young, shear = (line.real(*each) for each in zip([*row, "", ""], ("E", "G"), strict=False))
            material = FileMaterial(card.required("ELSET"), young, young / (2 * shear) - 1 if shear else -1)
            self._material[chosen] = self.materials.add(checked_material(material, line), card)
        line, row = later[0] if later else (card.line, [])
        direction = [line.real(field, "a direction cosine", 0.0) for field in [*row, "", "", ""][:3]]
        self._direction[chosen] = scope.turned(np.array(direction if any(direction) else _DEFAULT_DIRECTION))
        self._assign(chosen, section)
        if len(slender := chosen[np.char.startswith(self._topology.kinds[chosen], "B33")]):
            self._assign(slender, replace(section, shear_areas=(np.inf, np.inf)))

    def _assign(self, chosen: np.ndarray, section: BeamSection) -> None:
        self._section[chosen] = len(self._sections)
        self._sections.append(section)

    def _shell_thickness(self) -> np.ndarray:
        """A shell whose thickness is given at its nodes takes their mean."""
        topology, at_nodes = self._topology, np.full(len(self._topology.points), np.nan)
        thickness, is_nodal = self._thickness[topology.shell_parent], self._is_nodal[topology.shell_parent]
        if not is_nodal.any():
            return thickness
        for card, scope in self._assembly.scoped("NODAL THICKNESS"):
            for line, (target, value, _) in card.rows(3):
                at_nodes[self._nodes.used(target, line, scope).indices] = line.real(value, "the thickness")
        for centres, around in topology.centres():
            at_nodes[centres] = at_nodes[around[:, around.shape[1] // 2 :]].mean(axis=1)
        corners = topology.corners[is_nodal]
        if not (at_nodes[corners] > 0).all():
            card = next(
                card
                for card, _ in self._assembly.scoped("SHELL SECTION")
                if "NODALTHICKNESS" in card.parameters
            )
            missing = np.unique(corners[~(at_nodes[corners] > 0)])
            missing = missing[missing < len(self._nodes.numbering.ids)]
            raise card.line.refused(f"*NODAL THICKNESS gives none above zero for {self._nodes.name(missing)}")
        thickness[is_nodal] = (at_nodes[corners] * corner_shares(corners)).sum(axis=1)
        return thickness

    def _beams(self) -> Beams:
        topology, parent = self._topology, self._topology.beam_parent
        toward = topology.points[topology.pointing] - topology.points[topology.ends[:, 0]]
        y_axis = np.where(topology.pointing[:, None] < 0, self._direction[parent], toward)
        normals = self._normals()[parent]
        along = np.diff(topology.points[topology.ends], axis=1)[:, 0]
        y_axis = np.where(normals.any(axis=1, keepdims=True), np.cross(normals, along), y_axis)
        ids, offsets = topology.elements.numbering.ids[parent], np.zeros((len(parent), 2, 3))
        return Beams(
            ids,
            topology.ends,
            y_axis,
            offsets,
            self._material[parent],
            self._section[parent],
            tuple(self._sections),
        )

    def _normals(self) -> np.ndarray:
        """The sum of each element's `*NORMAL`s, which are a beam's 2-direction."""
        normals = np.zeros((len(self._topology.rows), 3))
        for card, scope in self._assembly.scoped("NORMAL"):
            for line, (target, _, *row) in card.rows(5):
                normal = scope.turned(np.array([line.real(field, "a component", 0.0) for field in row]))
                normals[self._topology.elements.used(target, line, scope).indices] += normal
            if normals[self._is_shell].any():
                self._warnings.append(
                    f"{card.line.place}: the shells' normals are taken from the mesh instead."
                )
        return normals
