"""An imported mesh made ready for ice: in mm and MPa, repaired, and with all that the case adds to it."""

import re
from dataclasses import replace

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.errors import InputError
from icefem.formats.drilling import without_drilling_supports
from icefem.formats.imported_mesh import FileMaterial, ImportedMesh, listed, suggestion
from icefem.formats.reading import read_mesh
from icefem.formats.rigid_motion import loose_pieces, piece_labels
from icefem.formats.soundness import edge_keys, merged, with_hanging_nodes_named, with_valid_shapes
from icefem.mesh.shell import ShellMesh, edges
from icefem.side.imported.constraints import with_plain_constraints, without_nodes
from icefem.side.imported.steel import all_of
from icefem.solver.model import Material, ShellModel
from icefem.structure.labels import PLATE

_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
# MPa in each unit of stress that goes with a unit of length. A hull metal's modulus tells them apart.
_METRIC = {"MPa": 1.0, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "N/cm2": 1e-2}
_PSI = 6.894757293168e-3
_STRESS_UNITS = {"in": {"psi": _PSI, "ksi": 1e3 * _PSI}}
_STRESS_UNITS["ft"] = _STRESS_UNITS["in"] | {"psf": _PSI / 144}
_YOUNG_MPA = (50_000, 300_000)
_THICKNESS_MM = (1, 500)
_SIZE_MM = (200, 1e6)
# No file's set has this name, as theirs are in capitals.
_SURFACE = "surface"


def prepare_mesh(case: OwnCase) -> tuple[ShellModel, tuple[str, ...]]:
    """The model and warnings."""
    mesh = checked_mesh(case)
    return as_model(case, mesh), mesh.warnings


def checked_mesh(case: OwnCase) -> ImportedMesh:
    options = case.model
    mesh = read_mesh(case.path)
    mesh = mesh.only(np.ones(len(mesh.elements), bool))
    mesh = with_plain_constraints(_with_supports(case, _with_thickness(case, _in_mm(case, mesh))))
    if options.merge_mm != 0:
        mesh = merged(mesh, options.merge_mm)
    mesh = _with_surface(case, with_hanging_nodes_named(with_valid_shapes(mesh)))
    mesh = _with_steel(case, _supported(replace(mesh, fixed=without_drilling_supports(mesh))))
    on_surface = np.isin(np.arange(len(mesh.elements)), mesh.element_sets[_SURFACE])
    triangles = (mesh.elements[:, 2] == mesh.elements[:, 3])[~on_surface]
    if triangles.sum() > len(triangles) / 2:
        mesh = mesh.warning(
            f"{triangles.mean():.0%} of the framing's elements are triangles, which are too stiff where a "
            "web bends in its own plane, and are likely to overstate the load. Quads are not."
        )
    return mesh


def as_model(case: OwnCase, mesh: ImportedMesh) -> ShellModel:
    """The ice acts on the parts named `PLATE`; the others are named by thickness."""
    on_surface = np.isin(np.arange(len(mesh.elements)), mesh.element_sets[_SURFACE])
    keys = np.column_stack([~on_surface, np.round(mesh.thickness) * ~on_surface, mesh.material]).astype(int)
    kinds, part = np.unique(keys, axis=0, return_inverse=True)
    names = tuple(members_of(thickness) if is_member else PLATE for is_member, thickness, _ in kinds)
    of_beams, beam_material = np.unique(mesh.beams.material, return_inverse=True)
    steels = (mesh.materials[index] for index in (*kinds[:, 2], *of_beams))
    return ShellModel(
        ShellMesh(mesh.nodes, mesh.elements, mesh.thickness, part.ravel(), names, offset=mesh.offset),
        tuple(Material(each.young, each.poisson, each.curve, each.kinematic) for each in steels),
        mesh.fixed,
        case.model.large_deflection,
        beams=replace(mesh.beams, material=len(names) + beam_material),
        constraints=mesh.constraints,
    )


def members_of(thickness_mm: float) -> str:
    """The name of a part."""
    return f"{thickness_mm:.0f} mm members"


