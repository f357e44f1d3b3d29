"""The section of a run's report on what was done to an imported mesh."""

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.output.drawings.svg import FAINT, NAVY, RED, WIDTH, Drawing
from icefem.output.html.page import Block, Figure, Text, grid
from icefem.output.result import Table
from icefem.side.ice_patch import footprints
from icefem.side.imported.chart import welds
from icefem.side.imported.model import ImportedSide

_MARGIN, _TALLEST = 20, 380


def mesh_change_blocks(side: ImportedSide) -> list[Block]:
    changes = side.mesh_changes
    assert changes
    caption = (
        "The plate round the patch, which is red: on the left as the file has it, and on the right as it was "
        "solved. Dark lines are the members, whether beams or shells."
    )
    table = Table("", changes.rows(), changes.COLUMNS)
    return [Text(changes.summary()), grid(table), Figure(_both_meshes(side).markup(), caption)]


def _both_meshes(side: ImportedSide) -> Drawing:
    areas, extent = np.array(footprints(side.case, side.patch)), np.transpose(side.layout.edges)
    reach = max(side.layout.span, 4 * side.layout.spacing)
    window = np.clip([areas[..., 0].min(axis=0) - reach, areas[..., 1].max(axis=0) + reach], *extent)
    width, height = window[1] - window[0]
    scale = min((WIDTH / 2 - 2 * _MARGIN) / width, _TALLEST / height)
    drawing = Drawing(scale * height + 2 * _MARGIN)
    for middle, mesh in ((WIDTH / 4, side.fitting.original), (3 * WIDTH / 4, side.chart.mesh)):
        shift = np.array([middle, _MARGIN + scale * height / 2]) - window.mean(axis=0) * (scale, -scale)
        for lines, colour, weight in zip(_lines(side, mesh, window), (FAINT, NAVY), (0.3, 1.2), strict=True):
            drawing.strokes(lines * (scale, -scale) + shift, colour, weight)
        for area in areas:
            drawing.box(area.T * (scale, -scale) + shift, "none", stroke=RED, stroke_width=1.6)
    return drawing


def _lines(side: ImportedSide, mesh: ShellMesh, window: np.ndarray) -> list[np.ndarray]:
    """(k, 2, 2) each: the plate's edges within the `window`, and those on which a member stands."""
    chart = side.chart.on(mesh)
    found = (
        chart.points[np.unique(np.sort(ends), axis=0)]
        for ends in (chart.face_edges, welds(mesh, chart.faces)[0])
    )
    return [each[((each > window[0] - 1) & (each < window[1] + 1)).all(axis=(1, 2))] for each in found]
