"""The fields of any step of a run, with the stress and strain on both faces of the shells."""

from dataclasses import dataclass, replace

import numpy as np

from icefem.mesh.symmetry import Unfolded
from icefem.side.fields import Fields, whole_tensors
from icefem.solver.elements.assembly import Elements, von_mises
from icefem.solver.elements.shapes import element_axes
from icefem.solver.model import State

_FACES = {"bottom": 0, "top": -1}


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Of the solved part, in single precision and the elements' own `axes`, as a run keeps one for each step.

    `stress` and `strain` (m, face, 3) are an element's mean. `largest` (m, 2) has its von Mises stress and
    equivalent plastic strain.
    """

    whole: Unfolded
    axes: np.ndarray
    displacement: np.ndarray
    stress: np.ndarray
    strain: np.ndarray
    largest: np.ndarray

    def at_rest(self) -> "Snapshot":
        names = ("displacement", "stress", "strain", "largest")
        return replace(self, **{name: np.zeros_like(getattr(self, name)) for name in names})

    def fields(self) -> Fields:
        whole = self.whole
        in_elements = {
            "von_mises_mpa": self.largest[whole.element, 0],
            "plastic_strain": self.largest[whole.element, 1],
            "normal": self.axes[whole.element, 2] * whole.element_signs,
        }
        for index, face in enumerate(_FACES):
            in_elements[f"stress_{face}_mpa"] = whole_tensors(whole, self.axes, self.stress[:, index])
            tensor_strain = self.strain[:, index] * (1, 1, 0.5)
            in_elements[f"strain_{face}"] = whole_tensors(whole, self.axes, tensor_strain)
        return Fields(whole.mesh, {"displacement_mm": whole.vectors(self.displacement)}, in_elements)


class SnapshotTaker:
    def __init__(self, whole: Unfolded, elements: Elements) -> None:
        solved = elements.model.mesh
        self._whole, self._elements = whole, elements
        self._axes = element_axes(solved.nodes[solved.elements])

    def __call__(self, state: State) -> Snapshot:
        stress, faces = self._elements.stresses(state), list(_FACES.values())
        largest = [each.max(axis=(1, 2)) for each in (von_mises(stress), state.plastic[..., 3])]
        arrays = (
            state.displacement[:, :3],
            stress[:, :, faces].mean(axis=1),
            self._elements.strains(state)[:, :, faces].mean(axis=1),
            np.column_stack(largest),
        )
        return Snapshot(self._whole, self._axes, *(each.astype(np.float32) for each in arrays))
