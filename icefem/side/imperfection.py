"""The side as it is built: its nodes moved off the drawing, free of stress."""

import numpy as np

from icefem.case.imperfection import Imperfection
from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.errors import InputError
from icefem.mesh.shell import ShellMesh
from icefem.solver.model import ShellModel
from icefem.structure.layout import Layout
from icefem.structure.plates import COINCIDENT_MM, nearest_line

# The default deviations: of a plate or web as a fraction of its width, and of a frame of its span.
_PANEL = 0.005
_FRAME = 0.0015


def resolved(flaw: Imperfection, layout: Layout, flat: ShellMesh) -> Imperfection:
    """With the defaults filled in."""
    frame = _FRAME * layout.span
    defaults = {"mode": 1, "amplitude_mm": frame}
    if flaw.shape == "tolerances":
        # A frame that bows inboard takes membrane tension sooner, and more load than a straight one.
        defaults = {"bow_mm": -frame, "tilt_mm": frame}
        defaults |= {"plate_mm": _PANEL * layout.spacing, "web_mm": _PANEL * _frame_depth(flat)}
    rounded = {key: round(value, 6) for key, value in defaults.items()}
    return flaw.model_copy(update=rounded | flaw.model_dump(exclude_none=True))


def scaled_mode(flaw: Imperfection, shell: ShellModel, force: np.ndarray) -> np.ndarray:
    """(n, 3): the buckling mode that `flaw` names, at its amplitude."""
    from icefem.solver.linear.buckling import buckling_modes

    modes = buckling_modes(shell, force, number := flaw.mode or 1).modes
    if len(modes) < number:
        raise InputError(
            f"imperfection.mode = {number}: this model has {len(modes)} buckling modes under its load"
        )
    return modes[-1, :, :3] * (flaw.amplitude_mm or 0)


def deviations(flaw: Imperfection, layout: Layout, flat: ShellMesh) -> np.ndarray:
    """(n, 3) on the flat side: half a sine wave in each span, and nothing at primary members and edges.

    Whatever is welded to a frame moves with it, and an inner side stays as drawn.
    """
    across, along, z = flat.nodes[:, [layout.across, layout.along, 2]].T
    depth, phase = _frame_depth(flat), _phase(along, layout.supports)
    # A web buckles in about square panels. An odd number of them is symmetric about mid-span.
    ripple = np.sin((2 * int(layout.span / depth / 2) + 1) * phase) * np.sin(np.pi * z / depth)
    wave = np.sin(phase)
    lines = layout.frame_lines
    panel = np.sin(_phase(across, lines)) * (z <= COINCIDENT_MM)
    # A flange stays flat: above the plate, a node moves with the nearest frame.
    nearest = nearest_line(lines, across)
    is_frame = np.isin(lines, [frame.position for frame in layout.frames])
    frame = np.interp(np.where(z > COINCIDENT_MM, nearest, across), lines, is_frame)
    on_primary = np.unique(flat.elements[flat.elements_of(*PRIMARY_MEMBERS, *PLATED)])
    offsets = np.zeros_like(flat.nodes)
    offsets[:, 2] = wave * (panel * (flaw.plate_mm or 0) + frame * (flaw.bow_mm or 0))
    offsets[:, layout.across] = frame * (wave * z / depth * (flaw.tilt_mm or 0) + ripple * (flaw.web_mm or 0))
    offsets[on_primary] = offsets[z > depth + COINCIDENT_MM] = 0
    return offsets


def _phase(places: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """From 0 to pi between each two lines."""
    return np.pi * (np.interp(places, lines, np.arange(len(lines))) % 1)


def _frame_depth(flat: ShellMesh) -> float:
    return float(flat.nodes[flat.elements[flat.elements_of("frames", "intermediate_frames")], 2].max())
