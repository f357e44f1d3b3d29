"""A case's steel in place of the materials of an imported mesh."""

from dataclasses import replace

import numpy as np

from icefem.case.steel import Steel
from icefem.formats.imported_mesh import FileMaterial, ImportedMesh
from icefem.mesh.beams import BeamSection
from icefem.side.material import material
from icefem.solver.model import Material


def all_of(steel: Steel, mesh: ImportedMesh, large_deflection: bool = True) -> ImportedMesh:
    """`mesh`, in mm, with one material for each curve that its thicknesses call for."""
    of_sections = np.array([_thickest_wall(section) for section in mesh.beams.sections])
    sizes, size = np.unique(np.append(mesh.thickness, of_sections[mesh.beams.section]), return_inverse=True)
    known: dict[Material, int] = {}
    materials = (material(steel, each, large_deflection) for each in sizes.tolist())
    index = np.array([known.setdefault(each, len(known)) for each in materials])[size]
    count = len(mesh.thickness)
    return replace(
        mesh,
        materials=tuple(FileMaterial("steel", **vars(each)) for each in known),
        material=index[:count],
        beams=replace(mesh.beams, material=index[count:]),
    )


def _thickest_wall(section: BeamSection) -> float:
    if section.radii:
        return section.radii[0] - section.radii[1]
    return max((min(wall.thickness, wall.length) for wall in section.walls), default=0.0)