def nodes_of_set(mesh: ImportedMesh, name: str, key: str) -> np.ndarray:
    """Of its shells and beams."""
    names = list(mesh.element_sets | mesh.beam_sets)
    (index,) = _named({each: np.array([index]) for index, each in enumerate(names)}, name, key, "element set")
    shells, beams = (sets.get(names[index], np.arange(0)) for sets in (mesh.element_sets, mesh.beam_sets))
    return np.union1d(mesh.elements[shells], mesh.beams.ends[beams])


def _named(sets: dict[str, np.ndarray], name: str, key: str, kind: str) -> np.ndarray:
    """A set, whatever the letter case; and `PSHELL 7` also as `pshell_7`."""
    wanted = name.strip().upper()
    alike = [each for each in sets if re.sub(r"[\s_]", "", each) == re.sub(r"[\s_]", "", wanted)]
    if wanted not in sets and len(alike) != 1:
        raise InputError(f'{key}: the file has no {kind} named "{name}"; {suggestion(name, sets)}')
    if not len(members := sets[wanted if wanted in sets else alike[0]]):
        raise InputError(f'{key}: the {kind} "{name}" is empty')
    return members


def _element_set(mesh: ImportedMesh, name: str, key: str) -> np.ndarray:
    return _named({"ALL": np.arange(len(mesh.elements))} | mesh.element_sets, name, key, "element set")


def _in_mm(case: OwnCase, mesh: ImportedMesh) -> ImportedMesh:
    scale = _MM[case.model.units]
    size = scale * np.ptp(mesh.nodes[np.unique(mesh.elements)], axis=0).max()
    if not _SIZE_MM[0] <= size <= _SIZE_MM[1]:
        raise InputError(
            f'model.units = "{case.model.units}" makes {mesh.source} {size:.4g} mm long; give the unit of '
            f"its lengths, one of {', '.join(_MM)}"
        )
    thickness = mesh.thickness if mesh.thickness_in_mm else scale * mesh.thickness
    beams, constraints = mesh.beams.scaled(scale), mesh.constraints.scaled(scale)
    return replace(mesh, nodes=scale * mesh.nodes, thickness=thickness, beams=beams, constraints=constraints)


def _with_thickness(case: OwnCase, mesh: ImportedMesh) -> ImportedMesh:
    thickness = mesh.thickness.copy()
    given = [
        (_element_set(mesh, name, "model.thickness_mm"), mm) for name, mm in case.model.thickness_mm.items()
    ]
    # Where sets overlap, the smaller is the exception to the larger.
    for elements, mm in sorted(given, key=lambda each: -len(each[0])):
        thickness[elements] = mm
    if len(missing := np.flatnonzero(np.isnan(thickness))):
        name = min(
            (name for name, each in mesh.element_sets.items() if missing[0] in each),
            key=lambda name: (bool(re.search(r" \d+$", name)), len(mesh.element_sets[name])),
            default="all",
        )
        raise InputError(
            f"{mesh.source} gives no thickness for {mesh.name_elements(missing)}; give it by element set, as "
            f'model.thickness_mm = {{ "{name}" = 12 }}'
        )
    low, high = _THICKNESS_MM
    if len(odd := np.flatnonzero((thickness < low) | (thickness > high))):
        raise InputError(
            f"{mesh.source}: the thickness of {mesh.name_elements(odd)} comes to {thickness[odd[0]]:g} mm "
            f'with model.units = "{case.model.units}"; must be {low} to {high} mm'
        )
    return replace(mesh, thickness=thickness)


def _with_supports(case: OwnCase, mesh: ImportedMesh) -> ImportedMesh:
    fixed = mesh.fixed.copy()
    for name in case.model.supports:
        dofs = [int(digit) - 1 for digit in case.model.constrained_dofs(name)]
        fixed[_named(mesh.node_sets, name, "model.supports", "node set")[:, None], dofs] = True
    if not (fixed.any() or mesh.constraints):
        raise InputError(
            f"{mesh.source} has no supports; give them by node set, as model.supports = "
            f'{{ edges = "pinned" }}. '
            f"Of node sets, {suggestion('', mesh.node_sets)}"
        )
    return replace(mesh, fixed=fixed)


