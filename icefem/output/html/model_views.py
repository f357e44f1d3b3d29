"""The 3D views: a mesh and its colours, packed for the page's script to draw."""

import json
from base64 import b64encode
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from markupsafe import Markup

from icefem.mesh.shell import ShellMesh
from icefem.output.drawings.svg import RISING
from icefem.output.html.page import Figure
from icefem.output.ticks import round_ticks
from icefem.side.fields import Fields
from icefem.structure.labels import PLATE

_ELASTIC = "#e9edf1"
_WARM = ("#fff3b0", "#fee07a", "#fdbb4a", "#fa8f35", "#ec5a28", "#cc241d", "#930f26", "#560a2c")
_DISTINCT = ("#e4eaf0", "#6fa8dc", "#f6b24e", "#74c687", "#b58fd8", "#f3e463", "#4fc4c4", "#ef9aa6")
_STRAINS = np.outer(10.0 ** np.arange(-5, 2), (1, 2, 5)).ravel()
# The close view takes in all that has this part of the largest plastic strain.
_MARKED_STRAIN = 0.05
# Radians about the vertical and the horizontal, from straight inboard.
_WHOLE_ANGLES, _NEAR_ANGLES = (-0.45, 0.35), (-0.55, 0.3)


class ModelViews:
    """`axes` has as rows the side's x, y and z in the mesh's own coordinates, which start at `origin`."""

    def __init__(
        self, mesh: ShellMesh, origin: np.ndarray | float = 0.0, axes: np.ndarray | None = None
    ) -> None:
        axes = np.eye(3) if axes is None else axes
        # Left-handed axes would show the structure's mirror image.
        self._signs = np.array([np.sign(np.linalg.det(axes)), 1, 1])
        self._mesh, self._turn = mesh, axes.T * self._signs
        self._nodes = (mesh.nodes - origin) @ self._turn
        self._is_on_the_page = False

    def model(self, constrained: np.ndarray, outlines: Sequence[np.ndarray], caption: str) -> Figure:
        """By thickness, with `constrained` degrees of freedom (n, 6), and rings (n, 3) in the side's axes.

        It carries the mesh for every view of the page that has none of its own.
        """
        view = {
            "states": [{"colourings": [_by_thickness(self._mesh)]}],
            "supports": _indices(np.flatnonzero(constrained.any(axis=1))),
            "outlines": [(ring * self._signs).round(1).ravel().tolist() for ring in outlines],
            "angles": _WHOLE_ANGLES,
        }
        self._is_on_the_page = True
        return Figure(self._mesh_script() + _viewer(view), caption)

    def deformed(self, fields: Fields, states: dict[str, str], around: np.ndarray, caption: str) -> Figure:
        """`states` has the words for each of the fields' states, the one to open with first.

        The close view holds the x and y (n, 2) of `around`.
        """
        first = next(iter(states))
        strain = fields.in_elements.get(f"plastic_strain_{first}", np.zeros(len(self._mesh.elements)))
        near = self._near(strain, around * self._signs[:2])
        size = np.ptp(self._nodes[self._mesh.elements[near, 0]], axis=0).max()
        largest = np.abs(fields.at_nodes[f"displacement_{first}_mm"]).max()
        view = {
            "states": [self._state(fields, key, words) for key, words in states.items()],
            "near": None if near.all() else _indices(np.flatnonzero(near)),
            "times": next((times for times in (50, 10, 5, 2) if 0 < times * largest < size / 20), 1),
            "angles": _NEAR_ANGLES,
        }
        return Figure(_viewer(view, Markup() if self._is_on_the_page else self._mesh_script()), caption)

    def _mesh_script(self) -> Markup:
        mesh = {
            "nodes": _packed(self._nodes.astype("<f4")),
            "elements": _indices(self._mesh.elements),
            "inner_side": _indices(self._mesh.elements_of("inner_side", "inner_frames")),
            "handedness": self._signs[0],
        }
        return _script(mesh, "mesh")

    def _near(self, strain: np.ndarray, around: np.ndarray) -> np.ndarray:
        corners = self._mesh.elements
        middles = (self._nodes[corners[:, 0], :2] + self._nodes[corners[:, 2], :2]) / 2
        points = np.vstack([around, middles[strain > _MARKED_STRAIN * strain.max()]])
        margin = 0.08 * np.ptp(points, axis=0).max()
        near = ((middles > points.min(axis=0) - margin) & (middles < points.max(axis=0) + margin)).all(axis=1)
        return near if near.any() else ~near

    def _state(self, fields: Fields, key: str, words: str) -> dict[str, Any]:
        displacements = fields.at_nodes[f"displacement_{key}_mm"] @ self._turn
        step = float(np.abs(displacements).max()) / 32000 or 1.0
        moved = np.sqrt(np.einsum("ij,ij->i", displacements, displacements))
        strain = fields.in_elements.get(f"plastic_strain_{key}")
        return {
            "name": words,
            "moves": _packed(np.rint(displacements / step).astype("<i2")),
            "step_mm": step,
            "colourings": [
                *([] if strain is None else [_by_strain(strain)]),
                _by_size("von Mises stress", "MPa", fields.in_elements[f"von_mises_{key}_mpa"]),
                _by_size("displacement", "mm", np.maximum.reduce(moved[self._mesh.elements.T])),
            ],
        }


