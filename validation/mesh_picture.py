"""Draws the demo's mesh for the speed page: `python -m validation.mesh_picture`."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from icefem.side.model import build_model
from validation.tables import save_figure
from validation.uikku_reference import uikku

_SHOWN_MM = 3500


def main() -> None:
    side = build_model(uikku("bow-ia"))
    corners = side.flat.nodes[side.flat.elements]
    figure = Figure(figsize=(8, 5.2), layout="constrained")
    plate, frame = figure.subplots(1, 2, sharey=True, width_ratios=(12, 1))
    for axes, normal, title, name in ((plate, 2, "shell plate", "x"), (frame, 0, "web", "z")):
        in_plane = corners[(np.abs(corners[..., normal]) < 1e-6).all(axis=1)][..., [2 - normal, 1]]
        is_loaded = (side.patch(*in_plane.mean(axis=1).T) > 0) & (axes is plate)
        colours = np.where(is_loaded, "#bcdcf5", "white")
        axes.add_collection(
            PolyCollection(in_plane, facecolors=colours, edgecolors="#33404d", linewidths=0.35)
        )
        width = min(in_plane[..., 0].max(), _SHOWN_MM)
        axes.set(
            xlim=(0, width), ylim=(0, corners[..., 1].max()), aspect=1, title=title, xlabel=f"{name}, mm"
        )
    plate.set_ylabel("y, mm")
    save_figure(figure, "mesh")


if __name__ == "__main__":
    main()