def _with_surface(case: OwnCase, mesh: ImportedMesh) -> ImportedMesh:
    key = "model.surface" if "surface" in case.model.model_fields_set else "model.surface is missing"
    surface = np.unique(np.concatenate([_element_set(mesh, name, key) for name in case.model.surface]))
    ends, owner = edges(mesh.elements[surface])
    _, edge, count = np.unique(edge_keys(ends), return_inverse=True, return_counts=True)
    if len(branching := np.unique(owner[count[edge] > 2])):
        raise InputError(
            f"model.surface: it branches at {mesh.name_elements(surface[branching])}; it must be the shell "
            "plate alone, without the webs that stand on it"
        )
    return replace(mesh, element_sets=mesh.element_sets | {_SURFACE: surface})


def _supported(mesh: ImportedMesh) -> ImportedMesh:
    """A loose piece that takes no ice carries nothing, and is left out."""
    kept, loose = np.ones(len(mesh.elements), bool), np.zeros(len(mesh.nodes), bool)
    hint = "If it is meant to be welded on, its nodes must meet the others', within model.merge_mm."
    for count, piece in enumerate(loose_pieces(mesh, mesh.fixed)):
        problem, elements = piece.describe(mesh), piece.elements(mesh)
        if np.isin(elements, mesh.element_sets[_SURFACE]).any():
            raise InputError(f"{mesh.source}: {problem}; add supports, in the file or as model.supports")
        kept[elements], loose[piece.nodes] = False, True
        if count < 5:
            mesh = mesh.warning(f"Left out, as {problem}. {hint}")
    if loose.any():
        beams = ~loose[mesh.beams.ends[:, 0]]
        mesh = mesh.warning(f"In all, {(~kept).sum() + (~beams).sum():,} elements are left out.")
        mesh = replace(mesh, constraints=without_nodes(mesh.constraints, loose)).only_beams(beams).only(kept)
    piece_of = piece_labels(mesh)[mesh.elements[:, 0]]
    if len(apart := np.flatnonzero(piece_of != np.bincount(piece_of).argmax())):
        return mesh.warning(f"The piece with {mesh.name_elements(apart)} is not joined to the rest. {hint}")
    return mesh


def _with_steel(case: OwnCase, mesh: ImportedMesh) -> ImportedMesh:
    if case.steel:
        if mesh.materials:
            mesh = mesh.warning(f"The case's [steel] replaces the materials in {mesh.source}.")
        return all_of(case.steel, mesh, case.model.large_deflection)
    if len(missing := mesh.beams.ids[mesh.beams.material < 0]):
        raise InputError(f"steel is missing, and {mesh.source} has no material for {listed('beam', missing)}")
    if len(missing := np.flatnonzero(mesh.material < 0)):
        raise InputError(
            f"steel is missing, and {mesh.source} has no material for {mesh.name_elements(missing)}"
        )
    used = [mesh.materials[index] for index in np.union1d(mesh.material, mesh.beams.material)]
    elastic = [each.name for each in used if not each.curve]
    if len(elastic) == len(used):
        raise InputError(f"steel is missing, and no material in {mesh.source} yields; give [steel] yield_mpa")
    if elastic:
        mesh = mesh.warning(f"These materials have no yield stress, and stay elastic: {', '.join(elastic)}.")
    units = _STRESS_UNITS.get(case.model.units, _METRIC)
    return replace(mesh, materials=tuple(_in_mpa(mesh, each, units) for each in mesh.materials))


def _in_mpa(mesh: ImportedMesh, steel: FileMaterial, units: dict[str, float]) -> FileMaterial:
    for scale in units.values():
        if _YOUNG_MPA[0] <= scale * steel.young <= _YOUNG_MPA[1]:
            curve = tuple((strain, scale * stress) for strain, stress in steel.curve)
            if curve and not 30 <= curve[0][1] <= 2000:
                break
            return replace(steel, young=scale * steel.young, curve=curve)
    strength = f" and a yield stress of {steel.curve[0][1]:g}" if steel.curve else ""
    raise InputError(
        f"{mesh.source}: material {steel.name} has a Young's modulus of {steel.young:g}{strength}, which is "
        f"no hull metal in any of {', '.join(units)}; correct it or model.units, or give [steel]"
    )
