"""An imported half or quarter model, known by its symmetry boundary conditions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from icefem.case import size_limits
from icefem.errors import InputError
from icefem.formats.soundness import area_vectors
from icefem.mesh.shell import edges
from icefem.mesh.symmetry import Unfolded, mirror_constraints, symmetry_constraints, unfold
from icefem.solver.model import ShellModel
from icefem.structure.labels import PLATE

# Nodes this near to a plane, as a fraction of the model's size, lie in it.
_IN_PLANE = 1e-6


@dataclass(frozen=True, eq=False)
class Mirrored:
    """A model, and its `planes` of symmetry in the file's axes (axis: place)."""

    shell: ShellModel
    planes: dict[int, float]

    @cached_property
    def whole(self) -> Unfolded:
        return unfold(self.shell.mesh, self.planes)

    @property
    def mirrors(self) -> list[np.ndarray]:
        """(n, 6) each: what the planes constrain."""
        return mirror_constraints(self.shell.mesh, self.planes)

    @property
    def supports(self) -> np.ndarray:
        """(n, 6) without the planes. A supported edge that crosses one is constrained there as beside it."""
        own = self.shell.fixed & ~np.any([np.zeros_like(self.shell.fixed), *self.mirrors], axis=0)
        ends, beside = edges(self.shell.mesh.elements)[0], np.zeros_like(own)
        for here, there in (ends.T, ends.T[::-1]):
            np.logical_or.at(beside, here, own[there])
        return own | (self.shell.fixed & beside & own.any(axis=1, keepdims=True))

    def unfolded(self) -> "Mirrored":
        """The whole structure as the model to solve."""
        if self.planes and (len(self.shell.beams) or self.shell.constraints):
            raise InputError(
                "model.file: is a symmetric part of the structure, and the load is not symmetric about its "
                "planes. Its beams and constraints cannot be mirrored, so give the whole structure, or take "
                "the file as it is with model.mirror = false"
            )
        size_limits.DOFS.check(6 * len(self.whole.node), "the mirrored model has", "coarsen the mesh")
        return Mirrored(replace(self.shell, mesh=self.whole.mesh, fixed=self.supports[self.whole.node]), {})

    def changed(self, change: Callable[[ShellModel], ShellModel]) -> "Mirrored":
        """`change` gets the part with its real supports alone, and with half of each web in a plane."""
        if not self.planes:
            return Mirrored(change(self.shell), {})
        mesh = replace(
            self.shell.mesh, thickness=self.shell.mesh.thickness * self.shell.mesh.share, share=1.0
        )
        shell = change(replace(self.shell, mesh=mesh, fixed=self.supports))
        mesh, share = shell.mesh, np.ones(len(shell.mesh.elements))
        for axis, place in self.planes.items():
            share[mesh.nodes_at(axis, place)[mesh.elements].all(axis=1)] = 0.5
        fixed = np.any([shell.fixed, *mirror_constraints(mesh, self.planes)], axis=0)
        mesh = replace(mesh, thickness=mesh.thickness / share, share=share)
        return Mirrored(replace(shell, mesh=mesh, fixed=fixed), self.planes)


def find_mirrors(shell: ShellModel) -> Mirrored:
    """The planes that cut across the shell plate at one end of the model, and constrain it as symmetry does.

    A web in such a plane has half its thickness in the file, and gets the whole of it with half a share.
    """
    mesh, planes = shell.mesh, {}
    plate = mesh.elements[mesh.elements_of(PLATE)]
    facing = np.abs(area_vectors(mesh.nodes[plate])).sum(axis=0)
    nodes, share = mesh.nodes.copy(), np.ones(len(mesh.elements))
    for axis in np.flatnonzero(facing < facing.max() / 2).tolist():
        places, constrained, found = mesh.nodes[:, axis], symmetry_constraints(axis), []
        for end in (places.min(), places.max()):
            on = np.abs(places - end) <= _IN_PLANE * np.ptp(mesh.nodes, axis=0).max()
            slides = ~shell.fixed[on, facing.argmax()]
            if on[plate].any() and shell.fixed[on][:, constrained].all() and slides.mean() > 0.5:
                found.append((float(end), on))
        # Symmetry at both ends stands for a longer hull, and the patch is meant to lie between.
        if len(found) == 1:
            planes[axis], on = found[0]
            nodes[on, axis] = planes[axis]
            share[on[mesh.elements].all(axis=1)] = 0.5
    mesh = replace(mesh, nodes=nodes, thickness=mesh.thickness / share, share=share)
    return Mirrored(replace(shell, mesh=mesh), planes)


def mirror_warnings(mirrored: Mirrored) -> list[str]:
    where = " and ".join(f"{'xyz'[axis]} = {place + 0.0:g} mm" for axis, place in mirrored.planes.items())
    part = "half" if len(mirrored.planes) == 1 else "a quarter"
    text = f"The supports show symmetry about {where}, so the file is taken as {part} of the structure."
    return [f"{text} model.mirror = false takes it as it is."] if where else []
