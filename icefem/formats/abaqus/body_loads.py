"""Gravity, centrifugal loads and loads along beams, as nodal forces on the undeformed structure."""

import numpy as np

from icefem.formats.abaqus.model import DeckModel
from icefem.formats.abaqus.surfaces import corner_shares
from icefem.formats.includes import Line
from icefem.formats.soundness import area_vectors
from icefem.solver.elements.fibres import fibres_of

BODY_LOADS = ("GRAV", "CENTRIF", "PX", "PY", "PZ")


def body_load(model: DeckModel, line: Line, row: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The deck's elements that a `*DLOAD` line acts on, and its field (3, 4): a matrix on [x, y, z, 1].

    The field is an acceleration, or for PX, PY and PZ a force for each length of beam.
    """
    target, label, *given = row
    chosen = model.elements.used(target, line).indices if target else np.arange(len(model.topology.rows))
    count = {"GRAV": 4, "CENTRIF": 7}.get(label, 1)
    if not 0 < len(given) <= count:
        raise line.refused(f"has {len(given)} values after {label}, which takes {count}")
    size, *rest = (line.real(field, "a value", 0.0) for field in given + [""] * (count - len(given)))
    if count == 1:
        if not np.isin(chosen, model.beam_parent).all():
            raise line.refused(f"{label} is a load along beams, and {target} has other elements")
        return chosen, size * np.outer(np.eye(3)["XYZ".index(label[1])], [0, 0, 0, 1])
    if size and not any(rest[-3:]):
        raise line.refused("the direction is missing")
    axis = np.array(rest[-3:]) / (np.linalg.norm(rest[-3:]) or 1)
    if label == "GRAV":
        return chosen, size * np.outer(axis, [0, 0, 0, 1])
    outward = size * (np.eye(3) - np.outer(axis, axis))
    return chosen, np.column_stack([outward, -outward @ rest[:3]])


def nodal_forces(model: DeckModel, label: str, fields: np.ndarray) -> np.ndarray:
    """(n, 6), from each of the deck's elements' `fields` (e, 3, 4) of one `label`."""
    forces, loaded = np.zeros((len(model.points), 6)), np.asarray(fields.any(axis=(1, 2)))
    sections, parent = model.sections, model.topology.shell_parent

    def densities(material: np.ndarray) -> np.ndarray:
        if (material < 0).any():
            return np.zeros(len(material))
        used, each = np.unique(material, return_inverse=True)
        return np.array([sections.materials.density(index) for index in used])[each]

    def add(nodes: np.ndarray, arms: np.ndarray, amounts: np.ndarray, field: np.ndarray) -> np.ndarray:
        force = (
            (model.points[nodes] + arms) @ field[..., :3].swapaxes(1, 2) + field[:, None, :, 3]
        ) * amounts[..., None]
        np.add.at(forces, nodes, np.concatenate([force, np.cross(arms, force)], axis=2))
        return force

    shells = np.flatnonzero(loaded[parent])
    corners, thickness = model.corners[shells], sections.thickness[shells, None]
    normals = area_vectors(model.points[corners])
    areas = np.linalg.norm(normals, axis=1, keepdims=True)
    arms = (sections.offset[shells, None] * thickness * normals / np.maximum(areas, 1e-300))[:, None]
    masses = densities(sections.material[shells])[:, None] * thickness * areas * corner_shares(corners)
    add(corners, arms, masses, fields[parent[shells]])

    if len(beams := model.beams.only(loaded[model.beam_parent])):
        fibres, chords = (
            [fibres_of(each) for each in beams.sections],
            np.diff(model.points[beams.ends], axis=1),
        )
        amounts, arms = np.linalg.norm(chords, axis=2) / 2, np.zeros((len(beams), 1, 3))
        if label in ("GRAV", "CENTRIF"):
            amounts *= (
                densities(beams.material) * np.array([each.areas.sum() for each in fibres])[beams.section]
            )[:, None]
            arms = (
                np.array([each.centroid for each in fibres])[beams.section, None]
                @ beams.axes(model.points)[:, 1:]
            )
        force = add(beams.ends, arms, amounts, fields[model.beam_parent[loaded[model.beam_parent]]])
        # The moments w L^2 / 12 of a beam with fixed ends.
        fixing = np.cross(chords, force) / 6 * np.array([[1], [-1]]) * ~beams.trusses[:, None, None]
        np.add.at(forces[:, 3:], beams.ends, fixing)
    return forces
