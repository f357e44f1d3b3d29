"""Design load against ice thickness."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from icefem.commands.limit_thickness.figures import DesignLoads, GaugeLimit, Interval, Limit, LimitThickness
from icefem.commands.limit_thickness.tables import limit_text
from icefem.commands.loads.plots import literal, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from icefem.output.picture import Picture

Curve = Sequence[tuple[float, DesignLoads]]
_MARKERS = {"classes": "o", "trend": ""}


def limit_figure(result: LimitThickness) -> "Picture":
    """One panel for each gauge: its design loads, with the capacities drawn across them."""

    def draw(axes: "Axes", place: int) -> None:
        gauge = result.gauges[place]
        _draw_loads(axes, result, gauge)
        if polaris := result.polaris:
            for name, limit, style in (
                ("alone", polaris.alone_m, ":"),
                ("escorted", polaris.escorted_m, "-."),
            ):
                if limit is not None:
                    label = f"POLARIS {polaris.ice_class}, {name}"
                    axes.axvline(limit, color="grey", linestyle=style, linewidth=1, label=label)
        axes.set_title(literal(f"{gauge.gauge}: limit ice thickness {limit_text(gauge)}"), fontsize="medium")
        axes.set(xlabel="ice thickness, m", ylabel="load on one frame, kN")
        axes.set(xlim=(0, 1.05 * axes.get_xlim()[1]), ylim=(0, 1.05 * axes.get_ylim()[1]))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3, fontsize="small", frameon=False)

    intervals = f", {result.confidence * 100:g} % intervals" if result.is_measured else ""
    exposure = f"{result.exposure_h:g} h exposure{intervals}"
    return panels(len(result.gauges), f"{PurePath(result.source).name}: {exposure}", draw)


def _draw_loads(axes: "Axes", result: LimitThickness, gauge: GaugeLimit) -> None:
    """The chosen model's with their bands, and the other's faintly."""
    curves: dict[str, Curve] = {
        "classes": [(fit.stands_at_m, fit) for fit in result.classes if fit.gauge == gauge.gauge],
        "trend": [(each.thickness_m, each) for each in result.trend_loads if each.gauge == gauge.gauge],
    }
    model = "trend" if result.model == "trend" else "classes"
    curve, marker = curves.pop(model), _MARKERS[model]
    rare = [(at, each.design_load_kn, each.design_interval_kn) for at, each in curve]
    _draw_curve(axes, rare, f"design load, risk {result.risk:g}", "C3", marker)
    _draw_capacity(axes, gauge.capacity_name, gauge.capacity_kn, gauge, "C3")
    if gauge.yield_kn and gauge.yield_limit:
        common = [(at, each.yield_design_load_kn, each.yield_design_interval_kn) for at, each in curve]
        _draw_curve(axes, common, f"design load, risk {result.yield_risk:g}", "C0", marker)
        _draw_capacity(axes, "yield", gauge.yield_kn, gauge.yield_limit, "C0")
    for other, curve in curves.items():
        points = [(at, each.design_load_kn, None) for at, each in curve]
        _draw_curve(axes, points, f"{other}, risk {result.risk:g}", "0.35", _MARKERS[other], linewidth=0.8)


def _draw_curve(
    axes: "Axes",
    points: Sequence[tuple[float, float | None, Interval | None]],
    label: str,
    colour: str,
    marker: str,
    linewidth: float = 1.5,
) -> None:
    if bands := [(at, *interval) for at, _, interval in points if interval]:
        axes.fill_between(*np.transpose(bands), color=colour, alpha=0.12, linewidth=0)
        if marker:
            axes.vlines(*np.transpose(bands), color=colour, linewidth=0.8)
    if known := [(at, load) for at, load, _ in points if load is not None]:
        axes.plot(*np.transpose(known), marker=marker, color=colour, linewidth=linewidth, label=label)


def _draw_capacity(axes: "Axes", name: str, load_kn: float, limit: Limit, colour: str) -> None:
    axes.axhline(load_kn, color=colour, linestyle="--", label=f"{name}, {load_kn:.0f} kN")
    marker = {"exact": "D", "at least": ">", "below": "<"}[limit.bound]
    if limit.interval_m:
        axes.plot(limit.interval_m, [load_kn] * 2, color="black", linewidth=2.5, solid_capstyle="butt")
    axes.plot(limit.limit_thickness_m, load_kn, marker, color=colour, markeredgecolor="black", markersize=8)
    axes.annotate(
        limit_text(limit),
        (limit.limit_thickness_m, load_kn),
        xytext=(-6, 7),
        textcoords="offset points",
        horizontalalignment="right",
    )
