"""Which webs of an imported mesh are frames, primary members or decks, and its parts named after them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.commands.direct.imported.webs import Web
from icefem.errors import InputError
from icefem.side.imported.layout import PRIMARY_DEPTH, SUPPORT_DEPTH
from icefem.solver.model import ShellModel
from icefem.structure.members import Member

# Plating that reaches farther inboard is a deck or bulkhead.
_MAX_PRIMARY_DEPTH_MM = 4000


def classified(
    webs: Sequence[Web], shell: ShellModel, across: int, named: Mapping[str, np.ndarray]
) -> list[tuple[Member, Web]]:
    """`shell` has its plate in z = 0. Shallow members across the frames are left out.

    `named` has the nodes of the sets that the case gives for a kind.
    """
    depths = [each.depth for each in webs if each.axis == across]
    usual = float(np.quantile(depths, 0.5, method="lower")) if depths else 0.0
    found, labels = [], dict[tuple[object, ...], str]()
    for web in webs:
        kind = PRIMARY_MEMBERS[web.axis]
        is_deep = web.depth > usual * (PRIMARY_DEPTH if web.axis == across else SUPPORT_DEPTH)
        if kind in named and np.isin(web.feet, named[kind]).all(axis=1).mean() >= 0.5:
            part = kind
        elif is_deep:
            part = PLATED[web.axis] if kind in named or _is_plating(web, shell) else kind
        elif web.axis == across:
            part = "frames"
        else:
            continue
        label = labels.setdefault((part, *_scantlings(web, shell)), f"{part}-{len(labels) + 1}")
        found.append((Member(part, web.axis, web.position, web.ends, label=label), web))
    for kind in named.keys() - {member.part for member, _ in found}:
        raise InputError(
            f"model.{kind}: no web of these sets stands on the surface and runs along its "
            f"{'yx'[PRIMARY_MEMBERS.index(kind)]}; name the webs' shells, or the beams"
        )
    return found


def _is_plating(web: Web, shell: ShellModel) -> bool:
    """Whether it reaches far inboard, or is cut off and supported there."""
    flat = shell.mesh
    nodes = np.unique(flat.elements[web.elements])
    along, z = flat.nodes[nodes][:, [1 - web.axis, 2]].T
    top = nodes[(z > 0.99 * web.depth) & (along > web.ends[0] + 1) & (along < web.ends[1] - 1)]
    return web.depth > _MAX_PRIMARY_DEPTH_MM or bool(len(top) and shell.fixed[top, :3].all())


def _scantlings(web: Web, shell: ShellModel) -> tuple[object, ...]:
    """What like members share."""
    flat = shell.mesh
    elements = np.concatenate([web.elements, web.flange])
    width = np.ptp(flat.nodes[flat.elements[web.flange], web.axis]) if len(web.flange) else 0.0
    thicknesses = (frozenset(flat.thickness[each].round(2).tolist()) for each in (web.elements, web.flange))
    steels = frozenset(shell.materials[part] for part in np.unique(flat.part[elements]).tolist())
    return round(web.depth), round(width), *thicknesses, steels


def flange_of(label: str) -> str:
    return f"{label}_flanges"


def with_parts_named(shell: ShellModel, members: Sequence[tuple[Member, Web]]) -> ShellModel:
    """A member's web has its label. So has a frame's flange, and any other `flange_of` that."""
    mesh = shell.mesh
    names, renamed = list(mesh.part_names), mesh.part.copy()
    for member, web in sorted(members, key=lambda each: not each[0].is_frame):
        flange = member.label if member.is_frame else flange_of(member.label)
        for name, elements in ((member.label, web.elements), (flange, web.flange)):
            names += [] if name in names else [name]
            renamed[elements] = names.index(name)
    # A part is of one steel.
    pairs, part = np.unique(np.column_stack([renamed, mesh.part]), axis=0, return_inverse=True)
    materials = tuple(shell.materials[old] for old in pairs[:, 1])
    return replace(
        shell,
        mesh=replace(mesh, part=part.ravel(), part_names=tuple(names[new] for new in pairs[:, 0])),
        materials=(*materials, *shell.materials),
        beams=replace(shell.beams, material=shell.beams.material + len(materials)),
    )
