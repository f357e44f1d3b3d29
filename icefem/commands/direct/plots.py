"""The picture of a direct analysis: each member's utilisation over the patch's position."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import from_levels_and_colors
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.search import UtilisationMap
from icefem.output.picture import Picture

_WIDTH_INCHES = 9.0
_LEVELS = np.linspace(0, 1, 11)


def map_figure(title: str, scan: UtilisationMap, checks: Sequence[DirectCheck]) -> Figure:
    xs, ys = scan.web_frames_mm / 1000, scan.stringers_mm / 1000
    panel = float(np.clip(0.8 * _WIDTH_INCHES * np.ptp(ys) / np.ptp(xs), 1.5, 4.5))
    figure = Picture(
        figsize=(_WIDTH_INCHES, (panel + 0.8) * len(scan.utilisation) + 0.8), layout="constrained"
    )
    figure.suptitle(title, parse_math=False)
    panels = figure.subplots(len(scan.utilisation), squeeze=False)[:, 0]
    # Cool colours pass and warm ones fail, on the same scale in every picture.
    levels = [*_LEVELS, 1.1, 1.25, 1.5, 2]
    cool, warm = colormaps["Blues"](np.linspace(0.05, 0.8, 10)), colormaps["YlOrRd"](np.linspace(0.3, 1, 5))
    colours, norm = from_levels_and_colors(levels, [*cool, *warm], extend="max")
    cells = _cell_edges(scan.x_mm / 1000, xs), _cell_edges(scan.y_mm / 1000, ys)
    for axes, (member, values) in zip(panels, scan.utilisation.items(), strict=True):
        image = axes.pcolormesh(*cells, values, cmap=colours, norm=norm)
        axes.vlines(xs, ys[0], ys[-1], color="black", linewidth=2 if member == "web_frames" else 0.6)
        axes.hlines(ys, xs[0], xs[-1], color="black", linewidth=2 if member == "stringers" else 0.6)
        if scan.waterlines_mm:
            heights = np.array(scan.waterlines_mm) / 1000
            axes.hlines(heights, xs[0], xs[-1], color="teal", linestyle="--", label="ice waterlines")
        own = [check for check in checks if check.member == member and check.unit == "MPa"]
        _mark(axes, max(own, key=lambda check: check.utilisation or 0))
        axes.set(xlabel="patch centre x, m", ylabel="patch centre y, m", xlim=xs[[0, -1]], ylim=ys[[0, -1]])
    figure.colorbar(
        image, ax=panels, ticks=levels, format="%g", label="highest utilisation by nominal stress", aspect=35
    )
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure


def _mark(axes: Axes, check: DirectCheck) -> None:
    assert check.patch and check.at_mm
    (left, right), (bottom, top) = np.array(check.patch.ranges()) / 1000
    outline = Rectangle(
        (left, bottom),
        right - left,
        top - bottom,
        fill=False,
        color="lime",
        linewidth=2,
        zorder=3,
        label="worst patch",
    )
    axes.add_patch(outline)
    x, y = np.array(check.at_mm) / 1000
    axes.plot(
        x,
        y,
        "o",
        color="lime",
        markeredgecolor="black",
        markersize=9,
        clip_on=False,
        zorder=4,
        label="its most stressed section",
    )
    axes.set_title(f"{check.name}: {check.utilisation:.3f}, by {check.quantity}".replace("_", " "))


def _cell_edges(centres: np.ndarray, bays: np.ndarray) -> np.ndarray:
    """Halfway between the centres. A lone row or column is given a width that shows."""
    rim = np.ptp(bays) / 100
    return np.concatenate([[centres[0] - rim], (centres[1:] + centres[:-1]) / 2, [centres[-1] + rim]])