def _by_thickness(mesh: ShellMesh) -> dict[str, Any]:
    sizes, bands = np.unique(mesh.thickness.round(2), return_inverse=True)
    if len(sizes) > len(_DISTINCT):
        return _by_size("thickness", "mm", mesh.thickness)
    # The plate gets the first colour, which is the quietest.
    colours = list(_DISTINCT[1:])
    colours.insert(int(bands[mesh.elements_of(PLATE)[0]]), _DISTINCT[0])
    return _colouring("thickness, mm", bands, colours, [f"{size:g}" for size in sizes], "")


def _by_strain(strain: np.ndarray) -> dict[str, Any]:
    """In steps of 1, 2 and 5: on an even scale, one sharp corner would hide the hinges."""
    largest = strain.max()
    steps = _STRAINS[largest > _STRAINS][1 - len(_WARM) :]
    ends = [f"{100 * end:.3g}" for end in (0, *steps, largest)] if largest else []
    labels = ["elastic", *(f"{low} to {high}" for low, high in pairwise(ends))]
    remark = (
        f"The largest plastic strain is {100 * largest:.3g}\xa0%." if largest else "No steel has yielded."
    )
    return _colouring(
        "plastic strain, %", np.searchsorted([0, *steps], strain), (_ELASTIC, *_WARM), labels, remark
    )


def _by_size(name: str, unit: str, values: np.ndarray) -> dict[str, Any]:
    ends = round_ticks([values.max()], len(RISING) - 1)
    labels = [f"{low:g} to {high:g}" for low, high in pairwise(ends)]
    colours = [RISING[place] for place in np.linspace(0, len(RISING) - 1, len(labels)).round().astype(int)]
    remark = f"The largest {name} is {values.max():.4g} {unit}."
    return _colouring(f"{name}, {unit}", np.searchsorted(ends[1:-1], values), colours, labels, remark)


def _colouring(
    name: str, bands: np.ndarray, colours: Sequence[str], labels: Sequence[str], remark: str
) -> dict[str, Any]:
    legend = list(zip(colours, labels, strict=False))
    return {"name": name, "bands": _packed(bands.astype("u1")), "legend": legend, "remark": remark}


def _indices(values: np.ndarray) -> dict[str, str]:
    return _packed(values.astype("<u2" if values.max(initial=0) < 2**16 else "<u4"))


def _packed(values: np.ndarray) -> dict[str, str]:
    return {"type": values.dtype.name, "data": b64encode(values.tobytes()).decode()}


def _script(data: dict[str, Any], name: str) -> Markup:
    text = json.dumps(data).replace("<", "\\u003c")
    return Markup(f'<script type="application/json" class="{name}">{text}</script>')


def _viewer(view: dict[str, Any], own_mesh: Markup | str = "") -> Markup:
    return Markup('<div class="viewer">{}<noscript>This view needs JavaScript.</noscript></div>').format(
        _script(view, "view") + own_mesh
    )
