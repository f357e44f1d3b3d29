"""A beam's section as fibres about its principal axes, and their uniaxial plasticity."""

from typing import NamedTuple

import numpy as np

from icefem.mesh.beams import BeamSection, Wall
from icefem.solver.elements.plasticity import LAYER_HEIGHTS, LAYER_WEIGHTS
from icefem.solver.model import Material

# Places from -1/2 to 1/2, and weights. Each rule is exact for the elastic moment.
_SOLID = np.array(LAYER_HEIGHTS), np.array(LAYER_WEIGHTS)
_ALONG_WALL = np.linspace(-0.5, 0.5, 9), np.array([1, 4, 2, 4, 2, 4, 2, 4, 1]) / 24
_ACROSS_WALL = np.array([-1, 1]) / np.sqrt(12), np.array([0.5, 0.5])
_AROUND_TUBE = 20
# As in the shell: a fibre just on the yield surface is elastic, and a plastic hinge is not quite singular.
_ON_SURFACE, _MIN_SLOPE = 1 + 1e-8, 1e-6


class Fibres(NamedTuple):
    """`places` (f, 2) are from the `centroid`, along the principal axes, which are the rows of `turn`."""

    places: np.ndarray
    areas: np.ndarray
    centroid: np.ndarray
    turn: np.ndarray
    torsion: float
    shear_areas: np.ndarray
    can_yield: bool


def fibres_of(section: BeamSection) -> Fibres:
    if section.walls:
        places, areas, torsion, shear = _walls(section.walls)
    elif section.radii:
        places, areas, torsion, shear = _tube(*section.radii)
    else:
        places, areas, torsion, shear = _bare(section)
    centroid = areas @ places / areas.sum()
    places = places - centroid
    (yy, yz), (_, zz) = places.T * areas @ places
    angle = np.arctan2(2 * yz, yy - zz) / 2 if abs(yz) > 1e-9 * (yy + zz) else 0.0
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    if section.shear_areas:
        shear = np.array([each or np.inf for each in section.shear_areas])
    return Fibres(
        places @ turn.T,
        areas,
        centroid,
        turn,
        torsion if section.torsion is None else section.torsion,
        1 / np.maximum(turn**2 @ (1 / shear), 1e-300),
        bool(section.walls or section.radii or section.is_truss),
    )


Parts = tuple[np.ndarray, np.ndarray, float, np.ndarray]


def _walls(walls: tuple[Wall, ...]) -> Parts:
    """Fibres and their areas, the torsion constant, and the shear areas along y and z."""
    solid = len(walls) == 1
    (along, first), (across, second) = (_SOLID, _SOLID) if solid else (_ALONG_WALL, _ACROSS_WALL)
    places, areas, shear, torsion = [], [], np.zeros(2), 0.0
    for wall in walls:
        start, end = np.array(wall[:2]), np.array(wall[2:4])
        y, z = (end - start) / wall.length
        grid = along[:, None, None] * (end - start) + across[:, None] * wall.thickness * np.array([-z, y])
        places.append((grid + (start + end) / 2).reshape(-1, 2))
        areas.append(wall.length * wall.thickness * np.outer(first, second).ravel())
        shear += wall.length * wall.thickness * np.array([y * y, z * z])
        short, long = sorted((wall.length, wall.thickness))
        # Roark's formula for a rectangle. Its correction is for free ends, which joined walls lack.
        torsion += long * short**3 * (1 / 3 - solid * 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    if solid or shear.min() < 1e-3 * shear.sum():
        shear = np.full(2, shear.sum())
    # A web between two flanges is sheared almost evenly.
    factor = 5 / 6 if len(walls) < 3 else np.where(shear == shear.min(), 1, 5 / 6)
    return np.vstack(places), np.concatenate(areas), torsion, factor * shear


def _tube(outer: float, inner: float) -> Parts:
    radii, angles = np.linspace(inner, outer, 3), 2 * np.pi * np.arange(_AROUND_TUBE) / _AROUND_TUBE
    places = radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    rings = 2 * np.pi * radii * (outer - inner) * np.array([1, 4, 1]) / 6
    hollow = (inner / outer) ** 2
    cowper = 6 * (1 + hollow) ** 2 / (7 * (1 + hollow) ** 2 + 20 * hollow)
    areas, torsion = np.repeat(rings / _AROUND_TUBE, _AROUND_TUBE), np.pi / 2 * (outer**4 - inner**4)
    return places.reshape(-1, 2), areas, torsion, np.full(2, cowper * rings.sum())


def _bare(section: BeamSection) -> Parts:
    """Four fibres with the section's area and inertia."""
    yy, zz, yz = section.inertia
    values, vectors = np.linalg.eigh(np.array([[yy, yz], [yz, zz]]) / section.area)
    corners = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) * np.sqrt(np.maximum(values, 0)) @ vectors.T
    return corners + section.centroid, np.full(4, section.area / 4), 0.0, np.full(2, np.inf)


def returned(material: Material, strain: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, ...]:
    """Stress, tangent modulus, and the history (..., 3) of `BeamState.plastic` after `before`."""
    young, (strains, stresses) = material.young, np.array(material.curve).T
    trial, equivalent = young * (strain - before[..., 0]) - before[..., 2], before[..., 1]
    strength = np.interp(equivalent, strains, stresses)
    # The hardening that has moved the yield surface does not widen it.
    demand = np.abs(trial) + material.kinematic * (strength - stresses[0])
    yields = demand > _ON_SURFACE * strength
    # The stress plus E times the equivalent strain is the same before and after the return.
    kept, corners = demand + young * equivalent, stresses + young * strains
    reached = np.where(yields, np.interp(kept, corners, stresses), strength)
    flow, shift = yields * (demand - reached) / young, material.kinematic * (reached - strength)
    slope = np.append(np.diff(stresses) / np.diff(corners), 0)[np.searchsorted(corners, kept) - 1]
    after = before + np.stack([np.sign(trial) * flow, flow, np.sign(trial) * shift], axis=-1)
    return young * (strain - after[..., 0]), young * np.where(yields, np.maximum(slope, _MIN_SLOPE), 1), after
