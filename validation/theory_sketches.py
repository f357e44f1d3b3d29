"""The sketches of docs/theory.md: `python -m validation.theory_sketches`. They show no computed result."""

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from validation.tables import FIGURES

Point = tuple[float, float] | np.ndarray


def _arrow(axes: Axes, start: Point, end: Point, colour: str = "black", style: str = "->") -> None:
    props = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end[0], end[1]), (start[0], start[1]), arrowprops=props)


def _quad(axes: Axes, corners: np.ndarray, colour: str) -> None:
    """With its Gauss points, and the frame whose axes bisect the diagonals."""
    axes.fill(*corners.T, facecolor=colour, alpha=0.15)
    axes.plot(*corners[[0, 1, 2, 3, 0]].T, "o-", color=colour, markersize=5)
    centre = corners.mean(axis=0)
    axes.plot(*(centre + (corners - centre) / np.sqrt(3)).T, "x", color=colour)
    first, second = (each / np.linalg.norm(each) for each in corners[[2, 3]] - corners[[0, 1]])
    for name, direction in (("$x$", first - second), ("$y$", first + second)):
        unit = direction / np.linalg.norm(direction)
        _arrow(axes, centre, centre + 0.55 * unit)
        x, y = centre + 0.68 * unit
        axes.text(x, y, name, ha="center", va="center")


def shell_element() -> Figure:
    figure = Figure(figsize=(8.5, 2.9), layout="constrained")
    plan, section = figure.subplots(1, 2, width_ratios=(2, 1))
    square, turn = np.array([(-1, -0.9), (1, -0.9), (1, 0.9), (-1, 0.9)]), np.radians(25)
    rotation = np.array([(np.cos(turn), np.sin(turn)), (-np.sin(turn), np.cos(turn))])
    _quad(plan, square, "0.4")
    _quad(plan, square @ np.array([(1.15, 0.08), (0.08, 0.92)]) @ rotation + (4.2, 0), "C0")
    _arrow(plan, (1.3, 0), (2.6, 0))
    plan.text(1.95, 0.12, "rigid motion", ha="center")
    plan.text(1.95, -0.12, "and strain", ha="center", va="top")
    plan.set(aspect="equal", title="The frame follows the element; × Gauss points")
    heights, stresses = [-1, -0.35, 0.35, 1], [-1, -1, 1, 1]
    section.fill_betweenx(heights, stresses, color="C3", alpha=0.15)
    section.plot(stresses, heights, color="C3")
    section.plot([0] * 5, np.linspace(-1, 1, 5), "o-", color="black", markersize=5)
    for height, weight in zip(np.linspace(-1, 1, 5), (1, 4, 2, 4, 1), strict=True):
        section.text(1.2, height, f"{weight}/12", va="center")
    section.text(0.5, 0.72, r"$+\sigma_y$", ha="center")
    section.text(-0.5, -0.8, r"$-\sigma_y$", ha="center")
    _arrow(section, (-1.25, -1), (-1.25, 1), style="<->")
    section.text(-1.33, 0, "$t$", ha="right", va="center")
    section.set(xlim=(-1.6, 1.9), ylim=(-1.2, 1.2), title="Five points, and their weights")
    for axes in (plan, section):
        axes.set_axis_off()
    return figure


def set_search() -> Figure:
    def load(deflection: np.ndarray) -> np.ndarray:
        return np.tanh(deflection / 1.4) + 0.07 * deflection

    figure = Figure(figsize=(7, 3.2), layout="constrained")
    axes, deflections, fractions = figure.subplots(), np.linspace(0, 8, 100), np.linspace(0, 1, 30)
    axes.plot(deflections, load(deflections), color="C0", label="loading, done once")
    for peak, left, colour, name in ((8, 5.3, "0.55", "first unloading"), (7, 4.5, "C3", "corrected")):
        # Reversed yielding bends the line as the load nears zero.
        back = peak - (peak - left) * (0.82 * fractions + 0.18 * fractions**4)
        axes.plot(back, load(np.array(peak)) * (1 - fractions), "o-", markevery=[0], color=colour, label=name)
    capacity = float(load(np.array(7)))
    axes.plot([0, 7], [capacity] * 2, ":", color="C3")
    axes.set_xticks([4.5], ["allowable permanent set"])
    axes.set_yticks([capacity], ["load at\nthat set"])
    axes.set(xlim=(0, 8.5), ylim=(0, 1.7), ylabel="load on one frame")
    axes.set_xlabel("deflection", loc="right")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", bbox_to_anchor=(0.1, 0.05), frameon=False)
    return figure


if __name__ == "__main__":
    with rc_context({"svg.hashsalt": "icefem", "axes.titlesize": "medium"}):
        for name, draw in (("shell-element", shell_element), ("set-search", set_search)):
            draw().savefig(FIGURES / f"{name}.svg", metadata={"Date": None, "Creator": None})
